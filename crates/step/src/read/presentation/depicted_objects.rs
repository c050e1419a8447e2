//! What a picture shows, by the ids that the model has for it (CAx-IF PMI practice §7.3 and §9.3).

use hextag_diagnostic::Diagnostic;
use hextag_model::Model;
use hextag_presentation::{AnnotationGraphic, DepictedObject, Presentation};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::codes;
use crate::part21::EntityId;
use crate::read::StepReader;
use crate::read::graphics::{Picture, name_without_uuid};
use crate::read::schema::*;

pub(super) struct DepictedObjectIndex<'r, 'a> {
    reader: &'r StepReader<'a>,
    /// The objects of the model that were read from each STEP instance.
    objects_by_entity_id: FxHashMap<EntityId, Vec<ObjectOnPart<'r>>>,
}

/// Something in the model that a picture can show.
#[derive(Clone)]
struct ObjectOnPart<'r> {
    depicted_object: DepictedObject,
    /// The key of the component that it is on. `None` for the root product.
    part_key: Option<&'r str>,
}

/// The 42 of `#42` or `#42/2`.
fn parse_entity_id(id: &str) -> Option<EntityId> {
    id.strip_prefix('#')?.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

impl<'r, 'a> DepictedObjectIndex<'r, 'a> {
    pub fn new(reader: &'r StepReader<'a>, model: &'r Model) -> Self {
        let mut objects_by_entity_id: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let mut datums_by_id = FxHashMap::default();
        let components = model
            .components
            .iter()
            .map(|component| (&component.model, Some(component.model.part.key())));
        for (model, part_key) in [(model, None)].into_iter().chain(components) {
            let mut add = |id: &str, depicted_object: DepictedObject| {
                if let Some(id) = parse_entity_id(id) {
                    objects_by_entity_id
                        .entry(id)
                        .or_default()
                        .push(ObjectOnPart { depicted_object, part_key });
                }
            };
            let unread = model.unread_annotations.iter().map(|unread| &unread.annotation_id);
            for id in model.annotations.iter().map(|annotation| &annotation.id).chain(unread) {
                add(id, DepictedObject::Annotation(id.clone()));
            }
            for datum in &model.datum_features {
                let depicted_object = DepictedObject::Datum(datum.letter.clone());
                if let Some(id) = parse_entity_id(&datum.id) {
                    datums_by_id.insert(
                        id,
                        ObjectOnPart { depicted_object: depicted_object.clone(), part_key },
                    );
                }
                add(&datum.id, depicted_object);
                for target_use in &datum.target_uses {
                    add(
                        &target_use.target.id,
                        DepictedObject::DatumTarget(target_use.target.id.clone()),
                    );
                }
            }
        }
        // A datum's symbol is associated with its datum feature. Exporters differ on the direction
        // of the relationship between that feature and the datum.
        for relation in reader.file.entities_of_type("SHAPE_ASPECT_RELATIONSHIP") {
            let ends = [RELATING_ASPECT, RELATED_ASPECT]
                .map(|end| relation.referenced_ids(end).first().copied());
            let [Some(a), Some(b)] = ends else { continue };
            for (datum, feature) in [(a, b), (b, a)] {
                if let Some(datum_object) = datums_by_id.get(&datum)
                    && reader
                        .file
                        .read_entity(feature)
                        .is_ok_and(|aspect| aspect.has_type_ending("DATUM_FEATURE"))
                {
                    objects_by_entity_id.entry(feature).or_default().push(datum_object.clone());
                }
            }
        }
        Self { reader, objects_by_entity_id }
    }

    /// Adds what each placeholder shows to the picture that has its name.
    ///
    /// Where `32X R0.5` is written as 32 dimensions, one has the picture and each of the others has
    /// only a placeholder with the picture's name. A placeholder with no such picture is reported.
    pub fn join_placeholders(
        &self,
        placeholders: &[(EntityId, &Picture)],
        presentation: &mut Presentation,
    ) {
        let mut graphic_indexes_by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for (index, graphic) in presentation.graphics.iter().enumerate() {
            if let Some(name) = &graphic.name {
                graphic_indexes_by_name.entry(name.clone()).or_default().push(index);
            }
        }
        let mut unmatched_lines = Vec::new();
        for &(id, placeholder) in placeholders {
            let Some(&[index]) = graphic_indexes_by_name
                .get(name_without_uuid(&placeholder.name))
                .map(Vec::as_slice)
            else {
                unmatched_lines.push(placeholder.line_number);
                continue;
            };
            let placeholder_graphic = self.empty_graphic_for(id, &placeholder.associated_ids);
            let graphic = &mut presentation.graphics[index];
            if placeholder_graphic.part_key == graphic.part_key {
                graphic.depicted_objects.extend(placeholder_graphic.depicted_objects);
                graphic.face_and_edge_ids.extend(placeholder_graphic.face_and_edge_ids);
            } else {
                unmatched_lines.push(placeholder.line_number);
            }
        }
        if let Some(&line) = unmatched_lines.first() {
            let count = unmatched_lines.len();
            let message =
                format!("the file has a placeholder but no picture for {count} of its annotations");
            presentation
                .warnings
                .push(Diagnostic::warning(codes::ANNOTATION_NOT_DRAWN, message).at_line(line));
        }
    }

    /// A graphic of `associated_ids` with nothing in it yet.
    pub fn empty_graphic_for(
        &self,
        picture_id: EntityId,
        associated_ids: &[EntityId],
    ) -> AnnotationGraphic {
        let mut graphic = AnnotationGraphic::default();
        let mut seen_ids = FxHashSet::default();
        let ids: Vec<_> = associated_ids
            .iter()
            .copied()
            .chain([picture_id])
            .filter(|&id| seen_ids.insert(id))
            .collect();
        for ObjectOnPart { depicted_object, part_key } in
            ids.iter().filter_map(|id| self.objects_by_entity_id.get(id)).flatten()
        {
            graphic.depicted_objects.push(depicted_object.clone());
            graphic.part_key = graphic.part_key.or(part_key.map(String::from));
        }
        graphic.depicted_objects.dedup();
        // A frame or a size may be associated with a datum feature only because it applies there.
        let is_datum =
            |depicted_object: &DepictedObject| matches!(depicted_object, DepictedObject::Datum(_));
        let type_name = self.reader.picture_type_name(picture_id).unwrap_or_default();
        if type_name.starts_with("datum")
            && graphic.depicted_objects.iter().any(is_datum)
            && !graphic
                .depicted_objects
                .iter()
                .any(|depicted_object| matches!(depicted_object, DepictedObject::DatumTarget(_)))
        {
            graphic.depicted_objects.retain(is_datum);
        } else if !graphic.depicted_objects.iter().all(is_datum) {
            graphic.depicted_objects.retain(|depicted_object| !is_datum(depicted_object));
        }
        let aspects = ids
            .iter()
            .filter(|&&id| id != picture_id)
            .filter_map(|&id| self.reader.aspect_geometry(&[id]).ok());
        let mut seen_ids = FxHashSet::default();
        let items = aspects
            .flat_map(|aspect_geometry| aspect_geometry.all_items())
            .filter(|item| seen_ids.insert(item.id));
        graphic.face_and_edge_ids = items.map(|item| format!("#{}", item.id)).collect();
        graphic
    }
}
