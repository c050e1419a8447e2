//! Matches requirements whose features have moved or are unknown, by their values, by the other
//! requirements on the same features, and by how unique they are.

use hextag_geometry::Vector;
use hextag_model::RequirementOrigin;
use rustc_hash::{FxHashMap, FxHashSet};

use super::annotation::{ComparedAnnotation, FeatureOverlap};
use super::assignment::{MAX_CANDIDATES, ScoredPair};
use super::candidate_index::CandidateIndex;
use super::same_features::agreement_score;
use super::scorer::MatchScorer;
use super::similarity::position_sort_key;
use super::{MatchEvidence, Matching};
use crate::ledger::DatumGeometry;

impl<'a> Matching<'a> {
    /// Links the unsettled annotations that have moved. `feature_sharing_pairs` are further
    /// candidates: the old and new indexes of annotations that share features.
    pub(super) fn match_moved(
        &mut self,
        feature_sharing_pairs: &[(usize, usize)],
        old_datums: &'a [DatumGeometry],
        new_datums: &'a [DatumGeometry],
    ) {
        // The links of the first round tell the second round which feature has become which.
        for is_last_round in [false, true] {
            if self.unsettled_old_indexes().next().is_none()
                || self.unsettled_new_indexes().next().is_none()
            {
                return;
            }
            let pairs = self.score_moved_pairs(
                feature_sharing_pairs,
                old_datums,
                new_datums,
                is_last_round,
            );
            if is_last_round {
                self.resolve_pairs(pairs, MatchEvidence::Similarity);
            } else {
                // Ambiguous pairs stay unsettled, so that the last round can score them again.
                self.link_clear_pairs(pairs, MatchEvidence::Similarity);
            }
        }
    }

    fn score_moved_pairs(
        &self,
        feature_sharing_pairs: &[(usize, usize)],
        old_datums: &'a [DatumGeometry],
        new_datums: &'a [DatumGeometry],
        is_last_round: bool,
    ) -> Vec<ScoredPair> {
        let transform = self.part_transform.unwrap_or_default();
        let old_datum_features = (old_datums.iter().flat_map(DatumGeometry::located_features))
            .map(|feature| feature.transformed(&transform));
        let new_datum_features = new_datums.iter().flat_map(DatumGeometry::located_features);
        let old_revision =
            CandidateIndex::new(&self.old_annotations, &self.is_old_settled, old_datum_features);
        let new_revision =
            CandidateIndex::new(&self.new_annotations, &self.is_new_settled, new_datum_features);
        let candidates = self.candidate_pairs(feature_sharing_pairs, &old_revision, &new_revision);
        let mut sorted_candidates: Vec<_> = candidates.iter().copied().collect();
        sorted_candidates.sort_unstable();
        let scorer = MatchScorer {
            matching: self,
            old_revision,
            new_revision,
            candidates,
            part_size_mm: self.part_size_mm(),
            is_last_round,
        };
        sorted_candidates
            .into_iter()
            .filter_map(|(old_index, new_index)| scorer.score_pair(old_index, new_index))
            .collect()
    }

    /// The diameter of a sphere around the new revision's features, in millimeters.
    fn part_size_mm(&self) -> f64 {
        let positions = || {
            self.new_annotations
                .iter()
                .flat_map(|annotation| &annotation.features)
                .map(|feature| feature.position)
        };
        let Some(center) = Vector::bounding_box_center(positions()) else { return 0.0 };
        positions().map(|position| 2.0 * (position - center).length()).fold(0.0, f64::max)
    }

    /// The old and new index of each unsettled pair that has anything in common.
    fn candidate_pairs(
        &self,
        feature_sharing_pairs: &[(usize, usize)],
        old_revision: &CandidateIndex<'_, 'a>,
        new_revision: &CandidateIndex<'_, 'a>,
    ) -> FxHashSet<(usize, usize)> {
        let position_key =
            |annotation: &ComparedAnnotation| annotation.center().map_or(0.0, position_sort_key);
        let mut new_by_hash: FxHashMap<u64, Vec<(f64, usize)>> = FxHashMap::default();
        for new_index in self.unsettled_new_indexes() {
            let new = &self.new_annotations[new_index];
            for hash in [new.hash_without_tolerances, new.requirement_hash] {
                new_by_hash.entry(hash).or_default().push((position_key(new), new_index));
            }
        }
        for keys_and_indexes in new_by_hash.values_mut() {
            keys_and_indexes.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        let mut candidates: FxHashSet<_> = feature_sharing_pairs.iter().copied().collect();
        for old_index in self.unsettled_old_indexes() {
            let old = &self.old_annotations[old_index];
            if !old.characteristic.is_in_tagged_file() {
                continue;
            }
            // Add the nearest annotations with the same nominal or datums, or with the same
            // requirement.
            for hash in [old.hash_without_tolerances, old.requirement_hash] {
                let Some(keys_and_indexes) = new_by_hash.get(&hash) else { continue };
                let nearest_position =
                    keys_and_indexes.partition_point(|&(key, _)| key < position_key(old));
                let half_window =
                    if keys_and_indexes.len() > MAX_CANDIDATES { 4 } else { MAX_CANDIDATES / 2 };
                let window = keys_and_indexes[nearest_position.saturating_sub(half_window)..]
                    .iter()
                    .take(2 * half_window);
                candidates.extend(window.map(|&(_, new_index)| (old_index, new_index)));
            }
            if let Some(new_index) = new_revision.index_of_only_namesake(old) {
                candidates.insert((old_index, new_index));
            }
            // Add the new annotations that share features with the match of one of this
            // annotation's siblings.
            for sibling in old_revision.siblings_on_same_features(old_index) {
                let Some(link) = &self.link_by_old_index[sibling] else { continue };
                candidates.extend(
                    new_revision
                        .siblings_on_same_features(link.new_index)
                        .map(|new_index| (old_index, new_index)),
                );
            }
        }
        candidates.retain(|&(old_index, new_index)| {
            !self.is_old_settled[old_index]
                && !self.is_new_settled[new_index]
                && self.old_annotations[old_index].control_kind
                    == self.new_annotations[new_index].control_kind
        });
        candidates
    }

    /// A retired requirement on no feature is restored only by an identical one (MBC §4.2.6.8).
    pub(super) fn match_retired_without_features(&mut self) {
        let mut retired_by_hash: FxHashMap<u64, Vec<usize>> = FxHashMap::default();
        for old_index in self.unsettled_old_indexes() {
            let old = &self.old_annotations[old_index];
            if old.characteristic.requirement_origin == RequirementOrigin::EarlierRevision
                && old.features.is_empty()
            {
                retired_by_hash.entry(old.requirement_hash).or_default().push(old_index);
            }
        }
        let mut pairs = Vec::new();
        for new_index in self
            .unsettled_new_indexes()
            .filter(|&index| self.new_annotations[index].features.is_empty())
        {
            let new = &self.new_annotations[new_index];
            let Some(retired_indexes) = retired_by_hash.get(&new.requirement_hash) else {
                continue;
            };
            for &old_index in retired_indexes.iter().take(MAX_CANDIDATES) {
                let old = &self.old_annotations[old_index];
                if old.feature_names() == new.feature_names() {
                    pairs.push(ScoredPair {
                        old_index,
                        new_index,
                        score: agreement_score(old, new, FeatureOverlap::default()),
                        has_enough_evidence: true,
                        reason: "it has the same callout".to_owned(),
                    });
                }
            }
        }
        self.resolve_pairs(pairs, MatchEvidence::Similarity);
    }
}
