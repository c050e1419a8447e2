//! An index of one revision's annotations, which says how common each one is and what lies near it.

use hextag_geometry::Vector;
use rustc_hash::FxHashMap;

use super::annotation::{ComparedAnnotation, NameKey};
use super::assignment::MAX_CANDIDATES;
use super::similarity::{FeatureIndex, LocatedFeature, position_sort_key};
use crate::control_kind::ControlKind;

/// A search that would examine more annotations than this assumes that one of them is near.
const MAX_SEARCHED_ANNOTATIONS: usize = 512;

/// A feature that stayed in place, though it may be resized, has a similarity above this.
const SAME_POSITION_THRESHOLD: f64 = 0.84;

/// Annotation indexes, sorted by the [`position_sort_key`] of their centers. Annotations on no
/// feature come first.
type IndexesByPosition = Vec<(f64, usize)>;

pub(super) struct CandidateIndex<'s, 'a> {
    annotations: &'s [ComparedAnnotation<'a>],
    indexes_by_hash_without_tolerances: FxHashMap<u64, IndexesByPosition>,
    /// The annotations that no stage of matching has linked, removed or left for the user to decide.
    unsettled_indexes_by_control: FxHashMap<ControlKind, IndexesByPosition>,
    /// How many annotations have each requirement hash and number of instances.
    count_by_hash_and_instance_count: FxHashMap<(u64, usize), usize>,
    indexes_by_name: FxHashMap<NameKey<'a>, Vec<usize>>,
    /// The annotations that are on exactly the same features, by the sorted ids of those features.
    indexes_by_feature_ids: FxHashMap<Vec<&'a str>, Vec<usize>>,
    /// Every known feature, including datum features that have no requirement.
    features: FeatureIndex<'a, ()>,
}

fn sorted_feature_ids<'a>(annotation: &ComparedAnnotation<'a>) -> Vec<&'a str> {
    let mut ids: Vec<_> = annotation
        .features
        .iter()
        .map(|located_feature| located_feature.feature.id.as_str())
        .collect();
    ids.sort_unstable();
    ids
}

