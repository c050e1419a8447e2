//! Applies the ledger's confirmations to stored snapshots, so that confirming a doubtful
//! requirement takes effect on the values that are stored already.

use std::cell::OnceCell;
use std::sync::Arc;

use hextag_mbc::{InstanceUuid, Uuid};
use hextag_model::{Bill, Characteristic, Doubt, DoubtFinder};
use rustc_hash::FxHashMap;

use crate::matching::InstanceMatch;
use crate::record::ItemRecord;
use crate::snapshot::Plausibility;

pub struct PlausibilityResolver<'a> {
    bill: &'a Bill,
    doubt_finder: OnceCell<DoubtFinder<'a>>,
    /// The keys are present and former UUIDs.
    characteristics_by_uuid: OnceCell<FxHashMap<Uuid, &'a Characteristic>>,
}

impl<'a> PlausibilityResolver<'a> {
    pub fn new(bill: &'a Bill) -> Self {
        Self { bill, doubt_finder: OnceCell::new(), characteristics_by_uuid: OnceCell::new() }
    }

    pub fn resolve(&self, item: &mut ItemRecord) {
        let Ok(InstanceMatch { instance_uuid, snapshot }) = &mut item.match_result else { return };
        if snapshot.plausibility == Plausibility::Plausible {
            return;
        }
        let uuid = instance_uuid.parse::<InstanceUuid>().ok();
        let characteristic = uuid.and_then(|uuid| self.find_characteristic(uuid.base_uuid));
        let requirement = &snapshot.requirement;
        // Setting a drawing's unit or correcting a glyph ends a review with no confirmation.
        let may_be_settled =
            matches!(snapshot.plausibility, Plausibility::Doubtful(Doubt::UncertainReading(_)))
                && characteristic.is_some_and(|characteristic| {
                    characteristic.requirements().any(|current| current == requirement)
                        && self.bill.confirmation_of(characteristic, requirement).is_none()
                });
        if snapshot.plausibility == Plausibility::NotAssessed || may_be_settled {
            let finder = self.doubt_finder.get_or_init(|| DoubtFinder::new(self.bill));
            let unchanged_instance = characteristic.and_then(|characteristic| {
                let instance = characteristic.instances.iter().find(|instance| {
                    Some(instance.extension) == uuid.map(|uuid| uuid.extension)
                        && characteristic.requirement_for(instance) == requirement
                })?;
                Some((characteristic, instance))
            });
            snapshot.plausibility = Plausibility::from_doubt(match unchanged_instance {
                Some((characteristic, instance)) => finder.for_instance(characteristic, instance),
                None => finder.for_requirement(requirement),
            });
        }
        if let Plausibility::Doubtful(doubt) = snapshot.plausibility
            && let Some(characteristic) = characteristic
            && let Some(confirmation) = self.bill.confirmation_of(characteristic, requirement)
        {
            snapshot.plausibility = Plausibility::Confirmed(doubt, Arc::new(confirmation.clone()));
        }
    }

    fn find_characteristic(&self, uuid: Uuid) -> Option<&'a Characteristic> {
        let characteristics_by_uuid = self.characteristics_by_uuid.get_or_init(|| {
            let mut characteristics_by_uuid = FxHashMap::default();
            for characteristic in &self.bill.characteristics {
                for uuid in characteristic.current_and_former_uuids() {
                    characteristics_by_uuid.insert(uuid, characteristic);
                }
            }
            characteristics_by_uuid
        });
        characteristics_by_uuid.get(&uuid).copied()
    }
}
