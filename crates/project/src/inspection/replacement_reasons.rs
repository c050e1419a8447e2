//! The reason why a file's values replace failed ones.

use std::collections::BTreeMap;
use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_evaluate::{PartEvaluator, PartRecord};
use hextag_store::StoreChange;

use crate::codes;
use crate::error::Error;
use crate::project::Project;

const MAX_LISTED_VALUES: usize = 5;

impl Project {
    /// Says why the values of an import replace failed ones. Reports print the reason beside them.
    ///
    /// `import` is the number of an import, or a file or folder as it was added.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// std::fs::write(folder.path().join("again.csv"), "Serial,Tag,Value\n1002,PC004.2,16.2\n")?;
    /// let added = project.add_results("flange.hextag.json", &["again.csv"], &Default::default())?;
    /// assert_eq!(added.summary.import_ids_without_reason, [2]);
    ///
    /// project.set_replacement_reason("flange.hextag.json", "again.csv", "a chip lay in the hole")?;
    /// assert!(project.results_summary("flange.hextag.json", &Default::default())?.warnings.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_replacement_reason(
        &self,
        ledger: impl AsRef<Path>,
        import: &str,
        reason: &str,
    ) -> Result<(), Error> {
        let reason = reason.trim();
        if reason.is_empty() {
            return Err(Error::invalid_request(codes::REASON_NEEDED, "the reason is empty")
                .with_advice("say why the failed values were replaced", [Action::SetReason]));
        }
        let results = self.open_results(ledger.as_ref())?;
        let mut imports = results.read_imports()?;
        imports.retain(|import| import.undo_time.is_none());
        let mut changes = Vec::new();
        for import in results.select_imports(&imports, &[import], "to give a reason for")? {
            if import.replacement_reason.as_deref() != Some(reason) {
                changes.push(StoreChange::SetReason {
                    import_id: import.id,
                    file: import.file,
                    from: import.replacement_reason,
                    to: Some(reason.to_owned()),
                });
            }
        }
        results.edit(|_| Ok(changes)).map(drop)
    }
}

/// The imports whose values replace failures, and that have no reason.
#[derive(Default)]
pub(super) struct MissingReasons {
    /// The file of each, and the failed values in words.
    file_and_failures_by_import: BTreeMap<i64, (String, Vec<String>)>,
}

impl MissingReasons {
    pub fn add_part(&mut self, record: &PartRecord, evaluator: &PartEvaluator) {
        for replaced in record.replaced_failures() {
            let inspection = &replaced.replacement.inspection;
            // Release 1 could not store a reason, so nobody is asked for one now.
            if replaced.reason.is_some() || inspection.predates_holds {
                continue;
            }
            let Some(identity) = evaluator.instance_identity_for(&replaced.failure.item) else {
                continue;
            };
            let (_, failures) = (self.file_and_failures_by_import.entry(inspection.import_id))
                .or_insert_with(|| (inspection.file_path.clone(), Vec::new()));
            failures.push(format!("{} of serial number {}", identity.tag, record.serial));
            failures.dedup();
        }
    }

    pub fn import_ids(&self) -> Vec<i64> {
        self.file_and_failures_by_import.keys().copied().collect()
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for (&import_id, (file, failures)) in &self.file_and_failures_by_import {
            let failures = abbreviated_list(failures.iter(), MAX_LISTED_VALUES);
            let message =
                format!("{file} replaces the failure of {failures}, and no reason was given");
            warnings.push(Diagnostic::warning(codes::FAILURE_REPLACED, message).with_advice(
                "give the reason, which reports print beside both values",
                [Action::SetReplacementReason { import_id }],
            ));
        }
        warnings
    }
}
