//! The lines of a sheet as straight segments, found by their place.

use hextag_sheet::{DrawnPath, PathPaint, Sheet};
use kurbo::{Line, PathEl, Point, Rect};

/// A curve's segments stay within this many points of it.
const FLATTENING_TOLERANCE: f64 = 0.1;
/// The widest pen of ISO 128-2 that dimensions and frames are drawn with is 0.5 mm.
const MAX_STRIP_WIDTH: f64 = 1.5;
const MAX_STRIP_EDGES: usize = 24;
const MIN_CELL_SIZE: f64 = 12.0;
const MAX_CELLS_PER_SIDE: f64 = 256.0;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Segment {
    pub line: Line,
    /// Which subpath it is a part of. See [`LineIndex::subpath_bounds`].
    pub subpath_index: u32,
    /// Whether it stands for a piece of a curve. Some files draw their curves as straight pieces.
    pub is_curved: bool,
    /// Whether it is the edge of a filled shape.
    pub is_filled: bool,
    pub is_dashed: bool,
}

/// Every visible line that is no part of a glyph.
pub(crate) struct LineIndex {
    segments: Vec<Segment>,
    subpath_bounds: Vec<Rect>,
    cell_size: f64,
    column_count: usize,
    row_count: usize,
    /// The segments of cell `n` are `cell_entries[cell_starts[n]..cell_starts[n + 1]]`.
    cell_starts: Vec<usize>,
    cell_entries: Vec<u32>,
}

impl LineIndex {
    pub fn new(sheet: &Sheet) -> Self {
        let cell_size = (sheet.size.max_side() / MAX_CELLS_PER_SIDE).max(MIN_CELL_SIZE);
        let mut index = Self {
            segments: Vec::new(),
            subpath_bounds: Vec::new(),
            cell_size,
            column_count: (sheet.size.width / cell_size) as usize + 1,
            row_count: (sheet.size.height / cell_size) as usize + 1,
            cell_starts: Vec::new(),
            cell_entries: Vec::new(),
        };
        for path in &sheet.paths {
            // White shapes only blank out what is behind a text.
            if !path.is_part_of_glyph && path.color.iter().any(|&level| level < 250) {
                index.add_path(path);
            }
        }
        index.fill_cells();
        index
    }

    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// The rectangle around the subpath that a segment belongs to.
    pub fn subpath_bounds(&self, segment: &Segment) -> Rect {
        self.subpath_bounds[segment.subpath_index as usize]
    }

    /// The indexes of the wanted segments that touch `area`, and of a few more near it, in ascending order.
    pub fn indexes_near(&self, area: Rect, is_wanted: impl Fn(&Segment) -> bool) -> Vec<usize> {
        let mut indexes = Vec::new();
        for row in self.row_at(area.y0)..=self.row_at(area.y1) {
            let first_cell = row * self.column_count + self.column_at(area.x0);
            let last_cell = row * self.column_count + self.column_at(area.x1.max(area.x0));
            let entries = self.cell_starts[first_cell]..self.cell_starts[last_cell + 1];
            for &entry in &self.cell_entries[entries] {
                let segment = &self.segments[entry as usize];
                let Line { p0, p1 } = segment.line;
                let is_outside = p0.x < area.x0 && p1.x < area.x0
                    || p0.x > area.x1 && p1.x > area.x1
                    || p0.y < area.y0 && p1.y < area.y0
                    || p0.y > area.y1 && p1.y > area.y1;
                if !is_outside && is_wanted(segment) {
                    indexes.push(entry as usize);
                }
            }
        }
        indexes.sort_unstable();
        indexes.dedup();
        indexes
    }

    /// All segments that touch `area`, and a few more near it.
    pub fn segments_near(&self, area: Rect) -> impl Iterator<Item = &Segment> {
        self.segments_where(area, |_| true)
    }

    pub fn segments_where(
        &self,
        area: Rect,
        is_wanted: impl Fn(&Segment) -> bool,
    ) -> impl Iterator<Item = &Segment> {
        self.indexes_near(area, is_wanted).into_iter().map(|index| &self.segments[index])
    }

    fn add_path(&mut self, path: &DrawnPath) {
        let is_filled = path.paint == PathPaint::Fill;
        let is_dashed = matches!(path.paint, PathPaint::Stroke { is_dashed: true, .. });
        let (mut start, mut current) = (Point::ZERO, Point::ZERO);
        let mut has_subpath = false;
        for &element in path.path.elements() {
            match element {
                PathEl::MoveTo(point) => {
                    if is_filled && has_subpath {
                        self.close_filled_subpath(Line::new(current, start));
                    }
                    self.subpath_bounds.push(Rect::from_points(point, point));
                    (start, current, has_subpath) = (point, point, true);
                }
                _ if !has_subpath => {}
                PathEl::LineTo(_) | PathEl::ClosePath => {
                    let end = element.end_point().unwrap_or(start);
                    self.add_segment(Line::new(current, end), false, is_filled, is_dashed);
                    current = end;
                }
                PathEl::CurveTo(first, second, end)
                    if is_straight([current, first, second, end]) =>
                {
                    self.add_segment(Line::new(current, end), false, is_filled, is_dashed);
                    current = end;
                }
                PathEl::QuadTo(..) | PathEl::CurveTo(..) => {
                    // A huge curve gets no more segments than one that fills the sheet.
                    let tolerance = FLATTENING_TOLERANCE.max(path.bounds.size().max_side() / 2e4);
                    kurbo::flatten([PathEl::MoveTo(current), element], tolerance, |piece| {
                        if let PathEl::LineTo(end) = piece {
                            self.add_segment(Line::new(current, end), true, is_filled, is_dashed);
                            current = end;
                        }
                    });
                }
            }
        }
        if is_filled && has_subpath {
            self.close_filled_subpath(Line::new(current, start));
        }
    }

