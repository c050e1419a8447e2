//! Finds a picked face again in a new revision. A face's id holds for one file only, so this goes
//! by geometry.

use hextag_geometry::Vector;

use crate::feature::{Feature, FeatureType};

/// Two planes or axes that are further apart than this are different ones.
const POSITION_TOLERANCE_MM: f64 = 0.02;
/// The fraction of a face's size by which two meshes of it may differ.
const RELATIVE_OUTLINE_TOLERANCE: f64 = 0.03;

pub enum FoundFace {
    Same(Feature),
    /// The face has another size or outline, or a plane has moved along its normal.
    Altered(Feature),
}

/// The features of a new revision.
pub struct FaceFinder {
    /// Sorted by [`sort_key`].
    features: Vec<Feature>,
}

/// A coordinate along a unit vector to which no usual row of features is perpendicular.
fn sort_key(feature: &Feature) -> f64 {
    feature.face_center.unwrap_or_default().dot(Vector([0.48, 0.6, 0.64]))
}

fn only<'a>(mut features: impl Iterator<Item = &'a Feature>) -> Option<Feature> {
    match (features.next(), features.next()) {
        (Some(feature), None) => Some(feature.clone()),
        _ => None,
    }
}

impl FaceFinder {
    pub fn new(mut features: Vec<Feature>) -> Self {
        features.sort_by(|a, b| sort_key(a).total_cmp(&sort_key(b)));
        Self { features }
    }

    /// `None` if the face is gone, or if several could be it.
    pub fn find(&self, picked: &Feature) -> Option<FoundFace> {
        let (key, tolerance) = (sort_key(picked), outline_tolerance(picked)?);
        let start = self.features.partition_point(|other| sort_key(other) < key - tolerance);
        let nearby =
            self.features[start..].iter().take_while(|other| sort_key(other) <= key + tolerance);
        let same_faces = nearby.filter(|other| is_same_face(picked, other) == Some(true));
        if same_faces.clone().next().is_some() {
            return only(same_faces).map(FoundFace::Same);
        }
        let altered_faces =
            self.features.iter().filter(|other| is_altered_face(picked, other) == Some(true));
        only(altered_faces).map(FoundFace::Altered)
    }
}

fn outline_tolerance(feature: &Feature) -> Option<f64> {
    Some(POSITION_TOLERANCE_MM + RELATIVE_OUTLINE_TOLERANCE * feature.boundary_radius_mm?)
}

/// Whether the two have the same type of surface, and face the same way. A face that hextag 0.1
/// stored has no side, and is never a partial cylinder.
fn have_same_surface(a: &Feature, b: &Feature) -> bool {
    let is_aligned = |(x, y): (Vector, Vector)| {
        x.is_parallel(y) && (a.feature_type != FeatureType::Plane || x.dot(y) > 0.0)
    };
    (a.feature_type == b.feature_type || a.is_cylinder() && b.is_cylinder())
        && a.direction.zip(b.direction).is_none_or(is_aligned)
        && a.material_side.is_none_or(|side| b.material_side == Some(side))
}

/// Whether the two have the same plane, axis or center.
fn is_in_same_place(a: &Feature, b: &Feature) -> Option<bool> {
    let offset = b.position? - a.position?;
    let distance = match (a.feature_type, a.direction) {
        (FeatureType::Plane, Some(normal)) => offset.dot(normal).abs(),
        (FeatureType::Cylinder | FeatureType::PartialCylinder | FeatureType::Cone, Some(axis)) => {
            offset.perpendicular_component(axis).length()
        }
        (FeatureType::Sphere | FeatureType::Torus, _) => offset.length(),
        _ => 0.0,
    };
    Some(distance < POSITION_TOLERANCE_MM)
}

fn has_same_extent(a: &Feature, b: &Feature) -> Option<bool> {
    Some((a.boundary_radius_mm? - b.boundary_radius_mm?).abs() < outline_tolerance(a)?)
}

fn is_same_face(a: &Feature, b: &Feature) -> Option<bool> {
    Some(
        have_same_surface(a, b)
            && is_in_same_place(a, b)?
            && a.size_mm.zip(b.size_mm).is_none_or(|(x, y)| (x - y).abs() < POSITION_TOLERANCE_MM)
            && a.face_center?.distance(b.face_center?) < outline_tolerance(a)?
            && has_same_extent(a, b)?,
    )
}

fn is_altered_face(a: &Feature, b: &Feature) -> Option<bool> {
    if a.feature_type != b.feature_type || !have_same_surface(a, b) {
        return Some(false);
    }
    let offset = b.position? - a.position?;
    Some(match a.feature_type {
        FeatureType::Plane => {
            let sideways = offset.perpendicular_component(a.direction?).length();
            let smaller_radius = a.boundary_radius_mm?.min(b.boundary_radius_mm?);
            is_in_same_place(a, b)? && sideways < smaller_radius / 2.0
                || has_same_extent(a, b)? && sideways < outline_tolerance(a)?
        }
        // A hole and its counterbore have one axis, but lie one after the other along it.
        FeatureType::Cylinder => {
            is_in_same_place(a, b)? && offset.length() < a.length_mm?.max(b.length_mm?) / 2.0
        }
        FeatureType::Cone => {
            is_in_same_place(a, b)? && offset.length() < a.boundary_radius_mm? / 2.0
        }
        FeatureType::Sphere => is_in_same_place(a, b)?,
        _ => false,
    })
}
