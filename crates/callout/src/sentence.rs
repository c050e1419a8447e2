//! Reads the limits in a sentence, such as `TORQUE TO 20-25 Nm`.
//!
//! If the other words only say what is measured, the sentence is one dimension that keeps them. If
//! they ask for more, as `ANODIZE PER MIL-A-8625` does, the whole sentence is a pass/fail note and
//! each limit is a further facet. A sentence with any limit that is not sure is not read.

use std::ops::Range;

use hextag_model::{CharacteristicKind, Control, QuantityKind, Requirement};

use crate::scanner::{self, CalloutDefaults, MAX_CALLOUT_BYTES, Scanner};
use crate::words::{self, has_word};
use crate::{count, dimension, suffix};

/// More lines than this are a block of several notes.
const MAX_LINES: usize = 3;
const MAX_EDGE_MM: f64 = 3.0;
const MAX_CASE_DEPTH_MM: f64 = 5.0;

/// Words that ask for nothing that the measurement itself does not show.
#[rustfmt::skip]
const DESCRIPTIVE_WORDS: &[&str] = &[
    "THE", "ALL", "TO", "OF", "IS", "BE", "SHALL", "MUST", "NOTE", "TYP", "PART", "FINISHED", "NET",
    "TOTAL", "WEIGHT", "WEIGH", "MASS", "TORQUE", "TIGHTEN", "TIGHTENING", "SCREW", "SCREWS", "BOLT",
    "BOLTS", "NUT", "NUTS", "FASTENERS", "HEAT", "TREAT", "TREATED", "HARDEN", "HARDENED", "HARDNESS",
    "DUROMETER", "CASE", "CORE", "EFFECTIVE", "DEPTH", "SURFACE", "SURFACES", "MACHINED", "FINISH",
    "ROUGHNESS", "COATING", "PLATING", "LAYER", "DRY", "FILM", "THICKNESS", "THK", "THICK", "FORCE",
    "LOAD", "PULL", "PRESSURE", "BURST", "TEMPERATURE", "TIME", "TENSILE", "YIELD", "STRENGTH",
    "BREAK", "SHARP", "EDGE", "EDGES", "CORNER", "CORNERS", "INSIDE", "INTERNAL", "FILLET",
    "FILLETS", "RADII", "HÄRTE", "GEHÄRTET", "HÄRTEN", "AUF", "GEWICHT", "DREHMOMENT",
    "ANZUGSMOMENT", "SCHICHTDICKE", "KANTEN", "GEBROCHEN",
];

/// Words that make a limit conditional, informative or void.
#[rustfmt::skip]
const DOUBTFUL_WORDS: &[&str] = &[
    "OR", "IF", "UNLESS", "EXCEPT", "MAY", "OPTIONAL", "NOT", "NO", "WHEN", "WHERE", "APPROX",
    "APPROXIMATELY", "ABOUT", "CA", "REF", "REFERENCE", "TOLERANCE", "TOLERANCES", "STORE",
    "RATING", "DIMENSIONS", "APPLIES", "RESTRAINED", "WAS", "DELETED", "OBSOLETE", "MAX", "MAXIMUM", "MIN", "MINIMUM", "LESS",
    "MORE", "PLUS", "MINUS", "ODER", "NICHT", "WENN",
];

/// The number after one of these is a name, and not a value.
#[rustfmt::skip]
pub(crate) const DESIGNATOR_WORDS: &[&str] = &[
    "TYPE", "CLASS", "GRADE", "METHOD", "CONDITION", "NOTE", "NOTES", "ITEM", "ITEMS", "STEP",
    "STEPS", "TABLE", "PARA", "SECTION", "FIG", "FIGURE", "SHEET", "REV", "SPEC", "PER", "SEE",
    "AMS", "ASTM", "SAE", "AISI", "ISO", "DIN", "EN", "JIS", "RAL",
];

/// The limit after one of these is a condition, or a part of a longer expression.
const CONDITION_WORDS: &[&str] = &[
    "WITH", "USING", "UNDER", "OVER", "ABOVE", "BELOW", "THAN", "AFTER", "BEFORE", "BY", "X",
    "WITHIN", "FROM", "UP",
];
/// In a sentence with one of these, the values after `AT` and `FOR` are required too.
const PROCESS_VERBS: &[&str] =
    &["BAKE", "CURE", "TEST", "AGE", "TEMPER", "RELIEVE", "ANNEAL", "SOAK", "HOLD", "PASSIVATE"];
