use hextag_diagnostic::Severity;
use hextag_model::QuantityKind;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/no-unit",
    severity: Severity::Warning,
    clause: "ISO 16792 5.4.3",
    summary: "A design with lengths or angles whose unit it does not declare",
    rationale: "QIF then assumes meters and radians, which a designer seldom means. In STEP the \
        shape has no size at all.",
    example: "A QIF model with no <FileUnits>",
    advice: "export the model again with its units declared",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let data_set = context.data_set();
    if !data_set.is_design {
        return;
    }
    for &(quantity_kind, line) in &data_set.quantities_without_unit {
        let (quantity, default_unit) = if quantity_kind == QuantityKind::Angle {
            ("angle", "radians")
        } else {
            ("length", "meters")
        };
        let effect = match context.qif_root() {
            Some(_) => format!("its {quantity}s are read as {default_unit}"),
            None => "this shape has no size".to_owned(),
        };
        reporter
            .report(line, format!("the model declares no unit of {quantity}, so {effect}"))
            .with_offending_value(quantity);
    }
}
