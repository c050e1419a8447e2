//! One annotation of a bill, reduced to the data that matching compares.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use hextag_geometry::{Transform, Vector};
use hextag_mbc::Uuid;
use hextag_model::{
    Bill, Characteristic, CharacteristicKind, Control, Decimal, Facet, FeatureType, Instance,
    Requirement,
};
use rustc_hash::{FxHashSet, FxHasher};

use super::similarity::{FeatureIndex, LocatedFeature, POSITION_TOLERANCE_MM};
use crate::control_kind::ControlKind;
use crate::differences::to_base_unit;

/// Up to this many features are compared one by one, without a [`FeatureIndex`].
const MAX_UNINDEXED_FEATURES: usize = 16;
/// At most this many features of an annotation are looked for among those of another, wherever
/// they are.
const MAX_FEATURES_COMPARED_BY_FORM: usize = 16;
/// At most this many UUIDs of instances are used to identify their annotation.
const MAX_INSTANCE_UUIDS: usize = 8;

/// One annotation of the old or the new revision.
pub(crate) struct ComparedAnnotation<'a> {
    pub characteristic_index: usize,
    pub characteristic: &'a Characteristic,
    /// The characteristic's facets that this annotation states.
    pub facet_indexes: Range<usize>,
    pub instances: Vec<&'a Instance>,
    pub control_kind: ControlKind,
    /// The features that have a position, without duplicates.
    pub features: Vec<LocatedFeature<'a>>,
    /// A hash of the kind of control with its nominal or its datums. Annotations that share it
    /// differ at most in their tolerances and modifiers.
    pub hash_without_tolerances: u64,
    /// A hash of the whole requirement, which is the same in any unit.
    pub requirement_hash: u64,
}

/// An annotation's name. The segments of a composite frame share a name, so the key tells the
/// upper segment from the lower ones.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct NameKey<'a> {
    name: &'a str,
    is_lower_segment: bool,
}

/// The share of each annotation's features that the other annotation also has, from 0 to 1. The
/// fields hold the smaller and the larger of the two shares.
#[derive(Clone, Copy, Default)]
pub(super) struct FeatureOverlap {
    pub smaller_share: f64,
    pub larger_share: f64,
}

/// Returns the hash without tolerances, and the hash of the whole requirement.
fn hash_requirement(requirement: &Requirement) -> (u64, u64) {
    let mut hasher = FxHasher::default();
    ControlKind::from_requirement(requirement).hash(&mut hasher);
    let quantize = |value: Option<&Decimal>| {
        Some((to_base_unit(value?, requirement.unit()?) * 1e5).round() as i64)
    };
    let hash_without_tolerances;
    match &requirement.control {
        Control::Dimension(dimension) => {
            let (lower, upper) = dimension.limits();
            let [lower, upper] = [&lower, &upper].map(|limit| quantize(limit.as_ref()));
            let midpoint = lower.zip(upper).map(|(lower, upper)| lower / 2 + upper / 2);
            (quantize(dimension.nominal.as_ref()).or(midpoint), &dimension.label).hash(&mut hasher);
            hash_without_tolerances = hasher.finish();
            (lower, upper).hash(&mut hasher);
        }
        Control::Zone(zone) => {
            let datum_features = || zone.datums.iter().flat_map(|datum| &datum.feature_uses);
            for datum_feature in datum_features() {
                datum_feature.letter.hash(&mut hasher);
            }
            hash_without_tolerances = hasher.finish();
            (quantize(Some(&zone.size)), zone.shape as u8).hash(&mut hasher);
            for datum_feature in datum_features() {
                datum_feature.modifiers.hash(&mut hasher);
            }
        }
        Control::Text(text) => {
            hash_without_tolerances = hasher.finish();
            for word in text.split_whitespace() {
                word.hash(&mut hasher);
            }
        }
    }
    requirement.modifiers.hash(&mut hasher);
    (hash_without_tolerances, hasher.finish())
}

impl<'a> ComparedAnnotation<'a> {
    /// Returns the bill's annotations, in order.
    pub fn from_bill(bill: &'a Bill) -> Vec<Self> {
        let mut annotations = Vec::with_capacity(bill.characteristics.len());
        for (characteristic_index, characteristic) in bill.characteristics.iter().enumerate() {
            let first_index = annotations.len();
            let mut annotation_index_by_facet = Vec::new();
            for facets in characteristic.facets.chunk_by(|a, b| a.annotation_id == b.annotation_id)
            {
                let requirement = &facets[0].requirement;
                let (hash_without_tolerances, requirement_hash) = hash_requirement(requirement);
                let facet_indexes =
                    annotation_index_by_facet.len()..annotation_index_by_facet.len() + facets.len();
                annotation_index_by_facet.resize(facet_indexes.end, annotations.len());
                annotations.push(Self {
                    characteristic_index,
                    characteristic,
                    facet_indexes,
                    instances: Vec::new(),
                    control_kind: ControlKind::from_requirement(requirement),
                    features: Vec::new(),
                    hash_without_tolerances,
                    requirement_hash,
                });
            }
            for instance in &characteristic.instances {
                annotations[annotation_index_by_facet[instance.facet_index]]
                    .instances
                    .push(instance);
            }
            for annotation in &mut annotations[first_index..] {
                annotation.locate_features();
            }
        }
        annotations
    }

    fn locate_features(&mut self) {
        let mut seen_ids = FxHashSet::default();
        let is_round = matches!(
            self.control_kind.kind,
            CharacteristicKind::Diameter | CharacteristicKind::Radius
        );
        for feature in self.instances.iter().flat_map(|instance| &instance.features) {
            // Some exporters attach a diameter to a plane, which says nothing about which hole it is.
            let is_irrelevant = is_round && feature.feature_type == FeatureType::Plane;
            if !is_irrelevant && seen_ids.insert(&feature.id) {
                self.features.extend(LocatedFeature::from_feature(feature));
            }
        }
    }

