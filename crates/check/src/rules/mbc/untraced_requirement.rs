use hextag_diagnostic::{Action, Severity};

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/untraced-requirement",
    severity: Severity::Error,
    clause: "MBC 7.3",
    summary: "A requirement association with neither a link nor a UUID",
    rationale: "A name alone is not enough to find the product requirement.",
    example: "<REQ-7< <PC004>, and no list of requirements has REQ-7",
    advice: "give the requirement a link or a UUID, or import the list of requirements",
    actions: &[Action::SetRequirementLink, Action::ImportTable],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for annotation in context.annotations() {
        for association in &annotation.source_identity.augmentations.requirement_associations {
            if association.link.is_some() || association.uuid.is_some() {
                continue;
            }
            let message = format!("the requirement <{association}< has neither a link nor a UUID");
            reporter.report(annotation, message).with_offending_value(association);
        }
    }
}
