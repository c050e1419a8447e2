//! What is asked of the model's file, only when it is needed.

use hextag_model::Feature;
use hextag_presentation::{AnnotationGraphic, DepictedObject, DrawnText};
use rustc_hash::FxHashMap;

pub trait ModelSource {
    /// The drawn annotations.
    fn graphics(&self) -> &[AnnotationGraphic];

    /// Only the graphics that the function accepts by what they depict. `None` if reading them would
    /// be no quicker than [`Self::graphics`].
    fn selected_graphics(
        &self,
        _is_wanted: &dyn Fn(&[DepictedObject]) -> bool,
    ) -> Option<Vec<AnnotationGraphic>> {
        None
    }

    /// Whether the format's pictures are bare strokes, which may show more than its data states.
    fn has_stroked_text(&self) -> bool;

    /// The text of the pictures, if the format has it as characters.
    fn drawn_texts(&self) -> &[DrawnText];

    fn read_faces(&self) -> PartFaces;
}

/// The surfaces of one part.
#[derive(Default)]
pub struct PartFaces {
    /// A feature for each face, or for the pieces of one round surface. Each has
    /// [`Feature::picked_face_ids`].
    pub faces: Vec<Feature>,
    /// The face ids of each feature whose own id does not list them.
    pub face_ids_by_feature: FxHashMap<String, Vec<String>>,
}
