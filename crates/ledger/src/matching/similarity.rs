//! Compares the geometry of features, and finds the features that are similar to a given one.

use hextag_geometry::{Transform, Vector};
use hextag_model::{Feature, FeatureType};

use crate::ledger::DatumGeometry;

/// Positions and sizes closer than this, in millimeters, are equal. The margin allows for rounding
/// by CAD translators.
pub(crate) const POSITION_TOLERANCE_MM: f64 = 0.02;
/// The lowest similarity that one feature can have with itself in another file. Translators differ
/// on where the center of a face is.
pub(crate) const MIN_SAME_SURFACE_SIMILARITY: f64 = 0.75;
/// The lowest similarity of a feature that is in the same place and has the same extent.
pub(super) const MIN_SAME_FACE_SIMILARITY: f64 = 0.95;
/// If more features than this share a plane or an axis, they are looked up by position alone.
const MAX_FEATURES_ON_ONE_SURFACE: usize = 64;

/// How a feature's position and direction are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SurfaceClass {
    Plane,
    /// Two opposed faces, compared by the plane midway between them.
    Slab,
    /// A feature with an axis, such as a cylinder or a cone.
    Axial,
    /// A feature that is compared by its position alone.
    Point,
}

/// A feature with a known position, to which the transform of the whole part may have been applied.
#[derive(Clone, Copy)]
pub(crate) struct LocatedFeature<'a> {
    pub feature: &'a Feature,
    pub surface_class: SurfaceClass,
    pub position: Vector,
    /// The normal or the axis. It is zero if the class is `Point`.
    pub direction: Vector,
    face_center: Option<Vector>,
}

impl<'a> LocatedFeature<'a> {
    pub fn from_feature(feature: &'a Feature) -> Option<Self> {
        let surface_class = match feature.feature_type {
            _ if feature.direction.is_none() => SurfaceClass::Point,
            FeatureType::Plane => SurfaceClass::Plane,
            FeatureType::Slab => SurfaceClass::Slab,
            FeatureType::Sphere | FeatureType::Point | FeatureType::Other => SurfaceClass::Point,
            _ => SurfaceClass::Axial,
        };
        let direction = match feature.direction {
            Some(direction) if surface_class != SurfaceClass::Point => direction,
            _ => Vector::default(),
        };
        Some(Self {
            feature,
            surface_class,
            position: feature.position?,
            direction,
            face_center: feature.face_center,
        })
    }

    pub fn transformed(&self, transform: &Transform) -> Self {
        Self {
            position: transform.transform_point(self.position),
            direction: transform.transform_direction(self.direction),
            face_center: self.face_center.map(|center| transform.transform_point(center)),
            ..*self
        }
    }

    /// Whether both features have a size, and the sizes differ.
    pub fn differs_in_size(&self, other: &Self) -> bool {
        let sizes = self.feature.size_mm.zip(other.feature.size_mm);
        sizes.map(|(a, b)| (a - b).abs() < POSITION_TOLERANCE_MM) == Some(false)
    }

    /// How much the two faces differ in their extent, wherever they are, in millimeters.
    pub fn extent_difference(&self, other: &Self) -> f64 {
        let difference = |measure: fn(&Feature) -> Option<f64>| {
            measure(self.feature).zip(measure(other.feature)).map_or(0.0, |(a, b)| (a - b).abs())
        };
        difference(|feature| feature.boundary_radius_mm)
            + difference(|feature| feature.major_diameter_mm)
    }

    /// Whether a translation could make one of the other, apart from the extent of their faces.
    pub(super) fn has_same_form_as(&self, other: &Self) -> bool {
        self.surface_class == other.surface_class
            && (self.surface_class == SurfaceClass::Point
                || self.direction.is_parallel(other.direction))
            && !self.differs_in_size(other)
            && !self.faces_away_from(other)
    }

