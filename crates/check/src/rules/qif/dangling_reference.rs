use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/dangling-reference",
    severity: Severity::Error,
    clause: "QIF 5.12",
    summary: "A reference to an id that nothing has",
    rationale: "What refers to it cannot be read.",
    example: "<DatumReferenceFrameId>99</DatumReferenceFrameId>, and no frame 99",
    advice: "restore the object, or correct the id",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for broken_reference in context.broken_references() {
        if broken_reference.link_id.is_none() && broken_reference.type_mismatch.is_none() {
            reporter
                .report(broken_reference.node, broken_reference.message())
                .with_offending_value(broken_reference.target_id);
        }
    }
}
