//! Makes unknown glyphs of shapes that stand like text and were not read, such as Chinese
//! characters, so that a sheet never seems to have less on it than it has.

use std::ops::Range;

use kurbo::{Point, Rect, Vec2};

use crate::baseline::{Baseline, gap_between};
use crate::center_lines::{length, signed_area};
use crate::directions::directions_of_surroundings;
use crate::figure::Figure;
use crate::polygons::orient;
use crate::row::{Cell, Row};
use crate::text_styles::TextStyles;
use crate::workspace::Workspace;

/// In points. Notes and dimensions are rarely more than 7 mm high.
const TEXT_HEIGHTS: Range<f64> = 2.0..24.0;

pub(crate) fn find_unknown_rows(work: &mut Workspace, styles: &TextStyles) {
    let mut chain: Vec<usize> = Vec::new();
    for index in 0..work.figures.all.len() {
        let figure = &work.figures.all[index];
        let is_long_line = figure.size() > 16.0 && figure.is_straight();
        if figure.is_taken || is_long_line || figure.is_arrowhead() {
            continue;
        }
        let continues = chain.iter().rev().take(6).any(|&earlier| {
            let other = &work.figures.all[earlier];
            let reach = 0.7 * other.size().max(figure.size());
            other.pen == figure.pen
                && index - earlier <= 8
                && other.bounds.inflate(reach, reach).overlaps(figure.bounds)
        });
        if !continues {
            add_if_text(work, styles, &std::mem::take(&mut chain));
        }
        chain.push(index);
    }
    add_if_text(work, styles, &chain);
}

/// Finds a lone shape that has the pen and the height of the drawing's text.
pub(crate) fn find_unknown_letters(work: &mut Workspace, styles: &TextStyles) {
    for index in 0..work.figures.all.len() {
        let figure = &work.figures.all[index];
        let (pen, size) = (figure.pen, figure.size());
        if figure.is_taken
            || !styles.has(pen, size / 1.2, 0.2)
            || !figure.may_be_letter()
            || !is_intricate(figure)
        {
            continue;
        }
        // Strokes are more often the part's, so they must be open and stand quite alone.
        let is_open = figure.polygons.iter().any(|points| points.first() != points.last());
        let is_alone =
            || work.figures.free_near(figure.bounds.inflate(0.2 * size, 0.2 * size)).len() == 1;
        let is_free = pen.is_fill() || (is_open && figure.points().count() > 8 && is_alone());
        if !is_free || work.is_attached(&[index]) {
            continue;
        }
        for direction in directions_of_surroundings(work, index) {
            let mut baseline = Baseline::along(direction, 0.0);
            let bounds = work.figures.all[index].local_bounds(&baseline);
            if styles.has(pen, bounds.height(), 0.035) && bounds.width() < 0.85 * bounds.height() {
                baseline.origin = baseline.to_sheet() * Point::new(bounds.x0, bounds.y0);
                baseline.cap_height = bounds.height();
                let bounds = work.figures.all[index].local_bounds(&baseline);
                let cell =
                    Cell::drawn(vec![index], bounds, work.shape(&[index], &baseline), Vec::new());
                work.add_row(Row { baseline, cells: vec![cell], pen: Some(pen) });
                break;
            }
        }
    }
}

fn add_if_text(work: &mut Workspace, styles: &TextStyles, chain: &[usize]) {
    let [first, .., last] = *chain else { return };
    let figures = &work.figures;
    let pen = figures.all[first].pen;
    let intricate_count = chain.iter().filter(|&&index| is_intricate(&figures.all[index])).count();
    if intricate_count < 2 {
        return;
    }
    let offset = figures.all[last].bounds.center() - figures.all[first].bounds.center();
    if length(offset) < 1.0 {
        return;
    }
    let directions = [Vec2::new(1.0, 0.0), Vec2::new(0.0, -1.0), offset / length(offset)];
    let height_along =
        |direction: &Vec2| figures.local_bounds(chain, &Baseline::along(*direction, 0.0)).height();
    let Some(direction) =
        directions.into_iter().min_by(|a, b| height_along(a).total_cmp(&height_along(b)))
    else {
        return;
    };
    let mut baseline = Baseline::along(direction, 0.0);
    let bounds = figures.local_bounds(chain, &baseline);
    if !TEXT_HEIGHTS.contains(&bounds.height()) || bounds.width() < 1.1 * bounds.height() {
        return;
    }
    baseline.origin = baseline.to_sheet() * Point::new(bounds.x0, bounds.y0);
    baseline.cap_height = bounds.height();

    let mut places: Vec<(Rect, usize)> =
        chain.iter().map(|&index| (figures.all[index].local_bounds(&baseline), index)).collect();
    places.sort_by(|a, b| a.0.x0.total_cmp(&b.0.x0));
    let mut cells: Vec<Cell> = Vec::new();
    for (bounds, index) in places {
        match cells.last_mut() {
            Some(cell) if gap_between(cell.bounds, bounds) < 0.0 => {
                cell.bounds = cell.bounds.union(bounds);
                cell.figures.push(index);
            }
            _ => cells.push(Cell::drawn(vec![index], bounds, None, Vec::new())),
        }
    }
    // Letters are about as high as their row, and differ from each other, unlike a part's details.
    let is_letter_sized = |cell: &&Cell| cell.bounds.height() > 0.6 && cell.bounds.width() < 2.2;
    let mut widths: Vec<i64> = cells
        .iter()
        .filter(is_letter_sized)
        .map(|cell| (cell.bounds.width() * 50.0) as i64)
        .collect();
    let has_enough =
        widths.len() >= if pen.is_fill() { 2 } else { 3 } && 2 * widths.len() >= cells.len();
    widths.sort_unstable();
    widths.dedup();
    let is_varied = has_enough && (pen.is_fill() || (widths.len() >= 3 && intricate_count >= 3));
    let has_text_style = !widths.is_empty() && styles.has(pen, baseline.cap_height, 0.04);
    let is_attached = || work.is_attached(chain);
    if !((is_varied && pen.is_fill()) || ((is_varied || has_text_style) && !is_attached())) {
        return;
    }
    for cell in &mut cells {
        cell.shape = work.shape(&cell.figures, &baseline);
    }
    work.add_row(Row { baseline, cells, pen: Some(pen) });
}

/// Whether a figure is made of thin strokes that turn or branch.
fn is_intricate(figure: &Figure) -> bool {
    let total_length = figure.line_length();
    if !figure.pen.is_fill() {
        return total_length > 1.4 * figure.size();
    }
    let mut polygons = figure.polygons.clone();
    orient(&mut polygons);
    let area: f64 = polygons.iter().map(|polygon| signed_area(polygon)).sum();
    total_length > 2.6 * figure.size() && 2.0 * area / total_length < 0.2 * figure.size()
}
