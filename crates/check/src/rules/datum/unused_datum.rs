use hextag_diagnostic::Severity;
use hextag_model::UnusedDatumKind;

use super::frames_and_features::{DatumFeatures, contains_all_datum_uses, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/unused-datum",
    severity: Severity::Note,
    clause: "McCaleb 4.3 WR1, 4.4 WR1, 4.5",
    summary: "A datum or datum feature that is in no datum system",
    rationale: "It does no harm, but a tolerance that cites it may have been lost on export, or \
        may cite another letter by mistake. A datum that is the origin of a dimension passes.",
    example: "Datum feature D, where no frame has D",
    advice: "check that no tolerance is missing, then remove the datum",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !contains_all_datum_uses(context) {
        return;
    }
    // A datum that no feature establishes need not be in a system (McCaleb §6.11).
    for datum in DatumFeatures::new(context)
        .without_linked()
        .filter(|datum| !datum.is_referenced && !datum.is_unattached)
    {
        let message = format!("datum {} is not used in any datum reference frame", datum.letter);
        reporter
            .report(definition_location(context, &datum.id, datum.line_number), message)
            .with_offending_value(&datum.letter);
    }
    for unused_object in
        context.all_models().flat_map(|model| &model.unused_datum_definitions_and_targets)
    {
        let message = match unused_object.kind {
            UnusedDatumKind::CommonDatum => {
                format!(
                    "common datum {} is not used in any datum reference frame",
                    unused_object.name
                )
            }
            UnusedDatumKind::DatumFeature => {
                format!("datum feature {} establishes no datum", unused_object.name)
            }
            UnusedDatumKind::Target | UnusedDatumKind::UnletteredDatumFeature => continue,
        };
        reporter
            .report(
                definition_location(context, &unused_object.id, unused_object.line_number),
                message,
            )
            .with_offending_value(&unused_object.name);
    }
}
