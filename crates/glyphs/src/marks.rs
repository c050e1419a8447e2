//! Reads what is drawn in and beside a row of text: punctuation, accents and drafting symbols.

use kurbo::{Point, Rect, Vec2};

use crate::accents::with_accent;
use crate::baseline::{Baseline, gap_between};
use crate::circled_letters::read_circled_letter;
use crate::drafting_symbols::{MAX_SYMBOL_GAP, read_symbol};
use crate::figures::Figures;
use crate::punctuation::read_own_mark;
use crate::row::{Cell, Row, covers};
use crate::shape::is_symbol;
use crate::workspace::Workspace;

/// A reading of some figures as part of a row. Where two rows want a figure, the cheaper gets it.
struct Proposal {
    row_index: usize,
    cell: Cell,
    cost: f64,
}

/// Reads the marks of all rows. With `takes_unknown`, a shape that is part of a
/// text and is not recognized becomes an unknown glyph.
pub(crate) fn find_marks(work: &mut Workspace, takes_unknown: bool) {
    let mut row_indexes: Vec<usize> = (0..work.rows.len()).collect();
    // Each round reaches one mark farther, as in `⌴ ⌀ .5`.
    for _ in 0..6 {
        let mut proposals = Vec::new();
        for &row_index in &row_indexes {
            let row = work.rows[row_index].clone();
            for cell in propose_cells(work, &row, takes_unknown) {
                let gap = row.nearest_gap(cell.bounds).max(0.0);
                let shift = (-0.3 - cell.bounds.y0).max(cell.bounds.y1 - 1.3).max(0.0);
                // A sign belongs to the number after it.
                let is_trailing_sign = cell.is_one_of("+-_±")
                    && row.neighbors(cell.bounds)[1].is_none_or(|(_, gap)| gap > 1.0);
                let cost = f64::from(cell.cost()) + 0.04 * gap + 0.1 * shift;
                let cost = cost + if is_trailing_sign { 0.1 } else { 0.0 };
                let is_apart =
                    row.pen.is_some() && !is_drawn_with_neighbor(&row, &cell.figures, cell.bounds);
                let cost = cost + if is_apart { 0.06 } else { 0.0 };
                proposals.push(Proposal { row_index, cell, cost });
            }
        }
        proposals.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        row_indexes.clear();
        for Proposal { row_index, cell, .. } in proposals {
            if cell.figures.iter().all(|&index| !work.figures.all[index].is_taken) {
                work.figures.take(&cell.figures);
                add_cell(work, row_index, cell);
                row_indexes.push(row_index);
            }
        }
        row_indexes.sort_unstable();
        row_indexes.dedup();
    }
}

fn add_cell(work: &mut Workspace, row_index: usize, cell: Cell) {
    let row = &mut work.rows[row_index];
    let is_same_place = |other: &&mut Cell| {
        let (own, other) = (cell.bounds, other.bounds);
        (own.origin() - other.origin()).hypot2() + (own.center() - other.center()).hypot2() < 0.01
    };
    if let Some(twin) =
        row.cells.iter_mut().filter(|other| other.glyph_index.is_none()).find(is_same_place)
    {
        twin.figures.extend(cell.figures);
    } else if row.pen.is_some()
        && let Some(letter) = row.cells.iter_mut().find(|letter| covers(letter.bounds, cell.bounds))
    {
        add_accent(letter, cell);
    } else if cell.is(is_symbol) && (cell.bounds.center().y - 0.5).abs() > 0.42 {
        // A symbol before stacked limits stands between their baselines.
        let shift = cell.bounds.center().y - 0.5;
        let origin = row.baseline.to_sheet() * Point::new(0.0, shift);
        let baseline = Baseline { origin, ..row.baseline };
        let cell = Cell { bounds: cell.bounds - Vec2::new(0.0, shift), ..cell };
        let pen = row.pen;
        work.rows.push(Row { baseline, cells: vec![cell], pen });
    } else {
        row.insert(cell);
    }
}

fn add_accent(letter: &mut Cell, mark: Cell) {
    let is_above = mark.bounds.y0 > letter.bounds.y1 - 0.02;
    let is_dot = mark.figures.len() == 1 && mark.bounds.size().max_side() < 0.26;
    let (old_character, is_small) = (letter.character, letter.bounds.y1 < 0.9);
    if is_above && is_dot && is_small && letter.bounds.width() < 0.55 && !letter.is_one_of("aou") {
        letter.character = Some(if letter.bounds.y0 < -0.1 { 'j' } else { 'i' });
        letter.is_uncertain = false;
    } else if is_above {
        let is_dots = is_dot || mark.figures.len() == 2;
        // A speck over a digit is no accent.
        if letter.is_one_of("2346789") {
            letter.is_uncertain = true;
        } else {
            letter.character =
                old_character.map(|base| with_accent(base, mark.shape.as_deref(), is_dots));
        }
    } else if letter.is_one_of("0Oo") && mark.is_one_of("/") {
        letter.character = Some('⌀');
    } else if letter.is_one_of("0O") && mark.bounds.size().max_side() < 0.3 {
        letter.character = Some('0');
    } else {
        letter.is_uncertain = true;
    }
    if letter.character != old_character {
        letter.candidates.clear();
    }
    letter.figures.extend(mark.figures);
}

