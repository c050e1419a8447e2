//! Decides which instance of a matched characteristic continues which old instance.

use std::sync::Arc;

use hextag_geometry::{Transform, Vector};
use hextag_mbc::{Extension, InstanceUuid, Uuid};
use hextag_model::{Feature, FeatureType, Instance};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::matching::{
    FeatureIndex, LocatedFeature, MIN_SAME_SURFACE_SIMILARITY, POSITION_TOLERANCE_MM,
};

/// The maximum number of instances that are paired by distance, because that takes quadratic time.
const MAX_INSTANCES_PAIRED_BY_DISTANCE: usize = 1000;
/// At most this many features of one instance or datum are compared.
pub(super) const MAX_COMPARED_FEATURES: usize = 64;
/// The lowest similarity of a feature that stayed in place, though it may be resized.
const MIN_SAME_POSITION_SCORE: f64 = 0.85;
/// These scores outrank any geometric similarity, which is at most 1.
const SAME_UUID_SCORE: f64 = 3.0;
const SAME_FEATURE_IDENTITY_SCORE: f64 = 2.0;

/// An instance of the old revision, or one that an earlier revision had already removed.
pub(super) struct OldInstance<'a> {
    pub extension: Extension,
    pub features: &'a [Arc<Feature>],
    /// The instance as the old revision has it, or `None` if it had already been removed.
    pub active_instance: Option<&'a Instance>,
}

struct InstanceCandidate {
    score: f64,
    old_index: usize,
    new_index: usize,
}

/// The features that have a position.
pub(super) fn locate_features(features: &[Arc<Feature>]) -> Vec<LocatedFeature<'_>> {
    features.iter().filter_map(|feature| LocatedFeature::from_feature(feature)).collect()
}

pub(super) fn features_center(features: &[Arc<Feature>]) -> Option<Vector> {
    Vector::bounding_box_center(features.iter().filter_map(|feature| feature.position))
}

/// The similarity of the feature, in either list, that has the worst match in the other list.
pub(super) fn worst_similarity(old: &[LocatedFeature], new: &[LocatedFeature]) -> f64 {
    let best_match = |feature: &LocatedFeature, others: &[LocatedFeature]| {
        others
            .iter()
            .take(MAX_COMPARED_FEATURES)
            .map(|other| feature.similarity(other))
            .fold(0.0, f64::max)
    };
    let old_matches =
        old.iter().take(MAX_COMPARED_FEATURES).map(|feature| best_match(feature, new));
    let new_matches =
        new.iter().take(MAX_COMPARED_FEATURES).map(|feature| best_match(feature, old));
    old_matches.chain(new_matches).reduce(f64::min).unwrap_or(0.0)
}

/// For each new instance, the index of the old instance that it continues.
pub(super) fn pair_instances(
    characteristic_uuid: Uuid,
    old: &[OldInstance],
    new: &[&Instance],
    is_same_file: bool,
) -> Vec<Option<usize>> {
    if let ([OldInstance { active_instance: Some(_), extension, .. }], [_]) = (old, new)
        && extension.is_empty()
    {
        return vec![Some(0)];
    }
    let mut old_indexes = vec![None; new.len()];
    let mut is_old_paired = vec![false; old.len()];
    for InstanceCandidate { score, old_index, new_index } in
        ranked_candidates(characteristic_uuid, old, new)
    {
        // Among several features on one plane or axis, only one that has barely moved is surely the
        // same.
        let has_barely_moved = || {
            features_center(old[old_index].features)
                .zip(features_center(&new[new_index].features))
                .is_none_or(|(from, to)| {
                    (to - from).length() < distance_to_neighbor(old, old_index) / 2.0
                })
        };
        if old_indexes[new_index].is_none()
            && !is_old_paired[old_index]
            && (score >= MIN_SAME_POSITION_SCORE || has_barely_moved())
        {
            old_indexes[new_index] = Some(old_index);
            is_old_paired[old_index] = true;
        }
    }
    if is_same_file {
        pair_by_face_ids(old, new, &mut old_indexes, &mut is_old_paired);
    }
    let unpaired_old_indexes: Vec<_> = (0..old.len())
        .filter(|&index| !is_old_paired[index] && old[index].active_instance.is_some())
        .collect();
    let unpaired_new_indexes: Vec<_> =
        (0..new.len()).filter(|&index| old_indexes[index].is_none()).collect();
    for (old_index, new_index) in
        pair_remaining(old, new, &unpaired_old_indexes, &unpaired_new_indexes)
    {
        old_indexes[new_index] = Some(old_index);
    }
    old_indexes
}

