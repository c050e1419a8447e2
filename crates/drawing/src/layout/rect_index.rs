//! Finds the rectangles near a place, without looking at all of them.

use std::ops::RangeInclusive;

use kurbo::{Rect, Size};

const CELLS_PER_SIDE: usize = 48;

pub(super) struct RectIndex {
    cell_size: Size,
    cells: Vec<Vec<u32>>,
    rects: Vec<Rect>,
}

impl RectIndex {
    pub fn new(sheet_size: Size, rects: impl IntoIterator<Item = Rect>) -> Self {
        let cell_size = Size::new(sheet_size.width.max(1.0), sheet_size.height.max(1.0))
            / CELLS_PER_SIDE as f64;
        let cells = vec![Vec::new(); CELLS_PER_SIDE * CELLS_PER_SIDE];
        let mut index = Self { cell_size, cells, rects: Vec::new() };
        for rect in rects {
            index.insert(rect);
        }
        index
    }

    pub fn insert(&mut self, rect: Rect) {
        let (columns, rows) = self.cell_ranges(rect);
        for row in rows {
            for column in columns.clone() {
                self.cells[row * CELLS_PER_SIDE + column].push(self.rects.len() as u32);
            }
        }
        self.rects.push(rect);
    }

    fn cell_ranges(&self, rect: Rect) -> (RangeInclusive<usize>, RangeInclusive<usize>) {
        let cell = |position: f64, size: f64| ((position / size) as usize).min(CELLS_PER_SIDE - 1);
        let Size { width, height } = self.cell_size;
        (cell(rect.x0, width)..=cell(rect.x1, width), cell(rect.y0, height)..=cell(rect.y1, height))
    }

    /// An index may come more than once.
    fn candidates(&self, area: Rect) -> impl Iterator<Item = usize> {
        let (columns, rows) = self.cell_ranges(area);
        let cells = rows.flat_map(move |row| {
            columns.clone().map(move |column| &self.cells[row * CELLS_PER_SIDE + column])
        });
        let indexes = cells.flatten().map(|&index| index as usize);
        indexes.filter(move |&index| self.rects[index].overlaps(area))
    }

    /// The indexes of the rectangles that touch `area`, in ascending order.
    pub fn overlapping(&self, area: Rect) -> Vec<usize> {
        let mut indexes: Vec<usize> = self.candidates(area).collect();
        indexes.sort_unstable();
        indexes.dedup();
        indexes
    }

    pub fn has_overlap(&self, area: Rect) -> bool {
        self.candidates(area).next().is_some()
    }

    pub fn has_rect_around(&self, inner: Rect) -> bool {
        let center = Rect::from_center_size(inner.center(), Size::ZERO);
        self.candidates(center).any(|index| self.rects[index].contains_rect(inner))
    }
}

/// The clear distance between two rectangles, which is zero if they overlap.
pub(super) fn gap_between(a: Rect, b: Rect) -> f64 {
    let gap_x = (a.x0 - b.x1).max(b.x0 - a.x1).max(0.0);
    let gap_y = (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0);
    gap_x.hypot(gap_y)
}
