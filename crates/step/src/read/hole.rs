//! Hole definitions (AP242's second edition): each of their sizes is a characteristic.

use hextag_diagnostic::Diagnostic;
use hextag_model::{CharacteristicKind, MeasurementSite};

use super::dimension::StatedDimension;
use super::layout::{ItemGroup, LENGTH_TOLERANCE_MM, group_by_surface};
use super::schema::attribute_at;
use super::{AnnotationContent, ModelBuilder, StepReader, plausibility};
use crate::StepFile;
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::{AttributeValue, Entity, EntityId};

/// One size of a hole, such as its diameter or its depth.
#[derive(Clone, Copy)]
struct HoleSize {
    kind: CharacteristicKind,
    /// The word beside the size, such as `COUNTERSINK`. Empty for the drilled hole itself.
    remark: &'static str,
    /// The index of the attribute that has the value. The next attribute has its tolerance.
    attribute_index: usize,
}

const fn hole_size(
    kind: CharacteristicKind,
    remark: &'static str,
    attribute_index: usize,
) -> HoleSize {
    HoleSize { kind, remark, attribute_index }
}

/// A type of hole: the names of its two entity types, and where its definition has each size.
struct HoleType {
    definition_type: &'static str,
    occurrence_type: &'static str,
    sizes: &'static [HoleSize],
    /// The remark for the sizes of the bores in the definition's fourth attribute, if it has bores.
    bore_remark: Option<&'static str>,
}

const BORE_SIZES: [HoleSize; 3] = [
    hole_size(CharacteristicKind::Diameter, "", 4),
    hole_size(CharacteristicKind::Depth, "", 2),
    hole_size(CharacteristicKind::Radius, "", 7),
];
const DRILLED_SIZES: [HoleSize; 2] =
    [hole_size(CharacteristicKind::Diameter, "", 6), hole_size(CharacteristicKind::Depth, "", 4)];

#[rustfmt::skip]
const HOLE_TYPES: [HoleType; 5] = [
    HoleType { definition_type: "BASIC_ROUND_HOLE", occurrence_type: "BASIC_ROUND_HOLE_OCCURRENCE", bore_remark: None,
        sizes: &[hole_size(CharacteristicKind::Diameter, "", 4), hole_size(CharacteristicKind::Depth, "", 2)] },
    HoleType { definition_type: "COUNTERBORE_HOLE_DEFINITION", occurrence_type: "COUNTERBORE_HOLE_OCCURRENCE",
        bore_remark: Some("COUNTERBORE"), sizes: &DRILLED_SIZES },
    HoleType { definition_type: "SPOTFACE_HOLE_DEFINITION", occurrence_type: "SPOTFACE_OCCURRENCE",
        bore_remark: Some("SPOTFACE"), sizes: &DRILLED_SIZES },
    HoleType { definition_type: "COUNTERDRILL_HOLE_DEFINITION", occurrence_type: "COUNTERDRILL_HOLE_OCCURRENCE",
        bore_remark: Some("COUNTERDRILL"),
        sizes: &[hole_size(CharacteristicKind::Diameter, "", 8), hole_size(CharacteristicKind::Depth, "", 6), hole_size(CharacteristicKind::Angle, "COUNTERDRILL", 4)] },
    HoleType { definition_type: "COUNTERSINK_HOLE_DEFINITION", occurrence_type: "COUNTERSINK_HOLE_OCCURRENCE", bore_remark: None,
        sizes: &[hole_size(CharacteristicKind::Diameter, "", 9), hole_size(CharacteristicKind::Depth, "", 7), hole_size(CharacteristicKind::Diameter, "COUNTERSINK", 5),
            hole_size(CharacteristicKind::Angle, "COUNTERSINK", 3)] },
];

pub(super) fn is_hole_type(name: &str) -> bool {
    HOLE_TYPES.iter().any(|hole_type| {
        name.ends_with(hole_type.definition_type) || name == hole_type.occurrence_type
    })
}

