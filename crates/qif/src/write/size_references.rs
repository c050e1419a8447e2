//! Writes a tolerance's size as `SizeCharacteristicDefinitionId`, for programs that do not read
//! hextag's attributes.

use hextag_model::{
    Bill, BillInstance, BonusSizeFinder, Characteristic, Derived, SizeTie, sort_size_ties,
};
use hextag_xml::{Element, Node};

use super::DocumentEditor;
use super::items::facet_number;
use crate::attributes::{self, QifAttributes};

const SIZE_REFERENCE: &str = "SizeCharacteristicDefinitionId";

impl<'a> DocumentEditor<'a, '_> {
    /// `definition` must be that of `characteristic` alone. `definition_id_of` gives the id of the
    /// definition of an annotation.
    pub(super) fn set_size_reference<'b>(
        &mut self,
        [nominal, definition]: [Node<'a>; 2],
        characteristic: &'b Characteristic,
        finder: &BonusSizeFinder<'b>,
        definition_id_of: impl Fn(&str) -> Option<u32>,
    ) {
        let old_reference = definition.child(SIZE_REFERENCE);
        let was_tied = || QifAttributes::from_element(nominal).get(attributes::SIZE_TIES).is_some();
        if characteristic.size_ties.is_empty() && (old_reference.is_none() || !was_tied()) {
            return;
        }
        // Only the kinds that have a material condition can have the reference, which follows it.
        let Some(material_condition) = definition.child("MaterialCondition") else { return };
        let mut definition_ids = Vec::new();
        for tolerance in BillInstance::all_in(characteristic) {
            let sizes = finder.sizes_for(tolerance).sizes;
            if sizes.is_empty() {
                definition_ids.push(None);
            }
            for BillInstance { characteristic, instance } in sizes {
                let facet = &characteristic.facets[instance.facet_index];
                // A further facet, such as a counterbore, is not stated by its annotation's definition.
                let is_first_facet = facet_number(characteristic, instance) == 1;
                definition_ids
                    .push(definition_id_of(&facet.annotation_id).filter(|_| is_first_facet));
            }
        }
        definition_ids.dedup();
        match (&definition_ids[..], old_reference) {
            (&[Some(id)], Some(old_reference)) => {
                self.xml_editor.replace(old_reference, &Element::leaf(SIZE_REFERENCE, id));
            }
            (&[Some(id)], None) => {
                let reference = Element::leaf(SIZE_REFERENCE, id);
                self.xml_editor.insert(definition, Some(material_condition), [reference]);
            }
            (_, Some(old_reference)) => self.xml_editor.remove(old_reference),
            (_, None) => {}
        }
    }
}

/// A composed document does not say which faces its features share. Where a tolerance would find
/// other sizes in it than in the `original`, it is tied to those of the original.
pub(super) fn keep_bonus_sizes(original: &Bill, composed: &mut Bill) {
    let (original_finder, finder) =
        (BonusSizeFinder::new(original), BonusSizeFinder::new(composed));
    let mut new_ties = Vec::new();
    for (index, (original, composed)) in
        original.characteristics.iter().zip(&composed.characteristics).enumerate()
    {
        for (tolerance, copy) in BillInstance::all_in(original).zip(BillInstance::all_in(composed))
        {
            let size_uuids = |sizes: Vec<BillInstance>| -> Vec<_> {
                sizes.into_iter().map(BillInstance::uuid).collect()
            };
            let original_sizes = size_uuids(original_finder.sizes_for(tolerance).sizes);
            if original_sizes != size_uuids(finder.sizes_for(copy).sizes) {
                let extension = tolerance.instance.extension;
                new_ties.extend(original_sizes.into_iter().map(|uuid| (index, extension, uuid)));
            }
        }
    }
    for ties in new_ties.chunk_by(|a, b| a.0 == b.0) {
        let size_ties = &mut composed.characteristics[ties[0].0].size_ties;
        size_ties.extend(ties.iter().map(|&(_, extension, size_uuid)| SizeTie {
            extension,
            size_uuid,
            material_side: None,
            author: None,
            size_tag: Derived::default(),
        }));
        sort_size_ties(size_ties);
    }
}
