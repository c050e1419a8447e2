use super::{displayed_value, model_value};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};
use hextag_diagnostic::Severity;

pub const RULE: Rule = Rule {
    code: "iso16792/size-conflict",
    severity: Severity::Warning,
    clause: "ISO 16792 9.3.3",
    summary: "A diameter or a width that is not the model's own, rounded to the same places",
    rationale: "The part is machined from the geometry and inspected to the annotation, so it may be \
          made as modelled and still be rejected. Limits agree with any model value between \
          them.",
    example: "⌀8.5 ±0.1 on a hole that is modelled at 8.0",
    hint: "correct the geometry or the value, or attach the size to the feature that has it",
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    displayed_value::report_conflicts(context, reporter, model_value::size);
}
