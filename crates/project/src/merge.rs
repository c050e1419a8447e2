//! Merging two copies of a ledger that were edited separately.

use std::path::Path;

use hextag_diagnostic::Diagnostic;

use crate::error::{Error, warnings_in_file};
use crate::ledger_guard::{LedgerEditor, LedgerGuard};
use crate::project::Project;

/// What [`Project::merge`] did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct MergeSummary {
    /// Whether the ledger was saved. It is not if there are conflicts, or if it had every edit.
    pub is_written: bool,
    /// The tags whose number both sides had given out.
    pub renumbered_tags: Vec<RenumberedTag>,
    /// The edits that contradict each other.
    pub conflicts: Vec<Diagnostic>,
    /// The ties that the merge has broken, and the stored parts whose verdict it has changed.
    pub warnings: Vec<Diagnostic>,
}

/// A characteristic that a merge gave another number. It keeps its UUID and its results.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RenumberedTag {
    /// Its tag before the merge, which is now another characteristic's.
    pub old_tag: String,
    /// Its tag after the merge.
    pub new_tag: String,
}

impl Project {
    /// Adds to the ledger `ours` the edits that lead from `base` to `their_ledger`. The files may have any name.
    ///
    /// Nothing is written if [`MergeSummary::conflicts`] has any.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// for copy in ["base.json", "theirs.json"] {
    ///     std::fs::copy(folder.path().join("flange.hextag.json"), folder.path().join(copy))?;
    /// }
    /// project.add_requirement("flange.hextag.json", &hextag::NewRequirement::new("Ø10 ±0.1"))?;
    /// project.add_requirement("theirs.json", &hextag::NewRequirement::new("Ø20 ±0.1"))?;
    ///
    /// let merged = project.merge("base.json", "flange.hextag.json", "theirs.json")?;
    /// assert!(merged.conflicts.is_empty());
    /// assert_eq!(merged.renumbered_tags[0].new_tag, "PC007");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn merge(
        &self,
        base: impl AsRef<Path>,
        ours: impl AsRef<Path>,
        their_ledger: impl AsRef<Path>,
    ) -> Result<MergeSummary, Error> {
        LedgerGuard::lock(self, ours.as_ref())?
            .edit(|editor| editor.merge(base.as_ref(), their_ledger.as_ref()))
    }
}

impl LedgerEditor<'_> {
    /// Leaves the ledger as it is if there are conflicts.
    pub fn merge(&mut self, base_path: &Path, their_path: &Path) -> Result<MergeSummary, Error> {
        let base = self.project.open_ledger(base_path)?;
        let their_ledger = self.project.open_ledger(their_path)?;
        let merged = self
            .ledger
            .merge(&base, &their_ledger)
            .map_err(|refusal| Error::refused(base_path, refusal))?;
        if !merged.conflicts.is_empty() {
            let conflicts = warnings_in_file(self.path, merged.conflicts);
            return Ok(MergeSummary { conflicts, ..MergeSummary::default() });
        }
        let is_written = merged.ledger.history.len() > self.event_count();
        let adopt = |editor: &mut Self| {
            editor.ledger = merged.ledger;
            Ok(())
        };
        let ((), warnings) = self.with_verdict_changes(adopt, &|_| false)?;
        let renumbered_tags = (merged.renumbered_tags.iter())
            .map(|tag| RenumberedTag { old_tag: tag.from.to_string(), new_tag: tag.to.to_string() })
            .collect();
        Ok(MergeSummary { is_written, renumbered_tags, conflicts: Vec::new(), warnings })
    }
}
