use hextag_diagnostic::Severity;

use super::applicability;
use super::statements::classification_codes;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/no-classification-code",
    severity: Severity::Warning,
    clause: "ISO 16792 A.2",
    summary: "A data set with no classification code",
    rationale: "The code says whether the model, a drawing or both define the product. The \
        standard recommends it and does not require it.",
    example: "A model-only data set with no note CLASSIFICATION CODE 5",
    advice: "add a note such as CLASSIFICATION CODE 5 (model only), or ignore this rule if you do \
        not use the codes",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if applicability::documentation_to_check(context).is_none() {
        return;
    }
    let data_set = context.data_set();
    if classification_codes(data_set).is_empty() {
        reporter.report(data_set.product_line_number, "the data set states no classification code");
    }
}
