use hextag_diagnostic::Severity;
use hextag_model::DatumFrameUsage;

use super::frames_and_features::{datum_frames, material_modifier, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/modifier-for-dimension",
    severity: Severity::Warning,
    clause: "McCaleb 4.20",
    summary: "A dimension measured in a datum system that has Ⓜ or Ⓛ",
    rationale: "A material modifier lets the part shift on its datums, so the dimension has no \
        fixed origin.",
    example: "An X coordinate in a coordinate system aligned to A | B Ⓜ",
    advice: "measure the dimension in a frame without modifiers, or use a position tolerance",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for frame in
        datum_frames(context).filter(|frame| frame.referenced_by == DatumFrameUsage::Dimension)
    {
        if frame.members().any(|member| material_modifier(member).is_some()) {
            report_frame(
                context,
                reporter,
                &frame,
                "has a material modifier, but a dimension is measured in it",
            );
        }
    }
}
