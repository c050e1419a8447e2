use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU32;

use hextag_diagnostic::Severity;
use hextag_ledger::FeatureRefStyle;
use hextag_mbc::{Extension, FacetLetters, FeatureRef};
use hextag_model::{Annotation, Characteristic, RequirementOrigin};

use super::identities::{base_tag, ledger_characteristics_with_lines, source_instance_tags};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/extension-gap",
    severity: Severity::Warning,
    clause: "MBC 5.4.7",
    summary: "A gap in a tag's facet letters, its group numbers or a ledger's instance numbers",
    rationale: "A gap looks like a lost instance.",
    example: "PC007a and PC007c",
    advice: "add the missing instance, or letter and number the instances in order",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    check_ledger_instance_numbers(context, reporter);
    for model in context.all_models() {
        let mut extensions_by_tag: BTreeMap<_, (&Annotation, Vec<Extension>)> = BTreeMap::new();
        for annotation in &model.annotations {
            let Some(tag) = base_tag(annotation) else { continue };
            let (_, extensions) = extensions_by_tag.entry(tag).or_insert((annotation, Vec::new()));
            let label_tag =
                annotation.source_identity.balloon.iter().filter_map(|label| label.parse().ok());
            extensions
                .extend(label_tag.chain(source_instance_tags(annotation)).map(|tag| tag.extension));
            if let Some(lifecycle) = &annotation.source_identity.lifecycle {
                extensions.extend(
                    lifecycle
                        .former_instances
                        .iter()
                        .map(|former_instance| former_instance.extension),
                );
            }
        }
        for (tag, (annotation, extensions)) in extensions_by_tag {
            let mut report_missing = |missing_part: String| {
                let message = format!("<{tag}> skips {missing_part}");
                reporter.report(annotation, message).with_offending_value(missing_part);
            };
            let facets = extensions.iter().filter_map(|extension| Some(extension.facet?.number()));
            if let Some(number) = first_missing_number(facets.collect()).and_then(NonZeroU32::new) {
                report_missing(format!("facet {}", FacetLetters::new(number)));
            }
            let groups = extensions.iter().filter_map(|extension| Some(extension.group?.get()));
            if let Some(number) = first_missing_number(groups.collect()) {
                report_missing(format!("group {number}"));
            }
        }
    }
}

fn check_ledger_instance_numbers(context: &LintContext, reporter: &mut Reporter) {
    if context
        .ledger()
        .is_none_or(|ledger| ledger.numbering.feature_ref_style != FeatureRefStyle::Sequence)
    {
        return;
    }
    for (characteristic, line) in ledger_characteristics_with_lines(context)
        .into_iter()
        .filter(|(characteristic, _)| is_numbered_by_ledger(characteristic))
    {
        let active_extensions = characteristic.instances.iter().map(|instance| instance.extension);
        let extensions = active_extensions.chain(
            characteristic.former_instances.iter().map(|former_instance| former_instance.extension),
        );
        let numbers = extensions.filter_map(|extension| match extension.feature? {
            FeatureRef::Number(number) => Some(number.get()),
            FeatureRef::Uuid(_) => None,
        });
        if let Some(number) = first_missing_number(numbers.collect()) {
            let message = format!(
                "<{}> skips instance .{number}: it is neither active nor retired",
                characteristic.tag
            );
            reporter
                .report(line, message)
                .with_offending_value(format!("instance .{number}"))
                .with_advice("restore the ledger from version control or a backup", []);
        }
    }
}

/// Whether the ledger numbered its instances. Items, lists and the balloons of single
/// annotations bring numbers of their own, which may be feature numbers (MBC §5.4.7.2).
fn is_numbered_by_ledger(characteristic: &Characteristic) -> bool {
    characteristic.requirement_origin == RequirementOrigin::Model
        && characteristic.instances.iter().all(|instance| instance.qif_item_id.is_none())
        && (characteristic.facets.len() == 1
            || characteristic.instances.len() > characteristic.facets.len())
}

/// The lowest number that is missing from the sequence 1, 2, 3, though a higher one is present.
fn first_missing_number(numbers: BTreeSet<u32>) -> Option<u32> {
    (1..)
        .zip(numbers)
        .find(|(expected_number, number)| expected_number != number)
        .map(|(expected_number, _)| expected_number)
}
