//! The edits that decide what can pass: choosing a decision rule, and confirming a requirement.

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_mbc::Uuid;
use hextag_model::{Confirmation, DecisionRule};
use rustc_hash::FxHashMap;

use crate::codes;
use crate::history::{HistoryEvent, LedgerAction};
use crate::ledger::Ledger;

impl Ledger {
    /// Replaces the decision rule. Once the part has been released, that needs a reason.
    pub fn set_decision_rule(
        &mut self,
        rule: DecisionRule,
        reason: Option<&str>,
    ) -> Result<(), Diagnostic> {
        if rule == self.decision_rule {
            return Ok(());
        }
        let reason = reason.map(str::trim).filter(|reason| !reason.is_empty());
        let is_released = (self.bill.characteristics.iter())
            .any(|characteristic| characteristic.released_revision.is_some());
        if is_released && reason.is_none() {
            let message =
                "the part has been released, so changing its decision rule needs a reason";
            return Err(Diagnostic::error(codes::REASON_REQUIRED, message)
                .with_advice("give a reason", [Action::SetReason]));
        }
        let [from, to] = [&self.decision_rule, &rule].map(|rule| rule.describe(&self.bill));
        self.decision_rule = rule;
        self.record(LedgerAction::SetDecisionRule { from, to, reason: reason.map(String::from) });
        Ok(())
    }

    /// Records that the requirements of the characteristic at `index` are right as they stand.
    /// Nothing changes if they have all been confirmed before.
    pub fn confirm_requirement(&mut self, index: usize, reason: &str) -> Result<(), Diagnostic> {
        self.confirm_requirements(&[index], reason)
    }

    /// Confirms several characteristics, each with an event of its own.
    pub fn confirm_requirements(
        &mut self,
        indexes: &[usize],
        reason: &str,
    ) -> Result<(), Diagnostic> {
        let reason = reason.trim();
        let mut characteristics = indexes.iter().map(|&index| &self.bill.characteristics[index]);
        if let Some(retired) = characteristics.find(|characteristic| !characteristic.is_active()) {
            return Err(Diagnostic::error(codes::RETIRED, format!("<{}> is retired", retired.tag)));
        } else if reason.is_empty() {
            let message = "confirming a requirement needs a reason";
            return Err(Diagnostic::error(codes::REASON_REQUIRED, message)
                .with_advice("say what you checked it against", [Action::SetReason]));
        }
        let mut confirmation_indexes: FxHashMap<Uuid, Vec<usize>> = FxHashMap::default();
        for (index, confirmation) in self.bill.confirmations.iter().enumerate() {
            confirmation_indexes.entry(confirmation.characteristic_uuid).or_default().push(index);
        }
        let mut has_ended_correction = false;
        for &index in indexes {
            let characteristic = self.bill.characteristics[index].clone();
            let event = HistoryEvent::now(LedgerAction::Confirm {
                tag: characteristic.tag.clone(),
                callout: characteristic.callout(),
                reason: reason.to_owned(),
            });
            let equal_feature_count = self.bill.equal_feature_count(&characteristic);
            let confirmations = &mut self.bill.confirmations;
            let confirmation_count_before = confirmations.len();
            let earlier_indexes: Vec<usize> = characteristic
                .current_and_former_uuids()
                .filter_map(|uuid| confirmation_indexes.get(&uuid))
                .flatten()
                .copied()
                .collect();
            for instance in &characteristic.instances {
                let requirement = characteristic.requirement_for(instance);
                let earlier = earlier_indexes.iter().map(|&index| &confirmations[index]);
                let is_confirmed = earlier.chain(&confirmations[confirmation_count_before..]).any(
                    |confirmation| {
                        confirmation.covers(requirement)
                            && confirmation.equal_feature_count >= equal_feature_count
                    },
                );
                if !is_confirmed {
                    confirmations.push(Confirmation {
                        characteristic_uuid: characteristic.uuid,
                        requirement: requirement.clone(),
                        equal_feature_count,
                        reason: reason.to_owned(),
                        user: event.user.clone(),
                        time: event.time.to_string(),
                    });
                }
            }
            let had_outdated_correction = characteristic.has_outdated_correction();
            if had_outdated_correction {
                self.bill.characteristics[index].correction = None;
                has_ended_correction = true;
            }
            if had_outdated_correction
                || characteristic.pending_review().is_some()
                || self.bill.confirmations.len() > confirmation_count_before
            {
                self.history.push(event);
            }
        }
        if has_ended_correction {
            self.spread_corrections();
        }
        self.set_reviewed(indexes, true);
        Ok(())
    }

    /// Says whether a person has checked the uncertain readings among these characteristics. That
    /// holds for every kept state of this revision that has the same reading.
    pub(crate) fn set_reviewed(&mut self, indexes: &[usize], is_reviewed: bool) {
        let mut text_by_uuid = FxHashMap::default();
        for &index in indexes {
            let characteristic = &mut self.bill.characteristics[index];
            if let Some(callout) = characteristic.sheet_callout().filter(|one| one.review.is_some())
            {
                text_by_uuid.insert(characteristic.uuid, callout.text.clone());
                characteristic.edit_sheet_callouts(|callout| callout.is_reviewed = is_reviewed);
            }
        }
        if text_by_uuid.is_empty() {
            return;
        }
        self.amend_kept_states(|kept, _| {
            for characteristic in &mut kept.characteristics {
                let Some(text) = text_by_uuid.get(&characteristic.uuid) else { continue };
                characteristic.edit_sheet_callouts(|callout| {
                    if callout.text == *text {
                        callout.is_reviewed = is_reviewed;
                    }
                });
            }
        });
    }

    pub(crate) fn require_no_pending_review(&self) -> Result<(), Diagnostic> {
        let tags: Vec<_> = self.bill.characteristics_to_review().map(|one| &one.tag).collect();
        if tags.is_empty() {
            return Ok(());
        }
        let message = format!(
            "these callouts may be misread, and nobody has reviewed them: {}",
            abbreviated_list(tags.iter(), 10)
        );
        Err(Diagnostic::error(codes::UNREVIEWED_CALLOUTS, message).with_advice(
            "compare each with the drawing, and confirm it or correct it",
            [Action::ReviewCallouts],
        ))
    }
}
