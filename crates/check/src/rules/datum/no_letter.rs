use hextag_diagnostic::Severity;
use hextag_model::UnusedDatumKind;

use super::frames_and_features::{DatumFeatures, datum_ids_used_in_frames, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/no-letter",
    severity: Severity::Error,
    clause: "McCaleb 4.5",
    summary: "A datum feature with no letter",
    rationale: "Frames name a datum feature by its letter. A datum needs no letter only if no \
        feature establishes it and no frame uses it.",
    example: "DATUM('',$,#11,.F.,'')",
    advice: "give it a letter that the part does not yet use",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let datum_features = DatumFeatures::new(context);
    let used_ids = datum_ids_used_in_frames(context);
    let datums = datum_features.without_linked().filter(|datum| {
        datum.letter.is_empty() && (!datum.is_unattached || used_ids.contains(datum.id.as_str()))
    });
    let unused_objects = context
        .all_models()
        .flat_map(|model| &model.unused_datum_definitions_and_targets)
        .filter(|unused_object| unused_object.kind == UnusedDatumKind::UnletteredDatumFeature);
    let datums = datums.map(|datum| (&datum.id, datum.line_number));
    let unused_objects =
        unused_objects.map(|unused_object| (&unused_object.id, unused_object.line_number));
    for (id, line) in datums.chain(unused_objects) {
        reporter
            .report(definition_location(context, id, line), format!("datum {id} has no letter"))
            .with_offending_value(id);
    }
}
