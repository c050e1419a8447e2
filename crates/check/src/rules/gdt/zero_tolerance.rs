use hextag_diagnostic::Severity;
use hextag_model::{CharacteristicKind, Control, Modifier};

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/zero-tolerance",
    severity: Severity::Warning,
    clause: "ISO 1101; ASME Y14.5",
    summary: "Equal limits, or a zone of zero with no bonus",
    rationale: "No real part can meet it. A translator has often lost the value, or the mark of a \
        basic dimension.",
    example: "⌀8 +0/-0",
    advice: "give a tolerance, or make the dimension basic",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        let has_bonus = requirement.has_modifier(&Modifier::MaximumMaterial)
            || requirement.has_modifier(&Modifier::LeastMaterial);
        // `qif/zero-position` covers position in a QIF file, but not its lower segments.
        let is_lower_segment =
            requirement.zone().and_then(|zone| zone.composite_segment).is_some_and(|row| row > 1);
        let is_reported_elsewhere = requirement.kind == CharacteristicKind::Position
            && context.qif_root().is_some()
            && !is_lower_segment;
        let is_zero = match &requirement.control {
            Control::Zone(zone) => {
                zone.size.to_f64() == 0.0
                    && zone.end_size.is_none()
                    && !has_bonus
                    && !is_reported_elsewhere
            }
            Control::Dimension(dimension) => {
                matches!(dimension.limits(), (Some(lower), Some(upper)) if lower == upper)
            }
            Control::Text(_) => false,
        };
        if is_zero {
            let message = format!("`{requirement}` allows no deviation at all");
            reporter.report(annotation, message).with_offending_value(requirement);
        }
    }
}
