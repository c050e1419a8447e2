use hextag_diagnostic::Severity;
use hextag_xml::Node;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/list-count",
    severity: Severity::Error,
    clause: "QIF 5.4.1.2",
    summary: "A list whose `n` is not its number of members",
    rationale: "The count shows whether members were lost or added in transfer.",
    example: "<Transforms n=\"6\"> with 7 transforms",
    advice: "find out which is right; if members were lost, export the file again",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    let Some(qif_index) = context.qif_index() else { return };
    for &list in &qif_index.counted_lists {
        let Some(stated_count) = list.attribute("n").or_else(|| list.attribute("N")) else {
            continue;
        };
        // QIF 2.0 also has the attribute on arrays of numbers.
        if !list.has_children() && !list.text().is_empty() {
            continue;
        }
        let actual_count = count_members(list);
        if stated_count.parse::<usize>().is_ok_and(|stated_count| stated_count != actual_count) {
            let message = format!(
                "<{}> says that it has {stated_count} members, but it has {actual_count}",
                list.name()
            );
            reporter.report(list, message).with_offending_value(stated_count);
        }
    }
}

/// Children that a few lists have in addition to their members.
const NON_MEMBER_NAMES: [&str; 5] = [
    "ReducedDatum",
    "BaseCoordinateSystemId",
    "DegreesOfFreedom",
    "SequenceNumber",
    "NominalsCalculated",
];

fn count_members(list: Node) -> usize {
    let mut count = 0;
    for child in list.children() {
        match child.name() {
            "Ids" | "XIds" | "DomainValues" if !child.has_children() => {
                return child.text().split_ascii_whitespace().count();
            }
            "BaseFeature" | "Origin" => {
                return list.children().filter(|other| other.name() == child.name()).count();
            }
            name => count += usize::from(!NON_MEMBER_NAMES.contains(&name)),
        }
    }
    count
}
