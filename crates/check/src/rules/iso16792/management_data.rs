use hextag_diagnostic::Severity;
use hextag_model::ManagementItem::{self, *};
use hextag_model::Model;

use super::applicability;
use super::statements::{find_drawing_reference_line, labeled_fields};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/management-data",
    severity: Severity::Warning,
    clause: "ISO 16792 4.1, 5.3.2, 5.4.2",
    summary: "A data set that lacks an item of management data, such as its revision or its \
        approval",
    rationale: "A model has no title block. Without these a supplier cannot tell whose it is, \
        which version it is, or whether it is released.",
    example: "A model with no approval",
    advice: "add it to the model's properties",
    actions: &[],
    check,
};

struct RequiredManagementItem {
    item: ManagementItem,
    name: &'static str,
    clause: &'static str,
    /// A parameter or note states the item if its label ends with one of these. The advice suggests
    /// the first label.
    labels: &'static [&'static str],
}

/// The clause of the items that a drawing's title block may hold in place of the model.
const TITLE_BLOCK_ITEMS_CLAUSE: &str = "5.3.2";

#[rustfmt::skip]
const REQUIRED_ITEMS: [RequiredManagementItem; 10] = [
    RequiredManagementItem { item: Number, name: "number", clause: "5.4.2", labels: &["PART NUMBER", "DATA SET NUMBER"] },
    RequiredManagementItem { item: Title, name: "title", clause: TITLE_BLOCK_ITEMS_CLAUSE, labels: &["TITLE", "NOMENCLATURE"] },
    RequiredManagementItem { item: Revision, name: "revision", clause: "4.1", labels: &["REVISION", "DOCUMENT REV"] },
    RequiredManagementItem { item: RevisionHistory, name: "revision history", clause: "5.4.2", labels: &["REVISION HISTORY", "CHANGE HISTORY"] },
    RequiredManagementItem { item: Application, name: "application and version", clause: "4.1", labels: &["CAD SYSTEM", "CAD VERSION"] },
    RequiredManagementItem { item: Owner, name: "legal owner", clause: TITLE_BLOCK_ITEMS_CLAUSE, labels: &["OWNER", "COMPANY", "DESIGN ACTIVITY"] },
    RequiredManagementItem { item: Originator, name: "originator", clause: TITLE_BLOCK_ITEMS_CLAUSE, labels: &["ORIGINATOR", "AUTHOR", "CREATED BY", "DESIGNED BY", "DRAWN BY", "MODELED BY", "MODELLED BY"] },
    RequiredManagementItem { item: OriginDate, name: "date of origin", clause: TITLE_BLOCK_ITEMS_CLAUSE, labels: &["CREATION DATE", "DATE CREATED", "DRAWN DATE"] },
    RequiredManagementItem { item: Approval, name: "approval", clause: "5.4.2", labels: &["APPROVED BY", "APPROVER", "APPROVAL", "APPROVAL STATUS", "RELEASED BY"] },
    RequiredManagementItem { item: ApprovalDate, name: "approval date", clause: TITLE_BLOCK_ITEMS_CLAUSE, labels: &["APPROVAL DATE", "APPROVED DATE", "DATE APPROVED", "RELEASE DATE"] },
];

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    let Ok(Model { part, .. }) = context.model() else { return };
    let data_set = context.data_set();
    let stated_fields: Vec<_> = labeled_fields(data_set).collect();
    let has_drawing = find_drawing_reference_line(data_set, documentation).is_some();
    for RequiredManagementItem { item, name, clause, labels } in REQUIRED_ITEMS {
        let is_in_properties = match item {
            Number => part.number.is_some(),
            Title => part.name.is_some(),
            Revision => part.revision.is_some(),
            _ => documentation.management_items.contains(&item),
        };
        let is_in_notes = || {
            labels
                .iter()
                .map(|label| label.replace(' ', "").to_lowercase())
                .any(|label| stated_fields.iter().any(|field| field.label_ends_with(&[&label])))
        };
        if !(is_in_properties || has_drawing && clause == TITLE_BLOCK_ITEMS_CLAUSE || is_in_notes())
        {
            let message = format!("the data set has no {name} ({clause})");
            reporter
                .report(data_set.product_line_number, message)
                .with_offending_value(name)
                .with_advice(
                    format!("add it to the model's properties, or as a note `{}: …`", labels[0]),
                    [],
                );
        }
    }
}
