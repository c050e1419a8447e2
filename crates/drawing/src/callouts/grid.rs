//! Finds numbered rectangles by their place.

use kurbo::Rect;
use rustc_hash::FxHashMap;

const CELL_SIZE: f64 = 32.0;
/// No sheet is larger than 200 inches, so whatever lies beyond shares the outermost cells.
const MAX_CELL: f64 = 450.0;

#[derive(Default)]
pub(super) struct Grid {
    rects: Vec<Rect>,
    cells: FxHashMap<(i16, i16), Vec<usize>>,
}

impl Grid {
    pub fn new(rects: impl IntoIterator<Item = Rect>) -> Self {
        let mut grid = Self { rects: rects.into_iter().collect(), ..Self::default() };
        for (index, &rect) in grid.rects.iter().enumerate() {
            for cell in cells_of(rect) {
                grid.cells.entry(cell).or_default().push(index);
            }
        }
        grid
    }

    /// The indexes of the rectangles that touch `area`, in ascending order.
    pub fn indexes_in(&self, area: Rect) -> Vec<usize> {
        let mut indexes = Vec::new();
        for cell in cells_of(area) {
            for &index in self.cells.get(&cell).into_iter().flatten() {
                if self.rects[index].overlaps(area) {
                    indexes.push(index);
                }
            }
        }
        indexes.sort_unstable();
        indexes.dedup();
        indexes
    }
}

fn cells_of(rect: Rect) -> impl Iterator<Item = (i16, i16)> {
    let cell_at = |coordinate: f64| (coordinate / CELL_SIZE).clamp(0.0, MAX_CELL) as i16;
    let rows = cell_at(rect.y0)..=cell_at(rect.y1);
    (cell_at(rect.x0)..=cell_at(rect.x1))
        .flat_map(move |column| rows.clone().map(move |row| (column, row)))
}
