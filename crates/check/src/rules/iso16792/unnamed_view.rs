use hextag_diagnostic::Severity;

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/unnamed-view",
    severity: Severity::Warning,
    clause: "ISO 16792 5.6",
    summary: "A saved view with no identifier",
    rationale: "A view with no name cannot be recalled, or cited in a report.",
    example: "A <SavedView> with no label",
    advice: "name the view in the CAD model",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    for view in documentation.saved_views.iter().filter(|view| view.name.is_none()) {
        reporter
            .report(view.line_number, format!("saved view {view} has no name"))
            .with_offending_value(&view.id);
    }
}
