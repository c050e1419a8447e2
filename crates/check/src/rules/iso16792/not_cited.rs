use hextag_diagnostic::Severity;

use super::statements::cites_iso;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/not-cited",
    severity: Severity::Warning,
    clause: "ISO 16792 4.1",
    summary: "A design that is checked against ISO 16792 but does not cite it",
    rationale: "The citation tells a reader that the model defines the product, and by which \
        rules.",
    example: "A model that cites only ISO 1101",
    advice: "cite ISO 16792 among the model's standards or in a general note",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let data_set = context.data_set();
    if context.settings.always_apply_iso16792 && data_set.is_design && !cites_iso(data_set, "16792")
    {
        reporter.report(data_set.product_line_number, "the data set does not cite ISO 16792");
    }
}
