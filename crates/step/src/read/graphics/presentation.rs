//! Which annotations lie on a plane, and which pictures are associated with nothing
//! (CAx-IF PMI practice §9).

use hextag_model::{DisplayedAnnotation, SourceObject};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{StepReader, is_dimension_type, is_tolerance_type, name_without_uuid, semantic_name};
use crate::part21::{Entity, EntityId};
use crate::read::data_set::source_object_of;
use crate::read::schema::*;

/// Words in the standard names of pictures that always apply to some place on the part.
#[rustfmt::skip]
const WORDS_NEEDING_ASSOCIATION: [&str; 16] = [
    "angularity", "circularity", "coaxiality", "concentricity", "cylindricity", "datum",
    "dimension", "flatness", "parallelism", "perpendicularity", "position", "profile", "roundness",
    "runout", "straightness", "symmetry",
];

impl StepReader<'_> {
    /// Every picture, in the file's order.
    pub(in crate::read) fn displayed_annotations(&self) -> Vec<DisplayedAnnotation> {
        let planes: Vec<_> = self.file.entities_of_type("ANNOTATION_PLANE").collect();
        let elements = |plane: &Entity| plane.referenced_ids(PLANE_ELEMENTS);
        // A plane is a kind of annotation itself.
        let ids_on_planes: FxHashSet<_> =
            planes.iter().flat_map(elements).chain(planes.iter().map(|plane| plane.id)).collect();
        let is_on_plane = |id: EntityId| {
            let contents = || {
                self.file.read_entity(id).map(|callout| callout.referenced_ids(CALLOUT_CONTENTS))
            };
            ids_on_planes.contains(&id)
                || contents().is_ok_and(|contents| {
                    contents.iter().any(|content| ids_on_planes.contains(content))
                })
        };
        let type_name_by_picture: FxHashMap<_, _> = (self.picture_index().picture_by_id.keys())
            .filter_map(|&id| Some((id, self.picture_type_name(id)?)))
            .collect();
        let needs_association = |id: &EntityId| {
            type_name_by_picture.get(id).is_some_and(|type_name| {
                WORDS_NEEDING_ASSOCIATION.iter().any(|word| type_name.contains(word))
            })
        };
        let is_associated = |id: &EntityId| {
            self.picture_index()
                .picture_by_id
                .get(id)
                .is_some_and(|picture| !picture.associated_ids.is_empty())
        };
        // A frame on the plane of the general notes is part of a note, and needs no association
        // (ISO 16792 §8.2).
        let is_for_notes = |elements: &Vec<EntityId>| {
            elements.iter().any(|id| {
                type_name_by_picture
                    .get(id)
                    .is_some_and(|type_name| type_name == "note" || type_name == "label")
            }) && !elements.iter().any(|id| is_associated(id) && needs_association(id))
        };
        let general_note_ids: FxHashSet<_> =
            planes.iter().map(elements).filter(is_for_notes).flatten().collect();
        let mut annotations: Vec<_> = (self.picture_index().picture_by_id.iter())
            .map(|(&id, picture)| DisplayedAnnotation {
                source_object: SourceObject::new(
                    format!("#{id}"),
                    name_without_uuid(&picture.name),
                    picture.line_number,
                ),
                is_on_plane: is_on_plane(id),
                lacks_association: !is_associated(&id)
                    && needs_association(&id)
                    && !general_note_ids.contains(&id),
            })
            .collect();
        annotations.sort_by(|a, b| {
            (a.source_object.line_number, &a.source_object.id)
                .cmp(&(b.source_object.line_number, &b.source_object.id))
        });
        annotations
    }

    /// The dimensions and tolerances that have no picture.
    pub(in crate::read) fn undisplayed_annotations(&self) -> Vec<SourceObject> {
        self.file
            .find_entities(|name| is_tolerance_type(name) || is_dimension_type(name))
            .filter(|entity| self.picture_ids_of(entity.id).is_empty())
            .map(|entity| source_object_of(&entity, semantic_name(&entity)))
            .collect()
    }
}
