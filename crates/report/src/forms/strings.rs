//! Prepares strings for a form's fields.

use std::collections::HashSet;
use std::hash::Hash;

/// A missing value is left blank, to be filled in by hand.
pub(super) fn text_or_blank(text: &Option<String>) -> &str {
    text.as_deref().unwrap_or_default()
}

/// Drops empty texts and repeats, and keeps the order.
pub(super) fn distinct_nonempty<T: AsRef<str> + Clone + Eq + Hash>(
    texts: impl IntoIterator<Item = T>,
) -> Vec<T> {
    let mut seen_texts = HashSet::new();
    texts
        .into_iter()
        .filter(|text| !text.as_ref().is_empty() && seen_texts.insert(text.clone()))
        .collect()
}

pub(super) fn capitalize(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The date part of an ISO 8601 date and time.
pub(super) fn date_of(time: &str) -> &str {
    time.split_once('T').map_or(time, |(date, _)| date)
}
