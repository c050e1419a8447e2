//! Judges stored measurements again after an amendment, such as a correction.
//!
//! The store is not changed. An item's snapshot is brought up to date each time it is read, so
//! undoing, reverting and merging need no step of their own.

mod checks;
mod unit;

use std::cell::{OnceCell, RefCell};

use hextag_ledger::{Amendments, HistoryPoint, Ledger, Timeline};
use hextag_mbc::{InstanceUuid, Uuid};
use hextag_measurement::MeasuredItem;
use hextag_model::{Characteristic, Requirement};
use rustc_hash::FxHashMap;

pub(crate) use checks::AmendmentChecks;

use crate::bill_instance::BillInstance;
use crate::matching::{InstanceMatch, Matcher, NameMapping};
use crate::record::ItemRecord;
use crate::snapshot::{DatumShift, RequirementSnapshot, SnapshotBuilder};
use crate::unmatched_reason::UnmatchedReason;

/// One revision of a ledger, with what is needed to take snapshots from it.
struct RevisionIndex<'a> {
    snapshot_builder: SnapshotBuilder<'a>,
    /// The active characteristics, by their present and former UUIDs.
    characteristics_by_uuid: FxHashMap<Uuid, &'a Characteristic>,
}

impl<'a> RevisionIndex<'a> {
    fn new(state: &'a Ledger, current_ledger: &'a Ledger) -> Self {
        let mut characteristics_by_uuid = FxHashMap::default();
        for characteristic in state.bill.active_characteristics() {
            for uuid in characteristic.current_and_former_uuids() {
                characteristics_by_uuid.insert(uuid, characteristic);
            }
        }
        let snapshot_builder = SnapshotBuilder::new(state, &current_ledger.decision_rule);
        Self { snapshot_builder, characteristics_by_uuid }
    }
}

fn is_amended(amendments: &Amendments, instance_uuid: &str) -> bool {
    instance_uuid.parse().is_ok_and(|uuid: InstanceUuid| amendments.cover(uuid.base_uuid))
}

fn has_amended_size(amendments: &Amendments, snapshot: &RequirementSnapshot) -> bool {
    snapshot.bonus_sizes.iter().any(|size| is_amended(amendments, &size.instance_uuid))
}

/// A dimension that had no limits was judged by the drawing's title block, so giving it those
/// limits changes nothing.
pub(crate) fn may_rule_out_more(new: &Requirement, old: &Requirement) -> bool {
    let Some((new_dimension, old_dimension)) = new.dimension().zip(old.dimension()) else {
        return (new.kind, &new.control, &new.modifiers)
            != (old.kind, &old.control, &old.modifiers);
    };
    let ((new_lower, new_upper), (old_lower, old_upper)) =
        (new_dimension.limits(), old_dimension.limits());
    if new_dimension.unit != old_dimension.unit {
        true
    } else if old_lower.is_none() && old_upper.is_none() {
        new_dimension.nominal != old_dimension.nominal
    } else {
        new_lower > old_lower
            || new_upper.is_some() && (old_upper.is_none() || new_upper < old_upper)
    }
}

pub struct AmendmentResolver<'a> {
    ledger: &'a Ledger,
    amendments: Amendments,
    timeline: Timeline<'a>,
    matcher: Matcher<'a>,
    /// One for each revision. Most are never needed.
    revision_indexes: Vec<OnceCell<RevisionIndex<'a>>>,
    is_amended_since: RefCell<FxHashMap<HistoryPoint, bool>>,
}

impl<'a> AmendmentResolver<'a> {
    /// `None` if the ledger has never been amended.
    pub fn new(ledger: &'a Ledger, mappings: &[NameMapping]) -> Option<Self> {
        let amendments = ledger.amendments();
        (!amendments.is_empty()).then(|| Self {
            ledger,
            amendments,
            timeline: Timeline::new(ledger),
            matcher: Matcher::new(ledger, mappings),
            revision_indexes: ledger.revisions().map(|_| OnceCell::new()).collect(),
            is_amended_since: RefCell::default(),
        })
    }

