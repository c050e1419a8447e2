//! Geometric tolerances and composite frames (the practice, clause 6).

mod zone;

use hextag_model::{Control, Kind, Modifier, Requirement, Zone};
use rustc_hash::{FxHashMap, FxHashSet};

use super::dimension::{self, is_dimension};
use super::modifier::modifier;
use super::plausibility::UNATTACHED;
use super::schema::*;
use super::{Found, Reader, Reading};
use crate::error::Read;
use crate::part21::{Entity, Id, Value};

const KINDS: [(&str, Kind); 15] = [
    ("ANGULARITY", Kind::Angularity),
    ("CIRCULAR_RUNOUT", Kind::CircularRunout),
    ("COAXIALITY", Kind::Coaxiality),
    ("CONCENTRICITY", Kind::Concentricity),
    ("CYLINDRICITY", Kind::Cylindricity),
    ("FLATNESS", Kind::Flatness),
    ("LINE_PROFILE", Kind::LineProfile),
    ("PARALLELISM", Kind::Parallelism),
    ("PERPENDICULARITY", Kind::Perpendicularity),
    ("POSITION", Kind::Position),
    ("ROUNDNESS", Kind::Circularity),
    ("STRAIGHTNESS", Kind::Straightness),
    ("SURFACE_PROFILE", Kind::SurfaceProfile),
    ("SYMMETRY", Kind::Symmetry),
    ("TOTAL_RUNOUT", Kind::TotalRunout),
];

const RELATIONSHIP: &str = "GEOMETRIC_TOLERANCE_RELATIONSHIP";

pub(super) fn is_tolerance(name: &str) -> bool {
    name.ends_with("_TOLERANCE") && name != "PLUS_MINUS_TOLERANCE"
        || name.starts_with("GEOMETRIC_TOLERANCE_WITH")
}

pub(super) fn read_all(found: &mut Found) {
    let reader = found.reader;
    let tolerances = reader.file.find(is_tolerance);
    let lines: FxHashMap<Id, u32> = tolerances.iter().copied().collect();
    let mut below: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    let mut simultaneous = Vec::new();
    for relation in reader.file.all(RELATIONSHIP) {
        let [upper, lower] =
            [2, 3].map(|end| relation.value(at(end, "tolerance")).and_then(Value::reference));
        let Some((upper, lower)) = upper
            .zip(lower)
            .filter(|(a, b)| a != b && lines.contains_key(a) && lines.contains_key(b))
        else {
            continue;
        };
        let name = relation.choice(at(0, "name"));
        if name.contains("composite") {
            below.entry(upper).or_default().push(lower);
        } else if name.starts_with("simultan") {
            simultaneous.push((upper, lower));
        }
    }
    let groups = groups(&simultaneous);
    let lower: FxHashSet<_> = below.values().flatten().collect();
    let (tops, rest): (Vec<_>, Vec<_>) =
        tolerances.iter().map(|(id, _)| *id).partition(|id| !lower.contains(id));
    let mut seen = FxHashSet::default();
    // Whatever is left after the top segments is in a cycle, and is read from its first.
    for top in tops.into_iter().chain(rest) {
        let mut frame: Vec<_> = seen.insert(top).then_some(top).into_iter().collect();
        let mut next = 0;
        while let Some(upper) = frame.get(next) {
            frame.extend(
                below.get(upper).into_iter().flatten().filter(|&&lower| seen.insert(lower)),
            );
            next += 1;
        }
        for (number, &id) in (1usize..).zip(&frame) {
            let segment = (frame.len() > 1).then(|| u8::try_from(number).unwrap_or(u8::MAX));
            found.add((id, lines[&id]), "", |entity, doubts| {
                let mut reading = reader.tolerance(entity, segment, doubts)?;
                reading.facets[0]
                    .remarks
                    .extend(groups.get(&id).map(|group| format!("SIM REQT {group}")));
                Ok(reading)
            });
        }
    }
}

