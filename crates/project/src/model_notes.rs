//! Interprets a model's notes, with the graphics and faces of its file.

use std::cell::OnceCell;
use std::sync::Arc;

use hextag_model::{Feature, Model};
use hextag_notes::{ModelSource, PartFaces};
use hextag_presentation::{AnnotationGraphic, DepictedObject, DrawnText, Presentation};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::error::Error;
use crate::faces::all_face_features;
use crate::mesh::ModelMesh;
use crate::model_file::OpenModel;

struct PartSource<'a> {
    file: &'a OpenModel,
    presentation: &'a OnceCell<Presentation>,
    drawn_texts: &'a [DrawnText],
    /// `None` for the root product.
    component_key: Option<String>,
    is_assembly: bool,
}

impl OpenModel {
    /// The model with its notes as rows: split, joined to their callouts, and expanded to faces.
    pub fn read_part_model(&self) -> Result<Model, Error> {
        let mut model = self.read_uninterpreted_model()?;
        let presentation = OnceCell::new();
        let drawn_texts =
            self.document.as_qif().map(hextag_qif::read_drawn_texts).unwrap_or_default();
        model.warnings.extend(hextag_notes::unlinked_text_warning(&drawn_texts));
        let source = |component_key, is_assembly| PartSource {
            file: self,
            presentation: &presentation,
            drawn_texts: &drawn_texts,
            component_key,
            is_assembly,
        };
        let root_source = source(None, !model.components.is_empty());
        hextag_notes::interpret_notes(&mut model, &root_source);
        for component in &mut model.components {
            let component_source = source(Some(component.model.part.key().to_owned()), false);
            hextag_notes::interpret_notes(&mut component.model, &component_source);
        }
        crate::note_limits::add_limits_of_notes(&mut model);
        Ok(model)
    }
}

impl ModelSource for PartSource<'_> {
    fn graphics(&self) -> &[AnnotationGraphic] {
        &self.presentation.get_or_init(|| self.file.document.read_presentation()).graphics
    }

    fn selected_graphics(
        &self,
        is_wanted: &dyn Fn(&[DepictedObject]) -> bool,
    ) -> Option<Vec<AnnotationGraphic>> {
        // The parts of an assembly share one reading of all graphics.
        let is_single_part = self.component_key.is_none() && !self.is_assembly;
        (is_single_part && self.presentation.get().is_none())
            .then(|| self.file.document.read_graphics(is_wanted))
    }

    fn has_stroked_text(&self) -> bool {
        self.file.document.as_qif().is_none()
    }

    fn drawn_texts(&self) -> &[DrawnText] {
        self.drawn_texts
    }

    fn read_faces(&self) -> PartFaces {
        // The faces of an assembly are those of its parts, which have their own requirements.
        if self.is_assembly {
            return PartFaces::default();
        }
        let mesh = ModelMesh::new(self.file, self.component_key.as_deref(), None);
        let faces = all_face_features(&mesh.solids).into_iter();
        let mut faces: Vec<_> = faces.map(|face| Arc::unwrap_or_clone(face.feature)).collect();
        let listed_ids = faces.iter().filter_map(Feature::picked_face_ids);
        let listed_ids: FxHashSet<_> = listed_ids.flat_map(|ids| ids.split('+')).collect();
        // A face that could not be meshed has no position, but must be inspected all the same.
        let mut unmeshed_faces = Vec::new();
        for solid in mesh.solids.iter().filter(|solid| !solid.is_supplemental) {
            for face in solid.mesh.faces.iter().filter(|face| !listed_ids.contains(&*face.id)) {
                let id = Feature::id_for_picked_faces(&[&face.id]);
                unmeshed_faces.push(Feature { name: id.clone(), id, ..Feature::default() });
            }
        }
        faces.append(&mut unmeshed_faces);
        PartFaces { faces, face_ids_by_feature: mesh.entity_ids_by_feature }
    }
}

/// Lets the graphic of a block of notes, or of text beside a callout, show the rows made from it.
#[cfg_attr(not(feature = "view"), expect(dead_code))]
pub(crate) fn link_graphics_to_rows(presentation: &mut Presentation, model: &Model) {
    let mut row_ids_by_source_id: FxHashMap<&str, Vec<&String>> = FxHashMap::default();
    let components = model.components.iter().map(|component| &component.model);
    for annotation in components.chain([model]).flat_map(|model| &model.annotations) {
        for source_id in &annotation.source_ids {
            row_ids_by_source_id.entry(source_id).or_default().push(&annotation.id);
        }
    }
    for graphic in &mut presentation.graphics {
        let mut row_ids: Vec<&String> = Vec::new();
        for object in &graphic.depicted_objects {
            if let DepictedObject::Annotation(id) = object {
                row_ids.extend(row_ids_by_source_id.get(id.as_str()).into_iter().flatten());
            }
        }
        row_ids.dedup();
        for id in row_ids {
            let object = DepictedObject::Annotation(String::clone(id));
            if !graphic.depicted_objects.contains(&object) {
                graphic.depicted_objects.push(object);
            }
        }
    }
}
