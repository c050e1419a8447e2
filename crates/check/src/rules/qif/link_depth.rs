use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/link-depth",
    severity: Severity::Error,
    clause: "QIF 5.4.1.1",
    summary: "A chain of linked documents that is longer than `max-recursion-level`",
    rationale: "The documents beyond the limit are not checked, and other programs may not follow \
        the chain either.",
    example: "Statistics link to results, which link to a plan, with a limit of 1",
    advice: "shorten the chain, or raise max-recursion-level in hextag.toml",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let settings = &context.settings.qif;
    if !settings.check_linked_documents || context.link_depth < settings.max_recursion_level {
        return;
    }
    for (link, _) in context.document_links() {
        let depth = context.link_depth + 1;
        let limit = settings.max_recursion_level;
        let message = format!("this link is at level {depth}, and the limit is {limit}");
        reporter.report(link, message).with_offending_value(depth);
    }
}
