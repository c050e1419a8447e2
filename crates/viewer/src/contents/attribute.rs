//! Labeled values for the page's lists.

use serde::Serialize;

/// A label and its value.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(super) struct Attribute(String, String);

/// Leaves out the entries that have no value, or an empty one.
pub(super) fn nonempty_attributes<'a>(
    entries: impl IntoIterator<Item = (&'a str, Option<String>)>,
) -> Vec<Attribute> {
    let mut attributes = Vec::new();
    for (label, value) in entries {
        if let Some(value) = value.filter(|value| !value.is_empty()) {
            attributes.push(Attribute(label.to_owned(), value));
        }
    }
    attributes
}
