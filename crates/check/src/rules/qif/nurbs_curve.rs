use hextag_diagnostic::Severity;

use super::geometry::{array_length, child_integer, describe_geometry, geometry_cores};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/nurbs-curve",
    severity: Severity::Error,
    clause: "QIF 5.4.1.2",
    summary: "A NURBS curve whose number of control points is not its number of knots minus its \
        order",
    rationale: "Such a curve cannot be evaluated.",
    example: "63 control points, 66 knots and order 5",
    advice: "export the geometry again",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    let Some(qif_index) = context.qif_index() else { return };
    for core in geometry_cores(qif_index, &["Nurbs12Core", "Nurbs13Core"]) {
        let (Some(point_count), Some(knot_count), Some(order)) =
            (array_length(core, "CPs"), array_length(core, "Knots"), child_integer(core, "Order"))
        else {
            continue;
        };
        if point_count != knot_count - order {
            let message = format!(
                "{} has {point_count} control points, but {knot_count} knots and order {order} need {}",
                describe_geometry(core),
                knot_count - order
            );
            reporter.report(core, message).with_offending_value(point_count);
        }
    }
}
