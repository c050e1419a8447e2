use hextag_diagnostic::Severity;
use hextag_model::UnusedDatumKind;

use super::frames_and_features::definition_location;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/unused-target",
    severity: Severity::Warning,
    clause: "McCaleb 4.7",
    summary: "A datum target that belongs to no datum",
    rationale: "Software will establish the datum without it, from the other targets or from the \
        whole face.",
    example: "A3 is defined, and datum A lists only A1 and A2",
    advice: "add the target to its datum, or remove it",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let unused_objects =
        context.all_models().flat_map(|model| &model.unused_datum_definitions_and_targets);
    for target in
        unused_objects.filter(|unused_object| unused_object.kind == UnusedDatumKind::Target)
    {
        let message = format!("target {} belongs to no datum", target.name);
        reporter
            .report(definition_location(context, &target.id, target.line_number), message)
            .with_offending_value(&target.name);
    }
}
