//! Reads the symbols that a program draws with lines beside its text.

use kurbo::{Rect, Vec2};

use crate::row::{Cell, Row};
use crate::shape::{Candidate, FAIR_COST, FRAME_SYMBOLS, MAX_COST, SIZE_SYMBOLS};
use crate::workspace::Workspace;

/// How far from a text, in cap heights, a symbol may stand.
pub(crate) const MAX_SYMBOL_GAP: f64 = 1.7;

/// Reads a symbol that is drawn apart from the letters, where a part's lines may be as well.
pub(crate) fn read_symbol(
    work: &mut Workspace,
    row: &Row,
    group: Vec<usize>,
    bounds: Rect,
    takes_unknown: bool,
) -> Option<Cell> {
    let [before, after] = row.neighbors(bounds);
    let gap_before = before.map_or(f64::INFINITY, |(_, gap)| gap);
    let gap_after = after.map_or(f64::INFINITY, |(_, gap)| gap);
    if gap_before.min(gap_after) < -0.35 || bounds.size().max_side() < 0.18 {
        return None;
    }
    let figure = &work.figures.all[group[0]];
    if group.len() == 1
        && figure.pen.is_fill()
        && !figure.may_be_letter()
        && bounds.height() > 0.25
        && bounds.width() > 0.25
    {
        return None;
    }
    let shape = work.shape(&group, &row.baseline)?;
    let is_before_value =
        after.is_some_and(|(cell, _)| cell.may_be_digit() || cell.is_one_of(".,⌀ØøR(M"));
    let is_after_digit = before.is_some_and(|(cell, _)| cell.may_be_digit());
    // The symbol of stacked limits is centered on both.
    let centered = bounds - Vec2::new(0.0, (bounds.center().y - 0.5).clamp(-0.7, 0.7));
    let mut candidates = shape.candidates(bounds);
    let is_diameter = |candidate: &Candidate| candidate.character == '⌀';
    if is_before_value
        && let Some(diameter) = shape.candidates(centered).into_iter().find(is_diameter)
    {
        candidates.push(Candidate { cost: diameter.cost + 0.005, ..diameter });
        candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    }
    let least_cost = shape.matches.first().map_or(1.0, |best| best.1);
    let is_tall_bracket = bounds.height() > 1.2 && bounds.y0 < 0.1 && bounds.y1 > 0.9;
    if is_tall_bracket && let Some(bracket) = shape.best_of(|character| "()".contains(character)) {
        candidates.push(bracket);
    }
    candidates.retain(|&Candidate { character, cost }| {
        let is_in_place = match character {
            '⌀' | '↧' => row.has_digit() || gap_before.min(gap_after) < 1.0,
            '±' => true,
            '°' => is_after_digit && gap_before < 0.6,
            '-' | '+' => is_before_value && gap_after < 0.55 && bounds.width() < 0.95,
            '(' | '[' => gap_after < 0.9 && row.has_digit(),
            ')' | ']' => gap_before < 0.9 && row.has_digit(),
            '↔' => gap_before < 1.2 && gap_after < 1.2,
            _ => SIZE_SYMBOLS.contains(character) && is_before_value && gap_after < MAX_SYMBOL_GAP,
        };
        let max_cost = if "⌀↧±".contains(character) { MAX_COST } else { FAIR_COST - 0.01 };
        is_in_place && cost < max_cost && cost < least_cost + 0.035
    });
    let figure = &work.figures.all[group[0]];
    let is_plain =
        group.len() == 1 && (figure.line_length() < 1.35 * figure.size() || figure.is_arrowhead());
    let cell = Cell::drawn(group, bounds, Some(shape.clone()), candidates);
    if cell.is_one_of("⌀↧±") && cell.cost() < FAIR_COST {
        return Some(cell);
    }
    if cell.character.is_some() {
        let is_dash = cell.is_one_of("-+") && continues_dashed_line(work, row, &cell);
        // A bracket often touches its dimension's lines.
        let is_centered = (bounds.center().y - 0.5).abs() < 0.2 || bounds.height() > 2.0;
        let is_bracket =
            cell.is_one_of("()") && cell.cost() < 0.085 && is_centered && bounds.height() > 1.1;
        return (is_bracket || (!is_dash && !work.is_attached(&cell.figures))).then_some(cell);
    }
    let is_between = gap_before < 1.0 && gap_after < 1.0;
    let is_part_of_text = row.has_digit()
        && (is_between
            || (is_before_value && gap_after < 0.8)
            || (is_after_digit && gap_before < 0.5))
        && (-0.45..0.3).contains(&bounds.y0)
        && (0.6..1.5).contains(&bounds.y1)
        && (0.3..2.2).contains(&bounds.width());
    let looks_like_hole =
        shape.best_of(|_| true).is_some_and(|best| "0Oo○◎⌖+°".contains(best.character));
    let is_unknown =
        takes_unknown && is_part_of_text && !is_plain && (is_between || !looks_like_hole);
    if !is_unknown || work.is_attached(&cell.figures) {
        return None;
    }
    // A note may name a geometric characteristic by its symbol.
    let named = shape
        .best_of(|_| true)
        .filter(|best| FRAME_SYMBOLS.contains(best.character) && best.cost < FAIR_COST);
    Some(Cell { character: named.map(|best| best.character), ..cell })
}

/// Whether a short stroke is in line with another before it, as the dashes of a center line are.
fn continues_dashed_line(work: &Workspace, row: &Row, cell: &Cell) -> bool {
    let middle = cell.bounds.center().y;
    let area = Rect::new(cell.bounds.x0 - 0.8, middle - 0.05, cell.bounds.x0, middle + 0.05);
    work.other_lines(&cell.figures, row.baseline.sheet_bounds(area)).iter().any(|line| {
        [line.p0, line.p1].iter().all(|end| (row.baseline.to_local(*end).y - middle).abs() < 0.03)
    })
}