const EDGE_WORDS: &[&str] =
    &["EDGE", "EDGES", "CORNER", "CORNERS", "FILLET", "FILLETS", "RADII", "KANTEN"];
const CASE_WORDS: &[&str] = &["CASE", "CARBURIZE", "NITRIDE", "CHD", "EHT"];
/// Any other word after a number with no unit may be its unit, as in `2-3 COATS`.
const WORDS_AFTER_LENGTH: &[&str] =
    &["THK", "THICK", "THICKNESS", "PER", "ALL", "TYP", "ON", "AFTER", "IAW", "CASE"];

/// The requirements of a sentence.
pub struct ParsedSentence {
    pub repeat_count: Option<usize>,
    /// One dimension, or else the whole sentence as a note and then a dimension for each limit.
    pub facets: Vec<Requirement>,
    /// Whether some length took the default unit because it names no unit of its own.
    pub has_used_default_unit: bool,
    /// Whether the limit is that of broken edges or of fillets.
    pub is_about_edges: bool,
}

/// A dimension with limits, and where it is in the sentence.
struct LimitPhrase {
    span: Range<usize>,
    requirement: Requirement,
    has_used_default_unit: bool,
}

/// `None` unless the text has limits, and each of them is sure.
pub fn parse_sentence(text: &str, defaults: CalloutDefaults) -> Option<ParsedSentence> {
    if text.len() > MAX_CALLOUT_BYTES
        || text.trim().lines().count() > MAX_LINES
        || !text.contains(|c: char| c.is_ascii_digit())
    {
        return None;
    }
    let normalized_text = scanner::normalize_symbols(text);
    let mut scanner = Scanner::new(&normalized_text, defaults);
    let mut repeat_count = count::parse_leading_count(&mut scanner).ok()?;
    let sentence = scanner.peek();
    let phrases = find_limit_phrases(Scanner::new(sentence, defaults))?;

    let mut other_text = String::new();
    let mut offset = 0;
    for phrase in &phrases {
        other_text += &format!("{} ", &sentence[offset..phrase.span.start]);
        offset = phrase.span.end;
    }
    other_text += &sentence[offset..];
    let has_callout_symbol = other_text.contains(['±', '⌀', '≤', '≥', '<', '>', '|', '⟨'])
        || other_text.chars().any(is_frame_symbol);
    if has_callout_symbol
        || has_word(&other_text, DOUBTFUL_WORDS)
        || has_word(sentence, words::RATINGS)
        || has_word(sentence, words::RELATIVE_QUANTITIES)
        || !phrases.iter().all(|phrase| states_limits_unambiguously(phrase, sentence, defaults))
    {
        return None;
    }

    let is_about_edges = has_word(sentence, EDGE_WORDS)
        && phrases.iter().any(|phrase| is_ordinary_length(&phrase.requirement));
    let has_used_default_unit = phrases.iter().any(|phrase| phrase.has_used_default_unit);
    let mut facets = Vec::new();
    if let [phrase] = &phrases[..]
        && let before = &sentence[..phrase.span.start]
        && let (after, count) = split_final_count(&sentence[phrase.span.end..], defaults)
        && is_descriptive(without_note_number(before))
        && is_descriptive(after)
        && (count.is_none() || repeat_count.is_none())
    {
        repeat_count = repeat_count.or(count);
        facets.push(with_words(phrase, before, after));
    } else if is_about_edges {
        // Burrs and edges are judged by eye together, so such a note is not split.
        return None;
    } else {
        let note = if repeat_count.is_some() { sentence } else { text.trim() };
        facets.push(Requirement::new(CharacteristicKind::Note, Control::Text(note.to_owned())));
        let mut offset = 0;
        for phrase in &phrases {
            let before = descriptive_ending(&sentence[offset..phrase.span.start]);
            let mut after = Scanner::new(&sentence[phrase.span.end..], defaults);
            let is_thickness = after.eat_word(&["THK", "THICK"]);
            facets.push(with_words(phrase, before, if is_thickness { "THK" } else { "" }));
            offset = sentence.len() - after.remaining_with_leading_space().len();
        }
    }
    Some(ParsedSentence { repeat_count, facets, has_used_default_unit, is_about_edges })
}

fn is_frame_symbol(character: char) -> bool {
    let is_symbol_of = |kind: &CharacteristicKind| {
        kind.family().is_geometric() && kind.symbol().starts_with(character)
    };
    !character.is_ascii() && CharacteristicKind::ALL.iter().any(is_symbol_of)
}

