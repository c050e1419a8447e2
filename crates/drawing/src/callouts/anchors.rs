//! Follows extension lines to the points of the part that a dimension is between.

use kurbo::{Line, Point, Vec2};

use super::attachment::{Attachment, AttachmentKind, Linework, MAX_BREAK_LENGTH, next_piece};
use super::axes::{distance_to_line, square_around};
use crate::line_index::LineIndex;

/// An extension line passes its arrowhead by less than this many text heights.
const MAX_OVERSHOOT: f64 = 2.0;

pub(super) fn find_anchors(
    attachment: &Attachment,
    height: f64,
    linework: &Linework,
) -> Vec<Point> {
    let (AttachmentKind::DimensionLine, &[first, second]) = (attachment.kind, &attachment.ends[..])
    else {
        return attachment.ends.clone();
    };
    let anchor_of = |tip: Point| {
        let arrowhead = linework.arrowheads.at(tip);
        let direction =
            arrowhead.map_or((second - first).normalize(), |arrowhead| arrowhead.direction);
        extension_line_origin(linework.lines, tip, direction, height).unwrap_or(tip)
    };
    vec![anchor_of(first), anchor_of(second)]
}

/// The far end of the line that crosses a dimension line at a tip.
fn extension_line_origin(
    lines: &LineIndex,
    tip: Point,
    direction: Vec2,
    height: f64,
) -> Option<Point> {
    let mut origins = Vec::new();
    for segment in lines.segments_where(square_around(tip, 0.1 * height), |segment| {
        !segment.is_curved && !segment.is_filled
    }) {
        let line = segment.line;
        let is_across = (line.p1 - line.p0).normalize().dot(direction).abs() < 0.55;
        if !is_across || distance_to_line(tip, line) > 0.1 * height {
            continue;
        }
        for line in [line, line.reversed()] {
            let (overshoot, reach) =
                (line.p0.distance(tip) / height, line.p1.distance(tip) / height);
            if (0.1..MAX_OVERSHOOT).contains(&overshoot) {
                let is_cut_short = reach < MAX_BREAK_LENGTH;
                origins.push(
                    is_cut_short
                        .then(|| end_beyond_break(lines, line, height))
                        .flatten()
                        .unwrap_or(line.p1),
                );
            }
        }
    }
    origins.into_iter().max_by(|a, b| a.distance(tip).total_cmp(&b.distance(tip)))
}

/// The end of the piece that continues a line after a break for a text, unless the line has come
/// to the part.
fn end_beyond_break(lines: &LineIndex, line: Line, height: f64) -> Option<Point> {
    let ahead = line.p1 + (line.p1 - line.p0).normalize() * 0.3 * height;
    let mut segments_ahead = lines.segments_near(square_around(ahead, 0.3 * height));
    if segments_ahead.any(|segment| distance_to_line(ahead, segment.line) < 0.28 * height) {
        return None;
    }
    let (_, piece) = next_piece(lines, line, height)?;
    (piece.p0.distance(line.p1) > height).then_some(piece.p1)
}
