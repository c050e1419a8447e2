//! Finds the ruled cells that have text, and groups them into grids. A grid may be a title block, a
//! table, a feature control frame, or just the lines of a view.

use std::collections::BTreeMap;

use hextag_sheet::RectGrid;
use kurbo::{Point, Rect};

use super::disjoint_sets::DisjointSets;
use super::line_work::LineWork;
use super::rects::{grid_of, has_overlap};
use super::sheet_text::{SheetText, is_horizontal};
use super::straight_lines::{Axis, StraightLine};
use super::text_lines::{join_into_rows, text_of_lines};
use crate::words::{is_date, is_value, mentions_size, prose_word_count};

/// A cell that is taller than this fraction of the sheet is the drawing space.
const MAX_CELL_HEIGHT_FRACTION: f64 = 0.22;

#[derive(Debug, Clone)]
pub(super) struct Cell {
    pub bounds: Rect,
    pub run_indexes: Vec<usize>,
    /// All of its text, on one line.
    pub text: String,
}

impl Cell {
    pub fn has_row_of(&self, other: &Self, tolerance: f64) -> bool {
        (self.bounds.y0 - other.bounds.y0).abs() <= tolerance
            && (self.bounds.y1 - other.bounds.y1).abs() <= tolerance
    }

    pub fn has_column_of(&self, other: &Self, tolerance: f64) -> bool {
        (self.bounds.x0 - other.bounds.x0).abs() <= tolerance
            && (self.bounds.x1 - other.bounds.x1).abs() <= tolerance
    }

    pub fn is_left_of(&self, other: &Self, tolerance: f64) -> bool {
        self.has_row_of(other, tolerance) && (self.bounds.x1 - other.bounds.x0).abs() <= tolerance
    }

    pub fn is_above(&self, other: &Self, tolerance: f64) -> bool {
        self.has_column_of(other, tolerance)
            && (self.bounds.y1 - other.bounds.y0).abs() <= tolerance
    }
}

#[derive(Debug, Clone)]
pub(super) struct Grid {
    /// From top to bottom, and then from left to right.
    pub cells: Vec<Cell>,
}

impl Grid {
    pub fn bounds(&self) -> Rect {
        self.cells.iter().map(|cell| cell.bounds).reduce(|a, b| a.union(b)).unwrap_or_default()
    }
}

/// The lines that can be the side of a cell, and the groups in which they meet.
struct Rulings {
    horizontal: Vec<StraightLine>,
    vertical: Vec<StraightLine>,
    /// For each horizontal and then each vertical ruling, its group. The frame's sides have none.
    groups: Vec<Option<usize>>,
    tolerance: f64,
}

pub(super) fn find_grids(line_work: &LineWork, frame: Option<Rect>, text: &SheetText) -> Vec<Grid> {
    let rulings = Rulings::new(line_work, frame);
    let max_height = MAX_CELL_HEIGHT_FRACTION * line_work.sheet_size.height;
    let stray_areas = find_stray_dimensions(line_work, text);
    let mut cells_by_group: BTreeMap<usize, BTreeMap<[usize; 4], Cell>> = BTreeMap::new();
    for index in text.free_run_indexes() {
        let run = &text.runs[index];
        if prose_word_count(&run.text) == 0 && has_overlap(&stray_areas, run.bounds) {
            continue;
        }
        // A text that is too long for its cell overflows to the right.
        let inside = run.origin + run.direction * run.length.min(4.0 * run.cap_height) / 2.0;
        let center = run.bounds.center();
        let point = if is_horizontal(run) { Point::new(inside.x, center.y) } else { center };
        let Some((sides, bounds)) = rulings.cell_around(point, max_height) else { continue };
        let mut groups = sides.iter().filter_map(|&side| rulings.groups[side]);
        let Some(group) = groups.next().filter(|&first| groups.all(|other| other == first)) else {
            continue;
        };
        let cell = cells_by_group.entry(group).or_default().entry(sides);
        let new_cell = || Cell { bounds, run_indexes: Vec::new(), text: String::new() };
        cell.or_insert_with(new_cell).run_indexes.push(index);
    }
    let mut grids = Vec::new();
    for cells in cells_by_group.into_values() {
        let mut cells: Vec<Cell> = cells.into_values().collect();
        for cell in &mut cells {
            cell.text = text_of_lines(&join_into_rows(text.runs, &cell.run_indexes));
        }
        cells.sort_by(|a, b| a.bounds.y0.total_cmp(&b.bounds.y0));
        for row in cells.chunk_by_mut(|a, b| b.bounds.y0 - a.bounds.y0 <= rulings.tolerance) {
            row.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
        }
        grids.push(Grid { cells });
    }
    grids
}

