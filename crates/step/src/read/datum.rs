//! Datum features, targets and systems (CAx-IF PMI practice §6.5 to §6.9).

mod frames;
mod unused;

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    Datum, DatumFeature, DatumFeatureUse, DatumSystem, DatumTarget, DatumTargetUse, Modifier,
};
use rustc_hash::FxHashMap;

use super::aspect::{AspectGeometry, USAGE_TYPES, is_datum};
use super::modifier::parse_modifier;
use super::schema::*;
use super::{ModelBuilder, StepReader};
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::{AttributeValue, Entity, EntityId};

/// How many common datums may lie within each other.
const MAX_COMMON_DATUM_DEPTH: usize = 3;
const MAX_COMMON_DATUM_MEMBERS: usize = 16;
const LOCATION_TYPES: [&str; 4] = [
    "DIMENSIONAL_LOCATION",
    "DIRECTED_DIMENSIONAL_LOCATION",
    "DIMENSIONAL_LOCATION_WITH_PATH",
    "ANGULAR_LOCATION",
];

/// Lists each part's datums and datum systems. Errors are not reported here, because a tolerance
/// that needs the faulty datum reports them.
pub(super) fn read_all(builder: &mut ModelBuilder) {
    let reader = builder.reader;
    let cited_ids = frames::read_all(builder);
    unused::read_all(builder, &cited_ids);
    let mut target_by_id: FxHashMap<EntityId, Arc<DatumTarget>> = FxHashMap::default();
    for datum in
        reader.file.entities_of_type("DATUM").filter(|datum| !datum.has_type("COMMON_DATUM"))
    {
        let letter = datum.text(DATUM_LETTER).to_owned();
        let aspects = try_related_aspects(reader, datum.id);
        let is_fully_read =
            aspects.is_ok() && reader.fail_if_broken_record_mentions(datum.id).is_ok();
        let (target_aspects, features): (Vec<_>, Vec<_>) = aspects
            .unwrap_or_else(|_| related_aspects(reader, datum.id).flatten().collect())
            .into_iter()
            .filter(|aspect| !is_datum(aspect))
            .partition(is_datum_target);

        let mut targets: Vec<_> = target_aspects
            .iter()
            .map(|target| {
                let datum_target = target_by_id
                    .entry(target.id)
                    .or_insert_with(|| Arc::new(read_target(reader, target, &letter)));
                DatumTargetUse {
                    number: DatumTargetUse::number_from_label(&letter, target.text(TARGET_NUMBER)),
                    target: datum_target.clone(),
                }
            })
            .collect();
        targets.sort_by_key(|target_use| target_use.number);
        let mut merged_ids: Vec<_> = features
            .iter()
            .filter(|aspect| is_datum_feature(aspect))
            .map(|aspect| aspect.id)
            .collect();
        merged_ids.sort_unstable();
        merged_ids.dedup();
        // A datum with a dash in its name is a common datum as ISO 10303-47 writes it, and rightly
        // has several features.
        if merged_ids.len() < 2 || letter.contains('-') {
            merged_ids.clear();
        }
        let aspect_geometry = datum_geometry(reader, &datum, &features, &targets);
        let is_unattached = is_fully_read
            && targets.is_empty()
            && aspect_geometry
                .as_ref()
                .is_ok_and(|aspect_geometry| aspect_geometry.all_items().is_empty())
            && !features.iter().chain([&datum]).any(|aspect| has_geometry(reader, aspect));
        let part_index = builder.products.part_index_for(&datum);
        builder.models[part_index].datum_features.push(DatumFeature {
            id: format!("#{}", datum.id),
            letter,
            line_number: datum.line_number,
            part_key: datum.referenced_ids(ASPECT_SHAPE).first().map(|shape| format!("#{shape}")),
            features: aspect_geometry
                .map_or(Vec::new(), |aspect_geometry| reader.surface_features(&aspect_geometry)),
            target_uses: targets,
            is_unattached,
            is_referenced: cited_ids.contains(&datum.id) || is_dimension_end(reader, datum.id),
            merged_datum_feature_ids: merged_ids.iter().map(|id| format!("#{id}")).collect(),
        });
    }
}

fn read_target(reader: &StepReader, target: &Entity, letter: &str) -> DatumTarget {
    let stated_id = target.text(TARGET_NUMBER);
    let number = stated_id.trim_start_matches(char::is_alphabetic);
    // A target that serves several datums names them all, as in `A1B1`.
    let is_for_several = number.contains(char::is_alphabetic);
    let features = reader
        .aspect_geometry(&[target.id])
        .map_or(Vec::new(), |aspect_geometry| reader.surface_features(&aspect_geometry));
    DatumTarget {
        id: format!("#{}", target.id),
        label: if is_for_several { stated_id.to_owned() } else { format!("{letter}{number}") },
        feature: features.into_iter().next(),
    }
}

