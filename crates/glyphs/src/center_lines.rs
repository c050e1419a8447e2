//! Reduces a filled letter to the lines that a pen would draw, so that a font's weight does not
//! count and filled letters can be compared with stroked ones.

use kurbo::{Line, Point, Vec2};
use rustc_hash::FxHashMap;

const SAMPLES_PER_OUTLINE: f64 = 90.0;

/// `outlines` are closed polygons. Those of holes turn the other way than [`signed_area`] counts.
pub(crate) fn center_lines(outlines: &[Vec<Point>]) -> Vec<Line> {
    let edges = boundary_edges(outlines);
    let perimeter: f64 = edges.iter().map(|edge| length(edge.p1 - edge.p0)).sum();
    let area: f64 = outlines.iter().map(|outline| signed_area(outline)).sum();
    if area <= 0.0 || perimeter <= 0.0 {
        return edges;
    }
    let pen_width = 2.0 * area / perimeter;

    let mut lines = Vec::new();
    // Where the shape is deep, a short stretch is the end of a stroke or a joint, and is dropped.
    // A long one is the side of a solid part, such as an arrowhead.
    let mut deep_stretch = Vec::new();
    let mut deep_length = 0.0;
    let mut crossings = Vec::new();
    for edge in &edges {
        let edge_length = length(edge.p1 - edge.p0);
        let count = (edge_length * SAMPLES_PER_OUTLINE / perimeter).ceil().max(1.0);
        let step = (edge.p1 - edge.p0) / count;
        let inward = (edge.p1 - edge.p0).turn_90() / edge_length;
        for sample in 0..count as usize {
            let start = edge.p0 + step * sample as f64;
            let middle = start + step / 2.0;
            let Some(depth) = depth_at(middle, inward, &edges, pen_width / 20.0, &mut crossings)
            else {
                continue;
            };
            if depth > 1.9 * pen_width {
                deep_stretch.push(Line::new(start, start + step) + inward * (pen_width / 2.0));
                deep_length += edge_length / count;
                continue;
            }
            if deep_length > 2.2 * pen_width {
                lines.append(&mut deep_stretch);
            }
            deep_stretch.clear();
            deep_length = 0.0;
            lines.push(Line::new(start, start + step) + inward * (depth / 2.0));
        }
    }
    if deep_length > 2.2 * pen_width {
        lines.append(&mut deep_stretch);
    }
    if lines.is_empty() { edges } else { lines }
}

/// The edges of all polygons, less those that two of them share, as triangles of one letter do.
fn boundary_edges(outlines: &[Vec<Point>]) -> Vec<Line> {
    let mut edges = Vec::new();
    for outline in outlines {
        edges.extend(closed_edges(outline).filter(|edge| (edge.p1 - edge.p0).hypot2() > 1e-12));
    }
    if outlines.len() > 1 {
        let mut counts = FxHashMap::default();
        for edge in &edges {
            *counts.entry((point_key(edge.p0), point_key(edge.p1))).or_insert(0) += 1;
        }
        edges.retain(|edge| !counts.contains_key(&(point_key(edge.p1), point_key(edge.p0))));
    }
    edges
}

/// How far the ink reaches from a point of an edge. `None` if there is ink on both its sides.
fn depth_at(
    point: Point,
    inward: Vec2,
    edges: &[Line],
    tolerance: f64,
    crossings: &mut Vec<(f64, i32)>,
) -> Option<f64> {
    crossings.clear();
    for edge in edges {
        let (from, to) = (inward.cross(edge.p0 - point), inward.cross(edge.p1 - point));
        if (from > 0.0) != (to > 0.0) {
            let crossing = edge.p0.lerp(edge.p1, from / (from - to));
            crossings.push(((crossing - point).dot(inward), if from > 0.0 { 1 } else { -1 }));
        }
    }
    crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut winding = 0;
    for (index, &(distance, change)) in crossings.iter().enumerate() {
        winding += change;
        let next = crossings.get(index + 1).map_or(f64::INFINITY, |crossing| crossing.0);
        if distance < -tolerance && next >= -tolerance && winding > 0 {
            return None;
        }
        if distance > tolerance && winding <= 0 && next - distance > tolerance {
            return Some(distance);
        }
    }
    None
}

pub(crate) fn closed_edges(polygon: &[Point]) -> impl Iterator<Item = Line> {
    let ends = polygon.iter().skip(1).chain(polygon.first());
    polygon.iter().zip(ends).map(|(start, end)| Line::new(*start, *end))
}

pub(crate) fn signed_area(polygon: &[Point]) -> f64 {
    let Some(&first) = polygon.first() else { return 0.0 };
    closed_edges(polygon).map(|edge| (edge.p0 - first).cross(edge.p1 - first)).sum::<f64>() / 2.0
}

/// Equal for points that a file gives as the same.
pub(crate) fn point_key(point: Point) -> (i64, i64) {
    ((point.x * 499.0).round() as i64, (point.y * 499.0).round() as i64)
}

/// A square root gives the same bits on every platform, which `hypot` does not.
pub(crate) fn length(vector: Vec2) -> f64 {
    vector.hypot2().sqrt()
}
