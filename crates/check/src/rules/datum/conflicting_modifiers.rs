use hextag_diagnostic::Severity;
use hextag_model::{CompartmentMember, Modifier};

use super::frames_and_features::{datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/conflicting-modifiers",
    severity: Severity::Error,
    clause: "McCaleb 4.9",
    summary: "A datum feature at both maximum and least material in one frame",
    rationale: "A datum feature has one material condition in a datum system. Another frame may \
        give it the other.",
    example: "⌖ | ⌀0.2 | A | B Ⓜ Ⓛ",
    advice: "keep the modifier that is meant",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let has_both = |member: &&CompartmentMember| {
        [Modifier::MaximumMaterial, Modifier::LeastMaterial]
            .iter()
            .all(|modifier| member.feature_use.modifiers.contains(modifier))
    };
    for frame in datum_frames(context) {
        if let Some(member) = frame.members().find(has_both) {
            let letter = &member.feature_use.letter;
            report_frame(context, reporter, &frame, format_args!("has both Ⓜ and Ⓛ on {letter}"));
        }
    }
}
