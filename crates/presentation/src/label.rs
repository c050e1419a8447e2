//! The size of a label, and how much text it has.

use super::GraphicLabel;
use super::frames::find_boxes;
use super::plane::{PlaneBounds, PlanePoint};
use super::stroke_groups::{estimate_letter_height, group_strokes};

/// The width of an average capital letter, in heights.
const LETTER_WIDTH: f64 = 0.8;
/// Fewer letters than this beside a frame may be a count, or pieces of its leader.
const MIN_LETTERS_OF_TEXT: usize = 3;

impl GraphicLabel {
    /// `None` if the label is empty.
    pub fn bounds(&self) -> Option<PlaneBounds> {
        let mut points = self.shapes().concat();
        for line in &self.text_lines {
            let [x, y] = line.baseline_start;
            let width = line.text.chars().count() as f64 * LETTER_WIDTH * line.letter_height;
            let width = line.max_width.map_or(width, |max_width| max_width.min(width));
            points.extend([[x, y], [x + width, y + line.letter_height]]);
        }
        (!points.is_empty()).then(|| PlaneBounds::from_points(points))
    }

    pub fn letter_height(&self) -> f64 {
        match self.text_lines.first() {
            Some(line) => line.letter_height,
            None => estimate_letter_height(&group_strokes(&self.shapes())),
        }
    }

    /// Whether the strokes form a frame, and letters that are outside it.
    pub fn has_text_outside_frames(&self) -> bool {
        self.unframed_letter_count().is_some_and(|count| count >= MIN_LETTERS_OF_TEXT)
    }

    /// Whether the strokes form a frame, with no letter outside it.
    pub fn is_only_frames(&self) -> bool {
        self.text_lines.is_empty() && self.unframed_letter_count() == Some(0)
    }

    /// How many characters stand side by side, apart from decimal points. `None` unless the label is
    /// one line of strokes.
    pub fn character_count_of_only_line(&self) -> Option<usize> {
        let mut groups = group_strokes(&self.shapes());
        let letter_height = estimate_letter_height(&groups);
        if !self.text_lines.is_empty() || self.bounds()?.length_along(1) > 1.6 * letter_height {
            return None;
        }
        groups.sort_by(|a, b| a.bounds.min[0].total_cmp(&b.bounds.min[0]));
        let mut characters: Vec<PlaneBounds> = Vec::new();
        for group in groups {
            match characters.last_mut() {
                Some(last) if last.gap_along(&group.bounds, 0) <= 0.0 => {
                    *last = last.union(&group.bounds);
                }
                _ => characters.push(group.bounds),
            }
        }
        Some(characters.iter().filter(|it| it.longest_side() > 0.35 * letter_height).count())
    }

    /// `None` if the strokes form no frame.
    fn unframed_letter_count(&self) -> Option<usize> {
        let groups = group_strokes(&self.shapes());
        let letter_height = estimate_letter_height(&groups);
        let frames = find_boxes(&self.polylines, letter_height / 20.0);
        let is_unframed_letter = |bounds: &PlaneBounds| {
            (0.5..2.0).contains(&(bounds.length_along(1) / letter_height))
                && !frames.iter().any(|frame| frame.encloses(bounds, letter_height / 4.0))
        };
        let letters = groups.iter().filter(|group| is_unframed_letter(&group.bounds));
        (!frames.is_empty()).then(|| letters.count())
    }

    fn shapes(&self) -> Vec<Vec<PlanePoint>> {
        let triangles = self.triangles.iter().map(|corners| corners.to_vec());
        self.polylines.iter().cloned().chain(triangles).collect()
    }
}