    /// Whether two planes, or two parts of round surfaces, face opposite ways.
    pub fn faces_away_from(&self, other: &Self) -> bool {
        let outward_direction = |located_feature: &Self| match located_feature.surface_class {
            SurfaceClass::Plane => Some(located_feature.direction),
            _ if located_feature.is_fillet() => {
                (located_feature.face_center? - located_feature.position).normalized()
            }
            _ => None,
        };
        self.surface_class == other.surface_class
            && outward_direction(self)
                .zip(outward_direction(other))
                .is_some_and(|(a, b)| a.dot(b) < 0.1)
    }

    /// Whether the face is well under half of a cylinder. For a hole, it does not matter which half
    /// a file names.
    fn is_fillet(&self) -> bool {
        let offset = self
            .face_center
            .zip(self.feature.size_mm)
            .map(|(center, size)| (center - self.position).length() / size);
        self.feature.feature_type == FeatureType::PartialCylinder && offset > Some(0.35)
    }

    /// Returns 1 for the same feature, at least [`MIN_SAME_SURFACE_SIMILARITY`] for the same surface,
    /// and 0 for a feature elsewhere.
    pub fn similarity(&self, other: &Self) -> f64 {
        let offset = other.position - self.position;
        let distance = offset.length();
        let axial_distance = offset.dot(self.direction).abs();
        let is_parallel = self.direction.is_parallel(other.direction);
        // Of several faces on one surface, the nearest is the likeliest.
        let face_difference =
            self.face_center.zip(other.face_center).map_or(0.0, |(a, b)| (a - b).length())
                + self.extent_difference(other);
        let surface_score =
            match (distance < POSITION_TOLERANCE_MM, face_difference < POSITION_TOLERANCE_MM) {
                (true, true) => 1.0,
                (true, false) => 0.85 + 0.05 / (1.0 + face_difference / 10.0),
                (false, _) => {
                    MIN_SAME_SURFACE_SIMILARITY
                        + 0.15 / (1.0 + distance.max(face_difference) / 10.0)
                }
            };
        let is_resized = self.differs_in_size(other);
        let score_with_size = match (is_resized, distance < POSITION_TOLERANCE_MM) {
            (false, _) => surface_score,
            // A bore is not a resized version of the outside surface around it.
            (true, true)
                if self
                    .feature
                    .material_side
                    .zip(other.feature.material_side)
                    .is_some_and(|(a, b)| a != b) =>
            {
                0.0
            }
            (true, true) => 0.85,
            (true, false) => 0.5,
        };
        let is_on_wall = |slab: &Self| {
            (axial_distance - slab.feature.size_mm.unwrap_or(0.0) / 2.0).abs()
                < POSITION_TOLERANCE_MM
        };
        match (self.surface_class, other.surface_class) {
            (SurfaceClass::Point, SurfaceClass::Point) if distance < POSITION_TOLERANCE_MM => {
                score_with_size
            }
            (SurfaceClass::Point, _) | (_, SurfaceClass::Point)
                if distance < POSITION_TOLERANCE_MM =>
            {
                MIN_SAME_SURFACE_SIMILARITY
            }
            (SurfaceClass::Point, _) | (_, SurfaceClass::Point) => 0.0,
            _ if !is_parallel => 0.0,
            (SurfaceClass::Plane, SurfaceClass::Plane)
                if axial_distance < POSITION_TOLERANCE_MM
                    && self.direction.dot(other.direction) > 0.0 =>
            {
                surface_score
            }
            (SurfaceClass::Slab, SurfaceClass::Slab) if axial_distance < POSITION_TOLERANCE_MM => {
                score_with_size
            }
            (SurfaceClass::Slab, SurfaceClass::Plane) if is_on_wall(self) => {
                MIN_SAME_SURFACE_SIMILARITY
            }
            (SurfaceClass::Plane, SurfaceClass::Slab) if is_on_wall(other) => {
                MIN_SAME_SURFACE_SIMILARITY
            }
            (SurfaceClass::Axial, SurfaceClass::Axial)
                if offset.perpendicular_component(self.direction).length()
                    < POSITION_TOLERANCE_MM =>
            {
                score_with_size
            }
            _ => 0.0,
        }
    }

