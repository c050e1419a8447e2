//! Paths as polygons, and how polygons lie to each other.

use kurbo::{CubicBez, Line, ParamCurve, ParamCurveNearest, PathEl, Point, QuadBez};

use crate::baseline::bounds_of;
use crate::center_lines::{closed_edges, length, signed_area};

/// The elements of each subpath.
pub(crate) fn subpaths(elements: &[PathEl]) -> impl Iterator<Item = &[PathEl]> {
    elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}

/// Every curve gets the same number of points, so that equal letters have equally many.
pub(crate) fn flatten(subpath: &[PathEl]) -> Vec<Point> {
    let mut points: Vec<Point> = Vec::with_capacity(subpath.len() + 1);
    for element in subpath {
        let last = points.last().copied().unwrap_or_default();
        match *element {
            PathEl::MoveTo(end) | PathEl::LineTo(end) => points.push(end),
            PathEl::QuadTo(control, end) => {
                let curve = QuadBez::new(last, control, end);
                points.extend([curve.eval(1.0 / 3.0), curve.eval(2.0 / 3.0), end]);
            }
            PathEl::CurveTo(first, second, end) => {
                let curve = CubicBez::new(last, first, second, end);
                points.extend([curve.eval(0.25), curve.eval(0.5), curve.eval(0.75), end]);
            }
            PathEl::ClosePath => points.extend(points.first().copied()),
        }
    }
    points
}

pub(crate) fn open_edges(points: &[Point]) -> impl Iterator<Item = Line> {
    points.windows(2).map(|pair| Line::new(pair[0], pair[1]))
}

fn contains_point(polygon: &[Point], point: Point) -> bool {
    let mut is_inside = false;
    for Line { p0, p1 } in closed_edges(polygon) {
        if (p0.y > point.y) != (p1.y > point.y)
            && point.x < p0.x + (point.y - p0.y) * (p1.x - p0.x) / (p1.y - p0.y)
        {
            is_inside = !is_inside;
        }
    }
    is_inside
}

/// Whether `inner` lies within `outer`, judged by some of its corners.
pub(crate) fn contains_polygon(outer: &[Point], inner: &[Point]) -> bool {
    // The triangles of a letter share corners, and none is a hole in another.
    outer.len() > 4
        && inner.iter().step_by(inner.len() / 8 + 1).all(|point| contains_point(outer, *point))
}

/// Turns the polygons of one filled path so that holes have a negative area, and all others a
/// positive one.
pub(crate) fn orient(polygons: &mut [Vec<Point>]) {
    let bounds: Vec<_> = polygons.iter().map(|points| bounds_of(points.iter().copied())).collect();
    let containers: Vec<_> = (0..polygons.len()).filter(|&at| polygons[at].len() > 4).collect();
    for inner in 0..polygons.len() {
        let mut is_hole = false;
        for &outer in &containers {
            is_hole ^= bounds[outer] != bounds[inner]
                && bounds[outer].contains_rect(bounds[inner])
                && contains_polygon(&polygons[outer], &polygons[inner]);
        }
        if is_hole != (signed_area(&polygons[inner]) < 0.0) {
            polygons[inner].reverse();
        }
    }
}

pub(crate) fn distance_to_line(point: Point, line: Line) -> f64 {
    if line.p0 == line.p1 {
        return length(point - line.p0);
    }
    line.nearest(point, 0.0).distance_sq.sqrt()
}

/// Whether an end of one stroke lies on the other.
pub(crate) fn ends_on(stroke: &[Point], other: &[Point], tolerance: f64) -> bool {
    let mut ends = stroke.first().into_iter().chain(stroke.last());
    ends.any(|end| open_edges(other).any(|edge| distance_to_line(*end, edge) <= tolerance))
}

pub(crate) fn cross_each_other(first: &[Point], second: &[Point]) -> bool {
    let parts = |line: Line, other: Line| {
        let step = line.p1 - line.p0;
        (step.cross(other.p0 - line.p0) > 0.0) != (step.cross(other.p1 - line.p0) > 0.0)
    };
    // Letters have few corners, and two long curves of the part are not worth comparing.
    first.len() * second.len() <= 4000
        && open_edges(first).any(|a| open_edges(second).any(|b| parts(a, b) && parts(b, a)))
}
