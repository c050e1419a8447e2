//! How annotations are drawn, and the saved views (CAx-IF PMI practice §8 and §9).

mod depicted_objects;
mod plane;
mod stroke_reader;
mod strokes;
mod tessellation;
mod text_direction;
mod view;

use hextag_diagnostic::Diagnostic;
use hextag_presentation::{AnnotationGraphic, DepictedObject, Presentation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::StepReader;
use super::graphics::name_without_uuid;
use super::schema::*;
use crate::StepFile;
use crate::codes;
use crate::error::ReadErrorKind;
use crate::part21::{Entity, EntityId};
use depicted_objects::DepictedObjectIndex;
use stroke_reader::{StrokeReader, is_placeholder};

/// The pictures and saved views of `file`. What cannot be drawn is a warning.
pub fn read_presentation(file: &StepFile) -> Presentation {
    read_wanted_pictures(file, &|_| true)
}

/// Only the pictures that `is_wanted` accepts by what they depict. Reading strokes is slow.
pub fn read_graphics(
    file: &StepFile,
    is_wanted: &dyn Fn(&[DepictedObject]) -> bool,
) -> Vec<AnnotationGraphic> {
    let mut graphics = read_wanted_pictures(file, is_wanted).graphics;
    graphics.retain(|graphic| is_wanted(&graphic.depicted_objects));
    graphics
}

fn read_wanted_pictures(
    file: &StepFile,
    is_wanted: &dyn Fn(&[DepictedObject]) -> bool,
) -> Presentation {
    let reader = StepReader::new(file, None);
    let model = super::read_annotations(file).map(|(model, _)| model).unwrap_or_default();
    let object_index = DepictedObjectIndex::new(&reader, &model);
    let draughting_index = DraughtingIndex::new(file);

    let mut presentation = Presentation::default();
    let mut graphic_index_by_item = FxHashMap::default();
    let mut placeholders = Vec::new();
    let mut ids_with_picture = FxHashSet::<EntityId>::default();
    let mut stroke_reader = StrokeReader::new(&reader);
    for (id, picture) in reader.picture_index().in_file_order() {
        let empty_graphic = object_index.empty_graphic_for(id, &picture.associated_ids);
        if !is_wanted(&empty_graphic.depicted_objects) {
            continue;
        }
        let Ok(entity) = file.read_entity(id) else { continue };
        let picture_and_contents: Vec<_> =
            [id].into_iter().chain(entity.referenced_ids(CALLOUT_CONTENTS)).collect();
        let plane =
            picture_and_contents.iter().find_map(|id| draughting_index.plane_by_element.get(id));
        let picture_and_plane_ids = picture_and_contents.iter().chain(plane.map(|plane| &plane.id));
        let representations =
            picture_and_plane_ids.filter_map(|id| draughting_index.model_by_item.get(id)).copied();
        let representation_and_scale = representations
            .chain(draughting_index.fallback_representation)
            .find_map(|id| Some((id, reader.unit_scale(id)?.millimeters_per_unit)));
        let (strokes, first_error) =
            match representation_and_scale {
                Some((representation, millimeters_per_unit)) => {
                    stroke_reader.read_picture(&entity, representation, millimeters_per_unit)
                }
                None => (
                    Default::default(),
                    Some(entity.error(
                        ReadErrorKind::Unit,
                        "is in no representation with a unit of length",
                    )),
                ),
            };
        if let Some(error) = &first_error {
            let message = format!("an annotation is not drawn in full: {error}");
            presentation.warnings.push(
                Diagnostic::warning(codes::ANNOTATION_NOT_DRAWN, message)
                    .at_line(picture.line_number),
            );
        }
        if strokes.is_empty() {
            if picture_and_contents
                .iter()
                .any(|&id| file.read_entity(id).is_ok_and(|item| is_placeholder(&item)))
            {
                placeholders.push((id, picture));
            } else if first_error.is_none() {
                let message = format!("an annotation is not drawn: #{id} has nothing to draw");
                presentation.warnings.push(
                    Diagnostic::warning(codes::ANNOTATION_NOT_DRAWN, message)
                        .at_line(picture.line_number),
                );
            }
            continue;
        }
        ids_with_picture.extend(&picture.associated_ids);
        let stated_plane =
            plane.zip(representation_and_scale).and_then(|(plane, (_, millimeters_per_unit))| {
                plane::read_annotation_plane(&reader, plane, millimeters_per_unit)
            });
        let name = name_without_uuid(&picture.name);
        let mut graphic = AnnotationGraphic {
            name: (!name.is_empty()).then(|| name.to_owned()),
            is_flat_to_screen: plane.is_some_and(|plane| {
                file.follow_reference(plane, STYLED_ITEM)
                    .is_ok_and(|item| item.has_type("PLANAR_BOX"))
            }),
            ..empty_graphic
        };
        plane::lay_out_graphic(&mut graphic, strokes, stated_plane);
        graphic_index_by_item
            .extend(picture_and_contents.into_iter().map(|id| (id, presentation.graphics.len())));
        presentation.graphics.push(graphic);
    }
    // Most exporters write a placeholder beside the picture, where it adds nothing.
    placeholders.retain(|(_, placeholder)| {
        !placeholder.associated_ids.iter().any(|id| ids_with_picture.contains(id))
    });
    object_index.join_placeholders(&placeholders, &mut presentation);
    view::read_all(&reader, &draughting_index, &graphic_index_by_item, &mut presentation);
    presentation.fix_camera_directions();
    presentation
}

/// The draughting models and annotation planes that hold the pictures.
struct DraughtingIndex {
    models: Vec<Entity>,
    /// The annotation plane of each callout or occurrence.
    plane_by_element: FxHashMap<EntityId, Entity>,
    /// The draughting model of each item, which gives it its unit.
    model_by_item: FxHashMap<EntityId, EntityId>,
    /// The representation that gives a unit to a picture that no draughting model lists.
    fallback_representation: Option<EntityId>,
}

impl DraughtingIndex {
    fn new(file: &StepFile) -> Self {
        let models: Vec<_> = file.entities_of_type("DRAUGHTING_MODEL").collect();
        let mut plane_by_element = FxHashMap::default();
        let mut model_by_item = FxHashMap::default();
        for plane in file.entities_of_type("ANNOTATION_PLANE") {
            plane_by_element.extend(
                plane.referenced_ids(PLANE_ELEMENTS).into_iter().map(|id| (id, plane.clone())),
            );
        }
        for model in models.iter().rev() {
            model_by_item.extend(
                model.referenced_ids(REPRESENTATION_ITEMS).into_iter().map(|id| (id, model.id)),
            );
        }
        let first_shape = || file.find_ids(|name| name.ends_with("SHAPE_REPRESENTATION")).next();
        let fallback_representation = models.first().map(|model| model.id).or_else(first_shape);
        Self { models, plane_by_element, model_by_item, fallback_representation }
    }
}
