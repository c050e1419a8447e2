//! The position that a user has given to an annotation or its tag (MBC §4.2.3).

use hextag_mbc::Uuid;

/// Where a user has moved an annotation and its tag. Both offsets are in millimeters on the
/// annotation's plane, to the right and upward.
#[derive(Debug, Clone, PartialEq)]
pub struct AnnotationPlacement {
    pub characteristic_uuid: Uuid,
    pub annotation_id: String,
    /// The annotation's offset from its position in the model.
    pub label_offset: [f64; 2],
    /// The offset from the annotation's top left corner to the tag's. If it is `None`, the viewer
    /// chooses a position.
    pub tag_offset: Option<[f64; 2]>,
}

impl AnnotationPlacement {
    pub(crate) fn has_no_offsets(&self) -> bool {
        self.label_offset == [0.0; 2] && self.tag_offset.is_none()
    }
}
