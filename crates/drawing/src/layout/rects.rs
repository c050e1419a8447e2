//! Questions about rectangles on a sheet.

use hextag_sheet::RectGrid;
use kurbo::{Rect, Size};

const CELLS_PER_SIDE: f64 = 40.0;

pub(super) fn grid_of(sheet_size: Size, rects: impl IntoIterator<Item = Rect>) -> RectGrid {
    let mut grid = RectGrid::new(sheet_size, sheet_size.max_side() / CELLS_PER_SIDE);
    for rect in rects {
        grid.insert(rect);
    }
    grid
}

pub(super) fn has_overlap(grid: &RectGrid, area: Rect) -> bool {
    grid.overlapping(area).next().is_some()
}

pub(super) fn has_rect_around(grid: &RectGrid, inner: Rect) -> bool {
    let center = Rect::from_center_size(inner.center(), Size::ZERO);
    grid.overlapping(center).any(|(_, rect)| rect.contains_rect(inner))
}

/// The clear distance between two rectangles, which is zero if they overlap.
pub(super) fn gap_between(a: Rect, b: Rect) -> f64 {
    let gap_x = (a.x0 - b.x1).max(b.x0 - a.x1).max(0.0);
    let gap_y = (a.y0 - b.y1).max(b.y0 - a.y1).max(0.0);
    gap_x.hypot(gap_y)
}
