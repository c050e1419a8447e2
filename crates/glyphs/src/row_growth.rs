//! Follows a line of drawn letters from one of them.

use kurbo::{Point, Rect, Vec2};

use crate::baseline::{Baseline, gap_between};
use crate::center_lines::length;
use crate::figures::Figures;
use crate::row::{Cell, Row};
use crate::shape::{MAX_COST, is_symbol};
use crate::workspace::Workspace;

// These gaps between letters are in cap heights. Punctuation and symbols in them are read later.
const MAX_GAP: f64 = 1.5;
const MAX_GAP_IN_DRAWING_ORDER: f64 = 2.8;

/// Characters whose ink reaches from the baseline to the cap height.
pub(crate) fn is_full_height(character: char) -> bool {
    character.is_ascii_digit() || (character.is_ascii_uppercase() && !"QJ".contains(character))
}

/// The row of the letters and digits that stand on `baseline` with the figure `seed`.
pub(crate) fn grow_row(work: &mut Workspace, seed: usize, baseline: Baseline) -> Option<Row> {
    let row = follow(work, seed, baseline)?;
    let Some(fitted) = fit_baseline(&work.figures, &row) else { return Some(row) };
    let is_same = fitted.direction.cross(baseline.direction).abs() < 0.002
        && (fitted.cap_height / baseline.cap_height - 1.0).abs() < 0.015
        && baseline.to_local(fitted.origin).y.abs() < 0.015;
    if is_same {
        return Some(row);
    }
    let refitted = follow(work, seed, fitted).filter(|again| again.cells.len() >= row.cells.len());
    let Some(row) = refitted else { return Some(row) };
    // A long oblique row is reached in steps, each with a truer direction.
    match fit_baseline(&work.figures, &row) {
        Some(again) if again.direction.cross(fitted.direction).abs() > 0.002 => {
            follow(work, seed, again)
                .filter(|last| last.cells.len() >= row.cells.len())
                .or(Some(row))
        }
        _ => Some(row),
    }
}

fn follow(work: &mut Workspace, seed: usize, baseline: Baseline) -> Option<Row> {
    let pen = work.figures.all[seed].pen;
    let first = read_letter(work, seed, &baseline)?;
    let mut sides = [Vec::new(), Vec::new()];
    for (cells, sign) in sides.iter_mut().zip([-1.0, 1.0]) {
        while let Some(cell) = next_letter(work, cells.last().unwrap_or(&first), &baseline, sign) {
            cells.push(cell);
        }
    }
    let [before, after] = sides;
    let cells = before.into_iter().rev().chain([first]).chain(after).collect();
    Some(Row { baseline, cells, pen: Some(pen) })
}

/// The nearest letter after `last`, or before it if `sign` is negative.
fn next_letter(work: &mut Workspace, last: &Cell, baseline: &Baseline, sign: f64) -> Option<Cell> {
    let last_index = last.figures[0];
    let pen = work.figures.all[last_index].pen;
    let middle = last.bounds.center().x;
    let far = middle + sign * (last.bounds.width() / 2.0 + MAX_GAP_IN_DRAWING_ORDER);
    let area = baseline.sheet_bounds(Rect::from_points((middle, 0.2), (far, 0.6)));
    let mut nearby = Vec::new();
    for index in work.figures.free_near(area) {
        let figure = &work.figures.all[index];
        if figure.pen != pen || index == last_index {
            continue;
        }
        let bounds = figure.local_bounds(baseline);
        let gap = gap_between(bounds, last.bounds);
        let is_in_order = index.abs_diff(last_index) <= 5;
        if (bounds.center().x - middle) * sign > 0.1
            && gap > -0.5 * bounds.width().min(last.bounds.width())
            && gap < if is_in_order { MAX_GAP_IN_DRAWING_ORDER } else { MAX_GAP }
            && (-0.45..0.16).contains(&bounds.y0)
            && (0.55..1.3).contains(&bounds.y1)
        {
            nearby.push((gap, index, is_in_order));
        }
    }
    nearby.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (gap, index, is_in_order) in nearby.into_iter().take(8) {
        let Some(cell) = read_letter(work, index, baseline) else { continue };
        // A small 0 or 1 on the baseline is a deviation, not an o or an i.
        let follows_letter =
            gap < 0.9 && last.is(char::is_alphabetic) && !(last.is_one_of("OIl") && gap > 0.5);
        if cell.is_one_of("oi") && !follows_letter {
            continue;
        }
        let fits_exactly = cell.bounds.y0.abs() < 0.03 && (cell.bounds.y1 - 1.0).abs() < 0.03;
        if is_in_order
            || (pen.is_fill() && (gap < 0.6 || fits_exactly))
            || (fits_exactly && !work.is_attached(&[index]))
        {
            return Some(cell);
        }
    }
    None
}

