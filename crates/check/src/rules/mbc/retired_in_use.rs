use hextag_diagnostic::{Action, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

use super::identities::{base_tag, ledger_characteristics_with_lines, source_instance_tags};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/retired-in-use",
    severity: Severity::Error,
    clause: "MBC 4.2.6.8, 4.2.6.9",
    summary: "A retired tag, UUID or instance tag on a requirement",
    rationale: "Old results would be mistaken for results of the new requirement.",
    example: "PC003 was removed at revision B, and a new hole is numbered 3",
    advice: "give the requirement a new tag and UUID; if it is the retired requirement, update the \
        ledger to this revision or restore the tag",
    actions: &[Action::Revise, Action::Restore],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let characteristics_with_lines = ledger_characteristics_with_lines(context);
    for model in context.all_models() {
        let retired_characteristics = || {
            model.retired_characteristics.iter().chain(
                characteristics_with_lines
                    .iter()
                    .map(|(characteristic, _)| *characteristic)
                    .filter(|characteristic| !characteristic.is_active()),
            )
        };
        let mut retired_numbers: FxHashSet<_> =
            retired_characteristics().map(|characteristic| characteristic.tag.number()).collect();
        retired_numbers
            .extend(context.ledger().into_iter().flat_map(|ledger| &ledger.reserved_numbers));
        let retired_tags_by_uuid: FxHashMap<_, _> = retired_characteristics()
            .map(|characteristic| (characteristic.uuid, &characteristic.tag))
            .collect();
        for annotation in &model.annotations {
            if let Some(tag) =
                base_tag(annotation).filter(|tag| retired_numbers.contains(&tag.number()))
            {
                reporter
                    .report(annotation, format!("<{tag}> has a number that is retired"))
                    .with_offending_value(tag);
            } else if let Some((uuid, tag)) = annotation
                .source_identity
                .uuid
                .and_then(|uuid| retired_tags_by_uuid.get_key_value(&uuid))
            {
                let message =
                    format!("`{}` has the UUID of <{tag}>, which is retired", annotation.facets[0]);
                reporter.report(annotation, message).with_offending_value(uuid);
            }
            let retired_extensions: FxHashSet<_> = annotation
                .source_identity
                .lifecycle
                .iter()
                .flat_map(|lifecycle| &lifecycle.former_instances)
                .map(|former_instance| former_instance.extension)
                .collect();
            for tag in source_instance_tags(annotation).filter(|tag| {
                !tag.extension.is_empty() && retired_extensions.contains(&tag.extension)
            }) {
                reporter
                    .report(annotation, format!("the instance {tag} is retired"))
                    .with_offending_value(tag);
            }
        }
    }
    for (characteristic, line) in characteristics_with_lines {
        let retired_extensions: FxHashSet<_> = characteristic
            .former_instances
            .iter()
            .map(|former_instance| former_instance.extension)
            .collect();
        for instance in characteristic.instances.iter().filter(|instance| {
            !instance.extension.is_empty() && retired_extensions.contains(&instance.extension)
        }) {
            let tag = characteristic.instance_tag(instance);
            reporter
                .report(line, format!("the instance {tag} is retired"))
                .with_offending_value(tag);
        }
    }
}
