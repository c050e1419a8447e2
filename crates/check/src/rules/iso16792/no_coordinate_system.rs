use hextag_diagnostic::Severity;

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/no-coordinate-system",
    severity: Severity::Warning,
    clause: "ISO 16792 5.2.2",
    summary: "A design with no model coordinate system",
    rationale: "Model values are queried in a coordinate system, and views are oriented by one.",
    example: "A QIF model with no <CoordinateSystem>",
    advice: "export the model with its coordinate systems",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if applicability::documentation_to_check(context).is_none() {
        return;
    }
    let data_set = context.data_set();
    if data_set.coordinate_systems.is_empty() {
        reporter.report(data_set.product_line_number, "the model has no coordinate system");
    }
}
