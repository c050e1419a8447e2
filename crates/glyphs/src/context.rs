//! Chooses among the characters that a shape may be by the word that it stands in, and says where
//! the choice is not sure.

use rustc_hash::FxHashSet;

use crate::figure::Pen;
use crate::row::{Cell, Row};
use crate::shape::{Candidate, FAIR_COST, GOOD_COST, is_symbol};

/// Readings whose costs differ by less are told apart by their neighbors.
const CONTEXT_MARGIN: f32 = 0.022;
/// A reading must be this far ahead of another that would fit its place as well.
const SURE_MARGIN: f32 = 0.012;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Digit,
    Letter,
    Either,
    Other,
}

/// Where a font has a 1 with a flag, its plain strokes are letters.
pub(crate) fn rule_out_strokes_as_ones(rows: &mut [Row]) {
    let has_flag = |cell: &Cell| cell.is_one_of("1") && cell.cost() < FAIR_COST && !cell.is_bar();
    let mut flagged_styles = FxHashSet::default();
    for row in rows.iter() {
        if row.cells.iter().any(has_flag) {
            flagged_styles.insert(row.style());
        }
    }
    for row in rows.iter_mut().filter(|row| flagged_styles.contains(&row.style())) {
        // Plotter fonts of both kinds may share a pen and a size.
        let is_surely_flagged = row.cells.iter().any(has_flag) || row.pen.is_some_and(Pen::is_fill);
        for at in 0..row.cells.len() {
            let is_before_letter = row
                .cells
                .get(at + 1)
                .is_some_and(|next| next.is(char::is_alphabetic) && !next.is_one_of("OIlXx"));
            let cell = &mut row.cells[at];
            if cell.is_bar() && (is_before_letter || is_surely_flagged) {
                cell.candidates.retain(|candidate| candidate.character != '1');
                cell.character = Some('I');
            }
        }
    }
}

/// Reads the cells between two spaces.
pub(crate) fn read_word(cells: &mut [Cell], digit_width: f64) {
    let kinds: Vec<Kind> = cells.iter().map(|cell| kind_of(cell, digit_width)).collect();
    for position in 0..cells.len() {
        if cells[position].candidates.is_empty() {
            continue;
        }
        let kind = match kinds[position] {
            Kind::Either if is_digit_by_neighbors(cells, &kinds, position) => Kind::Digit,
            Kind::Either => Kind::Letter,
            Kind::Letter if cells[position].is_one_of("OIl") && is_in_decimal(cells, position) => {
                Kind::Digit
            }
            kind => kind,
        };
        let is_small = position > 0 && is_among_small_letters(cells, position);
        choose(&mut cells[position], kind, is_small);
    }
    for position in 0..cells.len() {
        let is_at = |at: usize, characters: &str| {
            cells.get(at).is_some_and(|cell| cell.is_one_of(characters))
        };
        let is_by_number =
            is_at(position.wrapping_sub(1), "0123456789⌀R") || is_at(position + 1, "0123456789");
        // Several dots together are more likely the crumbs of a letter.
        let is_crumb = is_at(position, ".,:") && is_at(position + 1, ".,");
        let cell = &mut cells[position];
        let digit = best(cell, |character| character.is_ascii_digit());
        let is_poor_letter =
            position > 0 && cell.is(char::is_alphabetic) && cell.cost() > GOOD_COST + 0.01;
        let may_be_digit =
            is_poor_letter && digit.is_some_and(|digit| digit.cost < cell.cost() + 0.03);
        cell.is_uncertain |= (is_by_number && may_be_digit) || is_crumb || cell.is_one_of("?");
    }
    // A round a is much like an o, and Ra is a word of drawings where Ro is none.
    if let [first, second, rest @ ..] = cells
        && first.is_one_of("R")
        && second.is_one_of("o")
        && !rest.first().is_some_and(|next| next.is(char::is_alphabetic))
    {
        second.character = Some('a');
    }
    // A letter between digits is more likely a digit that was misread, but for the x of 2x45°.
    for position in 1..cells.len().saturating_sub(1) {
        let is_numeric = |at: usize| cells[at].is_one_of("0123456789.,");
        if is_numeric(position - 1)
            && is_numeric(position + 1)
            && cells[position].is_one_of("OoIlSsZzBDQb")
        {
            cells[position].is_uncertain |= cells[position].glyph_index.is_none();
        }
    }
}

fn is_in_decimal(cells: &[Cell], position: usize) -> bool {
    let is = |offset: isize, characters: &str| {
        let cell = position.checked_add_signed(offset).and_then(|at| cells.get(at));
        cell.is_some_and(|cell| cell.is_one_of(characters))
    };
    const DIGITS: &str = "0123456789OIl";
    let follows_word =
        position > 0 && cells[position - 1].is(char::is_alphabetic) && !is(-1, "xXRMCOIl");
    (is(1, ".,") && is(2, DIGITS) && !follows_word)
        || (is(-1, ".,") && is(-2, "0123456789"))
        || (is(-1, "0123456789") && (is(1, DIGITS) || position + 1 == cells.len()))
}

fn best(cell: &Cell, is_allowed: impl Fn(char) -> bool) -> Option<Candidate> {
    cell.candidates.iter().copied().find(|candidate| is_allowed(candidate.character))
}

