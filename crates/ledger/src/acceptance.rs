//! The edits that decide what can pass: choosing a decision rule, and confirming a requirement.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_model::{Confirmation, DecisionRule};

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
        let characteristic = self.bill.characteristics[index].clone();
        let tag = characteristic.tag.clone();
        let reason = reason.trim();
        if !characteristic.is_active() {
            return Err(Diagnostic::error(codes::RETIRED, format!("<{tag}> is retired")));
        } else if reason.is_empty() {
            let message = "confirming a requirement needs a reason";
            return Err(Diagnostic::error(codes::REASON_REQUIRED, message)
                .with_advice("say what you checked it against", [Action::SetReason]));
        }
        let event = HistoryEvent::now(LedgerAction::Confirm {
            tag,
            callout: characteristic.callout(),
            reason: reason.to_owned(),
        });
        let equal_feature_count = self.bill.equal_feature_count(&characteristic);
        let confirmation_count_before = self.bill.confirmations.len();
        for instance in &characteristic.instances {
            let requirement = characteristic.requirement_for(instance);
            let is_confirmed = self.bill.confirmations.iter().any(|confirmation| {
                characteristic.has_or_had_uuid(confirmation.characteristic_uuid)
                    && confirmation.covers(requirement)
                    && confirmation.equal_feature_count >= equal_feature_count
            });
            if !is_confirmed {
                self.bill.confirmations.push(Confirmation {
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
            self.spread_corrections();
        }
        if had_outdated_correction || self.bill.confirmations.len() > confirmation_count_before {
            self.history.push(event);
        }
        Ok(())
    }
}
