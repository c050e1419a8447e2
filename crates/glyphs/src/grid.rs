//! Finds what lies near a place on a sheet.

use kurbo::{Line, Rect, Size};

const MIN_CELL_SIZE: f64 = 16.0;
const MAX_CELLS_PER_SIDE: f64 = 256.0;
/// A cell with more is a black spot. Only its last items are found, which bounds the time.
const MAX_ITEMS_PER_CELL: usize = 2000;
const END_OF_LIST: u32 = u32::MAX;

/// Square cells over a sheet, each with the indexes of the items that reach into it.
pub struct Grid {
    cell_size: f64,
    columns: usize,
    rows: usize,
    /// For each cell, its newest entry.
    heads: Vec<u32>,
    /// An item's index, and the cell's next entry.
    entries: Vec<(u32, u32)>,
}

impl Grid {
    pub fn new(sheet_size: Size) -> Self {
        let cell_size = (sheet_size.max_side() / MAX_CELLS_PER_SIDE).max(MIN_CELL_SIZE);
        let columns = (sheet_size.width / cell_size) as usize + 1;
        let rows = (sheet_size.height / cell_size) as usize + 1;
        let heads = vec![END_OF_LIST; columns * rows];
        Self { cell_size, columns, rows, heads, entries: Vec::new() }
    }

    pub fn insert(&mut self, index: usize, bounds: Rect) {
        for cell in self.cells(bounds) {
            let head = self.heads[cell];
            if self.entries.get(head as usize).is_none_or(|entry| entry.0 != index as u32) {
                self.heads[cell] = self.entries.len() as u32;
                self.entries.push((index as u32, head));
            }
        }
    }

    /// A long oblique line is entered piece by piece, since its rectangle covers far more.
    pub(crate) fn insert_line(&mut self, index: usize, line: Line) {
        let step = line.p1 - line.p0;
        let count = (step.x.abs().min(step.y.abs()) / self.cell_size).min(MAX_CELLS_PER_SIDE);
        let count = count as usize + 1;
        let point = |piece: usize| line.p0 + step * (piece as f64 / count as f64);
        for piece in 0..count {
            self.insert(index, Rect::from_points(point(piece), point(piece + 1)));
        }
    }

    /// The items that may reach into `area`, in ascending order.
    pub fn near(&self, area: Rect) -> Vec<usize> {
        let mut indexes = Vec::new();
        for cell in self.cells(area) {
            let mut entry = self.heads[cell];
            for _ in 0..MAX_ITEMS_PER_CELL {
                let Some(&(index, next)) = self.entries.get(entry as usize) else { break };
                indexes.push(index as usize);
                entry = next;
            }
        }
        indexes.sort_unstable();
        indexes.dedup();
        indexes
    }

    fn cells(&self, area: Rect) -> impl Iterator<Item = usize> + use<> {
        let column = |x: f64| ((x / self.cell_size) as usize).min(self.columns - 1);
        let row = |y: f64| ((y / self.cell_size) as usize).min(self.rows - 1);
        let (first, last, columns) = (column(area.x0), column(area.x1), self.columns);
        (row(area.y0)..=row(area.y1))
            .flat_map(move |row| row * columns + first..=row * columns + last)
    }
}
