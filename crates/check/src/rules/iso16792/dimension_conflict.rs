use hextag_diagnostic::Severity;

use super::{displayed_value, model_value};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/dimension-conflict",
    severity: Severity::Warning,
    clause: "ISO 16792 9.2.2",
    summary: "A radius, distance or angle that differs from the model's rounded value",
    rationale: "A displayed dimension is a model value, rounded. One that differs was typed over, \
        or is attached to the wrong features, and a measuring program will use those.",
    example: "12 ±0.1 between two faces that are modeled 10 apart",
    advice: "correct the geometry or the value, or attach the dimension to the right features",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    displayed_value::report_conflicts(context, reporter, model_value::measure_dimension);
}
