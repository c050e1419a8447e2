//! Finds what ends a dimension line or a leader (ISO 129-1, 5.4): arrowheads, ticks and dots.

use kurbo::{Line, Point, Rect, Vec2};

use super::axes::{distance_to_line, square_around};
use super::grid::Grid;
use crate::line_index::LineIndex;

/// The lengths of an arrowhead's sides, in heights of the sheet's usual text.
const MIN_SIDE: f64 = 0.25;
const MAX_SIDE: f64 = 3.2;
/// More lines than this meet only in a mesh or a hatching.
const MAX_LINES_AT_TIP: usize = 16;

/// Two lines of one length that meet at a sharp angle, whether they are filled between or not.
#[derive(Debug, Clone, Copy)]
pub(super) struct Arrowhead {
    pub tip: Point,
    /// The unit vector in which it points.
    pub direction: Vec2,
    pub length: f64,
    /// Whether it is too sharp to be a corner of the part.
    pub is_slender: bool,
}

impl Arrowhead {
    pub fn axis(&self) -> Line {
        Line::new(self.tip - self.direction * self.length, self.tip)
    }
}

pub(super) struct Arrowheads {
    arrowheads: Vec<Arrowhead>,
    grid: Grid,
}

impl Arrowheads {
    pub fn find(lines: &LineIndex, text_height: f64) -> Self {
        let side_lengths = (MIN_SIDE * text_height).powi(2)..(MAX_SIDE * text_height).powi(2);
        let mut ends = Vec::new();
        for segment in lines.segments() {
            let Line { p0, p1 } = segment.line;
            if !segment.is_curved && side_lengths.contains(&(p1 - p0).hypot2()) {
                for (tip, other_end) in [(p0, p1), (p1, p0)] {
                    let place = ((tip.x * 8.0).round() as i32, (tip.y * 8.0).round() as i32);
                    ends.push((place, tip, tip - other_end));
                }
            }
        }
        ends.sort_unstable_by_key(|end| end.0);
        let mut arrowheads = Vec::new();
        for meeting in ends.chunk_by(|a, b| a.0 == b.0) {
            if !(2..=MAX_LINES_AT_TIP).contains(&meeting.len()) {
                continue;
            }
            for (position, &(_, tip, side)) in meeting.iter().enumerate() {
                let mut others = meeting[position + 1..].iter();
                arrowheads.extend(others.find_map(|other| arrowhead_of(tip, side, other.2)));
            }
        }
        let grid = Grid::new(arrowheads.iter().map(|arrowhead| {
            let axis = arrowhead.axis();
            Rect::from_points(axis.p0, axis.p1)
        }));
        Self { arrowheads, grid }
    }

    pub fn near(&self, area: Rect) -> impl Iterator<Item = &Arrowhead> {
        self.grid.indexes_in(area).into_iter().map(|index| &self.arrowheads[index])
    }

    pub fn at(&self, tip: Point) -> Option<&Arrowhead> {
        self.near(square_around(tip, 0.01)).find(|arrowhead| arrowhead.tip == tip)
    }

    /// Whether a line is a side or the base of an arrowhead.
    pub fn is_edge(&self, line: Line) -> bool {
        self.near(square_around(line.midpoint(), 0.5 * line.length().min(8.0))).any(|arrowhead| {
            let (axis, tolerance) = (arrowhead.axis(), 0.04 * arrowhead.length);
            let is_base_corner = |point: Point| {
                let offset = point - axis.p0;
                offset.dot(arrowhead.direction).abs() < tolerance
                    && (tolerance..0.5 * arrowhead.length).contains(&offset.length())
            };
            let is_corner =
                |point: Point| point.distance(axis.p1) < tolerance || is_base_corner(point);
            arrowhead.is_slender && is_corner(line.p0) && is_corner(line.p1)
        })
    }

    /// The tip of the nearest arrowhead that lies straight ahead of a point, and points back at it.
    pub fn tip_ahead(&self, start: Point, direction: Vec2, reach: f64) -> Option<Point> {
        let tolerance = 0.005 * reach;
        let ray = Line::new(start, start + direction * reach);
        let mut tips = Vec::new();
        for arrowhead in self.near(Rect::from_points(ray.p0, ray.p1).inflate(tolerance, tolerance))
        {
            let is_aligned = arrowhead.direction.dot(direction) < -0.995;
            if arrowhead.is_slender
                && is_aligned
                && distance_to_line(arrowhead.tip, ray) < tolerance
            {
                tips.push(arrowhead.tip);
            }
        }
        tips.into_iter().min_by(|a, b| a.distance(start).total_cmp(&b.distance(start)))
    }

    /// The tips of the arrowheads that lie along a line, or that it runs into.
    pub fn tips_on(&self, line: Line, height: f64) -> Vec<Point> {
        let direction = (line.p1 - line.p0).normalize();
        let tolerance = 0.15 * height;
        let mut tips = Vec::new();
        for arrowhead in
            self.near(Rect::from_points(line.p0, line.p1).inflate(tolerance, tolerance))
        {
            let axis = arrowhead.axis();
            let touches = distance_to_line(axis.p0, line).min(distance_to_line(axis.p1, line))
                < tolerance
                || distance_to_line(line.p1, axis) < tolerance;
            if touches && arrowhead.direction.dot(direction).abs() > 0.96 {
                tips.push(arrowhead.tip);
            }
        }
        tips
    }
}

fn arrowhead_of(tip: Point, side: Vec2, other_side: Vec2) -> Option<Arrowhead> {
    let (length, other_length) = (side.length(), other_side.length());
    let cosine = side.dot(other_side) / (length * other_length);
    // The sides make an angle of 8° to 92°.
    if !(-0.04..0.99).contains(&cosine) || (length - other_length).abs() > 0.12 * length {
        return None;
    }
    let axis = (side + other_side) / 2.0;
    Some(Arrowhead {
        tip,
        direction: axis.normalize(),
        length: axis.length(),
        is_slender: cosine > 0.7,
    })
}

/// The middle of the dot or the oblique stroke that a line ends in.
pub(super) fn find_dot_or_tick(lines: &LineIndex, line: Line, height: f64) -> Option<Point> {
    let direction = (line.p1 - line.p0).normalize();
    for segment in lines.segments_near(square_around(line.p1, 0.5 * height)) {
        let bounds = lines.subpath_bounds(segment);
        let size = bounds.size();
        let span = segment.line.p1 - segment.line.p0;
        let is_dot = segment.is_filled
            && (0.15 * height..0.9 * height).contains(&size.max_side())
            && size.min_side() > 0.5 * size.max_side()
            && span.length() < 0.6 * size.max_side()
            && bounds.center().distance(line.p1) < 0.6 * size.max_side();
        if is_dot {
            return Some(bounds.center());
        }
        let is_tick = (0.4 * height..2.0 * height).contains(&span.length())
            && (0.6..0.8).contains(&span.normalize().dot(direction).abs())
            && segment.line.midpoint().distance(line.p1) < 0.1 * height;
        if is_tick {
            return Some(line.p1);
        }
    }
    None
}
