//! Datum systems as they are written, whether or not a tolerance can use them.

use hextag_model::{Citer, Compartment, DatumFrame, Member, Referent};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{MAX_DEPTH, MAX_MEMBERS, is_dimension_end, letters, listed_by, neighbours};
use crate::error::Fault;
use crate::part21::{Entity, Id, Value};
use crate::read::aspect::is_datum;
use crate::read::modifier::modifier;
use crate::read::schema::*;
use crate::read::tolerance::is_tolerance;
use crate::read::{Found, Reader};

const ZONES: [&str; 3] =
    ["TOLERANCE_ZONE_WITH_DATUM", "DIRECTED_TOLERANCE_ZONE", "ORIENTED_TOLERANCE_ZONE"];

struct Frames<'r, 'a> {
    reader: &'r Reader<'a>,
    /// Each datum, by its part's shape and its letter.
    by_letter: FxHashMap<(Vec<Id>, String), Id>,
    cited: FxHashSet<Id>,
}

/// Adds each frame to its part. Returns the datums and compartments that they are made of.
pub(super) fn read_all(found: &mut Found) -> FxHashSet<Id> {
    let (reader, file) = (found.reader, found.reader.file);
    let by_letter = file
        .all("DATUM")
        .map(|datum| ((datum.references(OF_SHAPE), datum.text(LETTER).to_owned()), datum.id));
    let mut frames = Frames { reader, by_letter: by_letter.collect(), cited: FxHashSet::default() };
    let mut add = |entity: &Entity, listed: &[Id], cited_by| {
        let compartments = listed.iter().flat_map(|&id| frames.compartments(id)).collect();
        let frame =
            DatumFrame { id: format!("#{}", entity.id), line: entity.line, compartments, cited_by };
        found.models[found.products.owner(entity)].datum_frames.push(frame);
    };
    let systems: Vec<_> = file.all("DATUM_SYSTEM").collect();
    let system_ids: FxHashSet<_> = systems.iter().map(|system| system.id).collect();
    let (mut lists, mut toleranced) = (FxHashSet::default(), FxHashSet::default());
    for tolerance in file.find(is_tolerance).into_iter().filter_map(|(id, _)| file.get(id).ok()) {
        let listed = listed_by(&tolerance);
        toleranced.extend(listed.iter().copied());
        // Before AP242, a tolerance's own list is the only definition of its system.
        let is_own = !matches!(listed[..], [only] if system_ids.contains(&only));
        if is_own && !listed.is_empty() && lists.insert(listed.clone()) {
            add(&tolerance, &listed, Citer::Tolerance);
        }
    }
    let zones = ZONES.into_iter().flat_map(|name| file.all(name));
    toleranced.extend(zones.flat_map(|zone| zone.references(at(6, "datum"))));
    for system in &systems {
        let cited_by = if is_dimension_end(reader, system.id) {
            Citer::Dimension
        } else if toleranced.contains(&system.id) {
            Citer::Tolerance
        } else {
            Citer::Nothing
        };
        add(system, &[system.id], cited_by);
    }
    frames.cited
}

fn missing(Fault(reason): Fault) -> Member {
    Member::new("", Referent::Missing(reason))
}

impl Frames<'_, '_> {
    /// Those of a datum system, or the one that a datum reference makes.
    fn compartments(&mut self, id: Id) -> Vec<Compartment> {
        let file = self.reader.file;
        let faulty = |precedence, fault| Compartment {
            precedence,
            is_common: false,
            members: vec![missing(fault)],
        };
        match file.get(id) {
            Ok(system) if system.is("DATUM_SYSTEM") => (1..=u8::MAX)
                .zip(system.references(COMPARTMENTS))
                .map(|(precedence, id)| match file.get(id) {
                    Ok(entity) => self.compartment(Some(precedence), &entity),
                    Err(fault) => faulty(Some(precedence), fault),
                })
                .collect(),
            Ok(old) if old.is("DATUM_REFERENCE") || old.is("REFERENCED_MODIFIED_DATUM") => {
                let rank = old.value(at(0, "precedence")).and_then(Value::digits);
                let rank = rank.and_then(|rank| rank.parse().ok()).filter(|&rank| rank > 0);
                let mut compartment = match file.follow(&old, at(1, "datum")) {
                    Ok(datum) => self.compartment(rank, &datum),
                    Err(fault) => faulty(rank, fault),
                };
                let modifier =
                    old.value(at(2, "modifier")).and_then(Value::word).and_then(modifier);
                for member in &mut compartment.members {
                    member.used.modifiers.extend(modifier.clone());
                }
                vec![compartment]
            }
            Ok(other) => vec![faulty(None, other.fault("is no datum system"))],
            Err(fault) => vec![faulty(None, fault)],
        }
    }

    fn compartment(&mut self, precedence: Option<u8>, entity: &Entity) -> Compartment {
        let mut compartment = Compartment { precedence, is_common: false, members: Vec::new() };
        self.gather(entity, 0, &mut compartment);
        compartment.is_common |= compartment.members.len() > 1;
        compartment
    }

    /// Adds the members that a compartment, an element or a datum stands for.
    fn gather(&mut self, entity: &Entity, depth: usize, into: &mut Compartment) {
        self.cited.insert(entity.id);
        if is_datum(entity) {
            into.is_common |= entity.is("COMMON_DATUM");
            return into.members.extend(self.members(entity));
        }
        let (bases, first) = (entity.references(BASE), into.members.len());
        if bases.is_empty() {
            return into.members.push(missing(entity.fault("names no datum")));
        } else if depth > MAX_DEPTH {
            return into.members.push(missing(entity.fault("contains itself")));
        }
        into.is_common |= entity.value(BASE).and_then(Value::reference).is_none();
        for base in bases {
            match self.reader.file.get(base) {
                _ if into.members.len() > MAX_MEMBERS => break,
                Ok(base) => self.gather(&base, depth + 1, into),
                Err(fault) => into.members.push(missing(fault)),
            }
        }
        let modifiers = self.reader.datum_modifiers(entity, &mut Vec::new()).unwrap_or_default();
        for member in &mut into.members[first..] {
            member.used.modifiers.extend(modifiers.iter().cloned());
        }
    }

    fn members(&mut self, datum: &Entity) -> Vec<Member> {
        let defined =
            |letter: &str, id: Id| Member::new(letter, Referent::DatumFeature(format!("#{id}")));
        let named = letters(datum).unwrap_or_default();
        if named.len() < 2 && !datum.is("COMMON_DATUM") {
            return vec![defined(datum.text(LETTER), datum.id)];
        }
        let (datums, features): (Vec<_>, Vec<_>) =
            neighbours(self.reader, datum.id).unwrap_or_default().into_iter().partition(is_datum);
        if !datums.is_empty() {
            self.cited.extend(datums.iter().map(|part| part.id));
            return datums.iter().map(|part| defined(part.text(LETTER), part.id)).collect();
        }
        let member = |letter: String| {
            match self.by_letter.get(&(datum.references(OF_SHAPE), letter.clone())) {
                Some(&id) => {
                    self.cited.insert(id);
                    defined(&letter, id)
                }
                // Part 47 cannot say which of a common datum's features has which letter (6.2).
                None if features.len() > 1 => Member::new(letter, Referent::Unknown),
                None => {
                    let Fault(reason) =
                        datum.fault(format_args!("cites {letter}, which no datum has"));
                    Member::new(letter, Referent::Missing(reason))
                }
            }
        };
        named.into_iter().map(|used| used.letter).map(member).collect()
    }
}
