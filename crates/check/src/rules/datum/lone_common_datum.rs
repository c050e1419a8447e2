use hextag_diagnostic::Severity;

use super::frames_and_features::{datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/lone-common-datum",
    severity: Severity::Error,
    clause: "McCaleb 4.4 WR2",
    summary: "A common datum with one member",
    rationale: "A common datum is established from two or more datum features at once. With one, \
        the others may have been lost.",
    example: "A compound datum that lists only A",
    advice: "add the other datum features, or make it a simple datum",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for frame in datum_frames(context) {
        let mut datums = frame.compartments.iter();
        if let Some(datum) = datums.find(|datum| datum.is_common && datum.members.len() == 1) {
            report_frame(
                context,
                reporter,
                &frame,
                format_args!("has a common datum whose only member is {datum}"),
            );
        }
    }
}
