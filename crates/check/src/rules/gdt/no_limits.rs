use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "gdt/no-limits",
    severity: Severity::Note,
    clause: "ISO 129-1; ASME Y14.5",
    finds: "A dimension that has no limits, and is neither basic nor reference",
    why: "It cannot be judged unless a general tolerance is applied to it by hand.",
    example: "⌀8",
    hint: "give a tolerance, or mark it as basic or reference",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        if requirement.needs_verifying()
            && requirement.dimension().is_some_and(|dimension| dimension.limits() == (None, None))
        {
            let message =
                format!("`{requirement}`: {}", requirement.flaw().unwrap_or("it has no limits"));
            reporter.report(annotation, message).with_value(requirement);
        }
    }
}
