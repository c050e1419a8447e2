//! The frame around the drawing space, and the zones along it (ISO 5457, ASME Y14.1).

use kurbo::{Point, Rect};

use super::line_work::LineWork;
use super::sheet_text::SheetText;
use super::straight_lines::{Axis, StraightLine};
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::ItemContent;
use crate::words::{is_value, is_whole_number, mentions_size};

/// A frame spans at least this much of the page, even if it was printed on other paper.
const MIN_FRAME_FRACTION: f64 = 0.6;
/// The strip between two frames, as a fraction of the page's shorter side.
const MAX_STRIP_FRACTION: f64 = 0.075;

#[derive(Debug, Clone, Default)]
pub(crate) struct Border {
    /// The innermost frame.
    pub frame: Option<Rect>,
    columns: Vec<Zone>,
    rows: Vec<Zone>,
}

#[derive(Debug, Clone)]
struct Zone {
    label: String,
    end: f64,
}

struct ZoneLabel {
    run_index: usize,
    along: f64,
    across: f64,
}

impl Border {
    /// The zone's letter and then its number, such as `B3`.
    pub fn zone_at(&self, point: Point) -> Option<String> {
        let label_at = |zones: &[Zone], position: f64| {
            zones.iter().find(|zone| position <= zone.end).map(|zone| zone.label.clone())
        };
        let (column, row) = (label_at(&self.columns, point.x)?, label_at(&self.rows, point.y)?);
        match (is_whole_number(&column), is_whole_number(&row)) {
            (true, false) => Some(row + &column),
            (false, true) => Some(column + &row),
            _ => None,
        }
    }
}

/// Takes the labels of the zones.
pub(super) fn read_border(line_work: &LineWork, text: &mut SheetText) -> Border {
    let frame = find_frame(line_work);
    let [columns, rows] = Axis::BOTH.map(|axis| read_zones(axis, frame, line_work, text));
    if let Some(frame) = frame {
        for index in text.free_run_indexes() {
            if is_margin_mark(text, index, frame, line_work) {
                text.take_run(index, ItemContent::Ignored(IgnoredTextReason::Border));
            }
        }
    }
    Border { frame, columns, rows }
}

/// Whether a run is a zone's label that is alone or misread, or the number on a scale bar.
fn is_margin_mark(text: &SheetText, index: usize, frame: Rect, line_work: &LineWork) -> bool {
    let run = &text.runs[index];
    !frame.contains(run.bounds.center())
        && run.text.chars().count() <= 2
        && !mentions_size(&run.text)
        && !line_work.is_at_dimension_line(run)
        && !line_work.is_at_leader(run.bounds, run.cap_height / 2.0)
        && frame.inflate(3.0 * run.cap_height, 3.0 * run.cap_height).overlaps(run.bounds)
}

/// Whether a run is a file name, a date of printing or the like, outside the frame.
pub(super) fn is_margin_text(text: &str, bounds: Rect, border: &Border) -> bool {
    border.frame.is_some_and(|frame| !frame.overlaps(bounds))
        && !is_value(text)
        && !mentions_size(text)
}

fn find_frame(line_work: &LineWork) -> Option<Rect> {
    let page = line_work.sheet_size;
    let tolerance = 2.0 * line_work.lines.tolerance;
    let long_lines = |axis: Axis| -> Vec<&StraightLine> {
        let (page_length, page_breadth) = axis.split(Point::new(page.width, page.height));
        let is_long = |line: &&StraightLine| {
            !line.has_arrowhead
                && line.length() >= MIN_FRAME_FRACTION * page_length
                && (tolerance..page_breadth - tolerance).contains(&line.position)
        };
        line_work.lines.along(axis).iter().filter(is_long).collect()
    };
    let (horizontal, vertical) = (long_lines(Axis::Horizontal), long_lines(Axis::Vertical));
    // ASME Y14.1 allows rounded corners.
    let corner_radius = MAX_STRIP_FRACTION * page.min_side() / 2.0;
    let side_at = |y: f64, left: f64, right: f64| {
        let is_side = |line: &&&StraightLine| {
            let reach = (line.position - y).abs() + tolerance;
            reach <= corner_radius && line.spans(left, reach) && line.spans(right, reach)
        };
        let positions = horizontal.iter().filter(is_side).map(|line| line.position);
        positions.min_by(|a, b| (a - y).abs().total_cmp(&(b - y).abs()))
    };
    let mut rectangles = Vec::new();
    for left in vertical.iter().take(4) {
        for right in vertical.iter().rev().take(4) {
            let (x0, x1) = (left.position, right.position);
            if x1 - x0 >= MIN_FRAME_FRACTION * page.width
                && let Some(y0) = side_at(left.start.max(right.start), x0, x1)
                && let Some(y1) = side_at(left.end.min(right.end), x0, x1)
            {
                rectangles.push(Rect::new(x0, y0, x1, y1));
            }
        }
    }
    rectangles.sort_by(|a, b| b.area().total_cmp(&a.area()));
    let mut frame = *rectangles.first()?;
    let max_strip = MAX_STRIP_FRACTION * page.min_side();
    // The filing margin on the left is twice as wide as the others.
    let innermost = Rect::new(
        frame.x0 + 1.5 * max_strip,
        frame.y0 + max_strip,
        frame.x1 - max_strip,
        frame.y1 - max_strip,
    );
    for &inner in &rectangles[1..] {
        if inner.contains_rect(innermost)
            && frame.inflate(tolerance, tolerance).contains_rect(inner)
        {
            frame = inner;
        }
    }
    Some(frame)
}

