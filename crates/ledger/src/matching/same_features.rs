//! Matches the same kind of control on the same features, even if its values have changed.

use std::cell::OnceCell;

use hextag_model::FeatureType;
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::{ComparedAnnotation, FeatureOverlap};
use super::assignment::{MAX_CANDIDATES, ScoredPair};
use super::similarity::{
    FeatureIndex, LocatedFeature, MIN_SAME_FACE_SIMILARITY, MIN_SAME_SURFACE_SIMILARITY,
    SurfaceClass,
};
use super::{MatchEvidence, Matching};
use crate::control_kind::ControlKind;

/// How well two annotations agree. Their features count most. Values and names only choose between
/// candidates on the same features.
pub(super) fn agreement_score(
    old: &ComparedAnnotation,
    new: &ComparedAnnotation,
    overlap: FeatureOverlap,
) -> i64 {
    let (a, b) = (old.requirement(), new.requirement());
    let zones = a.zone().zip(b.zone());
    let has_same_zone_shape = zones.is_some_and(|(a, b)| {
        a.shape == b.shape && a.unit_basis.is_some() == b.unit_basis.is_some()
    });
    let has_same_direction = a.direction.zip(b.direction).is_some_and(|(a, b)| a.is_parallel(b));
    let agreements = [
        (old.requirement_hash == new.requirement_hash, 40),
        (old.hash_without_tolerances == new.hash_without_tolerances, 30),
        (have_same_name(old, new), 25),
        (a.modifiers == b.modifiers, 12),
        (a.kind == b.kind, 12),
        (a.remarks == b.remarks, 12),
        (has_same_zone_shape, 12),
        (zones.is_some_and(|(a, b)| a.size == b.size), 12),
        (zones.is_some_and(|(a, b)| a.composite_segment == b.composite_segment), 12),
        (has_same_direction, 12),
    ];
    let requirement_score: i64 =
        agreements.iter().filter(|(agrees, _)| *agrees).map(|(_, points)| points).sum();
    (200.0 * (overlap.smaller_share + overlap.larger_share)) as i64 + requirement_score
}

fn have_same_name(old: &ComparedAnnotation, new: &ComparedAnnotation) -> bool {
    old.first_facet().name.is_some() && old.first_facet().name == new.first_facet().name
}

/// The features of one revision. They are indexed only if a match is in doubt.
struct RevisionFeatures<'s, 'a> {
    annotations: &'s [ComparedAnnotation<'a>],
    index: OnceCell<FeatureIndex<'a, ()>>,
}

impl<'s, 'a> RevisionFeatures<'s, 'a> {
    fn new(annotations: &'s [ComparedAnnotation<'a>]) -> Self {
        Self { annotations, index: OnceCell::new() }
    }

    /// Whether this revision has the very faces of `other`, which is from the other revision, and
    /// yet `annotation` is on none of them.
    fn tells_apart(&self, annotation: &ComparedAnnotation, other: &ComparedAnnotation) -> bool {
        let index = self.index.get_or_init(|| {
            let current =
                self.annotations.iter().filter(|it| it.characteristic.is_in_tagged_file());
            FeatureIndex::new(current.flat_map(|it| &it.features).map(|&feature| (feature, ())))
        });
        if !other.features.iter().all(|feature| index.has_same_face(feature)) {
            return false;
        }
        let own_faces = FeatureIndex::new(annotation.features.iter().map(|&feature| (feature, ())));
        !other.features.iter().any(|feature| own_faces.has_same_face(feature))
    }
}