/// The faces of a datum's features. If they have no faces, the exporter has linked the faces to the
/// datum itself, or to the parent aspect of the datum feature.
fn datum_geometry(
    reader: &StepReader,
    datum: &Entity,
    features: &[Entity],
    targets: &[DatumTargetUse],
) -> ReadResult<AspectGeometry> {
    let mut aspect_geometry =
        reader.aspect_geometry(&features.iter().map(|feature| feature.id).collect::<Vec<_>>())?;
    if !aspect_geometry.all_items().is_empty() || !targets.is_empty() {
        return Ok(aspect_geometry);
    }
    aspect_geometry.ungrouped_items = reader.direct_items(datum.id)?;
    if !aspect_geometry.ungrouped_items.is_empty() {
        return Ok(aspect_geometry);
    }
    let parents = features.iter().chain([datum]).filter_map(|aspect| parent_aspect(reader, aspect));
    reader.aspect_geometry(&parents.collect::<Vec<_>>())
}

/// The aspect that owns the shape which `aspect` is a portion of. In a file that follows the CAx-IF
/// PMI practice, a product owns that shape instead.
fn parent_aspect(reader: &StepReader, aspect: &Entity) -> Option<EntityId> {
    let shape = reader.file.follow_reference(aspect, ASPECT_SHAPE).ok()?;
    let shape_owner = reader.file.follow_reference(&shape, PROPERTY_OWNER).ok()?;
    (!shape_owner.has_type_ending("PRODUCT_DEFINITION")).then_some(shape_owner.id)
}

fn is_datum_target(entity: &Entity) -> bool {
    entity.has_type("DATUM_TARGET") || entity.has_type("PLACED_DATUM_TARGET_FEATURE")
}

fn is_datum_feature(entity: &Entity) -> bool {
    entity.has_type_ending("DATUM_FEATURE") && !is_datum_target(entity)
}

/// The other end of each relationship that `aspect` is in. Exporters differ on the direction.
fn related_aspects(
    reader: &StepReader,
    aspect: EntityId,
) -> impl Iterator<Item = ReadResult<Entity>> {
    [(RELATED_ASPECT, RELATING_ASPECT), (RELATING_ASPECT, RELATED_ASPECT)].into_iter().flat_map(
        move |(this_end, other_end)| match reader.file.find_referrers(
            "SHAPE_ASPECT_RELATIONSHIP",
            this_end,
            aspect,
        ) {
            Ok(relations) => relations
                .iter()
                .map(|relation| reader.file.follow_reference(relation, other_end))
                .collect(),
            Err(error) => vec![Err(error)],
        },
    )
}

/// Like [`related_aspects`], but fails if any of them cannot be read.
fn try_related_aspects(reader: &StepReader, aspect: EntityId) -> ReadResult<Vec<Entity>> {
    related_aspects(reader, aspect).collect()
}

/// Whether an aspect has any geometry, if only a representation of its own.
fn has_geometry(reader: &StepReader, aspect: &Entity) -> bool {
    let file = reader.file;
    let has_referrers = |name, attribute, id| {
        !file.find_referrers(name, attribute, id).is_ok_and(|referrers| referrers.is_empty())
    };
    let properties =
        file.find_referrers("PROPERTY_DEFINITION", PROPERTY_OWNER, aspect.id).unwrap_or_default();
    USAGE_TYPES.into_iter().any(|usage| has_referrers(usage, USAGE_DEFINITION, aspect.id))
        || properties.iter().any(|property| {
            has_referrers("SHAPE_DEFINITION_REPRESENTATION", REPRESENTED_DEFINITION, property.id)
        })
}

fn is_dimension_end(reader: &StepReader, aspect: EntityId) -> bool {
    let is_end = |name, end| {
        reader.file.find_referrers(name, end, aspect).is_ok_and(|referrers| !referrers.is_empty())
    };
    LOCATION_TYPES
        .into_iter()
        .any(|name| is_end(name, RELATING_ASPECT) || is_end(name, RELATED_ASPECT))
}

/// The datum systems or datum references of a tolerance.
fn datum_reference_ids(tolerance: &Entity) -> Vec<EntityId> {
    // Among simple instances, only a tolerance with datums has a list at this position.
    let is_list = matches!(tolerance.attribute_value(DATUM_SYSTEM), Some(AttributeValue::List(_)));
    if tolerance.is_simple() && !is_list {
        Vec::new()
    } else {
        tolerance.referenced_ids(DATUM_SYSTEM)
    }
}