/// `None` if there is no limit.
fn find_limit_phrases(mut scanner: Scanner) -> Option<Vec<LimitPhrase>> {
    let mut phrases = Vec::new();
    let offset_of = |scanner: &Scanner| scanner.text.len() - scanner.peek().len();
    while !scanner.is_at_end() {
        let start = offset_of(&scanner);
        let mut after = scanner;
        after.has_used_default_unit = false;
        // A word such as `DEPTH` is left for the label, and a lone dash is no minus sign.
        let can_start = !scanner.sees_word(&["DEPTH", "THICKNESS"])
            && !scanner.peek().starts_with("- ")
            && !has_word(last_word(&scanner.text[..start]), DESIGNATOR_WORDS);
        // In `MIN. LAYER THICKNESS 20 µm`, a label is between the limit's two parts.
        let may_have_label = scanner.sees_word(words::MIN) || scanner.sees_word(words::MAX);
        if can_start
            && let Ok(Some(requirement)) =
                dimension::parse_dimension(&mut after, may_have_label, false)
            && requirement.dimension().is_some_and(|dimension| dimension.tolerance.is_some())
        {
            let end = after.text.len() - after.remaining_with_leading_space().len();
            let has_used_default_unit = after.has_used_default_unit;
            phrases.push(LimitPhrase { span: start..end, requirement, has_used_default_unit });
            scanner = after;
        } else {
            let word = scanner.peek().split_inclusive([' ', ':', '=']).next()?;
            scanner.advance(word.trim_end().len());
        }
    }
    (!phrases.is_empty()).then_some(phrases)
}

fn last_word(text: &str) -> &str {
    let word = text.split_whitespace().next_back().unwrap_or_default();
    // What follows a colon or a comma starts afresh.
    if word.ends_with([':', ',', ';', '=']) { "" } else { word }
}

/// Whether a length is in a unit that sizes have, so that its unit does not show what it is of.
fn is_ordinary_length(requirement: &Requirement) -> bool {
    requirement.unit().is_some_and(|unit| {
        unit.quantity_kind() == QuantityKind::Length && !unit.is_finer_than_sizes()
    })
}

fn states_limits_unambiguously(
    phrase: &LimitPhrase,
    sentence: &str,
    defaults: CalloutDefaults,
) -> bool {
    let Some(dimension) = phrase.requirement.dimension() else { return false };
    let (before, after) = (&sentence[..phrase.span.start], &sentence[phrase.span.end..]);
    let (lower, upper) = dimension.limits();
    let Some(largest_limit) = upper.or(lower) else { return false };
    if !stands_alone(before, &sentence[phrase.span.clone()], after) {
        return false;
    }
    let previous_word = last_word(before);
    let is_condition = has_word(previous_word, CONDITION_WORDS)
        && !before.trim_end().ends_with("ALL OVER")
        || has_word(previous_word, &["AT", "FOR"]) && !has_word(sentence, PROCESS_VERBS);
    if is_condition || dimension.unit.is_unknown() {
        return false;
    }
    if !is_ordinary_length(&phrase.requirement) {
        return dimension.unit.quantity_kind() != QuantityKind::Angle;
    }

    let next = Scanner::new(after, defaults);
    let may_be_count = largest_limit.decimal_places() == 0
        || !next.peek_letters().is_empty() && !next.sees_word(WORDS_AFTER_LENGTH);
    if phrase.has_used_default_unit && may_be_count {
        return false;
    }
    let max_size_mm = match phrase.requirement.kind {
        CharacteristicKind::Length | CharacteristicKind::Radius
            if has_word(sentence, EDGE_WORDS) =>
        {
            MAX_EDGE_MM
        }
        CharacteristicKind::Length | CharacteristicKind::Depth
            if has_word(sentence, CASE_WORDS) =>
        {
            MAX_CASE_DEPTH_MM
        }
        CharacteristicKind::Length | CharacteristicKind::Thickness
            if words::names_coating(sentence) =>
        {
            words::MAX_COATING_MM
        }
        _ => return false,
    };
    dimension.unit.to_millimeters(&largest_limit) <= max_size_mm
}

