use super::identities::{base_tag, checks, has_any_tag};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};
use hextag_diagnostic::Severity;

pub const RULE: Rule = Rule {
    code: "mbc/missing-tag",
    severity: Severity::Error,
    clause: "MBC 5.3, 5.6",
    summary: "A requirement with no tag, among others that have one",
    rationale: "It is in no bill that goes by tags, so nobody will verify it.",
    example: "A frame was added after the model was tagged",
    hint: "run `hextag revise` with the ledger, or `hextag tag` if there is none",
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for model in context.models().filter(|model| has_any_tag(model)) {
        for annotation in &model.annotations {
            if annotation.is_label_only || base_tag(annotation).is_some() {
                continue;
            }
            let has_balloon = annotation.source_identity.balloon.is_some()
                || checks(annotation).any(|check| check.balloon.is_some());
            if !has_balloon
                && let Some(requirement) =
                    annotation.facets.iter().find(|facet| facet.needs_verification())
            {
                reporter
                    .report(annotation, format!("`{requirement}` has no tag"))
                    .with_value(requirement);
            }
        }
    }
}
