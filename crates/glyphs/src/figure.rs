//! A connected shape of a sheet that may be a glyph, or a part of one.

use hextag_sheet::{DrawnPath, PathPaint};
use kurbo::{Point, Rect};

use crate::baseline::{Baseline, bounds_of};
use crate::center_lines::{length, signed_area};
use crate::polygons::open_edges;
use crate::straight_lines::SubpathId;

/// What the glyphs of one text have in common.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Pen {
    /// In hundredths of a point. `None` for a fill.
    pub width: Option<u32>,
    pub color: [u8; 3],
}

impl Pen {
    pub fn of_path(path: &DrawnPath) -> Self {
        let width = match path.paint {
            PathPaint::Stroke { width, .. } => Some((width * 100.0).round() as u32),
            PathPaint::Fill => None,
        };
        Self { width, color: path.color }
    }

    pub fn is_fill(self) -> bool {
        self.width.is_none()
    }
}

pub(crate) struct Figure {
    pub polygons: Vec<Vec<Point>>,
    pub subpath_ids: Vec<SubpathId>,
    pub bounds: Rect,
    pub pen: Pen,
    /// Whether a glyph has been made of it.
    pub is_taken: bool,
}

impl Figure {
    pub fn points(&self) -> impl Iterator<Item = Point> {
        self.polygons.iter().flatten().copied()
    }

    pub fn size(&self) -> f64 {
        diagonal(self.bounds)
    }

    /// The length of its strokes, or of its outline.
    pub fn line_length(&self) -> f64 {
        let edges = self.polygons.iter().flat_map(|polygon| open_edges(polygon));
        edges.map(|edge| length(edge.p1 - edge.p0)).sum()
    }

    pub fn local_bounds(&self, baseline: &Baseline) -> Rect {
        let direction = baseline.direction;
        if baseline.slant == 0.0 && direction.x * direction.y == 0.0 {
            let Rect { x0, y0, x1, y1 } = self.bounds;
            let corner = |x, y| baseline.to_local(Point::new(x, y));
            return Rect::from_points(corner(x0, y0), corner(x1, y1));
        }
        bounds_of(self.points().map(|point| baseline.to_local(point)))
    }

    /// Whether it is one straight stroke.
    pub fn is_straight(&self) -> bool {
        let first = self.polygons[0][0];
        let distance = |point: &Point| (*point - first).hypot2();
        let farthest = self.points().max_by(|a, b| distance(a).total_cmp(&distance(b)));
        let axis = farthest.unwrap_or(first) - first;
        !self.pen.is_fill()
            && self.points().all(|point| axis.cross(point - first).abs() <= 0.02 * axis.hypot2())
    }

    /// Whether its lines are long and thin enough for a letter that tells its size and direction.
    /// This spares most holes, corners and shading of a part from being compared.
    pub fn may_be_letter(&self) -> bool {
        let total_length = self.line_length();
        if self.pen.is_fill() {
            let areas = self.polygons.iter().map(|polygon| signed_area(polygon).abs());
            let is_solid = self.polygons.len() == 1
                && 2.0 * areas.sum::<f64>() > 0.19 * total_length * self.size();
            return !is_solid && !self.is_arrowhead();
        }
        let center = self.bounds.center();
        let radius = self.bounds.width() / 2.0;
        let is_circle =
            self.points().all(|point| (length(point - center) - radius).abs() < 0.04 * radius);
        total_length > 1.12 * self.size() && !is_circle && !self.is_arrowhead()
    }

    /// Whether it is a slim triangle or dart, open or closed.
    pub fn is_arrowhead(&self) -> bool {
        let mut corners: Vec<Point> = Vec::new();
        for point in self.points() {
            if corners.iter().all(|corner| length(*corner - point) > 0.03 * self.size()) {
                corners.push(point);
            }
            if corners.len() > 4 {
                return false;
            }
        }
        (0..corners.len()).any(|tip| {
            let mut others = corners.clone();
            let tip = others.remove(tip);
            others.sort_by(|a, b| (*b - tip).hypot2().total_cmp(&(*a - tip).hypot2()));
            let [first, second, ..] = others[..] else { return false };
            let (first_side, second_side) = (length(first - tip), length(second - tip));
            // Both sides are drawn, unlike in a 7.
            second_side > 0.9 * first_side
                && (self.pen.is_fill() || self.line_length() > 0.97 * (first_side + second_side))
                && length(first - second) < 0.7 * first_side
                && others.get(2).is_none_or(|third| length(*third - tip) > 0.5 * first_side)
        })
    }
}

pub(crate) fn diagonal(bounds: Rect) -> f64 {
    length(bounds.size().to_vec2())
}