/// Pairs each remaining new instance with the first old one whose faces it has. In one file an id
/// always means the same face, so this holds where an earlier hextag took each half of a hole for a
/// feature.
fn pair_by_face_ids(
    old: &[OldInstance],
    new: &[&Instance],
    old_indexes: &mut [Option<usize>],
    is_old_paired: &mut [bool],
) {
    fn face_ids(features: &[Arc<Feature>]) -> impl Iterator<Item = &str> {
        features.iter().flat_map(|feature| feature.id.split('+'))
    }
    // A face that several instances share, as distances from one datum do, tells none apart.
    let mut only_new_index_by_face = FxHashMap::default();
    for (new_index, instance) in new.iter().enumerate() {
        for id in face_ids(&instance.features) {
            only_new_index_by_face
                .entry(id)
                .and_modify(|index| *index = None)
                .or_insert(Some(new_index));
        }
    }
    for (old_index, instance) in old.iter().enumerate() {
        let new_indexes: Option<Vec<_>> =
            face_ids(instance.features).map(|id| only_new_index_by_face.get(id).copied()).collect();
        let mut new_indexes = new_indexes.into_iter().flatten().flatten();
        if let Some(new_index) = new_indexes.next()
            && new_indexes.all(|other_index| other_index == new_index)
            && instance.active_instance.is_some()
            && !is_old_paired[old_index]
            && old_indexes[new_index].is_none()
        {
            old_indexes[new_index] = Some(old_index);
            is_old_paired[old_index] = true;
        }
    }
}

/// What identifies the features apart from their geometry: each one's UUID or, if it has no
/// position, its name. `None` if any of them can be identified only by geometry.
fn feature_identities(features: &[Arc<Feature>]) -> Option<Vec<String>> {
    let has_identity =
        |feature: &Arc<Feature>| feature.uuid.is_some() || feature.position.is_none();
    if features.is_empty() || !features.iter().all(has_identity) {
        return None;
    }
    let identity = |feature: &Arc<Feature>| {
        feature.uuid.map_or_else(|| feature.name.clone(), |uuid| uuid.to_string())
    };
    Some(features.iter().map(identity).collect())
}

