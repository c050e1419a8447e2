//! An index of one revision's items, which says how common each one is and what lies near it.

use hextag_geometry::Vector;
use rustc_hash::FxHashMap;

use super::assignment::MAX_CANDIDATES;
use super::item::{MatchItem, NameKey};
use super::similarity::{FeatureIndex, FeatureWithPosition, sort_key};
use crate::control_kind::ControlKind;

/// A search that would examine more items than this assumes that one of them is near.
const MAX_SEARCHED_ITEMS: usize = 512;

/// Item indexes, sorted by the [`sort_key`] of their centers. Items on no feature come first.
type SortedItems = Vec<(f64, usize)>;

pub(super) struct CandidateIndex<'s, 'a> {
    items: &'s [MatchItem<'a>],
    items_by_family: FxHashMap<u64, SortedItems>,
    /// This has only the open items, which no stage of matching has settled yet.
    open_items_by_control: FxHashMap<ControlKind, SortedItems>,
    /// How many items have each requirement hash and number of instances.
    count_by_hash_and_instance_count: FxHashMap<(u64, usize), usize>,
    items_by_name: FxHashMap<NameKey<'a>, Vec<usize>>,
    /// The items that are on exactly the same features, by the sorted ids of those features.
    items_by_feature_ids: FxHashMap<Vec<&'a str>, Vec<usize>>,
    /// Every known feature, including datum features that have no requirement.
    features: FeatureIndex<'a, ()>,
}

fn sorted_feature_ids<'a>(item: &MatchItem<'a>) -> Vec<&'a str> {
    let mut ids: Vec<_> =
        item.features.iter().map(|located_feature| located_feature.feature.id.as_str()).collect();
    ids.sort_unstable();
    ids
}

impl<'s, 'a> CandidateIndex<'s, 'a> {
    pub fn new(
        items: &'s [MatchItem<'a>],
        is_closed: &[bool],
        datum_features: impl Iterator<Item = FeatureWithPosition<'a>>,
    ) -> Self {
        let current_items =
            || items.iter().enumerate().filter(|(_, item)| item.characteristic.is_in_tagged_file());
        let features = current_items()
            .flat_map(|(_, item)| item.features.iter().copied())
            .chain(datum_features);
        let mut index = Self {
            items,
            items_by_family: FxHashMap::default(),
            open_items_by_control: FxHashMap::default(),
            count_by_hash_and_instance_count: FxHashMap::default(),
            items_by_name: FxHashMap::default(),
            items_by_feature_ids: FxHashMap::default(),
            features: FeatureIndex::new(features.map(|feature| (feature, ()))),
        };
        for (item_index, item) in current_items() {
            let entry = (item.center().map_or(f64::MIN, sort_key), item_index);
            index.items_by_family.entry(item.family_hash).or_default().push(entry);
            if !is_closed[item_index] {
                index.open_items_by_control.entry(item.control).or_default().push(entry);
            }
            *index
                .count_by_hash_and_instance_count
                .entry((item.requirement_hash, item.instances.len()))
                .or_default() += 1;
            if let Some(name) = item.name_key() {
                index.items_by_name.entry(name).or_default().push(item_index);
            }
            if !item.features.is_empty() {
                index
                    .items_by_feature_ids
                    .entry(sorted_feature_ids(item))
                    .or_default()
                    .push(item_index);
            }
        }
        for entries in
            index.items_by_family.values_mut().chain(index.open_items_by_control.values_mut())
        {
            entries.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        index
    }

    /// How many items have the same kind of control as `item`, with the same nominal or datums.
    pub fn family_size(&self, item: &MatchItem) -> usize {
        self.items_by_family.get(&item.family_hash).map_or(0, Vec::len)
    }

    /// How many items have the same requirement and the same number of instances as `item`.
    pub fn identical_count(&self, item: &MatchItem) -> usize {
        let key = (item.requirement_hash, item.instances.len());
        self.count_by_hash_and_instance_count.get(&key).copied().unwrap_or(0)
    }

    /// The index of the item that has the same name as `item`, if there is exactly one such item.
    pub fn only_item_named_like(&self, item: &MatchItem<'a>) -> Option<usize> {
        match self.items_by_name.get(&item.name_key()?)?[..] {
            [index] => Some(index),
            _ => None,
        }
    }

    /// The other items that are on exactly the same features as the item at `index`.
    pub fn siblings(&self, index: usize) -> impl Iterator<Item = usize> {
        let items_on_same_features =
            self.items_by_feature_ids.get(&sorted_feature_ids(&self.items[index]));
        items_on_same_features
            .into_iter()
            .flatten()
            .copied()
            .filter(move |&other| other != index)
            .take(MAX_CANDIDATES)
    }

    /// Whether no other item of the same family lies within `radius` of the item at `index`.
    pub fn is_alone_within(&self, index: usize, radius: f64) -> bool {
        let item = &self.items[index];
        let Some(center) = item.center() else { return true };
        !self.has_item_within(
            self.items_by_family.get(&item.family_hash),
            center,
            radius,
            Some(index),
        )
    }

    pub fn has_open_item_within(&self, control: ControlKind, center: Vector, radius: f64) -> bool {
        self.has_item_within(self.open_items_by_control.get(&control), center, radius, None)
    }

    fn has_item_within(
        &self,
        entries: Option<&SortedItems>,
        center: Vector,
        radius: f64,
        ignored_index: Option<usize>,
    ) -> bool {
        let Some(entries) = entries else { return false };
        let [start, end] = [-radius, radius].map(|offset| {
            entries.partition_point(|&(key, _)| key <= sort_key(center) + 1.001 * offset)
        });
        let is_within = |&(_, index): &(f64, usize)| {
            Some(index) != ignored_index
                && self.items[index]
                    .center()
                    .is_some_and(|other| (other - center).length() <= radius)
        };
        end - start > MAX_SEARCHED_ITEMS || entries[start..end].iter().any(is_within)
    }

    /// Whether this revision has all the features of `item`, which is from the other revision.
    pub fn has_features_of(&self, item: &MatchItem) -> bool {
        let is_present = |feature: &FeatureWithPosition| {
            self.features.similar_to(feature).any(|(similarity, ())| similarity > 0.84)
        };
        !item.features.is_empty() && item.features.iter().all(is_present)
    }
}
