//! The horizontal and vertical lines of a sheet, joined where they are drawn in pieces.

use hextag_sheet::PathPaint;
use kurbo::{Point, Rect};
use rustc_hash::FxHashMap;

use super::polylines::{Polyline, Polylines};

/// Finding where lines meet is quadratic at worst, so only the longest are kept.
const MAX_LINES_PER_AXIS: usize = 4000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Axis {
    Horizontal,
    Vertical,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::Horizontal, Self::Vertical];

    /// The coordinates of a point along this axis and across it.
    pub fn split(self, point: Point) -> (f64, f64) {
        match self {
            Self::Horizontal => (point.x, point.y),
            Self::Vertical => (point.y, point.x),
        }
    }

    pub fn point(self, along: f64, across: f64) -> Point {
        self.split(Point::new(along, across)).into()
    }
}

#[derive(Debug, Clone, Copy)]
pub(super) struct StraightLine {
    pub axis: Axis,
    /// The y of a horizontal line, or the x of a vertical one.
    pub position: f64,
    pub start: f64,
    pub end: f64,
    /// Whether it is a dimension line or a leader.
    pub has_arrowhead: bool,
}

impl StraightLine {
    pub fn length(&self) -> f64 {
        self.end - self.start
    }

    pub fn spans(&self, along: f64, tolerance: f64) -> bool {
        self.start - tolerance <= along && along <= self.end + tolerance
    }

    pub fn bounds(&self) -> Rect {
        let [start, end] =
            [self.start, self.end].map(|along| self.axis.point(along, self.position));
        Rect::from_points(start, end)
    }
}

/// An arrowhead on a horizontal or vertical line.
#[derive(Debug, Clone, Copy)]
pub(super) struct ArrowTip {
    pub axis: Axis,
    pub line_index: usize,
    pub along: f64,
    /// Whether it points to the right, or downward.
    pub points_forward: bool,
}

pub(super) struct StraightLines {
    /// In the order of their positions, as are the vertical lines.
    pub horizontal: Vec<StraightLine>,
    pub vertical: Vec<StraightLine>,
    pub arrow_tips: Vec<ArrowTip>,
    /// Lines that are this near each other meet.
    pub tolerance: f64,
}

impl StraightLines {
    pub fn new(polylines: &Polylines, text_height: f64) -> Self {
        let tolerance = 0.17 * text_height;
        let [horizontal, vertical] = Axis::BOTH.map(|axis| {
            let mut pieces = Vec::new();
            for polyline in &polylines.all {
                add_pieces(polyline, polylines.points_of(polyline), axis, tolerance, &mut pieces);
            }
            join_pieces(pieces, tolerance)
        });
        let mut lines = Self { horizontal, vertical, arrow_tips: Vec::new(), tolerance };
        lines.find_arrow_tips(polylines, text_height);
        lines
    }

    pub fn along(&self, axis: Axis) -> &[StraightLine] {
        match axis {
            Axis::Horizontal => &self.horizontal,
            Axis::Vertical => &self.vertical,
        }
    }

    /// The indexes of the lines whose position is in a range.
    pub fn between(&self, axis: Axis, from: f64, to: f64) -> std::ops::Range<usize> {
        let lines = self.along(axis);
        let first = lines.partition_point(|line| line.position < from);
        first..lines.partition_point(|line| line.position <= to).max(first)
    }

    /// Open, closed and filled arrowheads all have two barbs that mirror each other about a line.
    fn find_arrow_tips(&mut self, polylines: &Polylines, text_height: f64) {
        let barb_lengths = 0.3 * text_height..4.0 * text_height;
        let mut barbs_by_tip = FxHashMap::default();
        for polyline in &polylines.all {
            for pair in polylines.points_of(polyline).windows(2) {
                let step = pair[1] - pair[0];
                let axis =
                    if step.x.abs() > step.y.abs() { Axis::Horizontal } else { Axis::Vertical };
                let (along, across) = axis.split(step.to_point());
                if !barb_lengths.contains(&along.abs())
                    || !(0.08..0.6).contains(&(across / along).abs())
                {
                    continue;
                }
                for (tip, along, across) in [(pair[0], along, across), (pair[1], -along, -across)] {
                    let key = ((tip.x * 4.0) as i32, (tip.y * 4.0) as i32, axis, along < 0.0);
                    let (other_along, other_across) =
                        *barbs_by_tip.entry(key).or_insert((along, across));
                    let mismatch = (along - other_along).abs() + (across + other_across).abs();
                    if mismatch < 0.7 * across.abs() {
                        self.add_arrow_tip(axis, tip, -along);
                    }
                }
            }
        }
    }

