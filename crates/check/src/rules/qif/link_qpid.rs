use hextag_diagnostic::Severity;
use hextag_qif::LinkTarget;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/link-qpid",
    severity: Severity::Error,
    clause: "QIF 5.4.1.2",
    summary: "A linked document whose QPId differs from the one in the link",
    rationale: "Ids are valid only in the document that the link means, so results could be \
        matched to the wrong characteristics.",
    example: "The plan was saved again after the results were made",
    advice: "find the version of the linked file that has this QPId",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    for (link, target) in context.document_links() {
        if let LinkTarget::WrongDocument(_, actual_qpid) = target {
            let [uri, expected_qpid] =
                ["URI", "QPId"].map(|name| link.text_at(name).unwrap_or_default());
            let actual_description = actual_qpid
                .map_or("no QPId".to_owned(), |actual_qpid| format!("the QPId {actual_qpid}"));
            let message = format!(
                "the link names the QPId {expected_qpid}, but {uri} has {actual_description}"
            );
            reporter.report(link, message).with_offending_value(expected_qpid);
        }
    }
}
