//! Finds out whether the whole part was translated or rotated between two revisions.
//!
//! Features that share a datum letter or a rare requirement suggest candidate transforms. The
//! transform that puts the most requirements onto similar ones wins. Requirements are counted, not
//! just features, so that a symmetric part is not mistaken for one that stayed in place.

use std::cmp::Reverse;

use hextag_geometry::{Transform, Vector};
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::ComparedAnnotation;
use super::similarity::{
    FeatureIndex, LocatedFeature, MIN_SAME_SURFACE_SIMILARITY, POSITION_TOLERANCE_MM, SurfaceClass,
};
use crate::ledger::DatumGeometry;

/// The maximum number of pairs of features that suggest transforms.
const MAX_ANCHORS: usize = 96;
/// The maximum number of transforms that are scored.
const MAX_TRANSFORMS: usize = 400;
/// The maximum number of requirements that are used to score each transform.
const MAX_SAMPLED_ANNOTATIONS: usize = 150;
/// The least amount by which a transform's score must exceed that of the identity.
const MIN_SCORE_GAIN: f64 = 1.5;

#[derive(Clone, Copy)]
pub(super) struct RevisionGeometry<'s, 'a> {
    pub annotations: &'s [ComparedAnnotation<'a>],
    pub datums: &'a [DatumGeometry],
}

/// A feature of the old revision, and a feature of the new one that may be the same.
struct AnchorPair<'a> {
    old: LocatedFeature<'a>,
    new: LocatedFeature<'a>,
}

/// Finds the transform of the whole part. Returns `None` if the part has not moved, or if no
/// transform fits clearly better than the identity.
pub(super) fn find_part_transform<'a>(
    old: RevisionGeometry<'_, 'a>,
    new: RevisionGeometry<'_, 'a>,
) -> Option<Transform> {
    let is_located = |annotation: &&ComparedAnnotation| {
        annotation.characteristic.is_in_tagged_file() && !annotation.features.is_empty()
    };
    let old_annotations: Vec<_> = old.annotations.iter().filter(is_located).collect();
    let scorer = TransformScorer::new(&old_annotations, old.datums, new);
    let identity_scores = scorer.scores(&Transform::default());
    let identity_score: f64 = identity_scores.iter().sum();
    let max_score = (scorer.sampled_old_annotations.len() + 2 * scorer.datum_pairs.len()) as f64;
    if identity_score + MIN_SCORE_GAIN > max_score {
        return None;
    }

    let anchors = choose_anchors(&scorer.datum_pairs, &old_annotations, new.annotations);
    let mut best: Option<(Transform, f64)> = None;
    for transform in candidate_transforms(&anchors) {
        let score: f64 = scorer.scores(&transform).iter().sum();
        // Of two transforms with equal scores, the smaller rotation wins.
        let is_better = best.is_none_or(|(best_transform, best_score)| {
            score > best_score + 1e-6
                || score > best_score - 1e-6
                    && transform.rotation_degrees() < best_transform.rotation_degrees() - 1e-3
        });
        if is_better {
            best = Some((transform, score));
        }
    }
    let (transform, score) = best?;
    // Features that are still where they were, and that the transform would displace, count against
    // it.
    let lost_score: f64 = (identity_scores.into_iter().zip(scorer.scores(&transform)))
        .filter(|(score_in_place, transformed_score)| *transformed_score < score_in_place / 4.0)
        .map(|(score_in_place, _)| score_in_place)
        .sum();
    let clearly_beats_identity =
        score >= identity_score + MIN_SCORE_GAIN + 3.0 * lost_score && score >= max_score / 4.0;
    clearly_beats_identity.then_some(transform)
}

/// Measures how well a transform lays the old revision onto the new one.
struct TransformScorer<'s, 'a> {
    /// An evenly spread sample of the old annotations.
    sampled_old_annotations: Vec<&'s ComparedAnnotation<'a>>,
    new_annotations: &'s [ComparedAnnotation<'a>],
    /// The features of `new_annotations`, each with the index of its annotation.
    new_features: FeatureIndex<'a, usize>,
    /// The old and the new datum for each letter that both revisions have.
    datum_pairs: Vec<(&'a DatumGeometry, &'a DatumGeometry)>,
}

