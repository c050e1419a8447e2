//! Base UUIDs (MBC §5.4.4.2).

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use crate::SyntaxError;
use crate::cursor::Cursor;

const TEXT_LENGTH: usize = 36;

/// A UUID of any version or variant. Comparison ignores letter case, but each UUID keeps its
/// spelling, because MBC §4.2.6 forbids changing a UUID.
#[derive(Debug, Clone, Copy)]
pub struct Uuid {
    value: uuid::Uuid,
    /// Bit `i` is set where character `i` was upper case.
    upper_case_bits: u64,
}

impl Uuid {
    pub const NIL: Self = Self { value: uuid::Uuid::nil(), upper_case_bits: 0 };

    /// A new UUID of version 4.
    pub fn random() -> Self {
        Self { value: uuid::Uuid::new_v4(), upper_case_bits: 0 }
    }

    /// The version 5 UUID of `name`, with this UUID as the namespace. It is the same every time.
    pub fn derive_from_name(self, name: &str) -> Self {
        Self { value: uuid::Uuid::new_v5(&self.value, name.as_bytes()), upper_case_bits: 0 }
    }

    /// Consumes a UUID if one comes next.
    pub(crate) fn eat(cursor: &mut Cursor) -> Option<Self> {
        cursor.take_while(char::is_whitespace);
        let text = cursor.remaining_text().get(..TEXT_LENGTH)?;
        let value = uuid::Uuid::try_parse(text).ok()?;
        cursor.byte_offset += TEXT_LENGTH;
        let upper_case_bits = text
            .bytes()
            .rev()
            .fold(0, |bits, byte| bits << 1 | u64::from(byte.is_ascii_uppercase()));
        Some(Self { value, upper_case_bits })
    }

    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        Self::eat(cursor).ok_or_else(|| {
            let span = cursor.byte_offset..cursor.byte_offset + cursor.remaining_text().len();
            SyntaxError::new("a UUID is hexadecimal digits in groups of 8-4-4-4-12", span)
        })
    }
}

impl PartialEq for Uuid {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl Eq for Uuid {}

impl Hash for Uuid {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl Ord for Uuid {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl PartialOrd for Uuid {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Uuid {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut buffer = [0; TEXT_LENGTH];
        let text = self.value.hyphenated().encode_lower(&mut buffer);
        for i in (0..TEXT_LENGTH).filter(|i| self.upper_case_bits >> i & 1 == 1) {
            text[i..=i].make_ascii_uppercase();
        }
        f.write_str(text)
    }
}

impl FromStr for Uuid {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, Self::parse)
    }
}

crate::impl_serde_as_string!(Uuid);
