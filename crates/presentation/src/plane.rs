//! Annotation planes, and points and rectangles on them.

use hextag_geometry::Vector;

/// An annotation plane. Its text runs along `right`, and is read from the side of `right × up`.
#[derive(Debug, Clone, Copy, Default)]
pub struct AnnotationPlane {
    pub origin: Vector,
    pub right: Vector,
    pub up: Vector,
}

/// A point on a plane, as distances along the plane's `right` and `up`.
pub type PlanePoint = [f64; 2];

impl AnnotationPlane {
    /// The plane that is read from the side of `normal`.
    pub fn from_normal(origin: Vector, normal: Vector, right: Vector) -> Option<Self> {
        let normal = normal.normalized()?;
        let right = right.perpendicular_component(normal).normalized()?;
        Some(Self { origin, right, up: normal.cross(right) })
    }

    pub fn normal(&self) -> Vector {
        self.right.cross(self.up)
    }

    pub fn to_model_point(&self, [x, y]: PlanePoint) -> Vector {
        self.origin + self.right * x + self.up * y
    }

    pub fn project(&self, point: Vector) -> PlanePoint {
        [self.right, self.up].map(|axis| (point - self.origin).dot(axis))
    }
}

/// An axis-aligned rectangle on a plane.
#[derive(Debug, Clone, Copy)]
pub struct PlaneBounds {
    pub min: PlanePoint,
    pub max: PlanePoint,
}

impl PlaneBounds {
    pub fn from_points(points: impl IntoIterator<Item = PlanePoint>) -> Self {
        let empty_bounds = Self { min: [f64::MAX; 2], max: [f64::MIN; 2] };
        points.into_iter().fold(empty_bounds, |Self { min, max }, point| Self {
            min: [0, 1].map(|i| min[i].min(point[i])),
            max: [0, 1].map(|i| max[i].max(point[i])),
        })
    }

    pub fn length_along(&self, axis: usize) -> f64 {
        self.max[axis] - self.min[axis]
    }

    pub fn longest_side(&self) -> f64 {
        self.length_along(0).max(self.length_along(1))
    }

    /// Whether this could be the bounding square of a circle.
    pub(super) fn is_square(&self) -> bool {
        (self.length_along(0) / self.length_along(1) - 1.0).abs() < 0.01
    }

    pub fn contains_point(&self, point: PlanePoint, margin: f64) -> bool {
        (0..2).all(|i| self.min[i] - margin <= point[i] && point[i] <= self.max[i] + margin)
    }

    pub fn encloses(&self, other: &Self, margin: f64) -> bool {
        self.contains_point(other.min, margin) && self.contains_point(other.max, margin)
    }

    /// The clear distance to `other` along an axis, which is negative where they overlap.
    pub fn gap_along(&self, other: &Self, axis: usize) -> f64 {
        (other.min[axis] - self.max[axis]).max(self.min[axis] - other.max[axis])
    }

    pub(crate) fn touches(&self, other: &Self, margin: f64) -> bool {
        (0..2).all(|axis| self.gap_along(other, axis) <= margin)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self {
            min: [self.min[0].min(other.min[0]), self.min[1].min(other.min[1])],
            max: [self.max[0].max(other.max[0]), self.max[1].max(other.max[1])],
        }
    }
}
