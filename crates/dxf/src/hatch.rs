//! The outline of a HATCH. CAD systems also draw symbols and logos as solid hatches.

use kurbo::{BezPath, PathEl, Vec2};

use crate::curves::{bulged_polyline, elliptic_arc, polyline, spline, vertices_with_bulges};
use crate::record::Record;

/// A subpath for each of the hatch's loops.
pub(crate) fn hatch_outline(hatch: &Record) -> BezPath {
    let mut outline = BezPath::new();
    // Group 75 follows the last loop.
    let end = hatch.groups.iter().position(|group| group.code == 75).unwrap_or(hatch.groups.len());
    for boundary in split_before(&hatch.part(0..end), 92) {
        if boundary.has_flag(92, 2) {
            outline.extend(bulged_polyline(&vertices_with_bulges(&boundary), true));
            continue;
        }
        let start_length = outline.elements().len();
        for edge in split_before(&boundary, 72) {
            for element in edge_path(&edge) {
                match element {
                    PathEl::MoveTo(point) if outline.elements().len() > start_length => {
                        outline.line_to(point)
                    }
                    _ => outline.push(element),
                }
            }
        }
    }
    hatch.object_to_world() * outline
}

/// The parts of a record that each begin with a group of this code.
fn split_before<'a>(record: &Record<'a>, code: i32) -> Vec<Record<'a>> {
    let mut starts: Vec<_> =
        (0..record.groups.len()).filter(|&index| record.groups[index].code == code).collect();
    starts.push(record.groups.len());
    starts.windows(2).map(|ends| record.part(ends[0]..ends[1])).collect()
}

fn edge_path(edge: &Record) -> BezPath {
    let size = edge.number(40).unwrap_or_default();
    // The angles of a clockwise edge are measured clockwise.
    let sense = if edge.integer(73) == 0 { -1.0 } else { 1.0 };
    let arc = |major_axis, ratio: f64| {
        elliptic_arc(edge.point(10), major_axis, sense * ratio, edge.radians(50), edge.radians(51))
    };
    match edge.integer(72) {
        1 => polyline(&[edge.point(10), edge.point(11)]),
        2 => arc(Vec2::new(size, 0.0), 1.0),
        3 => arc(edge.point(11).to_vec2(), size),
        _ => spline(edge, edge.integer(94), 42),
    }
}
