//! Scores the evidence that a new requirement at another position is an old requirement that has
//! moved.

use hextag_model::{Control, FeatureType, RequirementOrigin};
use rustc_hash::FxHashSet;

use super::Matching;
use super::annotation::ComparedAnnotation;
use super::assignment::ScoredPair;
use super::candidate_index::CandidateIndex;
use super::similarity::{LocatedFeature, POSITION_TOLERANCE_MM, SurfaceClass};

/// A pair with at least this many points is linked, unless another pair competes with it.
const MIN_POINTS_TO_LINK: i64 = 5;
/// A pair with at least this many points is offered to the user as a candidate.
const MIN_POINTS_TO_ASK: i64 = 3;

/// A fact that speaks for a pair, or against it if its points are negative.
struct Clue {
    applies: bool,
    points: i64,
    /// How the pair's reason words the clue. An empty text is left out.
    text: &'static str,
}

fn clue(applies: bool, points: i64, text: &'static str) -> Clue {
    Clue { applies, points, text }
}

pub(super) struct MatchScorer<'s, 'a> {
    pub matching: &'s Matching<'a>,
    pub old_revision: CandidateIndex<'s, 'a>,
    pub new_revision: CandidateIndex<'s, 'a>,
    /// The old and new index of each pair that is being scored.
    pub candidates: FxHashSet<(usize, usize)>,
    /// The distance across the part, in millimeters.
    pub part_size_mm: f64,
    /// Whether an earlier round has had the chance to link the siblings of each requirement.
    pub is_last_round: bool,
}

