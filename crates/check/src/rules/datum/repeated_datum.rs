use hextag_diagnostic::Severity;
use rustc_hash::FxHashSet;

use super::frames_and_features::{DatumFeatures, datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/repeated-datum",
    severity: Severity::Error,
    clause: "McCaleb 4.8 UR1",
    summary: "One datum in two compartments of a frame",
    rationale: "A datum has one precedence in a datum system. Its second mention constrains \
        nothing, and probably stands where another letter was meant. Mentions that pick different \
        situation features or degrees of freedom, as in `A [PL] | A [SL]`, are different datums.",
    example: "⌖ | ⌀0.2 | A | B | A",
    advice: "correct the letter, or remove the second compartment",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let datum_features = DatumFeatures::new(context);
    for frame in datum_frames(context) {
        let mut seen_datums = FxHashSet::default();
        let mut compartments = frame.compartments.iter();
        let repeated_datum = compartments.find(|datum| {
            datum_features.datum_key(datum).is_some_and(|key| !seen_datums.insert(key))
        });
        if let Some(datum) = repeated_datum {
            report_frame(context, reporter, &frame, format_args!("has datum {datum} twice"));
        }
    }
}