impl StepReader<'_> {
    pub(super) fn datum_system(
        &self,
        tolerance: &Entity,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<DatumSystem> {
        self.read_datums(&datum_reference_ids(tolerance), warnings)
    }

    pub(super) fn read_datums(
        &self,
        reference_ids: &[EntityId],
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<DatumSystem> {
        let mut datums = Vec::new();
        for &id in reference_ids {
            let entity = self.file.read_entity(id)?;
            if entity.has_type("DATUM_SYSTEM") {
                for (precedence, compartment) in
                    (1..=u8::MAX).zip(entity.referenced_ids(COMPARTMENTS))
                {
                    let (features, modifiers) = self.read_datum_reference(
                        &self.file.read_entity(compartment)?,
                        0,
                        warnings,
                    )?;
                    datums.push(Datum { precedence, feature_uses: features, modifiers });
                }
            } else if entity.has_type("DATUM_REFERENCE")
                || entity.has_type("REFERENCED_MODIFIED_DATUM")
            {
                // Schemas before AP242 list datum references, and have no datum system.
                let precedence = entity
                    .attribute_value(attribute_at(0, "precedence"))
                    .and_then(|value| value.number_text()?.parse().ok());
                let modifiers =
                    entity.enumeration(attribute_at(2, "modifier")).and_then(parse_modifier);
                let mut features =
                    datum_letters(&self.file.follow_reference(&entity, attribute_at(1, "datum"))?)?;
                for feature_use in &mut features {
                    feature_use.modifiers.extend(modifiers.clone());
                }
                let precedence = precedence
                    .ok_or_else(|| entity.error(ReadErrorKind::Datum, "has no precedence"))?;
                datums.push(Datum { precedence, feature_uses: features, modifiers: Vec::new() });
            } else {
                return Err(entity.error(ReadErrorKind::Datum, "is not a datum system"));
            }
        }
        datums.sort_by_key(|datum| datum.precedence);
        Ok(datums.into())
    }

    /// The datum features of a compartment or element, and the modifiers that apply to them as a
    /// group.
    fn read_datum_reference(
        &self,
        entity: &Entity,
        depth: usize,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<(Vec<DatumFeatureUse>, Vec<Modifier>)> {
        let mut features = Vec::new();
        for base in entity.referenced_ids(DATUM_BASE) {
            let base = self.file.read_entity(base)?;
            if is_datum(&base) {
                features.extend(datum_letters(&base)?);
            } else if depth == MAX_COMMON_DATUM_DEPTH || features.len() > MAX_COMMON_DATUM_MEMBERS {
                return Err(base.error(
                    ReadErrorKind::Circular,
                    "is a common datum that contains itself, or too many others",
                ));
            } else {
                let (mut inner_features, group_modifiers) =
                    self.read_datum_reference(&base, depth + 1, warnings)?;
                for feature_use in &mut inner_features {
                    feature_use.modifiers.extend(group_modifiers.clone());
                }
                features.extend(inner_features);
            }
        }
        let mut modifiers = self.datum_modifiers(entity, warnings)?;
        match &mut features[..] {
            [] => return Err(entity.error(ReadErrorKind::Datum, "names no datum")),
            [only_feature] => only_feature.modifiers.append(&mut modifiers),
            _ => {}
        }
        Ok((features, modifiers))
    }

    fn datum_modifiers(
        &self,
        entity: &Entity,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<Vec<Modifier>> {
        let mut modifiers = Vec::new();
        let mut freedoms = Vec::new();
        for value in entity.leaf_values(DATUM_MODIFIERS) {
            match (value.enumeration(), value.referenced_id()) {
                (Some(word), _) => match word.strip_prefix("DEGREE_OF_FREEDOM_CONSTRAINT_") {
                    Some(freedom) => freedoms.push(freedom.to_lowercase()),
                    None => modifiers.push(
                        parse_modifier(word)
                            .unwrap_or_else(|| Modifier::Letters(word.replace('_', " "))),
                    ),
                },
                (_, Some(id)) => {
                    let modifier_with_value = self.file.read_entity(id)?;
                    let sign = match modifier_with_value.enumeration(attribute_at(0, "type")) {
                        Some("CIRCULAR_OR_CYLINDRICAL") => "⌀",
                        Some("SPHERICAL") => "S⌀",
                        Some("PROJECTED") => "P ",
                        _ => "",
                    };
                    modifiers.push(Modifier::Letters(format!(
                        "{sign}{}",
                        self.read_quantity(
                            &modifier_with_value,
                            attribute_at(1, "value"),
                            None,
                            warnings
                        )?
                    )));
                }
                _ => {}
            }
        }
        // Translations come before rotations, as ASME Y14.5 writes them.
        freedoms.sort_by_key(|freedom| (freedom.as_str() < "x", freedom.clone()));
        if !freedoms.is_empty() {
            modifiers.push(Modifier::Letters(freedoms.join(",")));
        }
        modifiers.sort();
        Ok(modifiers)
    }
}

/// A datum's letter, or those of a common datum such as `A-B`.
fn datum_letters(datum: &Entity) -> ReadResult<Vec<DatumFeatureUse>> {
    let letters =
        datum.text(DATUM_LETTER).split('-').map(str::trim).filter(|letter| !letter.is_empty());
    let uses: Vec<_> = letters
        .map(|letter| DatumFeatureUse { letter: letter.to_owned(), modifiers: Vec::new() })
        .collect();
    if uses.is_empty() {
        Err(datum.error(ReadErrorKind::Datum, "is a datum with no letter"))
    } else {
        Ok(uses)
    }
}
