//! The two ends of a distance or an angle, and which of their features are pairs.

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{CharacteristicKind, Feature, FeatureType, MeasurementSite, Requirement};
use rustc_hash::FxHashSet;

use super::StepReader;
use super::aspect::AspectGeometry;
use super::feature_of_size::{MAX_FEATURES_TO_PAIR, merge_opposed_planes};
use super::layout::{ItemGroup, are_opposite_walls, group_by_surface, without_edges_if_any_face};
use super::size::DimensionRange;
use crate::codes;

/// The features at one end of a distance, in two interpretations of any axis or center plane
/// there.
struct DimensionEndFeatures {
    /// Each derived aspect is one feature, such as the center of a hole pattern.
    merged_features: Vec<Arc<Feature>>,
    /// Each member of the pattern is a feature of its own.
    separate_features: Vec<Arc<Feature>>,
}

/// How well the distance or angle between two features agrees with a dimension's value, best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ValueAgreement {
    Direct,
    /// A distance between axes is often stated along X, Y or Z.
    AlongAxis,
    None,
}

fn agreement_with_value(
    kind: CharacteristicKind,
    range: &DimensionRange,
    a: &Feature,
    b: &Feature,
) -> Option<ValueAgreement> {
    let is_stated_value = |value: f64| range.stated_values.contains(&value.abs());
    let direct_if =
        |is_match| Some(if is_match { ValueAgreement::Direct } else { ValueAgreement::None });
    if kind == CharacteristicKind::AngleBetween {
        let angle = a.direction?.dot(b.direction?).clamp(-1.0, 1.0).acos().to_degrees();
        let angle = if is_flat(a) == is_flat(b) { angle } else { (90.0 - angle).abs() };
        return direct_if(is_stated_value(angle) || is_stated_value(180.0 - angle));
    }
    let offset = b.position? - a.position?;
    let (a, b) = if is_flat(b) { (b, a) } else { (a, b) };
    if is_flat(a) {
        let normal = a.direction?;
        return direct_if(
            (!is_flat(b) || normal.is_parallel(b.direction?))
                && is_stated_value(offset.dot(normal)),
        );
    }
    let axis = [a, b]
        .into_iter()
        .filter(|end| end.feature_type != FeatureType::Circle)
        .find_map(|end| end.direction);
    let offset = axis.map_or(offset, |axis| offset.perpendicular_component(axis));
    if !is_stated_value(offset.length()) && offset.0.into_iter().any(is_stated_value) {
        Some(ValueAgreement::AlongAxis)
    } else {
        direct_if(is_stated_value(offset.length()))
    }
}

fn is_flat(feature: &Feature) -> bool {
    matches!(feature.feature_type, FeatureType::Plane | FeatureType::Slab)
}

