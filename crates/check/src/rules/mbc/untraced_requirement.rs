use crate::reporter::Reporter;
use crate::{LintContext, Rule};
use hextag_diagnostic::Severity;

pub const RULE: Rule = Rule {
    code: "mbc/untraced-requirement",
    severity: Severity::Error,
    clause: "MBC 7.3",
    summary: "A requirement association with neither a link nor a UUID",
    rationale: "Its name alone does not lead to the requirement.",
    example: "<REQ-7< <PC004>, and no list of requirements has REQ-7",
    hint: "give --link or --requirement-uuid to `hextag set`, or import the list of requirements",
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for annotation in context.annotations() {
        for association in &annotation.source_identity.augmentations.requirements {
            if association.link.is_some() || association.uuid.is_some() {
                continue;
            }
            let message = format!("the requirement <{association}< has neither a link nor a UUID");
            reporter.report(annotation, message).with_value(association);
        }
    }
}
