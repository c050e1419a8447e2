//! The area within a filled path, as a polygon.

use hayro_interpret::FillRule;
use kurbo::{BezPath, Line, PathEl, Point, Rect, Shape};

/// In points. A sheet's thinnest lines are wider than this.
const FLATTENING_TOLERANCE: f64 = 0.05;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Overlap {
    Outside,
    Partial,
    Inside,
}

pub(crate) struct Region {
    pub edges: Vec<Line>,
    fill_rule: FillRule,
}

impl Region {
    pub fn new(path: &BezPath, fill_rule: FillRule) -> Self {
        let extent = path.control_box().size().max_side();
        let mut edges = Vec::new();
        let (mut start, mut last) = (Point::ZERO, Point::ZERO);
        let closed = path.iter().chain([PathEl::ClosePath]);
        kurbo::flatten(closed, FLATTENING_TOLERANCE.max(extent * 1e-5), |element| {
            let end = if let PathEl::LineTo(end) = element { end } else { start };
            if end != last {
                edges.push(Line::new(last, end));
            }
            last = end;
            if let PathEl::MoveTo(point) = element {
                (start, last) = (point, point);
            }
        });
        Self { edges, fill_rule }
    }

    pub fn contains(&self, point: Point) -> bool {
        let mut winding = 0;
        for edge in &self.edges {
            let is_downward = edge.p1.y > point.y;
            if (edge.p0.y > point.y) != is_downward
                && ((edge.p1 - edge.p0).cross(point - edge.p0) > 0.0) == is_downward
            {
                winding += if is_downward { 1 } else { -1 };
            }
        }
        match self.fill_rule {
            FillRule::NonZero => winding != 0,
            FillRule::EvenOdd => winding % 2 != 0,
        }
    }

    pub fn overlap(&self, rect: Rect) -> Overlap {
        if self.edges.iter().any(|edge| crosses(*edge, rect)) {
            Overlap::Partial
        } else if self.contains(rect.center()) {
            Overlap::Inside
        } else {
            Overlap::Outside
        }
    }
}

/// The rectangle that a path is, if it is an upright one.
pub(crate) fn as_rect(path: &BezPath) -> Option<Rect> {
    if path.elements().len() > 6 {
        return None;
    }
    let bounds = path.control_box();
    let region = Region::new(path, FillRule::NonZero);
    let is_upright = |edge: &Line| {
        let extent = edge.p1 - edge.p0;
        extent.x.abs().min(extent.y.abs()) < 1e-3
    };
    let is_rect = region.edges.iter().all(is_upright) && path.area().abs() > 0.49 * bounds.area();
    (is_rect && region.edges.len() == 4).then_some(bounds)
}

pub(crate) fn corners(rect: Rect) -> [Point; 4] {
    [(rect.x0, rect.y0), (rect.x1, rect.y0), (rect.x1, rect.y1), (rect.x0, rect.y1)]
        .map(Point::from)
}

fn crosses(edge: Line, rect: Rect) -> bool {
    if !Rect::from_points(edge.p0, edge.p1).overlaps(rect) {
        return false;
    }
    let sides = corners(rect).map(|corner| (edge.p1 - edge.p0).cross(corner - edge.p0));
    !sides.iter().all(|side| *side > 0.0) && !sides.iter().all(|side| *side < 0.0)
}
