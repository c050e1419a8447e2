//! Identifies events in a way that survives a merge, which moves them to other indexes.

use rustc_hash::{FxHashMap, FxHashSet};

use hextag_mbc::Uuid;

use crate::history::EventId;
use crate::history::LedgerAction;
use crate::ledger::Ledger;

impl Ledger {
    /// The id of each event of the history.
    pub fn event_ids(&self) -> Vec<EventId> {
        // A merge lists the ids that the events before it had on their own branch.
        let mut recorded_ids = vec![None; self.history.len()];
        for (index, event) in self.history.iter().enumerate() {
            if let LedgerAction::Merge { merged_events, .. } = &event.action {
                let slots = recorded_ids[..index].iter_mut().rev();
                for (slot, &id) in slots.zip(merged_events.iter().rev()) {
                    *slot = Some(id);
                }
            }
        }
        let mut ids: Vec<EventId> = Vec::with_capacity(self.history.len());
        for (event, recorded_id) in self.history.iter().zip(recorded_ids) {
            let previous_id = ids.last().copied().unwrap_or_default();
            ids.push(recorded_id.unwrap_or_else(|| {
                let json = serde_json::to_string(event).unwrap_or_default();
                let hash = Uuid::NIL.derive_from_name(&format!("{} {json}", previous_id.0));
                let digits = hash.to_string().replace('-', "");
                EventId(u64::from_str_radix(&digits[..16], 16).unwrap_or_default())
            }));
        }
        ids
    }
}

/// The events that were made on different branches, and so without knowledge of each other.
pub(crate) struct Branches {
    /// For each merge, the indexes of the events that only one side had, and only the other.
    sides: Vec<[FxHashSet<usize>; 2]>,
}

impl Branches {
    pub fn new(ledger: &Ledger) -> Self {
        let mut sides = Vec::new();
        let mut index_by_id: FxHashMap<EventId, usize> = FxHashMap::default();
        for event in &ledger.history {
            let LedgerAction::Merge { merged_events, own_events, .. } = &event.action else {
                continue;
            };
            if index_by_id.is_empty() {
                index_by_id = ledger.event_ids().into_iter().zip(0..).collect();
            }
            sides.push(
                [merged_events, own_events]
                    .map(|ids| ids.iter().filter_map(|id| index_by_id.get(id).copied()).collect()),
            );
        }
        Self { sides }
    }

    pub fn are_concurrent(&self, a: usize, b: usize) -> bool {
        self.sides.iter().any(|[merged, own]| {
            merged.contains(&a) && own.contains(&b) || merged.contains(&b) && own.contains(&a)
        })
    }
}