/// A number, from 1, for each set of tolerances that `pairs` tie together, however indirectly.
fn groups(pairs: &[(Id, Id)]) -> FxHashMap<Id, usize> {
    let mut tied: FxHashMap<Id, Vec<Id>> = FxHashMap::default();
    for (own, other) in pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]) {
        tied.entry(own).or_default().push(other);
    }
    let (mut groups, mut number) = (FxHashMap::default(), 0);
    for &(first, _) in pairs {
        let Some(mut open) = tied.remove(&first) else { continue };
        number += 1;
        while let Some(id) = open.pop() {
            groups.insert(id, number);
            open.extend(tied.remove(&id).unwrap_or_default());
        }
    }
    groups
}

impl Reader<'_> {
    fn tolerance(
        &self,
        entity: &Entity,
        segment: Option<u8>,
        doubts: &mut Vec<String>,
    ) -> Read<Reading> {
        let mut kinds = KINDS.iter().filter(|(name, _)| {
            entity.types().any(|own| own.strip_suffix("_TOLERANCE") == Some(name))
        });
        let (Some(&(_, kind)), None) = (kinds.next(), kinds.next()) else {
            return Err(entity.fault("does not say which one kind of tolerance it is"));
        };
        // A broken relationship would hide that this is a lower segment.
        self.file.users(RELATIONSHIP, at(3, "tolerance"), entity.id)?;
        let mut requirement = Requirement::new(kind, Control::Text(String::new()));
        let mut zone = Zone { segment, ..self.zone(entity, doubts)? };
        self.shape(entity, &mut zone, &mut requirement.remarks, doubts)?;
        let lists = [
            ("GEOMETRIC_TOLERANCE_WITH_MODIFIERS", MODIFIERS),
            ("GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE", MODIFIERS),
            ("MODIFIED_GEOMETRIC_TOLERANCE", LIMIT_CONDITION),
        ];
        let list = lists.iter().find(|(name, _)| entity.is(name));
        for word in
            list.into_iter().flat_map(|(_, list)| entity.leaves(*list)).filter_map(Value::word)
        {
            match (modifier(word), word) {
                (Some(modifier), _) => requirement.modify(modifier),
                (_, "REGARDLESS_OF_FEATURE_SIZE") => {}
                (_, "SEPARATE_REQUIREMENT") => requirement.remarks.push("SEP REQT".to_owned()),
                _ => requirement.remarks.push(word.replace('_', " ")),
            }
        }
        let target = self.file.follow(entity, TOLERANCED)?;
        let is_whole_part = target.is("PRODUCT_DEFINITION_SHAPE");
        let extent = self.extent(&match target.types().any(is_dimension) {
            true => dimension::aspects(&target),
            false if is_whole_part => Vec::new(),
            false => vec![target.id],
        })?;
        let implied = [
            (zone.projection.is_some(), Modifier::Projected),
            (zone.disposition.is_some(), Modifier::Unequal),
            (extent.is_continuous, Modifier::ContinuousFeature),
            (extent.is_all_around, Modifier::AllAround),
            (extent.is_between, Modifier::Between),
            (
                is_whole_part
                    && requirement.remarks.iter().all(|remark| !remark.starts_with("UNLESS")),
                Modifier::AllOver,
            ),
        ];
        implied
            .into_iter()
            .filter(|(holds, _)| *holds)
            .for_each(|(_, modifier)| requirement.modify(modifier));
        if extent.is_between {
            let is_named = extent.ends.len() == 2 && extent.ends.iter().all(|end| !end.is_empty());
            requirement.remarks.push(if is_named {
                extent.ends.join(" ↔ ")
            } else {
                "BETWEEN TWO POINTS".to_owned()
            });
        }
        requirement.control = Control::Zone(zone.into());
        let callout = self.callout_text(entity.id)?;
        callout.add_to(&mut requirement);
        let (sites, repeated) = self.as_repeated(self.sites(&requirement, &extent, doubts));
        if sites.is_empty() && !is_whole_part {
            doubts.push(UNATTACHED.to_owned());
        } else if sites.len() > 1 && target.is_any("_LOCATION") {
            doubts.push(
                "it is attached to a distance, and was put on the features at both its ends"
                    .to_owned(),
            );
        }
        Ok(Reading { facets: vec![requirement], sites, count: callout.count.or(repeated) })
    }
}
