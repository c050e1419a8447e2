use hextag_diagnostic::Severity;
use hextag_model::DatumFrameUsage;

use super::frames_and_features::{contains_all_datum_uses, datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/unused-frame",
    severity: Severity::Note,
    clause: "McCaleb 4.14 WR4",
    summary: "A datum system that nothing refers to",
    rationale: "It does no harm, but the tolerance that it was made for may have been lost on \
        export.",
    example: "A frame A | C that no tolerance cites",
    advice: "check that no tolerance is missing, then remove the frame",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !contains_all_datum_uses(context) {
        return;
    }
    for frame in
        datum_frames(context).filter(|frame| frame.referenced_by == DatumFrameUsage::Unused)
    {
        report_frame(context, reporter, &frame, "is not used by any tolerance or dimension");
    }
}
