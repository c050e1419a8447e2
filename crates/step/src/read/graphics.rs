//! Which graphic annotations are linked to semantic PMI, and which are only pictures.

mod presentation;

use hextag_model::{AnnotationView, UnreadAnnotation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::dimension::is_dimension;
use super::hole::is_hole;
use super::schema::*;
use super::texture::is_texture;
use super::tolerance::is_tolerance;
use super::{ModelBuilder, Reader};
use crate::part21::{Entity, Id};

/// A picture: a callout, or an annotation occurrence that is in no callout.
pub(super) struct Picture {
    pub line: u32,
    pub name: String,
    /// The instances that the picture is associated with, such as a tolerance and its aspect.
    pub subjects: Vec<Id>,
}

/// Every picture in the file, and what each is associated with.
#[derive(Default)]
pub(super) struct PictureIndex {
    pub picture_by_id: FxHashMap<Id, Picture>,
    picture_ids_by_subject: FxHashMap<Id, Vec<Id>>,
}

fn is_occurrence(name: &str) -> bool {
    name.contains("ANNOTATION_")
        && name.contains("OCCURRENCE")
        && !name.contains("RELATIONSHIP")
        && !name.contains("ASSOCIATIVITY")
}

fn is_callout(name: &str) -> bool {
    name.ends_with("_CALLOUT")
        || matches!(
            name,
            "LINEAR_DIMENSION" | "ANGULAR_DIMENSION" | "DIAMETER_DIMENSION" | "RADIUS_DIMENSION"
        )
}

/// `name` without the `#UUID:` suffix that one translator appends.
pub(super) fn name_without_uuid(name: &str) -> &str {
    name.split("#UUID:").next().unwrap_or(name)
}

/// The name of a tolerance or dimension itself, as opposed to that of its picture.
fn semantic_name(entity: &Entity) -> &str {
    if entity.types().any(is_tolerance) {
        entity.text(TOLERANCE_NAME)
    } else if entity.has_type_ending("_LOCATION") {
        entity.text(RELATION_DESCRIPTION)
    } else {
        ""
    }
}

impl Reader<'_> {
    pub(super) fn picture_index(&self) -> &PictureIndex {
        self.picture_index.get_or_init(|| self.index_pictures())
    }

    fn index_pictures(&self) -> PictureIndex {
        let mut index = PictureIndex::default();
        let entities = |is_wanted: fn(&str) -> bool| self.file.find_entities(is_wanted);
        let mut callout_by_content: FxHashMap<Id, Id> = FxHashMap::default();
        for entity in entities(is_callout).chain(entities(is_occurrence)) {
            if entity.types().any(is_callout) {
                callout_by_content.extend(
                    entity
                        .references(CALLOUT_CONTENTS)
                        .into_iter()
                        .map(|content| (content, entity.id)),
                );
            } else if callout_by_content.contains_key(&entity.id) {
                continue;
            }
            index.picture_by_id.insert(
                entity.id,
                Picture {
                    line: entity.line,
                    name: entity.text(ITEM_NAME).to_owned(),
                    subjects: Vec::new(),
                },
            );
        }
        for association in entities(|name| name.starts_with("DRAUGHTING_MODEL_ITEM_ASSOCIATION")) {
            for item in association.references(USAGE_ITEM) {
                let picture = *callout_by_content.get(&item).unwrap_or(&item);
                for subject in association.references(USAGE_DEFINITION) {
                    index.link(subject, picture);
                }
            }
        }
        for (subject, picture) in self.links_by_name(&index) {
            index.link(subject, picture);
        }
        index
    }

    /// Pairs each tolerance or dimension that has no picture with the one picture of the same name.
    /// Where semantic PMI was added to a file of pictures later, the names are the only link.
    fn links_by_name(&self, index: &PictureIndex) -> Vec<(Id, Id)> {
        let mut picture_ids_by_name: FxHashMap<&str, Vec<Id>> = FxHashMap::default();
        for (&id, picture) in &index.picture_by_id {
            picture_ids_by_name.entry(name_without_uuid(&picture.name)).or_default().push(id);
        }
        let mut links = Vec::new();
        for entity in self.file.find_entities(|name| is_tolerance(name) || is_dimension(name)) {
            if index.picture_ids_by_subject.contains_key(&entity.id) {
                continue;
            }
            let attributes = self
                .file
                .referrers("ID_ATTRIBUTE", attribute_at(1, "item"), entity.id)
                .unwrap_or_default();
            let names = attributes.iter().map(|attribute| attribute.text(attribute_at(0, "id")));
            for name in names.chain([semantic_name(&entity)]) {
                if !name.is_empty()
                    && let Some(&[picture]) = picture_ids_by_name.get(name).map(Vec::as_slice)
                {
                    links.push((entity.id, picture));
                }
            }
        }
        links
    }

    /// The callouts that show an instance.
    pub(super) fn callout_ids(&self, id: Id) -> &[Id] {
        self.picture_index().picture_ids_by_subject.get(&id).map_or(&[], Vec::as_slice)
    }

    pub(super) fn callouts(&self, id: Id) -> Vec<&Picture> {
        self.callout_ids(id)
            .iter()
            .map(|picture_id| &self.picture_index().picture_by_id[picture_id])
            .collect()
    }

    /// The other instances that the callouts of an instance are associated with.
    pub(super) fn other_subjects_of_callouts(&self, id: Id) -> Vec<Id> {
        let mut seen_ids = FxHashSet::from_iter([id]);
        self.callouts(id)
            .into_iter()
            .flat_map(|picture| &picture.subjects)
            .copied()
            .filter(|&subject| seen_ids.insert(subject))
            .collect()
    }

    pub(super) fn annotation_name(&self, entity: &Entity) -> Option<String> {
        let picture_names =
            self.callouts(entity.id).into_iter().map(|picture| name_without_uuid(&picture.name));
        [semantic_name(entity)]
            .into_iter()
            .chain(picture_names)
            .find(|name| !name.is_empty())
            .map(String::from)
    }

    /// The plane that an annotation is drawn on.
    pub(super) fn annotation_view(&self, id: Id) -> Option<AnnotationView> {
        let callout = *self.callout_ids(id).first()?;
        let planes =
            self.file.referrers("ANNOTATION_PLANE", attribute_at(3, "elements"), callout).ok()?;
        let plane = self.file.follow(planes.first()?, attribute_at(2, "plane")).ok()?;
        let placement = self
            .file
            .follow(
                &plane,
                attribute_at(if plane.has_type("PLANAR_BOX") { 3 } else { 1 }, "placement"),
            )
            .ok()?;
        let placement = self.placement(&placement)?;
        Some(AnnotationView {
            text_direction: placement.ref_direction,
            normal: placement.axis,
            leader_tip: None,
        })
    }

    fn is_semantic_pmi(&self, subject: &Entity) -> bool {
        let is_datum =
            |name: &str| name.starts_with("DATUM") || name.ends_with("DATUM_TARGET_FEATURE");
        subject
            .types()
            .any(|name| is_tolerance(name) || is_dimension(name) || is_hole(name) || is_datum(name))
            || subject.has_type("PROPERTY_DEFINITION")
                && (self.is_text_property(subject) || is_texture(subject))
    }

    /// What the exporter calls a picture: `flatness`, `datum`, `note`.
    pub(super) fn picture_kind(&self, picture_id: Id) -> Option<String> {
        let mut occurrence = self.file.get(picture_id).ok()?;
        if occurrence.types().any(is_callout) {
            occurrence = self.file.follow_optional(&occurrence, CALLOUT_CONTENTS).ok()??;
        }
        let kind = self.file.follow(&occurrence, STYLED_TARGET).ok()?.normalized_text(ITEM_NAME);
        (!kind.is_empty()).then_some(kind)
    }
}