impl StepReader<'_> {
    /// Restates a distance or an angle between two planes as a width or an angle of the one feature
    /// that they make, which is how QIF's translators state it.
    pub(super) fn as_size_between_planes(
        &self,
        kind: CharacteristicKind,
        ends: [&AspectGeometry; 2],
    ) -> Option<(CharacteristicKind, MeasurementSite)> {
        let end_items = ends.map(|end| without_edges_if_any_face(end.all_items()));
        let ([a], [b]) = (&end_items[0][..], &end_items[1][..]) else { return None };
        match kind {
            _ if ends.iter().any(|end| !end.derived_groups.is_empty()) => None,
            _ if a.feature_type != FeatureType::Plane
                || b.feature_type != FeatureType::Plane
                || a.id == b.id =>
            {
                None
            }
            CharacteristicKind::AngleBetween => Some((
                CharacteristicKind::Angle,
                MeasurementSite::from_features(self.features_for(end_items.into())),
            )),
            _ => are_opposite_walls(a, b).then(|| {
                (
                    CharacteristicKind::Width,
                    MeasurementSite::from_features(vec![self.feature_for(end_items.concat())]),
                )
            }),
        }
    }

    fn end_features(&self, end: &AspectGeometry) -> DimensionEndFeatures {
        let derived_ids: FxHashSet<_> =
            end.derived_groups.iter().flatten().flatten().map(|item| item.id).collect();
        let mut items = without_edges_if_any_face(end.all_items());
        items.retain(|item| !derived_ids.contains(&item.id));
        // Several edges outline one place, such as the bottom of a hole.
        let is_outline = items.iter().all(|item| !item.is_face)
            && items.iter().any(|item| item.feature_type != FeatureType::Circle);
        let is_slab = end.groups.len() == 1
            && merge_opposed_planes(group_by_surface(items.clone())).len() == 1;
        let underived_groups =
            if is_outline || is_slab { vec![items] } else { group_by_surface(items) };
        let merged_groups: Vec<ItemGroup> =
            end.derived_groups.iter().map(|members| members.concat()).collect();
        let features_with = |derived_groups: Vec<ItemGroup>| {
            self.features_for(
                derived_groups
                    .into_iter()
                    .map(without_edges_if_any_face)
                    .chain(underived_groups.clone())
                    .collect(),
            )
        };
        DimensionEndFeatures {
            merged_features: features_with(merged_groups),
            separate_features: features_with(end.derived_groups.concat()),
        }
    }

    /// The sites of a distance or an angle: one for each feature of the end that has more
    /// features. Each is measured to the nearest feature of the other end among those that lie at
    /// the stated value.
    pub(super) fn sites_between(
        &self,
        requirement: &Requirement,
        ends: [&AspectGeometry; 2],
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<MeasurementSite> {
        let range = DimensionRange::from_requirement(requirement);
        let agreement_of = |a: &Feature, b: &Feature| {
            range
                .as_ref()
                .and_then(|range| agreement_with_value(requirement.kind, range, a, b))
                .unwrap_or(ValueAgreement::None)
        };
        let features_by_end = ends.map(|end| self.end_features(end));
        let [first, second] = [0, 1].map(|end| {
            // An aspect derived from a pattern is the pattern's center, unless each member is at
            // the stated value itself.
            let DimensionEndFeatures { merged_features, separate_features } = &features_by_end[end];
            let opposite_end = &features_by_end[1 - end];
            let has_value = |member: &Arc<Feature>| {
                opposite_end
                    .merged_features
                    .iter()
                    .chain(&opposite_end.separate_features)
                    .take(MAX_FEATURES_TO_PAIR)
                    .any(|other| {
                        other.id != member.id
                            && agreement_of(member, other) == ValueAgreement::Direct
                    })
            };
            if separate_features.iter().all(has_value) {
                separate_features.clone()
            } else {
                merged_features.clone()
            }
        });
        if first.is_empty() != second.is_empty() {
            let message = "one of its ends is attached to no face or edge";
            warnings.push(Diagnostic::warning(codes::UNATTACHED, message));
        }
        if ends.iter().any(|end| end.is_constructed) {
            let message = "one of its ends is constructed from a feature, as an offset plane is, and \
                 is not that feature itself";
            warnings.push(Diagnostic::warning(codes::DOUBTFUL_ATTACHMENT, message));
        }
        let (larger_end, smaller_end) =
            if first.len() >= second.len() { (first, second) } else { (second, first) };
        let site_for = |feature: Arc<Feature>| {
            let distance_to = |other: &Feature| {
                other.position.zip(feature.position).map_or(f64::MAX, |(a, b)| (a - b).length())
            };
            let candidates = smaller_end
                .iter()
                .take(MAX_FEATURES_TO_PAIR)
                .filter(|other| other.id != feature.id);
            let ranked_candidates =
                candidates.map(|other| (agreement_of(&feature, other), distance_to(other), other));
            let best_partner = ranked_candidates
                .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
                .map(|(.., other)| other.clone());
            MeasurementSite::from_features([feature].into_iter().chain(best_partner).collect())
        };
        // Where both ends list the same features, each pair is found from either side.
        let mut seen_pairs = FxHashSet::default();
        let is_new = |site: &MeasurementSite| {
            let mut ids: Vec<_> = site.features.iter().map(|feature| feature.id.clone()).collect();
            ids.sort();
            seen_pairs.insert(ids)
        };
        larger_end.into_iter().map(site_for).filter(is_new).collect()
    }
}
