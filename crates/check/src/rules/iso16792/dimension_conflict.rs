use super::{displayed_value, model_value};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};
use hextag_diagnostic::Severity;

pub const RULE: Rule = Rule {
    code: "iso16792/dimension-conflict",
    severity: Severity::Warning,
    clause: "ISO 16792 9.2.2",
    summary: "A radius, a distance or an angle that is not the model's own, rounded to the same \
          places",
    rationale: "A displayed dimension is a model value, rounded. One that differs was typed over, or \
          is attached to the wrong features, and a measuring program will use those.",
    example: "12 ±0.1 between two faces that are modelled 10 apart",
    hint: "correct the geometry or the value, or attach the dimension to the features that have \
          it",
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    displayed_value::report_conflicts(context, reporter, model_value::dimension);
}
