use hextag_diagnostic::Severity;
use hextag_model::Dimension;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/crossed-limits",
    severity: Severity::Error,
    clause: "ISO 129-1; ASME Y14.5",
    summary: "A lower limit above the upper",
    rationale: "No part can meet it.",
    example: "8 -0.1/+0.1, with the upper deviation negative",
    advice: "swap the limits, or correct their signs",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        if let Some((Some(lower), Some(upper))) = requirement.dimension().map(Dimension::limits)
            && lower > upper
        {
            let message = format!(
                "`{requirement}` has a lower limit of {lower}, above its upper limit of {upper}"
            );
            reporter.report(annotation, message).with_offending_value(requirement);
        }
    }
}
