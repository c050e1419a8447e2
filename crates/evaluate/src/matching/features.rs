//! Recognizes a measured feature in the model: by its UUID, its nominal location or its name.

use std::sync::Arc;

use hextag_measurement::MeasuredItem;
use hextag_model::{Feature, FeatureType};

use crate::bill_instance::{BillInstance, list_tags};
use crate::unmatched_reason::UnmatchedReason;

/// Nominal locations and sizes closer than this count as equal, since programs round numbers.
const MAX_COINCIDENT_DISTANCE_MM: f64 = 0.02;

/// Compares a measured feature with a feature of the model.
type FeatureComparison = fn(&Feature, &Feature) -> bool;

fn has_same_uuid(measured_feature: &Feature, model_feature: &Feature) -> bool {
    measured_feature.uuid.is_some() && measured_feature.uuid == model_feature.uuid
}

/// An unnamed feature gets a name made from its id, and that means nothing in another file. A sheet
/// that hextag printed has the feature's label instead of its name.
fn has_same_name(measured_feature: &Feature, model_feature: &Feature) -> bool {
    let is_generated_name = model_feature.name.rsplit(' ').next() == Some(&model_feature.id)
        && measured_feature.position.is_some();
    let feature_has_name = |name: &str| {
        !name.is_empty() && measured_feature.name.trim().eq_ignore_ascii_case(name.trim())
    };
    let label = model_feature.label();
    !is_generated_name && feature_has_name(&model_feature.name)
        || label != model_feature.name && feature_has_name(label)
}

fn sizes_agree(measured_feature: &Feature, model_feature: &Feature) -> bool {
    measured_feature
        .size_mm
        .zip(model_feature.size_mm)
        .is_none_or(|(a, b)| (a - b).abs() < MAX_COINCIDENT_DISTANCE_MM)
}

fn has_same_position(measured_feature: &Feature, model_feature: &Feature) -> bool {
    measured_feature
        .position
        .zip(model_feature.position)
        .is_some_and(|(a, b)| a.distance(b) < MAX_COINCIDENT_DISTANCE_MM)
        && sizes_agree(measured_feature, model_feature)
}

/// A program may give any point of an axis or a plane, and may measure a hole as a circle.
fn has_same_axis_or_plane(measured_feature: &Feature, model_feature: &Feature) -> bool {
    let Some((measured_position, position)) = measured_feature.position.zip(model_feature.position)
    else {
        return false;
    };
    let Some((measured_direction, direction)) =
        measured_feature.direction.zip(model_feature.direction)
    else {
        return false;
    };
    let offset = measured_position - position;
    let distance = match model_feature.feature_type {
        FeatureType::Plane | FeatureType::Slab => offset.dot(direction).abs(),
        FeatureType::Cylinder
        | FeatureType::PartialCylinder
        | FeatureType::Cone
        | FeatureType::Circle
        | FeatureType::Line => offset.perpendicular_component(direction).length(),
        _ => offset.length(),
    };
    let is_planar =
        |feature: &Feature| matches!(feature.feature_type, FeatureType::Plane | FeatureType::Slab);
    distance < MAX_COINCIDENT_DISTANCE_MM
        && sizes_agree(measured_feature, model_feature)
        && is_planar(measured_feature) == is_planar(model_feature)
        && measured_direction.is_parallel(direction)
}

/// Whether one list is contained in the other. Either list may have extra features, such as the
/// origin of a distance, or each face of one feature.
fn is_one_list_within_other(
    measured_features: &[Arc<Feature>],
    model_features: &[Arc<Feature>],
    is_same: FeatureComparison,
) -> bool {
    !measured_features.is_empty()
        && !model_features.is_empty()
        && (measured_features.iter().all(|a| model_features.iter().any(|b| is_same(a, b)))
            || model_features.iter().all(|b| measured_features.iter().any(|a| is_same(a, b))))
}

pub(super) fn may_be_same_features(
    measured_features: &[Arc<Feature>],
    model_features: &[Arc<Feature>],
) -> bool {
    [has_same_uuid, has_same_name, has_same_position, has_same_axis_or_plane]
        .into_iter()
        .any(|is_same| is_one_list_within_other(measured_features, model_features, is_same))
}

/// Whether the evidence is strong enough to overrule a tag. A name alone is too weak, since each
/// program numbers its holes in its own way.
pub(super) fn are_surely_same_features(
    measured_features: &[Arc<Feature>],
    model_features: &[Arc<Feature>],
) -> bool {
    is_one_list_within_other(measured_features, model_features, |a, b| {
        has_same_uuid(a, b)
            || has_same_position(a, b)
            || has_same_name(a, b) && has_same_axis_or_plane(a, b)
    })
}

/// The `candidates` that are on the item's features. An `Ok` list is never empty.
pub(super) fn instances_on_measured_feature<'a>(
    item: &MeasuredItem,
    candidates: &[BillInstance<'a>],
) -> Result<Vec<BillInstance<'a>>, UnmatchedReason> {
    let instances_where = |instances: &[BillInstance<'a>], is_same: FeatureComparison| -> Vec<_> {
        let instances = instances.iter().copied();
        instances
            .filter(|instance| {
                is_one_list_within_other(&item.features, instance.features(), is_same)
            })
            .collect()
    };
    let uuid_matches = instances_where(candidates, has_same_uuid);
    if !uuid_matches.is_empty() {
        return Ok(uuid_matches);
    }
    let mut location_matches = instances_where(candidates, has_same_position);
    if location_matches.is_empty() {
        location_matches = instances_where(candidates, has_same_axis_or_plane);
    }
    let name_matches = instances_where(candidates, has_same_name);
    match (location_matches.is_empty(), name_matches.is_empty()) {
        (true, true) => Err(UnmatchedReason::UnknownFeature { tags: list_tags(candidates) }),
        (true, false) => Ok(name_matches),
        (false, true) => Ok(location_matches),
        (false, false) => {
            let name_and_location_matches = instances_where(&location_matches, has_same_name);
            if name_and_location_matches.is_empty() {
                return Err(UnmatchedReason::FeatureNameAndLocationDiffer {
                    tags_by_name: list_tags(&name_matches),
                    tags_by_location: list_tags(&location_matches),
                });
            }
            Ok(name_and_location_matches)
        }
    }
}
