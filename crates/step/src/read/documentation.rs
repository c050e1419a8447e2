//! A design's management data, precision, datum systems and views.

use hextag_model::{
    DatumSystemUse, DesignDocumentation, ManagementItem, QuantityKind, SourceObject,
};

use super::StepReader;
use super::data_set::source_object_of;
use super::schema::*;
use crate::StepFile;
use crate::part21::{AttributeValue, Entity};

// The positions of the attributes of the header's `FILE_NAME`.
const TIME_STAMP_INDEX: usize = 1;
const AUTHOR_INDEX: usize = 2;
const ORGANIZATION_INDEX: usize = 3;
const PREPROCESSOR_INDEX: usize = 4;
const ORIGINATING_SYSTEM_INDEX: usize = 5;

pub fn read_documentation(file: &StepFile) -> DesignDocumentation {
    let reader = StepReader::new(file, None);

    DesignDocumentation {
        management_items: management_items(file),
        precision_mm: reader.precision_mm(),
        drawing_reference_line_number: drawing_reference_line_number(file),
        datum_systems: reader.datum_system_uses(),
        displayed_annotations: reader.displayed_annotations(),
        undisplayed_annotations: reader.undisplayed_annotations(),
        saved_views: file
            .entities_of_type("CAMERA_MODEL_D3")
            .map(|camera| saved_view_object(file, &camera))
            .collect(),
    }
}

fn nonempty_texts(value: &AttributeValue) -> impl Iterator<Item = &str> {
    value.leaf_values().into_iter().filter_map(|leaf| match leaf {
        AttributeValue::Text(text) if !text.trim().is_empty() => Some(text.trim()),
        _ => None,
    })
}

/// The management data that is filled in. Exporters write these records even if they have nothing
/// to put in them.
fn management_items(file: &StepFile) -> Vec<ManagementItem> {
    let header = file.file_name_record();
    let header_texts = |index| {
        header
            .iter()
            .filter_map(move |header| header.attribute_value(attribute_at(index, "")))
            .flat_map(nonempty_texts)
    };
    let has_any_text = |entity: Entity| {
        entity.partial_entities[0].values.iter().flat_map(nonempty_texts).next().is_some()
    };
    let has_role = |role: &str, party_index: usize| {
        let assignment_types = [
            "APPLIED_PERSON_AND_ORGANIZATION_ASSIGNMENT",
            "CC_DESIGN_PERSON_AND_ORGANIZATION_ASSIGNMENT",
            "APPLIED_ORGANIZATION_ASSIGNMENT",
        ];
        assignment_types
            .into_iter()
            .flat_map(|assignment_type| file.entities_of_type(assignment_type))
            .any(|assignment| {
                let assigned_role = file.follow_reference(&assignment, attribute_at(1, "role"));
                let party = file.follow_reference(&assignment, attribute_at(0, "party")).and_then(
                    |party| {
                        let is_pair = party.has_type("PERSON_AND_ORGANIZATION");
                        if is_pair {
                            file.follow_reference(&party, attribute_at(party_index, "party"))
                        } else {
                            Ok(party)
                        }
                    },
                );
                assigned_role.is_ok_and(|assigned_role| {
                    assigned_role.normalized_text(attribute_at(0, "name")).contains(role)
                }) && party.is_ok_and(has_any_text)
            })
    };
    let is_approved = |approval: Entity| {
        let status = file.follow_reference(&approval, attribute_at(0, "status"));
        status.is_ok_and(|status| {
            ["approved", "released"]
                .iter()
                .any(|word| status.normalized_text(attribute_at(0, "name")).starts_with(word))
        })
    };
    let is_approval_date = |date: Entity| {
        file.follow_reference(&date, attribute_at(1, "approval")).is_ok_and(is_approved)
    };
    let is_history = |name: &str| {
        matches!(
            name,
            "PRODUCT_DEFINITION_FORMATION_RELATIONSHIP" | "APPLIED_ACTION_ASSIGNMENT" | "CHANGE"
        )
    };

    let mut applications =
        header_texts(PREPROCESSOR_INDEX).chain(header_texts(ORIGINATING_SYSTEM_INDEX));
    let items = [
        (ManagementItem::Application, applications.any(|name| name.contains(char::is_numeric))),
        (
            ManagementItem::Originator,
            header_texts(AUTHOR_INDEX).next().is_some() || has_role("creator", 0),
        ),
        (
            ManagementItem::Owner,
            header_texts(ORGANIZATION_INDEX).next().is_some() || has_role("owner", 1),
        ),
        (ManagementItem::OriginDate, header_texts(TIME_STAMP_INDEX).next().is_some()),
        (ManagementItem::Approval, file.entities_of_type("APPROVAL").any(is_approved)),
        (
            ManagementItem::ApprovalDate,
            file.entities_of_type("APPROVAL_DATE_TIME").any(is_approval_date),
        ),
        (ManagementItem::RevisionHistory, !file.find_records(is_history).is_empty()),
    ];
    items.into_iter().filter_map(|(item, is_present)| is_present.then_some(item)).collect()
}

/// The line where the file defines or cites a 2D drawing.
fn drawing_reference_line_number(file: &StepFile) -> Option<u32> {
    let is_drawing = |document: &Entity| {
        let kind = file.follow_reference(document, attribute_at(3, "kind"));
        kind.is_ok_and(|kind| kind.normalized_text(attribute_at(0, "type")).contains("drawing"))
    };
    let definitions =
        file.find_records(|name| matches!(name, "DRAWING_DEFINITION" | "DRAWING_REVISION"));
    let cited_drawing_line =
        || file.entities_of_type("DOCUMENT").find(is_drawing).map(|document| document.line_number);
    definitions.first().map(|record| record.line_number).or_else(cited_drawing_line)
}

/// The CAx-IF PMI practice names a saved view on its camera, or on the model that holds the camera.
fn saved_view_object(file: &StepFile, camera: &Entity) -> SourceObject {
    let models = file
        .find_referrers("DRAUGHTING_MODEL", REPRESENTATION_ITEMS, camera.id)
        .unwrap_or_default();

    let mut names = [camera.text(ITEM_NAME)]
        .into_iter()
        .chain(models.iter().map(|model| model.text(REPRESENTATION_NAME)));
    source_object_of(camera, names.find(|name| !name.is_empty()).unwrap_or_default())
}

impl StepReader<'_> {
    /// The finest stated precision, in millimeters. Graphics may be in a coarser context than the
    /// solid.
    fn precision_mm(&self) -> Option<f64> {
        self.file
            .find_ids(|name| name == "UNCERTAINTY_MEASURE_WITH_UNIT")
            .filter_map(|id| self.read_measure(id).ok())
            .filter(|measure| measure.quantity.unit.quantity_kind() == QuantityKind::Length)
            .map(|measure| measure.quantity.to_millimeters())
            .filter(|&precision_mm| precision_mm > 0.0)
            .reduce(f64::min)
    }

    fn datum_system_uses(&self) -> Vec<DatumSystemUse> {
        let is_placement =
            |id| self.file.read_entity(id).is_ok_and(|item| item.has_type("AXIS2_PLACEMENT_3D"));
        let system_uses = self.file.entities_of_type("DATUM_SYSTEM").filter_map(|system| {
            Some(DatumSystemUse {
                line_number: system.line_number,
                datums: self.read_datums(&[system.id], &mut Vec::new()).ok()?,
                has_coordinate_system: self
                    .linked_item_ids(system.id)
                    .into_iter()
                    .any(is_placement),
            })
        });
        system_uses.collect()
    }
}
