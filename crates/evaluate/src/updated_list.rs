//! A balloon list may change a requirement and leave the revision's name as it is. The stored parts
//! keep their rows, but one that may not meet the new requirement no longer passes.
//!
//! This does not apply after a release, which locks what its parts are judged by.

use hextag_ledger::{Ledger, LedgerAction, Revision};
use hextag_mbc::InstanceUuid;
use hextag_measurement::{EvaluatedMeasurement, Hold, HoldKind, InstanceResult, Verdict};
use hextag_model::{Control, Requirement, TagClass, ToleranceZone};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::amendments::may_rule_out_more;
use crate::bill_instance::BillInstance;
use crate::holds::PartHolds;
use crate::judge::value_and_extremes;
use crate::record::PartRecord;

#[derive(Default)]
pub(crate) struct UpdatedList<'a> {
    /// The instances that have become stricter, by their UUIDs in the part's own revision.
    stricter_by_uuid: FxHashMap<InstanceUuid, BillInstance<'a>>,
    added_instances: Vec<BillInstance<'a>>,
    has_stricter_size: bool,
}

impl<'a> UpdatedList<'a> {
    /// It is empty unless a list has updated `revision`.
    pub fn new(ledger: &'a Ledger, revision: Revision<'a>) -> Self {
        let mut list = Self::default();
        let Some(updated) = updated_state(ledger, revision) else { return list };
        let old_by_uuid: FxHashMap<_, _> =
            revision.ledger.bill.active_characteristics().map(|old| (old.uuid, old)).collect();
        for new in updated.bill.active_instances() {
            let BillInstance { characteristic, instance } = new;
            if characteristic.tag_class != TagClass::Product
                || !new.requirement().needs_verification()
            {
                continue;
            }
            let old = characteristic.current_and_former_uuids().find_map(|uuid| {
                let characteristic = *old_by_uuid.get(&uuid)?;
                let instance = characteristic.instance_known_as(instance.extension)?;
                Some(BillInstance { characteristic, instance })
            });
            match old.filter(|old| old.requirement().needs_verification()) {
                Some(old) if may_rule_out_more(new.requirement(), old.requirement()) => {
                    list.has_stricter_size |= new.is_size();
                    list.stricter_by_uuid.insert(old.uuid(), new);
                }
                None if !characteristic.is_verification_waived() => list.added_instances.push(new),
                _ => {}
            }
        }
        list
    }

    pub fn add_holds(
        &self,
        results: &[InstanceResult],
        record: &PartRecord,
        holds: &mut PartHolds,
    ) {
        let Some(inspection) = record.inspections.last() else { return };
        let mut unproven = self.added_instances.clone();
        for result in results.iter().filter(|_| !self.stricter_by_uuid.is_empty()) {
            let old =
                BillInstance { characteristic: result.characteristic, instance: result.instance };
            let mut passes =
                (result.measurements.iter()).filter(|one| one.verdict == Verdict::Pass);
            if let Some(&new) = self.stricter_by_uuid.get(&old.uuid()) {
                if passes.any(|pass| !surely_meets(pass, old.requirement(), new.requirement())) {
                    unproven.push(new);
                }
            } else if self.has_stricter_size
                && passes.any(|pass| pass.needs_bonus(old.requirement()))
            {
                unproven.push(old);
            }
        }
        let mut held_numbers = FxHashSet::default();
        for BillInstance { characteristic, .. } in unproven {
            if held_numbers.insert(characteristic.tag.number()) {
                let name = format!("{} {}", characteristic.tag, characteristic.callout());
                holds.add(Hold::new(HoldKind::UpdatedRequirement, name, ""), inspection, record);
            }
        }
    }
}

/// The last state that lists have made of an unreleased `revision` under its own name.
fn updated_state<'a>(ledger: &'a Ledger, revision: Revision<'a>) -> Option<&'a Ledger> {
    let (earlier_events, later_events) =
        ledger.history.split_at_checked(revision.last_point.0 as usize)?;
    let is_released = earlier_events.iter().any(|event| {
        matches!(&event.action, LedgerAction::Release { revision: name, .. } if revision.has_name(name))
    });
    if is_released || !matches!(later_events.first()?.action, LedgerAction::Import { .. }) {
        return None;
    }
    let mut last = revision;
    for next in ledger.revisions().skip(revision.index + 1) {
        let next_event = ledger.history.get(last.last_point.0 as usize)?;
        if next.name() != revision.name()
            || matches!(next_event.action, LedgerAction::Revise { .. })
        {
            break;
        }
        last = next;
    }
    Some(last.ledger)
}

fn surely_meets(pass: &EvaluatedMeasurement, old: &Requirement, new: &Requirement) -> bool {
    let is_comparable = match (&old.control, &new.control) {
        (Control::Dimension(_), Control::Dimension(_)) => old.unit() == new.unit(),
        (Control::Zone(old_zone), Control::Zone(zone)) => {
            let resized_zone = ToleranceZone { size: zone.size.clone(), ..(**old_zone).clone() };
            let is_same_control = resized_zone == **zone && old.modifiers == new.modifiers;
            if is_same_control && zone.size >= old_zone.size {
                return true;
            }
            is_same_control && pass.details.min.is_none() && pass.details.max.is_none()
        }
        _ => false,
    };
    let without_bonus = EvaluatedMeasurement { allowed_tolerance: None, ..pass.clone() };
    let limits = without_bonus.acceptance_limits(new);
    is_comparable
        && value_and_extremes(pass).next().is_some()
        && value_and_extremes(pass).all(|number| limits.contains(number))
}
