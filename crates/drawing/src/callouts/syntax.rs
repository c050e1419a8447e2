//! What a piece of text looks like, as far as that decides what it belongs to.

use hextag_callout::{
    CalloutDefaults, DecimalMarks, ParsedCallout, leading_digits, parse_drawn_callout,
};
use hextag_model::{CharacteristicKind, Unit};

/// The symbols of the 14 geometric characteristics, and the characters that fonts use for them.
const FRAME_SYMBOLS: &str = "⏤⏥▱○◯⌭⌒◠⌓∥⫽⟂⊥⏊∠⌖⊕◎⌯≡↗⌰";
const PLACE_WORDS: &[&str] = &[
    "X",
    "PL",
    "PLC",
    "PLS",
    "PLCS",
    "PLACE",
    "PLACES",
    "HOLES",
    "SURFACES",
    "TIMES",
    "OFF",
    "POS",
    "POSN",
    "POSNS",
    "POSITIONS",
    "MAL",
    "STELLEN",
];
const VALUE_WORDS: &[&str] = &["TYP", "REF", "MAX", "MIN", "BSC", "THRU", "ALL"];
const HOLE_WORDS: &[&str] = &[
    "THRU", "THROUGH", "DEEP", "DP", "DRILL", "TAP", "CBORE", "CSK", "CSINK", "BORE", "SINK",
    "DURCH", "TIEF", "UNC", "UNF", "UNEF", "NPT",
];

pub(super) fn has_digit(text: &str) -> bool {
    text.bytes().any(|byte| byte.is_ascii_digit())
}

pub(super) fn is_frame_symbol(text: &str) -> bool {
    let mut characters = text.chars();
    matches!(text, "//" | "↗↗" | "-")
        || characters.next().is_some_and(|first| FRAME_SYMBOLS.contains(first))
            && characters.next().is_none()
}

/// The value of a text that is one unsigned number, with at most the mark of its unit.
pub(super) fn plain_number(text: &str) -> Option<f64> {
    let digits = leading_digits(text);
    let unit = &text[digits.len()..];
    let is_minutes = |text: &str| text.chars().all(|c| c.is_ascii_digit() || "°'\"′″".contains(c));
    if unit != "mm" && !is_minutes(unit) {
        return None;
    }
    digits.replace(',', ".").parse().ok()
}

pub(super) fn decimal_places(text: &str) -> usize {
    leading_digits(text).split_once(['.', ',']).map_or(0, |(_, fraction)| fraction.len())
}

pub(super) fn is_signed_number(text: &str) -> bool {
    text.strip_prefix(['+', '-', '±']).is_some_and(|rest| plain_number(rest.trim()).is_some())
}

/// A deviation has a sign, unless it is zero.
pub(super) fn is_deviation(text: &str) -> bool {
    is_signed_number(text) && !text.starts_with('±') || plain_number(text) == Some(0.0)
}

/// Whether the text is two deviations on one line, such as `+0.2/-0.1` or `0 -0.1`.
pub(super) fn is_pair_of_deviations(text: &str) -> bool {
    let parts: Vec<&str> = text.split(['/', ' ']).filter(|part| !part.is_empty()).collect();
    matches!(parts[..], [first, second] if is_deviation(first) && is_deviation(second))
        && parts.into_iter().any(is_signed_number)
}

/// Splits `⌀12.5` into its symbol and the rest.
pub(super) fn split_size_symbol(text: &str) -> (&str, &str) {
    for symbol in ["S⌀", "SR", "CR", "⌀", "ø", "Φ", "φ", "R", "□"] {
        if let Some(rest) = text.strip_prefix(symbol) {
            return (symbol, rest.trim_start());
        }
    }
    ("", text)
}

pub(super) fn starts_with_number(text: &str) -> bool {
    !leading_digits(text).is_empty()
}

