//! Telling what an edit of the limits does to ties, and to the parts that are already measured.

use std::collections::HashSet;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_model::{Bill, BillInstance, BonusSizeFinder};

use crate::codes;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;

impl LedgerEditor<'_> {
    /// Runs `edit`, and returns its output with warnings that name the ties that it breaks, and the
    /// parts whose verdict it changes.
    ///
    /// `is_left_behind` says whether the bill of an earlier revision has the fault that `edit` mends.
    pub(crate) fn with_verdict_changes<T>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T, Error>,
        is_left_behind: &dyn Fn(&Bill) -> bool,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let broken_before = instances_with_broken_tie(&self.ledger.bill);
        let mut known_uuids: HashSet<_> =
            broken_before.iter().map(|tolerance| tolerance.characteristic.uuid).collect();
        let (output, verdict_warnings) = self.with_changed_parts(edit, is_left_behind)?;
        let mut warnings = Vec::new();
        for tolerance in instances_with_broken_tie(&self.ledger.bill) {
            if known_uuids.insert(tolerance.characteristic.uuid) {
                let tag = tolerance.characteristic.tag.to_string();
                let message = format!(
                    "<{tag}> is tied to a size that no longer suits it, and so gets no bonus from it"
                );
                let action = Action::TieToSize { tag, instance_tag: tolerance.tag().to_string() };
                warnings.push(
                    Diagnostic::warning(codes::TIE_BROKEN, message)
                        .with_advice("tie it to its size again", [action]),
                );
            }
        }
        warnings.extend(verdict_warnings);
        Ok((output, warnings))
    }

    #[cfg(feature = "inspection")]
    fn with_changed_parts<T>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T, Error>,
        is_left_behind: &dyn Fn(&Bill) -> bool,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        let store_path = crate::paths::results_store_path(self.path);
        let earlier_ledger = self.project.files().exists(&store_path).then(|| self.ledger.clone());
        let output = edit(self)?;
        let Some(earlier_ledger) =
            earlier_ledger.filter(|earlier| earlier.history.len() < self.event_count())
        else {
            return Ok((output, Vec::new()));
        };
        let warnings = self.project.verdict_change_warnings(
            &store_path,
            earlier_ledger,
            self.ledger.clone(),
            is_left_behind,
        );
        Ok((output, warnings))
    }

    #[cfg(not(feature = "inspection"))]
    fn with_changed_parts<T>(
        &mut self,
        edit: impl FnOnce(&mut Self) -> Result<T, Error>,
        _: &dyn Fn(&Bill) -> bool,
    ) -> Result<(T, Vec<Diagnostic>), Error> {
        Ok((edit(self)?, Vec::new()))
    }
}

fn instances_with_broken_tie(bill: &Bill) -> Vec<BillInstance<'_>> {
    let finder = BonusSizeFinder::new(bill);
    let has_broken_tie = |tolerance: &BillInstance| {
        let mut ties = tolerance.characteristic.size_ties_of(tolerance.instance).iter();
        tolerance.takes_bonus() && ties.any(|tie| finder.tied_size(*tolerance, tie).is_none())
    };
    bill.active_instances().filter(has_broken_tie).collect()
}
