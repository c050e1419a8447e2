//! Separating a graphic's text and frames from its leaders, where a file has only bare strokes.

use hextag_geometry::Vector;

use super::frames::{find_boxes, find_circles, find_target_symbols};
use super::letters::LetterFinder;
use super::plane::{PlaneBounds, PlanePoint};
use super::stroke_groups::{StrokeGroup, estimate_letter_height, stroke_groups_with_shapes};
use super::{AnnotationGraphic, MAX_EXAMINED_SHAPES};

/// How far off its plane a label's point may be, in millimeters. Some exporters write four digits.
pub const PLANE_TOLERANCE_MM: f64 = 0.1;

impl AnnotationGraphic {
    /// Adds each stroke either to the label or to the leader lines, judging by its shape.
    pub fn add_strokes(&mut self, lines: &[Vec<Vector>], triangles: &[[Vector; 3]]) {
        let plane = self.plane;
        let normal = plane.normal();
        let project_if_on_plane = |points: &[Vector]| -> Option<Vec<PlanePoint>> {
            let is_on_plane = points
                .iter()
                .all(|&point| (point - plane.origin).dot(normal).abs() < PLANE_TOLERANCE_MM);
            is_on_plane.then(|| points.iter().map(|&point| plane.project(point)).collect())
        };
        let mut shapes: Vec<_> =
            lines.iter().filter_map(|line| project_if_on_plane(line)).collect();
        let line_count = shapes.len();
        shapes.extend(triangles.iter().filter_map(|corners| project_if_on_plane(corners)));
        let (label_areas, tolerance) = find_label_areas(&shapes, line_count);
        let is_in_label = |points: &[Vector]| {
            let Some(bounds) = project_if_on_plane(points).map(PlaneBounds::from_points) else {
                return false;
            };
            label_areas.iter().any(|area| area.encloses(&bounds, tolerance))
        };
        for line in lines {
            let line = match project_if_on_plane(line) {
                Some(projected_line) => {
                    split_at_frame_exits(line, &projected_line, &label_areas, tolerance)
                }
                None => line.clone(),
            };
            let segments: Vec<_> = line.windows(2).map(|ends| (is_in_label(ends), ends)).collect();
            for run in segments.chunk_by(|a, b| a.0 == b.0) {
                let (is_label_run, first_ends) = run[0];
                let points = [first_ends[0]].into_iter().chain(run.iter().map(|(_, ends)| ends[1]));
                if is_label_run {
                    self.label.polylines.push(points.map(|point| plane.project(point)).collect());
                } else {
                    self.polylines.push(points.collect());
                }
            }
        }
        for corners in triangles {
            if is_in_label(corners) {
                self.label.triangles.push(corners.map(|corner| plane.project(corner)));
            } else {
                self.triangles.push(*corners);
            }
        }
    }
}

/// Inserts a point wherever `line` leaves a frame. One polyline may go around a frame and continue
/// as its leader, even without a corner in between.
fn split_at_frame_exits(
    line: &[Vector],
    projected_line: &[PlanePoint],
    frames: &[PlaneBounds],
    tolerance: f64,
) -> Vec<Vector> {
    let mut points = Vec::with_capacity(line.len());
    points.extend(line.first());
    for (ends, projected_ends) in line.windows(2).zip(projected_line.windows(2)) {
        if let Some(t) =
            frame_exit_fraction(frames, projected_ends[0], projected_ends[1], tolerance)
        {
            points.push(ends[0] + (ends[1] - ends[0]) * t);
        }
        points.push(ends[1]);
    }
    points
}

/// If a segment is the top or bottom of a frame and continues beyond it, returns where it leaves
/// the frame, as a fraction of the way from `start` to `end`.
fn frame_exit_fraction(
    frames: &[PlaneBounds],
    start: PlanePoint,
    end: PlanePoint,
    tolerance: f64,
) -> Option<f64> {
    let segment = PlaneBounds::from_points([start, end]);
    let has_segment_as_edge = |frame: &&PlaneBounds| {
        [frame.min[1], frame.max[1]]
            .iter()
            .any(|y| (y - start[1]).abs().max((y - end[1]).abs()) < tolerance / 10.0)
            && segment.min[0] < frame.min[0] + tolerance
            && segment.max[0] > frame.max[0] - tolerance
            && frame.contains_point(start, tolerance) != frame.contains_point(end, tolerance)
    };
    let frame = frames
        .iter()
        .filter(has_segment_as_edge)
        .max_by(|a, b| a.length_along(0).total_cmp(&b.length_along(0)))?;
    let fraction = frame.length_along(0) / segment.length_along(0);
    (fraction < 1.0)
        .then(|| if frame.contains_point(start, tolerance) { fraction } else { 1.0 - fraction })
}

