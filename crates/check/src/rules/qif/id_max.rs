use hextag_diagnostic::Severity;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "qif/id-max",
    severity: Severity::Error,
    clause: "QIF 5.4.1.2",
    summary: "An id above the document's `idMax`",
    rationale: "A program that adds to the file takes new ids from above idMax, and would use this \
        one twice.",
    example: "idMax=\"1515\" and id=\"1520\"",
    advice: "raise idMax",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    if !context.settings.qif.check_format {
        return;
    }
    let Some(qif_index) = context.qif_index() else { return };
    let Some(id_max) =
        context.qif_root().and_then(|root| root.attribute("idMax")?.parse::<u64>().ok())
    else {
        return;
    };
    let highest_id = qif_index.elements_by_id.last().map_or(0, |(id, _)| *id);
    for &(id, node) in qif_index.elements_by_id.iter().filter(|(id, _)| *id > id_max) {
        let message = format!("<{}> has the id {id}, which is above idMax, {id_max}", node.name());
        reporter
            .report(node, message)
            .with_offending_value(id)
            .with_advice(format!("set idMax to {highest_id}"), []);
    }
}
