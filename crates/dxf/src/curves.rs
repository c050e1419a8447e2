//! The lines and curves of entities, as paths in the plan view.

use std::f64::consts::TAU;

use kurbo::{Affine, Arc, BezPath, Point, Shape, Vec2};

use crate::document::Entity;
use crate::record::Record;

/// Each span of a spline is drawn with this many straight pieces.
const PIECES_PER_SPAN: u32 = 8;
const MAX_SPLINE_DEGREE: usize = 11;

/// `None` if the entity is no line or curve.
pub(crate) fn curve_of(Entity { record, children }: Entity) -> Option<BezPath> {
    let radius = Vec2::new(record.number(40).unwrap_or_default(), 0.0);
    let to_world = record.object_to_world();
    let is_closed = record.has_flag(70, 1);
    Some(match record.type_name {
        "LINE" => polyline(&[record.point(10), record.point(11)]),
        "CIRCLE" => to_world * elliptic_arc(record.point(10), radius, 1.0, 0.0, TAU),
        "ARC" => {
            to_world
                * elliptic_arc(
                    record.point(10),
                    radius,
                    1.0,
                    record.radians(50),
                    record.radians(51),
                )
        }
        "ELLIPSE" => {
            let ratio = record.number(40).unwrap_or(1.0) * to_world.determinant().signum();
            let (start, end) = (record.number(41).unwrap_or(0.0), record.number(42).unwrap_or(TAU));
            elliptic_arc(record.point(10), record.point(11).to_vec2(), ratio, start, end)
        }
        "LWPOLYLINE" => to_world * bulged_polyline(&vertices_with_bulges(record), is_closed),
        // Flags 16 and 64 mark a 3D mesh, and a vertex's 16 a control point that is not drawn.
        "POLYLINE" if !record.has_flag(70, 16 | 64) => {
            let vertices = children
                .iter()
                .filter(|child| child.type_name == "VERTEX" && !child.has_flag(70, 16));
            let vertices: Vec<_> = vertices
                .map(|vertex| (vertex.point(10), vertex.number(42).unwrap_or(0.0)))
                .collect();
            to_world * bulged_polyline(&vertices, is_closed)
        }
        "SPLINE" => spline(record, record.integer(71), 41),
        _ => return None,
    })
}

pub(crate) fn polyline(points: &[Point]) -> BezPath {
    let mut path = BezPath::new();
    for &point in points {
        if path.elements().is_empty() { path.move_to(point) } else { path.line_to(point) }
    }
    path
}

/// It runs counterclockwise from `start` to `end`, in radians from the major axis.
pub(crate) fn elliptic_arc(
    center: Point,
    major_axis: Vec2,
    ratio: f64,
    start: f64,
    end: f64,
) -> BezPath {
    let sweep = (end - start).rem_euclid(TAU);
    let sweep = if sweep < 1e-9 { TAU } else { sweep };
    let Vec2 { x, y } = major_axis;
    let unit_arc = Arc::new(Point::ZERO, (1.0, 1.0), start, sweep, 0.0).to_path(1e-3);
    Affine::new([x, y, -ratio * y, ratio * x, center.x, center.y]) * unit_arc
}

/// A bulge is the tangent of a quarter of the arc that leads to the next vertex.
pub(crate) fn vertices_with_bulges(record: &Record) -> Vec<(Point, f64)> {
    let mut vertices: Vec<(Point, f64)> = Vec::new();
    for group in &record.groups {
        let number = || group.number().unwrap_or_default();
        match (group.code, vertices.last_mut()) {
            (10, _) => vertices.push((Point::new(number(), 0.0), 0.0)),
            (20, Some((point, _))) => point.y = number(),
            (42, Some((_, bulge))) => *bulge = number(),
            _ => {}
        }
    }
    vertices
}

pub(crate) fn bulged_polyline(vertices: &[(Point, f64)], is_closed: bool) -> BezPath {
    let Some(first) = vertices.first() else { return BezPath::new() };
    let mut path = polyline(&[first.0]);
    let ends = vertices[1..].iter().chain(is_closed.then_some(first));
    for (&(start, bulge), &(end, _)) in vertices.iter().zip(ends) {
        if bulge.abs() < 1e-6 {
            path.line_to(end);
            continue;
        }
        let center = start.midpoint(end) + (end - start).turn_90() * (1.0 / bulge - bulge) / 4.0;
        let Vec2 { x, y } = start - center;
        let unit_arc = Arc::new(Point::ZERO, (1.0, 1.0), 0.0, 4.0 * bulge.atan(), 0.0);
        let to_arc = Affine::new([x, y, -y, x, center.x, center.y]);
        path.extend(unit_arc.append_iter(1e-3).map(|element| to_arc * element));
    }
    path
}

/// A spline that has only fit points is drawn straight through them.
pub(crate) fn spline(record: &Record, degree: i64, weight_code: i32) -> BezPath {
    let numbers = |code| -> Vec<f64> {
        record.groups_with(code).filter_map(|group| group.number()).collect()
    };
    let (points, knots, weights) = (record.points(10), numbers(40), numbers(weight_code));
    let degree = usize::try_from(degree).unwrap_or(0);
    if !(1..=MAX_SPLINE_DEGREE).contains(&degree) || knots.len() != points.len() + degree + 1 {
        return polyline(&if points.is_empty() { record.points(11) } else { points });
    }
    let mut samples = Vec::new();
    for span in (degree..points.len()).filter(|&span| knots[span] < knots[span + 1]) {
        for step in u32::from(!samples.is_empty())..=PIECES_PER_SPAN {
            let t = knots[span]
                + (knots[span + 1] - knots[span]) * f64::from(step) / f64::from(PIECES_PER_SPAN);
            // De Boor's algorithm, on points that are multiplied by their weights.
            let mut weighted_points = Vec::new();
            for (index, point) in points.iter().enumerate().take(span + 1).skip(span - degree) {
                let weight = weights.get(index).copied().unwrap_or(1.0);
                weighted_points.push((point.to_vec2() * weight, weight));
            }
            for level in 1..=degree {
                for j in (level..=degree).rev() {
                    let (low, high) = (knots[span - degree + j], knots[span + 1 + j - level]);
                    let share = (t - low) / (high - low);
                    let (a, b) = (weighted_points[j - 1], weighted_points[j]);
                    weighted_points[j] = (a.0.lerp(b.0, share), a.1 + (b.1 - a.1) * share);
                }
            }
            let (point, weight) = weighted_points[degree];
            samples.push((point / weight).to_point());
        }
    }
    polyline(&samples)
}
