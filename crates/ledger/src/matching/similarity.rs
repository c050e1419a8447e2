//! Whether two features are the same one, by their geometry, and finding those that are.

use hextag_geometry::{Motion, Vector};
use hextag_model::{Feature, Form};

/// Positions and sizes closer than this, in millimetres, are the same: translators round them.
pub(crate) const NEAR: f64 = 0.02;
/// The least likeness of one feature in two files. Translators differ on where a face's middle is.
pub(crate) const SAME: f64 = 0.75;
/// More features than this on one plane or axis are told apart by position alone.
const MAX_CROWD: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Flat,
    Slab,
    Axial,
    /// Known only by where it is.
    Spot,
}

/// A feature where it now lies.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub feature: &'a Feature,
    pub shape: Shape,
    pub position: Vector,
    /// Zero for a spot.
    pub direction: Vector,
    face_middle: Option<Vector>,
}

impl<'a> Place<'a> {
    pub fn of(feature: &'a Feature) -> Option<Self> {
        let shape = match feature.form {
            _ if feature.direction.is_none() => Shape::Spot,
            Form::Plane => Shape::Flat,
            Form::Slab => Shape::Slab,
            Form::Sphere | Form::Point | Form::Other => Shape::Spot,
            _ => Shape::Axial,
        };
        let direction = feature.direction.filter(|_| shape != Shape::Spot).unwrap_or_default();
        Some(Self {
            feature,
            shape,
            position: feature.position?,
            direction,
            face_middle: feature.face_middle,
        })
    }

    pub fn moved(&self, motion: &Motion) -> Self {
        Self {
            position: motion.point(self.position),
            direction: motion.direction(self.direction),
            face_middle: self.face_middle.map(|middle| motion.point(middle)),
            ..*self
        }
    }

    /// Whether the two have one size, if both have any.
    pub fn is_same_size(&self, other: &Self) -> Option<bool> {
        Some((self.feature.size? - other.feature.size?).abs() < NEAR)
    }

    /// How much the two faces differ in their extent, wherever they are, in millimetres.
    pub fn outline_gap(&self, other: &Self) -> f64 {
        let gap = |of: fn(&Feature) -> Option<f64>| {
            of(self.feature).zip(of(other.feature)).map_or(0.0, |(a, b)| (a - b).abs())
        };
        gap(|feature| feature.reach) + gap(|feature| feature.ring_size)
    }

    /// Whether two planes, or two parts of round surfaces, face opposite ways.
    pub fn is_opposed_to(&self, other: &Self) -> bool {
        let facing = |place: &Self| match place.shape {
            Shape::Flat => Some(place.direction),
            _ => (place.face_middle? - place.position).unit().filter(|_| place.is_fillet()),
        };
        self.shape == other.shape
            && facing(self).zip(facing(other)).is_some_and(|(a, b)| a.dot(b) < 0.1)
    }

    /// Whether it is well under half of a cylinder. Which half of a hole is named says nothing.
    fn is_fillet(&self) -> bool {
        let offset = self
            .face_middle
            .zip(self.feature.size)
            .map(|(middle, size)| (middle - self.position).length() / size);
        self.feature.form == Form::PartialCylinder && offset > Some(0.35)
    }

