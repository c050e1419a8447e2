//! Finds the check mark of a surface texture (ISO 21920-1, ASME Y14.36) by its two legs, which
//! stand at 60 degrees to the surface.

use hextag_sheet::{Glyph, GlyphSource};
use kurbo::{Line, Point, Rect};

use crate::baseline::{Baseline, bounds_of};
use crate::center_lines::length;
use crate::straight_lines::SubpathId;
use crate::workspace::Workspace;

/// In cap heights: how near two ends must be to meet.
const TOLERANCE: f64 = 0.12;

pub(crate) struct CheckMark {
    pub glyph: Glyph,
    pub subpath_ids: Vec<SubpathId>,
    tip: Point,
    /// How far the text is from where a value belongs.
    distance: f64,
}

/// Each mark's glyph stands on the baseline of its value, just before it, so that they make one run.
pub(crate) fn find_check_marks(work: &mut Workspace, first_row: usize) -> Vec<CheckMark> {
    let mut marks = Vec::new();
    for row in
        work.rows.iter().skip(first_row).filter(|row| row.has_digit() && row.cells.len() < 24)
    {
        let area = Rect::new(row.start() - 4.5, -4.5, row.end() + 3.0, 3.5);
        let mut lines = Vec::new();
        for (line, id) in work.lines.near(row.baseline.sheet_bounds(area)) {
            if length(line.p1 - line.p0) > 0.5 * row.baseline.cap_height {
                lines.push((line, id));
            }
        }
        let mut turned = row.baseline;
        for turns in 0..4 {
            let text = Rect::new(row.start(), 0.0, row.end(), 1.0);
            let corners = [Point::new(text.x0, 0.0), Point::new(text.x1, 1.0)];
            let text = bounds_of(corners.map(|at| turned.to_local(row.baseline.to_sheet() * at)));
            if let Some((mut mark, bounds)) = find_mark(&lines, &turned, text, turns == 0) {
                mark.glyph.origin = row.baseline.to_sheet() * Point::new(row.start() - 0.6, 0.0);
                mark.glyph.direction = row.baseline.direction;
                mark.glyph.bounds = turned.sheet_bounds(bounds);
                marks.push(mark);
            }
            turned.direction = turned.upward();
        }
    }
    marks.sort_by(|a, b| a.distance.total_cmp(&b.distance));
    let mut tips = rustc_hash::FxHashSet::default();
    marks.retain(|mark| tips.insert((mark.tip.x.round() as i64, mark.tip.y.round() as i64)));
    for mark in &marks {
        for index in work.figures.free_near(mark.glyph.bounds) {
            let figure = &mut work.figures.all[index];
            figure.is_taken = figure.subpath_ids.iter().any(|id| mark.subpath_ids.contains(id));
        }
    }
    marks
}

/// The mark that stands upright on `baseline` and has its value in `text`, with its local bounds.
fn find_mark(
    lines: &[(Line, SubpathId)],
    baseline: &Baseline,
    text: Rect,
    is_text_upright: bool,
) -> Option<(CheckMark, Rect)> {
    let (mut rising, mut falling, mut level) = (Vec::new(), Vec::new(), Vec::new());
    for &(line, id) in lines {
        let (a, b) = (baseline.to_local(line.p0), baseline.to_local(line.p1));
        let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
        let lean = (high.x - low.x) / (high.y - low.y);
        if (0.42..0.75).contains(&lean) {
            rising.push((low, high, id));
        } else if (-0.75..-0.42).contains(&lean) && (0.6..2.1).contains(&(high.y - low.y)) {
            falling.push((low, high, id));
        } else if high.y - low.y < 0.05 {
            level.push((a, b, id));
        }
    }
    let meet = |a: Point, b: Point| length(a - b) < TOLERANCE;
    for &(tip, short_end, short_id) in &falling {
        let mut subpath_ids = vec![short_id];
        // The long leg may be drawn in two pieces, or over a side of the closed triangle.
        let mut long_end = tip;
        for _ in 0..2 {
            let pieces = rising.iter().filter(|piece| meet(piece.0, long_end));
            if let Some(&(_, high, id)) = pieces.max_by(|a, b| a.1.y.total_cmp(&b.1.y)) {
                long_end = high;
                subpath_ids.push(id);
            }
        }
        if !(1.55..4.6).contains(&((long_end.y - tip.y) / (short_end.y - tip.y))) {
            continue;
        }
        let bar_from = |end: Point| {
            level
                .iter()
                .find(|(a, b, _)| (meet(*a, end) && b.x > a.x) || (meet(*b, end) && a.x > b.x))
        };
        let (closing_bar, top_bar) = (bar_from(short_end), bar_from(long_end));
        let is_under_bar = is_text_upright
            && (-0.9..1.6).contains(&(text.x0 - long_end.x))
            && text.y0 > tip.y - 0.3
            && text.y1 < long_end.y + 0.3;
        let is_over_vee = (-0.15..1.0).contains(&(text.y0 - short_end.y))
            && text.x1 > short_end.x - 0.5
            && text.x1 < long_end.x + 0.8
            && (is_text_upright || closing_bar.is_some());
        let distance = if is_under_bar {
            long_end.y - text.y1
        } else if is_over_vee {
            (text.y0 - short_end.y) / 2.0
        } else {
            continue;
        };
        subpath_ids.extend(closing_bar.iter().chain(&top_bar).map(|bar| bar.2));
        let glyph = Glyph {
            character: Some('√'),
            origin: baseline.origin,
            direction: baseline.direction,
            cap_height: baseline.cap_height,
            advance: 0.55 * baseline.cap_height,
            bounds: Rect::ZERO,
            source: GlyphSource::Paths,
            is_uncertain: false,
            shape_id: None,
            layer_name: None,
        };
        let mark = CheckMark { glyph, subpath_ids, tip: baseline.to_sheet() * tip, distance };
        return Some((mark, bounds_of([tip, short_end, long_end])));
    }
    None
}
