//! Rebuilds the cells of frames and boxes, which files draw as ordinary lines.

use kurbo::{Line, Point, Rect};

use super::axes::{TextAxes, distance_to_line, is_level, x_at, y_at};
use super::phrase::Phrase;
use crate::line_index::{LineIndex, Segment};

/// How far a frame may reach from one of its words, in text heights.
const MAX_REACH_ALONG: f64 = 30.0;
const MAX_REACH_ACROSS: f64 = 9.0;
/// How far the top and the bottom of a cell may be from its text. A box may hold two lines.
const MAX_MARGIN: f64 = 2.6;

/// A straight line, by where it lies and from where to where it runs.
#[derive(Clone, Copy)]
struct Wall {
    position: f64,
    start: f64,
    end: f64,
}

/// The level and the upright lines around a word.
pub(super) struct Walls {
    pub axes: TextAxes,
    level: Vec<Wall>,
    upright: Vec<Wall>,
    tolerance: f64,
}

impl Walls {
    /// `None` unless the word is in a cell, which is returned too.
    pub fn around(word: &Phrase, lines: &LineIndex) -> Option<(Self, Rect)> {
        let word = &turn_to_lines(word, lines);
        let nearby_lines = word.local_lines(lines, 0.0, MAX_MARGIN);
        let center = word.extent.center();
        let heights = nearby_lines
            .iter()
            .filter(|line| is_level(**line))
            .filter_map(|line| y_at(*line, center.x));
        let (mut bottom, mut top) = (f64::NEG_INFINITY, f64::INFINITY);
        for y in heights {
            if y < center.y - 0.4 * word.height {
                bottom = bottom.max(y);
            } else if y > center.y + 0.4 * word.height {
                top = top.min(y);
            }
        }
        if top - bottom > (1.0 + MAX_MARGIN + 1.0) * word.height {
            return None;
        }
        let drawn_shear = find_shear(word, lines, bottom, top);
        for shear in [Some(word.axes.shear), drawn_shear].into_iter().flatten() {
            let walls = Self::collect(word, TextAxes { shear, ..word.axes }, lines);
            // A word may reach across two cells, so its start decides.
            let x = word.extent.x0 + (0.3 * word.height).min(word.extent.width() / 2.0);
            let inner = Rect::new(x, center.y - 0.4 * word.height, x, center.y + 0.4 * word.height);
            if let Some(cell) = walls.cell_around(inner) {
                return Some((walls, cell));
            }
        }
        None
    }

    fn collect(word: &Phrase, axes: TextAxes, lines: &LineIndex) -> Self {
        let tolerance = 0.12 * word.height;
        let mut walls = Self { axes, level: Vec::new(), upright: Vec::new(), tolerance };
        let min_length_squared = (0.5 * word.height).powi(2);
        let may_be_wall = |segment: &Segment| {
            !segment.is_filled
                && !segment.is_curved
                && (segment.line.p1 - segment.line.p0).hypot2() > min_length_squared
        };
        for segment in
            lines.segments_where(word.surroundings(MAX_REACH_ALONG, MAX_REACH_ACROSS), may_be_wall)
        {
            let Line { p0, p1 } = axes.local_line(segment.line);
            let bounds = Rect::from_points(p0, p1);
            if bounds.height() < tolerance {
                walls.level.push(Wall {
                    position: bounds.center().y,
                    start: bounds.x0,
                    end: bounds.x1,
                });
            } else if bounds.width() < tolerance {
                walls.upright.push(Wall {
                    position: bounds.center().x,
                    start: bounds.y0,
                    end: bounds.y1,
                });
            }
        }
        walls.level.sort_by(|a, b| a.position.total_cmp(&b.position));
        walls.upright.sort_by(|a, b| a.position.total_cmp(&b.position));
        // A line that only passes through a frame does not end on its lines. A side may be in two
        // pieces, though, which meet where the leader starts.
        let pieces = std::mem::take(&mut walls.upright);
        let is_on_level_line = |x: f64, y: f64| covers(&walls.level, y, x, x, tolerance);
        for piece in &pieces {
            let others = walls_at(&pieces, piece.position, tolerance);
            let is_closed_below = is_on_level_line(piece.position, piece.start)
                || others.iter().any(|other| {
                    (other.end - piece.start).abs() < tolerance
                        && is_on_level_line(other.position, other.start)
                });
            let is_closed_above = is_on_level_line(piece.position, piece.end)
                || others.iter().any(|other| {
                    (other.start - piece.end).abs() < tolerance
                        && is_on_level_line(other.position, other.end)
                });
            if is_closed_below && is_closed_above {
                walls.upright.push(*piece);
            }
        }
        walls
    }

    /// The smallest closed cell around `inner`.
    pub fn cell_around(&self, inner: Rect) -> Option<Rect> {
        let Point { x, y } = inner.center();
        let passes = |wall: &&Wall, at: f64| wall.start <= at && at <= wall.end;
        let left = self.upright.iter().rfind(|wall| wall.position < x && passes(wall, y))?.position;
        let right = self.upright.iter().find(|wall| wall.position > x && passes(wall, y))?.position;
        let spans = |wall: &&Wall| {
            passes(wall, x) && covers(&self.level, wall.position, left, right, self.tolerance)
        };
        let bottom =
            self.level.iter().filter(|wall| wall.position <= inner.y0).rfind(spans)?.position;
        let top = self.level.iter().filter(|wall| wall.position >= inner.y1).find(spans)?.position;
        let is_closed =
            [left, right].iter().all(|&x| covers(&self.upright, x, bottom, top, self.tolerance));
        is_closed.then_some(Rect::new(left, bottom, right, top))
    }

