//! Annotations that could not be read as requirements.

use std::fmt;
use std::sync::Arc;

use hextag_diagnostic::{Code, Message};
use hextag_mbc::Tag;

use crate::sheet_callout::SheetCallout;

/// Something in the file that may be a requirement, but could not be read as one.
#[derive(Debug, Clone, PartialEq)]
pub struct UnreadAnnotation {
    pub annotation_id: String,
    pub name: Option<String>,
    pub line_number: u32,
    /// The kind of cause. Programs test this code, and not the text of `reason`.
    pub code: Code,
    pub reason: Message,
    /// Whether the annotation is in the file that the model was derived from, and not in the model
    /// itself.
    pub is_from_other_file: bool,
    /// Where a drawing prints it.
    pub sheet_callout: Option<Arc<SheetCallout>>,
    pub resolution: Option<UnreadResolution>,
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
            line_number: line,
            code,
            reason: reason.into(),
            is_from_other_file: false,
            sheet_callout: None,
            resolution: None,
        }
    }

    /// The id for the `number`th unread row that balloon lists have added to a ledger.
    pub fn balloon_list_row_id(number: usize) -> String {
        format!("list-{number}")
    }

    /// Whether this is a row of a balloon list. Such rows are kept when the model is revised.
    pub fn is_balloon_list_row(&self) -> bool {
        self.annotation_id
            .strip_prefix("list-")
            .is_some_and(|number| number.parse::<usize>().is_ok())
    }

    /// Whether the annotation is only a graphic, with no semantic content to read.
    pub fn is_graphics_only(&self) -> bool {
        self.code == crate::codes::GRAPHICS_ONLY
    }
}

/// What a user decided about an unread annotation.
#[derive(Debug, Clone, PartialEq)]
pub enum UnreadResolution {
    /// The user typed the annotation's requirement, which got this tag.
    Added { tag: Tag },
    /// The annotation is not a requirement.
    Dismissed { reason: String },
}

impl fmt::Display for UnreadResolution {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Added { tag } => write!(f, "added as <{tag}>"),
            Self::Dismissed { reason } => write!(f, "dismissed: {reason}"),
        }
    }
}
