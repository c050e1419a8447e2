use hextag_diagnostic::Severity;
use hextag_qif::LinkTarget;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/link-remote",
    severity: Severity::Warning,
    clause: "QIF 5.4.1.2",
    summary: "A link to another computer, which was not followed",
    rationale: "hextag uses no network, so the document and the references into it are unchecked.",
    example: "<URI>https://plm.example/plan.qif</URI>",
    advice: "copy the document into this file's folder, and link to the copy",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    for (link, target) in context.document_links() {
        if let (LinkTarget::Remote, Some(uri)) = (target, link.text_at("URI")) {
            let message = format!("{uri} is not on this computer, so it was not checked");
            reporter.report(link, message).with_offending_value(uri);
        }
    }
}