/// The figure as a letter, a digit or ⌀ of this baseline's size.
fn read_letter(work: &mut Workspace, index: usize, baseline: &Baseline) -> Option<Cell> {
    if encloses_figure(&work.figures, index) {
        return None;
    }
    let bounds = work.figures.all[index].local_bounds(baseline);
    let shape = work.shape(&[index], baseline)?;
    let mut candidates = shape.candidates(bounds);
    let is_wide = bounds.width() > 0.88 * bounds.height();
    if is_wide && candidates.first().is_some_and(|best| "□⌴↧".contains(best.character)) {
        return None;
    }
    candidates.retain(|candidate| !is_symbol(candidate.character) || candidate.character == '⌀');
    let best = *candidates.first()?;
    if best.cost > MAX_COST || !(best.character.is_alphanumeric() || best.character == '⌀') {
        return None;
    }
    // A digit in a smaller size is a deviation, and would be misread as a small letter.
    let as_digit = shape.best_of(|character| ('2'..='9').contains(&character));
    if best.character.is_lowercase() && as_digit.is_some_and(|digit| digit.cost < best.cost - 0.02)
    {
        return None;
    }
    Some(Cell::drawn(vec![index], bounds, Some(shape), candidates))
}

/// Whether the figure is drawn around another, as the circle of Ⓜ is.
pub(crate) fn encloses_figure(figures: &Figures, index: usize) -> bool {
    let outer = &figures.all[index];
    figures.drawn_around(index, 2).any(|other| {
        let inner = &figures.all[other];
        outer.bounds.contains_rect(inner.bounds)
            && inner.size() > 0.3 * outer.size()
            && length(inner.bounds.center() - outer.bounds.center()) < 0.1 * outer.size()
    })
}

/// The baseline through the row's capitals and digits.
fn fit_baseline(figures: &Figures, row: &Row) -> Option<Baseline> {
    let mut cells: Vec<&Cell> = row.cells.iter().filter(|cell| cell.is(is_full_height)).collect();
    let has_capitals = !cells.is_empty();
    if cells.len() < 2 {
        cells = row.cells.iter().filter(|cell| !cell.is_one_of("gjpqyµQJ⌀")).collect();
    }
    let (first, last) = (cells.first()?.bounds, cells.last()?.bounds);
    let mut baseline = row.baseline;
    let distance = last.center().x - first.center().x;
    let is_on_axis = baseline.direction.x * baseline.direction.y == 0.0;
    // Round letters reach a little beyond the lines, on both sides alike.
    let are_equally_high = (first.height() - last.height()).abs() < 0.08;
    let rise =
        if are_equally_high { last.center().y - first.center().y } else { last.y0 - first.y0 };
    if distance > 0.5 && !(is_on_axis && rise.abs() < 0.04) {
        let direction: Vec2 = baseline.direction * distance + baseline.upward() * rise;
        baseline.direction = direction / length(direction);
    }
    let (mut bottoms, mut heights) = (Vec::new(), Vec::new());
    for cell in cells {
        let bounds = figures.local_bounds(&cell.figures, &baseline);
        bottoms.push(bounds.y0);
        if cell.is(is_full_height) {
            heights.push(bounds.height());
        }
    }
    baseline.origin = baseline.to_sheet() * Point::new(0.0, median(&mut bottoms)?);
    if has_capitals {
        baseline.cap_height *= median(&mut heights)?;
    }
    Some(baseline)
}

pub(crate) fn median(values: &mut [f64]) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
