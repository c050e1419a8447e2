//! The default tolerances of a document (QIF 3.0 §5.9.4), and the general tolerances that hextag
//! recorded when it tagged the document.

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    GeneralStatement, GeneralToleranceSources, Model, Quantity, QuantityKind, StatementOrigin, Unit,
};
use hextag_xml::Node;

use crate::attributes::{GENERAL_TOLERANCES, QifAttributes};
use crate::codes;
use crate::files::{ObjectList, QifFiles};

const CONVERTED_PLACES: u32 = 6;

pub(super) fn read_general_tolerances(
    files: &QifFiles,
    attributes: &QifAttributes,
    model: &mut Model,
) {
    if let Some(json) = attributes.get(GENERAL_TOLERANCES) {
        match serde_json::from_str::<hextag_stored::GeneralToleranceSources>(json) {
            Ok(sources) => {
                model.general_tolerances = GeneralToleranceSources::from(sources);
                return;
            }
            Err(error) => {
                let message = format!(
                    "the {GENERAL_TOLERANCES} attribute is damaged, and was ignored: {error}"
                );
                model.warnings.push(Diagnostic::warning(codes::DAMAGED_ATTRIBUTE, message));
            }
        }
    }
    let defaults: Vec<_> =
        ObjectList::DefaultTolerance.objects_under(files.main_file().root).collect();
    let mut entries = Vec::new();
    for (name, subject, kind) in
        [("Linear", "LINEAR", QuantityKind::Length), ("Angular", "ANGLES", QuantityKind::Angle)]
    {
        let of_kind: Vec<_> =
            defaults.iter().filter(|node| node.name().starts_with(name)).collect();
        for &&node in &of_kind {
            // Where several do not say what they are for, each governs only the dimensions that cite it.
            let applicability =
                QifAttributes::from_element(node).get("Applicability").map(String::from);
            let Some(condition) = applicability.or((of_kind.len() == 1).then(String::new)) else {
                continue;
            };
            if let Some(tolerance) = tolerance_text(files, node, kind) {
                entries.push([subject, &condition, &tolerance].join(" ").replace("  ", " "));
            }
        }
    }
    if !entries.is_empty() {
        let statement =
            GeneralStatement { text: entries.join("; "), origin: StatementOrigin::Model };
        model.general_tolerances.statements.push(statement);
    }
}

/// `None` unless the values lie on either side of zero. Others are limits, which only the
/// dimensions that cite them can have.
fn tolerance_text(files: &QifFiles, default: Node, kind: QuantityKind) -> Option<String> {
    let read_limit = |name| {
        let node = default.child("Tolerance").unwrap_or(default).child(name)?;
        let quantity = files.main_file().units.read_pmi_quantity(node, kind).ok()?;
        if matches!(quantity.unit.name(), "in" | "mm" | "deg") {
            return Some(quantity);
        }
        let unit = Unit::from_name(if kind == QuantityKind::Angle { "deg" } else { "mm" })?;
        let value = quantity.unit.convert(&quantity.value, &unit)?;
        Some(Quantity { value: value.rounded_to(CONVERTED_PLACES).without_trailing_zeros(), unit })
    };
    let (mut below, above) = (read_limit("MinValue")?, read_limit("MaxValue")?);
    below.value = -&below.value;
    if below.value.is_negative() || above.value.is_negative() {
        return None;
    }
    Some(if below == above { format!("±{above}") } else { format!("+{above}/-{below}") })
}
