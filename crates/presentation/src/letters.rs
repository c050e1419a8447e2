//! Separating letters from the other small shapes in a graphic: arrowheads, dots and short leaders.

use std::f64::consts::FRAC_PI_4;

use super::MAX_EXAMINED_SHAPES;
use super::plane::{PlaneBounds, PlanePoint};
use super::stroke_groups::StrokeGroup;

/// A stroke group with no more corners than this is a line or an arrowhead rather than a curve.
const MAX_SIMPLE_CORNERS: usize = 6;

pub(super) struct LetterFinder<'a> {
    /// `line_count` polylines, followed by triangles.
    pub shapes: &'a [Vec<PlanePoint>],
    pub line_count: usize,
    pub frames: &'a [PlaneBounds],
    pub letter_height: f64,
    /// The largest gap between two shapes that still counts as touching.
    pub tolerance: f64,
}

impl LetterFinder<'_> {
    /// The letters that are outside all frames. Each of `groups` has the indexes of its shapes.
    pub fn unframed_letters(&self, groups: &[(StrokeGroup, Vec<usize>)]) -> Vec<StrokeGroup> {
        let Self { letter_height, tolerance, .. } = *self;
        let is_letter_sized = |bounds: &PlaneBounds| {
            bounds.length_along(1) <= 2.4 * letter_height
                && bounds.length_along(0) <= 3.6 * letter_height
        };
        let (small_groups, large_groups): (Vec<_>, Vec<_>) = (groups.iter())
            .filter(|(group, _)| !self.is_framed(&group.bounds))
            .partition(|(group, _)| is_letter_sized(&group.bounds));
        let long_segments = self.unframed_segments(0..self.line_count, 1.8 * letter_height);
        let mut is_line_end: Vec<_> = (small_groups.iter())
            .map(|(group, shape_indexes)| {
                self.is_dot(group, shape_indexes)
                    || long_segments.iter().any(|&segment| self.is_line_terminator(segment, group))
            })
            .collect();
        // An arrow's tip is on an extension line, and its shaft starts from its base.
        let large_shapes =
            large_groups.iter().flat_map(|(_, shape_indexes)| shape_indexes).copied();
        for segment in self.unframed_segments(large_shapes, letter_height / 10.0) {
            let touches_segment = |&index: &usize| {
                let (group, shape_indexes) = small_groups[index];
                let mut points = shape_indexes.iter().flat_map(|&shape| &self.shapes[shape]);
                group.bounds.touches(&PlaneBounds::from_points(segment), tolerance)
                    && points.any(|&point| distance_to_segment(point, segment) < tolerance / 5.0)
            };
            let touching_indexes: Vec<_> =
                (0..small_groups.len()).filter(touches_segment).take(3).collect();
            // Three or more touching groups are the letters of a text that stands on the line.
            if touching_indexes.len() < 3 {
                for index in touching_indexes {
                    is_line_end[index] = true;
                }
            }
        }
        let mut line_ends = Vec::new();
        let mut letters = Vec::new();
        for ((group, _), is_line_end) in small_groups.into_iter().zip(is_line_end) {
            if !is_line_end {
                letters.push(*group);
            } else if line_ends.len() < MAX_EXAMINED_SHAPES {
                line_ends.push(group.bounds);
            }
        }
        // A simple shape that touches an arrowhead or a dot is a short leader.
        letters.retain(|group| {
            group.corner_count > MAX_SIMPLE_CORNERS
                || !line_ends.iter().any(|line_end| line_end.touches(&group.bounds, tolerance))
        });
        letters
    }

    fn is_framed(&self, bounds: &PlaneBounds) -> bool {
        self.frames.iter().any(|frame| frame.encloses(bounds, self.tolerance))
    }

    /// The segments of the given shapes that are outside all frames and longer than `min_length`.
    fn unframed_segments(
        &self,
        shape_indexes: impl Iterator<Item = usize>,
        min_length: f64,
    ) -> Vec<[PlanePoint; 2]> {
        let segments = shape_indexes
            .flat_map(|index| self.shapes[index].windows(2))
            .map(|ends| [ends[0], ends[1]]);
        let is_long_and_unframed =
            |bounds: PlaneBounds| bounds.longest_side() > min_length && !self.is_framed(&bounds);
        segments
            .filter(|&segment| is_long_and_unframed(PlaneBounds::from_points(segment)))
            .take(MAX_EXAMINED_SHAPES)
            .collect()
    }

    /// Whether `group` is at an end of `segment`, or is a simple or round shape that the segment
    /// runs through.
    fn is_line_terminator(&self, segment: [PlanePoint; 2], group: &StrokeGroup) -> bool {
        let segment_bounds = PlaneBounds::from_points(segment);
        let bounds = group.bounds;
        if bounds.encloses(&segment_bounds, self.tolerance) {
            return false;
        }
        if segment.iter().any(|&end| bounds.contains_point(end, self.tolerance)) {
            return true;
        }
        (group.corner_count <= MAX_SIMPLE_CORNERS || bounds.is_square())
            && bounds.touches(&segment_bounds, self.tolerance)
            && distance_to_line(&bounds, segment[0], segment[1]) < self.tolerance
    }

    /// Whether `group` is a filled disk that is too large for a decimal point.
    fn is_dot(&self, group: &StrokeGroup, shape_indexes: &[usize]) -> bool {
        let triangles = (shape_indexes.iter())
            .filter(|&&index| index >= self.line_count)
            .map(|&index| &self.shapes[index]);
        let area = |corners: &Vec<PlanePoint>| {
            let [u, v] =
                [corners[1], corners[2]].map(|[x, y]| [x - corners[0][0], y - corners[0][1]]);
            (u[0] * v[1] - u[1] * v[0]).abs() / 2.0
        };
        let size = group.bounds.longest_side();
        size > self.letter_height / 2.0
            && group.bounds.length_along(0).min(group.bounds.length_along(1)) > 0.95 * size
            && (triangles.map(area).sum::<f64>() / (FRAC_PI_4 * size * size) - 1.0).abs() < 0.1
    }
}

fn distance_to_segment(point: PlanePoint, [a, b]: [PlanePoint; 2]) -> f64 {
    let [x, y] = [point[0] - a[0], point[1] - a[1]];
    let [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    let t = ((x * dx + y * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
    (x - t * dx).hypot(y - t * dy)
}

/// The distance from a rectangle to the infinite line through `a` and `b`. It is negative if the
/// line passes through the rectangle.
fn distance_to_line(bounds: &PlaneBounds, a: PlanePoint, b: PlanePoint) -> f64 {
    let length = (a[0] - b[0]).hypot(a[1] - b[1]);
    let normal = [(a[1] - b[1]) / length, (b[0] - a[0]) / length];
    let offset: f64 =
        (0..2).map(|i| normal[i] * (bounds.min[i] + bounds.length_along(i) / 2.0 - a[i])).sum();
    offset.abs() - (0..2).map(|i| normal[i].abs() * bounds.length_along(i) / 2.0).sum::<f64>()
}
