//! The groups of connected strokes in a graphic, and the height of its letters.

use rustc_hash::FxHashMap;

use super::MAX_EXAMINED_SHAPES;
use super::plane::{PlaneBounds, PlanePoint};

/// Strokes that are connected to each other, such as a letter, a frame, or a leader with its
/// arrowhead.
#[derive(Clone, Copy)]
pub struct StrokeGroup {
    pub bounds: PlaneBounds,
    /// The number of distinct points in the group.
    pub corner_count: usize,
}

/// Groups the polylines and triangles that share a point, directly or through other shapes.
pub fn group_strokes(shapes: &[Vec<PlanePoint>]) -> Vec<StrokeGroup> {
    stroke_groups_with_shapes(shapes).into_iter().map(|(group, _)| group).collect()
}

/// Each stroke group, with the indexes of the shapes that it is made of.
pub(super) fn stroke_groups_with_shapes(
    shapes: &[Vec<PlanePoint>],
) -> Vec<(StrokeGroup, Vec<usize>)> {
    let mut parents: Vec<_> = (0..shapes.len()).collect();
    let find_root = |parents: &mut Vec<usize>, mut index: usize| {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    };
    let mut first_shape_by_point = FxHashMap::default();
    for (index, shape) in shapes.iter().enumerate() {
        for point in shape {
            let (first_shape, _) = *first_shape_by_point
                .entry(point.map(|coordinate| (coordinate * 1e3).round() as i64))
                .or_insert((index, *point));
            let (a, b) = (find_root(&mut parents, first_shape), find_root(&mut parents, index));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut group_by_root: Vec<Option<(StrokeGroup, Vec<usize>)>> = vec![None; shapes.len()];
    for (index, point) in first_shape_by_point.into_values() {
        let point_bounds = PlaneBounds { min: point, max: point };
        let empty_group = (StrokeGroup { bounds: point_bounds, corner_count: 0 }, Vec::new());
        let (group, _) = group_by_root[find_root(&mut parents, index)].get_or_insert(empty_group);
        *group = StrokeGroup {
            bounds: group.bounds.union(&point_bounds),
            corner_count: group.corner_count + 1,
        };
    }
    for index in 0..shapes.len() {
        if let Some((_, shape_indexes)) = &mut group_by_root[find_root(&mut parents, index)] {
            shape_indexes.push(index);
        }
    }
    group_by_root.into_iter().flatten().collect()
}

/// The median height of the groups that are neither simple lines nor the holes in a letter.
pub fn estimate_letter_height(groups: &[StrokeGroup]) -> f64 {
    let is_hole = |inner: &StrokeGroup| {
        groups.iter().take(MAX_EXAMINED_SHAPES).any(|outer| {
            outer.corner_count > inner.corner_count
                && outer.bounds.encloses(&inner.bounds, 0.0)
                && outer.bounds.longest_side() < 3.0 * inner.bounds.longest_side()
        })
    };
    let heights_with_more_corners_than = |corner_count| -> Vec<f64> {
        groups
            .iter()
            .filter(|group| group.corner_count > corner_count && !is_hole(group))
            .map(|group| group.bounds.length_along(1))
            .collect()
    };
    let mut heights = heights_with_more_corners_than(4);
    if heights.len() <= 2 {
        heights = heights_with_more_corners_than(2);
    }
    heights.sort_by(f64::total_cmp);
    let lower_median = heights.get(heights.len().saturating_sub(1) / 2).copied().unwrap_or(0.0);
    // Prefer the upper median, because there may be as many dots and arrowheads as letters.
    match heights.get(heights.len() / 2) {
        Some(&upper_median) if upper_median < 2.5 * lower_median => upper_median,
        _ => lower_median,
    }
}
