use hextag_diagnostic::Severity;

use super::frames_and_features::{datum_frames, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/empty-system",
    severity: Severity::Error,
    clause: "McCaleb 4.1",
    summary: "A STEP datum system with no datums",
    rationale: "A datum system has at least one datum, so some were probably lost on export. An \
        empty frame passes in QIF, where it is the way to say that there are none.",
    example: "DATUM_SYSTEM('',$,#11,.F.,())",
    advice: "add its datums, or remove it from the tolerances that cite it",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for frame in datum_frames(context).filter(|frame| frame.compartments.is_empty()) {
        let message = format!("datum system {} has no datums", frame.id);
        reporter
            .report(definition_location(context, &frame.id, frame.line_number), message)
            .with_offending_value(&frame.id);
    }
}
