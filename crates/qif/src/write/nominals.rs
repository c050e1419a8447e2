//! Reference tags: on nominals, their definitions and their composite segments.

use std::collections::BTreeMap;

use hextag_model::{Bill, Characteristic, Control, Facet, Kind, Origin, Requirement};
use hextag_xml::{Element, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::designator::{designator, stated_uuid};
use super::layout::{DEFINITION_OR_ITEM, SEGMENT, id_list, list};
use super::{Writer, is_linked};
use crate::files::{Section, id_of};
use crate::nominal::BEFORE_DESIGNATOR;
use crate::read::{UNLESS_OTHERWISE_SPECIFIED, lower_segments};
use crate::record::{self, Attributes, NewAttributes};
use crate::{QifError, amendment};

/// The nominal that an annotation's items refer to.
#[derive(Clone, Copy)]
pub(super) struct Nominal<'a> {
    pub id: u32,
    /// `None` for one that is being added.
    pub node: Option<Node<'a>>,
    pub segment: usize,
}

/// A characteristic, and its row in its frame from 1.
type Segment<'b> = (usize, &'b Characteristic);

#[derive(Default)]
pub(super) struct Nominals<'a, 'b> {
    pub by_annotation: FxHashMap<&'b str, Nominal<'a>>,
    /// A definition and a nominal for each note, since a note cannot have a designator or items.
    pub stand_ins: Vec<(Element, Element)>,
    /// The nominals whose items are each a characteristic, so that they have no tag themselves.
    pub untagged: FxHashSet<u32>,
}

