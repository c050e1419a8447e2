//! Annotation planes, and points and rectangles on them.

use hextag_geometry::Vector;

/// An annotation plane. Its text runs along `right`, and is read from the side of `right × up`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Plane {
    pub origin: Vector,
    pub right: Vector,
    pub up: Vector,
}

/// A point on a plane, as distances along the plane's `right` and `up`.
pub type Point = [f64; 2];

impl Plane {
    /// The plane that is read from the side of `normal`.
    pub fn facing(origin: Vector, normal: Vector, right: Vector) -> Option<Self> {
        let normal = normal.unit()?;
        let right = right.across(normal).unit()?;
        Some(Self { origin, right, up: normal.cross(right) })
    }

    pub fn normal(&self) -> Vector {
        self.right.cross(self.up)
    }

    pub fn lift(&self, [x, y]: Point) -> Vector {
        self.origin + self.right * x + self.up * y
    }

    pub fn flatten(&self, point: Vector) -> Point {
        [self.right, self.up].map(|axis| (point - self.origin).dot(axis))
    }
}

/// An axis-aligned rectangle on a plane.
#[derive(Debug, Clone, Copy)]
pub struct Bounds {
    pub low: Point,
    pub high: Point,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let empty = Self { low: [f64::MAX; 2], high: [f64::MIN; 2] };
        points.into_iter().fold(empty, |Self { low, high }, point| Self {
            low: [0, 1].map(|i| low[i].min(point[i])),
            high: [0, 1].map(|i| high[i].max(point[i])),
        })
    }

    pub fn span(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    pub fn size(&self) -> f64 {
        self.span(0).max(self.span(1))
    }

    /// Whether this could be the bounding square of a circle.
    pub(super) fn is_square(&self) -> bool {
        (self.span(0) / self.span(1) - 1.0).abs() < 0.01
    }

    pub fn holds(&self, point: Point, margin: f64) -> bool {
        (0..2).all(|i| self.low[i] - margin <= point[i] && point[i] <= self.high[i] + margin)
    }

    pub fn encloses(&self, other: &Self, margin: f64) -> bool {
        self.holds(other.low, margin) && self.holds(other.high, margin)
    }

    /// The clear distance to `other` along an axis, which is negative where they overlap.
    pub fn gap(&self, other: &Self, axis: usize) -> f64 {
        (other.low[axis] - self.high[axis]).max(self.low[axis] - other.high[axis])
    }

    pub(crate) fn touches(&self, other: &Self, margin: f64) -> bool {
        (0..2).all(|axis| self.gap(other, axis) <= margin)
    }

    pub fn with(&self, other: &Self) -> Self {
        Self::of([self.low, self.high, other.low, other.high])
    }
}
