//! Keeps a failure from vanishing with its requirement, when an older copy of the ledger is put back.

use hextag_ledger::Ledger;
use hextag_mbc::{InstanceUuid, Uuid};
use hextag_measurement::{Hold, HoldKind};
use rustc_hash::FxHashSet;

use crate::holds::PartHolds;
use crate::record::PartRecord;

pub(crate) struct LostRequirements {
    /// These include the UUIDs of retired characteristics, since retiring is a recorded decision.
    ledger_uuids: FxHashSet<Uuid>,
}

impl LostRequirements {
    pub fn new(ledger: &Ledger) -> Self {
        Self { ledger_uuids: ledger.used_uuids() }
    }

    /// Adds a hold for each failure of a characteristic that the ledger knows nothing of.
    pub fn hold_failures(&self, record: &PartRecord, holds: &mut PartHolds) {
        for measurement in &record.measurements {
            if measurement.counts_toward_verdict
                && measurement.is_failure()
                && let Some(snapshot) = measurement.snapshot()
                && let Some(Ok(uuid)) = measurement.instance_uuid().map(str::parse::<InstanceUuid>)
                && !self.ledger_uuids.contains(&uuid.base_uuid)
            {
                let name = format!("{} {}", snapshot.tag, snapshot.requirement);
                let hold = Hold::new(HoldKind::UnmatchedFailure, name, "no longer in the ledger");
                holds.add(hold, &measurement.inspection, record);
            }
        }
    }
}
