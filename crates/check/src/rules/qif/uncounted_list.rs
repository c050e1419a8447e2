use hextag_diagnostic::Severity;

use super::count_entries::{acceptable_counts, count_entry_names};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/uncounted-list",
    severity: Severity::Warning,
    clause: "QIF 5.4.2",
    summary: "A list that `ValidationCounts` leaves out",
    rationale: "Clause 5.4.2 calls the document invalid, though 5.9.1 allows it. Some programs \
        will refuse it.",
    example: "Datum definitions, and no <DatumDefinitionsCount>",
    advice: "add the count, or leave ValidationCounts out",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    let Some(root) = context.qif_root() else { return };
    let Some(validation_counts) = root.child("ValidationCounts") else { return };
    for name in count_entry_names().filter(|name| validation_counts.child(name).is_none()) {
        if let Some(actual_count) =
            acceptable_counts(root, &name).first().filter(|&&actual_count| actual_count > 0)
        {
            let message = format!(
                "<ValidationCounts> has no <{name}>, though the document has {actual_count}"
            );
            reporter.report(validation_counts, message).with_offending_value(&name);
        }
    }
}