/// Whether the text is only a count: `4X`, `(3x)`, `x2`, `2 PLCS` or `TYP 2 PL`.
pub(super) fn is_count(text: &str) -> bool {
    let mut text = text.to_uppercase().replace(['(', ')', ' '], "");
    for word in ["TYP", "COPLANAR", "COAXIAL"] {
        text = text.replace(word, "");
    }
    let text = text.trim_matches(['.', ',']);
    let word = text.trim_matches(|c: char| c.is_ascii_digit());
    let is_before = text.ends_with(word);
    word.len() < text.len()
        && (is_before && PLACE_WORDS.contains(&word) || word == "X" && text.starts_with('X'))
}

/// Whether the text is a tolerance class such as `H7` or `js6`.
pub(super) fn is_fit_class(text: &str) -> bool {
    let grade = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    (1..=2).contains(&(text.len() - grade.len()))
        && grade.parse::<u8>().is_ok_and(|grade| grade <= 18)
}

/// Whether the text is a name such as `A1` or `F65`.
pub(super) fn is_label(text: &str) -> bool {
    let number = text.trim_start_matches(|c: char| c.is_ascii_uppercase());
    (1..=2).contains(&(text.len() - number.len())) && number.parse::<u8>().is_ok()
}

/// Whether the text starts as only the later part of a callout can.
pub(super) fn is_continuation(text: &str) -> bool {
    let after_x = text.strip_prefix(['X', 'x']).map(str::trim_start);
    text.starts_with(['⌴', '⌵', '↧', '±'])
        || after_x.is_some_and(starts_with_number)
        || is_pair_of_deviations(text)
}

/// Whether the text has a thread, a depth or another sign of a hole callout.
pub(super) fn describes_hole(text: &str) -> bool {
    let is_thread = |word: &str| word.strip_prefix(['M', 'G']).is_some_and(starts_with_number);
    text.contains(['⌴', '⌵', '↧'])
        || text.split([' ', '-', 'x', 'X']).any(is_thread)
        || text
            .split(|c: char| !c.is_alphabetic())
            .any(|word| HOLE_WORDS.contains(&&*word.to_uppercase()))
}

/// Whether the text has a word, and not only symbols such as `R`, `x` or `Ra`.
pub(super) fn has_words(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 2)
}

/// Whether the text has a word that is not usual beside a value.
pub(super) fn has_prose(text: &str) -> bool {
    let is_usual = |word: &str| {
        [VALUE_WORDS, PLACE_WORDS].iter().any(|words| words.contains(&&*word.to_uppercase()))
    };
    text.split(|c: char| !c.is_alphabetic()).any(|word| has_words(word) && !is_usual(word))
}

/// The value of the first number in a text.
pub(super) fn first_number(text: &str) -> Option<f64> {
    let digits = text
        .char_indices()
        .map(|(start, _)| leading_digits(&text[start..]))
        .find(|digits| !digits.is_empty())?;
    plain_number(digits)
}

/// Parses a text with whichever unit and decimal mark suit it. The sheet's own are not known here.
pub(super) fn parse_in_any_unit(text: &str) -> Option<ParsedCallout> {
    let has_comma = text.contains(',') && !text.contains('.');
    let decimal_marks = DecimalMarks { has_point: !has_comma, has_comma };
    ["mm", "in"].into_iter().filter_map(Unit::from_name).find_map(|unit| {
        parse_drawn_callout(text, CalloutDefaults { unit: &unit, decimal_marks }).ok()
    })
}

/// Whether a callout has a symbol or a tolerance, which a number in a note or a label has not.
pub(super) fn is_evident(callout: &ParsedCallout) -> bool {
    callout.facets.iter().any(|facet| {
        !matches!(
            facet.kind,
            CharacteristicKind::Length | CharacteristicKind::Angle | CharacteristicKind::Note
        ) || facet.remarks.iter().any(|remark| remark == "CHAMFER")
            || facet.dimension().is_some_and(|dimension| dimension.tolerance.is_some())
    })
}

/// Removes the spaces that only the placing of symbols has left.
pub(super) fn tidy(text: &str) -> String {
    let mut text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for symbol in ["⌀", "±", "↧", "(", "[", "□"] {
        text = text.replace(&format!("{symbol} "), symbol);
    }
    for symbol in ["°", ")", "]", "Ⓜ", "Ⓛ"] {
        text = text.replace(&format!(" {symbol}"), symbol);
    }
    text
}
