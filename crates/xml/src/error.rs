//! An error at an offset in the text.

use hextag_diagnostic::{Code, Diagnostic};

use crate::TextPosition;

pub(crate) fn error_at_offset(code: Code, message: &str, text: &str, offset: usize) -> Diagnostic {
    let TextPosition { line_number: line, column } = TextPosition::from_offset(text, offset);
    Diagnostic::error(code, message).at_line(line).at_column(column)
}
