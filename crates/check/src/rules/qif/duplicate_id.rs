use hextag_diagnostic::Severity;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::qif_index::has_ids_per_kind;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/duplicate-id",
    severity: Severity::Error,
    clause: "QIF 5.12",
    summary: "Two objects with one id",
    rationale: "A reference to that id could mean either.",
    example: "A feature and a datum, both with id=\"12\"",
    advice: "give one of them a new id, and correct the references to it",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let (Some(root), Some(qif_index)) = (context.qif_root(), context.qif_index()) else { return };
    let id_scope = |node: Node<'_>| {
        let list = node.parent()?;
        has_ids_per_kind(root).then(|| list.name().to_owned())
    };
    for elements_with_one_id in
        qif_index.elements_by_id.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1)
    {
        let mut first_element_by_scope = FxHashMap::default();
        for &(id, node) in elements_with_one_id {
            let first = *first_element_by_scope.entry(id_scope(node)).or_insert(node);
            if first != node {
                let message = format!(
                    "<{}> has the same id, {id}, as <{}> on line {}",
                    node.name(),
                    first.name(),
                    first.line()
                );
                reporter.report(node, message).with_offending_value(id);
            }
        }
    }
}
