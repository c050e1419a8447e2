//! Settles the tag numbers and row ids that both sides gave out, by changing the other side's.

use std::collections::BTreeMap;

use hextag_mbc::Tag;
use hextag_model::{Characteristic, RequirementOrigin, UnreadAnnotation};
use rustc_hash::FxHashMap;

use super::retag::{rename_list_rows, retag};
use super::three_way::Conflicts;
use super::uuid_index::UuidIndex;
use crate::history::RenumberedTag;
use crate::ledger::Ledger;
use crate::new_numbers::NewNumbers;

/// The tags of `base` that a merge has since changed in `side`. Unlike `renumber`, a merge leaves no
/// alias, because the old number is another characteristic's.
pub(super) fn tags_changed_by_merge(base: &Ledger, side: &Ledger) -> Vec<RenumberedTag> {
    let side_index = UuidIndex::new(side);
    let mut changes = Vec::new();
    for original in &base.bill.characteristics {
        let Some(current) = side_index.find(original) else { continue };
        if current.tag != original.tag && !numbers_of(current).any(|tag| tag == original.tag) {
            changes.push(RenumberedTag { from: original.tag.clone(), to: current.tag.clone() });
        }
    }
    changes
}

/// A characteristic's tag, and those of its aliases that are tags.
fn numbers_of(characteristic: &Characteristic) -> impl Iterator<Item = Tag> {
    let former_tags = characteristic.aliases.iter().filter_map(|alias| alias.parse().ok());
    [characteristic.tag.clone()].into_iter().chain(former_tags)
}

/// Returns the tags that were changed.
pub(super) fn settle(
    base: &mut Ledger,
    ours: &Ledger,
    theirs: &mut Ledger,
    conflicts: &mut Conflicts,
) -> Vec<RenumberedTag> {
    settle_list_rows(base, ours, theirs);
    join_duplicates(base, ours, theirs);

    let settled_earlier: BTreeMap<_, _> = tags_changed_by_merge(base, ours)
        .into_iter()
        .map(|change| (change.from, change.to))
        .collect();
    let (base_numbers, our_numbers) = (base.used_numbers(), ours.used_numbers());
    let mut used_numbers = &our_numbers | &theirs.used_numbers();
    let (base_index, our_index) = (UuidIndex::new(base), UuidIndex::new(ours));
    let mut new_numbers = NewNumbers::default();
    let mut renumbered_tags = Vec::new();
    for characteristic in &theirs.bill.characteristics {
        let counterpart = our_index.find(characteristic);
        let original = base_index.find(characteristic);
        for tag in numbers_of(characteristic) {
            if counterpart.is_some_and(|ours| numbers_of(ours).any(|our_tag| our_tag == tag)) {
                continue;
            }
            let holder =
                ours.bill.index_of_tag(&tag).map(|index| &ours.bill.characteristics[index]);
            let is_current_tag = tag == characteristic.tag;
            let new_tag = match (settled_earlier.get(&tag), counterpart) {
                (Some(new_tag), _) if original.is_some_and(|original| original.tag == tag) => {
                    new_tag.clone()
                }
                (_, Some(ours)) if original.is_none() && is_current_tag => ours.tag.clone(),
                _ if base_numbers.contains(&tag.number())
                    || !our_numbers.contains(&tag.number()) =>
                {
                    continue;
                }
                _ if !is_current_tag && !theirs.former_tags(&characteristic.tag).contains(&tag) => {
                    continue;
                }
                _ => {
                    let free_tag =
                        ours.numbering.next_free_tag(characteristic.tag_class, &used_numbers);
                    let Ok(free_tag) = free_tag else { continue };
                    used_numbers.insert(free_tag.number());
                    if let Some(holder) = holder {
                        check_not_released(&tag, holder, characteristic, conflicts);
                    }
                    free_tag
                }
            };
            if characteristic.released_revision.is_some() {
                match holder {
                    Some(holder) => check_not_released(&tag, holder, characteristic, conflicts),
                    None => conflicts.add(format!(
                        "one side released <{tag}> `{}`, and the other has used that number too",
                        characteristic.callout()
                    )),
                }
            }
            let new_tag = new_numbers.insert(&tag, &new_tag);
            if is_current_tag {
                renumbered_tags.push(RenumberedTag { from: tag, to: new_tag });
            }
        }
    }
    let mut base_changes = NewNumbers::default();
    for (from, to) in &settled_earlier {
        base_changes.insert(from, to);
    }
    retag(base, &base_changes);
    retag(theirs, &new_numbers);
    renumbered_tags
}

