use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/external-missing",
    severity: Severity::Error,
    clause: "QIF 5.4.1.2",
    summary: "A reference to an object that the linked document does not have",
    rationale: "What refers to it cannot be read.",
    example: "<CharacteristicItemId xId=\"99\">1</CharacteristicItemId>, and the plan has no 99",
    advice: "create this file again from the current version of the linked document",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for broken_reference in context.broken_references() {
        if broken_reference.link_id.is_some()
            && broken_reference.type_mismatch.is_none()
            && context.settings.qif.check_format
        {
            reporter
                .report(broken_reference.node, broken_reference.message())
                .with_offending_value(broken_reference.target_id);
        }
    }
}
