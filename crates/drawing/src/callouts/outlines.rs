//! Finds the circles, ovals and flags that are drawn around a text or a point.

use std::f64::consts::TAU;

use kurbo::{Line, Point, Rect, Vec2};

use super::axes::{TextAxes, is_level, square_around, x_at, y_at};
use super::phrase::Phrase;
use crate::line_index::LineIndex;

/// How many circles with a radius up to `max_radius` have their center at a point.
pub(super) fn count_circles_at(
    lines: &LineIndex,
    axes: TextAxes,
    center: Point,
    max_radius: f64,
) -> usize {
    // Each entry is a radius, and how much of its circle has been seen.
    let mut circles: Vec<(f64, f64)> = Vec::new();
    for segment in lines.segments_near(square_around(center, 1.5 * max_radius)) {
        let Line { p0, p1 } = TextAxes { origin: center, ..axes }.local_line(segment.line);
        let (start, end) = (p0.to_vec2(), p1.to_vec2());
        let radius = start.length();
        let angle = start.cross(end).atan2(start.dot(end)).abs();
        if segment.is_filled
            || radius > max_radius
            || (end.length() - radius).abs() > 0.15 * radius
            || angle > 0.9
        {
            continue;
        }
        match circles.iter_mut().find(|circle| (circle.0 - radius).abs() < 0.22 * radius) {
            Some(circle) => circle.1 += angle,
            None => circles.push((radius, angle)),
        }
    }
    circles.iter().filter(|circle| circle.1 > 0.85 * TAU).count()
}

/// The extent of the oval that marks a dimension for inspection, if the phrase has one.
pub(super) fn find_oval(phrase: &Phrase, lines: &LineIndex) -> Option<Rect> {
    let Phrase { extent, height, .. } = *phrase;
    let local_lines = phrase.local_lines(lines, 2.2, 1.2);
    let center = extent.center();
    let side_between = |bottom: f64, top: f64| {
        let sides = local_lines.iter().filter(|line| {
            is_level(**line)
                && line.length() < extent.width() + 8.0 * height
                && y_at(**line, center.x).is_some_and(|y| (bottom..top).contains(&y))
        });
        sides.map(|line| Rect::from_points(line.p0, line.p1)).collect::<Vec<_>>()
    };
    for top in side_between(extent.y1, extent.y1 + 1.2 * height) {
        for bottom in side_between(extent.y0 - 1.2 * height, extent.y0) {
            if (top.x0 - bottom.x0).abs().max((top.x1 - bottom.x1).abs()) > 0.1 * height {
                continue;
            }
            let straight_part = top.union(bottom);
            let oval = straight_part.inflate(straight_part.height() / 2.0, 0.0);
            let y = oval.center().y + 0.01 * height;
            let is_end = |x: f64| {
                local_lines
                    .iter()
                    .any(|line| x_at(*line, y).is_some_and(|at| (at - x).abs() < 0.25 * height))
            };
            if is_end(oval.x0) || is_end(oval.x1) {
                return Some(oval);
            }
        }
    }
    None
}

/// Whether short lines close tightly around a phrase, as those of a flag or a balloon do.
pub(super) fn is_in_small_outline(phrase: &Phrase, lines: &LineIndex) -> bool {
    let reach = phrase.extent.width() / 2.0 + 1.5 * phrase.height;
    let center = phrase.extent.center();
    let mut local_lines = phrase.local_lines(lines, 1.5, 1.5);
    local_lines.retain(|line| line.p0.distance(center).max(line.p1.distance(center)) < 1.2 * reach);
    (0..16).all(|step| {
        let ray = Vec2::from_angle(0.1 + TAU * f64::from(step) / 16.0) * reach;
        local_lines.iter().any(|line| do_cross(Line::new(center, center + ray), *line))
    })
}

fn do_cross(a: Line, b: Line) -> bool {
    let separates = |line: Line, other: Line| {
        let span = line.p1 - line.p0;
        span.cross(other.p0 - line.p0) * span.cross(other.p1 - line.p0) <= 0.0
    };
    separates(a, b) && separates(b, a)
}
