//! Reference tags: on nominals, their definitions and their composite segments.

use std::collections::BTreeMap;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    Bill, Characteristic, CharacteristicKind, Control, Facet, Requirement, RequirementOrigin,
};
use hextag_xml::{Element, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::designator::{designator_element, stated_uuid};
use super::layout::{DEFINITION_OR_ITEM_ORDER, SEGMENT_ORDER, counted_list, id_list};
use super::{DocumentEditor, is_linked};
use crate::attributes::{self, Attributes, NewAttributes};
use crate::files::Section;
use crate::ids::id_of;
use crate::nominal::BEFORE_DESIGNATOR;
use crate::read::{UNLESS_OTHERWISE_SPECIFIED, lower_segments};
use crate::{amendment, codes};

/// The nominal that an annotation's items refer to.
#[derive(Clone, Copy)]
pub(super) struct TaggedNominal<'a> {
    pub id: u32,
    /// `None` for a nominal that is being added.
    pub node: Option<Node<'a>>,
    pub segment: usize,
}

/// The number of a row in a frame, from 1, and its characteristic.
type FrameSegment<'b> = (usize, &'b Characteristic);

/// A characteristic that stands in for a note, since a note cannot have a designator or items.
pub(super) struct StandIn {
    pub definition: Element,
    pub nominal: Element,
}

#[derive(Default)]
pub(super) struct TaggedNominals<'a, 'b> {
    pub by_annotation: FxHashMap<&'b str, TaggedNominal<'a>>,
    pub stand_ins: Vec<StandIn>,
    /// The nominals whose items are each a characteristic, so that they have no tag themselves.
    pub untagged: FxHashSet<u32>,
}

