use hextag_diagnostic::Severity;

use super::{displayed_value, model_value};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/size-conflict",
    severity: Severity::Warning,
    clause: "ISO 16792 9.3.3",
    summary: "A diameter or width that differs from the model's rounded value",
    rationale: "The part is machined from the geometry and inspected to the annotation, so it may \
        be made as modeled and still be rejected. Limits agree with any model value between \
        them.",
    example: "⌀8.5 ±0.1 on a hole that is modeled at 8.0",
    advice: "correct the geometry or the value, or attach the size to the right feature",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    displayed_value::report_conflicts(context, reporter, model_value::measure_size);
}
