//! Datum systems as they are written, whether or not a tolerance can use them.

use hextag_model::{CompartmentMember, DatumCompartment, DatumFrame, DatumFrameUsage, DatumLookup};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    MAX_COMMON_DATUM_DEPTH, MAX_COMMON_DATUM_MEMBERS, datum_letters, datum_reference_ids,
    is_dimension_end, try_related_aspects,
};
use crate::error::{ReadError, ReadErrorKind};
use crate::part21::{AttributeValue, Entity, EntityId};
use crate::read::aspect::is_datum;
use crate::read::modifier::parse_modifier;
use crate::read::schema::*;
use crate::read::tolerance::is_tolerance_type;
use crate::read::{ModelBuilder, StepReader};

const ZONE_TYPES_WITH_DATUM: [&str; 3] =
    ["TOLERANCE_ZONE_WITH_DATUM", "DIRECTED_TOLERANCE_ZONE", "ORIENTED_TOLERANCE_ZONE"];

struct DatumFrameReader<'r, 'a> {
    reader: &'r StepReader<'a>,
    /// Each datum, by its part's shape and its letter.
    datum_by_letter: FxHashMap<(Vec<EntityId>, String), EntityId>,
    /// The datums and compartments that the frames read so far are made of.
    cited_ids: FxHashSet<EntityId>,
}

/// Adds each datum reference frame to its part. Returns the datums and compartments that the frames
/// are made of.
pub(super) fn read_all(builder: &mut ModelBuilder) -> FxHashSet<EntityId> {
    let reader = builder.reader;
    let file = reader.file;
    let datum_by_letter = file.entities_of_type("DATUM").map(|datum| {
        ((datum.referenced_ids(ASPECT_SHAPE), datum.text(DATUM_LETTER).to_owned()), datum.id)
    });
    let mut frame_reader = DatumFrameReader {
        reader,
        datum_by_letter: datum_by_letter.collect(),
        cited_ids: FxHashSet::default(),
    };
    let mut add_frame = |entity: &Entity, reference_ids: &[EntityId], referenced_by| {
        let compartments =
            reference_ids.iter().flat_map(|&id| frame_reader.read_compartments(id)).collect();
        let frame = DatumFrame {
            id: format!("#{}", entity.id),
            line_number: entity.line_number,
            compartments,
            referenced_by,
        };
        builder.models[builder.products.part_index_for(entity)].datum_frames.push(frame);
    };
    let systems: Vec<_> = file.entities_of_type("DATUM_SYSTEM").collect();
    let system_ids: FxHashSet<_> = systems.iter().map(|system| system.id).collect();
    let mut seen_lists = FxHashSet::default();
    let mut ids_cited_by_tolerances = FxHashSet::default();
    for tolerance in file.find_entities(is_tolerance_type) {
        let reference_ids = datum_reference_ids(&tolerance);
        ids_cited_by_tolerances.extend(reference_ids.iter().copied());
        // Before AP242, a tolerance's own list is the only definition of its system.
        let defines_own_system =
            !matches!(reference_ids[..], [only_id] if system_ids.contains(&only_id));
        if defines_own_system
            && !reference_ids.is_empty()
            && seen_lists.insert(reference_ids.clone())
        {
            add_frame(&tolerance, &reference_ids, DatumFrameUsage::Tolerance);
        }
    }
    let zones = ZONE_TYPES_WITH_DATUM.into_iter().flat_map(|name| file.entities_of_type(name));
    ids_cited_by_tolerances
        .extend(zones.flat_map(|zone| zone.referenced_ids(attribute_at(6, "datum"))));
    for system in &systems {
        let referenced_by = if is_dimension_end(reader, system.id) {
            DatumFrameUsage::Dimension
        } else if ids_cited_by_tolerances.contains(&system.id) {
            DatumFrameUsage::Tolerance
        } else {
            DatumFrameUsage::Unused
        };
        add_frame(system, &[system.id], referenced_by);
    }
    frame_reader.cited_ids
}

fn missing_member(error: ReadError) -> CompartmentMember {
    CompartmentMember::new("", DatumLookup::Missing(error.to_string()))
}

