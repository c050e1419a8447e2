use hextag_diagnostic::{Action, Severity};
use hextag_model::{Annotation, LifecycleState, Requirement};

use super::identities::{
    base_tag, ledger_characteristics_with_lines, source_instance_tags, source_instances,
};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/missing-instance",
    severity: Severity::Error,
    clause: "MBC 5.4.6",
    summary: "A feature or facet with no instance, in a file that has instance tags",
    rationale: "Each instance is a requirement of its own. One with no item will not be measured.",
    example: "4X ⌀8, with items PC004.1 to PC004.3",
    advice: "tag the model, or export the tagged file again from its ledger",
    actions: &[Action::TagModel, Action::Export],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let has_extensions = |annotation: &Annotation| {
        source_instance_tags(annotation).any(|tag| !tag.extension.is_empty())
    };
    let has_items = |annotation: &Annotation| {
        base_tag(annotation).is_some_and(|annotation_tag| {
            source_instance_tags(annotation).any(|item| item.base_tag == annotation_tag)
        })
    };
    for model in context.all_models() {
        let annotations_to_verify = || {
            model.annotations.iter().filter(|annotation| {
                !annotation.is_label_only
                    && annotation.facets.iter().any(Requirement::needs_verification)
            })
        };
        let uses_extensions = model.annotations.iter().any(has_extensions);
        // A plan may have items for just a few characteristics on purpose. So a characteristic with
        // no item is only reported if at least half of the tagged ones have items.
        let tagged_annotations =
            annotations_to_verify().filter(|annotation| base_tag(annotation).is_some());
        let most_have_items =
            2 * annotations_to_verify().filter(|annotation| has_items(annotation)).count()
                >= tagged_annotations.count();
        for annotation in annotations_to_verify() {
            let instance_count = annotation.sites.len() * annotation.facets.len();
            let item_count = source_instances(annotation).count();
            let is_retired = annotation
                .source_identity
                .lifecycle
                .as_ref()
                .is_some_and(|lifecycle| lifecycle.state == LifecycleState::Retired);
            // A balloon that covers several features at once has no item of its own.
            let is_exempt =
                is_retired || !annotation.source_identity.multi_site_balloons.is_empty();
            let lacks_items = uses_extensions && instance_count > 1 && item_count < instance_count
                || most_have_items && item_count == 0;
            if lacks_items
                && !is_exempt
                && let Some(tag) = base_tag(annotation)
            {
                let message = match item_count {
                    0 => format!("<{tag}> has no item, though other characteristics have items"),
                    _ => format!(
                        "<{tag}> has {instance_count} instances, but items for only {item_count}"
                    ),
                };
                reporter.report(annotation, message).with_offending_value(item_count);
            }
        }
    }
    for (characteristic, line) in ledger_characteristics_with_lines(context) {
        let has_no_instance =
            |facet| characteristic.instances.iter().all(|instance| instance.facet_index != facet);
        let has_instance_of_no_facet = characteristic
            .instances
            .iter()
            .any(|instance| instance.facet_index >= characteristic.facets.len());
        if characteristic.facets.is_empty()
            || has_instance_of_no_facet
            || (0..characteristic.facets.len()).any(has_no_instance)
        {
            let message = format!(
                "<{}> does not have an instance for each of its facets",
                characteristic.tag
            );
            reporter
                .report(line, message)
                .with_offending_value(&characteristic.tag)
                .with_advice("restore the ledger from version control or a backup", []);
        }
    }
}
