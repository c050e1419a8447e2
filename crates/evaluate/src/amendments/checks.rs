//! What amendments mean for a whole part, beyond the verdict of each value.

use std::cell::OnceCell;

use hextag_ledger::{Amendments, Ledger};
use hextag_mbc::InstanceUuid;
use hextag_measurement::{Hold, HoldKind, Verdict, VerdictNote};
use rustc_hash::FxHashSet;

use super::{RevisionIndex, has_amended_size, is_amended, may_rule_out_more};
use crate::bill_instance::BillInstance;
use crate::holds::PartHolds;
use crate::record::{ItemRecord, PartRecord};
use crate::snapshot::BonusSizeDimension;

pub(crate) struct AmendmentChecks<'a> {
    /// The ledger as it was at the part's revision.
    state: &'a Ledger,
    current_ledger: &'a Ledger,
    amendments: Amendments,
    index: OnceCell<RevisionIndex<'a>>,
    outdated_corrections: Vec<Hold>,
    has_stricter_corrected_size: bool,
}

impl<'a> AmendmentChecks<'a> {
    pub fn new(state: &'a Ledger, current_ledger: &'a Ledger) -> Self {
        let in_question = |ledger: &'a Ledger| {
            ledger.bill.active_characteristics().filter(|one| one.has_outdated_correction())
        };
        // An answer that was given at a later revision settles the question for this one too.
        let open_uuids: FxHashSet<_> = in_question(current_ledger).map(|open| open.uuid).collect();
        let mut outdated_corrections = Vec::new();
        for characteristic in in_question(state).filter(|one| open_uuids.contains(&one.uuid)) {
            let tag = characteristic.tag.to_string();
            outdated_corrections.push(Hold::new(HoldKind::OutdatedCorrection, tag, ""));
        }
        let amendments = current_ledger.amendments();
        let has_stricter_corrected_size = state.bill.active_instances().any(|size| {
            let source = size.characteristic.source_requirement(size.instance.facet_index);
            size.characteristic.source_reading().is_some()
                && size.is_size()
                && may_rule_out_more(size.requirement(), source)
        });
        Self {
            state,
            current_ledger,
            amendments,
            index: OnceCell::new(),
            outdated_corrections,
            has_stricter_corrected_size,
        }
    }

    fn index(&self) -> &RevisionIndex<'a> {
        self.index.get_or_init(|| RevisionIndex::new(self.state, self.current_ledger))
    }

    /// Whether an item was judged by something that this revision has amended. A partial first
    /// article takes such items from an earlier revision, which keeps its own reading.
    pub fn is_judged_otherwise(&self, item: &ItemRecord, instance: BillInstance<'a>) -> bool {
        let Some(stored) = item.snapshot().filter(|_| !self.amendments.is_empty()) else {
            return false;
        };
        let (old, new) = (&stored.requirement, instance.requirement());
        if self.amendments.cover(instance.characteristic.uuid)
            && (old.kind.symbol() != new.kind.symbol()
                || old.control != new.control
                || old.modifiers != new.modifiers)
        {
            return true;
        }
        if new.zone().is_none() {
            return false;
        }
        let fresh = self.index().snapshot_builder.build(instance);
        let limits_of = |sizes: &[BonusSizeDimension]| -> Vec<_> {
            sizes.iter().map(|size| (size.lower.clone(), size.upper.clone())).collect()
        };
        let rests_on_amendment = self.amendments.cover(instance.characteristic.uuid)
            || has_amended_size(&self.amendments, stored)
            || has_amended_size(&self.amendments, &fresh);
        rests_on_amendment
            && (limits_of(&stored.bonus_sizes) != limits_of(&fresh.bonus_sizes)
                || stored.material_side != fresh.material_side)
    }

    /// Holds the part for each correction that is in question, and for each failure on an instance
    /// that a correction has removed.
    pub fn add_holds(&self, record: &PartRecord, holds: &mut PartHolds) {
        if let Some(last_inspection) = record.inspections.last() {
            for hold in &self.outdated_corrections {
                holds.add(hold.clone(), last_inspection, record);
            }
        }
        self.hold_stated_bonuses(record, holds);
        if self.amendments.is_empty() {
            return;
        }
        for measurement in &record.measurements {
            if measurement.counts_toward_verdict
                && measurement.is_failure()
                && let Some(snapshot) = measurement.snapshot()
                && measurement.instance_uuid().is_some_and(|uuid| self.is_removed(uuid))
            {
                let name = format!("{} {}", snapshot.tag, snapshot.requirement);
                let hold = Hold::new(HoldKind::UnmatchedFailure, name, "removed by a correction");
                holds.add(hold, &measurement.inspection, record);
            }
        }
    }

    /// A file calculates its bonus from the limits that it was given. Without a tie, it may be
    /// that of any size, so each size that has become stricter puts it in doubt.
    fn hold_stated_bonuses(&self, record: &PartRecord, holds: &mut PartHolds) {
        let mut items = record.measurements.iter().map(|measurement| &measurement.item);
        if !self.has_stricter_corrected_size && !items.any(|item| self.is_stricter_size(item)) {
            return;
        }
        for measurement in &record.measurements {
            let evaluated = &measurement.evaluated;
            if measurement.counts_toward_verdict
                && evaluated.verdict == Verdict::Pass
                && !matches!(evaluated.note, Some(VerdictNote::Overruled(_)))
                && let Some(snapshot) = measurement.snapshot()
                && snapshot.bonus_sizes.is_empty()
                && evaluated.needs_bonus(&snapshot.requirement)
            {
                let hold = Hold::new(
                    HoldKind::OutdatedBonus,
                    &*snapshot.tag,
                    &*measurement.reported.source_location,
                );
                holds.add(hold, &measurement.inspection, record);
            }
        }
    }

    fn is_stricter_size(&self, item: &ItemRecord) -> bool {
        let instance = || {
            item.snapshot().filter(|snapshot| snapshot.is_stricter_than_when_measured)?;
            let uuid: InstanceUuid = item.instance_uuid()?.parse().ok()?;
            let characteristic = *self.index().characteristics_by_uuid.get(&uuid.base_uuid)?;
            Some(BillInstance {
                characteristic,
                instance: characteristic.instance_known_as(uuid.extension)?,
            })
        };
        instance().is_some_and(BillInstance::is_size)
    }

    fn is_removed(&self, instance_uuid: &str) -> bool {
        let Ok(InstanceUuid { base_uuid, extension }) = instance_uuid.parse() else { return false };
        is_amended(&self.amendments, instance_uuid)
            && self.index().characteristics_by_uuid.get(&base_uuid).is_some_and(|characteristic| {
                // A revision or a retirement lists what it removes as former instances.
                characteristic.instance_known_as(extension).is_none()
                    && characteristic
                        .former_instances
                        .iter()
                        .all(|former| former.extension != extension)
            })
    }
}
