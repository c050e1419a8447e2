use hextag_diagnostic::Severity;
use hextag_model::{CharacteristicKind, Decimal, Dimension, Quantity, QuantityKind};

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/beyond-precision",
    severity: Severity::Warning,
    clause: "ISO 16792 6.2",
    summary: "A dimension that has more decimal places than the model's precision gives",
    rationale: "The model cannot tell such a value from its neighbors, so its last digit cannot \
        have come from the geometry.",
    example: "⌀8.0005 in a model that is accurate to 0.01 mm",
    advice: "build and export the model to a finer accuracy, or give the value fewer places",
    actions: &[],
    check,
};

/// A value with more decimal places was never rounded, so its places are not the designer's choice.
const MAX_INTENDED_PLACES: u32 = 6;

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    let Some(precision_mm) = documentation.precision_mm else { return };
    for (annotation, requirement) in context.requirements() {
        // Only nominal lengths come from the model's geometry. Tolerances and roughness are
        // independent of it.
        let Some(Dimension { unit, nominal: Some(nominal), .. }) = requirement.dimension() else {
            continue;
        };
        if requirement.kind == CharacteristicKind::SurfaceTexture
            || unit.quantity_kind() != QuantityKind::Length
        {
            continue;
        }
        // Trailing zeros need no precision from the model.
        let places = nominal.without_trailing_zeros().decimal_places();
        let step = Quantity { value: Decimal::new(1, places), unit: unit.clone() };
        if (1..=MAX_INTENDED_PLACES).contains(&places)
            && step.to_millimeters() < precision_mm * (1.0 - 1e-6)
        {
            let precision_text = format!("{} mm", (precision_mm * 1e9).round() / 1e9);
            let message = format!(
                "`{requirement}` is stated to {} {unit}, but the model is accurate only to {precision_text}",
                step.value
            );
            reporter.report(annotation, message).with_offending_value(requirement);
        }
    }
}
