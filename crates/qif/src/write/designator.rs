//! The `CharacteristicDesignator` element (5.24, MBC Annex J).

use std::fmt::Display;

use hextag_mbc::Uuid;
use hextag_model::Characteristic;
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use super::DocumentEditor;
use crate::attributes::Attributes;
use crate::criticality;

pub(super) fn stated_uuid(owner: Node) -> Option<Uuid> {
    owner.text_at("CharacteristicDesignator/UUID")?.parse().ok()
}

pub(super) fn uuid_owners(root: Node) -> FxHashMap<Uuid, Node> {
    let mut owners = FxHashMap::default();
    let aspects = root.children_at("Characteristics").flat_map(Node::children);
    for owner in aspects
        .flat_map(|aspect| std::iter::once(aspect).chain(crate::read::lower_segments(aspect)))
    {
        owners.extend(stated_uuid(owner).map(|uuid| (uuid, owner)));
        if let Some(uuid) =
            Attributes::from_element(owner).get("QPId").and_then(|text| text.parse().ok())
        {
            owners.insert(uuid, root);
        }
    }
    owners
}

/// A designator that keeps the balloon location of the `old` one, and its criticality if the
/// characteristic still has that.
pub(super) fn designator_element(
    characteristic: &Characteristic,
    tag: impl Display,
    uuid: Option<Uuid>,
    old: Option<Node>,
) -> Element {
    let criticalities = &characteristic.augmentations.criticalities;
    let old_criticality = old.and_then(|old| criticality::read(old.child("Criticality")?));
    let matching_criticality = old_criticality.and_then(|old_criticality| {
        criticalities.iter().find(|full| criticality::is_abridged_form(&old_criticality, full))
    });
    let location =
        old.and_then(|old| old.text_at("Balloon/BalloonLocation")).unwrap_or("DEFAULT".into());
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
    /// Returns `uuid`, unless an element other than `owner` has it. In that case only the
    /// attributes carry it.
    pub(super) fn claim_uuid(&mut self, owner: Node<'a>, uuid: Uuid) -> Option<Uuid> {
        (*self.uuid_owners.entry(uuid).or_insert(owner) == owner).then_some(uuid)
    }

    pub(super) fn set_designator(
        &mut self,
        owner: Node<'a>,
        order: &[&str],
        characteristic: &Characteristic,
        tag: impl Display,
        uuid: Option<Uuid>,
    ) {
        self.set_child(
            owner,
            order,
            designator_element(characteristic, tag, uuid, owner.child("CharacteristicDesignator")),
        );
    }
}
