//! What someone has added on top of a drawing.

use kurbo::Rect;

/// A comment, a stamp or a redline. It may change a requirement, so a person must look at it.
/// Its text and lines are not among the sheet's glyphs and paths.
#[derive(Debug, Clone, PartialEq)]
pub struct Markup {
    pub kind: MarkupKind,
    pub bounds: Rect,
    /// What it shows, and the comment that is attached to it. It may be empty.
    pub text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MarkupKind {
    /// Text on the sheet, or a note that opens beside it.
    Comment,
    Stamp,
    /// Content is struck out, or marked for redaction.
    StrikeOut,
    /// Content is highlighted or underlined.
    Highlight,
    /// A line, a cloud, a box, a circle or a freehand stroke.
    Shape,
    /// An attached file, or a kind that is not known.
    Other,
}

impl MarkupKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Comment => "comment",
            Self::Stamp => "stamp",
            Self::StrikeOut => "strike-out",
            Self::Highlight => "highlight",
            Self::Shape => "drawn mark",
            Self::Other => "annotation",
        }
    }
}
