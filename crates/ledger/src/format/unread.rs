//! The stored form of an unread annotation.

use std::sync::Arc;

use hextag_diagnostic::{Code, Message};
use hextag_model::{UnreadAnnotation, UnreadResolution};
use hextag_stored::{SheetCallout, Tag};
use serde::{Deserialize, Serialize};

/// An annotation that could not be read. It may be a requirement.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Unread {
    /// The annotation's id in the model, or list-N for a row of a balloon list.
    pub annotation_id: String,
    /// The annotation's name or text.
    pub name: Option<String>,
    /// The annotation's line in its file.
    pub line: u32,
    /// The code for the cause, such as annotation/graphics-only.
    pub code: String,
    /// The cause, as text for people to read.
    pub reason: String,
    /// Whether the annotation is in a balloon list or in the file that the model was derived from.
    #[serde(rename = "is_carried", default, skip_serializing_if = "std::ops::Not::not")]
    pub is_from_other_file: bool,
    /// Where a drawing prints the annotation.
    #[serde(rename = "callout", default, skip_serializing_if = "Option::is_none")]
    pub sheet_callout: Option<SheetCallout>,
    /// What a user decided about the annotation.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub resolution: Option<Resolution>,
}

impl From<&UnreadAnnotation> for Unread {
    fn from(value: &UnreadAnnotation) -> Self {
        let UnreadAnnotation {
            annotation_id,
            name,
            line_number: line,
            code,
            reason,
            is_from_other_file,
            sheet_callout,
            resolution,
        } = value;
        Self {
            annotation_id: annotation_id.clone(),
            name: name.clone(),
            line: *line,
            code: code.to_string(),
            reason: reason.to_string(),
            is_from_other_file: *is_from_other_file,
            sheet_callout: sheet_callout.as_deref().map(Into::into),
            resolution: resolution.as_ref().map(Into::into),
        }
    }
}

impl From<Unread> for UnreadAnnotation {
    fn from(stored: Unread) -> Self {
        Self {
            annotation_id: stored.annotation_id,
            name: stored.name,
            line_number: stored.line,
            code: Code::from_stored(stored.code),
            reason: Message::from_stored(stored.reason),
            is_from_other_file: stored.is_from_other_file,
            sheet_callout: stored.sheet_callout.map(|callout| Arc::new(callout.into())),
            resolution: stored.resolution.map(Into::into),
        }
    }
}

/// What a user decided about an unread annotation.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(super) enum Resolution {
    /// The user typed the annotation's requirement.
    Added {
        /// The tag that the requirement got.
        tag: Tag,
    },
    /// The annotation is not a requirement.
    Dismissed {
        /// The reason that the user gave.
        reason: String,
    },
}

impl From<&UnreadResolution> for Resolution {
    fn from(value: &UnreadResolution) -> Self {
        match value {
            UnreadResolution::Added { tag } => Self::Added { tag: tag.into() },
            UnreadResolution::Dismissed { reason } => Self::Dismissed { reason: reason.clone() },
        }
    }
}

impl From<Resolution> for UnreadResolution {
    fn from(stored: Resolution) -> Self {
        match stored {
            Resolution::Added { tag } => Self::Added { tag: tag.into() },
            Resolution::Dismissed { reason } => Self::Dismissed { reason },
        }
    }
}
