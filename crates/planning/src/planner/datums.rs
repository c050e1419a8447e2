//! Which datums a plan needs, and in which order they can be established.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use hextag_model::{Characteristic, DatumFeature, Feature, Requirement};
use hextag_spc::required_instances;
use rustc_hash::FxHashMap;

pub(super) struct RequiredDatum<'a> {
    pub letter: &'a str,
    /// The datum's features, and those of its datum targets.
    pub features: Vec<&'a Feature>,
    /// The first requirement that references the datum. Rules query it when the datum is probed.
    pub first_requirement: &'a Requirement,
    /// The letters of the datums that precede this datum in some feature control frame.
    preceded_by: BTreeSet<&'a str>,
    /// The letters of the datums that the tolerances on this datum's features reference.
    located_from: BTreeSet<&'a str>,
}

pub(super) struct DatumOrder<'a> {
    pub datums: Vec<RequiredDatum<'a>>,
    /// For each face id, the index of the first datum that has the face.
    index_by_face: FxHashMap<&'a str, usize>,
}

/// A STEP feature's id lists its faces, and two features may share faces.
fn face_ids(feature: &Feature) -> impl Iterator<Item = &str> {
    feature.id.split('+').filter(|id| !id.is_empty())
}

/// The precedence and letter of each datum that a requirement references.
fn referenced_datums(requirement: &Requirement) -> impl Iterator<Item = (u8, &str)> {
    let datums = requirement.zone().into_iter().flat_map(|zone| zone.datums.iter());
    datums.flat_map(|datum| {
        datum.feature_uses.iter().map(|reference| (datum.precedence, reference.letter.as_str()))
    })
}

impl<'a> DatumOrder<'a> {
    pub fn new(characteristics: &[&'a Characteristic], definitions: &'a [DatumFeature]) -> Self {
        let mut instances = Vec::new();
        for &characteristic in characteristics {
            for (_, instance) in required_instances(characteristic) {
                instances.push((instance, characteristic.requirement_for(instance)));
            }
        }
        let mut datum_by_letter = BTreeMap::new();
        for &(_, requirement) in &instances {
            for (precedence, letter) in referenced_datums(requirement) {
                let datum = datum_by_letter.entry(letter).or_insert_with(|| RequiredDatum {
                    letter,
                    features: datum_features_for(letter, definitions),
                    first_requirement: requirement,
                    preceded_by: BTreeSet::new(),
                    located_from: BTreeSet::new(),
                });
                let earlier_datums =
                    referenced_datums(requirement).filter(|(other, _)| *other < precedence);
                datum.preceded_by.extend(earlier_datums.map(|(_, letter)| letter));
            }
        }
        let mut alphabetical_order = Self::with_order(datum_by_letter.into_values().collect());
        for (instance, requirement) in instances {
            if let Some(index) = alphabetical_order.last_datum_index(&instance.features) {
                let datum = &mut alphabetical_order.datums[index];
                let letters = referenced_datums(requirement).map(|(_, letter)| letter);
                datum.located_from.extend(letters.filter(|letter| *letter != datum.letter));
            }
        }
        Self::with_order(sort_by_dependencies(alphabetical_order.datums))
    }

    fn with_order(datums: Vec<RequiredDatum<'a>>) -> Self {
        let mut index_by_face = FxHashMap::default();
        for (index, datum) in datums.iter().enumerate() {
            for face_id in datum.features.iter().flat_map(|feature| face_ids(feature)) {
                index_by_face.entry(face_id).or_insert(index);
            }
        }
        Self { datums, index_by_face }
    }

    /// The index of the first datum that shares a face with the feature.
    pub fn first_datum_index(&self, feature: &Feature) -> Option<usize> {
        face_ids(feature).filter_map(|id| self.index_by_face.get(id)).min().copied()
    }

    /// If all the features are datum features, the index of the last of their datums.
    pub fn last_datum_index(&self, features: &[Arc<Feature>]) -> Option<usize> {
        let mut last_index = None;
        for feature in features {
            last_index = last_index.max(Some(self.first_datum_index(feature)?));
        }
        last_index
    }
}

fn datum_features_for<'a>(letter: &str, definitions: &'a [DatumFeature]) -> Vec<&'a Feature> {
    let mut features = Vec::new();
    for datum in definitions.iter().filter(|datum| datum.letter == letter) {
        features.extend(datum.features.iter().map(Arc::as_ref));
        features.extend(
            datum.target_uses.iter().filter_map(|target_use| target_use.target.feature.as_deref()),
        );
    }
    features
}

/// Puts each datum after its dependencies. Two frames may rank the same datums in opposite orders,
/// so `located_from` outweighs `preceded_by`.
fn sort_by_dependencies(mut remaining_datums: Vec<RequiredDatum>) -> Vec<RequiredDatum> {
    let mut datums = Vec::new();
    let mut established_letters = BTreeSet::new();
    loop {
        let unmet_dependencies = |datum: &RequiredDatum| {
            (
                !datum.located_from.is_subset(&established_letters),
                !datum.preceded_by.is_subset(&established_letters),
            )
        };
        let Some(next_index) =
            (0..remaining_datums.len()).min_by_key(|&i| unmet_dependencies(&remaining_datums[i]))
        else {
            return datums;
        };
        established_letters.insert(remaining_datums[next_index].letter);
        datums.push(remaining_datums.remove(next_index));
    }
}
