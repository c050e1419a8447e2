//! A callout whose text has been gathered from a sheet, and is not parsed yet.

use hextag_model::ReviewReason;
use kurbo::{Point, Rect};

#[derive(Debug, Clone)]
pub(crate) struct FoundCallout {
    /// As a person would type it, on one line: `4X ⌀8 +0.2/0 ↧12`, `[25]`, `⌖|⌀0.2Ⓜ|A|B`.
    /// `parse_drawn_callout` parses it, and knows more forms than `parse_callout`.
    pub text: String,
    pub role: CalloutRole,
    /// The runs of text that it accounts for. No run is in two callouts.
    pub run_indexes: Vec<usize>,
    pub bounds: Rect,
    /// The points of the part that its extension lines or leaders end at.
    pub anchors: Vec<Point>,
    /// For a frame, the index of the size callout that it stands under.
    pub size_above: Option<usize>,
    pub review: Option<ReviewReason>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum CalloutRole {
    /// A dimension, a hole or thread callout, a single frame or a surface finish.
    Requirement,
    /// One row of a composite frame. The rows follow each other, and count from 1.
    CompositeRow(u8),
    /// Words at a leader.
    LeaderNote,
    DatumSymbol,
    DatumTarget,
}
