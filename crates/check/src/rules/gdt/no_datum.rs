use hextag_model::{Family, Kind};

use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "gdt/no-datum",
    severity: Severity::Error,
    clause: "ISO 1101; ASME Y14.5",
    finds: "An orientation, runout, coaxiality or symmetry tolerance with no datum",
    why: "These tolerances relate a feature to a datum. Without one there is nothing to measure from.",
    example: "⟂ | 0.05",
    hint: "add the datum, or use a form tolerance if none is meant",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        // Position may relate a pattern's features to each other.
        let needs_datum = matches!(
            requirement.kind.family(),
            Family::Orientation | Family::Runout | Family::Location
        ) && requirement.kind != Kind::Position;
        if needs_datum && requirement.zone().is_some_and(|zone| zone.datums.is_empty()) {
            reporter
                .report(annotation, format!("`{requirement}` has no datum"))
                .with_value(requirement);
        }
    }
}
