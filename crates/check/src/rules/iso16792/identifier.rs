use hextag_diagnostic::Severity;

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/identifier",
    severity: Severity::Warning,
    clause: "ISO 16792 4.1",
    summary: "A data set identifier with a space in it",
    rationale: "Systems split, trim or replace spaces in different ways, and one data set becomes \
        two.",
    example: "Part number `1A 3456`",
    advice: "remove the spaces from the part number, or put hyphens in their place",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if applicability::documentation_to_check(context).is_none() {
        return;
    }
    let numbers = context.all_models().filter_map(|model| model.part.number.as_deref());
    for number in numbers.filter(|number| number.contains(char::is_whitespace)) {
        let message = format!("the identifier `{number}` has a space in it");
        reporter
            .report(context.data_set().product_line_number, message)
            .with_offending_value(number);
    }
}