    /// Gives the item the requirement that its own revision has now.
    pub fn resolve(&self, item: &mut ItemRecord) {
        let point = item.locate_in(&self.timeline);
        let may_be_stale = *(self.is_amended_since.borrow_mut().entry(point))
            .or_insert_with(|| self.amendments.may_follow(point, self.ledger));
        if !may_be_stale {
            return;
        }
        let revision = self.ledger.revision_at(point);
        if self.amendments.cover_revision_name(item.revision.as_deref()) {
            item.revision = revision.name().map(String::from);
        }
        match &mut item.match_result {
            Ok(stored) if stored.snapshot.is_outdated => {}
            Ok(stored) => {
                let index = self.revision_indexes[revision.index]
                    .get_or_init(|| RevisionIndex::new(revision.ledger, self.ledger));
                self.update_match(stored, &item.measured_item, index);
            }
            // The item may have been refused only because its requirement was misread.
            Err(
                UnmatchedReason::NoSuchInstance { .. }
                | UnmatchedReason::RequirementDiffers { .. }
                | UnmatchedReason::AmbiguousInstance { .. },
            ) => {
                if let Ok(found) = self.matcher.match_item(&item.measured_item, point).match_result
                    && is_amended(&self.amendments, &found.instance_uuid)
                {
                    item.match_result = Ok(found);
                }
            }
            Err(_) => {}
        }
    }

    fn update_match(
        &self,
        stored: &mut InstanceMatch,
        item: &MeasuredItem,
        index: &RevisionIndex<'a>,
    ) {
        let Ok(uuid) = stored.instance_uuid.parse::<InstanceUuid>() else { return };
        let Some(&characteristic) = index.characteristics_by_uuid.get(&uuid.base_uuid) else {
            return;
        };
        let snapshot = &mut stored.snapshot;
        let is_own_amended = self.amendments.cover(uuid.base_uuid);
        let Some(instance) = characteristic.instance_known_as(uuid.extension) else {
            // The count was lowered. The value may still hold its part, if it fails the new limits.
            let sibling = (characteristic.instances.iter())
                .find(|sibling| sibling.extension.facet == uuid.extension.facet);
            if let Some(sibling) = sibling.filter(|_| is_own_amended) {
                let requirement = &characteristic.facets[sibling.facet_index].requirement;
                unit::replace_requirement(snapshot, requirement, item);
            }
            return;
        };
        let instance = BillInstance { characteristic, instance };
        let fresh = index.snapshot_builder.build(instance);
        if !is_own_amended {
            if has_amended_size(&self.amendments, snapshot)
                || has_amended_size(&self.amendments, &fresh)
            {
                snapshot.bonus_sizes = fresh.bonus_sizes;
                snapshot.material_side = fresh.material_side;
            }
            if snapshot.datum_shift != DatumShift::None {
                snapshot.datum_shift = fresh.datum_shift;
            }
            snapshot.reciprocity_condition = fresh.reciprocity_condition;
            return;
        }
        let is_stricter = may_rule_out_more(&fresh.requirement, &snapshot.requirement);
        unit::replace_requirement(snapshot, &fresh.requirement, item);
        // What came from the results file stays, and so does the rule that it was added under.
        *snapshot = RequirementSnapshot {
            is_stricter_than_when_measured: is_stricter,
            assumed_unit: snapshot.assumed_unit.take(),
            has_signed_deviations: snapshot.has_signed_deviations,
            match_conflict: snapshot.match_conflict.take(),
            decision_rule: std::mem::take(&mut snapshot.decision_rule),
            ..fresh
        };
        if instance.instance.extension != uuid.extension {
            stored.instance_uuid =
                InstanceUuid { extension: instance.instance.extension, ..uuid }.to_string();
        }
    }
}
