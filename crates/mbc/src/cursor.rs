//! A position in designator text. Spaces between the parts of a designator are ignored
//! (MBC §4.2.7).

use std::ops::Range;

use crate::SyntaxError;
use crate::text::{DesignatorString, is_quote};

/// A run of letters and digits, possibly empty.
pub(crate) struct Word<'a> {
    pub text: &'a str,
    pub start_offset: usize,
}

impl Word<'_> {
    pub fn span(&self) -> Range<usize> {
        self.start_offset..self.start_offset + self.text.len()
    }

    pub fn is_code(&self, code: &str) -> bool {
        self.text.eq_ignore_ascii_case(code)
    }
}

#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    input: &'a str,
    pub byte_offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(input: &'a str) -> Self {
        Self { input, byte_offset: 0 }
    }

    /// Runs `parse`, and fails unless it consumes all of `input`.
    pub fn parse_all<T>(
        input: &'a str,
        parse: impl FnOnce(&mut Self) -> Result<T, SyntaxError>,
    ) -> Result<T, SyntaxError> {
        let mut cursor = Self::new(input);
        let value = parse(&mut cursor)?;
        match cursor.peek() {
            None => Ok(value),
            Some(_) => Err(cursor.expected_error("the end")),
        }
    }

    pub fn remaining_text(&self) -> &'a str {
        &self.input[self.byte_offset..]
    }

    /// The next character that is not a space.
    pub fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        // The standard's own text has a full-width colon (MBC §8.4.5).
        self.remaining_text().chars().next().map(|c| if c == '：' { ':' } else { c })
    }

    pub fn eat_if(&mut self, accepts: impl Fn(char) -> bool) -> bool {
        let is_match = self.peek().is_some_and(accepts);
        if is_match {
            self.byte_offset += self.next_char_len();
        }
        is_match
    }

    pub fn eat(&mut self, expected_char: char) -> bool {
        self.eat_if(|c| c == expected_char)
    }

    pub fn expect(&mut self, expected_char: char, purpose: &str) -> Result<(), SyntaxError> {
        if self.eat(expected_char) {
            Ok(())
        } else {
            Err(self.expected_error(&format!("`{expected_char}` {purpose}")))
        }
    }

    pub fn expected_error(&mut self, description: &str) -> SyntaxError {
        let actual_text =
            self.peek().map_or("the end".to_owned(), |c| format!("`{}`", c.escape_debug()));
        SyntaxError::new(
            format!("expected {description}, found {actual_text}"),
            self.byte_offset..self.byte_offset + self.next_char_len(),
        )
    }

    /// Consumes characters for as long as `accepts` returns true. Leading space is not skipped.
    pub fn take_while(&mut self, accepts: impl Fn(char) -> bool) -> Word<'a> {
        let (remaining, start) = (self.remaining_text(), self.byte_offset);
        let text = &remaining[..remaining.find(|c| !accepts(c)).unwrap_or(remaining.len())];
        self.byte_offset += text.len();
        Word { text, start_offset: start }
    }

    /// Like [`Self::take_while`], after any leading space.
    pub fn take_token(&mut self, accepts: impl Fn(char) -> bool) -> Word<'a> {
        self.peek();
        self.take_while(accepts)
    }

    pub fn take_word(&mut self) -> Word<'a> {
        self.take_token(char::is_alphanumeric)
    }

    /// Consumes the next word only if it is `code`.
    pub fn eat_word(&mut self, code: &str) -> bool {
        self.try_consume(|lookahead| lookahead.take_word().is_code(code))
    }

    /// Runs `parse`, and keeps what it consumed only if it returns true.
    pub fn try_consume(&mut self, parse: impl FnOnce(&mut Self) -> bool) -> bool {
        let mut lookahead = self.clone();
        let is_match = parse(&mut lookahead);
        if is_match {
            *self = lookahead;
        }
        is_match
    }

    pub fn is_at_quote(&mut self) -> bool {
        self.peek().is_some_and(is_quote)
    }

    pub fn parse_quoted(&mut self, description: &str) -> Result<DesignatorString, SyntaxError> {
        if !self.is_at_quote() {
            return Err(self.expected_error(&format!("{description} in double quotes")));
        }
        let opening_quote = self.byte_offset..self.byte_offset + self.next_char_len();
        self.byte_offset = opening_quote.end;
        let quoted_text = self.take_while(|c| !is_quote(c));
        if !self.eat_if(is_quote) {
            return Err(SyntaxError::new("this quote is never closed", opening_quote));
        }
        DesignatorString::validate(
            quoted_text.text.to_owned(),
            opening_quote.start..self.byte_offset,
        )
    }

    /// Parses a free-form string. It is either quoted, or made of the characters that
    /// `is_unquoted_char` accepts, with its spaces removed.
    pub fn parse_string(
        &mut self,
        description: &str,
        is_unquoted_char: fn(char) -> bool,
    ) -> Result<DesignatorString, SyntaxError> {
        if self.is_at_quote() {
            return self.parse_quoted(description);
        }
        let run = self.take_while(|c| is_unquoted_char(c) || c.is_whitespace());
        if run.text.is_empty() {
            return Err(self.expected_error(description));
        }
        DesignatorString::validate(run.text.split_whitespace().collect(), run.span())
    }

    pub fn parse_integer(&mut self, description: &str) -> Result<(u32, Range<usize>), SyntaxError> {
        let digits = self.take_token(|c| c.is_ascii_digit());
        if digits.text.is_empty() {
            return Err(self.expected_error(description));
        }
        let too_large =
            || SyntaxError::new(format!("{description} is at most {}", u32::MAX), digits.span());
        Ok((digits.text.parse().map_err(|_| too_large())?, digits.span()))
    }

    fn next_char_len(&self) -> usize {
        self.remaining_text().chars().next().map_or(0, char::len_utf8)
    }
}
