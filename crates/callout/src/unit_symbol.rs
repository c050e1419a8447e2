//! Parses the unit of a quantity other than a length or an angle: `HRC`, `in-lb`, `°F`.

use hextag_ingest::custom_unit;
use hextag_model::Unit;

use crate::scanner::Scanner;
use crate::words;

/// The longest spelling is `degrees fahrenheit`.
const MAX_SYMBOL_BYTES: usize = 20;
const MAX_UNKNOWN_SYMBOL_LETTERS: usize = 4;

/// After a number, these are more often a datum, a thousand or a minimum.
const AMBIGUOUS_SYMBOLS: [&str; 3] = ["A", "K", "MIN"];

/// Short words that say where a length is, or what is counted.
#[rustfmt::skip]
const NON_UNITS: &[&str] = &[
    "GAP", "PIN", "RIB", "TOP", "END", "ENDS", "WEB", "TAB", "KEY", "BORE", "HOLE", "STEP", "EDGE",
    "FACE", "SIDE", "HEX", "CTR", "CTRS", "OAL", "NOM", "TIR", "FIM", "RMS", "TOL", "PCS", "PC",
    "EA", "OFF", "ONLY", "NEW", "OLD", "WAS", "NOW", "OK", "NOK", "TBD", "HT", "WD", "SQ", "DRAW",
    "LANG", "HOCH", "DICK", "PROF", "MAXI", "MINI", "ENV", "PL", "PLC", "PLCS", "PLS", "BSC", "SET",
    "TED", "CSK", "DIA", "DIAM", "DP", "OD", "ID", "PCD", "BC", "SF", "TO", "RFS", "PH",
];

/// The longest unit that `text` starts with, and its length. `is_end` says what may follow it.
fn find_longest_unit(text: &str, is_end: impl Fn(&str, &str) -> bool) -> Option<(Unit, usize)> {
    if !text.starts_with(|c: char| c.is_alphabetic() || "°%℃℉".contains(c)) {
        return None;
    }
    for length in (1..=text.len().min(MAX_SYMBOL_BYTES)).rev() {
        if let Some((symbol, after)) = text.split_at_checked(length)
            && !symbol.ends_with([' ', '-', '.', ',', '·', '*', '_'])
            && !symbol.contains(", ")
            && is_end(symbol, after)
            && let Some(unit) = Unit::from_symbol(symbol)
        {
            return Some((unit, length));
        }
    }
    None
}

/// Parses a known unit that follows a number.
pub(crate) fn parse_unit_symbol(scanner: &mut Scanner) -> Option<Unit> {
    let is_end = |_: &str, after: &str| {
        let mut characters = after.chars();
        match characters.next() {
            // `N/m` is another unit than `N`, and `°C'SINK` has none.
            Some('/' | '·' | '-' | '\'') => !characters.next().is_some_and(char::is_alphabetic),
            Some(next) => !next.is_ascii_alphanumeric() && !"^²³".contains(next),
            None => true,
        }
    };
    let (unit, length) = find_longest_unit(scanner.peek(), is_end)?;
    let symbol = &scanner.peek()[..length];
    let is_minutes = symbol == "min" && unit == *scanner.default_unit;
    let is_ambiguous = AMBIGUOUS_SYMBOLS.contains(&&*symbol.to_uppercase()) && !is_minutes;
    if is_ambiguous || !scanner.allows_other_quantities && symbol != "%" {
        return None;
    }
    scanner.advance(length);
    if scanner.remaining_with_leading_space().starts_with(". ") {
        scanner.eat_symbol(&["."]);
    }
    // A model may define a unit of this name in its own way.
    Some(if symbol == scanner.default_unit.name() { scanner.default_unit.clone() } else { unit })
}

/// Parses a hardness scale that comes before its number, as in `HRC 38-42` or `HV10: 650`.
pub(crate) fn parse_leading_hardness_scale(scanner: &mut Scanner) -> Option<Unit> {
    // These are the first letters of every scale's spellings.
    if !scanner.peek().starts_with(|c| "BHIKRSVbhikrsv".contains(c)) {
        return None;
    }
    // The 100 of `HV 100-150` is a value, and not a test load.
    let is_end = |symbol: &str, after: &str| {
        let ends_in_digit = symbol.ends_with(|c: char| c.is_ascii_digit());
        !after.starts_with(char::is_alphabetic)
            && !(ends_in_digit && (symbol.contains(' ') || !after.starts_with([' ', ':'])))
    };
    let (unit, length) = find_longest_unit(scanner.peek(), is_end)?;
    if !unit.is_hardness_scale() {
        return None;
    }
    scanner.advance(length);
    Some(unit)
}

/// Parses a unit that is not known, if it ends the callout and looks like nothing but a unit:
/// `g/m²`, `cSt` or `lux`. A word in capitals does not, since drawings write all words that way.
pub(crate) fn parse_unknown_unit(scanner: &mut Scanner) -> Option<Unit> {
    let symbol = scanner.peek().split(' ').next()?;
    let mut after = *scanner;
    after.advance(symbol.len());
    let _ = after.eat_word(words::MAX) || after.eat_word(words::MIN);
    let is_short_word = |word: &str| {
        let letters = word.trim_end_matches(['2', '3', '²', '³', '^']);
        (1..=MAX_UNKNOWN_SYMBOL_LETTERS).contains(&letters.chars().count())
            && letters.chars().all(char::is_alphabetic)
    };
    let looks_like_unit = match symbol.split_once('/') {
        Some((numerator, denominator)) => {
            let is_unit = |name| Unit::from_name(name).or(Unit::from_symbol(name)).is_some();
            let is_volume = ["l", "L", "cc"].contains(&numerator);
            (is_unit(numerator) && numerator != "A" || is_volume)
                && is_short_word(denominator)
                && !["A", "S", "side", "SIDE"].contains(&denominator)
        }
        None => {
            is_short_word(symbol)
                && symbol.len() > 1
                && !symbol.ends_with(|c: char| c.is_ascii_digit())
                && (symbol.starts_with(char::is_lowercase) || symbol.ends_with(['²', '³']))
                && !NON_UNITS.contains(&&*symbol.to_uppercase())
                && !words::is_known_word(scanner)
        }
    };
    if !looks_like_unit
        || !after.is_at_end()
        || scanner.remaining_with_leading_space().starts_with(symbol)
    {
        return None;
    }
    scanner.advance(symbol.len());
    Some(custom_unit(symbol))
}

/// The unit that a description such as `Hardness HRC` or `Torque (Nm)` gives for its row.
pub fn find_unit_in_description(text: &str) -> Option<Unit> {
    // In `Length after hardening to 50 HRC`, the unit is that of the description's own number.
    if text.split([' ', '(', '[']).any(|word| word.starts_with(|c: char| c.is_ascii_digit())) {
        return None;
    }
    for note in text.split(['(', '[']).skip(1) {
        let symbol = note.split([')', ']']).next().unwrap_or_default();
        let is_quantity = words::names_non_length_quantity(text);
        if let Some(unit) = hextag_ingest::find_other_quantity_label(symbol).filter(|_| is_quantity)
        {
            return Some(unit);
        }
    }
    let last_word = text.rsplit([' ', '(', '[']).next()?.trim_end_matches([')', ']']);
    let unit = hextag_ingest::find_other_quantity_label(last_word)?;
    let is_surely_a_unit = unit.is_hardness_scale() && last_word.len() > 2
        || words::names_non_length_quantity(text) && last_word.len() > 1;
    is_surely_a_unit.then_some(unit)
}
