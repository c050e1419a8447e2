use super::datum_data::{frames, report_frame};
use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "datum/too-many-datums",
    severity: Severity::Warning,
    clause: "McCaleb 4.1",
    finds: "A frame with more than three datums",
    why: "A datum system has a primary, a secondary and a tertiary datum at most. QIF has room \
          for five, but much measuring software does not.",
    example: "⌖ | ⌀0.2 | A | B | C | D",
    hint: "remove the datums that constrain nothing, or join those that act together in a common datum",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    for frame in frames(context).filter(|frame| frame.compartments.len() > 3) {
        let count = frame.compartments.len();
        report_frame(
            context,
            reporter,
            &frame,
            format_args!("has {count} datums, and three is the most"),
        );
    }
}
