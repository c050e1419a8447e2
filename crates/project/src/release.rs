//! Releasing a ledger. An assembly and its components are released together or not at all.

use std::collections::HashSet;
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_ledger::{Ledger, LedgerAction};
use hextag_model::BillComponent;

use crate::codes;
use crate::error::Error;
use crate::ledger_guard::LedgerGuard;
use crate::output::PendingFile;
use crate::paths::sibling_path;
use crate::project::Project;

/// What [`Project::release`] released.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReleaseSummary {
    /// The ledger's own part.
    pub top_part: ReleasedPart,
    /// An assembly's components, each at its own revision if it has one.
    pub components: Vec<ReleasedPart>,
    /// What a person should know of the release.
    pub warnings: Vec<Diagnostic>,
}

/// The release of one ledger.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReleasedPart {
    /// The part's number, or else its name.
    pub part_key: String,
    /// The revision at which it was released.
    pub revision: String,
    /// How many active tags it has.
    pub active_tag_count: usize,
    /// How many of those were drafts until now.
    pub newly_released_count: usize,
}

impl Project {
    /// Locks every tag and UUID at a revision. After this, changing one needs a reason.
    ///
    /// It refuses while the model has an unread annotation that nobody has added or dismissed.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// assert_eq!(project.release("flange.hextag.json", "A")?.top_part.newly_released_count, 5);
    ///
    /// let error = project.retire("flange.hextag.json", "PC001", None).unwrap_err();
    /// assert_eq!(error.kind(), hextag::ErrorKind::Refused);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn release(
        &self,
        ledger: impl AsRef<Path>,
        revision: &str,
    ) -> Result<ReleaseSummary, Error> {
        LedgerGuard::lock(self, ledger.as_ref())?.release(revision)
    }
}

impl LedgerGuard<'_> {
    pub fn release(&self, revision: &str) -> Result<ReleaseSummary, Error> {
        let assembly = self.project.open_ledger(self.path)?;
        let mut pending_files = Vec::new();
        let top_part =
            self.stage_release(assembly.clone(), self.path, revision, &mut pending_files)?;

        let mut components = Vec::new();
        let mut locks = Vec::new();
        let mut locked_paths = HashSet::from([self.path.to_owned()]);
        for listed_component in &assembly.bill.components {
            let Some(ledger_name) = &listed_component.ledger_file else { continue };
            let path = sibling_path(self.path, ledger_name);
            if locked_paths.insert(path.clone()) {
                locks.push(self.project.lock_ledger(&path)?);
                let ledger = self.project.open_component_ledger(self.path, ledger_name)?;
                let revision = component_revision(&ledger, listed_component, &assembly)
                    .unwrap_or(revision)
                    .to_owned();
                components.push(self.stage_release(
                    ledger,
                    &path,
                    &revision,
                    &mut pending_files,
                )?);
            }
        }
        // The assembly goes last, so that a crash never leaves it released with components that are not.
        for file in pending_files.into_iter().rev() {
            file.commit()?;
        }

        let mut warnings = Vec::new();
        if let Some(former_revision) = &assembly.bill.part.revision
            && *former_revision != top_part.revision
        {
            let message = format!(
                "the part was at revision {former_revision}, and is now at {}",
                top_part.revision
            );
            warnings.push(Diagnostic::warning(codes::REVISION_RENAMED, message));
        }
        Ok(ReleaseSummary { top_part, components, warnings })
    }

    fn stage_release(
        &self,
        mut ledger: Ledger,
        path: &Path,
        revision: &str,
        pending_files: &mut Vec<PendingFile>,
    ) -> Result<ReleasedPart, Error> {
        let event_count_before = ledger.history.len();
        let newly_released_count =
            ledger.release(revision).map_err(|refusal| Error::refused(path, refusal))?;
        if ledger.history.len() > event_count_before {
            pending_files.push(self.project.stage_ledger(&ledger, path)?);
        }
        Ok(ReleasedPart {
            part_key: ledger.bill.part.key().to_owned(),
            revision: revision.trim().to_owned(),
            active_tag_count: ledger.bill.active_characteristics().count(),
            newly_released_count,
        })
    }
}

/// A component's own revision. One that it only inherited from an earlier release of the assembly is not its own.
fn component_revision<'a>(
    component: &'a Ledger,
    listed_component: &BillComponent,
    assembly: &Ledger,
) -> Option<&'a str> {
    let revision = component.bill.part.revision.as_deref()?;
    let is_assembly_release = |action: &LedgerAction| match action {
        LedgerAction::Release { revision: released, .. } => released == revision,
        _ => false,
    };
    let is_inherited = listed_component.part.revision.is_none()
        && assembly.history.iter().any(|event| is_assembly_release(&event.action));
    (!revision.trim().is_empty() && !is_inherited).then_some(revision)
}
