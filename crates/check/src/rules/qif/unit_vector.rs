use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/unit-vector",
    severity: Severity::Error,
    clause: "QIF 5.4.1",
    summary: "A direction whose length is outside `unit-vector-length`",
    rationale: "Programs use it as it is, so distances along it come out wrong.",
    example: "<Normal>1.0001 0 0</Normal>",
    advice: "write directions normalized and with at least nine digits, or widen \
        unit-vector-length in hextag.toml",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    let Some(qif_index) = context.qif_index() else { return };
    let [min_length, max_length] = context.settings.qif.unit_vector_length_limits;
    let mut numbers: Vec<f64> = Vec::new();
    for &node in &qif_index.directions {
        numbers.clear();
        let text = node.text();
        if text
            .split_ascii_whitespace()
            .try_for_each(|word| word.parse().map(|number| numbers.push(number)))
            .is_err()
        {
            continue;
        }
        let is_array = node.name().ends_with('s') && numbers.len() > 3;
        if !is_array && !(2..=3).contains(&numbers.len()) {
            continue;
        }
        let mut lengths = numbers
            .chunks(3)
            .map(|vector| (vector, vector.iter().map(|x| x * x).sum::<f64>().sqrt()));
        if let Some((vector, length)) =
            lengths.find(|(_, length)| !(min_length..=max_length).contains(length))
        {
            let vector_text = vector.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
            let message = format!(
                "<{}> is ({vector_text}), whose length is {length:.9} and not 1",
                node.name()
            );
            reporter.report(node, message).with_offending_value(vector_text);
        }
    }
}
