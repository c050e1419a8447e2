use hextag_model::{Family};

use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "gdt/form-with-datum",
    severity: Severity::Error,
    clause: "ISO 1101; ASME Y14.5",
    finds: "A form tolerance with a datum",
    why: "Form is a matter of the feature alone. Either the datum or the symbol is wrong, and an \
        inspector cannot tell which.",
    example: "⏥ | 0.05 | A",
    hint: "drop the datum, or use an orientation tolerance",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        if requirement.kind.family() == Family::Form
            && requirement.zone().is_some_and(|zone| !zone.datums.is_empty())
        {
            let message = format!("`{requirement}` is a form tolerance, and has a datum");
            reporter.report(annotation, message).with_value(requirement);
        }
    }
}
