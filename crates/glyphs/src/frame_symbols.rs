//! Reads the symbol in the first cell of a feature control frame.
//!
//! Holes and lines of a part look like these symbols, so they are sought only in a closed cell
//! before the cell of a number.

use kurbo::{Point, Rect, Vec2};

use crate::baseline::Baseline;
use crate::center_lines::length;
use crate::row::{Cell, Row};
use crate::shape::{FRAME_SYMBOLS, MAX_COST};
use crate::workspace::Workspace;

pub(crate) fn find_frame_symbols(work: &mut Workspace, first_row: usize) {
    for row_index in first_row..work.rows.len() {
        let row = &work.rows[row_index];
        let baseline = row.baseline;
        let mut starts = Vec::new();
        for (position, cell) in row.cells.iter().enumerate() {
            let follows_gap =
                position == 0 || cell.bounds.x0 - row.cells[position - 1].bounds.x1 > 1.4;
            if follows_gap && row.cells[position..].iter().take(4).any(Cell::may_be_digit) {
                starts.push(cell.bounds.x0);
            }
        }
        for start in starts {
            if let Some(row) = read_cell_before(work, baseline, start) {
                work.add_row(row);
            }
        }
    }
}

fn read_cell_before(work: &mut Workspace, mut baseline: Baseline, start: f64) -> Option<Row> {
    let area = Rect::new(start - 7.5, -5.0, start + 0.5, 6.0);
    // The strokes of the number itself lie between these two points.
    let (under, over) = (Point::new(start + 0.2, -0.08), Point::new(start + 0.2, 1.08));
    // The frame gives the direction more exactly than a short number does.
    let tilt = work.lines.around(&baseline, area).floor_tilt(under)?;
    if tilt.abs() > 0.002 {
        let direction = baseline.direction + baseline.upward() * tilt;
        let pivot = baseline.to_sheet() * Point::new(start, 0.0);
        baseline.direction = direction / length(direction);
        baseline.origin = pivot - baseline.direction * (start * baseline.cap_height);
    }
    let lines = work.lines.around(&baseline, area);
    let (floor, ceiling) = (lines.floor_and_ceiling(under).0, lines.floor_and_ceiling(over).1);
    if floor < -1.3 || ceiling > 2.3 {
        return None;
    }
    let mut walls = lines.walls(floor + 0.08, ceiling - 0.08);
    walls.retain(|wall| *wall < start + 0.15);
    let right = walls.pop().filter(|wall| *wall > start - 3.2)?;
    let left = walls.into_iter().rfind(|wall| (1.1..4.6).contains(&(right - wall)))?;
    // The cell of a composite frame is as high as all its rows.
    let (bottom, top) = lines.floor_and_ceiling(Point::new(right - 0.04, floor + 0.06));
    let top = if top < ceiling - 0.08 { ceiling } else { top };
    if !(bottom.is_finite() && top.is_finite()) {
        return None;
    }
    let (left_bottom, left_top) = lines.floor_and_ceiling(Point::new(left + 0.04, floor + 0.06));
    // A slanted cell's corners are not over each other.
    let is_closed = (left_bottom - bottom).abs() < 0.2 && (left_top - top).abs() < 0.2;
    let (middle_bottom, middle_top) = lines.floor_and_ceiling(Point::new(left + 0.9, floor + 0.06));
    if !(is_closed || ((middle_bottom - bottom).abs() < 0.2 && middle_top < top + 0.2)) {
        return None;
    }
    let cell_area = Rect::new(left, bottom, right, top);
    let mut group = work.figures.free_near(baseline.sheet_bounds(cell_area));
    group.retain(|&index| {
        let bounds = work.figures.all[index].local_bounds(&baseline);
        cell_area.inflate(0.1, 0.1).contains_rect(bounds)
            && cell_area.inflate(-0.12, -0.1).contains(bounds.center())
            && bounds.width() < cell_area.width() - 0.03
    });
    let bounds = work.figures.local_bounds(&group, &baseline);
    if bounds.width() < 0.6 || group.len() > 8 {
        return None;
    }
    let shape = work.shape(&group, &baseline)?;
    let as_symbol = shape.among(FRAME_SYMBOLS);
    let best = as_symbol.best_of(|_| true);
    let best = best.filter(|best| best.cost < MAX_COST + 0.015);
    // The cell of a table may hold a lone letter or digit, which is read later.
    let letter =
        shape.best_of(|character| character.is_alphanumeric() && !"Oo0DQ".contains(character));
    if letter.is_some_and(|letter| letter.cost < best.map_or(MAX_COST, |best| best.cost - 0.02)) {
        return None;
    }
    let is_circle =
        (0.82..1.6).contains(&(bounds.width() / bounds.height())) || baseline.slant != 0.0;
    if best.is_some_and(|best| best.character == '○') && !is_circle {
        return None;
    }
    let rival = best.and_then(|best| as_symbol.best_of(|character| character != best.character));
    let shift =
        if top - bottom > 1.3 * (ceiling - floor) { (top + bottom) / 2.0 - 0.5 } else { 0.0 };
    baseline.origin = baseline.to_sheet() * Point::new(0.0, shift);
    let bounds = bounds - Vec2::new(0.0, shift);
    let mut cell = Cell::drawn(group, bounds, Some(shape), best.into_iter().collect());
    // Only fourteen symbols can stand here, so one that is far ahead of the others is sure.
    if let Some(best) = best {
        let lead = rival.map_or(1.0, |rival| rival.cost - best.cost);
        cell.is_uncertain = lead < 0.012 || (cell.is_uncertain && lead < 0.04);
    }
    Some(Row { baseline, cells: vec![cell], pen: None })
}
