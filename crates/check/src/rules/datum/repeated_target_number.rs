use hextag_diagnostic::Severity;
use rustc_hash::FxHashMap;

use super::frames_and_features::{DatumFeatures, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/repeated-target-number",
    severity: Severity::Error,
    clause: "McCaleb 4.13 UR2",
    summary: "Two targets of a set with the same number",
    rationale: "A fixture drawing or a report that names the target could mean either.",
    example: "Datum A has A1, A2 and another A2",
    advice: "give each target of the set its own number",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for datum in DatumFeatures::new(context).without_linked() {
        let mut first_id_by_number = FxHashMap::default();
        for target_use in &datum.target_uses {
            let Some(number) = target_use.number else { continue };
            let id = &target_use.target.id;
            let first_id = *first_id_by_number.entry(number).or_insert(id);
            if first_id != id {
                let label = format!("{}{number}", datum.letter);
                let message = format!("targets {first_id} and {id} are both {label}");
                reporter
                    .report(definition_location(context, &datum.id, datum.line_number), message)
                    .with_offending_value(label);
            }
        }
    }
}