/// The pairs that share a UUID, feature identities or geometry, with the best first.
fn ranked_candidates(
    characteristic_uuid: Uuid,
    old: &[OldInstance],
    new: &[&Instance],
) -> Vec<InstanceCandidate> {
    let new_has_uuids = new.iter().any(|instance| instance.qif_item_uuid.is_some());
    let mut old_by_uuid = FxHashMap::default();
    let mut old_by_identities = FxHashMap::default();
    let mut old_features = Vec::new();
    for (old_index, instance) in old.iter().enumerate() {
        if new_has_uuids {
            let ledger_uuid =
                InstanceUuid { base_uuid: characteristic_uuid, extension: instance.extension };
            old_by_uuid.insert(ledger_uuid.to_derived_uuid(), old_index);
            if let Some(item_uuid) =
                instance.active_instance.and_then(|current| current.qif_item_uuid)
            {
                old_by_uuid.insert(item_uuid, old_index);
            }
        }
        if let Some(identities) = feature_identities(instance.features) {
            old_by_identities.insert(identities, old_index);
        }
        old_features.extend(
            locate_features(instance.features).into_iter().map(|feature| (feature, old_index)),
        );
    }
    let old_feature_index = FeatureIndex::new(old_features);
    let to_old_position = reverse_pattern_shift(old, new, &old_feature_index).unwrap_or_default();

    let mut candidates = Vec::new();
    for (new_index, instance) in new.iter().enumerate() {
        if let Some(&old_index) = instance.qif_item_uuid.and_then(|uuid| old_by_uuid.get(&uuid)) {
            candidates.push(InstanceCandidate { score: SAME_UUID_SCORE, old_index, new_index });
        }
        if let Some(identities) = feature_identities(&instance.features)
            && let Some(&old_index) = old_by_identities.get(&identities)
        {
            candidates.push(InstanceCandidate {
                score: SAME_FEATURE_IDENTITY_SCORE,
                old_index,
                new_index,
            });
        }
        let features: Vec<_> = locate_features(&instance.features)
            .iter()
            .map(|feature| feature.transformed(&to_old_position))
            .collect();
        let mut similar_old_indexes: Vec<_> = (features.iter())
            .flat_map(|feature| old_feature_index.similar_to(feature))
            .map(|(_, old_index)| old_index)
            .collect();
        similar_old_indexes.sort_unstable();
        similar_old_indexes.dedup();
        for old_index in similar_old_indexes {
            let score = worst_similarity(&locate_features(old[old_index].features), &features);
            if score >= MIN_SAME_SURFACE_SIMILARITY {
                candidates.push(InstanceCandidate { score, old_index, new_index });
            }
        }
    }
    candidates.sort_by(|a, b| {
        b.score
            .total_cmp(&a.score)
            .then((a.old_index, a.new_index).cmp(&(b.old_index, b.new_index)))
    });
    candidates
}

/// The translation that takes a pattern back to its old position, if it has shifted as a whole.
fn reverse_pattern_shift(
    old: &[OldInstance],
    new: &[&Instance],
    old_features: &FeatureIndex<usize>,
) -> Option<Transform> {
    let current_instances: Vec<_> =
        old.iter().filter(|instance| instance.active_instance.is_some()).collect();
    let old_center = Vector::bounding_box_center(
        current_instances.iter().filter_map(|instance| features_center(instance.features)),
    )?;
    let new_center = Vector::bounding_box_center(
        new.iter().filter_map(|instance| features_center(&instance.features)),
    )?;
    if current_instances.len() != new.len()
        || (new_center - old_center).length() < POSITION_TOLERANCE_MM
    {
        return None;
    }
    let count_coinciding = |transform: &Transform| {
        let coincides = |feature: &LocatedFeature| {
            old_features
                .similar_to(&feature.transformed(transform))
                .any(|(similarity, _)| similarity > 0.95)
        };
        new.iter()
            .filter(|instance| locate_features(&instance.features).iter().all(coincides))
            .count()
    };
    // A row that lost its first hole and gained one at its end has not shifted.
    if 2 * count_coinciding(&Transform::default()) >= new.len() {
        return None;
    }
    let translation = Transform::default().with_translation_mapping(new_center, old_center);
    (count_coinciding(&translation) == new.len()).then_some(translation)
}

/// The distance from the old instance at `index` to the nearest other one.
fn distance_to_neighbor(old: &[OldInstance], index: usize) -> f64 {
    if old.len() > MAX_INSTANCES_PAIRED_BY_DISTANCE {
        return POSITION_TOLERANCE_MM;
    }
    let Some(origin) = features_center(old[index].features) else { return POSITION_TOLERANCE_MM };
    let distances =
        old.iter().filter_map(|other| Some((features_center(other.features)? - origin).length()));
    distances.filter(|&distance| distance > POSITION_TOLERANCE_MM).fold(f64::MAX, f64::min)
}

