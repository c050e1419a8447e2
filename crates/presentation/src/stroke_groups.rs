//! The groups of connected strokes in a graphic, and the height of its letters.

use std::collections::{BTreeMap, HashMap};

use super::MAX_SHAPES;
use super::plane::{Bounds, Point};

/// Strokes that are connected to each other, such as a letter, a frame, or a leader with its
/// arrowhead.
#[derive(Clone, Copy)]
pub struct Mark {
    pub bounds: Bounds,
    /// The number of distinct points in the group.
    pub corners: usize,
}

pub fn marks(shapes: &[Vec<Point>]) -> Vec<Mark> {
    stroke_groups_with_shapes(shapes).into_iter().map(|(group, _)| group).collect()
}

/// Each stroke group, with the indexes of the shapes that it is made of.
pub(super) fn stroke_groups_with_shapes(shapes: &[Vec<Point>]) -> Vec<(Mark, Vec<usize>)> {
    let mut parents: Vec<_> = (0..shapes.len()).collect();
    let find_root = |parents: &mut Vec<usize>, mut index: usize| {
        while parents[index] != index {
            parents[index] = parents[parents[index]];
            index = parents[index];
        }
        index
    };
    let mut first_shape_at = HashMap::new();
    for (index, shape) in shapes.iter().enumerate() {
        for point in shape {
            let (first_shape, _) = *first_shape_at
                .entry(point.map(|coordinate| (coordinate * 1e3).round() as i64))
                .or_insert((index, *point));
            let (a, b) = (find_root(&mut parents, first_shape), find_root(&mut parents, index));
            parents[a.max(b)] = a.min(b);
        }
    }
    let mut groups = BTreeMap::new();
    for (index, point) in first_shape_at.into_values() {
        let point_bounds = Bounds::of([point]);
        let empty = (Mark { bounds: point_bounds, corners: 0 }, Vec::new());
        let (group, _) = groups.entry(find_root(&mut parents, index)).or_insert(empty);
        *group = Mark { bounds: group.bounds.with(&point_bounds), corners: group.corners + 1 };
    }
    for index in 0..shapes.len() {
        groups
            .entry(find_root(&mut parents, index))
            .and_modify(|(_, shape_indexes)| shape_indexes.push(index));
    }
    groups.into_values().collect()
}

/// The median height of the groups that are neither simple lines nor the holes in a letter.
pub fn letter_height(groups: &[Mark]) -> f64 {
    let is_hole = |inner: &Mark| {
        groups.iter().take(MAX_SHAPES).any(|outer| {
            outer.corners > inner.corners
                && outer.bounds.encloses(&inner.bounds, 0.0)
                && outer.bounds.size() < 3.0 * inner.bounds.size()
        })
    };
    let heights_with_more_corners_than = |corners| -> Vec<f64> {
        groups
            .iter()
            .filter(|group| group.corners > corners && !is_hole(group))
            .map(|group| group.bounds.span(1))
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