/// Whether no number or sign beside a phrase could be a part of it, as the 1 of `1 500 N MIN` is.
fn stands_alone(before: &str, phrase: &str, after: &str) -> bool {
    let mut words_before = before.split_whitespace().rev();
    let mut previous_word = words_before.next().unwrap_or_default();
    let is_joined =
        matches!(&*previous_word.to_uppercase(), "-" | "TO" | "AND" | "BIS" | "/" | "~");
    if is_joined {
        previous_word = words_before.next().unwrap_or_default();
    }
    let earlier_word = words_before.next().unwrap_or_default();
    let is_number = |word: &str| {
        word.ends_with(|c: char| c.is_ascii_digit()) && !word.starts_with(char::is_alphabetic)
    };
    let is_name = has_word(earlier_word, DESIGNATOR_WORDS);
    let first_digits = phrase.bytes().take_while(u8::is_ascii_digit).count();
    let may_be_thousands = first_digits == 3 && previous_word.len() <= 3;
    let follows_value = is_number(previous_word)
        && (may_be_thousands || !is_name && (is_joined || previous_word.len() <= 3));
    // The MIN of `20 Nm MIN 25` belongs to the number before it, and so do the ounces of `1 LB 4 OZ`.
    let unit_before = hextag_model::Unit::from_symbol(previous_word);
    let may_have_smaller_unit = unit_before.as_ref().is_some_and(|unit| {
        matches!(unit.quantity_kind(), QuantityKind::Mass | QuantityKind::Time)
    });
    let follows_quantity =
        (is_joined || may_have_smaller_unit || phrase.starts_with(char::is_alphabetic))
            && is_number(earlier_word)
            && unit_before.is_some();
    let next_text = after.trim_start();
    let continues = after.starts_with(char::is_alphanumeric)
        || next_text.strip_prefix(['+', '-', '/', '~', 'X', 'x', '%']).is_some_and(|rest| {
            rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '.')
                || after.starts_with('/')
        });
    let is_bracketed = before.matches('(').count() > before.matches(')').count();
    let follows_sign = previous_word.ends_with(['+', '~']);
    !(follows_value || follows_quantity || continues || is_bracketed || follows_sign)
}

fn is_descriptive(text: &str) -> bool {
    let mut words = text.split([' ', ',', '.', ':', ';', '=', '-']).filter(|word| !word.is_empty());
    words.all(|word| DESCRIPTIVE_WORDS.contains(&&*word.to_uppercase()))
}

/// The last words of `text` that say what is measured, such as `CORE HARDNESS`.
fn descriptive_ending(text: &str) -> &str {
    let clause = text.rsplit([',', ';', '.']).next().unwrap_or(text);
    let starts = clause.match_indices(' ').map(|(space, _)| space);
    let mut endings = [0].into_iter().chain(starts).map(|start| &clause[start..]);
    let ending = endings.find(|ending| is_descriptive(ending)).unwrap_or_default().trim();
    if ending.eq_ignore_ascii_case("TO") { "" } else { ending }
}

fn without_note_number(text: &str) -> &str {
    let after_number = text.trim_start_matches(|c: char| c.is_ascii_digit());
    after_number.strip_prefix(['.', ')']).unwrap_or(text)
}

/// Splits the `(4 PLACES)` from the end of a text.
fn split_final_count<'a>(text: &'a str, defaults: CalloutDefaults) -> (&'a str, Option<usize>) {
    for (start, _) in text.match_indices(' ') {
        let mut scanner = Scanner::new(&text[start..], defaults);
        if let Ok(Some(count)) = suffix::parse_trailing_count(&mut scanner)
            && scanner.is_at_end()
        {
            return (&text[..start], Some(count));
        }
    }
    (text, None)
}

fn with_words(phrase: &LimitPhrase, before: &str, after: &str) -> Requirement {
    let mut requirement = phrase.requirement.clone();
    let [before, after] = [before, after].map(|words| {
        let words = words.trim_matches([' ', ',', '.', ':', ';', '=', '-']);
        (!words.is_empty()).then(|| words.to_owned())
    });
    // A coating or an edge break is no size of a feature.
    if matches!(requirement.kind, CharacteristicKind::Length | CharacteristicKind::Thickness) {
        requirement.kind = CharacteristicKind::UserDefinedLinear;
    }
    if let Control::Dimension(dimension) = &mut requirement.control {
        // The label of a roughness is its parameter.
        if dimension.label.is_some() {
            requirement.remarks.extend(before);
        } else {
            dimension.label = before;
        }
    }
    requirement.remarks.extend(after);
    requirement
}