impl<'s, 'a> CandidateIndex<'s, 'a> {
    pub fn new(
        annotations: &'s [ComparedAnnotation<'a>],
        is_settled: &[bool],
        datum_features: impl Iterator<Item = LocatedFeature<'a>>,
    ) -> Self {
        let current_annotations = || {
            annotations
                .iter()
                .enumerate()
                .filter(|(_, annotation)| annotation.characteristic.is_in_tagged_file())
        };
        let features = current_annotations()
            .flat_map(|(_, annotation)| annotation.features.iter().copied())
            .chain(datum_features);
        let mut index = Self {
            annotations,
            indexes_by_hash_without_tolerances: FxHashMap::default(),
            unsettled_indexes_by_control: FxHashMap::default(),
            count_by_hash_and_instance_count: FxHashMap::default(),
            indexes_by_name: FxHashMap::default(),
            indexes_by_feature_ids: FxHashMap::default(),
            features: FeatureIndex::new(features.map(|feature| (feature, ()))),
        };
        for (annotation_index, annotation) in current_annotations() {
            let key_and_index =
                (annotation.center().map_or(f64::MIN, position_sort_key), annotation_index);
            index
                .indexes_by_hash_without_tolerances
                .entry(annotation.hash_without_tolerances)
                .or_default()
                .push(key_and_index);
            if !is_settled[annotation_index] {
                index
                    .unsettled_indexes_by_control
                    .entry(annotation.control_kind)
                    .or_default()
                    .push(key_and_index);
            }
            *index
                .count_by_hash_and_instance_count
                .entry((annotation.requirement_hash, annotation.instances.len()))
                .or_default() += 1;
            if let Some(name) = annotation.name_key() {
                index.indexes_by_name.entry(name).or_default().push(annotation_index);
            }
            if !annotation.features.is_empty() {
                index
                    .indexes_by_feature_ids
                    .entry(sorted_feature_ids(annotation))
                    .or_default()
                    .push(annotation_index);
            }
        }
        for keys_and_indexes in index
            .indexes_by_hash_without_tolerances
            .values_mut()
            .chain(index.unsettled_indexes_by_control.values_mut())
        {
            keys_and_indexes.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        index
    }

    /// How many annotations have the same kind of control as `annotation`, with the same nominal or
    /// datums.
    pub fn count_ignoring_tolerances(&self, annotation: &ComparedAnnotation) -> usize {
        self.indexes_by_hash_without_tolerances
            .get(&annotation.hash_without_tolerances)
            .map_or(0, Vec::len)
    }

    /// How many annotations have the same requirement and the same number of instances as
    /// `annotation`.
    pub fn identical_count(&self, annotation: &ComparedAnnotation) -> usize {
        let key = (annotation.requirement_hash, annotation.instances.len());
        self.count_by_hash_and_instance_count.get(&key).copied().unwrap_or(0)
    }

    /// Whether an annotation other than the one at `index` differs from `annotation` only in its
    /// tolerance and its place. With very many of that nominal or those datums, one is assumed to.
    pub fn has_look_alike(&self, annotation: &ComparedAnnotation, index: usize) -> bool {
        let hash = annotation.hash_without_tolerances;
        let Some(others) = self.indexes_by_hash_without_tolerances.get(&hash) else { return false };
        others.len() > MAX_CANDIDATES
            || others.iter().any(|&(_, other)| {
                other != index && self.annotations[other].has_congruent_features_with(annotation)
            })
    }

    /// The index of the annotation that has the same name as `annotation`, if there is exactly one
    /// such annotation.
    pub fn index_of_only_namesake(&self, annotation: &ComparedAnnotation<'a>) -> Option<usize> {
        match self.indexes_by_name.get(&annotation.name_key()?)?[..] {
            [index] => Some(index),
            _ => None,
        }
    }

    /// The other annotations that are on exactly the same features as the annotation at `index`.
    pub fn siblings_on_same_features(&self, index: usize) -> impl Iterator<Item = usize> {
        let annotations_on_same_features =
            self.indexes_by_feature_ids.get(&sorted_feature_ids(&self.annotations[index]));
        annotations_on_same_features
            .into_iter()
            .flatten()
            .copied()
            .filter(move |&other| other != index)
            .take(MAX_CANDIDATES)
    }

    /// Whether no other annotation with the same nominal or datums lies within `radius` of the
    /// annotation at `index`.
    pub fn is_alone_within(&self, index: usize, radius: f64) -> bool {
        let annotation = &self.annotations[index];
        let Some(center) = annotation.center() else { return true };
        !self.has_annotation_within(
            self.indexes_by_hash_without_tolerances.get(&annotation.hash_without_tolerances),
            center,
            radius,
            Some(index),
        )
    }

    pub fn has_unsettled_annotation_within(
        &self,
        control: ControlKind,
        center: Vector,
        radius: f64,
    ) -> bool {
        self.has_annotation_within(
            self.unsettled_indexes_by_control.get(&control),
            center,
            radius,
            None,
        )
    }

    fn has_annotation_within(
        &self,
        keys_and_indexes: Option<&IndexesByPosition>,
        center: Vector,
        radius: f64,
        ignored_index: Option<usize>,
    ) -> bool {
        let Some(keys_and_indexes) = keys_and_indexes else { return false };
        let [start, end] = [-radius, radius].map(|offset| {
            keys_and_indexes
                .partition_point(|&(key, _)| key <= position_sort_key(center) + 1.001 * offset)
        });
        let is_within = |&(_, index): &(f64, usize)| {
            Some(index) != ignored_index
                && self.annotations[index]
                    .center()
                    .is_some_and(|other| (other - center).length() <= radius)
        };
        end - start > MAX_SEARCHED_ANNOTATIONS || keys_and_indexes[start..end].iter().any(is_within)
    }

    /// Whether this revision has all the features of `annotation`, which is from the other revision.
    pub fn has_features_of(&self, annotation: &ComparedAnnotation) -> bool {
        let is_present = |feature: &LocatedFeature| {
            self.features
                .similar_to(feature)
                .any(|(similarity, ())| similarity > SAME_POSITION_THRESHOLD)
        };
        !annotation.features.is_empty() && annotation.features.iter().all(is_present)
    }
}
