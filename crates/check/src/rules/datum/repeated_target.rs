use hextag_diagnostic::Severity;
use rustc_hash::FxHashSet;

use super::frames_and_features::{DatumFeatures, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/repeated-target",
    severity: Severity::Error,
    clause: "McCaleb 4.13 UR1",
    summary: "A target twice in one set",
    rationale: "The set has fewer points of contact than it seems to, and the second mention may \
        stand where another target was meant.",
    example: "Datum A lists A1, A2 and A1",
    advice: "list the target that was meant, or remove the second mention",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for datum in DatumFeatures::new(context).without_linked() {
        let mut seen_target_ids = FxHashSet::default();
        if let Some(target_use) = datum
            .target_uses
            .iter()
            .find(|target_use| !seen_target_ids.insert(&target_use.target.id))
        {
            let message =
                format!("datum {} has target {} twice", datum.letter, target_use.target.label);
            reporter
                .report(definition_location(context, &datum.id, datum.line_number), message)
                .with_offending_value(&target_use.target.label);
        }
    }
}
