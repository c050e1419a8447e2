//! Points and directions in space.

use std::ops::{Add, Mul, Sub};

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Vector(pub [f64; 3]);

impl Vector {
    pub fn dot(self, other: Self) -> f64 {
        // The components are written out, since iterators make meshing several times slower in a debug build.
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    pub fn cross(self, other: Self) -> Self {
        let ([a, b, c], [x, y, z]) = (self.0, other.0);
        Self([b * z - c * y, c * x - a * z, a * y - b * x])
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1, or `None` if there is no direction.
    pub fn normalized(self) -> Option<Self> {
        let length = self.length();
        (length > 1e-12 && length.is_finite()).then(|| self * length.recip())
    }

    /// Whether two unit vectors lie along one line, within 0.006°.
    pub fn is_parallel(self, other: Self) -> bool {
        self.cross(other).length() < 1e-4
    }

    /// The part of this vector at right angles to the unit vector `axis`.
    pub fn perpendicular_component(self, axis: Self) -> Self {
        self - axis * self.dot(axis)
    }

    /// This vector, rounded so that it is short to store and is the same after storing.
    pub fn rounded_to_places(self, decimal_places: i32) -> Self {
        let scale = 10f64.powi(decimal_places);
        Self(self.0.map(|x| (x * scale).round() / scale + 0.0))
    }

    /// The center of the box around `points`.
    pub fn bounding_box_center(points: impl IntoIterator<Item = Self>) -> Option<Self> {
        Self::bounding_box(points).map(|(low, high)| (low + high) * 0.5)
    }

    /// The length of the diagonal of the box around `points`.
    pub(crate) fn bounding_diagonal(points: impl IntoIterator<Item = Self>) -> f64 {
        Self::bounding_box(points).map_or(0.0, |(low, high)| high.distance(low))
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// Whether this could be a point of a part: finite, and within 1,000 km of the origin.
    pub fn is_plausible_point(self) -> bool {
        self.dot(self) < 1e18
    }

    /// A hash key that only exactly equal points share. It is the same for 0 and -0.
    pub fn to_bits(self) -> [u64; 3] {
        self.0.map(|x| (x + 0.0).to_bits())
    }

    fn bounding_box(points: impl IntoIterator<Item = Self>) -> Option<(Self, Self)> {
        let mut points = points.into_iter();
        let first = points.next()?;
        Some(points.fold((first, first), |(low, high), point| {
            (low.zip_with(point, f64::min), high.zip_with(point, f64::max))
        }))
    }

    fn zip_with(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self([
            combine(self.0[0], other.0[0]),
            combine(self.0[1], other.0[1]),
            combine(self.0[2], other.0[2]),
        ])
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip_with(other, f64::add)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip_with(other, f64::sub)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
