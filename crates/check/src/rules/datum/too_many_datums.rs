use hextag_diagnostic::Severity;

use super::frames_and_features::{datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/too-many-datums",
    severity: Severity::Warning,
    clause: "McCaleb 4.1",
    summary: "A frame with more than three datums",
    rationale: "A datum system has a primary, a secondary and a tertiary datum at most. QIF has \
        room for five, but much measuring software does not.",
    example: "⌖ | ⌀0.2 | A | B | C | D",
    advice: "remove the datums that constrain nothing, or join those that act together in a common \
        datum",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for frame in datum_frames(context).filter(|frame| frame.compartments.len() > 3) {
        let count = frame.compartments.len();
        report_frame(
            context,
            reporter,
            &frame,
            format_args!("has {count} datums, but at most three are allowed"),
        );
    }
}