pub(super) fn read_all(builder: &mut ModelBuilder) {
    let reader = builder.reader;
    for hole_type in &HOLE_TYPES {
        for record in reader.file.find_records(|name| {
            name.trim_start_matches("SIMPLIFIED_") == hole_type.definition_type
        }) {
            let sizes = match reader.hole_sizes(hole_type, record.id) {
                Ok(sizes) => sizes,
                Err(error) => {
                    builder.add_annotation(record, "", |_, _| Err(error));
                    continue;
                }
            };
            for (number, (size_entity, size)) in (1..).zip(sizes) {
                let suffix = if number == 1 { String::new() } else { format!(".{number}") };
                builder.add_annotation(record, &suffix, |definition, warnings| {
                    reader.read_hole_size(definition, &size_entity, size, warnings)
                });
            }
        }
    }
}

/// Each occurrence of a hole definition on the part.
pub(super) fn hole_occurrences(file: &StepFile, definition: &Entity) -> ReadResult<Vec<Entity>> {
    let occurrences_by_type = HOLE_TYPES.iter().map(|hole_type| {
        file.find_referrers(hole_type.occurrence_type, attribute_at(4, "definition"), definition.id)
    });
    Ok(occurrences_by_type.collect::<ReadResult<Vec<_>>>()?.concat())
}

impl StepReader<'_> {
    /// Each size that a definition has, with the entity that holds it. The drilled diameter is
    /// first.
    fn hole_sizes(
        &self,
        hole_type: &HoleType,
        definition_id: EntityId,
    ) -> ReadResult<Vec<(Entity, HoleSize)>> {
        let definition = self.file.read_entity(definition_id)?;
        let mut sizes: Vec<_> =
            hole_type.sizes.iter().map(|&size| (definition.clone(), size)).collect();
        if let Some(remark) = hole_type.bore_remark {
            for bore_id in definition.referenced_ids(attribute_at(3, "counterbore")) {
                let bore = self.file.read_entity(bore_id)?;
                sizes.extend(BORE_SIZES.map(|size| (bore.clone(), HoleSize { remark, ..size })));
            }
        }
        // The drilled diameter is required, so it stays in the list even if it is missing.
        let optional_sizes = sizes.split_off(1);
        sizes.extend(optional_sizes.into_iter().filter(|(size_entity, size)| {
            !size_entity.referenced_ids(attribute_at(size.attribute_index, "")).is_empty()
        }));
        Ok(sizes)
    }

    fn read_hole_size(
        &self,
        definition: &Entity,
        size_entity: &Entity,
        HoleSize { kind, remark, attribute_index }: HoleSize,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<AnnotationContent> {
        let nominal = self.read_measure(
            self.file.follow_reference(size_entity, attribute_at(attribute_index, "size"))?.id,
        )?;
        if Some(nominal.quantity.unit.quantity_kind()) != kind.family().quantity_kind() {
            return Err(size_entity.error(
                ReadErrorKind::Unit,
                "has a length where an angle belongs, or an angle for a length",
            ));
        }
        let size_in_millimeters = nominal.quantity.to_millimeters();
        let tolerance_range = self.file.follow_optional_reference(
            size_entity,
            attribute_at(attribute_index + 1, "tolerance"),
        )?;
        let mut requirement = self.build_requirement(
            size_entity,
            kind,
            StatedDimension {
                nominal: Some(nominal),
                tolerance_range,
                ..StatedDimension::default()
            },
            warnings,
        )?;
        let is_through =
            definition.partial_entities[0].values.last().and_then(AttributeValue::enumeration)
                == Some("T");
        if !remark.is_empty() {
            requirement.remarks.push(remark.to_owned());
        } else if kind == CharacteristicKind::Diameter && is_through {
            requirement.remarks.push("THRU".to_owned());
        }
        let mut sites = Vec::new();
        for occurrence in hole_occurrences(self.file, definition)? {
            let items = self.aspect_geometry(&[occurrence.id])?.all_items();
            let has_this_size = |group: &ItemGroup| {
                group[0].diameter.is_some_and(|size| {
                    (size - size_in_millimeters).abs() < 10.0 * LENGTH_TOLERANCE_MM
                })
            };
            let items =
                group_by_surface(items.clone()).into_iter().find(has_this_size).unwrap_or(items);
            let features =
                if items.is_empty() { Vec::new() } else { vec![self.feature_for(items)] };
            sites.push(MeasurementSite::from_features(features));
        }
        warnings.extend(plausibility::attachment_warning(&requirement, &sites));
        Ok(AnnotationContent { facets: vec![requirement], sites, callout_count: None })
    }
}
