use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/reference-type",
    severity: Severity::Error,
    clause: "QIF 5.12",
    summary: "A reference to an object of the wrong type",
    rationale: "What refers to it cannot be read, or would be read as something else.",
    example: "A diameter nominal refers to a flatness definition",
    advice: "correct the id",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for broken_reference in context.broken_references() {
        if broken_reference.link_id.is_none() && broken_reference.type_mismatch.is_some() {
            reporter
                .report(broken_reference.node, broken_reference.message())
                .with_offending_value(broken_reference.target_id);
        }
    }
}
