//! Finds everything in a text that may be a limit, however unsure.
//!
//! These limits never pass a value. They only keep a note's `OK` from passing a number that the
//! note's own words rule out.

use hextag_model::{AcceptanceLimits, Decimal, Unit};

use crate::dimension;
use crate::number::{DecimalMarks, leading_digits, may_have_thousands_separator};
use crate::scanner::{self, CalloutDefaults, Scanner};
use crate::sentence::DESIGNATOR_WORDS;
use crate::words::has_word;

/// A figure beside one of these words is a maximum, as in `125 RMS` and `.002 TIR`.
const MAXIMUM_QUANTITIES: &[&str] = &["RMS", "AA", "CLA", "TIR", "FIM"];

pub struct MentionedLimits {
    pub limits: AcceptanceLimits,
    /// `None` if the text names no unit beside the limits.
    pub unit: Option<Unit>,
}

/// Each range, maximum, minimum and tolerance in a text.
pub fn find_mentioned_limits(text: &str) -> Vec<MentionedLimits> {
    let Some(millimeter) = Unit::from_name("mm") else { return Vec::new() };
    let text = scanner::normalize_symbols(text);
    let defaults = CalloutDefaults { unit: &millimeter, decimal_marks: DecimalMarks::default() };
    let mut scanner = Scanner::new(&text, defaults);
    let mut mentions = Vec::new();
    while let Some(next) = scanner.peek().chars().next() {
        let before = &text[..text.len() - scanner.peek().len()];
        let digits = leading_digits(scanner.peek());
        // `M6x1-6H` and `A-967` are names.
        let is_in_name = before.ends_with(|c: char| {
            c.is_alphabetic() && !matches!(c, 'R' | 'r') || matches!(c, '/' | '-')
        });
        if !digits.is_empty() && !is_in_name {
            mentions.extend(parse_as_dimension(scanner).or_else(|| parse_loosely(before, scanner)));
        }
        scanner.advance(digits.len().max(next.len_utf8()));
    }
    mentions
}

/// Whether a text has a figure that may be a value, and is no count, name or number of a note.
pub fn mentions_value(text: &str) -> bool {
    let text = scanner::normalize_symbols(text);
    let mut previous_word = "";
    for word in text.split_whitespace() {
        let figure =
            word.trim_start_matches(|c: char| c == 'R' || c != '.' && !c.is_alphanumeric());
        let digits = leading_digits(figure);
        let suffix = &figure[digits.len()..];
        let is_count = matches!(suffix, "X" | "x");
        let is_note_number = previous_word.is_empty() && word.ends_with(['.', ')']);
        let is_name = has_word(previous_word, DESIGNATOR_WORDS)
            || suffix.strip_prefix('-').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        if !(digits.is_empty() || is_count || is_note_number || is_name) {
            return true;
        }
        previous_word = word;
    }
    false
}

fn parse_as_dimension(mut scanner: Scanner) -> Option<MentionedLimits> {
    let requirement = dimension::parse_dimension(&mut scanner, false, false).ok()??;
    let dimension = requirement.dimension()?;
    let (lower, upper) = dimension.limits();
    let unit = (!scanner.has_used_default_unit).then(|| dimension.unit.clone());
    (lower.is_some() || upper.is_some())
        .then_some(MentionedLimits { limits: AcceptanceLimits { lower, upper }, unit })
}

fn eat_any_number(scanner: &mut Scanner) -> Option<Decimal> {
    scanner.advance(leading_digits(scanner.peek()).len()).replace(',', ".").parse().ok()
}

/// Reads what the grammar refuses as ambiguous, such as `10-32`, `<5` or `0.2 burr max`.
fn parse_loosely(before: &str, mut scanner: Scanner) -> Option<MentionedLimits> {
    let digits = leading_digits(scanner.peek());
    // Of the two readings of `3,000`, the larger is the stricter minimum.
    let may_be_thousands = digits.contains(',') && may_have_thousands_separator(digits);
    let as_thousands = digits.replace(',', "").parse().ok().filter(|_| may_be_thousands);
    let number = eat_any_number(&mut scanner)?;
    let words_before = before.trim_end().to_lowercase();
    let follows = |phrases: &[&str]| phrases.iter().any(|phrase| words_before.ends_with(phrase));
    let remaining = scanner.peek();
    let gap = &remaining[..remaining.find(|c: char| c.is_ascii_digit()).unwrap_or(remaining.len())];
    let gap = gap.strip_suffix('.').unwrap_or(gap);
    scanner.advance(gap.len());
    let next_number = eat_any_number(&mut scanner);
    let gap = gap.trim().to_lowercase();

    let previous_word = before.rsplit(|c: char| c.is_ascii_digit()).next().unwrap_or_default();
    let previous_word = previous_word.split_whitespace().next_back().map(str::to_lowercase);
    let nearby_words: Vec<_> =
        gap.split_whitespace().take(2).chain(previous_word.as_deref()).collect();
    let is_near = |marks: [&str; 3]| {
        nearby_words
            .iter()
            .any(|word| marks.iter().any(|mark| word.contains(mark)) && !word.contains("minute"))
    };
    let (lower, upper) = match next_number {
        Some(high) if matches!(&*gap, "-" | "/" | "~" | "to" | "bis") && number < high => {
            (Some(number), Some(high))
        }
        Some(tolerance) if gap.ends_with('±') => {
            (Some(&number - &tolerance), Some(&number + &tolerance))
        }
        _ if is_near(["max", "≤", "<"])
            || gap.starts_with("or better")
            || gap.starts_with("or less")
            || nearby_words.iter().any(|word| has_word(word, MAXIMUM_QUANTITIES))
            || follows(&[
                "within",
                "not over",
                "not to exceed",
                "not exceed",
                "no more than",
                "not more than",
            ]) =>
        {
            (None, Some(number))
        }
        _ if is_near(["min", "≥", ">"])
            || follows(&["at least", "not under", "no less than", "not less than"]) =>
        {
            (Some(as_thousands.unwrap_or(number)), None)
        }
        _ => return None,
    };
    Some(MentionedLimits { limits: AcceptanceLimits { lower, upper }, unit: None })
}
