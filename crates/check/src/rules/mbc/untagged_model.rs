use hextag_diagnostic::{Action, Severity};

use super::identities::has_any_tag;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/untagged-model",
    severity: Severity::Note,
    clause: "MBC 5.3",
    summary: "A model whose requirements have no tags at all",
    rationale: "The model does not follow MBC yet, which is normal for a CAD export.",
    example: "A STEP file",
    advice: "tag the model",
    actions: &[Action::TagModel],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for model in context.all_models().filter(|model| !has_any_tag(model)) {
        if let Some(first) =
            model.annotations.iter().min_by_key(|annotation| annotation.line_number)
        {
            reporter.report(
                first,
                format!("no requirement has a tag ({} found)", model.annotations.len()),
            );
        }
    }
}
