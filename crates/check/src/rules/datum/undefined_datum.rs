use hextag_diagnostic::Severity;
use hextag_model::{DatumCompartment, DatumLookup};

use super::frames_and_features::{datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/undefined-datum",
    severity: Severity::Error,
    clause: "McCaleb 4.8 WR1",
    summary: "A frame that cites a datum which the file does not define",
    rationale: "No tolerance that uses the frame can be measured.",
    example: "⌖ | ⌀0.2 | A | D, where nothing is D",
    advice: "define the datum, or correct the reference",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for frame in datum_frames(context) {
        if let Some(reason) = frame.compartments.iter().find_map(undefined_reason) {
            let problem = format!("cites a datum that is not defined: {reason}");
            report_frame(context, reporter, &frame, problem);
        }
    }
}

fn undefined_reason(datum: &DatumCompartment) -> Option<&str> {
    let mut reasons = datum.members.iter().filter_map(|member| match &member.datum_lookup {
        DatumLookup::Missing(reason) => Some(reason.as_str()),
        _ => None,
    });
    reasons.next().or(datum.members.is_empty().then_some("one compartment is empty"))
}
