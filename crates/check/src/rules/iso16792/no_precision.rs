use hextag_diagnostic::Severity;

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/no-precision",
    severity: Severity::Warning,
    clause: "ISO 16792 6.2",
    summary: "A design that does not state the precision of its model",
    rationale: "A reader cannot tell how many digits of a queried value mean anything.",
    example: "A QIF model with no <ModelTolerance>; a STEP model with no uncertainty",
    advice: "export the model with its accuracy: ModelTolerance in QIF, the uncertainty of its \
        context in STEP",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if applicability::documentation_to_check(context)
        .is_some_and(|documentation| documentation.precision_mm.is_none())
    {
        reporter.report(
            context.data_set().product_line_number,
            "the model does not state its precision",
        );
    }
}
