//! Datum features, targets and systems (the practice, 6.5 to 6.9).

mod frames;
mod strays;

use std::sync::Arc;

use hextag_model::{
    Datum, DatumFeature, DatumFeatureUse, DatumSystem, DatumTarget, Modifier, TargetUse,
};
use rustc_hash::FxHashMap;

use super::aspect::{Extent, USAGES, is_datum};
use super::modifier::modifier;
use super::schema::*;
use super::{Found, Reader};
use crate::error::Read;
use crate::part21::{Entity, Id, Value};

/// How many common datums may lie within each other.
const MAX_DEPTH: usize = 3;
const MAX_MEMBERS: usize = 16;
const LOCATIONS: [&str; 4] = [
    "DIMENSIONAL_LOCATION",
    "DIRECTED_DIMENSIONAL_LOCATION",
    "DIMENSIONAL_LOCATION_WITH_PATH",
    "ANGULAR_LOCATION",
];

/// A fault in one of these does not matter here: a tolerance that needs it reports it.
pub(super) fn read_all(found: &mut Found) {
    let reader = found.reader;
    let cited = frames::read_all(found);
    strays::read_all(found, &cited);
    let mut known: FxHashMap<Id, Arc<DatumTarget>> = FxHashMap::default();
    for datum in reader.file.all("DATUM").filter(|datum| !datum.is("COMMON_DATUM")) {
        let letter = datum.text(LETTER).to_owned();
        let others = neighbours(reader, datum.id);
        let is_sound = others.is_ok() && reader.refuse_if_doubted(datum.id).is_ok();
        let (targets, features): (Vec<_>, Vec<_>) = others
            .unwrap_or_else(|_| relatives(reader, datum.id).flatten().collect())
            .into_iter()
            .filter(|other| !is_datum(other))
            .partition(is_target);
        let surfaces =
            |ids: &[Id]| reader.extent(ids).map_or(Vec::new(), |extent| reader.surfaces(&extent));
        let used = |target: &Entity| {
            let stated = target.text(TARGET_NUMBER);
            let number = stated.trim_start_matches(char::is_alphabetic);
            let is_for_several = number.contains(char::is_alphabetic);
            let read = || {
                Arc::new(DatumTarget {
                    id: format!("#{}", target.id),
                    label: if is_for_several {
                        stated.to_owned()
                    } else {
                        format!("{letter}{number}")
                    },
                    feature: surfaces(&[target.id]).into_iter().next(),
                })
            };
            TargetUse {
                number: TargetUse::number_in(&letter, stated),
                target: known.entry(target.id).or_insert_with(read).clone(),
            }
        };
        let mut targets: Vec<_> = targets.iter().map(used).collect();
        targets.sort_by_key(|used| used.number);
        let mut merged: Vec<_> =
            features.iter().filter(|other| is_datum_feature(other)).map(|other| other.id).collect();
        merged.sort_unstable();
        merged.dedup();
        // With a dash in its name, it is a common datum in the form of Part 47.
        if merged.len() < 2 || letter.contains('-') {
            merged.clear();
        }
        let extent = extent_of(reader, &datum, &features, &targets);
        let is_bare = is_sound
            && targets.is_empty()
            && extent.as_ref().is_ok_and(|extent| extent.all().is_empty())
            && !features.iter().chain([&datum]).any(|aspect| is_placed(reader, aspect));
        let owner = found.products.owner(&datum);
        found.models[owner].datum_features.push(DatumFeature {
            id: format!("#{}", datum.id),
            letter,
            line: datum.line,
            owner: datum.references(OF_SHAPE).first().map(|shape| format!("#{shape}")),
            features: extent.map_or(Vec::new(), |extent| reader.surfaces(&extent)),
            targets,
            is_bare,
            is_cited: cited.contains(&datum.id) || is_dimension_end(reader, datum.id),
            merged: merged.iter().map(|id| format!("#{id}")).collect(),
        });
    }
}