impl DatumFrameReader<'_, '_> {
    /// The compartments of a datum system, or the one compartment of a datum reference from before
    /// AP242.
    fn read_compartments(&mut self, id: EntityId) -> Vec<DatumCompartment> {
        let file = self.reader.file;
        let unreadable_compartment = |precedence, error| DatumCompartment {
            precedence,
            is_common: false,
            members: vec![missing_member(error)],
        };
        match file.read_entity(id) {
            Ok(system) if system.has_type("DATUM_SYSTEM") => (1..=u8::MAX)
                .zip(system.referenced_ids(COMPARTMENTS))
                .map(|(precedence, id)| match file.read_entity(id) {
                    Ok(entity) => self.read_compartment(Some(precedence), &entity),
                    Err(error) => unreadable_compartment(Some(precedence), error),
                })
                .collect(),
            Ok(reference)
                if reference.has_type("DATUM_REFERENCE")
                    || reference.has_type("REFERENCED_MODIFIED_DATUM") =>
            {
                let precedence = reference
                    .attribute_value(attribute_at(0, "precedence"))
                    .and_then(AttributeValue::number_text);
                let precedence = precedence
                    .and_then(|precedence| precedence.parse().ok())
                    .filter(|&precedence| precedence > 0);
                let mut compartment =
                    match file.follow_reference(&reference, attribute_at(1, "datum")) {
                        Ok(datum) => self.read_compartment(precedence, &datum),
                        Err(error) => unreadable_compartment(precedence, error),
                    };
                let modifier =
                    reference.enumeration(attribute_at(2, "modifier")).and_then(parse_modifier);
                for member in &mut compartment.members {
                    member.feature_use.modifiers.extend(modifier.clone());
                }
                vec![compartment]
            }
            Ok(other) => vec![unreadable_compartment(
                None,
                other.error(ReadErrorKind::Datum, "is not a datum system"),
            )],
            Err(error) => vec![unreadable_compartment(None, error)],
        }
    }

    fn read_compartment(&mut self, precedence: Option<u8>, entity: &Entity) -> DatumCompartment {
        let mut compartment =
            DatumCompartment { precedence, is_common: false, members: Vec::new() };
        self.add_members(entity, 0, &mut compartment);
        compartment.is_common |= compartment.members.len() > 1;
        compartment
    }

    /// Adds the members that a compartment, an element or a datum stands for.
    fn add_members(&mut self, entity: &Entity, depth: usize, compartment: &mut DatumCompartment) {
        self.cited_ids.insert(entity.id);
        if is_datum(entity) {
            compartment.is_common |= entity.has_type("COMMON_DATUM");
            return compartment.members.extend(self.read_members(entity));
        }
        let bases = entity.referenced_ids(DATUM_BASE);
        let first_new_member = compartment.members.len();
        if bases.is_empty() {
            return compartment
                .members
                .push(missing_member(entity.error(ReadErrorKind::Datum, "names no datum")));
        } else if depth > MAX_COMMON_DATUM_DEPTH {
            return compartment
                .members
                .push(missing_member(entity.error(ReadErrorKind::Circular, "contains itself")));
        }
        compartment.is_common |=
            entity.attribute_value(DATUM_BASE).and_then(AttributeValue::referenced_id).is_none();
        for base in bases {
            match self.reader.file.read_entity(base) {
                _ if compartment.members.len() > MAX_COMMON_DATUM_MEMBERS => break,
                Ok(base) => self.add_members(&base, depth + 1, compartment),
                Err(error) => compartment.members.push(missing_member(error)),
            }
        }
        let modifiers = self.reader.datum_modifiers(entity, &mut Vec::new()).unwrap_or_default();
        for member in &mut compartment.members[first_new_member..] {
            member.feature_use.modifiers.extend(modifiers.iter().cloned());
        }
    }

    fn read_members(&mut self, datum: &Entity) -> Vec<CompartmentMember> {
        let defined_member = |letter: &str, id: EntityId| {
            CompartmentMember::new(letter, DatumLookup::DatumFeature(format!("#{id}")))
        };
        let letters = datum_letters(datum).unwrap_or_default();
        if letters.len() < 2 && !datum.has_type("COMMON_DATUM") {
            return vec![defined_member(datum.text(DATUM_LETTER), datum.id)];
        }
        let (datums, features): (Vec<_>, Vec<_>) = try_related_aspects(self.reader, datum.id)
            .unwrap_or_default()
            .into_iter()
            .partition(is_datum);
        if !datums.is_empty() {
            self.cited_ids.extend(datums.iter().map(|member_datum| member_datum.id));
            return datums
                .iter()
                .map(|member_datum| {
                    defined_member(member_datum.text(DATUM_LETTER), member_datum.id)
                })
                .collect();
        }
        let member_for_letter = |letter: String| {
            match self.datum_by_letter.get(&(datum.referenced_ids(ASPECT_SHAPE), letter.clone())) {
                Some(&id) => {
                    self.cited_ids.insert(id);
                    defined_member(&letter, id)
                }
                // ISO 10303-47 §6.2 cannot say which of a common datum's features has which
                // letter.
                None if features.len() > 1 => CompartmentMember::new(letter, DatumLookup::Unknown),
                None => {
                    let error = datum
                        .error(ReadErrorKind::Datum, format!("cites {letter}, which no datum has"));
                    CompartmentMember::new(letter, DatumLookup::Missing(error.to_string()))
                }
            }
        };
        letters.into_iter().map(|feature_use| feature_use.letter).map(member_for_letter).collect()
    }
}