impl<'a> Writer<'a, '_> {
    pub(super) fn tag_nominals<'b>(
        &mut self,
        bill: &'b Bill,
    ) -> Result<Nominals<'a, 'b>, QifError> {
        let mut nominals = Nominals::default();
        // The segments of a composite frame are several characteristics on one nominal.
        let mut frames: BTreeMap<u32, (Node, Vec<Segment>)> = BTreeMap::new();
        for characteristic in &bill.characteristics {
            for (_, facet) in
                characteristic.annotations().filter(|(_, facet)| !is_linked(&facet.annotation_id))
            {
                let (id, segment) =
                    facet.annotation_id.split_once('/').unwrap_or((&facet.annotation_id, "1"));
                let segment = segment.parse().unwrap_or(1);
                let is_default = facet
                    .requirement
                    .remarks
                    .iter()
                    .any(|remark| remark == UNLESS_OTHERWISE_SPECIFIED);
                let is_note =
                    facet.requirement.kind == Kind::Note || characteristic.origin != Origin::Model;
                let default = || {
                    self.find(Section::Definition, id)
                        .filter(|node| is_default && is_in_defaults(*node))
                };
                let found = default().or_else(|| self.find(Section::Nominal, id));
                let found = found.filter(|node| {
                    facet.requirement.kind != Kind::Note
                        || Attributes::of(*node).get(record::KIND).is_some()
                });
                let nominal = match found.and_then(|node| Some((node, id_of(node)?))) {
                    Some((node, id)) => {
                        frames
                            .entry(id)
                            .or_insert((node, Vec::new()))
                            .1
                            .push((segment, characteristic));
                        (!is_in_defaults(node)).then_some(Nominal { id, node: Some(node), segment })
                    }
                    None if is_note => {
                        nominals.stand_ins.push(self.stand_in(characteristic, facet)?);
                        Some(Nominal { id: self.last_id, node: None, segment })
                    }
                    None => {
                        let message = format!(
                            "annotation {id}, which <{}> tags, is not in the model",
                            characteristic.tag
                        );
                        return Err(QifError::at(self.file.root, message));
                    }
                };
                nominals
                    .by_annotation
                    .extend(nominal.map(|nominal| (facet.annotation_id.as_str(), nominal)));
            }
        }
        let mut uses: FxHashMap<Node, usize> = FxHashMap::default();
        for definition in Section::Nominal
            .objects(self.file.root)
            .filter_map(|nominal| self.definition_of(nominal))
        {
            *uses.entry(definition).or_default() += 1;
        }
        for (id, (node, mut segments)) in frames {
            segments.sort_by_key(|(segment, _)| *segment);
            if matches!(segments[..], [(1, _), (1, _), ..]) {
                nominals.untagged.insert(id);
                continue;
            }
            let own_definition = if is_in_defaults(node) {
                Some(node)
            } else {
                self.definition_of(node).filter(|d| uses[d] == 1)
            };
            self.tag_frame(id, node, own_definition, &segments);
        }
        Ok(nominals)
    }

    fn definition_of(&self, nominal: Node<'a>) -> Option<Node<'a>> {
        let reference = nominal
            .child("CharacteristicDefinitionId")
            .filter(|id| id.attribute("xId").is_none())?;
        self.file.get(Section::Definition, reference.text().parse().ok()?)
    }

    /// `definition` is given only if no other nominal shares it.
    fn tag_frame(
        &mut self,
        id: u32,
        node: Node<'a>,
        definition: Option<Node<'a>>,
        segments: &[Segment],
    ) {
        let mut attributes = NewAttributes::default();
        for &(segment, characteristic) in segments {
            attributes.scope = record::scope(segment);
            attributes.put_characteristic(characteristic, &format!("{id}{}", attributes.scope));
        }
        attributes.scope.clear();
        if Attributes::of(node).get(record::KIND).is_some() {
            attributes.put(record::KIND, Kind::Note);
        }
        self.set_attributes(node, &["Attributes"], attributes);
        for &(segment, characteristic) in segments {
            let row = definition
                .and_then(|definition| lower_segments(definition).nth(segment.checked_sub(2)?));
            let (owner, order) = match (segment, row) {
                (1, _) if definition == Some(node) => (node, DEFINITION_OR_ITEM),
                (1, _) => (node, BEFORE_DESIGNATOR),
                (_, Some(row)) => (row, SEGMENT),
                (_, None) => continue,
            };
            let former = stated_uuid(owner)
                .filter(|uuid| characteristic.aliases.contains(&uuid.to_string()));
            let uuid = former.or_else(|| self.claim(owner, characteristic.uuid));
            self.set_designator(owner, order, characteristic, &characteristic.tag, uuid);
            if let Some(definition) =
                definition.filter(|&definition| segment == 1 && definition != node)
            {
                let uuid = stated_uuid(definition).and_then(|uuid| self.claim(definition, uuid));
                self.set_designator(
                    definition,
                    DEFINITION_OR_ITEM,
                    characteristic,
                    &characteristic.tag,
                    uuid,
                );
            }
        }
    }

    fn stand_in(
        &mut self,
        characteristic: &Characteristic,
        facet: &Facet,
    ) -> Result<(Element, Element), QifError> {
        let (definition_id, id) = (self.new_id()?, self.new_id()?);
        let text = match &facet.requirement.control {
            Control::Text(text) => text.clone(),
            _ => facet.requirement.to_string(),
        };
        let own =
            characteristic.facets.iter().filter(|own| own.annotation_id == facet.annotation_id);
        let meant: Vec<_> = own.map(|own| own.requirement.clone()).collect();
        let text = if meant.len() > 1 { characteristic.callout() } else { text }.trim().to_owned();
        let mut amended = NewAttributes::default();
        amended.put_all(
            record::AMENDMENT,
            amendment::between(
                &[Requirement::new(Kind::Note, Control::Text(text.clone()))],
                &meant,
            ),
        );
        let definition = Element::new("UserDefinedAttributeCharacteristicDefinition")
            .attribute("id", definition_id)
            .children(list("Attributes", amended.elements))
            .child(Element::leaf("WhatToMeasure", text));
        let mut attributes = NewAttributes::default();
        attributes.put_characteristic(characteristic, &id.to_string());
        attributes.put(record::KIND, Kind::Note);
        let instances = characteristic.instances.iter();
        let own = instances.filter(|instance| {
            characteristic.facets[instance.facet].annotation_id == facet.annotation_id
        });
        let own = own.flat_map(|instance| &instance.features);
        let features = own.clone().filter_map(|f| id_of(self.find(Section::Feature, &f.id)?));
        let features = id_list("FeatureNominalIds", features);
        // A document that is derived from QIF 2 has no faces.
        let faces = own.filter_map(|f| f.faces()).filter(|_| self.ids.is_empty());
        let faces = faces.flat_map(|ids| ids.split('+')).filter_map(|id| id.parse().ok());
        let faces = id_list("EntityInternalIds", faces);
        let is_first = self.holders.insert(characteristic.uuid, self.file.root).is_none();
        let nominal = Element::new("UserDefinedAttributeCharacteristicNominal")
            .attribute("id", id)
            .children(list("Attributes", attributes.elements))
            .child(Element::leaf("CharacteristicDefinitionId", definition_id))
            .children(features)
            .children(faces)
            .children(facet.name.as_ref().map(|name| Element::leaf("Name", name)))
            .child(designator(
                characteristic,
                &characteristic.tag,
                is_first.then_some(characteristic.uuid),
                None,
            ));
        Ok((definition, nominal))
    }
}

fn is_in_defaults(node: Node) -> bool {
    node.parent().is_some_and(|list| list.name() == "DefaultCharacteristicDefinitions")
}
