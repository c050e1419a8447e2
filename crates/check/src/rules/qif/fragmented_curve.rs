use hextag_diagnostic::Severity;

use super::geometry::{array_length, describe_geometry, geometry_cores};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/fragmented-curve",
    severity: Severity::Error,
    clause: "QIF 5.4.1.3 (G-CU-FG)",
    summary: "A polyline with more segments than `max-segments`",
    rationale: "It usually stands for a smooth curve that was lost in translation.",
    example: "A polyline of 207 points",
    advice: "export exact curves, or raise max-segments in hextag.toml",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_quality {
        return;
    }
    let Some(qif_index) = context.qif_index() else { return };
    let max_segment_count = context.settings.qif.max_segments;
    for core in geometry_cores(qif_index, &["Polyline12Core", "Polyline13Core"]) {
        let point_count = array_length(core, "Points").unwrap_or(0);
        if usize::try_from(point_count - 1)
            .is_ok_and(|segment_count| segment_count > max_segment_count)
        {
            let message = format!(
                "{} has {} segments between {point_count} points, and the limit is {max_segment_count}",
                describe_geometry(core),
                point_count - 1
            );
            reporter.report(core, message).with_offending_value(point_count - 1);
        }
    }
}
