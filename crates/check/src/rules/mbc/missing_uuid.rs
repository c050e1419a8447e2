use hextag_diagnostic::{Action, Severity};
use hextag_model::Annotation;

use super::identities::{base_tag, source_instances};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/missing-uuid",
    severity: Severity::Warning,
    clause: "MBC 4.2.2, 5.6",
    summary: "A tag with no UUID",
    rationale: "A tag is unique only within its part. Programs need the UUID to follow a \
        requirement.",
    example: "A balloon numbered 14 by a translator",
    advice: "tag the model, which keeps each existing tag and adds a UUID",
    actions: &[Action::TagModel],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for model in context.all_models() {
        let tagged_annotations = || {
            model
                .annotations
                .iter()
                .filter_map(|annotation| Some((annotation, base_tag(annotation)?)))
        };
        let has_uuid = |annotation: &Annotation| {
            annotation.source_identity.uuid.is_some()
                || source_instances(annotation).any(|item| item.uuid.is_some())
        };
        let tags_without_uuid: Vec<_> =
            tagged_annotations().filter(|(annotation, _)| !has_uuid(annotation)).collect();
        if let [(first, _), _, ..] = &tags_without_uuid[..]
            && tags_without_uuid.len() == tagged_annotations().count()
        {
            reporter
                .report(*first, format!("none of the {} tags has a UUID", tags_without_uuid.len()));
            continue;
        }
        for (annotation, tag) in tags_without_uuid {
            reporter.report(annotation, format!("<{tag}> has no UUID")).with_offending_value(tag);
        }
    }
}
