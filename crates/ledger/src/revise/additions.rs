//! Gives tags and UUIDs to the requirements that a revision adds.

use std::collections::{BTreeMap, BTreeSet};

use hextag_diagnostic::Diagnostic;
use hextag_mbc::Uuid;
use hextag_model::{Characteristic, LifecycleState, TagClass};
use rustc_hash::FxHashSet;

use super::carry::extract_annotations;
use super::{Reviser, looks_like_tag};
use crate::matching::{ComparedAnnotation, Matching};
use crate::numbering::no_free_number_error;

struct AddedCharacteristic<'a> {
    characteristic: Characteristic,
    annotation_id: &'a str,
    needs_tag: bool,
}

/// The new annotations that are neither linked nor candidates, grouped by the index of their
/// characteristic.
fn unmatched_new_annotations<'m, 'a>(
    matching: &'m Matching<'a>,
) -> BTreeMap<usize, Vec<&'m ComparedAnnotation<'a>>> {
    let linked_indexes = matching.link_by_old_index.iter().flatten().map(|link| link.new_index);
    let candidate_indexes =
        matching.candidates_by_old_index.values().flatten().map(|candidate| candidate.new_index);
    let matched_indexes: FxHashSet<_> = linked_indexes.chain(candidate_indexes).collect();
    let mut annotations_by_characteristic: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, annotation) in matching.new_annotations.iter().enumerate() {
        if !matched_indexes.contains(&index) {
            annotations_by_characteristic
                .entry(annotation.characteristic_index)
                .or_default()
                .push(annotation);
        }
    }
    annotations_by_characteristic
}

impl Reviser<'_, '_> {
    /// The characteristics that only the new revision has. Each keeps the tag and the UUID that the
    /// model states, unless the ledger has ever used that tag or UUID.
    pub(super) fn added_characteristics(
        &mut self,
        stated_tag_numbers: &FxHashSet<u32>,
        reserved_numbers: &mut BTreeSet<u32>,
    ) -> Result<Vec<Characteristic>, Diagnostic> {
        let unavailable_numbers = self.old.unavailable_numbers();
        let mut used_uuids = self.old.used_uuids();
        let mut additions = Vec::new();
        for annotations in unmatched_new_annotations(self.matching).into_values() {
            let mut characteristic = extract_annotations(&annotations);
            let has_all_facets =
                characteristic.facets.len() == annotations[0].characteristic.facets.len();
            if !has_all_facets || !used_uuids.insert(characteristic.uuid) {
                characteristic.uuid = Uuid::random();
            }
            characteristic.aliases.retain(|alias| {
                !looks_like_tag(alias) && alias.parse().map_or(true, |uuid| used_uuids.insert(uuid))
            });
            let number = characteristic.tag.number();
            let keeps_tag = has_all_facets
                && stated_tag_numbers.contains(&number)
                && !unavailable_numbers.contains(&number);
            let annotation_id = annotations[0].annotation_id();
            additions.push(AddedCharacteristic {
                characteristic,
                annotation_id,
                needs_tag: !keeps_tag,
            });
        }

        // A tag that the new model records as retired may have been released from another ledger.
        for characteristic in &self.new.bill.characteristics {
            if !characteristic.is_in_tagged_file() {
                reserved_numbers.insert(characteristic.tag.number());
            }
        }
        let mut used_numbers = self.old.used_numbers();
        used_numbers.extend(
            self.new.reserved_numbers.iter().chain(stated_tag_numbers).chain(&*reserved_numbers),
        );
        for class in [TagClass::General, TagClass::Product] {
            let untagged_characteristics: Vec<_> = (additions.iter_mut())
                .filter(|addition| addition.needs_tag && addition.characteristic.tag_class == class)
                .map(|addition| &mut addition.characteristic)
                .collect();
            let tags: Vec<_> = self
                .old
                .numbering
                .free_tags(class, &used_numbers)
                .take(untagged_characteristics.len())
                .collect();
            if tags.len() < untagged_characteristics.len() {
                return Err(no_free_number_error());
            }
            for (characteristic, tag) in untagged_characteristics.into_iter().zip(tags) {
                used_numbers.insert(tag.number());
                characteristic.tag = tag;
                characteristic.lifecycle_state = LifecycleState::Draft;
                characteristic.released_revision = None;
            }
        }
        for addition in &additions {
            self.comparison.record_added(&addition.characteristic, addition.annotation_id);
        }
        Ok(additions.into_iter().map(|addition| addition.characteristic).collect())
    }
}
