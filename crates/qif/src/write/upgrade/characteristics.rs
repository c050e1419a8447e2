//! Converts QIF 2's characteristics to QIF 3.0. Unread ones are left out.

use hextag_model::Bill;
use hextag_xml::{Element, Node};
use rustc_hash::FxHashSet;

use super::Upgrader;
use crate::attributes::QifAttributes;
use crate::criticality;
use crate::files::ObjectList;
use crate::ids::id_of;
use crate::nominal::ELEMENTS_BEFORE_DESIGNATOR;
use crate::write::layout::{DEFINITION_OR_ITEM_ORDER, id_list, list_element_with_count};

/// Whether an element is rebuilt rather than copied.
fn is_rebuilt(name: &str) -> bool {
    matches!(name, "KeyCharacteristic" | "CharacteristicDesignator" | "QPId" | "LocationOnDrawing")
        || name.ends_with("ZoneLimit")
}

/// Inserts `child` after those of `element`'s children that are named in `preceding_elements`.
fn insert_after(element: &mut Element, preceding_elements: &[&str], child: Option<Element>) {
    let index = element
        .children
        .iter()
        .take_while(|sibling| preceding_elements.contains(&sibling.name.as_ref()))
        .count();
    element.children.splice(index..index, child);
}

impl<'a> Upgrader<'a> {
    pub(super) fn convert_characteristics(
        &mut self,
        bill: &Bill,
        standard_id: u32,
    ) -> Option<Element> {
        let facets = bill.characteristics.iter().flat_map(|characteristic| &characteristic.facets);
        let read_ids: FxHashSet<u32> =
            facets.filter_map(|facet| facet.annotation_id.parse().ok()).collect();
        let was_read_as_requirement =
            |node: Node| id_of(node).is_some_and(|id| read_ids.contains(&id));
        let used_definitions: FxHashSet<_> = (ObjectList::CharacteristicNominal
            .objects_under(self.root)
            .filter(|&nominal| was_read_as_requirement(nominal)))
        .filter_map(|nominal| self.files.definition_of(nominal).ok())
        .collect();
        let (definitions, defaults): (Vec<_>, Vec<_>) = ObjectList::CharacteristicDefinition
            .objects_under(self.root)
            .partition(|node| used_definitions.contains(node));
        let is_default = |node: Node| {
            was_read_as_requirement(node)
                && node.parent().is_some_and(|list| list.name().starts_with("Default"))
        };

        let tolerances = self.convert_list(ObjectList::DefaultTolerance, Self::copy);
        let definitions = self.convert_nodes(
            ObjectList::CharacteristicDefinition,
            definitions.into_iter(),
            &Self::convert_definition,
        );
        let defaults = self.convert_nodes(
            ObjectList::CharacteristicDefinition,
            defaults.into_iter(),
            &|upgrader, node| {
                let definition = upgrader.convert_definition(node)?;
                is_default(node).then_some(definition)
            },
        );
        let nominals = self.convert_list(ObjectList::CharacteristicNominal, |upgrader, node| {
            if was_read_as_requirement(node) { upgrader.convert_nominal(node) } else { None }
        });
        let items = self.convert_list(ObjectList::CharacteristicItem, Self::convert_item);
        let element = Element::new("Characteristics")
            .child(Element::leaf("FormalStandardId", standard_id))
            .child(list_element_with_count("CharacteristicDefinitions", definitions)?)
            .children(list_element_with_count("DefaultCharacteristicDefinitions", defaults))
            .children(list_element_with_count("DefaultToleranceDefinitions", tolerances))
            .child(list_element_with_count("CharacteristicNominals", nominals)?)
            .children(list_element_with_count("CharacteristicItems", items));
        Some(element)
    }

    /// Converts a definition, a nominal or an item.
    fn convert_aspect(&mut self, node: Node<'a>, preceding_elements: &[&str]) -> Option<Element> {
        let mut element = self.copy_except(node, is_rebuilt)?;
        insert_after(&mut element, preceding_elements, convert_designator(node));
        Some(element)
    }

    fn convert_definition(&mut self, node: Node<'a>) -> Option<Element> {
        let mut definition = self.convert_aspect(node, DEFINITION_OR_ITEM_ORDER)?;
        if node.name().starts_with("UserDefinedAttribute") && node.child("WhatToMeasure").is_none()
        {
            // If this is blank, the reader falls back on the same name as it did in the source.
            definition.children.push(Element::new("WhatToMeasure"));
        }
        Some(definition)
    }

