//! Makes text from a file safe to print.

use std::borrow::Cow;

/// Replaces control characters with spaces, so that the text stays on one line and cannot send
/// escape sequences to a terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) {
        text.replace(char::is_control, " ").into()
    } else {
        text.into()
    }
}
