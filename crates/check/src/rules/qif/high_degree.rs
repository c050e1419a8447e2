use hextag_diagnostic::Severity;

use super::geometry::{child_integer, describe_geometry, geometry_cores};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/high-degree",
    severity: Severity::Error,
    clause: "QIF 5.4.1.3 (G-CU-HD)",
    summary: "A NURBS curve or surface of a degree above `max-degree`",
    rationale: "Other systems approximate such geometry, or refuse it.",
    example: "Order 12, which is degree 11",
    advice: "export with a lower degree, or raise max-degree in hextag.toml",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_quality {
        return;
    }
    let Some(qif_index) = context.qif_index() else { return };
    let max_degree = context.settings.qif.max_degree;
    for core in geometry_cores(qif_index, &["Nurbs12Core", "Nurbs13Core", "Nurbs23Core"]) {
        let orders =
            ["Order", "OrderU", "OrderV"].iter().filter_map(|name| child_integer(core, name));
        let degree = orders.max().unwrap_or(0) - 1;
        if usize::try_from(degree).is_ok_and(|degree| degree > max_degree) {
            let message = format!(
                "{} has degree {degree}, and the limit is {max_degree}",
                describe_geometry(core)
            );
            reporter.report(core, message).with_offending_value(degree);
        }
    }
}