    /// A sort key for each plane or axis of the feature. Similar features share at least
    /// one key.
    fn surface_keys(&self) -> impl Iterator<Item = f64> {
        let normal = self.direction;
        let plane_key =
            |offset: f64| Some(position_sort_key(normal * (self.position.dot(normal) + offset)));
        let half_width = self.feature.size_mm.unwrap_or(0.0) / 2.0;
        let keys = match self.surface_class {
            SurfaceClass::Plane => [plane_key(0.0), None, None],
            SurfaceClass::Slab => [plane_key(0.0), plane_key(half_width), plane_key(-half_width)],
            SurfaceClass::Axial => {
                [Some(position_sort_key(self.position.perpendicular_component(normal))), None, None]
            }
            SurfaceClass::Point => [None; 3],
        };
        keys.into_iter().flatten()
    }
}

/// A point's coordinate along an oblique direction. A row of holes is unlikely to be perpendicular
/// to that direction, so the holes get different keys.
pub(super) fn position_sort_key(point: Vector) -> f64 {
    point.dot(Vector([0.6324, 0.5377, 0.5576]))
}

/// Features, each with a value, sorted so that similar features are quick to find.
pub(crate) struct FeatureIndex<'a, T> {
    entries: Vec<(LocatedFeature<'a>, T)>,
    surface_keys_and_indexes: Vec<(f64, usize)>,
    position_keys_and_indexes: Vec<(f64, usize)>,
}

impl<'a, T: Copy> FeatureIndex<'a, T> {
    pub fn new(entries: impl IntoIterator<Item = (LocatedFeature<'a>, T)>) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        let numbered_entries = || entries.iter().enumerate();
        let mut surface_keys_and_indexes: Vec<_> = numbered_entries()
            .flat_map(|(index, (located_feature, _))| {
                located_feature.surface_keys().map(move |key| (key, index))
            })
            .collect();
        let mut position_keys_and_indexes: Vec<_> = numbered_entries()
            .map(|(index, (located_feature, _))| {
                (position_sort_key(located_feature.position), index)
            })
            .collect();
        surface_keys_and_indexes.sort_by(|a, b| a.0.total_cmp(&b.0));
        position_keys_and_indexes.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { entries, surface_keys_and_indexes, position_keys_and_indexes }
    }

    /// Whether the index has this very face, and not just another on its surface.
    pub(super) fn has_same_face(&self, feature: &LocatedFeature) -> bool {
        self.similar_to(feature).any(|(similarity, _)| similarity >= MIN_SAME_FACE_SIMILARITY)
    }

    /// The similarity and the value of each indexed feature that resembles `feature` at all. The
    /// same entry may be returned twice.
    pub fn similar_to(&self, feature: &LocatedFeature) -> impl Iterator<Item = (f64, T)> {
        let entries_on_same_surface = feature
            .surface_keys()
            .map(|key| entries_near(&self.surface_keys_and_indexes, key))
            .filter(|entries| entries.len() <= MAX_FEATURES_ON_ONE_SURFACE);
        let entries_at_same_position =
            entries_near(&self.position_keys_and_indexes, position_sort_key(feature.position))
                .iter()
                .take(4 * MAX_FEATURES_ON_ONE_SURFACE);
        entries_on_same_surface
            .flatten()
            .chain(entries_at_same_position)
            .map(|&(_, index)| &self.entries[index])
            .map(|(other, value)| (feature.similarity(other), *value))
            .filter(|(similarity, _)| *similarity > 0.0)
    }
}

fn entries_near(sorted: &[(f64, usize)], key: f64) -> &[(f64, usize)] {
    let margin = 2.0 * POSITION_TOLERANCE_MM;
    let entries_from_start = &sorted[sorted.partition_point(|entry| entry.0 < key - margin)..];
    &entries_from_start[..entries_from_start.partition_point(|entry| entry.0 < key + margin)]
}

impl DatumGeometry {
    pub(crate) fn located_features(&self) -> impl Iterator<Item = LocatedFeature<'_>> {
        self.features.iter().filter_map(|feature| LocatedFeature::from_feature(feature))
    }
}
