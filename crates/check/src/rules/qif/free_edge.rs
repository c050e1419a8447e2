use hextag_diagnostic::Severity;

use crate::edges::EdgeUse;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/free-edge",
    severity: Severity::Error,
    clause: "QIF 5.4.1.3 (G-SH-FR)",
    summary: "An edge that only one face uses",
    rationale: "The shell has a gap there, so it does not enclose a solid.",
    example: "A face is missing, or was not sewn to its neighbor",
    advice: "sew or heal the model; free edges are normal only on a sheet body",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_quality {
        return;
    }
    for &EdgeUse { edge, id, use_count } in context.unpaired_edges() {
        if use_count == 1 {
            reporter
                .report(edge, format!("edge {id} is used by only one face"))
                .with_offending_value(id);
        }
    }
}
