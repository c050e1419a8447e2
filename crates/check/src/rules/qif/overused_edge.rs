use hextag_diagnostic::Severity;

use crate::edges::EdgeUse;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/overused-edge",
    severity: Severity::Error,
    clause: "QIF 5.4.1.3 (G-SH-NM)",
    summary: "An edge that more than two faces use",
    rationale: "The shell is not a manifold, and has no clear inside there.",
    example: "Two blocks that touch along one edge",
    advice: "separate or merge the bodies in the CAD system",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_quality {
        return;
    }
    for &EdgeUse { edge, id, use_count } in context.unpaired_edges() {
        if use_count > 2 {
            reporter
                .report(edge, format!("edge {id} is used {use_count} times"))
                .with_offending_value(id);
        }
    }
}
