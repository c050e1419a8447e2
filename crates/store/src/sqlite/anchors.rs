//! Finds a stored point of a ledger's history again, after the ledger was merged or put back.
//!
//! A count of events then means another point. So the store also keeps an anchor, which names the
//! last of those events by its time and its id.

use hextag_ledger::{HistoryPoint, Ledger};

pub(super) struct HistoryAnchors {
    /// One for each event of the ledger.
    anchors: Vec<String>,
    last_alteration_point: HistoryPoint,
    /// It tells the ledger from one that was made again from the same model.
    pub first_characteristic_uuid: Option<String>,
}

fn time_of(anchor: &str) -> &str {
    anchor.split_once(' ').map_or(anchor, |(time, _)| time)
}

impl HistoryAnchors {
    pub fn new(ledger: &Ledger) -> Self {
        let events = ledger.history.iter().zip(ledger.event_ids());
        let anchors = events.map(|(event, id)| format!("{} {:016x}", event.time, id.0)).collect();
        let first_characteristic = ledger.bill.characteristics.first();
        Self {
            anchors,
            last_alteration_point: ledger.alteration_point_at(ledger.current_revision().last_point),
            first_characteristic_uuid: first_characteristic.map(|first| first.uuid.to_string()),
        }
    }

    pub fn event_count(&self) -> usize {
        self.anchors.len()
    }

    /// The anchor of the point after `event_count` events. The start of the history needs none.
    pub fn anchor_after(&self, event_count: usize) -> Option<&str> {
        self.anchors.get(event_count.checked_sub(1)?).map(String::as_str)
    }

    /// How many events there now are up to the anchor. `None` if the history no longer has it.
    pub fn locate(&self, stored_count: usize, anchor: Option<&str>) -> Option<usize> {
        let Some(anchor) = anchor else {
            return (stored_count <= self.event_count()).then_some(stored_count);
        };
        if self.anchor_after(stored_count) == Some(anchor) {
            return Some(stored_count);
        }
        Some(self.anchors.iter().position(|other| other == anchor)? + 1)
    }

    /// The point that a stored one means today.
    ///
    /// A point that is gone must not rank above the present, or its values would supersede every
    /// later one. It becomes the last point that is surely older.
    pub fn current_point(&self, stored: HistoryPoint, anchor: Option<&str>) -> HistoryPoint {
        let to_point = |count| HistoryPoint(u32::try_from(count).unwrap_or(u32::MAX));
        if let Some(count) = self.locate(stored.0 as usize, anchor) {
            return to_point(count);
        }
        let is_older = |other: &&String| anchor.is_none_or(|lost| time_of(other) < time_of(lost));
        to_point(self.anchors.iter().take_while(is_older).count()).min(self.last_alteration_point)
    }
}