impl PictureIndex {
    pub fn in_file_order(&self) -> Vec<(Id, &Picture)> {
        let mut pictures: Vec<_> =
            self.picture_by_id.iter().map(|(&id, picture)| (id, picture)).collect();
        pictures.sort_by_key(|(id, picture)| (picture.line, *id));
        pictures
    }

    fn link(&mut self, subject: Id, picture_id: Id) {
        if let Some(picture) = self.picture_by_id.get_mut(&picture_id) {
            picture.subjects.push(subject);
            self.picture_ids_by_subject.entry(subject).or_default().push(picture_id);
        }
    }
}

/// Lists each picture that has no semantic PMI behind it as unread.
pub(super) fn list_unread(builder: &mut ModelBuilder, has_semantic_pmi: bool) {
    let reader = builder.reader;
    let has_datums =
        has_semantic_pmi && builder.models.iter().any(|model| !model.datum_features.is_empty());
    for (id, picture) in reader.picture_index().in_file_order() {
        let subjects: Vec<_> =
            picture.subjects.iter().filter_map(|&subject| reader.file.get(subject).ok()).collect();
        if subjects.iter().any(|subject| reader.is_semantic_pmi(subject)) {
            continue;
        }
        let kind = reader.picture_kind(id);
        if has_datums && kind.as_deref() == Some("datum") {
            continue;
        }
        let name = name_without_uuid(&picture.name);
        let kind_suffix = kind
            .filter(|kind| !name_without_uuid(kind).eq_ignore_ascii_case(name))
            .map_or(String::new(), |kind| format!(" (drawn as {kind})"));
        let part_index =
            subjects.first().map_or(0, |subject| builder.products.part_index_for(subject));
        builder.models[part_index].unread.push(UnreadAnnotation {
            annotation_id: format!("#{id}"),
            name: (!name.is_empty()).then(|| name.to_owned()),
            line: picture.line,
            code: hextag_model::codes::GRAPHICS_ONLY,
            reason: format!("graphics only, no semantic content{kind_suffix}").into(),
            is_from_other_file: false,
            resolution: None,
        });
    }
}
