use hextag_diagnostic::Severity;

use super::frames_and_features::{DatumFeatures, datum_ids_used_in_frames, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/no-feature",
    severity: Severity::Warning,
    clause: "McCaleb 4.3 WR2, 4.6, 4.8 WR1",
    summary: "A datum in a frame that is on no feature and has no targets",
    rationale: "The file does not say which surface establishes the datum. Two cases pass: a QIF \
        plan or result with no shape, whose datums are only labels, and a datum that is only the \
        origin of dimensions.",
    example: "Datum B is in A | B, and is attached to nothing",
    advice: "attach the datum feature symbol to a face, or give the datum its targets",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let datum_features = DatumFeatures::new(context);
    let has_no_shape =
        context.qif_root().is_some_and(|root| root.child("Product/TopologySet").is_none());
    if has_no_shape && datum_features.without_linked().all(|datum| datum.is_unattached) {
        return;
    }
    let used_ids = datum_ids_used_in_frames(context);
    for datum in datum_features.without_linked() {
        if !datum.is_unattached || !used_ids.contains(datum.id.as_str()) {
            continue;
        }
        let message = format!(
            "datum {} is used in a datum reference frame, but is attached to no feature and has no targets",
            datum.letter
        );
        reporter
            .report(definition_location(context, &datum.id, datum.line_number), message)
            .with_offending_value(&datum.letter);
    }
}
