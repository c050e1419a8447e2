//! Wording that messages and reports share.

use std::borrow::Cow;

/// Text from a file, on one line and unable to steer the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) {
        text.replace(char::is_control, " ").into()
    } else {
        text.into()
    }
}

/// `1 instance`, `4 instances`.
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `A, B and 3 more`, where `max_listed` is 2.
pub fn list_some(names: impl ExactSizeIterator<Item = impl ToString>, max_listed: usize) -> String {
    let unlisted = names.len().saturating_sub(max_listed);
    let listed = names.take(max_listed).map(|name| name.to_string()).collect::<Vec<_>>().join(", ");
    if unlisted > 0 { format!("{listed} and {unlisted} more") } else { listed }
}
