//! Reads the parts of a drawn text that its row of letters has left out.

use kurbo::Rect;

use crate::baseline::Baseline;
use crate::figures::Figures;
use crate::row::{Cell, Row, covers};
use crate::shape::{Candidate, MAX_COST};
use crate::workspace::Workspace;

/// Reads a part of a drawn text.
pub(crate) fn read_own_mark(
    work: &mut Workspace,
    row: &Row,
    group: &[usize],
    bounds: Rect,
    takes_unknown: bool,
) -> Option<Cell> {
    let gap = row.nearest_gap(bounds);
    if bounds.y0 < -0.6 || bounds.y1 > 1.6 || gap > 1.4 {
        return None;
    }
    if let Some(character) = read_dots(&work.figures, &row.baseline, group, bounds) {
        let candidates = vec![Candidate { character, cost: 0.04 }];
        return Some(Cell::drawn(group.to_vec(), bounds, None, candidates));
    }
    let figure = &work.figures.all[group[0]];
    if group.len() == 1
        && bounds.size().max_side() > 0.55
        && figure.pen.is_fill()
        && figure.is_arrowhead()
    {
        return None;
    }
    let is_inside = row.neighbors(bounds).iter().all(|side| side.is_some_and(|(_, gap)| gap < 0.6));
    let is_line = group.len() == 1 && figure.is_straight();
    let shape = work.shape(group, &row.baseline);
    let mut candidates = shape.as_ref().map_or_else(Vec::new, |shape| shape.candidates(bounds));
    let is_beside_letter = row
        .neighbors(bounds)
        .iter()
        .flatten()
        .any(|(cell, gap)| *gap < 0.6 && cell.is(char::is_alphabetic) && !cell.may_be_digit());
    candidates.retain(|Candidate { character, cost }| {
        *cost < MAX_COST + 0.02
            && !"⏤○∥⟂∠↗⌒".contains(*character)
            && (*character != '_' || is_beside_letter || is_inside)
            && !(is_beside_letter && "⌴⌵□".contains(*character))
            && (is_beside_letter || !character.is_lowercase() || *character == 'x')
    });
    if candidates.first().is_some_and(|best| best.cost > MAX_COST) {
        candidates.clear();
    }
    let cell = Cell::drawn(group.to_vec(), bounds, shape, candidates);
    let is_accent = bounds.y0 > 0.6 && bounds.height() < 0.4;
    if is_accent && row.cells.iter().any(|letter| covers(letter.bounds, bounds)) {
        let is_over_letter = bounds.width() < 0.7 && bounds.y0 < 1.3;
        let candidates = vec![Candidate { character: '\'', cost: 0.06 }];
        return is_over_letter.then_some(Cell { candidates, character: Some('\''), ..cell });
    }
    // A dimension line that is broken for its text, or a leader's shoulder, is no minus sign.
    if is_line && cell.is_one_of("-_") && (bounds.width() > 1.25 || work.is_attached(group)) {
        return None;
    }
    if cell.character.is_some() {
        return Some(cell);
    }
    let is_in_band = bounds.y0 > -0.4 && bounds.y1 < 1.4 && gap < 0.8;
    let is_free = work.figures.all[group[0]].pen.is_fill() || !work.is_attached(group);
    (takes_unknown && is_in_band && is_free && !(is_line && bounds.height() > 1.2)).then_some(cell)
}

/// Dots and hyphens have too little shape to compare, so they are told by their size and place.
fn read_dots(
    figures: &Figures,
    baseline: &Baseline,
    group: &[usize],
    bounds: Rect,
) -> Option<char> {
    let low_mark = |mark: Rect| {
        if mark.width() > 0.36 || mark.height() > 0.62 || mark.y1 > 0.36 || mark.y1 < -0.04 {
            None
        } else if (mark.y0 < -0.05 && mark.height() > 0.12) || mark.height() > 0.27 {
            Some(',')
        } else {
            (mark.y0 < 0.2 && mark.width() < 2.0 * mark.height() + 0.14).then_some('.')
        }
    };
    match *group {
        [_] => {
            let is_hyphen = bounds.height() < 0.21
                && (1.5 * bounds.height()..0.6).contains(&bounds.width())
                && bounds.width() > 0.2
                && (0.28..0.6).contains(&bounds.center().y);
            if is_hyphen { Some('-') } else { low_mark(bounds) }
        }
        [first, second] => {
            let [a, b] = [first, second].map(|index| figures.all[index].local_bounds(baseline));
            let (lower, upper) = if a.y0 < b.y0 { (a, b) } else { (b, a) };
            if upper.size().max_side() < 0.28
                && upper.y0 > 0.75
                && lower.width() < 0.3
                && lower.y0.abs() < 0.08
                && (0.6..0.85).contains(&lower.y1)
            {
                return Some('i');
            }
            let is_dot = upper.size().max_side() < 0.28 && (0.3..0.85).contains(&upper.center().y);
            let lower = low_mark(lower)
                .or((lower.size().max_side() < 0.28 && lower.y1 < 0.4).then_some('.'));
            lower.filter(|_| is_dot).map(|mark| if mark == ',' { ';' } else { ':' })
        }
        _ => None,
    }
}