/// The surroundings of each value that is a dimension, whatever cell it seems to be in. They take in
/// its tolerances.
fn find_stray_dimensions(line_work: &LineWork, text: &SheetText) -> RectGrid {
    let mut areas = Vec::new();
    for run in text.runs.iter().filter(|run| is_value(&run.text) && !is_date(&run.text)) {
        // A table may have a drawing's number upright, but no size.
        let is_upright = run.direction.y.abs() > 0.999;
        if !is_horizontal(run) && (!is_upright || mentions_size(&run.text))
            || line_work.is_at_dimension_line(run)
            || line_work.is_at_leader(run.bounds, run.cap_height / 2.0)
        {
            areas.push(run.bounds.inflate(0.7 * run.cap_height, 0.7 * run.cap_height));
        }
    }
    grid_of(line_work.sheet_size, areas)
}

impl Rulings {
    fn new(line_work: &LineWork, frame: Option<Rect>) -> Self {
        let tolerance = 1.5 * line_work.lines.tolerance;
        let [horizontal, vertical] = Axis::BOTH.map(|axis| {
            let lines = line_work.lines.along(axis).iter().copied();
            let is_long = |line: &StraightLine| line.length() > 0.7 * line_work.text_height;
            lines.filter(|line| !line.has_arrowhead && is_long(line)).collect::<Vec<_>>()
        });
        let mut junctions = Vec::new();
        // For each line, its first and its last junction.
        let mut spans = vec![(f64::INFINITY, f64::NEG_INFINITY); horizontal.len() + vertical.len()];
        for (row_index, row) in horizontal.iter().enumerate() {
            let first = vertical.partition_point(|line| line.position < row.start - tolerance);
            for (column_index, column) in vertical.iter().enumerate().skip(first) {
                if column.position > row.end + tolerance {
                    break;
                } else if column.spans(row.position, tolerance) {
                    let column_index = horizontal.len() + column_index;
                    junctions.push((row_index as u32, column_index as u32));
                    for (index, at) in [(row_index, column.position), (column_index, row.position)]
                    {
                        spans[index] = (spans[index].0.min(at), spans[index].1.max(at));
                    }
                }
            }
        }
        let lines: Vec<&StraightLine> = horizontal.iter().chain(&vertical).collect();
        let is_ruling = |index: usize| spans[index].1 - spans[index].0 > 2.0 * tolerance;
        let is_inner = |index: usize| !is_in_border(lines[index], frame, tolerance);
        let mut sets = DisjointSets::new(lines.len());
        for (row, column) in junctions {
            let pair = [row as usize, column as usize];
            if pair.iter().all(|&index| is_ruling(index) && is_inner(index)) {
                sets.join(pair[0], pair[1]);
            }
        }
        let mut rulings =
            Self { horizontal: Vec::new(), vertical: Vec::new(), groups: Vec::new(), tolerance };
        for (index, line) in lines.iter().enumerate().filter(|(index, _)| is_ruling(*index)) {
            let ruling = StraightLine { start: spans[index].0, end: spans[index].1, ..**line };
            match line.axis {
                Axis::Horizontal => rulings.horizontal.push(ruling),
                Axis::Vertical => rulings.vertical.push(ruling),
            }
            rulings.groups.push(is_inner(index).then(|| sets.root_of(index)));
        }
        rulings
    }

    /// The indexes of the rulings above, below, left and right of a point, and the box they make.
    fn cell_around(&self, point: Point, max_height: f64) -> Option<([usize; 4], Rect)> {
        let (top, bottom) = nearest_on_both_sides(&self.horizontal, point.x, point.y, max_height)?;
        let (y0, y1) = (self.horizontal[top].position, self.horizontal[bottom].position);
        if y1 - y0 > max_height {
            return None;
        }
        let (left, right) = nearest_on_both_sides(&self.vertical, point.y, point.x, f64::INFINITY)?;
        let bounds = Rect::new(self.vertical[left].position, y0, self.vertical[right].position, y1);
        // A cell may have a corner cut out, but the gap between two tables has no corner at all.
        let mut corner_count = 0;
        for row in [&self.horizontal[top], &self.horizontal[bottom]] {
            for column in [&self.vertical[left], &self.vertical[right]] {
                corner_count += usize::from(
                    row.spans(column.position, self.tolerance)
                        && column.spans(row.position, self.tolerance),
                );
            }
        }
        let offset = self.horizontal.len();
        (corner_count >= 2).then_some(([top, bottom, offset + left, offset + right], bounds))
    }
}

fn nearest_on_both_sides(
    lines: &[StraightLine],
    along: f64,
    across: f64,
    reach: f64,
) -> Option<(usize, usize)> {
    let split = lines.partition_point(|line| line.position < across);
    let is_in_reach = |index: &usize| (lines[*index].position - across).abs() <= reach;
    let is_crossed = |index: &usize| lines[*index].spans(along, 0.0);
    let before = (0..split).rev().take_while(is_in_reach).find(is_crossed)?;
    Some((before, (split..lines.len()).take_while(is_in_reach).find(is_crossed)?))
}

fn is_in_border(line: &StraightLine, frame: Option<Rect>, tolerance: f64) -> bool {
    frame.is_some_and(|frame| {
        let near = line.axis.split(frame.origin()).1;
        let far = line.axis.split(Point::new(frame.x1, frame.y1)).1;
        line.position < near + tolerance || line.position > far - tolerance
    })
}
