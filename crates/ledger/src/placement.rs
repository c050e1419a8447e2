//! The position that a user has moved an annotation or its tag to (4.2.3).

use hextag_mbc::Uuid;
use serde::{Deserialize, Serialize};

/// Both offsets are in millimeters on the annotation's plane, to the right and upward.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Placement {
    pub uuid: Uuid,
    pub annotation_id: String,
    /// The annotation's offset from its position in the model.
    pub label: [f64; 2],
    /// The offset from the annotation's top left corner to the tag's. If it is `None`, the viewer
    /// chooses a position.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tag: Option<[f64; 2]>,
}

impl Placement {
    pub(crate) fn is_default(&self) -> bool {
        self.label == [0.0; 2] && self.tag.is_none()
    }
}