/// A released number is on drawings and reports that others have, so a person must decide.
fn check_not_released(
    tag: &Tag,
    ours: &Characteristic,
    theirs: &Characteristic,
    conflicts: &mut Conflicts,
) {
    if let Some(revision) = ours.released_revision.as_ref().or(theirs.released_revision.as_ref()) {
        conflicts.add(format!(
            "both sides gave out <{tag}>, for `{}` and for `{}`, and it was released at revision {revision}",
            ours.callout(),
            theirs.callout()
        ));
    }
}

/// Gives our UUID to each draft that both sides took from one annotation of a model, or from one
/// balloon of a document. Theirs stays as an alias, so that its results are still found.
fn join_duplicates(base: &Ledger, ours: &Ledger, theirs: &mut Ledger) {
    let base_index = UuidIndex::new(base);
    let our_index = UuidIndex::new(ours);
    let their_index = UuidIndex::new(theirs);
    let mut our_additions = FxHashMap::default();
    for characteristic in &ours.bill.characteristics {
        if base_index.find(characteristic).is_none() && their_index.find(characteristic).is_none() {
            our_additions.insert(&characteristic.facets[0].annotation_id, characteristic);
        }
    }
    for characteristic in &mut theirs.bill.characteristics {
        let Some(twin) = our_additions.get(&characteristic.facets[0].annotation_id) else {
            continue;
        };
        let is_from_file = matches!(
            twin.requirement_origin,
            RequirementOrigin::Model | RequirementOrigin::External { document: Some(_), .. }
        );
        if is_from_file
            && twin.requirement_origin == characteristic.requirement_origin
            && twin.facets == characteristic.facets
            && twin.instances == characteristic.instances
            && characteristic.released_revision.is_none()
            && our_index.find(characteristic).is_none()
        {
            let old_uuid = std::mem::replace(&mut characteristic.uuid, twin.uuid);
            characteristic.aliases.push(old_uuid.to_string());
            for placement in &mut theirs.placements {
                if placement.characteristic_uuid == old_uuid {
                    placement.characteristic_uuid = twin.uuid;
                }
            }
        }
    }
}

/// Gives each unread row of a balloon list the id that it has on our side, or else the next one.
fn settle_list_rows(base: &mut Ledger, ours: &Ledger, theirs: &mut Ledger) {
    let our_annotations = ours.bill.unread_annotations.iter();
    let mut known_rows: Vec<_> =
        our_annotations.filter(|row| row.is_balloon_list_row()).cloned().collect();
    for ledger in [theirs, base] {
        let mut new_ids = FxHashMap::default();
        for row in ledger.bill.unread_annotations.iter().filter(|row| row.is_balloon_list_row()) {
            let known_row = known_rows
                .iter()
                .find(|known| known.name == row.name && known.reason == row.reason);
            let new_id = match known_row {
                Some(known_row) => known_row.annotation_id.clone(),
                None => {
                    let annotation_id = UnreadAnnotation::balloon_list_row_id(known_rows.len() + 1);
                    known_rows.push(UnreadAnnotation {
                        annotation_id: annotation_id.clone(),
                        ..row.clone()
                    });
                    annotation_id
                }
            };
            new_ids.insert(row.annotation_id.clone(), new_id);
        }
        rename_list_rows(ledger, &new_ids);
    }
}
