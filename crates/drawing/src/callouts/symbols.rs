//! Finds the symbols whose text says little without its lines: datum targets, surface texture,
//! edges and welds.

use kurbo::{Line, Point, Rect};

use super::axes::{is_level, y_at};
use super::phrase::Phrase;
use super::syntax::is_label;
use crate::line_index::LineIndex;

/// Whether the phrase is the label in the lower half of a datum target (ASME Y14.5, 7.24), and if
/// so the extent of the symbol.
pub(super) fn find_datum_target(phrase: &Phrase, lines: &LineIndex) -> Option<Rect> {
    if !is_label(&phrase.text) {
        return None;
    }
    let Phrase { extent, height, .. } = *phrase;
    let local_lines = phrase.local_lines(lines, 2.5, 2.5);
    for bar in local_lines.iter().filter(|line| is_level(**line)) {
        let (middle, radius) = (bar.midpoint(), bar.length() / 2.0);
        if !(extent.y1..extent.y1 + height).contains(&middle.y)
            || (middle.x - extent.center().x).abs() > height
            || !(1.2 * height..4.0 * height).contains(&radius)
        {
            continue;
        }
        let is_on_circle = |line: &&Line| {
            line.length() < radius
                && line.p0.y < middle.y
                && (line.p0.distance(middle) - radius).abs() < 0.35 * radius
        };
        if local_lines.iter().filter(is_on_circle).count() >= 4 {
            return Some(Rect::from_center_size(middle, (2.0 * radius, 2.0 * radius)));
        }
    }
    None
}

/// The point of the surface texture symbol (ISO 1302) that a text belongs to.
///
/// Its legs rise at 60° from the point, and the right one is about twice as long. The value stands
/// over the point in the older form, and to the right of the long leg in the newer.
pub(super) fn find_texture_symbol(
    phrase: &Phrase,
    lines: &LineIndex,
    is_named: bool,
) -> Option<Point> {
    let Phrase { extent, height, .. } = *phrase;
    let mut legs = phrase.local_lines(lines, 3.5, 3.5);
    for leg in &mut legs {
        if leg.p0.y > leg.p1.y {
            *leg = leg.reversed();
        }
    }
    legs.retain(|leg| {
        let span = leg.p1 - leg.p0;
        (0.5 * height..6.0 * height).contains(&span.length())
            && (0.42..0.58).contains(&(span.x.abs() / span.length()))
    });
    for long_leg in legs.iter().filter(|leg| leg.p1.x > leg.p0.x) {
        let point = long_leg.p0;
        let has_short_leg = legs.iter().any(|leg| {
            leg.p1.x < leg.p0.x
                && leg.p0.distance(point) < 0.1 * height
                && leg.length() < 0.7 * long_leg.length()
        });
        let is_under_text = (extent.x0 - 0.7 * height..extent.x1 + height).contains(&point.x)
            && (0.5 * height..3.0 * height).contains(&(extent.y0 - point.y));
        let is_before_text =
            (long_leg.p1.x - extent.x0).abs() < 1.5 * height && point.y < extent.y0;
        if has_short_leg && (is_under_text || is_named && is_before_text) {
            return Some(phrase.axes.sheet_point(point));
        }
    }
    None
}

/// Whether a value stands in the corner of the symbol for an edge of undefined shape (ISO 13715).
pub(super) fn is_in_edge_symbol(phrase: &Phrase, lines: &LineIndex) -> bool {
    let Phrase { extent, height, .. } = *phrase;
    let local_lines = phrase.local_lines(lines, 1.5, 1.5);
    let short_rects: Vec<Rect> = local_lines
        .iter()
        .filter(|line| (0.7 * height..3.5 * height).contains(&line.length()))
        .map(|line| Rect::from_points(line.p0, line.p1))
        .collect();
    short_rects.iter().any(|upright| {
        let is_corner = |level: &Rect| {
            level.height() < 0.05 * height
                && level.origin().distance(upright.origin()) < 0.1 * height
        };
        upright.width() < 0.05 * height
            && (extent.x0 - 1.5 * height..extent.x0).contains(&upright.x0)
            && (extent.y0 - height..extent.y0 + 0.3 * height).contains(&upright.y0)
            && short_rects.iter().any(is_corner)
    })
}

/// Whether a value is the size before the triangle of a fillet weld (ISO 2553, AWS A2.4).
pub(super) fn is_before_weld_symbol(phrase: &Phrase, lines: &LineIndex) -> bool {
    let Phrase { extent, height, .. } = *phrase;
    let local_lines = phrase.local_lines(lines, 3.0, 1.2);
    let is_near = |a: Point, b: Point| a.distance(b) < 0.1 * height;
    for slope in local_lines.iter().flat_map(|line| [*line, line.reversed()]) {
        let span = slope.p1 - slope.p0;
        let corner = Point::new(slope.p0.x, slope.p1.y);
        let is_hypotenuse = (0.7 * height..2.5 * height).contains(&span.x)
            && (span.y.abs() - span.x).abs() < 0.25 * span.x
            && (extent.x1 - 0.2 * height..extent.x1 + 1.5 * height).contains(&corner.x)
            && (slope.midpoint().y - extent.center().y).abs() < 0.7 * height;
        let is_upright_side = |line: &Line| {
            is_near(line.p0, slope.p0) && is_near(line.p1, corner)
                || is_near(line.p1, slope.p0) && is_near(line.p0, corner)
        };
        let is_reference_line = |line: &Line| {
            is_level(*line)
                && y_at(*line, extent.center().x)
                    .is_some_and(|y| (y - corner.y).abs() < 0.5 * height)
        };
        if is_hypotenuse
            && local_lines.iter().any(is_upright_side)
            && local_lines.iter().any(is_reference_line)
        {
            return true;
        }
    }
    false
}
