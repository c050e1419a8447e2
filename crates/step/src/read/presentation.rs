//! How annotations are drawn, and the saved views (CAx-IF PMI practice §8 and §9).

mod plane;
mod stroke_reader;
mod strokes;
mod subjects;
mod tessellation;
mod text_direction;
mod view;

use hextag_diagnostic::Diagnostic;
use hextag_presentation::{AnnotationGraphic, Presentation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::graphics::name_without_uuid;
use super::schema::*;
use crate::StepFile;
use crate::codes;
use crate::fault::FaultKind;
use crate::part21::{Entity, Id};
use stroke_reader::{StrokeReader, is_placeholder};
use subjects::SubjectIndex;

/// The pictures and saved views of `file`. What cannot be drawn is a warning.
pub fn read_presentation(file: &StepFile) -> Presentation {
    let reader = Reader::new(file, None);
    let model = super::read_model(file).unwrap_or_default();
    let subject_index = SubjectIndex::new(&reader, &model);
    let draughting = DraughtingIndex::new(file);

    let mut presentation = Presentation::default();
    let mut graphic_index_by_item = FxHashMap::default();
    let mut placeholders = Vec::new();
    let mut subjects_with_picture = FxHashSet::<Id>::default();
    let mut stroke_reader = StrokeReader::new(&reader);
    for (id, picture) in reader.picture_index().in_file_order() {
        let Ok(entity) = file.get(id) else { continue };
        let picture_and_contents: Vec<_> =
            [id].into_iter().chain(entity.references(CALLOUT_CONTENTS)).collect();
        let plane = picture_and_contents.iter().find_map(|id| draughting.plane_by_element.get(id));
        let picture_and_plane_ids = picture_and_contents.iter().chain(plane.map(|plane| &plane.id));
        let representations =
            picture_and_plane_ids.filter_map(|id| draughting.model_by_item.get(id)).copied();
        let representation_and_scale = representations
            .chain(draughting.fallback_representation)
            .find_map(|id| Some((id, reader.unit_scale(id)?.millimeters_per_unit)));
        let (strokes, faults) = match representation_and_scale {
            Some((representation, scale)) => {
                stroke_reader.read_picture(&entity, representation, scale)
            }
            None => (
                Default::default(),
                vec![
                    entity.fault(FaultKind::Unit, "is in no representation with a unit of length"),
                ],
            ),
        };
        if let Some(fault) = faults.first() {
            let message = format!("an annotation is not drawn in full: {fault}");
            presentation.warnings.push(
                Diagnostic::warning(codes::ANNOTATION_NOT_DRAWN, message).at_line(picture.line),
            );
        }
        if strokes.is_empty() {
            if picture_and_contents
                .iter()
                .any(|&id| file.get(id).is_ok_and(|item| is_placeholder(&item)))
            {
                placeholders.push((id, picture));
            } else if faults.is_empty() {
                let message = format!("an annotation is not drawn: #{id} has nothing to draw");
                presentation.warnings.push(
                    Diagnostic::warning(codes::ANNOTATION_NOT_DRAWN, message).at_line(picture.line),
                );
            }
            continue;
        }
        subjects_with_picture.extend(&picture.subjects);
        let stated_plane = plane
            .zip(representation_and_scale)
            .and_then(|(plane, (_, scale))| plane::read_annotation_plane(&reader, plane, scale));
        let name = name_without_uuid(&picture.name);
        let mut graphic = AnnotationGraphic {
            name: (!name.is_empty()).then(|| name.to_owned()),
            is_flat_to_screen: plane.is_some_and(|plane| {
                file.follow(plane, STYLED_TARGET).is_ok_and(|item| item.has_type("PLANAR_BOX"))
            }),
            ..subject_index.empty_graphic_for(id, &picture.subjects)
        };
        plane::lay_out(&mut graphic, strokes, stated_plane);
        graphic_index_by_item
            .extend(picture_and_contents.into_iter().map(|id| (id, presentation.graphics.len())));
        presentation.graphics.push(graphic);
    }
    // Most exporters write a placeholder beside the picture, where it adds nothing.
    placeholders.retain(|(_, placeholder)| {
        !placeholder.subjects.iter().any(|subject| subjects_with_picture.contains(subject))
    });
    subject_index.join_placeholders(&placeholders, &mut presentation);
    view::read_all(&reader, &draughting, &graphic_index_by_item, &mut presentation);
    presentation.fix_camera_directions();
    presentation
}

/// The draughting models and annotation planes that hold the pictures.
struct DraughtingIndex {
    models: Vec<Entity>,
    /// The annotation plane of each callout or occurrence.
    plane_by_element: FxHashMap<Id, Entity>,
    /// The draughting model of each item, which gives it its unit.
    model_by_item: FxHashMap<Id, Id>,
    /// The representation that gives a unit to a picture that no draughting model lists.
    fallback_representation: Option<Id>,
}

impl DraughtingIndex {
    fn new(file: &StepFile) -> Self {
        let models: Vec<_> = file.entities_of_type("DRAUGHTING_MODEL").collect();
        let mut plane_by_element = FxHashMap::default();
        let mut model_by_item = FxHashMap::default();
        for plane in file.entities_of_type("ANNOTATION_PLANE") {
            plane_by_element
                .extend(plane.references(PLANE_ELEMENTS).into_iter().map(|id| (id, plane.clone())));
        }
        for model in models.iter().rev() {
            model_by_item.extend(model.references(ITEMS).into_iter().map(|id| (id, model.id)));
        }
        let first_shape = || file.find_ids(|name| name.ends_with("SHAPE_REPRESENTATION")).next();
        let fallback_representation = models.first().map(|model| model.id).or_else(first_shape);
        Self { models, plane_by_element, model_by_item, fallback_representation }
    }
}
