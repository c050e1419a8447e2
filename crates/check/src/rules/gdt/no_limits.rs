use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/no-limits",
    severity: Severity::Note,
    clause: "ISO 129-1; ASME Y14.5",
    summary: "A dimension that has no limits, and is neither basic nor reference",
    rationale: "It cannot be judged unless a general tolerance is applied to it by hand.",
    example: "⌀8",
    advice: "give a tolerance, or mark it as basic or reference",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        if requirement.needs_verification()
            && requirement.dimension().is_some_and(|dimension| dimension.limits() == (None, None))
        {
            let message = format!(
                "`{requirement}`: {}",
                requirement.definition_problem_text().unwrap_or("it has no limits")
            );
            reporter.report(annotation, message).with_offending_value(requirement);
        }
    }
}
