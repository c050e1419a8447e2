//! Finds the requirements in effect that a model's own elements may not state, such as corrected ones.

use std::collections::BTreeMap;

use hextag_model::{Bill, Characteristic, Requirement};
use hextag_xml::Node;
use rustc_hash::FxHashSet;

use super::DocumentEditor;
use super::nominals::{TaggedNominal, TaggedNominals, is_in_defaults};
use crate::attributes::{self, QifAttributes};
use crate::files::ObjectList;
use crate::ids::id_of;

#[derive(Default)]
pub(super) struct Restatements<'b> {
    /// By the id of the nominal or default definition, in the tagged document.
    pub by_id: BTreeMap<u32, Restatement<'b>>,
    /// Corrected characteristics whose elements are in a linked document.
    pub linked: Vec<&'b Characteristic>,
    /// The items of the instances that a correction has removed.
    pub removed_item_ids: FxHashSet<u32>,
}

/// The requirements that one nominal must state.
#[derive(Default)]
pub(super) struct Restatement<'b> {
    pub is_default: bool,
    /// The facets of each segment of a composite frame, by its number.
    pub segments: BTreeMap<usize, Vec<Requirement>>,
    /// Whether its items are separate characteristics that no longer have the same requirement.
    pub is_contradictory: bool,
    pub characteristics: Vec<&'b Characteristic>,
}

impl<'a> DocumentEditor<'a, '_> {
    pub(super) fn find_restatements<'b>(
        &self,
        bill: &'b Bill,
        nominals: &TaggedNominals<'a, '_>,
    ) -> Restatements<'b> {
        let mut restatements = Restatements::default();
        let mut annotations = Vec::new();
        for characteristic in &bill.characteristics {
            let is_corrected = characteristic.source_reading().is_some();
            for facets in characteristic.facets.chunk_by(|a, b| a.annotation_id == b.annotation_id)
            {
                let id = facets[0].annotation_id.as_str();
                let Some(&nominal) =
                    nominals.by_annotation_id.get(id).or(nominals.default_by_annotation_id.get(id))
                else {
                    restatements.linked.extend(is_corrected.then_some(characteristic));
                    continue;
                };
                if is_corrected
                    || nominal
                        .node
                        .is_some_and(|node| self.may_differ(node, &facets[0].requirement))
                {
                    restatements.by_id.entry(nominal.id).or_default().is_default =
                        nominal.node.is_some_and(is_in_defaults);
                }
                annotations.push((nominal, characteristic, facets));
            }
            for instance in
                characteristic.source_reading().iter().flat_map(|source| &source.instances)
            {
                let item = instance
                    .qif_item_id
                    .as_ref()
                    .and_then(|id| self.find_object(ObjectList::CharacteristicItem, id));
                restatements.removed_item_ids.extend(item.and_then(id_of));
            }
        }
        for (TaggedNominal { id, segment_number, .. }, characteristic, facets) in annotations {
            let Some(restatement) = restatements.by_id.get_mut(&id) else { continue };
            let requirements: Vec<_> =
                facets.iter().map(|facet| facet.requirement.clone()).collect();
            let known_requirements =
                restatement.segments.entry(segment_number).or_insert_with(|| requirements.clone());
            restatement.is_contradictory |= *known_requirements != requirements;
            restatement.characteristics.push(characteristic);
        }
        restatements
    }

    /// Whether the elements lack the limits of `requirement`, or hextag has changed them before.
    fn may_differ(&self, nominal: Node<'a>, requirement: &Requirement) -> bool {
        let definition = self.definition_of(nominal).unwrap_or(nominal);
        let has_attribute = |node, prefix| {
            QifAttributes::from_element(node).iter().any(|(name, _)| name.starts_with(prefix))
        };
        let has_limits =
            requirement.dimension().is_some_and(|dimension| dimension.tolerance.is_some());
        has_limits && definition.child("NonTolerance").is_some()
            || requirement.general_limits().is_some_and(|mark| mark.model_default.is_some())
            || has_attribute(nominal, attributes::CORRECTION)
            || has_attribute(definition, attributes::AMENDMENT)
    }
}
