use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/external-type",
    severity: Severity::Error,
    clause: "QIF 5.4.1.1",
    summary: "A reference to an object of the wrong type in a linked document",
    rationale: "A measurement would be judged against another kind of characteristic.",
    example: "A diameter measurement refers to a flatness item of the plan",
    advice: "create this file again from the current version of the linked document",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for broken_reference in context.broken_references() {
        if broken_reference.link_id.is_some()
            && broken_reference.type_mismatch.is_some()
            && context.settings.qif.check_format
        {
            reporter
                .report(broken_reference.node, broken_reference.message())
                .with_offending_value(broken_reference.target_id);
        }
    }
}