impl MatchScorer<'_, '_> {
    /// Scores one pair. Returns `None` if the evidence is too weak even to offer the pair to the
    /// user.
    pub fn score_pair(&self, old_index: usize, new_index: usize) -> Option<ScoredPair> {
        let old = &self.matching.old_annotations[old_index];
        let new = &self.matching.new_annotations[new_index];
        let is_identical = old.requirement_hash == new.requirement_hash;
        let distance = old.center().zip(new.center()).map(|(a, b)| (a - b).length());
        let has_moved = distance > Some(POSITION_TOLERANCE_MM);
        let shares_unique_name = old.name_key() == new.name_key()
            && self.old_revision.index_of_only_namesake(old).is_some()
            && self.new_revision.index_of_only_namesake(new).is_some();
        let shares_feature_names = distance.is_none()
            && !old.feature_names().is_empty()
            && old.feature_names() == new.feature_names();
        let is_near = distance.is_some_and(|distance| {
            distance <= self.part_size_mm / 10.0 + POSITION_TOLERANCE_MM
                && self.old_revision.is_alone_within(old_index, 2.0 * distance)
                && self.new_revision.is_alone_within(new_index, 2.0 * distance)
        });
        // Siblings are the other requirements on the same features.
        let mut sibling_links = self
            .old_revision
            .siblings_on_same_features(old_index)
            .filter_map(|sibling| self.matching.link_by_old_index[sibling].as_ref())
            .peekable();
        let has_linked_siblings = sibling_links.peek().is_some();
        let follows_siblings = sibling_links.any(|link| {
            self.new_revision
                .siblings_on_same_features(new_index)
                .any(|sibling| sibling == link.new_index)
        });
        let has_similar_siblings =
            !follows_siblings && self.has_similar_siblings(old_index, new_index);
        // If the other revision has the feature too, then the feature did not move.
        let is_reattached = has_moved
            && !follows_siblings
            && (self.new_revision.has_features_of(old) || self.old_revision.has_features_of(new));
        let is_unexplained_move =
            has_moved && !follows_siblings && !shares_unique_name && !is_reattached;
        // A requirement that has both moved and changed may just as well be a new one.
        let nearness_points = if is_identical || !has_moved { 2 } else { 1 };
        let position_clues = [
            clue(shares_unique_name, 2, "it has the same name"),
            clue(shares_feature_names, 3, "its features have the same names"),
            clue(is_near, nearness_points, "it is near its old position"),
            clue(
                follows_siblings,
                6,
                "the other requirements on its feature moved to the same feature",
            ),
            clue(has_similar_siblings, 2, "another requirement on its feature matches too"),
            clue(
                has_similar_siblings
                    && is_unexplained_move
                    && !is_near
                    && !self.are_both_unique(old, new),
                -2,
                "but there are similar requirements",
            ),
            clue(
                is_unexplained_move
                    && self.has_nearer_alternative(old, new, distance.unwrap_or(0.0)),
                -3,
                "but another requirement of its type is nearer",
            ),
            clue(
                is_unexplained_move && has_linked_siblings,
                -2,
                "but the other requirements on its feature moved to a different feature",
            ),
            clue(
                is_reattached && !(shares_unique_name && is_identical),
                -3,
                "but it is on another feature",
            ),
            clue(
                !follows_siblings && !could_be_same_feature(old, new, self.part_size_mm),
                -3,
                "but its feature is of another type",
            ),
        ];
        let requirement_clues = self.requirement_clues(old, new, distance.is_some());
        let clues = || requirement_clues.iter().chain(&position_clues).filter(|clue| clue.applies);
        let points: i64 = clues().map(|clue| clue.points).sum();
        let is_possible = points >= MIN_POINTS_TO_ASK
            || (shares_unique_name || is_identical && is_near) && !is_reattached;
        // A requirement that the old model does not state must be identical to match.
        if !is_possible
            || !is_identical && old.characteristic.requirement_origin != RequirementOrigin::Model
        {
            return None;
        }
        let waits_for_siblings = !self.is_last_round
            && is_unexplained_move
            && !is_near
            && !has_similar_siblings
            && self.old_revision.siblings_on_same_features(old_index).next().is_some();
        let mut clue_texts: Vec<_> =
            clues().map(|clue| clue.text).filter(|text| !text.is_empty()).collect();
        let mut doubt = None;
        if points >= MIN_POINTS_TO_LINK && is_unexplained_move && !has_similar_siblings {
            doubt = self.doubt_about_move(old_index, new, is_near);
        }
        clue_texts.extend(doubt);
        Some(ScoredPair {
            old_index,
            new_index,
            score: 30 * points.max(1) + 20 * i64::from(old.instances.len() == new.instances.len()),
            has_enough_evidence: points >= MIN_POINTS_TO_LINK
                && !waits_for_siblings
                && doubt.is_none(),
            reason: clue_texts.join(", "),
        })
    }