fn kind_of(cell: &Cell, digit_width: f64) -> Kind {
    if !cell.is(char::is_alphanumeric) || cell.is(is_symbol) {
        return Kind::Other;
    }
    let digit = best(cell, |character| character.is_ascii_digit());
    if let (Some(digit), Some(letter)) = (digit, best(cell, char::is_alphabetic)) {
        // One font's O is another's 0, and S has all the strokes of 5.
        let are_alike = matches!((digit.character, letter.character), ('0', 'O') | ('5', 'S'));
        let margin = if are_alike { 2.0 * CONTEXT_MARGIN } else { CONTEXT_MARGIN };
        let is_round =
            digit.character == '0' && cell.bounds.width() > (1.25 * digit_width).max(0.86);
        if (digit.cost - letter.cost).abs() < margin && !(is_round && letter.cost < digit.cost) {
            return Kind::Either;
        }
    }
    if cell.is(|character| character.is_ascii_digit()) { Kind::Digit } else { Kind::Letter }
}

fn is_digit_by_neighbors(cells: &[Cell], kinds: &[Kind], position: usize) -> bool {
    let cell = &cells[position];
    let is_own_choice = cell.is(|character| character.is_ascii_digit());
    let before = (0..position).rev().find(|&at| kinds[at] != Kind::Either);
    let after = (position + 1..cells.len()).find(|&at| kinds[at] != Kind::Either);
    let kind = |at: Option<usize>| at.map_or(Kind::Other, |at| kinds[at]);
    let is_letter = |at: Option<usize>| kinds.get(at.unwrap_or(usize::MAX)) == Some(&Kind::Letter);
    let is_in_long_word = (is_letter(before) && is_letter(before.and_then(|at| at.checked_sub(1))))
        || (is_letter(after) && is_letter(after.map(|at| at + 1)));
    let is_one_of =
        |at: Option<usize>, letters: &str| at.is_some_and(|at| cells[at].is_one_of(letters));
    // Only 0 and 1 are so like letters that their shape says nothing.
    let is_plain = cell.is_one_of("0O1Il");
    let is_digit = |at: usize| kinds.get(at) == Some(&Kind::Digit);
    let is_decimal = (is_one_of(before, ".,")
        && before.is_some_and(|at| is_digit(at.wrapping_sub(1))))
        || (is_one_of(after, ".,") && after.is_some_and(|at| is_digit(at + 1)) && !is_in_long_word);
    let ends_decimal =
        is_one_of(before, ".") && kind(after) == Kind::Other && !is_one_of(after, ".");
    if is_decimal || ends_decimal || is_one_of(after, "°%") || is_one_of(before, "⌀±") {
        return true;
    }
    match (kind(before), kind(after)) {
        (Kind::Digit, Kind::Digit) => true,
        (Kind::Letter, Kind::Letter) if is_one_of(before, "MRxX") && is_one_of(after, "xX") => {
            !is_in_long_word
        }
        (Kind::Letter, Kind::Letter) => false,
        (Kind::Letter, Kind::Other) if is_one_of(before, "aeiou") => false,
        (Kind::Letter, Kind::Digit) if is_one_of(before, "S") && cell.is_one_of("0O") => false,
        // SR is a spherical radius.
        (_, Kind::Letter) if before.is_none() && is_one_of(after, "R") && cell.is_one_of("5S") => {
            false
        }
        (Kind::Digit, _) | (_, Kind::Digit) => is_own_choice || !cell.is_one_of("BDGgbq"),
        // A thread, a radius, a chamfer or a fit, also after a count as in 8xM5.
        (Kind::Letter, Kind::Other)
            if cell.is_one_of("5S")
                && is_one_of(before, "MRCHhg")
                && (!is_in_long_word || is_one_of(before.map(|at| at - 1), "xX")) =>
        {
            true
        }
        _ if !is_plain && !is_in_long_word => is_own_choice,
        (Kind::Letter, _) => {
            let has_decimals =
                is_one_of(after, ".,") && after.is_some_and(|at| at + 1 < cells.len());
            (has_decimals || !is_in_long_word) && !is_one_of(before, "DGNSTWLUaeiou")
        }
        (_, Kind::Letter) => is_one_of(after, "xXm") && (!is_in_long_word || is_one_of(after, "m")),
        // An abbreviation, such as I.D.
        _ if is_one_of(after, ".") && is_letter(after.map(|at| at + 1)) => false,
        // The word ISO has no letter that could not be a digit.
        _ => !cells.iter().any(|other| other.is_one_of("S")) || !is_plain,
    }
}

fn is_among_small_letters(cells: &[Cell], position: usize) -> bool {
    let is_small = |at: usize| {
        cells.get(at).is_some_and(|cell| cell.is(char::is_lowercase) && !cell.is_one_of("l"))
    };
    is_small(position - 1)
        || is_small(position + 1)
        || is_small(position + 2)
        || is_small(position.wrapping_sub(2))
}

fn choose(cell: &mut Cell, kind: Kind, is_small: bool) {
    let fits = |character: char| match kind {
        Kind::Digit => character.is_ascii_digit(),
        Kind::Letter => character.is_alphabetic(),
        _ => true,
    };
    let Some(chosen) = best(cell, fits) else { return };
    cell.character = Some(match chosen.character {
        'I' | 'l' if cell.bounds.width() < 0.22 || chosen.character == 'I' => {
            if is_small {
                'l'
            } else {
                'I'
            }
        }
        character => character,
    });
    // A wrong letter for a letter rarely changes a value, and would put every note up for review.
    let rival = best(cell, |other| match kind {
        Kind::Digit => other != chosen.character && (other.is_ascii_digit() || other == '⌀'),
        Kind::Letter => other == '⌀',
        _ => other.is_ascii_digit() && chosen.character == '⌀',
    });
    let lead = rival.map_or(1.0, |rival| rival.cost - chosen.cost);
    let max_cost = if kind == Kind::Letter { FAIR_COST + 0.015 } else { FAIR_COST };
    let was_doubted = cell.is_uncertain && cell.cost() <= FAIR_COST;
    cell.is_uncertain =
        was_doubted || lead < SURE_MARGIN || (chosen.cost > max_cost && lead < 0.05);
}
