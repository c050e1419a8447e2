//! Finding the boxes and circles that may be drawn around an annotation's text.

use std::collections::BTreeMap;

use super::MAX_EXAMINED_SHAPES;
use super::plane::{PlaneBounds, PlanePoint};

/// Finds the rectangles formed by two horizontal lines and the vertical lines that join them.
pub(super) fn find_boxes(lines: &[Vec<PlanePoint>], tolerance: f64) -> Vec<PlaneBounds> {
    let horizontals = axis_aligned_lines(lines, 0, tolerance);
    let mut box_by_line_pair = BTreeMap::new();
    for vertical in axis_aligned_lines(lines, 1, tolerance) {
        let touching_horizontals: Vec<_> = (horizontals.iter().enumerate())
            .filter(|(_, horizontal)| horizontal.touches(&vertical, tolerance))
            .collect();
        for (position, (bottom_index, bottom)) in touching_horizontals.iter().enumerate() {
            for (top_index, top) in touching_horizontals.iter().skip(position + 1).take(4) {
                let side = PlaneBounds::from_points([
                    [vertical.min[0], bottom.min[1]],
                    [vertical.max[0], top.max[1]],
                ]);
                box_by_line_pair
                    .entry((*bottom_index, *top_index))
                    .and_modify(|bounds: &mut PlaneBounds| *bounds = bounds.union(&side))
                    .or_insert(side);
            }
        }
    }
    // The flat top and bottom of a dot that is filled with strokes do not form a box.
    let is_wide = |bounds: &PlaneBounds| {
        bounds.length_along(0) > (bounds.length_along(1) / 4.0).max(5.0 * tolerance)
    };
    box_by_line_pair.into_values().filter(is_wide).take(MAX_EXAMINED_SHAPES).collect()
}

/// The straight lines along `axis` (0 is horizontal), joined where they meet end to end.
fn axis_aligned_lines(lines: &[Vec<PlanePoint>], axis: usize, tolerance: f64) -> Vec<PlaneBounds> {
    let cross_axis = 1 - axis;
    let mut segments: Vec<_> = (lines.iter().flat_map(|line| line.windows(2)))
        .map(|ends| PlaneBounds::from_points([ends[0], ends[1]]))
        .filter(|segment| segment.length_along(cross_axis) < segment.length_along(axis) / 100.0)
        .collect();
    segments.sort_by(|a, b| a.min[cross_axis].total_cmp(&b.min[cross_axis]));
    let mut joined_lines: Vec<PlaneBounds> = Vec::new();
    for row in
        segments.chunk_by_mut(|a, b| b.min[cross_axis] - a.min[cross_axis] <= tolerance / 4.0)
    {
        row.sort_by(|a, b| a.min[axis].total_cmp(&b.min[axis]));
        for (index, segment) in row.iter().enumerate() {
            match joined_lines.last_mut() {
                Some(last) if index > 0 && last.gap_along(segment, axis) <= tolerance => {
                    *last = last.union(segment)
                }
                _ => joined_lines.push(*segment),
            }
        }
    }
    joined_lines.sort_by(|a, b| b.length_along(axis).total_cmp(&a.length_along(axis)));
    joined_lines.truncate(MAX_EXAMINED_SHAPES);
    joined_lines.sort_by(|a, b| a.min[cross_axis].total_cmp(&b.min[cross_axis]));
    joined_lines
}

/// Finds the circles that are the right size to hold letters, even if they are drawn in several
/// pieces. Returns their bounding squares.
pub(super) fn find_circles(lines: &[Vec<PlanePoint>], letter_height: f64) -> Vec<PlaneBounds> {
    let mut path = lines.concat();
    path.dedup();
    // Each circle is `[x, y, radius]`, with the angle in radians that its arcs cover so far.
    let mut circles: Vec<([f64; 3], f64)> = Vec::new();
    for ((a, b), c) in path.iter().zip(path.iter().skip(2)).zip(path.iter().skip(4)) {
        // Compute the center of the circle through `a`, `b` and `c`, relative to `a`.
        let [bx, by] = [b[0] - a[0], b[1] - a[1]];
        let [cx, cy] = [c[0] - a[0], c[1] - a[1]];
        let b_squared = bx * bx + by * by;
        let c_squared = cx * cx + cy * cy;
        let determinant = 2.0 * (bx * cy - by * cx);
        let x = (cy * b_squared - by * c_squared) / determinant;
        let y = (bx * c_squared - cx * b_squared) / determinant;
        let radius = x.hypot(y);
        let chord = b_squared.sqrt();
        if !(0.95..8.0).contains(&(radius / letter_height)) || chord > radius {
            continue;
        }
        let circle = [a[0] + x, a[1] + y, radius];
        let angle = chord / 2.0 / radius;
        let is_same =
            |other: &[f64; 3]| (0..3).all(|i| (other[i] - circle[i]).abs() < radius / 25.0);
        if let Some((_, sweep)) = circles.iter_mut().find(|(other, _)| is_same(other)) {
            *sweep += angle;
        } else if circles.len() < 4 * MAX_EXAMINED_SHAPES {
            circles.push((circle, angle));
        }
    }
    let mostly_drawn_circles = circles.into_iter().filter(|(_, sweep)| *sweep > 4.0);
    mostly_drawn_circles
        .map(|([x, y, radius], _)| {
            PlaneBounds::from_points(
                [-1.03, 1.03].map(|scale| [x + scale * radius, y + scale * radius]),
            )
        })
        .collect()
}

/// Finds datum target symbols, which are circles halved by a horizontal line. Returns their
/// bounding squares.
pub(super) fn find_target_symbols(lines: &[Vec<PlanePoint>]) -> Vec<PlaneBounds> {
    let curves = lines
        .iter()
        .filter(|line| line.len() > 16)
        .map(|line| PlaneBounds::from_points(line.clone()));
    curves
        .filter(PlaneBounds::is_square)
        .take(16)
        .filter(|circle| is_halved_by_line(circle, lines))
        .collect()
}

fn is_halved_by_line(circle: &PlaneBounds, lines: &[Vec<PlanePoint>]) -> bool {
    let center_y = circle.min[1] + circle.length_along(1) / 2.0;
    let tolerance = circle.longest_side() / 50.0;
    let diameter = PlaneBounds::from_points([[circle.min[0], center_y], [circle.max[0], center_y]]);
    let segments = lines
        .iter()
        .filter(|line| line.len() == 2)
        .map(|line| PlaneBounds::from_points([line[0], line[1]]));
    let mut wide_segments = segments.filter(|segment| {
        circle.encloses(segment, tolerance)
            && segment.length_along(0) > 0.9 * circle.length_along(0)
    });
    // There must be only one wide segment, because a dot that is filled with strokes has many.
    wide_segments.next().is_some_and(|segment| diameter.encloses(&segment, tolerance))
        && wide_segments.next().is_none()
}
