//! Matches the same kind of control on the same features, even if its values have changed.

use hextag_model::FeatureType;
use rustc_hash::{FxHashMap, FxHashSet};

use super::assignment::{MAX_CANDIDATES, ScoredPair};
use super::item::{MatchItem, Overlap};
use super::similarity::{
    FeatureIndex, FeatureWithPosition, MIN_SAME_SURFACE_SIMILARITY, SurfaceClass,
};
use super::{Evidence, Matching};
use crate::control_kind::ControlKind;

/// How well two items agree. Their features count most. Values and names only choose between
/// candidates on the same features.
pub(super) fn agreement_score(old: &MatchItem, new: &MatchItem, overlap: Overlap) -> i64 {
    let (a, b) = (old.requirement(), new.requirement());
    let zones = a.zone().zip(b.zone());
    let has_same_zone_shape = zones
        .is_some_and(|(a, b)| a.shape == b.shape && a.per_unit.is_some() == b.per_unit.is_some());
    let has_same_direction = a.direction.zip(b.direction).is_some_and(|(a, b)| a.is_parallel(b));
    let agreements = [
        (old.requirement_hash == new.requirement_hash, 40),
        (old.family_hash == new.family_hash, 30),
        (have_same_name(old, new), 25),
        (a.modifiers == b.modifiers, 12),
        (a.kind == b.kind, 12),
        (a.remarks == b.remarks, 12),
        (has_same_zone_shape, 12),
        (zones.is_some_and(|(a, b)| a.size == b.size), 12),
        (zones.is_some_and(|(a, b)| a.segment == b.segment), 12),
        (has_same_direction, 12),
    ];
    let value_score: i64 =
        agreements.iter().filter(|(agrees, _)| *agrees).map(|(_, points)| points).sum();
    (200.0 * (overlap.smaller + overlap.larger)) as i64 + value_score
}

fn have_same_name(old: &MatchItem, new: &MatchItem) -> bool {
    old.first_facet().name.is_some() && old.first_facet().name == new.first_facet().name
}

