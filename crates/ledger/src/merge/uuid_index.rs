//! Finds a characteristic of one ledger in another, although its tag or its UUID may have changed.

use hextag_mbc::Uuid;
use hextag_model::Characteristic;
use rustc_hash::FxHashMap;

use crate::ledger::Ledger;

pub(super) struct UuidIndex<'a>(FxHashMap<Uuid, &'a Characteristic>);

impl<'a> UuidIndex<'a> {
    pub fn new(ledger: &'a Ledger) -> Self {
        let mut by_uuid = FxHashMap::default();
        for characteristic in &ledger.bill.characteristics {
            by_uuid.extend(
                characteristic.current_and_former_uuids().map(|uuid| (uuid, characteristic)),
            );
        }
        Self(by_uuid)
    }

    pub fn find(&self, other: &Characteristic) -> Option<&'a Characteristic> {
        other.current_and_former_uuids().find_map(|uuid| self.0.get(&uuid).copied())
    }
}
