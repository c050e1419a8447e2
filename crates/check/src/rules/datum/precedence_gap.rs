use hextag_diagnostic::Severity;

use super::frames_and_features::{datum_frames, precedence_name, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/precedence-gap",
    severity: Severity::Error,
    clause: "McCaleb 4.14 WR2, WR3",
    summary: "A secondary datum with no primary, or a tertiary with no secondary",
    rationale: "Datums are established in order, and each constrains only the degrees of freedom \
        that earlier ones leave. A gap suggests that a datum was lost.",
    example: "A is primary and C is tertiary",
    advice: "add the missing datum, or move the later ones up",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for frame in datum_frames(context) {
        // A datum with no precedence may be the one that fills the gap.
        let precedences: Option<Vec<_>> =
            frame.compartments.iter().map(|datum| datum.precedence).collect();
        let mut precedences = precedences.unwrap_or_default();
        precedences.sort_unstable();
        precedences.dedup();
        if let Some((missing_precedence, next_precedence)) = (1..=u8::MAX)
            .zip(precedences)
            .find(|(expected_precedence, next_precedence)| expected_precedence < next_precedence)
        {
            let missing_precedence = precedence_name(missing_precedence);
            let next_precedence = precedence_name(next_precedence);
            report_frame(
                context,
                reporter,
                &frame,
                format_args!("has a {next_precedence} datum but no {missing_precedence} one"),
            );
        }
    }
}
