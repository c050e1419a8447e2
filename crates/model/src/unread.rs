//! Annotations that could not be read as requirements.

use hextag_diagnostic::{Code, Message};
use serde::{Deserialize, Serialize};

/// Something in the file that may be a requirement, but could not be read as one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct UnreadAnnotation {
    pub annotation_id: String,
    pub name: Option<String>,
    pub line: u32,
    /// The kind of cause, which is what a program decides by.
    #[serde(skip, default = "legacy::uncoded")]
    pub code: Code,
    #[serde(with = "legacy")]
    pub reason: Message,
    /// Whether the annotation is in the file that the model was derived from, and not in the model
    /// itself.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[serde(rename = "is_carried")]
    pub is_from_other_file: bool,
    /// How a user resolved the annotation: `added as <PC012>`, or the reason for dismissing it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[serde(rename = "settled")]
    pub resolution: Option<String>,
}

impl UnreadAnnotation {
    pub fn new(
        annotation_id: String,
        name: Option<String>,
        line: u32,
        code: Code,
        reason: impl Into<Message>,
    ) -> Self {
        Self {
            annotation_id,
            name,
            line,
            code,
            reason: reason.into(),
            is_from_other_file: false,
            resolution: None,
        }
    }

    /// The id for the `number`th unread row that balloon lists have added to a ledger.
    pub fn list_row_id(number: usize) -> String {
        format!("list-{number}")
    }

    /// Whether this is a row of a balloon list. Such rows are kept when the model is revised.
    pub fn is_list_row(&self) -> bool {
        self.annotation_id
            .strip_prefix("list-")
            .is_some_and(|number| number.parse::<usize>().is_ok())
    }

    /// Whether the annotation is only a graphic, with no semantic content to read.
    pub fn is_graphics_only(&self) -> bool {
        self.code == crate::codes::GRAPHICS_ONLY
            || self.reason.to_string().starts_with("graphics only")
    }
}

mod legacy {
    use super::*;
    pub fn uncoded() -> Code {
        Code::UNCODED
    }
    pub fn serialize<S: serde::Serializer>(
        message: &Message,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.collect_str(message)
    }
    pub fn deserialize<'de, D: serde::Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Message, D::Error> {
        String::deserialize(deserializer).map(Message::from_stored)
    }
}
