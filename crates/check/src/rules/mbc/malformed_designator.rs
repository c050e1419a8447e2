use hextag_diagnostic::{Action, Severity};
use hextag_mbc::{
    Criticality, DataReporting, Designator, InstanceTag, InstanceUuid, SyntaxError,
    VerificationPlan,
};

use super::identities::{MbcAttribute, is_meant_as_tag, mbc_attributes};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "mbc/malformed-designator",
    severity: Severity::Error,
    clause: "MBC 4.2.7, 5.4.9, 6.4, 7.4, 8.4",
    summary: "A designator, tag, UUID or augmentation that cannot be parsed",
    rationale: "A criticality or a verification plan that cannot be read is ignored.",
    example: "<PC007> /CNM:100%/",
    advice: "correct the designator; checking it on its own shows where the error is",
    actions: &[Action::ExplainDesignator],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let designators = context
        .qif_index()
        .into_iter()
        .flat_map(|qif_index| qif_index.designators.iter().copied())
        .filter(|node| {
            node.parent().is_some_and(|parent| parent.name().contains("Characteristic"))
        });
    let mut report_error = |node, text: &str, error: Option<SyntaxError>| {
        if let Some(error) = error {
            let finding = reporter
                .report(node, format!("`{text}` is malformed: {}", error.message))
                .with_offending_value(text);
            if let Some(help) = error.help {
                finding.with_advice(help, []);
            }
        }
    };
    for node in designators {
        let text = node.text();
        if is_meant_as_tag(&text) && InstanceTag::from_balloon(&text).is_none() {
            report_error(node, &text, Designator::parse(&text).err());
        }
    }
    for MbcAttribute { node, name, value } in mbc_attributes(context) {
        let bare_value = value.trim_matches(['>', '/', '\\']);
        let error = match name.as_str() {
            "CC_DESIGNATION" => bare_value.parse::<Criticality>().err(),
            "VPR_DESIGNATION" => bare_value.parse::<VerificationPlan>().err(),
            "DRR_DESIGNATION" => bare_value.parse::<DataReporting>().err(),
            _ if name.ends_with("_TAG") => {
                value.trim_matches(['<', '>']).parse::<InstanceTag>().err()
            }
            _ if name.ends_with("_UUID") => {
                value.trim_matches(['{', '}']).parse::<InstanceUuid>().err()
            }
            _ => None,
        };
        report_error(node, &value, error);
    }
}
