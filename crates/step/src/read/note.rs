//! Notes: the texts that are in no dimension's or frame's callout (CAx-IF PMI practice §7.4).

use hextag_model::{CharacteristicKind, Control, Requirement};

use super::aspect::AspectGeometry;
use super::count::split_count;
use super::schema::*;
use super::{AnnotationContent, ModelBuilder, StepReader};
use crate::error::ReadResult;
use crate::part21::{Entity, EntityId};

/// What one exporter writes for a symbol, inside `#{}`.
const SYMBOL_BY_NAME: [(&str, &str); 8] = [
    ("diameter", "⌀"),
    ("counterbore", "⌴"),
    ("countersink", "⌵"),
    ("depth", "↧"),
    ("conical-taper", "⌲"),
    ("slope", "⌳"),
    ("square", "□"),
    ("degree", "°"),
];

pub(super) fn read_all(builder: &mut ModelBuilder) {
    let reader = builder.reader;
    for property in reader
        .file
        .entities_of_type("PROPERTY_DEFINITION")
        .filter(|property| reader.is_text_property(property))
    {
        let lines = reader.text_lines(&property);
        if reader.callout_text_ids.borrow().contains(&property.id)
            || lines.as_ref().is_ok_and(|lines| lines.concat().trim().is_empty())
        {
            continue;
        }
        let annotation = builder.add_annotation(property.location(), "", |property, warnings| {
            let text = lines?.join("\n");
            let (count, text_without_count) = split_count(text.trim());
            let note = |text: &str| {
                Requirement::new(CharacteristicKind::Note, Control::Text(text.to_owned()))
            };
            let mut sites = reader.resolve_sites(
                &note(text_without_count),
                &reader.property_geometry(property)?,
                warnings,
            );
            // The bill of characteristics writes the count itself, so the count is left out of the
            // text unless it disagrees with the number of instances.
            let omits_count =
                !text_without_count.is_empty() && (sites.len() <= 1 || count == Some(sites.len()));
            let requirement = note(if omits_count { text_without_count } else { text.trim() });
            // A block of notes has a leader only to say where it stands.
            if text.lines().count() > 3 {
                sites.clear();
            }
            Ok(AnnotationContent {
                facets: vec![requirement],
                sites,
                callout_count: if text_without_count.is_empty() { None } else { count },
            })
        });
        if let Some(annotation) = annotation {
            annotation.is_label_only = annotation.facets[0].is_label_only();
        }
    }
}

impl StepReader<'_> {
    /// Whether a property holds an annotation's text. In older files such a property has no name,
    /// but has a picture.
    pub(super) fn is_text_property(&self, property: &Entity) -> bool {
        match property.text(PROPERTY_NAME) {
            "" => !self.pictures_of(property.id).is_empty(),
            _ => {
                matches!(
                    property.normalized_text(PROPERTY_NAME).as_str(),
                    "semantic text" | "editable note"
                )
            }
        }
    }

    /// The items that represent a property.
    pub(super) fn property_items(&self, property: EntityId) -> ReadResult<Vec<Entity>> {
        let mut items = Vec::new();
        for name in ["PROPERTY_DEFINITION_REPRESENTATION", "SHAPE_DEFINITION_REPRESENTATION"] {
            for link in self.file.find_referrers(name, REPRESENTED_DEFINITION, property)? {
                for item in self
                    .file
                    .follow_reference(&link, USED_REPRESENTATION)?
                    .referenced_ids(REPRESENTATION_ITEMS)
                {
                    items.push(self.file.read_entity(item)?);
                }
            }
        }
        Ok(items)
    }

    /// The items of all the properties of an instance.
    pub(super) fn items_of_all_properties(
        &self,
        property_owner: EntityId,
    ) -> ReadResult<Vec<Entity>> {
        let mut items = Vec::new();
        for property in
            self.file.find_referrers("PROPERTY_DEFINITION", PROPERTY_OWNER, property_owner)?
        {
            items.extend(self.property_items(property.id)?);
        }
        Ok(items)
    }

    pub(super) fn property_geometry(&self, property: &Entity) -> ReadResult<AspectGeometry> {
        let property_owner = self.file.follow_reference(property, PROPERTY_OWNER)?;
        let is_product =
            property_owner.type_names().any(|name| name.starts_with("PRODUCT_DEFINITION"));
        if is_product {
            Ok(AspectGeometry::default())
        } else {
            self.aspect_geometry(&[property_owner.id])
        }
    }

    /// A text's lines. Most exporters write one item a line. One exporter marks breaks with `/n`.
    pub(super) fn text_lines(&self, property: &Entity) -> ReadResult<Vec<String>> {
        let items = self.property_items(property.id)?;
        let item_texts: Vec<_> = items.iter().map(|item| item.raw_text(ITEM_TEXT)).collect();
        let joined_text = if item_texts.contains(&"/n") {
            item_texts.iter().map(|&text| if text == "/n" { "\n" } else { text }).collect()
        } else {
            item_texts.join("\n")
        };
        let text_with_symbols =
            SYMBOL_BY_NAME.iter().fold(joined_text, |text: String, (name, symbol)| {
                text.replace(&format!("#{{{name}}}"), symbol)
            });
        Ok(text_with_symbols.lines().map(|line| line.trim_end().to_owned()).collect())
    }
}