impl Matching<'_> {
    /// Matches the unsettled old annotations for which `is_eligible` is true.
    ///
    /// Returns the old and new index of each pair that shares features, but too little else to be
    /// matched by this stage.
    pub(super) fn match_on_same_features(
        &mut self,
        is_eligible: impl Fn(&ComparedAnnotation) -> bool,
    ) -> Vec<(usize, usize)> {
        let mut features_by_control: FxHashMap<ControlKind, Vec<_>> = FxHashMap::default();
        let mut old_by_feature_uuid: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for old_index in
            self.unsettled_old_indexes().filter(|&index| is_eligible(&self.old_annotations[index]))
        {
            let ComparedAnnotation { control_kind: control, features, .. } =
                &self.old_annotations[old_index];
            let features_and_indexes = features.iter().map(|&feature| (feature, old_index));
            features_by_control.entry(*control).or_default().extend(features_and_indexes);
            for uuid in features.iter().filter_map(|located_feature| located_feature.feature.uuid) {
                old_by_feature_uuid.entry((*control, uuid)).or_default().push(old_index);
            }
        }
        let feature_index_by_control: FxHashMap<_, _> = (features_by_control.into_iter())
            .map(|(control, features_and_indexes)| {
                (control, FeatureIndex::new(features_and_indexes))
            })
            .collect();

        let old_features = RevisionFeatures::new(&self.old_annotations);
        let new_features = RevisionFeatures::new(&self.new_annotations);
        let mut pairs = Vec::new();
        let mut feature_sharing_pairs = Vec::new();
        for new_index in self.unsettled_new_indexes() {
            let new = &self.new_annotations[new_index];
            let Some(feature_index) = feature_index_by_control.get(&new.control_kind) else {
                continue;
            };
            let mut old_indexes = Vec::new();
            for located_feature in &new.features {
                let annotations_on_similar_feature: Vec<_> = feature_index
                    .similar_to(located_feature)
                    .map(|(_, old_index)| old_index)
                    .collect();
                // A datum plane that every distance starts from does not tell the distances apart.
                if annotations_on_similar_feature.len() <= 2 * MAX_CANDIDATES
                    || new.features.len() == 1
                {
                    old_indexes.extend(annotations_on_similar_feature);
                }
                if let Some(uuid) = located_feature.feature.uuid
                    && let Some(annotations_with_same_uuid) =
                        old_by_feature_uuid.get(&(new.control_kind, uuid))
                {
                    old_indexes.extend(annotations_with_same_uuid.iter().take(MAX_CANDIDATES));
                }
            }
            old_indexes.sort_unstable();
            old_indexes.dedup();
            for old_index in old_indexes {
                match self.score_by_features(old_index, new_index, [&old_features, &new_features]) {
                    Some(pair) => pairs.push(pair),
                    None => feature_sharing_pairs.push((old_index, new_index)),
                }
            }
        }
        self.resolve_pairs(pairs, MatchEvidence::SameFeatures);
        feature_sharing_pairs
    }

    /// Scores a pair by its shared features. Returns `None` if the shared features are too little
    /// evidence for the pair.
    fn score_by_features(
        &self,
        old_index: usize,
        new_index: usize,
        [old_features, new_features]: [&RevisionFeatures; 2],
    ) -> Option<ScoredPair> {
        let (old, new) = (&self.old_annotations[old_index], &self.new_annotations[new_index]);
        let scored_pair = |overlap: FeatureOverlap, has_enough_evidence: bool, reason: &str| {
            let score = agreement_score(old, new, overlap);
            Some(ScoredPair {
                old_index,
                new_index,
                score,
                has_enough_evidence,
                reason: reason.to_owned(),
            })
        };
        let is_same_kind = old.requirement().kind == new.requirement().kind;
        let has_same_nominal_or_datums = old.hash_without_tolerances == new.hash_without_tolerances;
        let is_identical = old.requirement_hash == new.requirement_hash;
        // A hole's depth is not its width, and one note on a face is not another.
        if !is_same_kind && !has_same_nominal_or_datums || old.text_similarity(new) < 0.4 {
            return None;
        }
        let overlap = old.overlap(new);
        if overlap.smaller_share < MIN_SAME_SURFACE_SIMILARITY && have_same_feature_uuids(old, new)
        {
            let overlap = FeatureOverlap {
                smaller_share: MIN_SAME_SURFACE_SIMILARITY,
                larger_share: MIN_SAME_SURFACE_SIMILARITY,
            };
            return scored_pair(overlap, true, "its features have the same persistent ids");
        }
        // A face is not the area that is marked on it, nor the next face in its plane.
        let is_on_other_faces = overlap.larger_share < MIN_SAME_FACE_SIMILARITY
            && !have_same_name(old, new)
            && old.is_on_edges() == new.is_on_edges()
            && (old_features.tells_apart(old, new) || new_features.tells_apart(new, old));
        let mut pair = match (overlap.smaller_share, overlap.larger_share) {
            (0.82.., _) => {
                // With other datums or another nominal, a shared plane or center is not enough.
                let is_vague = |located_feature: &LocatedFeature| {
                    located_feature.feature.feature_type == FeatureType::Other
                        || located_feature.surface_class == SurfaceClass::Plane
                            && overlap.larger_share < 0.95
                };
                let has_enough_evidence = has_same_nominal_or_datums
                    || have_same_name(old, new)
                    || !old.features.iter().any(is_vague);
                scored_pair(
                    overlap,
                    has_enough_evidence,
                    "it is the same type of requirement on the same features",
                )
            }
            // Faces that are far apart may lie on one plane or axis, so more evidence is needed.
            (MIN_SAME_SURFACE_SIMILARITY.., ..0.95) => {
                let zones = old.requirement().zone().zip(new.requirement().zone());
                // The same digits in another unit are a translator's mistake.
                let has_same_digits =
                    has_same_nominal_or_datums && zones.is_some_and(|(a, b)| a.size == b.size);
                let has_enough_evidence =
                    is_identical || has_same_digits || have_same_name(old, new);
                if !has_enough_evidence && !has_same_nominal_or_datums {
                    return None;
                }
                scored_pair(
                    overlap,
                    has_enough_evidence,
                    "it is the same type of requirement on the same surfaces",
                )
            }
            (_, 0.82..) if has_same_nominal_or_datums || overlap.smaller_share > 0.55 => {
                scored_pair(
                    overlap,
                    overlap.smaller_share > 0.55 || is_identical,
                    "it is the same type of requirement on some of the same features",
                )
            }
            _ => None,
        }?;
        if is_on_other_faces {
            pair.has_enough_evidence = false;
            pair.reason =
                "it is the same type of requirement, but on another face there".to_owned();
        }
        Some(pair)
    }
}

/// Whether all features of both annotations have UUIDs, and those are the same.
fn have_same_feature_uuids(old: &ComparedAnnotation, new: &ComparedAnnotation) -> bool {
    let feature_uuids = |annotation: &ComparedAnnotation| {
        annotation
            .features
            .iter()
            .map(|located_feature| located_feature.feature.uuid)
            .collect::<Option<FxHashSet<_>>>()
    };
    feature_uuids(old).is_some_and(|old_uuids| Some(old_uuids) == feature_uuids(new))
}
