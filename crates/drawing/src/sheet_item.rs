//! What a group of text on a sheet turned out to be. Each run of text is in at most one item.

use hextag_model::ReviewReason;
use kurbo::{Point, Rect};

use crate::found_callout::CalloutRole;
use crate::ignored_text::IgnoredTextReason;

#[derive(Debug, Clone)]
pub(crate) struct SheetItem {
    pub content: ItemContent,
    pub text: String,
    pub bounds: Rect,
    /// How many of its runs have a digit or an unknown glyph.
    pub number_count: usize,
    pub anchors: Vec<Point>,
    pub review: Option<ReviewReason>,
    /// Whether any of its digits was recognized by its shape.
    pub is_read_by_shape: bool,
    pub view_index: Option<usize>,
}

impl SheetItem {
    /// An item that has no text on the sheet.
    pub fn without_text(content: ItemContent, bounds: Rect) -> Self {
        Self {
            content,
            text: String::new(),
            bounds,
            number_count: 0,
            anchors: Vec::new(),
            review: None,
            is_read_by_shape: false,
            view_index: None,
        }
    }

    pub fn is_callout(&self) -> bool {
        matches!(self.content, ItemContent::Callout { .. })
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ItemContent {
    Callout {
        role: CalloutRole,
        /// For a frame, the index of the item that it stands under.
        size_above: Option<usize>,
    },
    Note(NoteKind),
    /// A number in a symbol. It asks at its place for what the note of that number says.
    Flag,
    TableValue {
        name: String,
        repeat_count: usize,
    },
    GeneralTolerances,
    Ignored(IgnoredTextReason),
    Unread(UnreadCause),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum NoteKind {
    Free,
    Numbered {
        /// Such as `4`, `B` or `5a`.
        number: String,
        /// Whether the number is in a symbol, which flags in the views repeat.
        is_flag_note: bool,
    },
    TitleBlock,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum UnreadCause {
    UnexplainedText,
    UnknownCharacters,
    Table,
    DimensionWithoutText,
    Picture,
    NoCallouts,
}
