use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/negative-tolerance",
    severity: Severity::Error,
    clause: "ISO 1101; ASME Y14.5",
    summary: "A tolerance zone of negative size",
    rationale: "No part can meet it.",
    example: "⌓ | -0.13 | A",
    advice: "give the size without its sign; an offset zone is written with Ⓤ or UZ",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        if let Some(zone) = requirement.zone().filter(|zone| zone.size.is_negative()) {
            let message = format!("`{requirement}` has a negative tolerance");
            reporter.report(annotation, message).with_offending_value(&zone.size);
        }
    }
}
