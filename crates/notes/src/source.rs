//! What is asked of the model's file, only when it is needed.

use hextag_model::Feature;
use hextag_presentation::{AnnotationGraphic, DepictedObject};
use rustc_hash::FxHashMap;

pub trait ModelSource {
    /// The drawn annotations.
    fn graphics(&self) -> &[AnnotationGraphic];

    /// Those that `is_wanted` accepts by what they depict, which a format may read more quickly.
    fn selected_graphics(
        &self,
        is_wanted: &dyn Fn(&[DepictedObject]) -> bool,
    ) -> Vec<AnnotationGraphic> {
        self.graphics()
            .iter()
            .filter(|graphic| is_wanted(&graphic.depicted_objects))
            .cloned()
            .collect()
    }

    /// Whether the format's pictures are bare strokes, which may show more than its data states.
    fn has_stroked_text(&self) -> bool;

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
