use hextag_diagnostic::Severity;
use hextag_model::{CharacteristicFamily, CharacteristicKind};

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/no-datum",
    severity: Severity::Error,
    clause: "ISO 1101; ASME Y14.5",
    summary: "An orientation, runout, coaxiality or symmetry tolerance with no datum",
    rationale: "These tolerances relate a feature to a datum. Without one there is nothing to \
        measure from.",
    example: "⟂ | 0.05",
    advice: "add the datum, or use a form tolerance if none is meant",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        // Position may relate a pattern's features to each other.
        let needs_datum = matches!(
            requirement.kind.family(),
            CharacteristicFamily::Orientation
                | CharacteristicFamily::Runout
                | CharacteristicFamily::Location
        ) && requirement.kind != CharacteristicKind::Position;
        if needs_datum && requirement.zone().is_some_and(|zone| zone.datums.is_empty()) {
            reporter
                .report(annotation, format!("`{requirement}` has no datum"))
                .with_offending_value(requirement);
        }
    }
}