fn propose_cells(work: &mut Workspace, row: &Row, takes_unknown: bool) -> Vec<Cell> {
    let area = Rect::new(row.start() - MAX_SYMBOL_GAP, -0.4, row.end() + MAX_SYMBOL_GAP, 1.4);
    let mut nearby = Vec::new();
    for index in work.figures.free_near(row.baseline.sheet_bounds(area)) {
        let bounds = work.figures.all[index].local_bounds(&row.baseline);
        if bounds.y0 > -1.6 && bounds.y1 < 2.6 && bounds.width() < 3.2 && bounds.overlaps(area) {
            nearby.push((index, bounds));
        }
    }
    let mut cells = Vec::new();
    let mut is_grouped = vec![false; nearby.len()];
    for position in 0..nearby.len() {
        if is_grouped[position] {
            continue;
        }
        let (index, bounds) = nearby[position];
        let (mut group, mut group_bounds) = (vec![index], bounds);
        // The parts of ±, %, =, : and Ⓜ follow each other, and share their place on the baseline.
        // The second ring of % belongs to the first only through the slash, which may come last.
        let following = position + 1..nearby.len().min(position + 4);
        for next in following.clone().chain(following) {
            let (other, other_bounds) = nearby[next];
            if !is_grouped[next]
                && other - index <= group.len() + 1
                && belong_together(&work.figures, (index, group_bounds), (other, other_bounds))
                && !row
                    .cells
                    .iter()
                    .any(|cell| is_dot_of(cell, bounds) || is_dot_of(cell, other_bounds))
            {
                group.push(other);
                group_bounds = group_bounds.union(other_bounds);
                is_grouped[next] = true;
            }
        }
        let is_several = group.len() > 1;
        let cell = read_group(work, row, group.clone(), group_bounds, takes_unknown);
        if is_several && cell.as_ref().is_none_or(|cell| cell.character.is_none()) {
            // Two stacked signs, or a symbol and a piece of a line, are read one by one.
            let count = cells.len();
            for &index in &group {
                let bounds = work.figures.all[index].local_bounds(&row.baseline);
                let part = read_group(work, row, vec![index], bounds, false);
                cells.extend(part.filter(|part| row.pen.is_none() || part.is_one_of("+-⌀.")));
            }
            if cells.len() > count && row.pen.is_none() {
                continue;
            }
        }
        cells.extend(cell);
    }
    cells
}

fn is_dot_of(letter: &Cell, mark: Rect) -> bool {
    letter.is_one_of("ijl1I") && mark.width() < 0.25 && covers(letter.bounds, mark)
}

fn belong_together(figures: &Figures, first: (usize, Rect), second: (usize, Rect)) -> bool {
    let (a, b) = (first.1, second.1);
    let are_high_ticks = a.y0 > 0.5 && b.y0 > 0.5 && a.width() < 0.25 && b.width() < 0.25;
    let is_ring = |mark: Rect| {
        (0.3..0.68).contains(&mark.height()) && (0.25..1.3 * mark.height()).contains(&mark.width())
    };
    let is_slash = |mark: Rect| mark.height() > 0.85 && mark.width() > 0.3;
    let is_percent = (is_ring(a) && is_slash(b)) || (is_slash(a) && is_ring(b));
    let max_gap = if are_high_ticks {
        0.27
    } else if is_percent {
        0.02
    } else {
        0.02 - 0.2 * a.width().min(b.width())
    };
    figures.all[first.0].pen.color == figures.all[second.0].pen.color
        && gap_between(a, b) < max_gap
        && a.union(b).height() < 1.15 * a.height().max(b.height()).max(1.15)
}

fn is_drawn_with_neighbor(row: &Row, group: &[usize], bounds: Rect) -> bool {
    row.neighbors(bounds).iter().flatten().any(|(cell, _)| {
        cell.figures.iter().any(|index| group.iter().any(|own| own.abs_diff(*index) <= 3))
    })
}

fn read_group(
    work: &mut Workspace,
    row: &Row,
    group: Vec<usize>,
    bounds: Rect,
    takes_unknown: bool,
) -> Option<Cell> {
    if row.nearest_gap(bounds) > MAX_SYMBOL_GAP {
        return None;
    }
    if let Some(cell) = read_circled_letter(work, row, &group, bounds) {
        return Some(cell);
    }
    let figure = &work.figures.all[group[0]];
    // The marks of a drawn text are drawn with its letters, and with their pen.
    let is_in_order = is_drawn_with_neighbor(row, &group, bounds);
    let is_dot = bounds.size().max_side() < 0.3;
    let has_pen =
        row.pen.is_some_and(|pen| pen == figure.pen || (is_dot && pen.color == figure.pen.color));
    let is_fill = figure.pen.is_fill();
    let is_inside = bounds.x0 > row.start() && bounds.x1 < row.end();
    if has_pen && (is_in_order || (is_dot && is_inside) || is_fill) {
        let cell = read_own_mark(work, row, &group, bounds, takes_unknown && is_in_order);
        // Out of order, a small stroke is more likely a dash of a center line.
        let cell = cell.filter(|cell| is_in_order || is_fill || cell.is_one_of(".,"));
        if cell.as_ref().is_some_and(|cell| cell.character.is_some()) {
            return cell;
        }
        return read_symbol(work, row, group, bounds, false).or(cell);
    }
    read_symbol(work, row, group, bounds, takes_unknown)
}
