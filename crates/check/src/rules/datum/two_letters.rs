use hextag_diagnostic::Severity;
use rustc_hash::FxHashMap;

use super::frames_and_features::{DatumFeatures, composition_of, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/two-letters",
    severity: Severity::Warning,
    clause: "McCaleb 4.5 WR1",
    summary: "One datum feature under two letters",
    rationale: "A datum feature establishes one simple datum. Either the two letters mean the \
        same, or one is on the wrong face. Sets of targets on one face pass.",
    example: "The bottom face is both A and D",
    advice: "attach one letter to the feature that was meant, or use a single letter",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let mut first_letter_by_feature = FxHashMap::default();
    for datum in DatumFeatures::new(context).without_linked() {
        let name = match (datum.target_uses.first(), datum.features.first()) {
            (Some(_), _) => "the same targets",
            (_, Some(feature)) => &feature.name,
            _ => continue,
        };
        let first_letter = *first_letter_by_feature
            .entry((&datum.part_key, composition_of(datum)))
            .or_insert(&datum.letter);
        if *first_letter != datum.letter {
            let message = format!("datums {first_letter} and {} are both on {name}", datum.letter);
            reporter
                .report(definition_location(context, &datum.id, datum.line_number), message)
                .with_offending_value(&datum.letter);
        }
    }
}