    fn convert_nominal(&mut self, node: Node<'a>) -> Option<Element> {
        let mut nominal = self.convert_aspect(node, ELEMENTS_BEFORE_DESIGNATOR)?;
        let limit = node.children().find(|child| child.name().ends_with("ZoneLimit"));
        let zone = limit.and_then(|limit| self.convert_zone_limit(limit));
        insert_after(
            &mut nominal,
            &ELEMENTS_BEFORE_DESIGNATOR[..4],
            id_list("FeatureZoneIds", zone),
        );
        Some(nominal)
    }

    fn convert_zone_limit(&mut self, limit: Node<'a>) -> Option<u32> {
        let mut shape = self.copy(limit)?;
        let (zone, name) = match limit.name() {
            "CircularZoneLimit" => ("FeatureZoneAreaCircular", "Circle"),
            "RectangularZoneLimit" => ("FeatureZoneAreaRectangular", "Rectangle"),
            _ => {
                for end in shape.children.iter_mut().filter(|child| child.name.ends_with("Point")) {
                    let (labels, point): (Vec<_>, Vec<_>) =
                        end.children.drain(..).partition(|part| part.name == "Name");
                    let labels =
                        labels.into_iter().map(|label| Element { name: "Label".into(), ..label });
                    *end = Element::leaf(
                        format!("{}ZoneId", end.name),
                        self.add_zone("FeatureZonePoint", labels.chain(point)),
                    );
                }
                return Some(self.add_zone("FeatureZoneAreaBetween", shape.children));
            }
        };
        shape.name = name.into();
        Some(self.add_zone(zone, [shape]))
    }

    fn convert_item(&mut self, node: Node<'a>) -> Option<Element> {
        let mut item = self.convert_aspect(node, DEFINITION_OR_ITEM_ORDER)?;
        let Some(old_drawing_id) = node.text_at("LocationOnDrawing/DrawingId") else {
            return Some(item);
        };
        if !self.drawings.iter().any(|(id, _)| *id == old_drawing_id) {
            let is_drawing = |node: &Node| {
                node.name().ends_with("Drawing")
                    && node.attribute("id").is_some_and(|id| id == old_drawing_id)
            };
            let drawing = self
                .root
                .child("Product")
                .and_then(|product| product.descendants().find(is_drawing));
            let name = drawing.and_then(|drawing| drawing.text_at("Name")).unwrap_or_default();
            let drawing = Element::new("PrintedDrawing")
                .attribute("id", self.new_id())
                .child(Element::leaf("Name", name));
            self.drawings.push((old_drawing_id.to_string(), drawing));
        }
        let (_, drawing) = self.drawings.iter().find(|(id, _)| *id == old_drawing_id)?;
        let location_details = node
            .children_at("LocationOnDrawing")
            .skip(1)
            .map(|part| Element::leaf(part.name().to_owned(), part.text()));
        let location = Element::new("LocationOnDrawing")
            .child(Element::leaf("DrawingId", &drawing.attributes[0].1))
            .children(location_details);
        let index =
            item.children.iter().position(|child| child.name == "CharacteristicNominalId")?;
        item.children.insert(index + 1, location);
        Some(item)
    }
}

/// QIF 3.0 has the balloon, the criticality and the UUID in one element.
fn convert_designator(aspect: Node) -> Option<Element> {
    let old_designator =
        aspect.child("KeyCharacteristic").or(aspect.child("CharacteristicDesignator"));
    let uuid =
        (aspect.text_at("QPId").or_else(|| old_designator?.text_at("UUID")).map(String::from))
            .or_else(|| QifAttributes::from_element(aspect).get("QPId").map(String::from))
            .and_then(|text| text.parse::<hextag_mbc::Uuid>().ok());
    let label = old_designator.and_then(|old_designator| old_designator.text_at("Designator"));
    (label.is_some() || uuid.is_some()).then(|| {
        let criticality = old_designator
            .and_then(|old_designator| criticality::read(old_designator.child("Criticality")?));
        Element::new("CharacteristicDesignator")
            .child(Element::leaf("Designator", label.unwrap_or_default()))
            .children(uuid.map(|uuid| Element::leaf("UUID", uuid)))
            .children(criticality.as_ref().map(criticality::write))
    })
}
