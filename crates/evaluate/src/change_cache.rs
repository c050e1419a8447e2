//! Caches what has changed in a ledger since a point in its history, so that the history is
//! replayed only once for each point.

use std::cell::RefCell;

use hextag_ledger::{ChangesSince, HistoryPoint, Ledger};
use rustc_hash::FxHashMap;

use crate::bill_instance::BillInstance;

pub(crate) struct ChangeCache<'a> {
    ledger: &'a Ledger,
    /// The point up to which changes are collected.
    last_point: HistoryPoint,
    changes_by_history_point: RefCell<FxHashMap<HistoryPoint, ChangesSince>>,
}

impl<'a> ChangeCache<'a> {
    pub fn new(ledger: &'a Ledger, last_point: HistoryPoint) -> Self {
        Self { ledger, last_point, changes_by_history_point: RefCell::default() }
    }

    /// Whether the instance's requirement, features or datums have changed since `history_point`.
    pub fn has_changed_since(&self, instance: BillInstance, history_point: HistoryPoint) -> bool {
        let mut cache = self.changes_by_history_point.borrow_mut();
        let changes = cache
            .entry(history_point)
            .or_insert_with(|| self.ledger.changes_between(history_point, self.last_point));
        changes.is_altered(instance.characteristic, instance.instance)
    }
}