impl<'s, 'a> TransformScorer<'s, 'a> {
    fn new(
        old_annotations: &[&'s ComparedAnnotation<'a>],
        old_datums: &'a [DatumGeometry],
        new: RevisionGeometry<'s, 'a>,
    ) -> Self {
        let new_features = (new.annotations.iter().enumerate()).flat_map(|(index, annotation)| {
            annotation.features.iter().map(move |&feature| (feature, index))
        });
        let with_new_datum = |old_datum: &'a DatumGeometry| {
            Some((old_datum, new.datums.iter().find(|datum| datum.letter == old_datum.letter)?))
        };
        Self {
            sampled_old_annotations: old_annotations
                .iter()
                .copied()
                .step_by(old_annotations.len() / MAX_SAMPLED_ANNOTATIONS + 1)
                .collect(),
            new_annotations: new.annotations,
            new_features: FeatureIndex::new(new_features),
            datum_pairs: old_datums.iter().filter_map(with_new_datum).take(26).collect(),
        }
    }

    /// A score from 0 to 1 for each sampled annotation, followed by one from 0 to 2 for each datum.
    fn scores(&self, transform: &Transform) -> Vec<f64> {
        let annotation_scores = self
            .sampled_old_annotations
            .iter()
            .map(|annotation| self.annotation_score(annotation, transform));
        let datum_scores =
            self.datum_pairs.iter().map(|(old, new)| datum_score(old, new, transform));
        annotation_scores.chain(datum_scores).collect()
    }

    fn annotation_score(&self, old: &ComparedAnnotation, transform: &Transform) -> f64 {
        let mut total_score = 0.0;
        for feature in old.features.iter().take(4) {
            let mut best_score: f64 = 0.0;
            for (similarity, new_index) in
                self.new_features.similar_to(&feature.transformed(transform))
            {
                let new = &self.new_annotations[new_index];
                if similarity >= MIN_SAME_SURFACE_SIMILARITY && new.control_kind == old.control_kind
                {
                    let weight =
                        if new.requirement_hash == old.requirement_hash { 1.0 } else { 0.5 };
                    best_score = best_score.max(similarity * weight);
                }
            }
            total_score += best_score;
        }
        total_score / old.features.len().min(4) as f64
    }
}

fn datum_score(old: &DatumGeometry, new: &DatumGeometry, transform: &Transform) -> f64 {
    let mut best_similarity: f64 = 0.0;
    for old_feature in old.located_features().take(4) {
        let transformed_feature = old_feature.transformed(transform);
        for new_feature in new.located_features().take(64) {
            best_similarity = best_similarity.max(transformed_feature.similarity(&new_feature));
        }
    }
    2.0 * best_similarity
}

/// Pairs the features of datums with the same letter, and then those of rare requirements.
fn choose_anchors<'a>(
    datum_pairs: &[(&'a DatumGeometry, &'a DatumGeometry)],
    old_annotations: &[&ComparedAnnotation<'a>],
    new_annotations: &[ComparedAnnotation<'a>],
) -> Vec<AnchorPair<'a>> {
    let mut anchors = Vec::new();
    for (old_datum, new_datum) in datum_pairs {
        if let Some(old) = old_datum.located_features().next() {
            anchors.extend(new_datum.located_features().take(8).map(|new| AnchorPair { old, new }));
        }
    }
    anchors.extend(anchors_from_rare_requirements(old_annotations, new_annotations));
    anchors.retain(|AnchorPair { old, new }| {
        old.surface_class == new.surface_class && !old.differs_in_size(new)
    });
    let mut seen_id_pairs = FxHashSet::default();
    anchors
        .retain(|AnchorPair { old, new }| seen_id_pairs.insert((&old.feature.id, &new.feature.id)));
    anchors.truncate(MAX_ANCHORS);
    anchors
}

/// Pairs the features of requirements that have the same nominal or datums, the rarest first.
fn anchors_from_rare_requirements<'a>(
    old_annotations: &[&ComparedAnnotation<'a>],
    new_annotations: &[ComparedAnnotation<'a>],
) -> Vec<AnchorPair<'a>> {
    #[derive(Default)]
    struct FeaturesOfBothRevisions<'a> {
        old: Vec<LocatedFeature<'a>>,
        new: Vec<LocatedFeature<'a>>,
    }

    let mut features_by_hash: FxHashMap<u64, FeaturesOfBothRevisions> = FxHashMap::default();
    for annotation in old_annotations {
        features_by_hash
            .entry(annotation.hash_without_tolerances)
            .or_default()
            .old
            .extend(&annotation.features);
    }
    for annotation in new_annotations {
        if let Some(features) = features_by_hash.get_mut(&annotation.hash_without_tolerances) {
            features.new.extend(&annotation.features);
        }
    }
    let mut feature_groups: Vec<_> = features_by_hash.into_iter().collect();
    feature_groups
        .sort_by_key(|(hash, features)| (features.old.len().max(features.new.len()), *hash));
    let mut anchors = Vec::new();
    for (_, features) in feature_groups {
        for &old in features.old.iter().take(2) {
            anchors.extend(features.new.iter().take(32).map(|&new| AnchorPair { old, new }));
        }
        if anchors.len() >= 4 * MAX_ANCHORS {
            break;
        }
    }
    anchors.truncate(4 * MAX_ANCHORS);
    anchors
}

