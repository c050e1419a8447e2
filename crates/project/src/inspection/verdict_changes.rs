//! Compares the verdicts of the stored parts before and after an edit of their ledger.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, Severity, abbreviated_list, count_with_noun};
use hextag_evaluate::PartEvaluator;
use hextag_ledger::Ledger;
use hextag_model::Bill;
use hextag_store::{PartFilter, StoreError, read_parts, recover_revisions};

use super::store_file::store_error;
use crate::codes;
use crate::error::Error;
use crate::project::Project;

const MAX_LISTED_PARTS: usize = 50;

struct JudgedPart {
    /// Its serial number, and its lot if it has one.
    label: String,
    verdict: &'static str,
    is_left_behind: bool,
}

impl Project {
    /// A store that cannot be read is a warning too, since the edit does not depend on it.
    pub(crate) fn verdict_change_warnings(
        &self,
        store_path: &Path,
        before: Ledger,
        after: Ledger,
        is_left_behind: &dyn Fn(&Bill) -> bool,
    ) -> Vec<Diagnostic> {
        let judge = |ledger| self.judge_stored_parts(store_path, ledger, is_left_behind);
        let (old_parts, new_parts) = match judge(before).and_then(|old| Ok((old, judge(after)?))) {
            Ok(parts) => parts,
            Err(error) => {
                let warning = Diagnostic::from(error).with_severity(Severity::Warning);
                return vec![
                    warning.with_message_prefix("the changes of verdict could not be listed"),
                ];
            }
        };
        let old_verdict_by_label: HashMap<_, _> =
            old_parts.iter().map(|part| (&part.label, part.verdict)).collect();
        let mut labels_by_change: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for part in &new_parts {
            if let Some(&old) = old_verdict_by_label.get(&part.label)
                && old != part.verdict
            {
                labels_by_change.entry((part.verdict, old)).or_default().push(&part.label);
            }
        }
        let mut warnings = Vec::new();
        for ((new, old), labels) in labels_by_change {
            let message = format!(
                "the verdict of {} changes from {old} to {new}: {}",
                count_with_noun(labels.len(), "part"),
                abbreviated_list(labels.iter(), MAX_LISTED_PARTS)
            );
            warnings.push(
                Diagnostic::warning(codes::VERDICT_CHANGED, message)
                    .with_advice("issue their reports again", [Action::ListResults]),
            );
        }
        if warnings.is_empty() && !new_parts.is_empty() {
            warnings.push(Diagnostic::note(
                codes::VERDICTS_UNCHANGED,
                "no stored part changes its verdict",
            ));
        }
        let is_unchanged = |part: &&JudgedPart| {
            part.is_left_behind && old_verdict_by_label.get(&part.label) == Some(&part.verdict)
        };
        let left_behind: Vec<_> =
            new_parts.iter().filter(is_unchanged).map(|part| &part.label).collect();
        if !left_behind.is_empty() {
            let message = format!(
                "these parts of earlier revisions keep their verdicts, by the requirement as it was: {}",
                abbreviated_list(left_behind.iter(), MAX_LISTED_PARTS)
            );
            warnings.push(
                Diagnostic::warning(codes::EARLIER_REVISION_MISREAD, message).with_advice(
                    "if it was wrong for their revision too, compare their values with the corrected one",
                    [Action::ListResults],
                ),
            );
        }
        warnings
    }

    fn judge_stored_parts(
        &self,
        store_path: &Path,
        mut ledger: Ledger,
        is_left_behind: &dyn Fn(&Bill) -> bool,
    ) -> Result<Vec<JudgedPart>, Error> {
        let store = self.open_store(store_path, &ledger)?;
        let mut judge = || -> Result<_, StoreError> {
            recover_revisions(&store, &mut ledger)?;
            let evaluator = PartEvaluator::new(&ledger);
            let mut answer_by_revision = HashMap::new();
            let mut parts = Vec::new();
            for record in read_parts(&store, &ledger, &PartFilter::default())? {
                let record = record?;
                let part = evaluator.evaluate(&record);
                let answer = answer_by_revision.entry(evaluator.revision_of(&record).index);
                parts.push(JudgedPart {
                    label: match &part.lot {
                        Some(lot) => format!("{} (lot {lot})", part.serial),
                        None => part.serial.clone(),
                    },
                    verdict: part.verdict().name(),
                    is_left_behind: *answer.or_insert_with(|| is_left_behind(part.bill)),
                });
            }
            Ok(parts)
        };
        judge().map_err(|error| store_error(store_path, error))
    }
}
