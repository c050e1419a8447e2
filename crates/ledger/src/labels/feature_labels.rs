//! Gives each feature a label by which a person can find it: its datum letter, its kind and size,
//! and its place if the rest does not tell it from the others.

use std::borrow::Cow;
use std::sync::Arc;

use hextag_model::{
    Bill, BillInstance, CharacteristicKind, Derived, Feature, FeatureLabel, FeatureType,
    Requirement, ZoneShape,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::feature_wording::{Coordinates, PartUnit, RoundSize, kind_and_size, place};
use super::generated_names::{GeneratedName, parse_generated_name};
use crate::ledger::DatumGeometry;

/// One feature, and what the requirements on it say about it.
struct FeatureUse<'a> {
    feature: &'a Arc<Feature>,
    stated_round_size: Option<RoundSize>,
    /// Whether only retired characteristics are on it.
    is_retired: bool,
}

/// A label without the feature's place.
struct Draft<'a> {
    feature: &'a Arc<Feature>,
    generated_name: Option<GeneratedName<'a>>,
    round_size: RoundSize,
    text: Cow<'a, str>,
    datum_note: Option<String>,
    needs_place: bool,
    is_retired: bool,
}

pub(super) fn label_features(bill: &mut Bill, datums: &mut [DatumGeometry]) {
    let labeled_by_id = labeled_features(bill, datums);
    let characteristics = bill.characteristics.iter_mut();
    let instances = characteristics.flat_map(|characteristic| &mut characteristic.instances);
    let datum_features = datums.iter_mut().flat_map(|datum| &mut datum.features);
    for feature in instances.flat_map(|instance| &mut instance.features).chain(datum_features) {
        match labeled_by_id.get(&feature.id) {
            Some(labeled_feature) if labeled_feature == feature => {
                *feature = labeled_feature.clone();
            }
            _ if feature.label.0.is_some() => Arc::make_mut(feature).label = Derived(None),
            _ => {}
        }
    }
}

/// A labeled copy of each feature whose name does not say enough.
fn labeled_features(bill: &Bill, datums: &[DatumGeometry]) -> FxHashMap<String, Arc<Feature>> {
    let unit = if bill.is_in_inches() { PartUnit::Inch } else { PartUnit::Millimeter };
    let datum_faces = DatumFaces::new(datums);
    let drafts: Vec<_> = feature_uses(bill, datums)
        .into_iter()
        .map(|feature_use| Draft::new(feature_use, &datum_faces, unit))
        .collect();
    // A retired feature makes no other feature ambiguous.
    let mut drafts_by_text: FxHashMap<_, Vec<&Draft>> = FxHashMap::default();
    for draft in &drafts {
        drafts_by_text.entry((&*draft.text, draft.is_retired)).or_default().push(draft);
    }
    let mut labeled_by_id = FxHashMap::default();
    for alike_drafts in drafts_by_text.values() {
        for (draft, place) in alike_drafts.iter().zip(places_of(alike_drafts, unit)) {
            if let Some(label) = draft.finish(place, alike_drafts.len() > 1) {
                let label = Derived(Some(Box::new(label)));
                let feature = Feature { label, ..Feature::clone(draft.feature) };
                labeled_by_id.insert(feature.id.clone(), Arc::new(feature));
            }
        }
    }
    labeled_by_id
}

fn feature_uses<'a>(bill: &'a Bill, datums: &'a [DatumGeometry]) -> Vec<FeatureUse<'a>> {
    let mut uses: Vec<FeatureUse> = Vec::new();
    let mut index_by_id = FxHashMap::default();
    let mut add_use = |feature: &'a Arc<Feature>, round_size, is_retired| {
        let index = *index_by_id.entry(feature.id.as_str()).or_insert(uses.len());
        if index == uses.len() {
            uses.push(FeatureUse { feature, stated_round_size: None, is_retired });
        }
        let feature_use = &mut uses[index];
        feature_use.is_retired &= is_retired;
        if feature_use.stated_round_size.is_none() || round_size == Some(RoundSize::Diameter) {
            feature_use.stated_round_size = round_size;
        }
    };
    for feature in datums.iter().flat_map(|datum| &datum.features) {
        add_use(feature, None, false);
    }
    for instance in bill.characteristics.iter().flat_map(BillInstance::all_in) {
        let round_size = round_size_of(instance.requirement());
        for feature in instance.features() {
            add_use(feature, round_size, !instance.characteristic.is_active());
        }
    }
    uses
}

fn round_size_of(requirement: &Requirement) -> Option<RoundSize> {
    use CharacteristicKind::*;
    match requirement.kind {
        Diameter | SphericalDiameter | Thread => Some(RoundSize::Diameter),
        Radius | SphericalRadius => Some(RoundSize::Radius),
        _ if requirement.zone()?.shape != ZoneShape::Width => Some(RoundSize::Diameter),
        _ => None,
    }
}

