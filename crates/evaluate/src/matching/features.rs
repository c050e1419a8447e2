//! Recognizes a measured feature in the model: by its UUID, its nominal location or its name.

use std::sync::Arc;

use hextag_measurement::MeasuredItem;
use hextag_model::{Feature, FeatureType};

use crate::bill_instance::{BillInstance, list_tags};
use crate::unmatched_reason::UnmatchedReason;

/// Nominal locations and sizes closer than this are the same, since programs round them.
const COINCIDENT_MM: f64 = 0.02;

/// Compares a measured feature with a feature of the model.
type FeatureTest = fn(&Feature, &Feature) -> bool;

fn has_same_uuid(measured: &Feature, modeled: &Feature) -> bool {
    measured.uuid.is_some() && measured.uuid == modeled.uuid
}

/// An unnamed feature gets a name made from its id, and that means nothing in another file.
fn has_same_name(measured: &Feature, modeled: &Feature) -> bool {
    let is_generated_name =
        modeled.name.rsplit(' ').next() == Some(&modeled.id) && measured.position.is_some();
    !modeled.name.is_empty()
        && !is_generated_name
        && measured.name.trim().eq_ignore_ascii_case(modeled.name.trim())
}

fn sizes_agree(measured: &Feature, modeled: &Feature) -> bool {
    measured.size.zip(modeled.size).is_none_or(|(a, b)| (a - b).abs() < COINCIDENT_MM)
}

fn has_same_position(measured: &Feature, modeled: &Feature) -> bool {
    measured.position.zip(modeled.position).is_some_and(|(a, b)| a.distance(b) < COINCIDENT_MM)
        && sizes_agree(measured, modeled)
}

/// A program may give any point of an axis or a plane, and may measure a hole as a circle.
fn has_same_axis_or_plane(measured: &Feature, modeled: &Feature) -> bool {
    let Some((measured_position, position)) = measured.position.zip(modeled.position) else {
        return false;
    };
    let Some((measured_direction, direction)) = measured.direction.zip(modeled.direction) else {
        return false;
    };
    let offset = measured_position - position;
    let distance = match modeled.feature_type {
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
    distance < COINCIDENT_MM
        && sizes_agree(measured, modeled)
        && is_planar(measured) == is_planar(modeled)
        && measured_direction.is_parallel(direction)
}

/// Whether one list is contained in the other. Either may have more: the origin of a distance, or
/// each face of one feature.
fn lists_agree(measured: &[Arc<Feature>], modeled: &[Arc<Feature>], is_same: FeatureTest) -> bool {
    !measured.is_empty()
        && !modeled.is_empty()
        && (measured.iter().all(|a| modeled.iter().any(|b| is_same(a, b)))
            || modeled.iter().all(|b| measured.iter().any(|a| is_same(a, b))))
}

pub(super) fn may_be_same(measured: &[Arc<Feature>], modeled: &[Arc<Feature>]) -> bool {
    [has_same_uuid, has_same_name, has_same_position, has_same_axis_or_plane]
        .into_iter()
        .any(|is_same| lists_agree(measured, modeled, is_same))
}

/// Whether the evidence is strong enough to overrule a tag. A name alone is not, since each program
/// numbers its holes in its own way.
pub(super) fn are_surely_same(measured: &[Arc<Feature>], modeled: &[Arc<Feature>]) -> bool {
    lists_agree(measured, modeled, |a, b| {
        has_same_uuid(a, b)
            || has_same_position(a, b)
            || has_same_name(a, b) && has_same_axis_or_plane(a, b)
    })
}

/// The `candidates` that are on the item's features. There is at least one.
pub(super) fn instances_on_measured_feature<'a>(
    item: &MeasuredItem,
    candidates: &[BillInstance<'a>],
) -> Result<Vec<BillInstance<'a>>, UnmatchedReason> {
    let select = |instances: &[BillInstance<'a>], is_same: FeatureTest| -> Vec<_> {
        let instances = instances.iter().copied();
        instances
            .filter(|instance| lists_agree(&item.features, instance.features(), is_same))
            .collect()
    };
    let by_uuid = select(candidates, has_same_uuid);
    if !by_uuid.is_empty() {
        return Ok(by_uuid);
    }
    let mut by_location = select(candidates, has_same_position);
    if by_location.is_empty() {
        by_location = select(candidates, has_same_axis_or_plane);
    }
    let by_name = select(candidates, has_same_name);
    match (by_location.is_empty(), by_name.is_empty()) {
        (true, true) => Err(UnmatchedReason::UnknownFeature { tags: list_tags(candidates) }),
        (true, false) => Ok(by_name),
        (false, true) => Ok(by_location),
        (false, false) => {
            let by_both = select(&by_location, has_same_name);
            if by_both.is_empty() {
                return Err(UnmatchedReason::FeatureNameAndLocationDiffer {
                    tags_by_name: list_tags(&by_name),
                    tags_by_location: list_tags(&by_location),
                });
            }
            Ok(by_both)
        }
    }
}
