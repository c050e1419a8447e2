//! Annotations that could not be read as requirements.

use serde::{Deserialize, Serialize};

/// Something in the file that may be a requirement, but could not be read as one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Unread {
    pub annotation_id: String,
    pub name: Option<String>,
    pub line: u32,
    pub reason: String,
    /// Whether the annotation is in the file that the model was derived from, and not in the model
    /// itself.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_carried: bool,
    /// How a user resolved the annotation: `added as <PC012>`, or the reason for dismissing it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub settled: Option<String>,
}

impl Unread {
    pub fn new(annotation_id: String, name: Option<String>, line: u32, reason: String) -> Self {
        Self { annotation_id, name, line, reason, is_carried: false, settled: None }
    }

    /// The id for the `number`th unread row that balloon lists have added to a ledger.
    pub fn listed_id(number: usize) -> String {
        format!("list-{number}")
    }

    /// Whether this is a row of a balloon list. Such rows are kept when the model is revised.
    pub fn is_listed(&self) -> bool {
        self.annotation_id
            .strip_prefix("list-")
            .is_some_and(|number| number.parse::<usize>().is_ok())
    }

    /// Whether the annotation is only a graphic, with no semantic content to read.
    pub fn is_picture(&self) -> bool {
        self.reason.starts_with("graphics only")
    }
}
