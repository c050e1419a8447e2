use super::identities::has_any_tag;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};
use hextag_diagnostic::Severity;

pub const RULE: Rule = Rule {
    code: "mbc/untagged-model",
    severity: Severity::Note,
    clause: "MBC 5.3",
    summary: "A model whose requirements have no tags at all",
    rationale: "It does not follow MBC yet. That is how CAD systems export.",
    example: "A STEP file",
    hint: "run `hextag tag` on it",
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for model in context.models().filter(|model| !has_any_tag(model)) {
        if let Some(first) = model.annotations.iter().min_by_key(|annotation| annotation.line) {
            reporter.report(
                first,
                format!("no requirement has a tag; there are {}", model.annotations.len()),
            );
        }
    }
}
