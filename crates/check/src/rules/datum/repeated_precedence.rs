use hextag_diagnostic::Severity;
use rustc_hash::FxHashMap;

use super::frames_and_features::{datum_frames, precedence_name, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/repeated-precedence",
    severity: Severity::Error,
    clause: "McCaleb 4.17 UR1",
    summary: "Two datums of a frame with the same precedence",
    rationale: "The order in which datums are established changes the result, and here it is not \
        defined.",
    example: "A and B are both primary",
    advice: "give each datum its own precedence, or write a common datum such as A-B if they act \
        together",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for frame in datum_frames(context) {
        let mut compartment_by_precedence = FxHashMap::default();
        for second in &frame.compartments {
            if let Some(precedence) = second.precedence
                && let Some(first) = compartment_by_precedence.insert(precedence, second)
            {
                let name = precedence_name(precedence);
                let problem = format!("has both {first} and {second} as its {name} datum");
                report_frame(context, reporter, &frame, problem);
                break;
            }
        }
    }
}