    /// Some printer drivers fill a narrow strip where the CAD system drew a line. It becomes that line.
    fn close_filled_subpath(&mut self, closing_line: Line) {
        self.add_segment(closing_line, false, true, false);
        let subpath_index = self.subpath_bounds.len() as u32 - 1;
        let is_own = |segment: &&Segment| segment.subpath_index == subpath_index;
        let edge_count =
            self.segments.iter().rev().take(MAX_STRIP_EDGES + 1).take_while(is_own).count();
        let first_edge = self.segments.len() - edge_count;
        if (4..=MAX_STRIP_EDGES).contains(&edge_count)
            && let Some(line) = center_line(&self.segments[first_edge..])
        {
            self.segments.truncate(first_edge);
            self.add_segment(line, false, false, false);
        }
    }

    fn add_segment(&mut self, line: Line, is_curved: bool, is_filled: bool, is_dashed: bool) {
        let subpath_index = self.subpath_bounds.len() - 1;
        if line.p0 == line.p1 || !line.is_finite() {
            return;
        }
        self.subpath_bounds[subpath_index] = self.subpath_bounds[subpath_index].union_pt(line.p1);
        let subpath_index = subpath_index as u32;
        self.segments.push(Segment { line, subpath_index, is_curved, is_filled, is_dashed });
    }

    fn fill_cells(&mut self) {
        let mut starts = vec![0; self.column_count * self.row_count + 1];
        for segment in &self.segments {
            self.visit_cells(segment.line, |cell| starts[cell] += 1);
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Each cell is filled from its end, which leaves its start in `starts`.
        let mut entries = vec![0; total];
        for (index, segment) in self.segments.iter().enumerate() {
            self.visit_cells(segment.line, |cell| {
                starts[cell] -= 1;
                entries[starts[cell]] = index as u32;
            });
        }
        (self.cell_starts, self.cell_entries) = (starts, entries);
    }

    fn visit_cells(&self, Line { p0, p1 }: Line, mut visit: impl FnMut(usize)) {
        let (top, bottom) = if p0.y <= p1.y { (p0, p1) } else { (p1, p0) };
        let (first_row, last_row) = (self.row_at(top.y), self.row_at(bottom.y));
        let mut entry_x = top.x;
        for row in first_row..=last_row {
            let mut exit_x = bottom.x;
            if row < last_row {
                let exit_y = (row + 1) as f64 * self.cell_size;
                exit_x = top.x + (bottom.x - top.x) * (exit_y - top.y) / (bottom.y - top.y);
            }
            for column in self.column_at(entry_x.min(exit_x))..=self.column_at(entry_x.max(exit_x))
            {
                visit(row * self.column_count + column);
            }
            entry_x = exit_x;
        }
    }

    fn column_at(&self, x: f64) -> usize {
        ((x / self.cell_size) as usize).min(self.column_count - 1)
    }

    fn row_at(&self, y: f64) -> usize {
        ((y / self.cell_size) as usize).min(self.row_count - 1)
    }
}

/// Some programs write even a straight line as a cubic curve.
fn is_straight([start, first, second, end]: [Point; 4]) -> bool {
    let chord = end - start;
    [first, second]
        .iter()
        .all(|&control| chord.cross(control - start).abs() < 0.001 * chord.hypot2())
}

/// The middle of a strip that has two long sides, and square or round ends.
fn center_line(edges: &[Segment]) -> Option<Line> {
    let is_long =
        |edge: &&Segment| (edge.line.p1 - edge.line.p0).hypot2() > (2.0 * MAX_STRIP_WIDTH).powi(2);
    let mut sides = edges.iter().filter(is_long).map(|edge| edge.line);
    let (side, other_side) = (sides.next()?, sides.next()?);
    let widths = [side.p0.distance(other_side.p1), side.p1.distance(other_side.p0)];
    let is_strip = sides.next().is_none()
        && widths[0] < MAX_STRIP_WIDTH
        && (widths[0] - widths[1]).abs() < 0.2 * widths[0];
    is_strip.then(|| Line::new(side.p0.midpoint(other_side.p1), side.p1.midpoint(other_side.p0)))
}
