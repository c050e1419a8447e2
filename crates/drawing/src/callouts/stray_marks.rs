//! Finds drawn marks beside a value that may be a symbol or a box that was not recognized.

use kurbo::{Line, Rect};

use super::attachment::Linework;
use super::axes::{distance_to_line, is_level, y_at};
use super::phrase::Phrase;

/// Whether something of the size of a character is drawn just before, within or just after a text.
pub(super) fn has_stray_symbol(phrase: &Phrase, linework: &Linework) -> bool {
    let Phrase { extent, height, .. } = *phrase;
    let band = extent.inflate(2.3 * height, 0.45 * height);
    let area = phrase.axes.sheet_bounds(band);
    let arrowheads: Vec<_> = linework.arrowheads.near(area).collect();
    let mut marks = Vec::new();
    let mut crossing_lines = Vec::new();
    for segment in linework.lines.segments_near(area) {
        let line = phrase.axes.local_line(segment.line);
        let is_small = linework.lines.subpath_bounds(segment).size().max_side() < 2.4 * height;
        if !is_small || !band.contains(line.p0) || !band.contains(line.p1) {
            crossing_lines.push(line);
            continue;
        }
        let is_of_arrowhead = arrowheads.iter().any(|arrowhead| {
            let distance = distance_to_line(segment.line.midpoint(), arrowhead.axis());
            arrowhead.is_slender && distance < 0.35 * arrowhead.length
        });
        if !is_of_arrowhead {
            marks.push(line);
        }
    }
    let margin = 0.1 * height;
    group_touching(&marks, margin).into_iter().any(|(bounds, group)| {
        let gap = (extent.x0 - bounds.x1).max(bounds.x0 - extent.x1);
        // What joins a longer line is a detail of the part.
        let is_joined = |mark: &Line| {
            crossing_lines.iter().any(|line| {
                [line.p0, line.p1]
                    .iter()
                    .any(|end| end.distance(mark.p0).min(end.distance(mark.p1)) < margin / 2.0)
            })
        };
        group.len() >= 2
            && gap < 1.1 * height
            && (0.55 * height..2.0 * height).contains(&bounds.height())
            && (0.3 * height..2.2 * height).contains(&bounds.width())
            && !group.iter().any(is_joined)
    })
}

/// Groups the lines whose rectangles touch, from left to right.
fn group_touching(lines: &[Line], margin: f64) -> Vec<(Rect, Vec<Line>)> {
    let mut lines = lines.to_vec();
    lines.sort_by(|a, b| a.p0.x.min(a.p1.x).total_cmp(&b.p0.x.min(b.p1.x)));
    let mut groups: Vec<(Rect, Vec<Line>)> = Vec::new();
    for line in lines {
        let bounds = Rect::from_points(line.p0, line.p1);
        match groups.last_mut() {
            Some(group) if bounds.x0 <= group.0.x1 + margin => {
                group.0 = group.0.union(bounds);
                group.1.push(line);
            }
            _ => groups.push((bounds, vec![line])),
        }
    }
    groups
}

/// Whether a line just as long as a text runs close above it and turns down at an end, as the top
/// of a basic dimension's box does.
pub(super) fn has_partial_box(phrase: &Phrase, linework: &Linework) -> bool {
    let Phrase { extent, height, .. } = *phrase;
    let mut local_lines = Vec::new();
    for segment in linework.lines.segments_near(phrase.surroundings(1.5, 1.0)) {
        local_lines.push(phrase.axes.local_line(segment.line));
    }
    local_lines.iter().any(|top| {
        let is_top = is_level(*top)
            && y_at(*top, extent.center().x)
                .is_some_and(|y| (extent.y1..extent.y1 + height).contains(&y))
            && (extent.width()..extent.width() + 2.5 * height).contains(&top.length());
        let is_side = |side: Line| {
            let drop = side.p0.y - side.p1.y;
            side.p0.distance(top.p0).min(side.p0.distance(top.p1)) < 0.15 * height
                && (extent.height()..extent.height() + 2.0 * height).contains(&drop)
                && (side.p0.x - side.p1.x).abs() < 0.7 * drop
        };
        is_top && local_lines.iter().any(|side| is_side(*side) || is_side(side.reversed()))
    })
}
