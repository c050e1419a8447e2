use hextag_diagnostic::{Action, Severity};
use hextag_model::Annotation;
use rustc_hash::FxHashMap;

use super::identities::{base_tag, source_instances};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/duplicate-uuid",
    severity: Severity::Error,
    clause: "MBC 4.2.6.3",
    summary: "One UUID on two characteristics",
    rationale: "Programs match results by UUID, and would mix the two.",
    example: "A frame was copied in the CAD system with its UUID",
    advice: "give one of them a new UUID, as tagging a model does",
    actions: &[Action::TagModel],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for model in context.all_models() {
        let mut first_annotation_by_uuid = FxHashMap::default();
        for annotation in &model.annotations {
            let item_uuids = source_instances(annotation).filter_map(|item| item.uuid);
            for uuid in annotation.source_identity.uuid.into_iter().chain(item_uuids) {
                let first: &Annotation = first_annotation_by_uuid.entry(uuid).or_insert(annotation);
                let is_same_characteristic = std::ptr::eq(first, annotation)
                    || base_tag(first).is_some() && base_tag(first) == base_tag(annotation);
                if !is_same_characteristic {
                    let message = format!(
                        "`{}` has the same UUID, {uuid}, as `{}` on line {}",
                        annotation.facets[0], first.facets[0], first.line_number
                    );
                    reporter.report(annotation, message).with_offending_value(uuid);
                }
            }
        }
    }
}