/// The faces of each datum feature, with the type of feature that they are part of.
struct DatumFaces<'a>(FxHashMap<&'a str, Vec<(&'a str, FeatureType)>>);

impl<'a> DatumFaces<'a> {
    fn new(datums: &'a [DatumGeometry]) -> Self {
        let mut datums_by_face: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for datum in datums {
            for feature in &datum.features {
                for face in feature.face_ids() {
                    let entry = (datum.letter.as_str(), feature.feature_type);
                    datums_by_face.entry(face).or_default().push(entry);
                }
            }
        }
        Self(datums_by_face)
    }

    /// A hole is its datum even if it is listed with its bottom. A thickness from a datum plane is not.
    fn letters_of(&self, feature: &Feature) -> Vec<&'a str> {
        let datums_of = |face| self.0.get(face).into_iter().flatten();
        let has_all_faces = |letter| {
            feature.face_ids().all(|face| datums_of(face).any(|&(other, _)| other == letter))
        };
        let mut letters = Vec::new();
        for &(letter, datum_type) in feature.face_ids().flat_map(datums_of) {
            let is_same_cylinder =
                feature.feature_type == FeatureType::Cylinder && datum_type == feature.feature_type;
            if !letter.is_empty()
                && !letters.contains(&letter)
                && (is_same_cylinder || has_all_faces(letter))
            {
                letters.push(letter);
            }
        }
        letters.sort_unstable();
        letters
    }
}

impl<'a> Draft<'a> {
    fn new(feature_use: FeatureUse<'a>, datum_faces: &DatumFaces, unit: PartUnit) -> Self {
        let FeatureUse { feature, stated_round_size, is_retired } = feature_use;
        let generated_name = parse_generated_name(feature);
        let noun = generated_name.as_ref().map_or("", |name| name.noun);
        let is_partial = match feature.feature_type {
            FeatureType::PartialCylinder => noun != "Hole",
            FeatureType::Torus => true,
            _ => false,
        };
        let usual_round_size = if is_partial { RoundSize::Radius } else { RoundSize::Diameter };
        let round_size = stated_round_size.unwrap_or(usual_round_size);
        let letters = datum_faces.letters_of(feature);
        let datum = (!letters.is_empty()).then(|| format!("Datum {}", letters.join(" and ")));
        let mut draft = Self {
            feature,
            generated_name,
            round_size,
            text: Cow::Borrowed(&feature.name),
            datum_note: None,
            needs_place: false,
            is_retired,
        };
        if draft.generated_name.is_none() {
            draft.datum_note = datum.filter(|datum| !feature.name.contains(datum));
            return draft;
        }
        let kind = kind_and_size(feature, noun, round_size, unit);
        if let Some(datum) = datum {
            draft.text = format!("{datum} {kind}").into();
        } else if feature.position.is_some() || feature.size_mm.is_some() {
            // Every part has many planes, whether or not the others have a requirement.
            draft.needs_place = feature.size_mm.is_none() || is_retired;
            draft.text = (kind[..1].to_uppercase() + &kind[1..]).into();
        } else {
            // With no geometry, the id is all that there is to go by.
            draft.generated_name = None;
        }
        draft
    }

    /// `None` if the feature's name says it all.
    fn finish(&self, place: Option<String>, has_alike: bool) -> Option<FeatureLabel> {
        let text = match (&self.generated_name, place) {
            (Some(name), Some(place)) => {
                Some(format!("{} at {place}{}", self.text, name.occurrence))
            }
            (Some(_), None) if has_alike && self.feature.position.is_none() => {
                Some(format!("{} ({})", self.text, self.feature.name))
            }
            (Some(name), None) => Some(format!("{}{}", self.text, name.occurrence)),
            (None, place) => place.map(|place| format!("{} at {place}", self.text)),
        };
        let datum_note = self.datum_note.clone();
        (text.is_some() || datum_note.is_some()).then_some(FeatureLabel { text, datum_note })
    }
}

/// For each of the features with one text, as few coordinates as tell it from the others.
fn places_of(drafts: &[&Draft], unit: PartUnit) -> Vec<Option<String>> {
    if matches!(drafts, [only] if !only.needs_place) {
        return vec![None];
    }
    let places = |coordinates| -> Vec<_> {
        drafts
            .iter()
            .map(|draft| place(draft.feature, draft.round_size, coordinates, unit))
            .collect()
    };
    let (short_places, full_places) = (places(Coordinates::Significant), places(Coordinates::All));
    // The halves of a hole, and a hole with and without its bottom, are in one place.
    let mut seen_places = FxHashSet::default();
    let mut count_by_short_place: FxHashMap<_, usize> = FxHashMap::default();
    for (short_place, full_place) in short_places.iter().zip(&full_places) {
        if seen_places.insert((short_place, full_place)) {
            *count_by_short_place.entry(short_place).or_default() += 1;
        }
    }
    let are_in_one_place = full_places.iter().all(|place| *place == full_places[0]);
    let mut chosen_places = Vec::new();
    for ((draft, short_place), full_place) in drafts.iter().zip(&short_places).zip(&full_places) {
        chosen_places.push(if are_in_one_place && !draft.needs_place {
            None
        } else if count_by_short_place[short_place] == 1 {
            short_place.clone()
        } else {
            full_place.clone()
        });
    }
    chosen_places
}