/// Returns the rectangles that the label occupies, and the tolerance for testing against them.
///
/// The first `line_count` of `shapes` are polylines, and the others are triangles.
fn find_label_areas(shapes: &[Vec<PlanePoint>], line_count: usize) -> (Vec<PlaneBounds>, f64) {
    let lines = &shapes[..line_count];
    let groups_with_shapes = stroke_groups_with_shapes(shapes);
    let groups: Vec<_> = groups_with_shapes.iter().map(|(group, _)| *group).collect();
    let is_inside = |frame: &PlaneBounds, group: &StrokeGroup| {
        frame.encloses(&group.bounds, -frame.length_along(1) / 50.0)
    };
    let has_content = |frame: &PlaneBounds| groups.iter().any(|group| is_inside(frame, group));
    let mut targets = find_target_symbols(lines);
    targets.retain(has_content);
    // A datum target has so few letters that its circle and leader would distort the median.
    let letter_height = targets
        .iter()
        .map(|target| target.longest_side() / 2.0)
        .fold(estimate_letter_height(&groups), f64::min);
    let tolerance = letter_height / 20.0;
    let diagonals = diagonal_lines(lines);
    // Hatching is many diagonal strokes that cross most of a shape.
    let is_hatched = |area: &PlaneBounds| {
        let crosses_area = |diagonal: &&PlaneBounds| {
            area.encloses(diagonal, tolerance)
                && diagonal.longest_side() > area.length_along(0).min(area.length_along(1)) / 2.0
        };
        diagonals.iter().filter(crosses_area).count() >= 6
    };

    let (mut areas, mut empty_cells): (Vec<_>, Vec<_>) =
        find_boxes(lines, tolerance).into_iter().partition(has_content);
    // A frame's first cell is empty where an exporter has misplaced its symbol.
    empty_cells.retain(|cell| {
        let adjoins_cell = |area: &PlaneBounds| {
            area.gap_along(cell, 0).abs() < tolerance && area.gap_along(cell, 1) < -letter_height
        };
        (letter_height..3.0 * letter_height).contains(&cell.length_along(0))
            && cell.length_along(1) < 9.0 * letter_height
            && areas.iter().any(adjoins_cell)
    });
    areas.extend(empty_cells.into_iter().chain(targets));
    for circle in find_circles(lines, letter_height) {
        let is_letter = |group: &StrokeGroup| {
            group.corner_count > 2
                && (0.08..0.5).contains(&(group.bounds.length_along(1) / circle.longest_side()))
        };
        if !is_hatched(&circle)
            && groups.iter().any(|group| is_inside(&circle, group) && is_letter(group))
        {
            areas.push(circle);
        }
    }

    let finder = LetterFinder { shapes, line_count, frames: &areas, letter_height, tolerance };
    let mut words = group_into_words(finder.unframed_letters(&groups_with_shapes), letter_height);
    words.retain(|word| {
        word.corner_count > 4 && (word.letter_count > 2 || !is_hatched(&word.bounds))
    });
    for word in &words {
        if word.letter_count > 1 && word.bounds.length_along(1) > letter_height / 2.0 {
            areas.push(word.bounds);
        }
    }
    // A lone shape is a letter only if there is nothing else to read.
    if areas.is_empty() {
        areas.extend(words.iter().max_by_key(|word| word.corner_count).map(|word| word.bounds));
    }
    (areas, tolerance)
}

/// The polylines that are straight, and neither horizontal nor vertical.
fn diagonal_lines(lines: &[Vec<PlanePoint>]) -> Vec<PlaneBounds> {
    let distance = |a: &PlanePoint, b: &PlanePoint| (a[0] - b[0]).hypot(a[1] - b[1]);
    let straight_lines = lines.iter().filter_map(|line| {
        let (first, last) = (line.first()?, line.last()?);
        let path_length: f64 = line.windows(2).map(|ends| distance(&ends[0], &ends[1])).sum();
        (path_length < 1.001 * distance(first, last))
            .then(|| PlaneBounds::from_points([*first, *last]))
    });
    straight_lines
        .filter(|line| line.length_along(0).min(line.length_along(1)) > line.longest_side() / 4.0)
        .collect()
}

/// A run of letters that are close to each other.
struct Word {
    bounds: PlaneBounds,
    corner_count: usize,
    /// How many letters stand side by side. Pieces that are above each other count as one.
    letter_count: usize,
}

fn group_into_words(mut letters: Vec<StrokeGroup>, letter_height: f64) -> Vec<Word> {
    letters.sort_by(|a, b| a.bounds.min[0].total_cmp(&b.bounds.min[0]));
    let mut words: Vec<Word> = Vec::new();
    for letter in letters {
        let is_near_letter = |word: &mut Word| {
            word.bounds.gap_along(&letter.bounds, 0) < 2.5 * letter_height
                && word.bounds.gap_along(&letter.bounds, 1) < 0.6 * letter_height
        };
        let mut merged_word =
            Word { bounds: letter.bounds, corner_count: letter.corner_count, letter_count: 1 };
        for neighbor in words.extract_if(.., is_near_letter) {
            let is_beside = neighbor.bounds.gap_along(&merged_word.bounds, 0) > 0.0;
            merged_word = Word {
                bounds: neighbor.bounds.union(&merged_word.bounds),
                corner_count: neighbor.corner_count + merged_word.corner_count,
                letter_count: neighbor.letter_count + merged_word.letter_count
                    - usize::from(!is_beside),
            };
        }
        if words.len() < MAX_EXAMINED_SHAPES {
            words.push(merged_word);
        }
    }
    words
}
