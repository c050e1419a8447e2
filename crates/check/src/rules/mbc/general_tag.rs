use hextag_diagnostic::{Action, Severity};

use super::identities::base_tag;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/general-tag",
    severity: Severity::Warning,
    clause: "MBC 5.19",
    summary: "A general tag on a requirement that a part can fail",
    rationale: "General tags are left out of verification.",
    example: "<GT5001> on ⌀8 ±0.1",
    advice: "renumber it with a product characteristic tag",
    actions: &[Action::Renumber],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        let can_fail = requirement.zone().is_some()
            || requirement.dimension().is_some_and(|dimension| dimension.limits() != (None, None));
        if can_fail
            && let Some(tag) = base_tag(annotation)
            && tag.prefix() == "GT"
        {
            let message =
                format!("`{requirement}` must be verified, but has the general tag <{tag}>");
            reporter.report(annotation, message).with_offending_value(tag);
        }
    }
}
