//! The `CharacteristicDesignator` element (QIF 3.0 §5.24, MBC Annex J).

use std::fmt::Display;

use hextag_mbc::Uuid;
use hextag_model::Characteristic;
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use super::DocumentEditor;
use crate::attributes::QifAttributes;
use crate::criticality;

pub(super) fn stated_uuid(aspect: Node) -> Option<Uuid> {
    aspect.text_at("CharacteristicDesignator/UUID")?.parse().ok()
}

pub(super) fn element_by_uuid(root: Node) -> FxHashMap<Uuid, Node> {
    let mut elements_by_uuid = FxHashMap::default();
    let aspects = root.children_at("Characteristics").flat_map(Node::children);
    for element in aspects
        .flat_map(|aspect| std::iter::once(aspect).chain(crate::read::lower_segments(aspect)))
    {
        elements_by_uuid.extend(stated_uuid(element).map(|uuid| (uuid, element)));
        if let Some(uuid) =
            QifAttributes::from_element(element).get("QPId").and_then(|text| text.parse().ok())
        {
            elements_by_uuid.insert(uuid, root);
        }
    }
    elements_by_uuid
}

/// A designator that keeps the balloon location of `old_designator`, and also its
/// criticality if that still applies to the characteristic.
pub(super) fn designator_element(
    characteristic: &Characteristic,
    tag: impl Display,
    uuid: Option<Uuid>,
    old_designator: Option<Node>,
) -> Element {
    let criticalities = &characteristic.augmentations.criticalities;
    let old_criticality = old_designator
        .and_then(|old_designator| criticality::read(old_designator.child("Criticality")?));
    let matching_criticality = old_criticality.and_then(|old_criticality| {
        criticalities.iter().find(|full| criticality::is_abridged_form(&old_criticality, full))
    });
    let location = old_designator
        .and_then(|old_designator| old_designator.text_at("Balloon/BalloonLocation"))
        .unwrap_or("DEFAULT".into());
    let balloon = Element::new("Balloon")
        .child(Element::leaf("BalloonLocation", location))
        .child(Element::leaf("BalloonStyle", "ELONGATED_HEXAGON"));
    Element::new("CharacteristicDesignator")
        .child(Element::leaf("Designator", tag))
        .children(uuid.map(|uuid| Element::leaf("UUID", uuid)))
        .children(matching_criticality.or(criticalities.first()).map(criticality::write))
        .child(balloon)
}

impl<'a> DocumentEditor<'a, '_> {
    /// Returns `uuid`, unless an element other than `aspect` has it. In that case the UUID is
    /// written only in the attributes.
    pub(super) fn claim_uuid(&mut self, aspect: Node<'a>, uuid: Uuid) -> Option<Uuid> {
        (*self.element_by_uuid.entry(uuid).or_insert(aspect) == aspect).then_some(uuid)
    }

    /// Replaces the designator of `aspect`, or inserts one after its `preceding_elements`.
    pub(super) fn set_designator(
        &mut self,
        aspect: Node<'a>,
        preceding_elements: &[&str],
        characteristic: &Characteristic,
        tag: impl Display,
        uuid: Option<Uuid>,
    ) {
        self.set_child(
            aspect,
            preceding_elements,
            designator_element(characteristic, tag, uuid, aspect.child("CharacteristicDesignator")),
        );
    }
}
