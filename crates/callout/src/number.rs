//! Parses numbers with a decimal point or a decimal comma.

use hextag_model::Decimal;

use crate::error::CalloutError;

/// The decimal marks that a text or a table is seen to use. They decide whether `1,250` is 1.25 or
/// 1250.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct DecimalMarks {
    pub has_point: bool,
    pub has_comma: bool,
}

impl DecimalMarks {
    pub const POINT: Self = Self { has_point: true, has_comma: false };

    /// Collects the marks of the numbers in `text` that can be read only one way.
    pub fn seen_in(text: &str) -> Self {
        let runs = text.split(|c: char| !c.is_ascii_digit() && c != '.' && c != ',');
        let unambiguous_numbers = runs
            .map(|run| run.trim_end_matches(['.', ',']))
            .filter(|run| run.matches(['.', ',']).count() == 1 && !run.starts_with(','))
            .filter(|run| !may_have_thousands_separator(run));
        unambiguous_numbers.fold(Self::default(), |marks, run| {
            marks.union(Self { has_point: run.contains('.'), has_comma: run.contains(',') })
        })
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            has_point: self.has_point || other.has_point,
            has_comma: self.has_comma || other.has_comma,
        }
    }

    /// Returns `fallback` if no mark has been seen.
    pub fn or(self, fallback: Self) -> Self {
        if self == Self::default() { fallback } else { self }
    }
}

/// Whether the mark may be a thousands separator, as in `1,250` and `1.250`.
pub fn may_have_thousands_separator(digits: &str) -> bool {
    digits.split_once(['.', ',']).is_some_and(|(integer, fraction)| {
        (1..=3).contains(&integer.len()) && !integer.starts_with('0') && fraction.len() == 3
    })
}

/// The digits that `text` starts with, and the marks among them.
pub fn leading_digits(text: &str) -> &str {
    let bytes = text.as_bytes();
    let is_part_of_number = |index: usize| match bytes[index] {
        b'0'..=b'9' => true,
        b',' if index == 0 => false,
        b'.' | b',' => bytes.get(index + 1).is_some_and(u8::is_ascii_digit),
        _ => false,
    };
    &text[..(0..bytes.len()).take_while(|&index| is_part_of_number(index)).count()]
}

/// Parses what [`leading_digits`] returned.
pub fn parse_decimal(digits: &str, marks: DecimalMarks) -> Result<Decimal, CalloutError> {
    let is_known_decimal_mark =
        if digits.contains(',') { marks.has_comma && !marks.has_point } else { !marks.has_comma };
    if may_have_thousands_separator(digits) && !is_known_decimal_mark {
        return Err(CalloutError::DecimalOrThousands(digits.to_owned()));
    }
    digits.replace(',', ".").parse().map_err(|_| CalloutError::SeveralMarks(digits.to_owned()))
}
