use hextag_model::{Class, Origin, State};

use super::identities::base_tag;
use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "mbc/unplanned-clause",
    severity: Severity::Warning,
    clause: "MBC 5.13",
    finds: "A clause of a support document with no verification plan",
    why: "Such a requirement is not in the model, so nothing else says how to verify it.",
    example: "hextag add L \"Inspect weld\" --document SS7A9944 --clause 5.1",
    hint: "give it one with `hextag set`",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    for annotation in context.annotations() {
        let Some(standing) = annotation.stated.standing.as_deref() else { continue };
        let has_plan = !annotation.stated.augmentations.plans.is_empty();
        if has_plan || standing.class != Class::Product || standing.state == State::Retired {
            continue;
        }
        if let (Origin::Outside { document: Some(document), clause: Some(clause) }, Some(tag)) =
            (&standing.origin, base_tag(annotation))
        {
            let message =
                format!("<{tag}> is from {document}, {clause}, and has no verification plan");
            reporter.report(annotation, message).with_value(tag);
        }
    }
}
