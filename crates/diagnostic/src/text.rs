//! Wording that messages and reports share.

use std::borrow::Cow;

/// Replaces control characters with spaces, so that text from a file stays on one line and cannot
/// steer the terminal.
pub fn replace_control_characters(text: &str) -> Cow<'_, str> {
    if text.contains(char::is_control) {
        text.replace(char::is_control, " ").into()
    } else {
        text.into()
    }
}

/// Writes a number with its noun, such as `1 instance` or `4 instances`.
pub fn count_with_noun(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Lists the first names and counts the rest, such as `A, B and 3 more` where `max_listed` is 2.
pub fn abbreviated_list(
    names: impl ExactSizeIterator<Item = impl ToString>,
    max_listed: usize,
) -> String {
    let unlisted_count = names.len().saturating_sub(max_listed);
    let listed_names =
        names.take(max_listed).map(|name| name.to_string()).collect::<Vec<_>>().join(", ");
    if unlisted_count > 0 {
        format!("{listed_names} and {unlisted_count} more")
    } else {
        listed_names
    }
}
