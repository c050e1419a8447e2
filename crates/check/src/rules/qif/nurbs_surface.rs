use hextag_diagnostic::Severity;

use super::geometry::{array_length, child_integer, describe_geometry, geometry_cores};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/nurbs-surface",
    severity: Severity::Error,
    clause: "QIF 5.4.1.2",
    summary: "A NURBS surface whose control points do not fit its knots and orders",
    rationale: "Such a surface cannot be evaluated.",
    example: "16 control points, 8 knots each way, and orders 4 and 5",
    advice: "export the geometry again",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    let Some(qif_index) = context.qif_index() else { return };
    for core in geometry_cores(qif_index, &["Nurbs23Core"]) {
        let points_needed =
            |knots, order| Some(array_length(core, knots)? - child_integer(core, order)?);
        let (Some(point_count), Some(u_point_count), Some(v_point_count)) = (
            array_length(core, "CPs"),
            points_needed("KnotsU", "OrderU"),
            points_needed("KnotsV", "OrderV"),
        ) else {
            continue;
        };
        if u_point_count.checked_mul(v_point_count) != Some(point_count) {
            let message = format!(
                "{} has {point_count} control points, but its knots and orders need {u_point_count} × {v_point_count}",
                describe_geometry(core)
            );
            reporter.report(core, message).with_offending_value(point_count);
        }
    }
}