/// The signs that a feature's direction may have. Only a plane's direction has a definite sign.
fn direction_signs(feature: &LocatedFeature) -> &'static [f64] {
    if feature.surface_class == SurfaceClass::Plane { &[1.0] } else { &[1.0, -1.0] }
}

/// The transforms that the anchors suggest, starting with those that are suggested most often.
fn candidate_transforms(anchors: &[AnchorPair]) -> Vec<Transform> {
    // Transforms that round to the same X axis, Y axis and translation share their votes.
    let mut votes_by_rounded_transform: FxHashMap<[[i64; 3]; 3], (usize, Transform)> =
        FxHashMap::default();
    let mut vote_for = |transform: Transform| {
        let round = |vector: Vector, step: f64| vector.0.map(|x| (x / step).round() as i64);
        let [x_axis, y_axis] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]
            .map(|axis| round(transform.transform_direction(Vector(axis)), 1e-4));
        let key = [x_axis, y_axis, round(transform.translation, POSITION_TOLERANCE_MM)];
        votes_by_rounded_transform.entry(key).or_insert((0, transform)).0 += 1;
    };
    for first in anchors {
        let with_translation = |rotation: Transform| {
            rotation.with_translation_mapping(first.old.position, first.new.position)
        };
        vote_for(with_translation(Transform::default()));
        if first.old.surface_class == SurfaceClass::Point {
            continue;
        }
        for &sign in direction_signs(&first.old) {
            let new_axis = first.new.direction * sign;
            if let Some(rotation) =
                Transform::rotation_between_directions(first.old.direction, new_axis)
            {
                vote_for(with_translation(rotation));
            }
            for second in anchors {
                for rotation in rotations_fixed_by(first, new_axis, second) {
                    vote_for(with_translation(rotation));
                    if let Some(transform) = align_three_planes(rotation, first, second, anchors) {
                        vote_for(transform);
                    }
                }
            }
        }
    }
    let mut votes: Vec<_> = votes_by_rounded_transform.into_iter().collect();
    votes.sort_by_key(|(key, (count, _))| (Reverse(*count), *key));
    votes.into_iter().take(MAX_TRANSFORMS).map(|(_, (_, transform))| transform).collect()
}

/// The rotations that take the old direction of `first` to `new_axis`. The angle about that axis is
/// fixed by the position of `second`, or by its direction.
fn rotations_fixed_by(
    first: &AnchorPair,
    new_axis: Vector,
    second: &AnchorPair,
) -> impl Iterator<Item = Transform> {
    let old_axis = first.old.direction;
    let old_offset = second.old.position - first.old.position;
    let new_offset = second.new.position - first.new.position;
    let keeps_radius = (old_offset.perpendicular_component(old_axis).length()
        - new_offset.perpendicular_component(new_axis).length())
    .abs()
        < POSITION_TOLERANCE_MM;
    let offset_pair = keeps_radius.then_some((old_offset, new_offset));
    let direction_pairs = direction_signs(&second.old)
        .iter()
        .map(|&sign| (second.old.direction, second.new.direction * sign))
        .filter(move |(old, new)| (old.dot(old_axis) - new.dot(new_axis)).abs() < 1e-4);
    offset_pair.into_iter().chain(direction_pairs).filter_map(move |(old, new)| {
        Transform::rotation_between_frames([old_axis, old], [new_axis, new])
    })
}

/// Adds the translation that lays two planes, and a third plane from `anchors`, onto their new
/// positions. This works even though files differ on where the center of a plane is.
fn align_three_planes(
    rotation: Transform,
    first: &AnchorPair,
    second: &AnchorPair,
    anchors: &[AnchorPair],
) -> Option<Transform> {
    let is_aligned_plane = |AnchorPair { old, new }: &AnchorPair| {
        matches!(old.surface_class, SurfaceClass::Plane | SurfaceClass::Slab)
            && rotation.transform_direction(old.direction).is_parallel(new.direction)
    };
    if !is_aligned_plane(first) || !is_aligned_plane(second) {
        return None;
    }
    let (a, b) = (first.new.direction, second.new.direction);
    let is_independent = |anchor: &AnchorPair| a.cross(b).dot(anchor.new.direction).abs() > 0.1;
    let third = anchors.iter().find(|anchor| is_independent(anchor) && is_aligned_plane(anchor))?;
    let c = third.new.direction;
    // Solve for the translation whose components along the normals `a`, `b` and `c` are `x`, `y`
    // and `z`.
    let [x, y, z] = [first, second, third].map(|AnchorPair { old, new }| {
        (new.position - rotation.transform_direction(old.position)).dot(new.direction)
    });
    let translation =
        (b.cross(c) * x + c.cross(a) * y + a.cross(b) * z) * a.cross(b).dot(c).recip();
    Some(rotation.with_translation_mapping(Vector::default(), translation))
}
