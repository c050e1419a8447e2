//! Parses what follows the values of one facet (one requirement of a callout):
//! modifiers, remarks and a count.

use hextag_model::{CharacteristicKind, Decimal, Requirement};

use crate::error::CalloutError;
use crate::number::leading_digits;
use crate::scanner::Scanner;
use crate::words;

/// The maximum number of places that one callout may apply to.
pub const MAX_REPEAT_COUNT: usize = 100_000;

const COUNT_WORDS: &[&str] = &[
    "PLACES", "PLACE", "PLCS", "PLC", "PLS", "PL", "HOLES", "SURFACES", "TIMES", "STELLEN", "箇所",
    "ヶ所",
];

pub(crate) fn checked_count(count: usize) -> Result<usize, CalloutError> {
    match count {
        1..=MAX_REPEAT_COUNT => Ok(count),
        _ => Err(CalloutError::CountOutOfRange(MAX_REPEAT_COUNT)),
    }
}

/// Parses `2 PLACES`, `(2 PLCS)`, `(2X)`, `(X2)` or `(on 2 faces)`.
pub(crate) fn parse_place_count(scanner: &mut Scanner) -> Result<Option<usize>, CalloutError> {
    let count = scanner.try_parse(|scanner| {
        let is_bracketed = scanner.eat_symbol(&["("]);
        let is_in_words = is_bracketed && scanner.eat_word(&["ON"]);
        let has_leading_x = is_bracketed && scanner.eat_word(&["X"]);
        let count = scanner.eat_integer()?;
        scanner.eat_word(&["COPLANAR", "COAXIAL"]);
        let is_count = has_leading_x
            || is_in_words && scanner.eat_word(&["FACES", "FEATURES"])
            || scanner.eat_word(COUNT_WORDS)
            || is_bracketed && scanner.eat_word(&["X"]);
        (is_count && (!is_bracketed || scanner.eat_symbol(&[")"]))).then_some(count)
    });
    count.map(checked_count).transpose()
}

/// At the very end, a bare `2X` is a count too.
pub(crate) fn parse_trailing_count(scanner: &mut Scanner) -> Result<Option<usize>, CalloutError> {
    let final_count = scanner.try_parse(|scanner| {
        let count = scanner.eat_integer()?;
        (scanner.eat_word(&["X"]) && scanner.is_at_end()).then_some(count)
    });
    match final_count {
        Some(count) => checked_count(count).map(Some),
        None => parse_place_count(scanner),
    }
}

pub(crate) fn parse_suffix(
    scanner: &mut Scanner,
    facet: &mut Requirement,
    count: &mut Option<usize>,
) -> Result<(), CalloutError> {
    loop {
        scanner.eat_symbol(&[", ", ";"]);
        if let Some(new_count) = parse_trailing_count(scanner)? {
            if count.replace(new_count).is_some_and(|earlier| earlier != new_count) {
                return Err(CalloutError::TwoCounts);
            }
        } else if let Some(modifier) = scanner.try_parse(|scanner| {
            words::parse_modifier(scanner)
                .filter(|modifier| facet.zone().is_none() || modifier.is_extent())
        }) {
            facet.add_modifier(modifier);
        } else if let Some(total) = scanner.try_parse(parse_total) {
            let pitch = facet.dimension().and_then(|dimension| dimension.nominal.as_ref());
            let count = Decimal::new(count.unwrap_or_default() as i64, 0);
            if pitch.is_none_or(|pitch| pitch * &count != total) {
                return Err(CalloutError::WrongTotal);
            }
            facet.remarks.push(format!("(={total})"));
        } else if let Some(remark) = parse_remark(scanner, facet)? {
            facet.remarks.push(remark.to_owned());
        } else {
            if scanner.peek() == "." {
                scanner.eat_symbol(&["."]);
            }
            return Ok(());
        }
    }
}

/// Parses the overall length that follows a pitch, as in `5 x 10 (=50)` (ISO 129-1).
fn parse_total(scanner: &mut Scanner) -> Option<Decimal> {
    if !scanner.eat_symbol(&["(=", "( ="]) {
        return None;
    }
    let total = scanner.eat_number().ok()??;
    scanner.eat_symbol(&["°"]);
    scanner.eat_symbol(&[")"]).then_some(total)
}

fn starts_facet(scanner: &Scanner) -> bool {
    let is_kind_with_value = |mut scanner: Scanner| {
        let has_kind = words::parse_dimension_kind(&mut scanner).is_some()
            || words::parse_roughness(&mut scanner).is_some()
            || words::parse_frame_kind(&mut scanner).is_some()
            || scanner.eat_word(&["X"]);
        has_kind
            && !scanner.peek().starts_with('↔')
            && (scanner.sees_number()
                || scanner.peek_letters().is_empty() && !scanner.is_at_end()
                || scanner.sees_word(words::DIAMETER))
    };
    is_kind_with_value(*scanner)
        || words::parse_hole_symbol(&mut { *scanner }).is_some()
        || crate::thread::parse_designation(&mut { *scanner }).is_some()
}

/// Parses words up to the next comma, number or facet.
fn parse_remark<'a>(
    scanner: &mut Scanner<'a>,
    facet: &Requirement,
) -> Result<Option<&'a str>, CalloutError> {
    let start = *scanner;
    let mut lookahead = *scanner;
    let is_bracketed = lookahead.eat_symbol(&["("]);
    let first_word = lookahead;
    while !lookahead.peek_letters().is_empty() && !starts_facet(&lookahead) {
        lookahead.advance(lookahead.peek_letters().len());
        if !lookahead.sees_number() {
            lookahead.eat_symbol(&[".", "-", "/", "'", "&", "↔"]);
        }
    }
    let remark = lookahead.text_since(&first_word);
    if remark.is_empty() || is_bracketed && !lookahead.eat_symbol(&[")"]) {
        return Ok(None);
    }
    // After ⌀ or a toleranced R the number is surely a length, whatever words follow.
    let is_length = facet.dimension().is_some_and(|dimension| match facet.kind {
        CharacteristicKind::Diameter
        | CharacteristicKind::SphericalDiameter
        | CharacteristicKind::Depth => true,
        CharacteristicKind::Radius | CharacteristicKind::SphericalRadius => {
            dimension.tolerance.is_some()
        }
        _ => false,
    });
    let is_recognized_remark =
        first_word.sees_word(words::REMARKS) || !facet.remarks.is_empty() || remark.contains('↔');
    let runs_into_number = !leading_digits(lookahead.remaining_with_leading_space()).is_empty()
        || remark.ends_with('-');
    if !is_length && !is_recognized_remark || words::has_qualifier(remark) || runs_into_number {
        return Err(start.unexpected_text_error());
    }
    *scanner = lookahead;
    Ok(Some(remark))
}
