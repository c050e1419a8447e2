//! Free-form strings inside designators (MBC §4.2.7).

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::SyntaxError;

/// A free-form string: not empty, and with no double quote or control character.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct DesignatorString(String);

pub(crate) fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}

fn is_forbidden(c: char) -> bool {
    is_quote(c) || c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}')
}

impl DesignatorString {
    pub(crate) fn validate(text: String, span: Range<usize>) -> Result<Self, SyntaxError> {
        if text.is_empty() {
            Err(SyntaxError::new("the text is empty", span))
        } else if text.contains(is_forbidden) {
            Err(SyntaxError::new(
                "the text cannot contain a double quote or a control character",
                span,
            ))
        } else {
            Ok(Self(text))
        }
    }

    /// Makes a string from another format's text, replacing what a designator cannot hold.
    pub fn from_lossy(text: &str) -> Option<Self> {
        let text = text.replace(is_quote, "'").replace(is_forbidden, " ");
        let text = text.trim();
        (!text.is_empty()).then(|| Self(text.to_owned()))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Writes the string in quotes, unless `is_unquoted_char` accepts all of it.
    pub(crate) fn write_quoted_if_needed(
        &self,
        f: &mut fmt::Formatter,
        is_unquoted_char: fn(char) -> bool,
    ) -> fmt::Result {
        if self.0.chars().all(|c| is_unquoted_char(c) && !c.is_whitespace()) {
            f.write_str(&self.0)
        } else {
            write!(f, "\"{}\"", self.0)
        }
    }
}

impl fmt::Display for DesignatorString {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl FromStr for DesignatorString {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Self::validate(text.to_owned(), 0..text.len())
    }
}

crate::impl_serde_as_string!(DesignatorString);
