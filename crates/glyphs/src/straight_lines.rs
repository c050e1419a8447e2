//! The straight lines of a sheet, as they stand to a line of text.

use hextag_sheet::{PathPaint, Sheet};
use kurbo::{Line, PathEl, Point, Rect};

use crate::baseline::Baseline;
use crate::grid::Grid;

/// Shorter lines, in points, are pieces of curves.
const MIN_LENGTH: f64 = 1.5;

/// A path of a sheet, and one of its subpaths.
pub(crate) type SubpathId = (usize, usize);

pub struct StraightLines {
    lines: Vec<(Line, SubpathId)>,
    grid: Grid,
}

impl StraightLines {
    /// Leaves out the paths that are known to be glyphs.
    pub fn new(sheet: &Sheet) -> Self {
        let mut lines = Vec::new();
        for (path_index, path) in sheet.paths.iter().enumerate() {
            let elements = path.path.elements();
            // Some programs draw a rule as a thin filled rectangle.
            let is_rule = elements.len() <= 6
                && path.bounds.size().min_side() < 0.06 * path.bounds.size().max_side();
            if path.is_part_of_glyph || (path.paint == PathPaint::Fill && !is_rule) {
                continue;
            }
            let (mut start, mut last, mut subpath_count) = (Point::ZERO, Point::ZERO, 0);
            for element in elements {
                let end = element.end_point().unwrap_or(start);
                match element {
                    PathEl::MoveTo(_) => (start, subpath_count) = (end, subpath_count + 1),
                    PathEl::LineTo(_) | PathEl::ClosePath
                        if (end - last).hypot2() >= MIN_LENGTH * MIN_LENGTH =>
                    {
                        lines.push((Line::new(last, end), (path_index, subpath_count)));
                    }
                    _ => {}
                }
                last = end;
            }
        }
        let mut grid = Grid::new(sheet.size);
        for (index, (line, _)) in lines.iter().enumerate() {
            grid.insert_line(index, *line);
        }
        Self { lines, grid }
    }

    pub(crate) fn near(&self, area: Rect) -> impl Iterator<Item = (Line, SubpathId)> {
        let lines = self.grid.near(area).into_iter().map(|index| self.lines[index]);
        lines.filter(move |(line, _)| Rect::from_points(line.p0, line.p1).overlaps(area))
    }

    /// The lines near a local area, in local coordinates.
    pub fn around(&self, baseline: &Baseline, area: Rect) -> LocalLines {
        let mut lines = Vec::new();
        for (line, _) in self.near(baseline.sheet_bounds(area)) {
            lines.push(Line::new(baseline.to_local(line.p0), baseline.to_local(line.p1)));
        }
        LocalLines(lines)
    }
}

/// Lines in the local coordinates of a baseline.
pub struct LocalLines(pub(crate) Vec<Line>);

impl LocalLines {
    /// Where the lines that reach from `bottom` to `top` cross the baseline, from left to right.
    pub fn walls(&self, bottom: f64, top: f64) -> Vec<f64> {
        let mut places = Vec::new();
        for Line { p0, p1 } in &self.0 {
            let step = *p1 - *p0;
            // In an isometric view, a frame's walls lean by 30 degrees or more.
            if p0.y.min(p1.y) <= bottom
                && p0.y.max(p1.y) >= top
                && step.x.abs() < step.y.abs() * 1.3
            {
                places.push(p0.x - p0.y * step.x / step.y);
            }
        }
        places.sort_by(f64::total_cmp);
        places
    }

    /// The heights of the nearest lines along the text that pass below and above `point`.
    pub fn floor_and_ceiling(&self, point: Point) -> (f64, f64) {
        let (mut floor, mut ceiling) = (f64::NEG_INFINITY, f64::INFINITY);
        for (y, _) in self.level_lines_at(point.x) {
            if y < point.y {
                floor = floor.max(y);
            } else {
                ceiling = ceiling.min(y);
            }
        }
        (floor, ceiling)
    }

    /// The slope of the line that passes closely below `point`.
    pub(crate) fn floor_tilt(&self, point: Point) -> Option<f64> {
        let below =
            self.level_lines_at(point.x).filter(|(y, _)| (point.y - 1.3..point.y).contains(y));
        below.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, slope)| slope)
    }

    /// The height and the slope of each line that runs along the text at `x`.
    fn level_lines_at(&self, x: f64) -> impl Iterator<Item = (f64, f64)> {
        self.0.iter().filter_map(move |Line { p0, p1 }| {
            let slope = (p1.y - p0.y) / (p1.x - p0.x);
            let passes = p0.x.min(p1.x) <= x && x <= p0.x.max(p1.x);
            (passes && slope.abs() < 0.08).then_some((p0.y + (x - p0.x) * slope, slope))
        })
    }
}
