use hextag_diagnostic::{Action, Severity};
use hextag_mbc::InstanceTag;
use rustc_hash::{FxHashMap, FxHashSet};

use super::identities::{
    base_tag, ledger_characteristics_with_lines, source_instance_tags, source_instances,
};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/duplicate-instance",
    severity: Severity::Error,
    clause: "MBC 5.4.6",
    summary: "Two instances with one instance tag",
    rationale: "A result with that tag could belong to either feature.",
    example: "Two items tagged PC005.2, or two tagged just PC005",
    advice: "give each instance its own extension, as tagging the model does",
    actions: &[Action::TagModel],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for annotation in context.annotations() {
        let mut seen_instances = FxHashSet::default();
        let mut seen_items = FxHashSet::default();
        // One item may cover several features.
        let item_tags = source_instances(annotation)
            .filter(|item| seen_items.insert(&item.id))
            .filter_map(|item| item.balloon.as_ref()?.parse::<InstanceTag>().ok());
        for tag in
            item_tags.filter(|tag| !seen_instances.insert((tag.base_tag.number(), tag.extension)))
        {
            reporter
                .report(annotation, format!("two instances have the tag {tag}"))
                .with_offending_value(tag);
        }
    }
    for model in context.all_models() {
        let mut first_index_by_tag = FxHashMap::default();
        for (index, annotation) in model.annotations.iter().enumerate() {
            let Some(annotation_tag) = base_tag(annotation) else { continue };
            for tag in source_instance_tags(annotation).filter(|tag| tag.base_tag == annotation_tag)
            {
                let first_index = *first_index_by_tag
                    .entry((tag.base_tag.prefix().to_owned(), tag.clone()))
                    .or_insert(index);
                if first_index != index {
                    let line = model.annotations[first_index].line_number;
                    let message = format!(
                        "the instance tag {tag} is also used by the requirement on line {line}"
                    );
                    reporter.report(annotation, message).with_offending_value(tag);
                }
            }
        }
    }
    for (characteristic, line) in ledger_characteristics_with_lines(context) {
        let mut seen_instances = FxHashSet::default();
        for instance in characteristic
            .instances
            .iter()
            .filter(|instance| !seen_instances.insert(instance.extension))
        {
            let tag = characteristic.instance_tag(instance);
            reporter
                .report(line, format!("two instances have the tag {tag}"))
                .with_offending_value(tag);
        }
    }
}
