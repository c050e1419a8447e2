//! What the lines of a sheet say about the text near them.

use hextag_sheet::{PathPaint, RectGrid, Sheet};
use kurbo::{Rect, Size};

use super::polylines::Polylines;
use super::rects::{grid_of, has_overlap};
use super::straight_lines::{Axis, StraightLines};
use crate::text_run::TextRun;

pub(super) struct LineWork {
    pub sheet_size: Size,
    /// The usual height of the sheet's digits.
    pub text_height: f64,
    pub polylines: Polylines,
    pub lines: StraightLines,
    /// The horizontal and the vertical lines that have an arrowhead.
    arrowed_lines: [RectGrid; 2],
    /// The ends of long slanted lines, and the shoulders that start there.
    leader_ends: RectGrid,
}

impl LineWork {
    pub fn new(sheet: &Sheet, text_height: f64) -> Self {
        let polylines = Polylines::new(sheet);
        let lines = StraightLines::new(&polylines, text_height);
        let arrowed_lines = Axis::BOTH.map(|axis| {
            let arrowed = lines.along(axis).iter().filter(|line| line.has_arrowhead);
            grid_of(sheet.size, arrowed.map(|line| line.bounds()))
        });
        let leader_ends = grid_of(sheet.size, leader_ends(&polylines, &lines, text_height));
        Self { sheet_size: sheet.size, text_height, polylines, lines, arrowed_lines, leader_ends }
    }

    /// Whether the run stands on a dimension line, or in a gap of one.
    pub fn is_at_dimension_line(&self, run: &TextRun) -> bool {
        let area = run.bounds.inflate(run.cap_height, run.cap_height);
        let center = Rect::from_center_size(run.bounds.center(), Size::ZERO);
        let [horizontal, vertical] = &self.arrowed_lines;
        if run.direction.x.abs() > run.direction.y.abs() {
            // ASME Y14.5 writes the value of a vertical dimension horizontally, across its line.
            has_overlap(horizontal, area)
                || has_overlap(vertical, center.inflate(1.0, area.height() / 2.0))
        } else {
            has_overlap(vertical, area)
        }
    }

    pub fn has_arrowed_line_in(&self, area: Rect) -> bool {
        self.arrowed_lines.iter().any(|lines| has_overlap(lines, area))
    }

    /// Whether a dimension line runs under a symbol, or goes on at both sides of it.
    pub fn has_dimension_line_through(&self, bounds: Rect) -> bool {
        let [horizontal, vertical] = &self.arrowed_lines;
        let (center, reach) = (bounds.center(), 0.6 * self.text_height);
        let is_at = |lines, x, y| has_overlap(lines, Rect::new(x, y, x, y).inflate(reach, reach));
        is_at(horizontal, center.x, bounds.y1)
            || is_at(horizontal, bounds.x0, center.y) && is_at(horizontal, bounds.x1, center.y)
            || is_at(vertical, center.x, bounds.y0) && is_at(vertical, center.x, bounds.y1)
    }

    /// Whether a leader may end at the text in `bounds`.
    pub fn is_at_leader(&self, bounds: Rect, cap_height: f64) -> bool {
        has_overlap(&self.leader_ends, bounds.inflate(1.5 * cap_height, cap_height))
    }
}

fn leader_ends(polylines: &Polylines, lines: &StraightLines, text_height: f64) -> Vec<Rect> {
    let mut ends = Vec::new();
    let tolerance = lines.tolerance / 2.0;
    for polyline in polylines.all.iter().filter(|polyline| polyline.paint != PathPaint::Fill) {
        let points = polylines.points_of(polyline);
        // A leader has few corners, even with its arrowhead.
        if points.len() > 8 {
            continue;
        }
        for pair in points.windows(2) {
            let step = pair[1] - pair[0];
            // A flag or a revision mark is an equilateral triangle.
            let is_side_of_triangle = step.hypot2() < (5.0 * text_height).powi(2)
                && (1.68..1.79).contains(&(step.y / step.x).abs());
            if step.hypot2() < (2.5 * text_height).powi(2)
                || step.x.abs().min(step.y.abs()) < lines.tolerance
                || is_side_of_triangle
            {
                continue;
            }
            for &end in pair {
                ends.push(Rect::from_points(end, end));
                let indexes = lines.between(Axis::Horizontal, end.y - tolerance, end.y + tolerance);
                for line in &lines.horizontal[indexes] {
                    if (line.start - end.x).abs().min((line.end - end.x).abs()) <= tolerance {
                        ends.push(line.bounds());
                    }
                }
            }
        }
    }
    ends
}