    pub fn apply_transform(&mut self, transform: &Transform) {
        for feature in &mut self.features {
            *feature = feature.transformed(transform);
        }
    }

    pub fn first_facet(&self) -> &'a Facet {
        &self.characteristic.facets[self.facet_indexes.start]
    }

    pub fn requirement(&self) -> &'a Requirement {
        &self.first_facet().requirement
    }

    pub fn annotation_id(&self) -> &'a str {
        &self.first_facet().annotation_id
    }

    pub(super) fn name_key(&self) -> Option<NameKey<'a>> {
        let name = self.first_facet().name.as_deref()?;
        Some(NameKey { name, is_lower_segment: self.control_kind.is_lower_segment })
    }

    /// Every UUID that identifies the annotation now or identified it earlier.
    pub fn uuids(&self) -> impl Iterator<Item = Uuid> {
        let instance_uuids = self
            .instances
            .iter()
            .filter_map(|instance| instance.qif_item_uuid)
            .take(MAX_INSTANCE_UUIDS);
        let mut own_uuids = self.characteristic.current_and_former_uuids();
        own_uuids
            .next()
            .into_iter()
            .chain(self.first_facet().source_uuid)
            .chain(own_uuids)
            .chain(instance_uuids)
    }

    /// The names of the features, sorted and without duplicates.
    pub fn feature_names(&self) -> Vec<&'a str> {
        let mut names: Vec<_> = self
            .instances
            .iter()
            .flat_map(|instance| &instance.features)
            .map(|feature| feature.name.as_str())
            .collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn center(&self) -> Option<Vector> {
        Vector::bounding_box_center(self.features.iter().map(|feature| feature.position))
    }

    pub(super) fn overlap(&self, other: &Self) -> FeatureOverlap {
        let a = mean_best_similarity(&self.features, &other.features);
        let b = mean_best_similarity(&other.features, &self.features);
        FeatureOverlap { smaller_share: a.min(b), larger_share: a.max(b) }
    }

    /// Whether it is only on lines and circles. One translator attaches a requirement to a face, and
    /// another to an edge of that face.
    pub(super) fn is_on_edges(&self) -> bool {
        self.features.iter().all(|located_feature| {
            matches!(located_feature.feature.feature_type, FeatureType::Line | FeatureType::Circle)
        })
    }

    /// Whether the two are on features of the same types, sizes and directions, however many.
    pub(super) fn has_same_forms_as(&self, other: &Self) -> bool {
        self.has_counterparts_in(other, |a, b| a.has_same_form_as(b))
    }

    /// Whether the two are on equally many features, which also have the same extents.
    pub(super) fn has_congruent_features_with(&self, other: &Self) -> bool {
        self.instances.len() == other.instances.len()
            && self.has_counterparts_in(other, |a, b| {
                a.has_same_form_as(b) && a.extent_difference(b) < POSITION_TOLERANCE_MM
            })
    }

    fn has_counterparts_in(
        &self,
        other: &Self,
        is_counterpart: impl Fn(&LocatedFeature, &LocatedFeature) -> bool,
    ) -> bool {
        [(self, other), (other, self)].into_iter().all(|(from, to)| {
            let mut features = from.features.iter().take(MAX_FEATURES_COMPARED_BY_FORM);
            features.all(|feature| to.features.iter().any(|other| is_counterpart(feature, other)))
        })
    }

    /// The fraction of their words that two notes have in common. It is 1 unless both are notes.
    pub fn text_similarity(&self, other: &Self) -> f64 {
        let (Control::Text(a), Control::Text(b)) =
            (&self.requirement().control, &other.requirement().control)
        else {
            return 1.0;
        };
        let [a, b]: [FxHashSet<_>; 2] = [a, b].map(|text| text.split_whitespace().collect());
        a.intersection(&b).count() as f64 / a.len().max(b.len()).max(1) as f64
    }

    /// Whether nothing at all tells the two apart, so that it cannot matter which is which.
    pub fn is_interchangeable_with(&self, other: &Self) -> bool {
        let feature_lists = |annotation: &Self| {
            annotation.instances.iter().map(|instance| &instance.features).collect::<Vec<_>>()
        };
        self.requirement() == other.requirement()
            && self.first_facet().name == other.first_facet().name
            && feature_lists(self) == feature_lists(other)
    }

    /// The annotation's callout, with its count.
    pub fn callout(&self) -> String {
        if self.facet_indexes.len() == self.characteristic.facets.len() {
            return self.characteristic.callout();
        }
        match self.instances.len() / self.facet_indexes.len() {
            0 | 1 => self.requirement().to_string(),
            count => format!("{count}X {}", self.requirement()),
        }
    }
}

/// The mean, over `features`, of each one's highest similarity to any of `others`.
fn mean_best_similarity(features: &[LocatedFeature], others: &[LocatedFeature]) -> f64 {
    let index = (others.len() > MAX_UNINDEXED_FEATURES)
        .then(|| FeatureIndex::new(others.iter().map(|&other| (other, ()))));
    let best_similarity = |feature: &LocatedFeature| match &index {
        Some(index) => {
            index.similar_to(feature).map(|(similarity, ())| similarity).fold(0.0, f64::max)
        }
        None => others.iter().map(|other| feature.similarity(other)).fold(0.0, f64::max),
    };
    features.iter().map(best_similarity).sum::<f64>() / features.len().max(1) as f64
}