/// The faces of a datum's features. Where those have none, exporters have tied them to the datum
/// itself, or to an aspect whose shape the datum feature is of.
fn extent_of(
    reader: &Reader,
    datum: &Entity,
    features: &[Entity],
    targets: &[TargetUse],
) -> Read<Extent> {
    let mut extent =
        reader.extent(&features.iter().map(|feature| feature.id).collect::<Vec<_>>())?;
    if !extent.all().is_empty() || !targets.is_empty() {
        return Ok(extent);
    }
    extent.loose = reader.own_patches(datum.id)?;
    if !extent.loose.is_empty() {
        return Ok(extent);
    }
    let wholes = features.iter().chain([datum]).filter_map(|aspect| whole_of(reader, aspect));
    reader.extent(&wholes.collect::<Vec<_>>())
}

/// The aspect whose shape `aspect` is of. In the practice, that is a product's shape instead.
fn whole_of(reader: &Reader, aspect: &Entity) -> Option<Id> {
    let shape = reader.file.follow(aspect, OF_SHAPE).ok()?;
    let whole = reader.file.follow(&shape, PROPERTY_OF).ok()?;
    (!whole.is_any("PRODUCT_DEFINITION")).then_some(whole.id)
}

fn is_target(entity: &Entity) -> bool {
    entity.is("DATUM_TARGET") || entity.is("PLACED_DATUM_TARGET_FEATURE")
}

fn is_datum_feature(entity: &Entity) -> bool {
    entity.is_any("DATUM_FEATURE") && !is_target(entity)
}

/// The other end of each relationship that `aspect` is in. Exporters differ on the direction.
fn relatives(reader: &Reader, aspect: Id) -> impl Iterator<Item = Read<Entity>> {
    [(RELATED, RELATING), (RELATING, RELATED)].into_iter().flat_map(
        move |(own, other)| match reader.file.users("SHAPE_ASPECT_RELATIONSHIP", own, aspect) {
            Ok(relations) => {
                relations.iter().map(|relation| reader.file.follow(relation, other)).collect()
            }
            Err(fault) => vec![Err(fault)],
        },
    )
}

/// All of them, or the fault that hides one.
fn neighbours(reader: &Reader, aspect: Id) -> Read<Vec<Entity>> {
    relatives(reader, aspect).collect()
}

/// Whether an aspect is tied to geometry at all, if only to a representation of its own.
fn is_placed(reader: &Reader, aspect: &Entity) -> bool {
    let file = reader.file;
    let is_used = |name, role, id| !file.users(name, role, id).is_ok_and(|users| users.is_empty());
    let properties = file.users("PROPERTY_DEFINITION", PROPERTY_OF, aspect.id).unwrap_or_default();
    USAGES.into_iter().any(|usage| is_used(usage, USED_FOR, aspect.id))
        || properties
            .iter()
            .any(|own| is_used("SHAPE_DEFINITION_REPRESENTATION", REPRESENTED, own.id))
}

fn is_dimension_end(reader: &Reader, aspect: Id) -> bool {
    let is_end =
        |name, end| reader.file.users(name, end, aspect).is_ok_and(|users| !users.is_empty());
    LOCATIONS.into_iter().any(|name| is_end(name, RELATING) || is_end(name, RELATED))
}

/// The datum systems or datum references of a tolerance.
fn listed_by(tolerance: &Entity) -> Vec<Id> {
    // As a simple instance, only a tolerance with datums has a list of instances in this place.
    let is_list = matches!(tolerance.value(DATUM_SYSTEM), Some(Value::List(_)));
    let is_other = tolerance.parts.len() == 1 && !is_list;
    if is_other { Vec::new() } else { tolerance.references(DATUM_SYSTEM) }
}

