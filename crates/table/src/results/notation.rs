//! How one file writes its numbers and dates.

use hextag_callout::{DecimalMarks, leading_digits, may_have_thousands_separator};
use hextag_ingest::DateOrder;

use super::DecimalMark;
use super::fields::ResultField;

#[derive(Default, Clone, Copy)]
pub(super) struct Notation {
    /// The decimal mark that the user named.
    pub user_decimal_mark: Option<DecimalMark>,
    pub seen_decimal_marks: DecimalMarks,
    /// The marks in nominals and limits. Those may come from a template, while the results were
    /// typed in another country.
    pub specification_decimal_marks: DecimalMarks,
    pub date_order: Option<DateOrder>,
}

/// The two ways to read a number such as `1,250`.
pub(super) struct AmbiguousNumber {
    pub as_decimal: String,
    pub as_integer: String,
}

impl Notation {
    pub fn for_field(&self, field: ResultField) -> Self {
        let decimal_marks = self.specification_decimal_marks;
        if field.is_specification() && decimal_marks.has_point != decimal_marks.has_comma {
            Self { user_decimal_mark: None, seen_decimal_marks: decimal_marks, ..*self }
        } else {
            *self
        }
    }

    /// Whether a point is surely a decimal mark.
    pub fn has_only_points(&self) -> bool {
        self.user_decimal_mark != Some(DecimalMark::Comma) && !self.seen_decimal_marks.has_comma
    }

    /// Rewrites each number in `text` with a decimal point and no thousands mark.
    pub fn normalize_numbers(&self, text: &str) -> Result<String, AmbiguousNumber> {
        let mut normalized_text = String::with_capacity(text.len());
        let mut remaining = text;
        while let Some(first) = remaining.chars().next() {
            let digits = leading_digits(remaining);
            if digits.is_empty() {
                normalized_text.push(first);
                remaining = &remaining[first.len_utf8()..];
            } else {
                normalized_text += &self.normalize_number(
                    digits,
                    DecimalMarks::seen_in(text).or(self.seen_decimal_marks),
                )?;
                remaining = &remaining[digits.len()..];
            }
        }
        Ok(normalized_text)
    }

    fn normalize_number(
        &self,
        digits: &str,
        seen_decimal_marks: DecimalMarks,
    ) -> Result<String, AmbiguousNumber> {
        let as_integer = || digits.replace(['.', ','], "");
        let decimal = digits.replace(',', ".");
        if !may_have_thousands_separator(digits) {
            return Ok(remove_thousands_mark(digits).unwrap_or(decimal));
        }
        let (mark, is_evident) = if digits.contains(',') {
            (DecimalMark::Comma, seen_decimal_marks.has_comma && !seen_decimal_marks.has_point)
        } else {
            (DecimalMark::Point, !seen_decimal_marks.has_comma)
        };
        match self.user_decimal_mark {
            Some(user_decimal_mark) if user_decimal_mark != mark => Ok(as_integer()),
            None if !is_evident => {
                Err(AmbiguousNumber { as_decimal: decimal, as_integer: as_integer() })
            }
            _ => Ok(decimal),
        }
    }
}

/// Normalizes `1,234.5` or `1.234,5`. A number with both marks is not ambiguous.
fn remove_thousands_mark(digits: &str) -> Option<String> {
    let (integer, fraction) = digits.rsplit_once(['.', ','])?;
    let is_other_mark = !integer.contains(&digits[integer.len()..=integer.len()]);
    (is_other_mark && may_have_thousands_separator(integer))
        .then(|| format!("{}.{fraction}", integer.replace(['.', ','], "")))
}