impl Matching<'_> {
    /// Matches the open old items for which `is_eligible` is true.
    ///
    /// Returns the old and new index of each pair that shares features, but too little else to be
    /// matched by this stage.
    pub(super) fn match_on_same_features(
        &mut self,
        is_eligible: impl Fn(&MatchItem) -> bool,
    ) -> Vec<(usize, usize)> {
        let mut features_by_control: FxHashMap<ControlKind, Vec<_>> = FxHashMap::default();
        let mut old_by_feature_uuid: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for old_index in self.open_old_indexes().filter(|&index| is_eligible(&self.old[index])) {
            let MatchItem { control, features, .. } = &self.old[old_index];
            let entries = features.iter().map(|&feature| (feature, old_index));
            features_by_control.entry(*control).or_default().extend(entries);
            for uuid in features.iter().filter_map(|located_feature| located_feature.feature.uuid) {
                old_by_feature_uuid.entry((*control, uuid)).or_default().push(old_index);
            }
        }
        let feature_index_by_control: FxHashMap<_, _> = (features_by_control.into_iter())
            .map(|(control, entries)| (control, FeatureIndex::new(entries)))
            .collect();

        let mut pairs = Vec::new();
        let mut weak_pairs = Vec::new();
        for new_index in self.open_new_indexes() {
            let new = &self.new[new_index];
            let Some(feature_index) = feature_index_by_control.get(&new.control) else { continue };
            let mut old_indexes = Vec::new();
            for located_feature in &new.features {
                let items_on_similar_feature: Vec<_> = feature_index
                    .similar_to(located_feature)
                    .map(|(_, old_index)| old_index)
                    .collect();
                // A datum plane that every distance starts from does not tell the distances apart.
                if items_on_similar_feature.len() <= 2 * MAX_CANDIDATES || new.features.len() == 1 {
                    old_indexes.extend(items_on_similar_feature);
                }
                if let Some(uuid) = located_feature.feature.uuid
                    && let Some(items_with_same_uuid) =
                        old_by_feature_uuid.get(&(new.control, uuid))
                {
                    old_indexes.extend(items_with_same_uuid.iter().take(MAX_CANDIDATES));
                }
            }
            old_indexes.sort_unstable();
            old_indexes.dedup();
            for old_index in old_indexes {
                match self.score_by_features(old_index, new_index) {
                    Some(pair) => pairs.push(pair),
                    None => weak_pairs.push((old_index, new_index)),
                }
            }
        }
        self.resolve_pairs(pairs, Evidence::SameFeatures);
        weak_pairs
    }

    /// Scores a pair by its shared features. Returns `None` if the shared features are too little
    /// evidence for the pair.
    fn score_by_features(&self, old_index: usize, new_index: usize) -> Option<ScoredPair> {
        let (old, new) = (&self.old[old_index], &self.new[new_index]);
        let scored_pair = |overlap: Overlap, is_sufficient: bool, reason: &str| {
            let score = agreement_score(old, new, overlap);
            Some(ScoredPair {
                old_index,
                new_index,
                score,
                is_sufficient,
                reason: reason.to_owned(),
            })
        };
        let is_same_kind = old.requirement().kind == new.requirement().kind;
        let is_same_family = old.family_hash == new.family_hash;
        let is_identical = old.requirement_hash == new.requirement_hash;
        // A hole's depth is not its width, and one note on a face is not another.
        if !is_same_kind && !is_same_family || old.text_similarity(new) < 0.4 {
            return None;
        }
        let overlap = old.overlap(new);
        if overlap.smaller < MIN_SAME_SURFACE_SIMILARITY && have_same_feature_uuids(old, new) {
            let overlap = Overlap {
                smaller: MIN_SAME_SURFACE_SIMILARITY,
                larger: MIN_SAME_SURFACE_SIMILARITY,
            };
            return scored_pair(overlap, true, "its features have the same persistent ids");
        }
        match (overlap.smaller, overlap.larger) {
            (0.82.., _) => {
                // With other datums or another nominal, a shared plane or center is not enough.
                let is_vague = |located_feature: &FeatureWithPosition| {
                    located_feature.feature.feature_type == FeatureType::Other
                        || located_feature.class == SurfaceClass::Plane && overlap.larger < 0.95
                };
                let is_sufficient = is_same_family
                    || have_same_name(old, new)
                    || !old.features.iter().any(is_vague);
                scored_pair(
                    overlap,
                    is_sufficient,
                    "it is the same type of requirement on the same features",
                )
            }
            // Faces that are far apart may lie on one plane or axis, so more evidence is needed.
            (MIN_SAME_SURFACE_SIMILARITY.., ..0.95) => {
                let zones = old.requirement().zone().zip(new.requirement().zone());
                // The same digits in another unit are a translator's mistake.
                let has_same_digits =
                    is_same_family && zones.is_some_and(|(a, b)| a.size == b.size);
                let is_sufficient = is_identical || has_same_digits || have_same_name(old, new);
                if !is_sufficient && !is_same_family {
                    return None;
                }
                scored_pair(
                    overlap,
                    is_sufficient,
                    "it is the same type of requirement on the same surfaces",
                )
            }
            (_, 0.82..) if is_same_family || overlap.smaller > 0.55 => scored_pair(
                overlap,
                overlap.smaller > 0.55 || is_identical,
                "it is the same type of requirement on some of the same features",
            ),
            _ => None,
        }
    }
}

/// Whether all features of both items have UUIDs, and those are the same.
fn have_same_feature_uuids(old: &MatchItem, new: &MatchItem) -> bool {
    let feature_uuids = |item: &MatchItem| {
        item.features
            .iter()
            .map(|located_feature| located_feature.feature.uuid)
            .collect::<Option<FxHashSet<_>>>()
    };
    feature_uuids(old).is_some_and(|old_uuids| Some(old_uuids) == feature_uuids(new))
}