impl Reader<'_> {
    pub(super) fn datum_system(
        &self,
        tolerance: &Entity,
        doubts: &mut Vec<String>,
    ) -> Read<DatumSystem> {
        self.datums(&listed_by(tolerance), doubts)
    }

    pub(super) fn datums(&self, listed: &[Id], doubts: &mut Vec<String>) -> Read<DatumSystem> {
        let mut datums = Vec::new();
        for &id in listed {
            let entity = self.file.get(id)?;
            if entity.is("DATUM_SYSTEM") {
                for (precedence, compartment) in (1..=u8::MAX).zip(entity.references(COMPARTMENTS))
                {
                    let (features, modifiers) =
                        self.reference(&self.file.get(compartment)?, 0, doubts)?;
                    datums.push(Datum { precedence, features, modifiers });
                }
            } else if entity.is("DATUM_REFERENCE") || entity.is("REFERENCED_MODIFIED_DATUM") {
                // The form from before AP242.
                let precedence = entity
                    .value(at(0, "precedence"))
                    .and_then(|value| value.digits()?.parse().ok());
                let modifiers =
                    entity.value(at(2, "modifier")).and_then(Value::word).and_then(modifier);
                let mut features = letters(&self.file.follow(&entity, at(1, "datum"))?)?;
                features.iter_mut().for_each(|used| used.modifiers.extend(modifiers.clone()));
                let precedence = precedence.ok_or_else(|| entity.fault("has no precedence"))?;
                datums.push(Datum { precedence, features, modifiers: Vec::new() });
            } else {
                return Err(entity.fault("is no datum system"));
            }
        }
        datums.sort_by_key(|datum| datum.precedence);
        Ok(datums.into())
    }

    /// The datum features of a compartment or element, and the modifiers of them all together.
    fn reference(
        &self,
        entity: &Entity,
        depth: usize,
        doubts: &mut Vec<String>,
    ) -> Read<(Vec<DatumFeatureUse>, Vec<Modifier>)> {
        let mut features = Vec::new();
        for base in entity.references(BASE) {
            let base = self.file.get(base)?;
            if is_datum(&base) {
                features.extend(letters(&base)?);
            } else if depth == MAX_DEPTH || features.len() > MAX_MEMBERS {
                return Err(
                    base.fault("is a common datum that contains itself, or too many others")
                );
            } else {
                let (mut inner, shared) = self.reference(&base, depth + 1, doubts)?;
                inner.iter_mut().for_each(|used| used.modifiers.extend(shared.clone()));
                features.extend(inner);
            }
        }
        let mut modifiers = self.datum_modifiers(entity, doubts)?;
        match &mut features[..] {
            [] => return Err(entity.fault("names no datum")),
            [only] => only.modifiers.append(&mut modifiers),
            _ => {}
        }
        Ok((features, modifiers))
    }

    fn datum_modifiers(&self, entity: &Entity, doubts: &mut Vec<String>) -> Read<Vec<Modifier>> {
        let (mut modifiers, mut freedoms) = (Vec::new(), Vec::new());
        for value in entity.leaves(DATUM_MODIFIERS) {
            match (value.word(), value.reference()) {
                (Some(word), _) => match word.strip_prefix("DEGREE_OF_FREEDOM_CONSTRAINT_") {
                    Some(freedom) => freedoms.push(freedom.to_lowercase()),
                    None => modifiers.push(
                        modifier(word).unwrap_or_else(|| Modifier::Letters(word.replace('_', " "))),
                    ),
                },
                (_, Some(id)) => {
                    let valued = self.file.get(id)?;
                    let sign = match valued.value(at(0, "type")).and_then(Value::word) {
                        Some("CIRCULAR_OR_CYLINDRICAL") => "⌀",
                        Some("SPHERICAL") => "S⌀",
                        Some("PROJECTED") => "P ",
                        _ => "",
                    };
                    modifiers.push(Modifier::Letters(format!(
                        "{sign}{}",
                        self.quantity(&valued, at(1, "value"), None, doubts)?
                    )));
                }
                _ => {}
            }
        }
        // Translations before rotations, as ASME Y14.5 writes them.
        freedoms.sort_by_key(|freedom| (freedom.as_str() < "x", freedom.clone()));
        modifiers.extend((!freedoms.is_empty()).then(|| Modifier::Letters(freedoms.join(","))));
        modifiers.sort();
        Ok(modifiers)
    }
}

/// A datum's letter, or those of a common datum such as `A-B`.
fn letters(datum: &Entity) -> Read<Vec<DatumFeatureUse>> {
    let letters = datum.text(LETTER).split('-').map(str::trim).filter(|letter| !letter.is_empty());
    let uses: Vec<_> = letters
        .map(|letter| DatumFeatureUse { letter: letter.to_owned(), modifiers: Vec::new() })
        .collect();
    if uses.is_empty() { Err(datum.fault("is a datum with no letter")) } else { Ok(uses) }
}