    fn add_arrow_tip(&mut self, axis: Axis, tip: Point, signed_length: f64) {
        let (along, across) = axis.split(tip);
        let margin = self.tolerance / 2.0;
        // The line may stop at the arrowhead's base.
        let behind = along - 1.2 * signed_length;
        let mut indexes = self.between(axis, across - margin, across + margin);
        let Some(line_index) = indexes.find(|&index| self.along(axis)[index].spans(behind, 0.0))
        else {
            return;
        };
        match axis {
            Axis::Horizontal => self.horizontal[line_index].has_arrowhead = true,
            Axis::Vertical => self.vertical[line_index].has_arrowhead = true,
        }
        let points_forward = signed_length > 0.0;
        self.arrow_tips.push(ArrowTip { axis, line_index, along, points_forward });
    }
}

fn add_pieces(
    polyline: &Polyline,
    points: &[Point],
    axis: Axis,
    tolerance: f64,
    pieces: &mut Vec<StraightLine>,
) {
    let mut add = |from: Point, to: Point, max_drift: f64| {
        let ((start, first_position), (end, last_position)) = (axis.split(from), axis.split(to));
        let (length, drift) = ((end - start).abs(), (last_position - first_position).abs());
        if length > tolerance && drift <= max_drift && drift < 0.5 * length {
            pieces.push(StraightLine {
                axis,
                position: first_position.midpoint(last_position),
                start: start.min(end),
                end: start.max(end),
                has_arrowhead: false,
            });
        }
    };
    let bounds = polyline.bounds;
    match polyline.paint {
        PathPaint::Stroke { is_dashed: true, .. } => return,
        PathPaint::Stroke { .. } => {}
        // Some printer drivers draw each line as a narrow filled shape.
        PathPaint::Fill if bounds.size().min_side() < 2.0 * tolerance => {
            if bounds.size().max_side() > 8.0 * bounds.size().min_side() {
                add(bounds.origin(), Point::new(bounds.x1, bounds.y1), 2.0 * tolerance);
            }
            return;
        }
        PathPaint::Fill if points.len() == 5 => {}
        PathPaint::Fill => return,
    }
    for pair in points.windows(2) {
        add(pair[0], pair[1], 0.2 * tolerance);
    }
}

fn join_pieces(mut pieces: Vec<StraightLine>, tolerance: f64) -> Vec<StraightLine> {
    pieces.sort_unstable_by(|a, b| a.position.total_cmp(&b.position));
    let mut lines: Vec<StraightLine> = Vec::new();
    let mut rest = &mut pieces[..];
    while let Some(first) = rest.first() {
        let last_position = first.position + 0.4 * tolerance;
        let count = rest.partition_point(|piece| piece.position <= last_position).max(1);
        let (collinear, others) = rest.split_at_mut(count);
        collinear.sort_unstable_by(|a, b| a.start.total_cmp(&b.start));
        let mut line = collinear[0];
        for piece in &collinear[1..] {
            if piece.start > line.end + 0.5 * tolerance {
                lines.push(line);
                line = *piece;
            }
            line.end = line.end.max(piece.end);
        }
        lines.push(line);
        rest = others;
    }
    if lines.len() > MAX_LINES_PER_AXIS {
        lines.sort_unstable_by(|a, b| b.length().total_cmp(&a.length()));
        lines.truncate(MAX_LINES_PER_AXIS);
    }
    lines.sort_unstable_by(|a, b| a.position.total_cmp(&b.position));
    lines
}
