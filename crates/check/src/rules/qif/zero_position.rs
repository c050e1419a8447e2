use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/zero-position",
    severity: Severity::Error,
    clause: "QIF 5.4.1.4",
    summary: "A position tolerance of zero that is not at maximum material condition",
    rationale: "With no bonus, no part can meet it.",
    example: "⌖ | ⌀0 | A",
    advice: "add Ⓜ, or give a tolerance above zero",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_semantic {
        return;
    }
    let Some(root) = context.qif_root() else { return };
    let lists = [
        "Characteristics/CharacteristicDefinitions",
        "Characteristics/DefaultCharacteristicDefinitions",
    ];
    for definition in lists
        .iter()
        .flat_map(|path| root.children_at(path))
        .filter(|node| node.name() == "PositionCharacteristicDefinition")
    {
        let condition = definition.text_at("MaterialCondition").unwrap_or("NONE".into());
        if definition.text_at("ToleranceValue").is_some_and(|size| size.parse() == Ok(0.0))
            && condition != "MAXIMUM"
        {
            let id = definition.attribute("id").unwrap_or_default();
            let message = format!(
                "position definition {id} has a tolerance of 0, \
                 and its material condition is {condition}"
            );
            let finding = reporter.report(definition, message);
            if condition.starts_with("LEAST") || condition.ends_with("RPR") {
                finding.with_advice(
                    "this is sound tolerancing, but QIF's check allows only MAXIMUM: \
                     ignore this rule if your partners accept it",
                    [],
                );
            }
            finding.with_offending_value(condition);
        }
    }
}
