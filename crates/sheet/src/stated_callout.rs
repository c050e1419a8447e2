//! A callout that a file states as data, as DXF does, so that it need not be pieced together.

use kurbo::{Affine, Point, Rect};

/// Its text is not among the sheet's glyphs.
#[derive(Debug, Clone, PartialEq)]
pub struct StatedCallout {
    /// As a person would type it, on one line.
    pub text: String,
    pub role: StatedRole,
    pub bounds: Rect,
    /// The points of the part that it measures.
    pub anchors: Vec<Point>,
    /// Whether the file's data and its picture disagree.
    pub is_uncertain: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StatedRole {
    Dimension,
    Frame,
    /// One row of a composite frame. The rows follow each other, and count from 1.
    CompositeRow(u8),
    DatumSymbol,
}

impl StatedCallout {
    pub fn apply_transform(&mut self, transform: Affine) {
        self.bounds = transform.transform_rect_bbox(self.bounds);
        for anchor in &mut self.anchors {
            *anchor = transform * *anchor;
        }
    }
}
