use hextag_diagnostic::Severity;
use hextag_mbc::Uuid;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/duplicate-qpid",
    severity: Severity::Error,
    clause: "QIF 5.13.2",
    summary: "Two objects with one QPId or UUID",
    rationale: "A QPId permanently identifies one thing, in this file and in every other.",
    example: "An item was copied with its UUID",
    advice: "give one of them a new UUID",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(qif_index) = context.qif_index() else { return };
    let mut first_element_by_uuid = FxHashMap::default();
    for &node in qif_index.qpids.iter().filter(|&&node| defines_qpid(node)) {
        let Ok(uuid) = node.text().parse::<Uuid>() else { continue };
        let first = *first_element_by_uuid.entry(uuid).or_insert(node);
        if first != node {
            reporter
                .report(node, format!("the QPId {uuid} is also on line {}", first.line()))
                .with_offending_value(uuid);
        }
    }
}

/// Whether `node` gives something its QPId, rather than referring to one.
fn defines_qpid(node: Node) -> bool {
    match node.name() {
        "QPId" => node.parent().is_some_and(|parent| {
            parent.parent().is_none()
                || parent.attribute("id").is_some() && parent.name() != "ExternalQIFDocument"
        }),
        name => {
            name == "UUID"
                || name.starts_with("This")
                    && name.ends_with("InstanceQPId")
                    && name != "ThisInstanceQPId"
        }
    }
}