    /// The cell that adjoins one side of `cell` within `row`. It may be taller than the row.
    pub fn next_cell(&self, cell: Rect, row: Rect, is_to_the_right: bool) -> Option<Rect> {
        let step = 2.0 * self.tolerance;
        let x = if is_to_the_right { cell.x1 + step } else { cell.x0 - step };
        let next = self.cell_around(Rect::new(x, row.y0 + step, x, row.y1 - step))?;
        let is_flush = (next.y0 - row.y0).abs() < step || (next.y1 - row.y1).abs() < step;
        let row_count = next.height() / row.height();
        (is_flush || (row_count - row_count.round()).abs() < 0.15).then_some(next)
    }

    /// Whether both level lines of a row go on past the right side of its last cell.
    pub fn goes_on_after(&self, row: Rect) -> bool {
        let end = row.x1 + 0.5 * row.height();
        [row.y0, row.y1].iter().all(|&y| covers(&self.level, y, row.x1, end, self.tolerance))
    }

    /// How many sides of a cell are lines that end at its corners, as those of a box do.
    pub fn count_own_sides(&self, cell: Rect) -> usize {
        let is_own = |walls: &[Wall], position: f64, start: f64, end: f64| {
            let slack = 2.0 * self.tolerance;
            walls_at(walls, position, self.tolerance)
                .iter()
                .any(|wall| (wall.start - start).abs() < slack && (wall.end - end).abs() < slack)
        };
        let level_sides = [cell.y0, cell.y1].map(|y| is_own(&self.level, y, cell.x0, cell.x1));
        let upright_sides = [cell.x0, cell.x1].map(|x| is_own(&self.upright, x, cell.y0, cell.y1));
        level_sides.into_iter().chain(upright_sides).filter(|is_own| *is_own).count()
    }
}

/// The direction of text that was recognized by its shape may be off by a few degrees, which is
/// too much over the length of a frame. The nearest line along the word has the true direction.
fn turn_to_lines(word: &Phrase, lines: &LineIndex) -> Phrase {
    let center = word.center();
    let mut nearest = (MAX_MARGIN * word.height, word.axes.direction);
    for segment in
        lines.segments_where(word.surroundings(0.0, MAX_MARGIN), |segment| !segment.is_filled)
    {
        let span = segment.line.p1 - segment.line.p0;
        let along = span.dot(word.axes.direction);
        if along.abs() > word.height && span.cross(word.axes.direction).abs() < 0.08 * along.abs() {
            let distance = distance_to_line(center, segment.line);
            if distance < nearest.0 {
                nearest = (distance, span.normalize() * along.signum());
            }
        }
    }
    Phrase { axes: TextAxes { direction: nearest.1, ..word.axes }, ..word.clone() }
}

/// `walls` are sorted by position.
fn walls_at(walls: &[Wall], position: f64, tolerance: f64) -> &[Wall] {
    let first = walls.partition_point(|wall| wall.position < position - tolerance);
    let count = walls[first..].partition_point(|wall| wall.position <= position + tolerance);
    &walls[first..first + count]
}

/// Whether the walls at a position leave no gap from `start` to `end`.
fn covers(walls: &[Wall], position: f64, start: f64, end: f64, tolerance: f64) -> bool {
    let walls = walls_at(walls, position, tolerance);
    let mut reached = start;
    loop {
        let touching = walls.iter().filter(|wall| wall.start <= reached + tolerance);
        let farthest = touching.map(|wall| wall.end).fold(f64::NEG_INFINITY, f64::max);
        if farthest >= end - tolerance {
            return true;
        }
        if farthest <= reached {
            return false;
        }
        reached = farthest;
    }
}

/// How the nearest line leans that joins the level lines below and above a word.
fn find_shear(word: &Phrase, lines: &LineIndex, bottom: f64, top: f64) -> Option<f64> {
    let center = word.extent.center();
    let tolerance = 0.12 * word.height;
    let mut nearest: Option<(f64, f64)> = None;
    for line in word.local_lines(lines, 3.0, 0.0) {
        let (low, high) = (line.p0.y.min(line.p1.y), line.p0.y.max(line.p1.y));
        // A line of a composite frame may run on through the next row.
        let joins_both = low < bottom + tolerance
            && high > top - tolerance
            && (low - bottom).abs().min((high - top).abs()) < tolerance;
        let Some(x) = x_at(line, center.y).filter(|_| joins_both) else { continue };
        let distance = (x - center.x).abs();
        if nearest.is_none_or(|(least, _)| distance < least) {
            nearest = Some((distance, (line.p1.x - line.p0.x) / (line.p1.y - line.p0.y)));
        }
    }
    let (_, lean) = nearest?;
    (0.02..2.0).contains(&lean.abs()).then_some(word.axes.shear + lean)
}
