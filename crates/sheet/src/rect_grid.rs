//! Finds the rectangles at a place on a sheet without looking at all of them.

use std::ops::Range;

use kurbo::{Rect, Size};

const MAX_CELLS_PER_SIDE: f64 = 128.0;

#[derive(Debug, Clone)]
pub struct RectGrid {
    cell_size: f64,
    column_count: usize,
    row_count: usize,
    cells: Vec<Vec<usize>>,
    rects: Vec<Rect>,
}

impl RectGrid {
    /// Rectangles beyond the sheet's edge are found too.
    pub fn new(sheet_size: Size, cell_size: f64) -> Self {
        let cell_size = cell_size.max(sheet_size.max_side() / MAX_CELLS_PER_SIDE).max(1.0);
        let column_count = (sheet_size.width / cell_size) as usize + 1;
        let row_count = (sheet_size.height / cell_size) as usize + 1;
        let cells = vec![Vec::new(); column_count * row_count];
        Self { cell_size, column_count, row_count, cells, rects: Vec::new() }
    }

    /// Rectangles are numbered from 0 in the order in which they are inserted.
    pub fn insert(&mut self, rect: Rect) {
        for row in self.cell_range(rect.y0, rect.y1, self.row_count) {
            for column in self.cell_range(rect.x0, rect.x1, self.column_count) {
                self.cells[row * self.column_count + column].push(self.rects.len());
            }
        }
        self.rects.push(rect);
    }

    /// Each rectangle that touches `area`, with its number. One may be given more than once, unless
    /// `area` is a point. Those at a point are in the order in which they were inserted.
    pub fn overlapping(&self, area: Rect) -> impl DoubleEndedIterator<Item = (usize, Rect)> {
        let columns = self.cell_range(area.x0, area.x1, self.column_count);
        self.cell_range(area.y0, area.y1, self.row_count)
            .flat_map(move |row| &self.cells[row * self.column_count..][columns.clone()])
            .flatten()
            .map(|&index| (index, self.rects[index]))
            .filter(move |(_, rect)| rect.overlaps(area))
    }

    fn cell_range(&self, start: f64, end: f64, count: usize) -> Range<usize> {
        let cell = |coordinate: f64| ((coordinate / self.cell_size) as usize).min(count - 1);
        cell(start)..cell(end).max(cell(start)) + 1
    }
}