impl<'a> DocumentEditor<'a, '_> {
    pub(super) fn tag_nominals<'b>(
        &mut self,
        bill: &'b Bill,
    ) -> Result<TaggedNominals<'a, 'b>, Diagnostic> {
        let mut nominals = TaggedNominals::default();
        // The segments of a composite frame are several characteristics on one nominal.
        let mut frames: BTreeMap<u32, (Node, Vec<FrameSegment>)> = BTreeMap::new();
        for characteristic in &bill.characteristics {
            for (_, facet) in characteristic
                .first_facet_of_each_annotation()
                .filter(|(_, facet)| !is_linked(&facet.annotation_id))
            {
                let (id, segment) =
                    facet.annotation_id.split_once('/').unwrap_or((&facet.annotation_id, "1"));
                let segment = segment.parse().unwrap_or(1);
                let is_default = facet
                    .requirement
                    .remarks
                    .iter()
                    .any(|remark| remark == UNLESS_OTHERWISE_SPECIFIED);
                let is_note = facet.requirement.kind == CharacteristicKind::Note
                    || characteristic.origin != RequirementOrigin::Model;
                let default_definition = || {
                    self.find_object(Section::CharacteristicDefinition, id)
                        .filter(|node| is_default && is_in_defaults(*node))
                };
                let existing = default_definition()
                    .or_else(|| self.find_object(Section::CharacteristicNominal, id));
                let existing = existing.filter(|node| {
                    facet.requirement.kind != CharacteristicKind::Note
                        || Attributes::from_element(*node).get(attributes::KIND).is_some()
                });
                let nominal = match existing.and_then(|node| Some((node, id_of(node)?))) {
                    Some((node, id)) => {
                        let (_, segments) = frames.entry(id).or_insert((node, Vec::new()));
                        segments.push((segment, characteristic));
                        (!is_in_defaults(node)).then_some(TaggedNominal {
                            id,
                            node: Some(node),
                            segment,
                        })
                    }
                    None if is_note => {
                        nominals.stand_ins.push(self.build_stand_in(characteristic, facet)?);
                        Some(TaggedNominal { id: self.last_id, node: None, segment })
                    }
                    None => {
                        let message = format!(
                            "annotation {id}, which <{}> tags, is not in the model",
                            characteristic.tag
                        );
                        return Err(Diagnostic::error(codes::ANNOTATION_NOT_IN_MODEL, message)
                            .at_line(self.file.root.line()));
                    }
                };
                if let Some(nominal) = nominal {
                    nominals.by_annotation.insert(facet.annotation_id.as_str(), nominal);
                }
            }
        }
        let mut use_counts: FxHashMap<Node, usize> = FxHashMap::default();
        for definition in Section::CharacteristicNominal
            .objects(self.file.root)
            .filter_map(|nominal| self.definition_of(nominal))
        {
            *use_counts.entry(definition).or_default() += 1;
        }
        for (id, (node, mut segments)) in frames {
            segments.sort_by_key(|(segment, _)| *segment);
            if matches!(segments[..], [(1, _), (1, _), ..]) {
                nominals.untagged.insert(id);
                continue;
            }
            let unshared_definition = if is_in_defaults(node) {
                Some(node)
            } else {
                self.definition_of(node).filter(|definition| use_counts[definition] == 1)
            };
            self.tag_frame(id, node, unshared_definition, &segments);
        }
        Ok(nominals)
    }

    fn definition_of(&self, nominal: Node<'a>) -> Option<Node<'a>> {
        let reference = nominal
            .child("CharacteristicDefinitionId")
            .filter(|id| id.attribute("xId").is_none())?;
        self.file.get(Section::CharacteristicDefinition, reference.text().parse().ok()?)
    }

    /// `definition` is given only if no other nominal shares it.
    fn tag_frame(
        &mut self,
        id: u32,
        node: Node<'a>,
        definition: Option<Node<'a>>,
        segments: &[FrameSegment],
    ) {
        let mut attributes = NewAttributes::default();
        for &(segment, characteristic) in segments {
            attributes.scope = attributes::segment_scope(segment);
            attributes.put_characteristic(characteristic, &format!("{id}{}", attributes.scope));
        }
        attributes.scope.clear();
        if Attributes::from_element(node).get(attributes::KIND).is_some() {
            attributes.put(attributes::KIND, CharacteristicKind::Note);
        }
        self.set_attributes(node, &["Attributes"], attributes);
        for &(segment, characteristic) in segments {
            let row = definition
                .and_then(|definition| lower_segments(definition).nth(segment.checked_sub(2)?));
            let (owner, order) = match (segment, row) {
                (1, _) if definition == Some(node) => (node, DEFINITION_OR_ITEM_ORDER),
                (1, _) => (node, BEFORE_DESIGNATOR),
                (_, Some(row)) => (row, SEGMENT_ORDER),
                (_, None) => continue,
            };
            let alias = stated_uuid(owner)
                .filter(|uuid| characteristic.aliases.contains(&uuid.to_string()));
            let uuid = alias.or_else(|| self.claim_uuid(owner, characteristic.uuid));
            self.set_designator(owner, order, characteristic, &characteristic.tag, uuid);
            if segment == 1
                && let Some(definition) = definition
                && definition != node
            {
                let uuid =
                    stated_uuid(definition).and_then(|uuid| self.claim_uuid(definition, uuid));
                self.set_designator(
                    definition,
                    DEFINITION_OR_ITEM_ORDER,
                    characteristic,
                    &characteristic.tag,
                    uuid,
                );
            }
        }
    }

    fn build_stand_in(
        &mut self,
        characteristic: &Characteristic,
        facet: &Facet,
    ) -> Result<StandIn, Diagnostic> {
        let (definition_id, id) = (self.new_id()?, self.new_id()?);
        let text = match &facet.requirement.control {
            Control::Text(text) => text.clone(),
            _ => facet.requirement.to_string(),
        };
        let facets =
            characteristic.facets.iter().filter(|other| other.annotation_id == facet.annotation_id);
        let intended: Vec<_> = facets.map(|facet| facet.requirement.clone()).collect();
        let text =
            if intended.len() > 1 { characteristic.callout() } else { text }.trim().to_owned();
        let mut definition_attributes = NewAttributes::default();
        definition_attributes.put_all(
            attributes::AMENDMENT,
            amendment::between(
                &[Requirement::new(CharacteristicKind::Note, Control::Text(text.clone()))],
                &intended,
            ),
        );
        let definition = Element::new("UserDefinedAttributeCharacteristicDefinition")
            .attribute("id", definition_id)
            .children(counted_list("Attributes", definition_attributes.elements))
            .child(Element::leaf("WhatToMeasure", text));
        let mut attributes = NewAttributes::default();
        attributes.put_characteristic(characteristic, &id.to_string());
        attributes.put(attributes::KIND, CharacteristicKind::Note);
        let instances = characteristic.instances.iter();
        let instances = instances.filter(|instance| {
            characteristic.facets[instance.facet_index].annotation_id == facet.annotation_id
        });
        let instance_features = instances.flat_map(|instance| &instance.features);
        let features = instance_features
            .clone()
            .filter_map(|feature| id_of(self.find_object(Section::FeatureNominal, &feature.id)?));
        let features = id_list("FeatureNominalIds", features);
        // A document that is derived from QIF 2 has no faces.
        let faces = instance_features.filter_map(|feature| feature.picked_face_ids());
        let faces = faces.flat_map(|ids| ids.split('+')).filter_map(|id| id.parse().ok());
        let faces = if self.id_map.is_empty() { id_list("EntityInternalIds", faces) } else { None };
        let is_uuid_unused = self.uuid_owners.insert(characteristic.uuid, self.file.root).is_none();
        let nominal = Element::new("UserDefinedAttributeCharacteristicNominal")
            .attribute("id", id)
            .children(counted_list("Attributes", attributes.elements))
            .child(Element::leaf("CharacteristicDefinitionId", definition_id))
            .children(features)
            .children(faces)
            .children(facet.name.as_ref().map(|name| Element::leaf("Name", name)))
            .child(designator_element(
                characteristic,
                &characteristic.tag,
                is_uuid_unused.then_some(characteristic.uuid),
                None,
            ));
        Ok(StandIn { definition, nominal })
    }
}

fn is_in_defaults(node: Node) -> bool {
    node.parent().is_some_and(|list| list.name() == "DefaultCharacteristicDefinitions")
}
