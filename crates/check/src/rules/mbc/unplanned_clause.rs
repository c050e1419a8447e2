use hextag_diagnostic::{Action, Severity};
use hextag_model::{LifecycleState, RequirementOrigin, TagClass};

use super::identities::base_tag;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/unplanned-clause",
    severity: Severity::Warning,
    clause: "MBC 5.13",
    summary: "A clause of a support document with no verification plan",
    rationale: "Such a requirement is not in the model, so nothing else says how to verify it.",
    example: "\"Inspect weld\", added from clause 5.1 of document SS7A9944 with no plan",
    advice: "give it a verification plan",
    actions: &[Action::SetAugmentations],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for annotation in context.annotations() {
        let Some(lifecycle) = annotation.source_identity.lifecycle.as_deref() else { continue };
        let has_plan = !annotation.source_identity.augmentations.verification_plans.is_empty();
        if has_plan
            || lifecycle.tag_class != TagClass::Product
            || lifecycle.state == LifecycleState::Retired
        {
            continue;
        }
        if let (
            RequirementOrigin::External { document: Some(document), clause: Some(clause) },
            Some(tag),
        ) = (&lifecycle.requirement_origin, base_tag(annotation))
        {
            let message =
                format!("<{tag}> is from {document}, {clause}, and has no verification plan");
            reporter.report(annotation, message).with_offending_value(tag);
        }
    }
}
