//! Measures a size, a distance or an angle on the model's geometry (ISO 16792 §9.2.1).
//!
//! A dimension can often be read in several ways, such as to a hole's axis or to its wall, and a
//! file seldom says which is meant. Each function returns the value for every interpretation, or no values
//! if one of the interpretations cannot be computed.

use hextag_geometry::Vector;
use hextag_model::{CharacteristicKind, Feature, FeatureType, MeasurementSite, Requirement};

/// A dimension on more features than this is not between a single pair.
const MAX_FEATURE_COUNT: usize = 4;

pub(super) fn measure_size(requirement: &Requirement, site: &MeasurementSite) -> Vec<f64> {
    match requirement.kind {
        CharacteristicKind::Diameter | CharacteristicKind::SphericalDiameter => {
            possible_diameters(site)
        }
        CharacteristicKind::Width
        | CharacteristicKind::Thickness
        | CharacteristicKind::Length
        | CharacteristicKind::Height => match &site.features[..] {
            [slab]
                if slab.feature_type == FeatureType::Slab && measures_across(requirement, slab) =>
            {
                slab.size_mm.into_iter().collect()
            }
            [a, b]
                if a.feature_type == FeatureType::Plane && b.feature_type == FeatureType::Plane =>
            {
                possible_distances(a, b, requirement.direction).unwrap_or_default()
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

pub(super) fn measure_dimension(requirement: &Requirement, site: &MeasurementSite) -> Vec<f64> {
    let direction = requirement.direction;
    match (requirement.kind, &site.features[..]) {
        (CharacteristicKind::Radius | CharacteristicKind::SphericalRadius, _) => {
            possible_diameters(site).into_iter().map(|diameter| diameter / 2.0).collect()
        }
        (CharacteristicKind::DistanceBetween, _) => {
            measure_pairs(site, |a, b| possible_distances(a, b, direction))
        }
        (CharacteristicKind::Angle, [cone]) => {
            cone.half_angle_degrees.map_or(Vec::new(), |half_angle| {
                vec![2.0 * half_angle, half_angle, 90.0 - half_angle, 180.0 - 2.0 * half_angle]
            })
        }
        (CharacteristicKind::Angle | CharacteristicKind::AngleBetween, _) => {
            measure_pairs(site, |a, b| possible_angles(a, b, direction))
        }
        _ => Vec::new(),
    }
}

/// Whether a dimension is the distance between the slab's two walls. A slot also has a length and a
/// height, but its feature stores only the width.
fn measures_across(requirement: &Requirement, slab: &Feature) -> bool {
    match requirement.direction.zip(slab.direction) {
        Some((measured_direction, normal)) => measured_direction.is_parallel(normal),
        None => {
            matches!(requirement.kind, CharacteristicKind::Width | CharacteristicKind::Thickness)
        }
    }
}

/// The diameters of the site's features. There are none if one is a cone or a spline, which can
/// have any diameter.
fn possible_diameters(site: &MeasurementSite) -> Vec<f64> {
    let feature_diameters = |feature: &Feature| match (
        feature.feature_type,
        feature.size_mm?,
        feature.major_diameter_mm,
    ) {
        (
            FeatureType::Cylinder
            | FeatureType::PartialCylinder
            | FeatureType::Circle
            | FeatureType::Sphere,
            size,
            _,
        ) => Some(vec![size]),
        (FeatureType::Torus, tube, Some(ring)) => Some(vec![tube, ring, ring - tube, ring + tube]),
        _ => None,
    };
    let diameters_per_feature: Option<Vec<_>> =
        site.features.iter().map(|feature| feature_diameters(feature.as_ref())).collect();
    diameters_per_feature.unwrap_or_default().concat()
}

/// Applies `measure_pair` to every pair of features, since one end of a dimension may be several features,
/// such as the two halves of a hole.
fn measure_pairs(
    site: &MeasurementSite,
    measure_pair: impl Fn(&Feature, &Feature) -> Option<Vec<f64>>,
) -> Vec<f64> {
    let features = &site.features;
    if features.len() > MAX_FEATURE_COUNT {
        return Vec::new();
    }
    let pairs = (0..features.len()).flat_map(|i| (0..i).rev().map(move |j| (j, i)));
    let mut values_per_pair: Vec<_> = pairs
        .map(|(j, i)| measure_pair(&features[j], &features[i]))
        .collect::<Option<_>>()
        .unwrap_or_default();
    // Two pieces of the same end are zero apart, so those pairs go last.
    values_per_pair.sort_by_key(|values| values.first().is_none_or(|&first| first < 1e-3));
    values_per_pair.concat()
}

fn is_flat(feature: &Feature) -> bool {
    matches!(feature.feature_type, FeatureType::Plane | FeatureType::Slab)
}

fn has_axis(feature: &Feature) -> bool {
    matches!(
        feature.feature_type,
        FeatureType::Cylinder | FeatureType::PartialCylinder | FeatureType::Line
    )
}

/// Whether a feature has a single position along `direction`, rather than extending along it.
fn is_perpendicular_to(feature: &Feature, direction: Vector) -> Option<bool> {
    Some(match feature.feature_type {
        _ if is_flat(feature) => feature.direction?.is_parallel(direction),
        _ if has_axis(feature) => feature.direction?.dot(direction).abs() < 1e-4,
        FeatureType::Circle | FeatureType::Sphere | FeatureType::Point => true,
        _ => false,
    })
}

fn possible_distances(
    a: &Feature,
    b: &Feature,
    stated_direction: Option<Vector>,
) -> Option<Vec<f64>> {
    let offset = b.position? - a.position?;
    let normal = [a, b].into_iter().find(|end| is_flat(end)).and_then(|end| end.direction);
    let direction = match stated_direction.or(normal) {
        Some(direction) => direction,
        None => {
            let axis = [a, b].into_iter().find(|end| has_axis(end)).and_then(|end| end.direction);
            let shortest_direction =
                axis.map_or(offset, |axis| offset.perpendicular_component(axis)).normalized()?;
            // Unless that line is along a coordinate axis, the dimension may be just one component
            // of the distance.
            if !shortest_direction.0.iter().any(|component| component.abs() > 1.0 - 1e-9) {
                return None;
            }
            shortest_direction
        }
    };
    if !is_perpendicular_to(a, direction)? || !is_perpendicular_to(b, direction)? {
        return None;
    }
    let center_distance = offset.dot(direction).abs();
    let [radius_a, radius_b] = [a, b].map(|end| end.size_mm.unwrap_or(0.0) / 2.0);
    let wall_offsets = [0.0, radius_a, -radius_a]
        .into_iter()
        .flat_map(|wall_a| [wall_a, wall_a + radius_b, wall_a - radius_b]);
    Some(wall_offsets.map(|wall_offset| (center_distance + wall_offset).abs()).collect())
}

fn possible_angles(a: &Feature, b: &Feature, view_direction: Option<Vector>) -> Option<Vec<f64>> {
    if ![a, b].into_iter().all(|end| is_flat(end) || has_axis(end)) {
        return None;
    }
    let (first, second) = (a.direction?, b.direction?);
    let cross_product = first.cross(second);
    let is_true_view = view_direction.is_none_or(|view| {
        cross_product.normalized().is_some_and(|normal| normal.is_parallel(view))
    });
    let angle = cross_product.length().atan2(first.dot(second).abs()).to_degrees();
    // Between parallel axes, an angle is about some third axis, as on a bolt circle.
    let is_measurable = is_true_view && angle > 1e-3;
    if !is_measurable {
        return None;
    }
    let angle = if is_flat(a) == is_flat(b) { angle } else { 90.0 - angle };
    Some(vec![angle, 180.0 - angle, 180.0 + angle, 360.0 - angle])
}
