//! Coordinates that follow a text: x along its baseline, and y upward from it.

use kurbo::{Line, Point, Rect, Vec2};

/// Texts whose directions differ by less than about 2.5° are parallel.
const MIN_PARALLEL_COSINE: f64 = 0.999;

#[derive(Debug, Clone, Copy)]
pub(super) struct TextAxes {
    pub origin: Point,
    pub direction: Vec2,
    /// How far an upright stroke leans forward for each unit of height, as it does in a 3D view.
    pub shear: f64,
}

impl TextAxes {
    fn upward(self) -> Vec2 {
        Vec2::new(self.direction.y, -self.direction.x)
    }

    pub fn local_point(self, point: Point) -> Point {
        let offset = point - self.origin;
        let y = offset.dot(self.upward());
        Point::new(offset.dot(self.direction) - self.shear * y, y)
    }

    pub fn local_line(self, line: Line) -> Line {
        Line::new(self.local_point(line.p0), self.local_point(line.p1))
    }

    pub fn sheet_point(self, local: Point) -> Point {
        self.origin + self.direction * (local.x + self.shear * local.y) + self.upward() * local.y
    }

    /// The upright rectangle on the sheet around a local one.
    pub fn sheet_bounds(self, local: Rect) -> Rect {
        let corner = |x, y| self.sheet_point(Point::new(x, y));
        Rect::from_points(corner(local.x0, local.y0), corner(local.x1, local.y1))
            .union_pt(corner(local.x0, local.y1))
            .union_pt(corner(local.x1, local.y0))
    }

    /// A rectangle of parallel axes, in these.
    pub fn local_rect(self, other: Self, rect: Rect) -> Rect {
        let corner = self.local_point(other.sheet_point(rect.origin()));
        Rect::from_origin_size(corner, rect.size())
    }

    pub fn is_parallel_to(self, other: Self) -> bool {
        self.direction.dot(other.direction) > MIN_PARALLEL_COSINE
    }
}

/// How far two rectangles overlap along x. It is negative if there is a gap.
pub(super) fn x_overlap(a: Rect, b: Rect) -> f64 {
    a.x1.min(b.x1) - a.x0.max(b.x0)
}

pub(super) fn y_overlap(a: Rect, b: Rect) -> f64 {
    a.y1.min(b.y1) - a.y0.max(b.y0)
}

pub(super) fn distance_to_rect(point: Point, rect: Rect) -> f64 {
    let outside_x = (rect.x0 - point.x).max(point.x - rect.x1).max(0.0);
    let outside_y = (rect.y0 - point.y).max(point.y - rect.y1).max(0.0);
    outside_x.hypot(outside_y)
}

pub(super) fn distance_to_line(point: Point, line: Line) -> f64 {
    let span = line.p1 - line.p0;
    let fraction = ((point - line.p0).dot(span) / span.hypot2()).clamp(0.0, 1.0);
    point.distance(line.p0 + span * fraction)
}

/// Whether a local line runs along the text, within about 2°.
pub(super) fn is_level(line: Line) -> bool {
    (line.p1.y - line.p0.y).abs() <= 0.035 * (line.p1.x - line.p0.x).abs()
}

/// The height of a local line at `x`, if it reaches there.
pub(super) fn y_at(Line { p0, p1 }: Line, x: f64) -> Option<f64> {
    let fraction = (x - p0.x) / (p1.x - p0.x);
    (0.0..=1.0).contains(&fraction).then_some(p0.y + fraction * (p1.y - p0.y))
}

pub(super) fn x_at(Line { p0, p1 }: Line, y: f64) -> Option<f64> {
    let fraction = (y - p0.y) / (p1.y - p0.y);
    (0.0..=1.0).contains(&fraction).then_some(p0.x + fraction * (p1.x - p0.x))
}

pub(super) fn square_around(center: Point, radius: f64) -> Rect {
    Rect::from_points(center, center).inflate(radius, radius)
}
