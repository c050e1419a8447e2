use hextag_diagnostic::Severity;
use hextag_model::{CompartmentMember, DatumCompartment, DatumLookup};

use super::frames_and_features::{datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/no-precedence",
    severity: Severity::Warning,
    clause: "McCaleb 4.8, 4.17",
    summary: "A datum whose precedence is missing or nonstandard",
    rationale: "Each datum of a system is primary, secondary or tertiary. A reader can only guess \
        the order from anything else.",
    example: "<OtherPrecedence>main</OtherPrecedence>",
    advice: "make it primary, secondary or tertiary",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    // A datum that is not defined is reported by `datum/undefined-datum`.
    let is_defined =
        |member: &CompartmentMember| !matches!(member.datum_lookup, DatumLookup::Missing(_));
    let lacks_precedence = |datum: &&DatumCompartment| {
        datum.precedence.is_none() && datum.members.iter().any(is_defined)
    };
    for frame in datum_frames(context) {
        if let Some(datum) = frame.compartments.iter().find(lacks_precedence) {
            let problem =
                format!("does not say whether datum {datum} is primary, secondary or tertiary");
            report_frame(context, reporter, &frame, problem);
        }
    }
}
