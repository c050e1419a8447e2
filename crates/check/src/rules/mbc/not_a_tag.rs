use hextag_diagnostic::{Action, Severity};
use hextag_mbc::InstanceTag;

use super::identities::{base_tag, has_any_tag, is_meant_as_tag, source_instances};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/not-a-tag",
    severity: Severity::Warning,
    clause: "MBC 5.4.4.1",
    summary: "A balloon that is not an MBC tag",
    rationale: "A tag is a number above zero, with or without letters before it.",
    example: "W1RF",
    advice: "tag the model, which gives the requirement a tag and keeps the balloon as an alias",
    actions: &[Action::TagModel],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    // A model with no tag at all follows another naming scheme, and gets one `mbc/untagged-model`
    // note.
    let models = context.all_models().filter(|model| has_any_tag(model));
    for annotation in models
        .flat_map(|model| &model.annotations)
        .filter(|annotation| base_tag(annotation).is_none())
    {
        let mut labels = annotation
            .source_identity
            .balloon
            .iter()
            .chain(source_instances(annotation).filter_map(|item| item.balloon.as_ref()));

        if let Some(label) = labels
            .find(|label| !is_meant_as_tag(label) && InstanceTag::from_balloon(label).is_none())
        {
            reporter
                .report(annotation, format!("the balloon `{label}` is not an MBC tag"))
                .with_offending_value(label);
        }
    }
}