/// The zones that follow each other along `axis`.
fn read_zones(
    axis: Axis,
    frame: Option<Rect>,
    line_work: &LineWork,
    text: &mut SheetText,
) -> Vec<Zone> {
    let page = line_work.sheet_size;
    let (page_length, page_breadth) = axis.split(Point::new(page.width, page.height));
    let margin = MAX_STRIP_FRACTION * page.min_side();
    let space = frame.unwrap_or(page.to_rect().inset(-margin / 2.0)).inset(-margin / 2.0);
    let (near_edge, far_edge) =
        (axis.split(space.origin()).1, axis.split(Point::new(space.x1, space.y1)).1);
    let mut labels = Vec::new();
    for run_index in text.free_run_indexes() {
        let run = &text.runs[run_index];
        let (along, across) = axis.split(run.bounds.center());
        if zone_ordinal(&run.text).is_some()
            && !(near_edge..far_edge).contains(&across)
            && (0.0..page_breadth).contains(&across)
            && !line_work.is_at_dimension_line(run)
        {
            labels.push(ZoneLabel { run_index, along, across });
        }
    }
    labels.sort_by(|a, b| a.across.total_cmp(&b.across));
    let mut zones = Vec::new();
    for side in labels.chunk_by_mut(|a, b| b.across - a.across < 0.5 * line_work.text_height) {
        side.sort_by(|a, b| a.along.total_cmp(&b.along));
        let center = text.runs[side[0].run_index].bounds.center();
        let min_count = if frame.is_some_and(|frame| !frame.contains(center)) { 2 } else { 3 };
        if side.len() < min_count || !is_series(side, page_length, text) {
            continue;
        }
        if side.len() > zones.len() {
            zones = zones_of(side, axis, line_work, text);
        }
        for label in side {
            text.take_run(label.run_index, ItemContent::Ignored(IgnoredTextReason::Border));
        }
    }
    zones
}

fn zone_ordinal(label: &str) -> Option<i32> {
    match label.as_bytes() {
        [letter] if letter.is_ascii_uppercase() => Some(i32::from(*letter)),
        [_] | [_, _] if is_whole_number(label) => label.parse().ok(),
        _ => None,
    }
}

fn is_series(labels: &[ZoneLabel], page_length: f64, text: &SheetText) -> bool {
    let ordinal = |label: &ZoneLabel| zone_ordinal(&text.runs[label.run_index].text).unwrap_or(0);
    let steps: Vec<i32> =
        labels.windows(2).map(|pair| ordinal(&pair[1]) - ordinal(&pair[0])).collect();
    let is_spread =
        labels.windows(2).all(|pair| pair[1].along - pair[0].along > page_length / 30.0);
    // The letters I and O may be left out.
    let counts_by = |sign: i32| {
        steps.iter().all(|step| (1..=2).contains(&(step * sign)))
            && 2 * steps.iter().filter(|&&step| step == sign).count() > steps.len()
    };
    is_spread && (counts_by(1) || counts_by(-1))
}

/// A zone ends at the tick between its label and the next, or else halfway.
fn zones_of(labels: &[ZoneLabel], axis: Axis, line_work: &LineWork, text: &SheetText) -> Vec<Zone> {
    let tick_axis = if axis == Axis::Horizontal { Axis::Vertical } else { Axis::Horizontal };
    let mut zones = Vec::new();
    for (index, label) in labels.iter().enumerate() {
        let run = &text.runs[label.run_index];
        let mut end = f64::INFINITY;
        if let Some(next) = labels.get(index + 1) {
            let (middle, reach) =
                (label.along.midpoint(next.along), (next.along - label.along) / 4.0);
            let indexes = line_work.lines.between(tick_axis, middle - reach, middle + reach);
            let ticks = line_work.lines.along(tick_axis)[indexes].iter();
            let ticks = ticks.filter(|tick| tick.spans(label.across, run.cap_height / 2.0));
            let offsets = ticks.map(|tick| tick.position - middle);
            end = middle + offsets.min_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0);
        }
        zones.push(Zone { label: run.text.clone(), end });
    }
    zones
}
