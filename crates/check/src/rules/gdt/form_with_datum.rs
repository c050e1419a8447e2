use hextag_diagnostic::Severity;
use hextag_model::CharacteristicFamily;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/form-with-datum",
    severity: Severity::Error,
    clause: "ISO 1101; ASME Y14.5",
    summary: "A form tolerance with a datum",
    rationale: "A form tolerance controls a feature without reference to a datum. Either the datum \
        or the symbol is wrong, and an inspector cannot tell which.",
    example: "⏥ | 0.05 | A",
    advice: "remove the datum, or use an orientation tolerance",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        if requirement.kind.family() == CharacteristicFamily::Form
            && requirement.zone().is_some_and(|zone| !zone.datums.is_empty())
        {
            let message = format!("`{requirement}` is a form tolerance, and has a datum");
            reporter.report(annotation, message).with_offending_value(requirement);
        }
    }
}
