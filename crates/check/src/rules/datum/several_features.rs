use hextag_diagnostic::Severity;

use super::frames_and_features::{DatumFeatures, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/several-features",
    severity: Severity::Warning,
    clause: "McCaleb 4.3 WR2",
    summary: "A simple datum that several STEP datum features establish",
    rationale: "A simple datum has one datum feature, which may have many faces. With several, the \
        file does not say whether they act together or the letter was used twice. hextag takes \
        them together.",
    example: "Two DATUM_FEATUREs related to datum A",
    advice: "make them one datum feature, or give each a letter and cite a common datum",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for datum in DatumFeatures::new(context)
        .without_linked()
        .filter(|datum| !datum.merged_datum_feature_ids.is_empty())
    {
        let features = datum.merged_datum_feature_ids.join(", ");
        let message = format!(
            "datum {} has {} datum features: {features}",
            datum.letter,
            datum.merged_datum_feature_ids.len()
        );
        reporter
            .report(definition_location(context, &datum.id, datum.line_number), message)
            .with_offending_value(features);
    }
}
