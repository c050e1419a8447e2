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
    let tolerance = 0.012 * area.sqrt();
    let mut samples = Vec::new();
    let mut crossings = Vec::new();
    for edge in &edges {
        let edge_length = length(edge.p1 - edge.p0);
        let count = (edge_length * SAMPLES_PER_OUTLINE / perimeter).ceil().max(1.0);
        let step = (edge.p1 - edge.p0) / count;
        let inward = (edge.p1 - edge.p0).turn_90() / edge_length;
        for sample in 0..count as usize {
            let start = edge.p0 + step * sample as f64;
            if let Some(far_side) =
                far_side(start + step / 2.0, inward, &edges, tolerance, &mut crossings)
            {
                samples.push((Line::new(start, start + step), inward, far_side));
            }
        }
    }
    let outer_perimeter: f64 = samples.iter().map(|(line, ..)| length(line.p1 - line.p0)).sum();
    let pen_width = 2.0 * area / outer_perimeter;

    let mut lines = Vec::new();
    // Where the far side is distant or askew, a short stretch is the end of a stroke or a joint,
    // and is dropped. A long one is the side of a solid part, such as an arrowhead.
    let mut stretch: Vec<Line> = Vec::new();
    let mut stretch_length = 0.0;
    let mut last_end = None;
    for (line, inward, Crossing { distance, edge, .. }) in samples {
        let is_side = distance < 1.9 * pen_width && inward.dot(edge).abs() < 0.5 * length(edge);
        let is_next =
            last_end.replace(line.p1).is_some_and(|end| length(line.p0 - end) < tolerance);
        if is_side || !is_next {
            if stretch_length > 2.6 * pen_width {
                lines.append(&mut stretch);
            }
            stretch.clear();
            stretch_length = 0.0;
        }
        if is_side {
            lines.push(line + inward * (distance / 2.0));
        } else {
            stretch.push(line + inward * (distance.min(pen_width) / 2.0));
            stretch_length += length(line.p1 - line.p0);
        }
    }
    if stretch_length > 2.6 * pen_width {
        lines.append(&mut stretch);
    }
    if lines.is_empty() { edges } else { lines }
}

/// Where a line across the shape meets an edge.
#[derive(Clone, Copy)]
struct Crossing {
    distance: f64,
    edge: Vec2,
    is_entry: bool,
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

/// Where the ink ends opposite a point of an edge. `None` if there is ink on both its sides.
fn far_side(
    point: Point,
    inward: Vec2,
    edges: &[Line],
    tolerance: f64,
    crossings: &mut Vec<Crossing>,
) -> Option<Crossing> {
    crossings.clear();
    for edge in edges {
        let (from, to) = (inward.cross(edge.p0 - point), inward.cross(edge.p1 - point));
        if (from > 0.0) != (to > 0.0) {
            let crossing = edge.p0.lerp(edge.p1, from / (from - to));
            let distance = (crossing - point).dot(inward);
            crossings.push(Crossing { distance, edge: edge.p1 - edge.p0, is_entry: from > 0.0 });
        }
    }
    crossings.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let mut winding = 0;
    for (index, &Crossing { distance, is_entry, .. }) in crossings.iter().enumerate() {
        winding += if is_entry { 1 } else { -1 };
        let next = crossings.get(index + 1).map_or(f64::INFINITY, |crossing| crossing.distance);
        if distance < -tolerance && next >= -tolerance && winding > 0 {
            return None;
        }
        if distance > tolerance && winding <= 0 && next - distance > tolerance {
            return Some(crossings[index]);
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
