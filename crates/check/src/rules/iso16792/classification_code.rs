use hextag_diagnostic::Severity;

use super::applicability;
use super::statements::{classification_codes, find_drawing_reference_line};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/classification-code",
    severity: Severity::Warning,
    clause: "ISO 16792 A.4",
    summary: "A classification code that is not 1 to 5, or that the data set contradicts",
    rationale: "The code says whether a drawing belongs to the product's definition. With the \
        wrong one, requirements are missed or an old drawing is followed.",
    example: "CLASSIFICATION CODE 5 in a model that refers to a drawing",
    advice: "state one code: 1 or 2 if the drawing is the original, 3 or 4 for a model with a \
        drawing, 5 for a model alone",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    let data_set = context.data_set();
    let codes = classification_codes(data_set);
    let drawing_line = find_drawing_reference_line(data_set, documentation);
    for (line, code) in &codes {
        let (first_line, first_code) = &codes[0];
        let problem = match (code.as_str(), drawing_line) {
            ("1" | "2" | "3" | "4" | "5", _) if code != first_code => {
                format!("differs from code {first_code} on line {first_line}")
            }
            ("1" | "2" | "3" | "4", None) => {
                "needs a drawing, but the data set refers to none".to_owned()
            }
            ("5", Some(drawing_line)) => {
                format!("allows no drawing, but line {drawing_line} refers to one")
            }
            ("1" | "2" | "3" | "4" | "5", _) => continue,
            _ => "is not one of 1 to 5".to_owned(),
        };
        reporter
            .report(*line, format!("classification code {code} {problem}"))
            .with_offending_value(code);
    }
}