    /// Why a move that no name and no other requirement confirms may instead be a removal here and
    /// an addition there.
    fn doubt_about_move(
        &self,
        old_index: usize,
        new: &ComparedAnnotation,
        is_near: bool,
    ) -> Option<&'static str> {
        let old = &self.matching.old_annotations[old_index];
        let is_congruent = old.has_congruent_features_with(new);
        // Single features have a clue of their own, which allows for translators.
        let is_single = old.features.len() == 1 && new.features.len() == 1;
        if is_near && is_congruent || is_line_on_face(old, new) {
            None
        } else if self.old_revision.has_look_alike(new, old_index) {
            Some("but it may be a copy of another requirement")
        } else if is_congruent || is_near && (is_single || old.has_same_forms_as(new)) {
            None
        } else {
            Some("but its features differ")
        }
    }

    fn requirement_clues(
        &self,
        old: &ComparedAnnotation,
        new: &ComparedAnnotation,
        have_positions: bool,
    ) -> [Clue; 6] {
        let is_identical = old.requirement_hash == new.requirement_hash;
        let is_text = matches!(old.requirement().control, Control::Text(_));
        let text_similarity = old.text_similarity(new);
        let is_similar = !is_identical
            && old.hash_without_tolerances == new.hash_without_tolerances
            && text_similarity >= 0.6;
        let is_unique = (is_identical || is_similar)
            && (is_similar && is_text || self.are_both_unique(old, new));
        let has_same_counts =
            old.instances.len() == new.instances.len() && old.features.len() == new.features.len();
        [
            clue(is_identical, 4, "it has the same callout"),
            clue(is_similar && is_text, 3, "its text is similar"),
            clue(is_similar && !is_text, 2, "it has the same nominal or datums"),
            clue(is_unique, 1, "no other requirement is similar"),
            clue(
                !have_positions && is_unique && is_similar && text_similarity >= 0.75,
                2,
                "its features do not contradict the match",
            ),
            clue(!have_positions && is_identical && has_same_counts, 1, ""),
        ]
    }

    /// Whether each annotation is the only one in its revision that has what the two have in common.
    fn are_both_unique(&self, old: &ComparedAnnotation, new: &ComparedAnnotation) -> bool {
        if old.requirement_hash == new.requirement_hash {
            self.old_revision.identical_count(old) == 1
                && self.new_revision.identical_count(new) == 1
        } else {
            self.old_revision.count_ignoring_tolerances(old) == 1
                && self.new_revision.count_ignoring_tolerances(new) == 1
        }
    }

    /// Whether a different requirement on the old features has a counterpart on the new features.
    fn has_similar_siblings(&self, old_index: usize, new_index: usize) -> bool {
        let Matching { old_annotations: old, new_annotations: new, .. } = self.matching;
        for old_sibling in self.old_revision.siblings_on_same_features(old_index) {
            let sibling_hash = old[old_sibling].hash_without_tolerances;
            let is_counterpart = |new_sibling: usize| {
                new[new_sibling].hash_without_tolerances == sibling_hash
                    && self.candidates.contains(&(old_sibling, new_sibling))
            };
            if sibling_hash != old[old_index].hash_without_tolerances
                && self.new_revision.siblings_on_same_features(new_index).any(is_counterpart)
            {
                return true;
            }
        }
        false
    }

    /// Whether either annotation has an unsettled annotation of its kind, in the other revision,
    /// within half of the `distance` between the two.
    fn has_nearer_alternative(
        &self,
        old: &ComparedAnnotation,
        new: &ComparedAnnotation,
        distance: f64,
    ) -> bool {
        let has_alternative = |annotation: &ComparedAnnotation, other_revision: &CandidateIndex| {
            let Some(center) = annotation.center() else { return false };
            other_revision.has_unsettled_annotation_within(
                annotation.control_kind,
                center,
                distance / 2.0,
            )
        };
        has_alternative(old, &self.new_revision) || has_alternative(new, &self.old_revision)
    }
}

/// One translator attaches a requirement to a face, and another to a line on that face.
fn is_line_on_face(old: &ComparedAnnotation, new: &ComparedAnnotation) -> bool {
    let ([a], [b]) = (&old.features[..], &new.features[..]) else { return false };
    let lies_on = |line: &LocatedFeature, face: &LocatedFeature| {
        line.feature.feature_type == FeatureType::Line
            && face.surface_class == SurfaceClass::Plane
            && (line.position - face.position).dot(face.direction).abs() < POSITION_TOLERANCE_MM
    };
    lies_on(a, b) || lies_on(b, a)
}

/// Whether the new annotation's feature could be the old annotation's feature after a translation.
fn could_be_same_feature(
    old: &ComparedAnnotation,
    new: &ComparedAnnotation,
    part_size_mm: f64,
) -> bool {
    let ([a], [b]) = (&old.features[..], &new.features[..]) else { return true };
    if a.surface_class == SurfaceClass::Point
        || b.surface_class == SurfaceClass::Point
        || is_line_on_face(old, new)
    {
        return true;
    }
    let is_far_sideways = a.surface_class == SurfaceClass::Plane
        && (b.position - a.position).perpendicular_component(a.direction).length()
            > part_size_mm / 10.0;
    a.surface_class == b.surface_class
        && a.direction.is_parallel(b.direction)
        && !a.differs_in_size(b)
        && !a.faces_away_from(b)
        && !is_far_sideways
}
