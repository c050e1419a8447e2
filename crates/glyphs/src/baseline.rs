//! The coordinates in which a line of text stands upright.

use hextag_sheet::Glyph;
use kurbo::{Affine, Point, Rect, Vec2};

/// In its local coordinates, x runs along the text and y upward, and a capital is 1 high.
#[derive(Debug, Clone, Copy)]
pub struct Baseline {
    pub origin: Point,
    pub direction: Vec2,
    pub cap_height: f64,
    /// How far the stems lean forward for each unit of height.
    pub slant: f64,
}

impl Baseline {
    pub fn of_glyph(glyph: &Glyph) -> Self {
        let Glyph { origin, direction, cap_height, .. } = *glyph;
        Self { origin, direction, cap_height, slant: 0.0 }
    }

    /// Coordinates with the sheet's own origin and scale.
    pub(crate) fn along(direction: Vec2, slant: f64) -> Self {
        Self { origin: Point::ZERO, direction, cap_height: 1.0, slant }
    }

    pub(crate) fn upward(&self) -> Vec2 {
        Vec2::new(self.direction.y, -self.direction.x)
    }

    pub fn to_local(&self, point: Point) -> Point {
        let offset = (point - self.origin) / self.cap_height;
        let y = offset.dot(self.upward());
        Point::new(offset.dot(self.direction) - self.slant * y, y)
    }

    pub(crate) fn to_sheet(self) -> Affine {
        let x = self.direction * self.cap_height;
        let y = (self.upward() + self.direction * self.slant) * self.cap_height;
        Affine::new([x.x, x.y, y.x, y.y, self.origin.x, self.origin.y])
    }

    /// The upright rectangle on the sheet around a local one.
    pub fn sheet_bounds(&self, local: Rect) -> Rect {
        self.to_sheet().transform_rect_bbox(local)
    }
}

/// The rectangle around some points. With no points, its width and height are negative.
pub(crate) fn bounds_of(points: impl IntoIterator<Item = Point>) -> Rect {
    let mut bounds = Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN);
    for point in points {
        bounds = bounds.union_pt(point);
    }
    bounds
}

/// The distance between two rectangles along x, which is negative if they overlap.
pub(crate) fn gap_between(first: Rect, second: Rect) -> f64 {
    (first.x0 - second.x1).max(second.x0 - first.x1)
}
