//! The bill of characteristics as a table with one row for each instance, for CSV and for
//! workbooks.

use std::collections::HashMap;
use std::fmt::Display;

use hextag_model::{Bill, Characteristic, Instance, LifecycleState, TagClass, ToleranceSource};

use crate::phrases::join_displayed;
use crate::requirement_values::RequirementValues;
use crate::table_cell::TableCell;

/// Each heading, with its width in a workbook. The first five are those of MBC §1.3.3.
pub(crate) const BILL_COLUMNS: [(&str, u8); 27] = [
    ("PC Tag (Base)", 10),
    ("Tag (Ext)", 7),
    ("PC UUID (Base)", 38),
    ("UUID (Ext)", 7),
    ("Description", 56),
    ("Nominal", 10),
    ("Lower limit", 10),
    ("Upper limit", 10),
    ("Tolerance zone", 11),
    ("Unit", 6),
    ("Modifiers", 11),
    ("Datums", 14),
    ("Requirement association", 15),
    ("Criticality", 12),
    ("Verification plan", 22),
    ("Data reporting", 14),
    ("Kind", 18),
    ("Features", 22),
    ("Class", 9),
    ("State", 9),
    ("Aliases", 16),
    ("Annotation", 12),
    ("Warning", 40),
    ("Correction", 48),
    ("Reference location", 24),
    ("Tied size", 24),
    ("Limits from", 24),
];

pub(crate) struct InstanceRow<'a> {
    pub characteristic: &'a Characteristic,
    pub cells: [TableCell; BILL_COLUMNS.len()],
}

pub(crate) fn instance_rows(bill: &Bill) -> impl Iterator<Item = InstanceRow<'_>> {
    let mut warnings_by_annotation: HashMap<&str, Vec<String>> = HashMap::new();
    for warning in bill.unmended_warnings() {
        if let Some(id) = warning.annotation_id() {
            warnings_by_annotation.entry(id).or_default().push(warning.message().to_string());
        }
    }
    let instances = bill.characteristics.iter().flat_map(|characteristic| {
        let correction = characteristic.correction_remark().unwrap_or_default();
        characteristic
            .instances
            .iter()
            .map(move |instance| (characteristic, instance, correction.clone()))
    });
    instances.map(move |(characteristic, instance, correction)| {
        let annotation_id = characteristic.facets[instance.facet_index].annotation_id.as_str();
        let warnings = warnings_by_annotation.get(annotation_id).map_or(&[][..], Vec::as_slice);
        InstanceRow {
            characteristic,
            cells: instance_cells(characteristic, instance, warnings, correction),
        }
    })
}

/// Writes a tag in the form that an assembly uses. A component's tag follows the component's part
/// key: `1A3456; <PC002>` (MBC §5.12).
pub(crate) fn qualified_tag(part_key: Option<&str>, tag: impl Display) -> String {
    part_key.map_or_else(|| tag.to_string(), |part_key| format!("{part_key}; <{tag}>"))
}

/// Writes each augmentation between the brackets of its symbol, such as `>CR:S>`.
fn bracketed(augmentations: &[impl Display], open: char, close: char) -> String {
    let symbols = augmentations.iter().map(|augmentation| format!("{open}{augmentation}{close}"));
    join_displayed(symbols, " ")
}

pub(crate) fn feature_labels(instance: &Instance) -> String {
    instance.feature_labels().join(", ")
}

fn instance_cells(
    characteristic: &Characteristic,
    instance: &Instance,
    warnings: &[String],
    correction: String,
) -> [TableCell; BILL_COLUMNS.len()] {
    let facet = &characteristic.facets[instance.facet_index];
    let augmentations = &characteristic.augmentations;
    let requirement = characteristic.requirement_for(instance);
    let values = RequirementValues::from_requirement(requirement);
    let extension = if instance.extension.is_empty() {
        "N/A".to_owned()
    } else {
        instance.extension.to_column_text()
    };
    let features = feature_labels(instance);
    let review = characteristic
        .pending_review()
        .map(|reason| format!("needs review: {}", reason.description()));
    let document = match &characteristic.balloon_reference.0 {
        Some(reference) => reference.drawing_name.clone(),
        None => characteristic.document_citation(),
    };
    [
        TableCell::text(&characteristic.tag),
        TableCell::Text(extension.clone()),
        TableCell::text(characteristic.uuid),
        TableCell::Text(extension.clone()),
        TableCell::Text(if features.is_empty() {
            requirement.to_string()
        } else {
            format!("{requirement} on {features}")
        }),
        TableCell::Number(values.nominal),
        TableCell::Number(values.lower),
        TableCell::Number(values.upper),
        TableCell::Number(values.tolerance),
        TableCell::Text(join_displayed(requirement.unit(), "")),
        TableCell::Text(join_displayed(&requirement.modifiers, ", ")),
        TableCell::Text(values.datums.join(" | ")),
        TableCell::Text(bracketed(&augmentations.requirement_associations, '<', '<')),
        TableCell::Text(bracketed(&augmentations.criticalities, '>', '>')),
        TableCell::Text(bracketed(&augmentations.verification_plans, '/', '/')),
        TableCell::Text(bracketed(&augmentations.data_reporting, '/', '\\')),
        TableCell::text(requirement.kind),
        TableCell::Text(features),
        TableCell::text(if characteristic.tag_class == TagClass::Product {
            "product"
        } else {
            "general"
        }),
        TableCell::text(match characteristic.lifecycle_state {
            LifecycleState::Draft => "draft",
            LifecycleState::Released => "released",
            LifecycleState::Retired => "retired",
        }),
        TableCell::Text(join_displayed(
            characteristic.aliases.iter().chain(&instance.aliases),
            ", ",
        )),
        TableCell::text(document.as_ref().unwrap_or(&facet.annotation_id)),
        TableCell::Text(join_displayed(review.iter().chain(warnings), "; ")),
        TableCell::Text(correction),
        TableCell::Text(characteristic.reference_location(instance)),
        TableCell::Text(join_displayed(characteristic.size_ties_of(instance), "; ")),
        TableCell::Text(requirement.general_tolerance_remark().unwrap_or_else(|| {
            join_displayed(requirement.tolerance_source().map(ToleranceSource::name), "")
        })),
    ]
}
