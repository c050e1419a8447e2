//! QIF 2's characteristics as those of QIF 3.0. Only those that were read are taken over.

use hextag_model::Bill;
use hextag_xml::{Element, Node};
use rustc_hash::FxHashSet;

use super::Upgrade;
use crate::criticality;
use crate::files::{Section, id_of};
use crate::nominal::BEFORE_DESIGNATOR;
use crate::record::Attributes;
use crate::write::layout::{DEFINITION_OR_ITEM, id_list, list};

/// What is rebuilt rather than copied.
fn is_rebuilt(name: &str) -> bool {
    matches!(name, "KeyCharacteristic" | "CharacteristicDesignator" | "QPId" | "LocationOnDrawing")
        || name.ends_with("ZoneLimit")
}

/// Inserts `child` after those of `element`'s children that are named in `earlier`.
fn insert_after(element: &mut Element, earlier: &[&str], child: Option<Element>) {
    let at = element
        .children
        .iter()
        .take_while(|sibling| earlier.contains(&sibling.name.as_ref()))
        .count();
    element.children.splice(at..at, child);
}

impl<'a> Upgrade<'a> {
    pub(super) fn characteristics(&mut self, bill: &Bill, standard_id: u32) -> Option<Element> {
        let facets = bill.characteristics.iter().flat_map(|characteristic| &characteristic.facets);
        let read: FxHashSet<u32> =
            facets.filter_map(|facet| facet.annotation_id.parse().ok()).collect();
        let is_read = |node: Node| id_of(node).is_some_and(|id| read.contains(&id));
        let used: FxHashSet<_> = (Section::Nominal
            .objects(self.root)
            .filter(|&nominal| is_read(nominal)))
        .filter_map(|nominal| {
            self.files.follow(nominal, "CharacteristicDefinitionId", Section::Definition).ok()
        })
        .collect();
        let (definitions, defaults): (Vec<_>, Vec<_>) =
            Section::Definition.objects(self.root).partition(|node| used.contains(node));
        let is_default = |node: Node| {
            is_read(node) && node.parent().is_some_and(|list| list.name().starts_with("Default"))
        };

        let tolerances = self.each(Section::DefaultTolerance, Self::copy);
        let definitions =
            self.each_of(Section::Definition, definitions.into_iter(), Self::definition);
        let defaults = self.each_of(Section::Definition, defaults.into_iter(), |upgrade, node| {
            upgrade.definition(node).filter(|_| is_default(node))
        });
        let nominals = self.each(Section::Nominal, |upgrade, node| {
            is_read(node).then(|| upgrade.nominal(node))?
        });
        let items = self.each(Section::Item, Self::item);
        let element = Element::new("Characteristics")
            .child(Element::leaf("FormalStandardId", standard_id))
            .child(list("CharacteristicDefinitions", definitions)?)
            .children(list("DefaultCharacteristicDefinitions", defaults))
            .children(list("DefaultToleranceDefinitions", tolerances))
            .child(list("CharacteristicNominals", nominals)?)
            .children(list("CharacteristicItems", items));
        Some(element)
    }

    fn aspect(&mut self, node: Node<'a>, before_designator: &[&str]) -> Option<Element> {
        let mut element = self.copy_except(node, is_rebuilt)?;
        insert_after(&mut element, before_designator, designator(node));
        Some(element)
    }

    fn definition(&mut self, node: Node<'a>) -> Option<Element> {
        let mut definition = self.aspect(node, DEFINITION_OR_ITEM)?;
        if node.name().starts_with("UserDefinedAttribute") && node.child("WhatToMeasure").is_none()
        {
            // Left blank, the reader falls back on the same name as it did in the source.
            definition.children.push(Element::new("WhatToMeasure"));
        }
        Some(definition)
    }

    fn nominal(&mut self, node: Node<'a>) -> Option<Element> {
        let mut nominal = self.aspect(node, BEFORE_DESIGNATOR)?;
        let limit = node.children().find(|child| child.name().ends_with("ZoneLimit"));
        let zone = limit.and_then(|limit| self.zone(limit));
        insert_after(&mut nominal, &BEFORE_DESIGNATOR[..4], id_list("FeatureZoneIds", zone));
        Some(nominal)
    }

    fn zone(&mut self, limit: Node<'a>) -> Option<u32> {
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

    fn item(&mut self, node: Node<'a>) -> Option<Element> {
        let mut item = self.aspect(node, DEFINITION_OR_ITEM)?;
        let Some(old) = node.text_at("LocationOnDrawing/DrawingId") else { return Some(item) };
        if !self.drawings.iter().any(|(known, _)| *known == old) {
            let is_drawing = |node: &Node| {
                node.name().ends_with("Drawing") && node.attribute("id").is_some_and(|id| id == old)
            };
            let drawing = self
                .root
                .child("Product")
                .and_then(|product| product.descendants().find(is_drawing));
            let name = drawing.and_then(|drawing| drawing.text_at("Name")).unwrap_or_default();
            let drawing = Element::new("PrintedDrawing")
                .attribute("id", self.new_id())
                .child(Element::leaf("Name", name));
            self.drawings.push((old.to_string(), drawing));
        }
        let (_, drawing) = self.drawings.iter().find(|(known, _)| *known == old)?;
        let place = node
            .list("LocationOnDrawing")
            .skip(1)
            .map(|part| Element::leaf(part.name().to_owned(), part.text()));
        let location = Element::new("LocationOnDrawing")
            .child(Element::leaf("DrawingId", &drawing.attributes[0].1))
            .children(place);
        let at = item.children.iter().position(|child| child.name == "CharacteristicNominalId")?;
        item.children.insert(at + 1, location);
        Some(item)
    }
}

/// QIF 3.0 has the balloon, the criticality and the UUID in one element.
fn designator(owner: Node) -> Option<Element> {
    let key = owner.child("KeyCharacteristic").or(owner.child("CharacteristicDesignator"));
    let uuid = (owner.text_at("QPId").or_else(|| key?.text_at("UUID")).map(String::from))
        .or_else(|| Attributes::of(owner).get("QPId").map(String::from))
        .and_then(|text| text.parse::<hextag_mbc::Uuid>().ok());
    let label = key.and_then(|key| key.text_at("Designator"));
    (label.is_some() || uuid.is_some()).then(|| {
        let stated = key.and_then(|key| criticality::read(key.child("Criticality")?));
        Element::new("CharacteristicDesignator")
            .child(Element::leaf("Designator", label.unwrap_or_default()))
            .children(uuid.map(|uuid| Element::leaf("UUID", uuid)))
            .children(stated.as_ref().map(criticality::write))
    })
}
