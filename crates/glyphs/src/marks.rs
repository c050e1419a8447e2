//! Reads what is drawn in and beside a row of text: punctuation, accents and drafting symbols.

use kurbo::{Point, Rect, Vec2};

use crate::accents::with_accent;
use crate::baseline::{Baseline, gap_between};
use crate::figures::Figures;
use crate::row::{Cell, Row};
use crate::shape::{Candidate, FAIR_COST, FRAME_SYMBOLS, MAX_COST, SIZE_SYMBOLS, is_symbol};
use crate::workspace::Workspace;

/// How far from a text, in cap heights, a symbol may stand.
const MAX_SYMBOL_GAP: f64 = 1.7;
/// Letters that ISO 1101, ISO 14405-1 and ASME Y14.5 put in a circle.
const CIRCLED_LETTERS: &str = "ACEFGILMNPRSTUX";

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
                let gap = nearest_gap(&row, cell.bounds).max(0.0);
                let shift = (-0.3 - cell.bounds.y0).max(cell.bounds.y1 - 1.3).max(0.0);
                // A sign belongs to the number after it.
                let is_trailing_sign = cell.is_one_of("+-_")
                    && row.neighbors(cell.bounds)[1].is_none_or(|(_, gap)| gap > 1.0);
                let cost = f64::from(cell.cost()) + 0.04 * gap + 0.1 * shift;
                let cost = cost + if is_trailing_sign { 0.1 } else { 0.0 };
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

/// Whether a mark stands over, under or in a letter, rather than beside it.
fn covers(letter: Rect, mark: Rect) -> bool {
    let is_above = mark.y0 > letter.y1 - 0.02 && mark.height() < 0.4;
    let slack = if is_above { 0.1 } else { -0.2 * letter.width() };
    (letter.x0 - slack..=letter.x1 + slack).contains(&mark.center().x)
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

fn nearest_gap(row: &Row, bounds: Rect) -> f64 {
    row.neighbors(bounds).iter().flatten().map(|(_, gap)| *gap).fold(f64::INFINITY, f64::min)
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

fn read_group(
    work: &mut Workspace,
    row: &Row,
    group: Vec<usize>,
    bounds: Rect,
    takes_unknown: bool,
) -> Option<Cell> {
    if nearest_gap(row, bounds) > MAX_SYMBOL_GAP {
        return None;
    }
    if let Some(cell) = read_circled_letter(work, row, &group, bounds) {
        return Some(cell);
    }
    let figure = &work.figures.all[group[0]];
    // The marks of a drawn text are drawn with its letters, and with their pen.
    let is_in_order = row.neighbors(bounds).iter().flatten().any(|(cell, _)| {
        cell.figures.iter().any(|index| group.iter().any(|own| own.abs_diff(*index) <= 3))
    });
    let is_dot = bounds.size().max_side() < 0.3;
    let has_pen =
        row.pen.is_some_and(|pen| pen == figure.pen || (is_dot && pen.color == figure.pen.color));
    let is_inside = bounds.x0 > row.start() && bounds.x1 < row.end();
    if has_pen && (is_in_order || (is_dot && is_inside) || figure.pen.is_fill()) {
        let cell = read_own_mark(work, row, &group, bounds, takes_unknown && is_in_order);
        if cell.as_ref().is_some_and(|cell| cell.character.is_some()) {
            return cell;
        }
        return read_symbol(work, row, group, bounds, false).or(cell);
    }
    read_symbol(work, row, group, bounds, takes_unknown)
}

/// Reads a part of a drawn text.
fn read_own_mark(
    work: &mut Workspace,
    row: &Row,
    group: &[usize],
    bounds: Rect,
    takes_unknown: bool,
) -> Option<Cell> {
    let gap = nearest_gap(row, bounds);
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
            let is_dot = upper.size().max_side() < 0.28 && (0.3..0.85).contains(&upper.center().y);
            let lower = low_mark(lower)
                .or((lower.size().max_side() < 0.28 && lower.y1 < 0.4).then_some('.'));
            lower.filter(|_| is_dot).map(|mark| if mark == ',' { ';' } else { ':' })
        }
        _ => None,
    }
}

/// Reads a symbol that is drawn apart from the letters, where a part's lines may be as well.
fn read_symbol(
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
    let is_plain = group.len() == 1 && (figure.is_straight() || figure.is_arrowhead());
    let cell = Cell::drawn(group, bounds, Some(shape.clone()), candidates);
    if cell.is_one_of("⌀↧±") && cell.cost() < FAIR_COST {
        return Some(cell);
    }
    if cell.character.is_some() {
        let is_dash = cell.is_one_of("-+") && continues_dashed_line(work, row, &cell);
        return (!is_dash && !work.is_attached(&cell.figures)).then_some(cell);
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

pub(crate) fn circled(letter: char) -> Option<char> {
    let letter = if "1l".contains(letter) { 'I' } else { letter.to_ascii_uppercase() };
    CIRCLED_LETTERS
        .contains(letter)
        .then(|| char::from_u32('Ⓐ' as u32 + letter as u32 - 'A' as u32))?
}

pub(crate) fn is_circle(work: &mut Workspace, index: usize, baseline: &Baseline) -> bool {
    let bounds = work.figures.all[index].local_bounds(baseline);
    (0.7..1.6).contains(&(bounds.width() / bounds.height()))
        && work.shape(&[index], baseline).is_some_and(|shape| {
            shape
                .best_of(|character| "○Oo".contains(character))
                .is_some_and(|best| best.cost < 0.07)
        })
}

/// Reads a drawn letter in a circle.
fn read_circled_letter(
    work: &mut Workspace,
    row: &Row,
    group: &[usize],
    bounds: Rect,
) -> Option<Cell> {
    if group.len() < 2
        || !(0.9..2.3).contains(&bounds.height())
        || (bounds.center().y - 0.5).abs() > 0.4
    {
        return None;
    }
    let size = |index: &usize| work.figures.all[*index].size();
    let circle = *group.iter().max_by(|a, b| size(a).total_cmp(&size(b)))?;
    let inner: Vec<usize> = group.iter().copied().filter(|index| *index != circle).collect();
    if !is_circle(work, circle, &row.baseline) {
        return None;
    }
    let shape = work.shape(&inner, &row.baseline)?;
    let best = shape.best_of(char::is_alphanumeric).filter(|best| best.cost < MAX_COST)?;
    let letter = shape.best_of(|character| circled(character).is_some() && character != '1')?;
    let candidate = Candidate { character: circled(letter.character)?, cost: letter.cost };
    // A digit in a circle is an item's balloon.
    (letter.cost < best.cost + 0.012 && letter.character != 'I' && letter.character != 'l')
        .then(|| Cell::drawn(group.to_vec(), bounds, Some(shape), vec![candidate]))
}
