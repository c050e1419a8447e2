use hextag_diagnostic::Severity;
use hextag_model::Tolerance;

use super::applicability;
use super::statements::cites_iso;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/fit-not-cited",
    severity: Severity::Warning,
    clause: "ISO 16792 9.3.4",
    summary: "A fit, such as H7, in a design that does not cite ISO 286",
    rationale: "The fit's limits come from that standard, and other systems of fits use similar \
        letters.",
    example: "⌀8 H7, with no note that cites ISO 286",
    advice: "cite ISO 286 in the general notes",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if applicability::documentation_to_check(context).is_none()
        || cites_iso(context.data_set(), "286")
    {
        return;
    }
    let first_fit = context.requirements().find_map(|(annotation, requirement)| match &requirement
        .dimension()?
        .tolerance
    {
        Some(Tolerance::Fit(fit_class)) => Some((annotation, requirement, fit_class)),
        _ => None,
    });
    if let Some((annotation, requirement, fit_class)) = first_fit {
        let message =
            format!("`{requirement}` has a fit class, but the data set does not cite ISO 286");
        reporter.report(annotation, message).with_offending_value(fit_class);
    }
}
