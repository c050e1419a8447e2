use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "mbc/untraced-requirement",
    severity: Severity::Error,
    clause: "MBC 7.3",
    finds: "A requirement association with neither a link nor a UUID",
    why: "Its name alone does not lead to the requirement.",
    example: "<REQ-7< <PC004>, and no list of requirements has REQ-7",
    hint: "give --link or --requirement-uuid to `hextag set`, or import the list of requirements",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    for annotation in context.annotations() {
        for association in &annotation.stated.augmentations.requirements {
            if association.link.is_some() || association.uuid.is_some() {
                continue;
            }
            let message = format!("the requirement <{association}< has neither a link nor a UUID");
            reporter.report(annotation, message).with_value(association);
        }
    }
}
