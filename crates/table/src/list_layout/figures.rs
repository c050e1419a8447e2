//! Recognizes the figures, limits, modifiers and units in a list's cells, before their roles are known.

use hextag_callout::{CalloutDefaults, DecimalMarks, parse_callout};
use hextag_ingest::{find_known_unit, find_other_quantity_label};
use hextag_mbc::InstanceTag;
use hextag_model::{DimensionRole, QuantityKind, Requirement, Unit};

use super::roles::has_word;
use crate::grid::{Cell, CellType, Row};

const MODIFIER_WORDS: &str =
    "mmc lmc rfs mmb lmb rmb (m) (l) (s) (e) ⓜ ⓛ ⓢ ⓔ ⓕ ⓣ ref reference basic bsc max min";

/// A number with any sign, symbol or unit. It serves only as evidence: limits are read exactly.
pub(super) fn parse_figure(cell: &Cell) -> Option<f64> {
    if matches!(cell.cell_type, CellType::Date { .. }) {
        return None;
    }
    let text = cell.text.replace(',', ".").replace(['−', '–'], "-");
    let text = text.trim_start_matches("+/-").trim_start_matches(['±', 'Ø', 'ø', '⌀', ' ']);
    let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    let unit = unit.trim();
    if !unit.is_empty() && unit != "%" && !is_unit(unit) {
        return None;
    }
    number.parse().ok()
}

fn is_unit(word: &str) -> bool {
    find_known_unit(word).is_some() || find_other_quantity_label(word).is_some()
}

/// Whether a text is a name such as `DIA001`, which must not be read as a diameter of 1.
pub(crate) fn is_numbered_name(text: &str) -> bool {
    let digits = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let is_padded_number =
        digits.starts_with('0') && digits.bytes().all(|digit| digit.is_ascii_digit());
    is_padded_number && (2..text.len()).contains(&digits.len())
}

/// Whether a text such as `C3` is a chamfer only where a requirement is expected. Elsewhere it is a
/// drawing's zone or a characteristic's name.
pub(crate) fn is_zone_or_chamfer(text: &str) -> bool {
    matches!(text.as_bytes(), [b'C', b'0'..=b'9'])
}

pub(super) fn parse_requirement(text: &str) -> Option<Requirement> {
    if is_numbered_name(text) || is_zone_or_chamfer(text) {
        return None;
    }
    let unit = Unit::from_name("mm")?;
    let defaults = CalloutDefaults { unit: &unit, decimal_marks: DecimalMarks::seen_in(text) };
    parse_callout(text, defaults).ok()?.facets.into_iter().next()
}

/// Whether a requirement needs no further figure.
pub(super) fn is_fully_stated(requirement: &Requirement) -> bool {
    requirement.dimension().is_none_or(|dimension| {
        dimension.tolerance.is_some() || dimension.role != DimensionRole::Required
    })
}

/// Whether a text has a tolerance or a limit, as `±0.1` and `burr 0.2 max` do.
pub(crate) fn mentions_limit(text: &str) -> bool {
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
    let words: Vec<_> = text.split_whitespace().collect();
    let is_number = |word: &str| {
        let word = word.trim_start_matches(['Ø', 'ø', '⌀', 'R', '(']);
        word.starts_with(|c: char| c.is_ascii_digit() || c == '.')
    };
    let is_bound = |word: &str| has_word(word, "max min maximum minimum");
    let has_bound = words.iter().enumerate().any(|(index, word)| {
        let has_unit = index > 1 && is_unit(words[index - 1]);
        let before = index.checked_sub(1 + usize::from(has_unit)).map(|index| words[index]);
        is_bound(word) && before.into_iter().chain(words.get(index + 1).copied()).any(is_number)
    });
    has_bound
        || text.contains(['±', '≤', '≥'])
        || ["+/-", "+0.", "+0,", "+."].iter().any(|sign| text.contains(sign))
        || parse_requirement(text).is_some_and(|requirement| requirement.zone().is_some())
}

pub(crate) fn is_modifier_word(word: &str) -> bool {
    let word = word.trim_end_matches('.').to_lowercase();
    MODIFIER_WORDS.split(' ').any(|known| known == word)
}

/// Whether a word is a datum such as `A`, `A-B` or `BⓂ`.
pub(crate) fn is_datum_word(word: &str) -> bool {
    let letters = word.trim_end_matches(['Ⓜ', 'Ⓛ']).trim_end_matches("(M)").trim_end_matches("(L)");
    letters.split('-').all(|letter| matches!(letter.as_bytes(), [b'A'..=b'Z']))
}

pub(crate) fn split_words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', '\n', '|', ',', ';', '/']).filter(|word| !word.is_empty())
}

/// The unit of length that a sentence such as `All dims in inches` or `Hole table (mm)` gives.
pub(crate) fn find_unit_phrase(text: &str) -> Option<Unit> {
    let mut previous_word = "";
    let mut units = Vec::new();
    for word in text.split_whitespace() {
        let follows_unit_label =
            ["in", "en", "unit:", "units:", "einheit:"].contains(&&*previous_word.to_lowercase());
        if follows_unit_label || word.starts_with(['(', '[']) {
            let unit = find_known_unit(word.trim_matches(['(', ')', '[', ']', '.', ',', ';']));
            // `(M)` is a modifier far more often than it is meters.
            units.extend(
                unit.filter(|unit| {
                    unit.quantity_kind() == QuantityKind::Length && unit.name() != "m"
                }),
            );
        }
        previous_word = word;
    }
    units.into_iter().next()
}

/// Whether a sentence is about tolerances alone, as `Deviations in µm` is.
pub(crate) fn is_about_tolerances(text: &str) -> bool {
    has_word(text, "tolerance tolerances tol deviations toleranzen abmasse tolérances tolerancias")
        && !has_word(text, "dimension dimensions dims masse cotes")
}

pub(crate) fn balloon_number(cell: &Cell) -> Option<u32> {
    let text = cell.text.trim_matches(['#', '(', ')', '.']).replace(',', ".");
    InstanceTag::from_balloon(&text).map(|tag| tag.base_tag.number())
}

pub(super) fn starts_with_balloon(row: &Row) -> bool {
    row.cells.first().and_then(balloon_number).is_some()
}

/// Whether a row outside any table has a balloon, with a limit or with several measures.
pub(super) fn looks_like_requirement(row: &Row) -> bool {
    let cells = || row.cells.iter().skip(1);
    let is_measure = |cell: &&Cell| parse_figure(cell).is_some_and(|figure| figure.fract() != 0.0);
    let is_callout = |cell: &Cell| {
        cell.text.contains(['Ø', 'ø', '⌀'])
            || mentions_limit(&cell.text)
            || parse_requirement(&cell.text).is_some_and(|requirement| {
                is_fully_stated(&requirement) && cell.text.contains(char::is_alphabetic)
            })
    };
    starts_with_balloon(row) && (cells().filter(is_measure).count() > 1 || cells().any(is_callout))
}
