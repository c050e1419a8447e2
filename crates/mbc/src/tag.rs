//! Base tags (MBC §5.4.4.1).

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;
use std::str::FromStr;

use crate::SyntaxError;
use crate::cursor::Cursor;

/// A base tag such as `PC007`. Only the number identifies it (MBC §5.4.4.1):
/// `PC007`, `7` and `RT07` are one tag, though each keeps its spelling.
#[derive(Debug, Clone)]
pub struct Tag {
    prefix: Box<str>,
    number: NonZeroU32,
    /// The width that leading zeros pad the number to.
    min_digit_count: u8,
}

impl Tag {
    /// `prefix` must be letters.
    pub fn new(prefix: &str, number: NonZeroU32, digits: u8) -> Self {
        Self { prefix: prefix.into(), number, min_digit_count: digits }
    }

    pub fn prefix(&self) -> &str {
        &self.prefix
    }

    pub fn number(&self) -> u32 {
        self.number.get()
    }

    /// A tag spelled like this one, with another number.
    pub fn with_number(&self, number: NonZeroU32) -> Self {
        Self { number, ..self.clone() }
    }

    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        let prefix = cursor.take_token(char::is_alphabetic);
        if cursor.peek().is_some_and(|c| c.is_ascii_digit())
            && cursor.byte_offset > prefix.span().end
        {
            let space = prefix.span().end..cursor.byte_offset;
            return Err(SyntaxError::new("a tag cannot contain a space (MBC 4.2.7)", space));
        }
        let start = cursor.byte_offset;
        reject_letter_typed_for_digit(cursor)?;
        let number = parse_positive_integer(cursor, "a tag's number")?;
        let digits = u8::try_from(cursor.byte_offset - start).map_err(|_| {
            SyntaxError::new("a tag has at most 255 digits", start..cursor.byte_offset)
        })?;
        Ok(Self { prefix: prefix.text.into(), number, min_digit_count: digits })
    }
}

/// `PC0O3` and `PC1l2` are typing errors, and not the numbers 0 and 1 with something after them.
fn reject_letter_typed_for_digit(cursor: &Cursor) -> Result<(), SyntaxError> {
    let text = cursor.remaining_text();
    let text_after_digits = text.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &text[..text.len() - text_after_digits.len()];
    let mut following_chars = text_after_digits.chars();
    let (letter, digit) = match following_chars.next() {
        Some(letter @ ('O' | 'o')) => (letter, 0),
        Some(letter @ ('I' | 'l')) => (letter, 1),
        _ => return Ok(()),
    };
    // After a complete number, a final letter is a facet or a feature.
    let is_inside_number = digits.bytes().all(|digit| digit == b'0')
        || following_chars.next().is_some_and(|c| c.is_ascii_digit());
    if digits.is_empty() || !is_inside_number {
        return Ok(());
    }
    let offset = cursor.byte_offset + digits.len();
    Err(SyntaxError::new(
        format!("a tag's number has the letter `{letter}` in it (MBC 5.4.4.1)"),
        offset..offset + 1,
    )
    .with_help(format!("did you mean the digit {digit}?")))
}

/// Parses what MBC §3.34 calls a "numeric": an integer above zero.
pub(crate) fn parse_positive_integer(
    cursor: &mut Cursor,
    description: &str,
) -> Result<NonZeroU32, SyntaxError> {
    let (number, span) = cursor.parse_integer(description)?;
    NonZeroU32::new(number)
        .ok_or_else(|| SyntaxError::new(format!("{description} cannot be zero (MBC 3.34)"), span))
}

impl PartialEq for Tag {
    fn eq(&self, other: &Self) -> bool {
        self.number == other.number
    }
}

impl Eq for Tag {}

impl Hash for Tag {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.number.hash(state);
    }
}

impl Ord for Tag {
    fn cmp(&self, other: &Self) -> Ordering {
        self.number.cmp(&other.number)
    }
}

impl PartialOrd for Tag {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}{:0width$}",
            self.prefix,
            self.number,
            width = usize::from(self.min_digit_count)
        )
    }
}

impl FromStr for Tag {
    type Err = SyntaxError;

    /// Reads `PC007` or `<PC007>`.
    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, |cursor| parse_optionally_bracketed(cursor, Self::parse))
    }
}

pub(crate) fn parse_optionally_bracketed<T>(
    cursor: &mut Cursor,
    parse: fn(&mut Cursor) -> Result<T, SyntaxError>,
) -> Result<T, SyntaxError> {
    let is_bracketed = cursor.eat('<');
    let value = parse(cursor)?;
    if is_bracketed {
        cursor.expect('>', "to close the tag")?;
    }
    Ok(value)
}

crate::impl_serde_as_string!(Tag);
