use hextag_diagnostic::Severity;

use super::count_entries::acceptable_counts;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/validation-count",
    severity: Severity::Error,
    clause: "QIF 5.4.2",
    summary: "An entry of `ValidationCounts` that does not agree with the document",
    rationale: "The counts show whether objects were lost or added in transfer.",
    example: "<FeatureNominalsCount>12</FeatureNominalsCount> with 11 nominals",
    advice: "find out which is right; if objects were lost, export the file again",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    let Some(root) = context.qif_root() else { return };
    for entry in root.children_at("ValidationCounts") {
        let text = entry.text();
        let stated_count = match text.as_ref() {
            "true" => Ok(1),
            "false" => Ok(0),
            number => number.parse(),
        };
        let acceptable_counts = acceptable_counts(root, entry.name());
        if let (Ok(stated_count), Some(actual_count)) = (stated_count, acceptable_counts.first())
            && !acceptable_counts.contains(&stated_count)
        {
            let message =
                format!("<{}> is {text}, but the document has {actual_count}", entry.name());
            reporter.report(entry, message).with_offending_value(&text);
        }
    }
}
