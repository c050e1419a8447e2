use hextag_diagnostic::Severity;
use hextag_qif::LinkTarget;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/link-missing",
    severity: Severity::Error,
    clause: "QIF 5.4.1.2",
    summary: "A linked document that is missing, or is not QIF",
    rationale: "Whatever the file takes from that document cannot be read.",
    example: "<URI>plan.qif</URI>, sent without plan.qif",
    advice: "put the linked file beside this one, or correct its URI",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    for (link, target) in context.document_links() {
        if let LinkTarget::Missing(cause) = target {
            let message = format!("the linked document could not be read: {cause}");
            reporter
                .report(link, message)
                .with_offending_value(link.text_at("URI").unwrap_or_default());
        }
    }
}