    /// 1 for the same feature, at least [`SAME`] for the same surface, and 0 for one elsewhere.
    pub fn likeness(&self, other: &Self) -> f64 {
        let gap = other.position - self.position;
        let (distance, along) = (gap.length(), gap.dot(self.direction).abs());
        let is_parallel = self.direction.is_parallel(other.direction);
        // Of several on one surface, the nearest is the likeliest.
        let around = self.face_middle.zip(other.face_middle).map_or(0.0, |(a, b)| (a - b).length())
            + self.outline_gap(other);
        let on_surface = match (distance < NEAR, around < NEAR) {
            (true, true) => 1.0,
            (true, false) => 0.85 + 0.05 / (1.0 + around / 10.0),
            (false, _) => SAME + 0.15 / (1.0 + distance.max(around) / 10.0),
        };
        let is_resized = self.is_same_size(other) == Some(false);
        let by_size = match (is_resized, distance < NEAR) {
            (false, _) => on_surface,
            // A bore is not the outside around it, made smaller.
            (true, true)
                if self.feature.side.zip(other.feature.side).is_some_and(|(a, b)| a != b) =>
            {
                0.0
            }
            (true, true) => 0.85,
            (true, false) => 0.5,
        };
        let on_wall = |slab: &Self| (along - slab.feature.size.unwrap_or(0.0) / 2.0).abs() < NEAR;
        match (self.shape, other.shape) {
            (Shape::Spot, Shape::Spot) if distance < NEAR => by_size,
            (Shape::Spot, _) | (_, Shape::Spot) if distance < NEAR => SAME,
            (Shape::Spot, _) | (_, Shape::Spot) => 0.0,
            _ if !is_parallel => 0.0,
            (Shape::Flat, Shape::Flat)
                if along < NEAR && self.direction.dot(other.direction) > 0.0 =>
            {
                on_surface
            }
            (Shape::Slab, Shape::Slab) if along < NEAR => by_size,
            (Shape::Slab, Shape::Flat) if on_wall(self) => SAME,
            (Shape::Flat, Shape::Slab) if on_wall(other) => SAME,
            (Shape::Axial, Shape::Axial) if gap.across(self.direction).length() < NEAR => by_size,
            _ => 0.0,
        }
    }

    /// Numbers that two like places share one of: for the planes or the axis that it lies on.
    fn surface_keys(&self) -> impl Iterator<Item = f64> {
        let normal = self.direction;
        let plane = |offset: f64| Some(key(normal * (self.position.dot(normal) + offset)));
        let half = self.feature.size.unwrap_or(0.0) / 2.0;
        let keys = match self.shape {
            Shape::Flat => [plane(0.0), None, None],
            Shape::Slab => [plane(0.0), plane(half), plane(-half)],
            Shape::Axial => [Some(key(self.position.across(normal))), None, None],
            Shape::Spot => [None; 3],
        };
        keys.into_iter().flatten()
    }
}

/// A point's coordinate along a direction that no part's rows of holes follow.
pub(super) fn key(point: Vector) -> f64 {
    point.dot(Vector([0.6324, 0.5377, 0.5576]))
}

/// Places, each with a value, sorted so that like ones are quick to find.
pub(crate) struct Places<'a, T> {
    entries: Vec<(Place<'a>, T)>,
    by_surface: Vec<(f64, usize)>,
    by_position: Vec<(f64, usize)>,
}

impl<'a, T: Copy> Places<'a, T> {
    pub fn new(entries: impl IntoIterator<Item = (Place<'a>, T)>) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        let each = || entries.iter().enumerate();
        let mut by_surface: Vec<_> = each()
            .flat_map(|(i, (place, _))| place.surface_keys().map(move |key| (key, i)))
            .collect();
        let mut by_position: Vec<_> =
            each().map(|(i, (place, _))| (key(place.position), i)).collect();
        by_surface.sort_by(|a, b| a.0.total_cmp(&b.0));
        by_position.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { entries, by_surface, by_position }
    }

    /// The values of the places that are at all like `place`, each with its likeness. One may come twice.
    pub fn like(&self, place: &Place) -> impl Iterator<Item = (f64, T)> {
        fn around(sorted: &[(f64, usize)], key: f64) -> &[(f64, usize)] {
            let rest = &sorted[sorted.partition_point(|entry| entry.0 < key - 2.0 * NEAR)..];
            &rest[..rest.partition_point(|entry| entry.0 < key + 2.0 * NEAR)]
        }
        let on_surface = place
            .surface_keys()
            .map(|key| around(&self.by_surface, key))
            .filter(|found| found.len() <= MAX_CROWD);
        let at_position = around(&self.by_position, key(place.position)).iter().take(4 * MAX_CROWD);
        let found = on_surface.flatten().chain(at_position).map(|&(_, i)| &self.entries[i]);
        found
            .map(|(other, value)| (place.likeness(other), *value))
            .filter(|(likeness, _)| *likeness > 0.0)
    }
}