/// Pairs the instances that have moved or have no position. Returns old and new indexes.
fn pair_remaining(
    old: &[OldInstance],
    new: &[&Instance],
    unpaired_old_indexes: &[usize],
    unpaired_new_indexes: &[usize],
) -> Vec<(usize, usize)> {
    let old_centers: Option<Vec<_>> =
        unpaired_old_indexes.iter().map(|&index| features_center(old[index].features)).collect();
    let new_centers: Option<Vec<_>> =
        unpaired_new_indexes.iter().map(|&index| features_center(&new[index].features)).collect();
    let Some((old_centers, new_centers)) = old_centers.zip(new_centers) else {
        // Instances on no feature are paired in order. Instances on named features must match by
        // name, unless only one is left in each revision.
        let lacks_features =
            unpaired_old_indexes.iter().all(|&index| old[index].features.is_empty())
                || unpaired_new_indexes.iter().all(|&index| new[index].features.is_empty());
        if lacks_features || unpaired_old_indexes.len() == 1 && unpaired_new_indexes.len() == 1 {
            return unpaired_old_indexes
                .iter()
                .copied()
                .zip(unpaired_new_indexes.iter().copied())
                .collect();
        }
        return Vec::new();
    };
    if unpaired_old_indexes.len() != unpaired_new_indexes.len()
        || unpaired_old_indexes.len() > MAX_INSTANCES_PAIRED_BY_DISTANCE
    {
        return Vec::new();
    }
    // If the whole pattern has moved, align its old and new centers before measuring distances.
    let is_whole_pattern = unpaired_new_indexes.len() == new.len()
        && old.iter().filter(|instance| instance.active_instance.is_some()).count()
            == unpaired_old_indexes.len();
    let [old_center, new_center] = [&old_centers, &new_centers]
        .map(|centers| Vector::bounding_box_center(centers.iter().copied()));
    let pattern_shift = match old_center.zip(new_center) {
        Some((from, to)) if is_whole_pattern => to - from,
        _ => Vector::default(),
    };
    let spacing_divisor = if is_whole_pattern { 2.0 } else { 4.0 };

    let new_types: FxHashSet<_> = new.iter().filter_map(|it| surface_type(&it.features)).collect();

    let mut paired_new_indexes = FxHashSet::default();
    let mut pairs = Vec::new();
    for (&old_index, &from) in unpaired_old_indexes.iter().zip(&old_centers) {
        // Translators differ on a feature's type, so it counts only if the new file has that type too.
        let old_type = surface_type(old[old_index].features).filter(|it| new_types.contains(it));
        let options =
            unpaired_new_indexes.iter().zip(&new_centers).filter_map(|(&new_index, &to)| {
                if old_type.is_some() && old_type != surface_type(&new[new_index].features) {
                    return None;
                }
                let distance = (to - from - pattern_shift).length();
                let penalty = shape_penalty(old[old_index].features, &new[new_index].features)?;
                Some((distance + penalty, distance, new_index))
            });
        if let Some((_, distance, new_index)) = options.min_by(|a, b| a.0.total_cmp(&b.0))
            && distance < distance_to_neighbor(old, old_index) / spacing_divisor
            && paired_new_indexes.insert(new_index)
        {
            pairs.push((old_index, new_index));
        }
    }
    pairs
}

/// The type of an instance's only feature. Part of a cylinder counts as a cylinder.
fn surface_type(features: &[Arc<Feature>]) -> Option<FeatureType> {
    let [feature] = features else { return None };
    Some(if feature.is_cylinder() { FeatureType::Cylinder } else { feature.feature_type })
}

/// The difference in extent between two single faces, which tells apart faces around one center.
/// `None` if they face opposite ways, and so cannot be the same face.
fn shape_penalty(old: &[Arc<Feature>], new: &[Arc<Feature>]) -> Option<f64> {
    let ([old], [new, ..]) = (old, new) else { return Some(0.0) };
    match LocatedFeature::from_feature(old).zip(LocatedFeature::from_feature(new)) {
        Some((old, new)) if old.faces_away_from(&new) => None,
        Some((old, new)) => Some(old.extent_difference(&new)),
        None => Some(0.0),
    }
}
