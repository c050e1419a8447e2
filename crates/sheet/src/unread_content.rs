//! What a file has on a sheet, and its reader could not interpret.

use kurbo::Rect;

/// Requirements may be missing from a sheet that has any of this, so it must block a pass.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct UnreadContent {
    pub reason: UnreadContentReason,
    /// `None` if it may be anywhere on the sheet.
    pub bounds: Option<Rect>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnreadContentReason {
    DamagedContent,
    MissingObject,
    UnreadableFont,
    TextInPattern,
    EmbeddedModel,
    UnknownObject,
}

impl UnreadContentReason {
    pub fn description(self) -> &'static str {
        match self {
            Self::DamagedContent => "a part of the sheet is damaged in the file",
            Self::MissingObject => "the sheet shows something that is missing from the file",
            Self::UnreadableFont => "the sheet has text in a font that is missing or damaged",
            Self::UnknownObject => "the sheet has a picture or an object that hextag cannot draw",
            Self::TextInPattern => "the sheet has text inside a fill pattern or a mask",
            Self::EmbeddedModel => "the sheet holds a 3D model, whose annotations are not read",
        }
    }
}
