//! Reading a TOML file that a user wrote.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_xml::TextPosition;
use serde::de::DeserializeOwned;

use crate::codes;
use crate::error::Error;
use crate::input::decode_text;

pub(crate) const BACKSLASH_ADVICE: &str = r"between double quotes a backslash is an escape: put a Windows path in single quotes, as in 'C:\QIF3'";

pub(crate) fn parse_toml<T: DeserializeOwned>(path: &Path, bytes: Vec<u8>) -> Result<T, Error> {
    let text = decode_text(path, bytes)?;
    toml::from_str(&text).map_err(|error| {
        let line =
            error.span().map(|span| TextPosition::from_offset(&text, span.start).line_number);
        let line_text = line.and_then(|line| text.lines().nth((line as usize).checked_sub(1)?));
        let mut diagnostic = Diagnostic::error(codes::INVALID_TOML, error.message()).at_line(line);
        if line_text.is_some_and(|text| text.contains('\\') && text.contains('"')) {
            diagnostic = diagnostic.with_advice(BACKSLASH_ADVICE, []);
        } else if error.message().contains("expected a string") {
            // The parser's errors have no kind. Only this advice is lost if their wording changes.
            diagnostic = diagnostic.with_advice("put the value in quotes", []);
        }
        Error::invalid_file(path, diagnostic)
    })
}
