//! Finds the point of a ledger's history at which a result was stored.

use rustc_hash::FxHashMap;

use crate::history::EventId;
use crate::history::HistoryPoint;
use crate::history::point_after;
use crate::ledger::Ledger;

pub struct Timeline<'a> {
    ledger: &'a Ledger,
    event_ids: Vec<EventId>,
    point_by_last_event: FxHashMap<EventId, HistoryPoint>,
}

impl<'a> Timeline<'a> {
    pub fn new(ledger: &'a Ledger) -> Self {
        let event_ids = ledger.event_ids();
        let point_by_last_event = event_ids.iter().copied().zip((1..).map(point_after)).collect();
        Self { ledger, event_ids, point_by_last_event }
    }

    /// The last event before `point`.
    pub fn last_event_at(&self, point: HistoryPoint) -> Option<EventId> {
        self.event_ids.get((point.0 as usize).checked_sub(1)?).copied()
    }

    pub(crate) fn point_after_event(&self, event: EventId) -> Option<HistoryPoint> {
        self.point_by_last_event.get(&event).copied()
    }

    /// The point at which `last_event` was the last one.
    ///
    /// Older stores have no event. They have only the last point at which a requirement had been
    /// altered, and the revision's name.
    pub fn locate(
        &self,
        last_event: Option<EventId>,
        alteration_point: HistoryPoint,
        revision_name: Option<&str>,
    ) -> HistoryPoint {
        if let Some(point) = last_event.and_then(|event| self.point_after_event(event)) {
            return point;
        }
        let revision = self.ledger.revision_at(alteration_point);
        let Some(name) = revision_name else { return alteration_point };
        if revision.name().is_none() || revision.has_name(name) {
            return alteration_point;
        }
        // A revision may have got another name while no requirement was altered.
        let mut later_revisions = self.ledger.revisions().skip(revision.index + 1);
        match later_revisions.find(|later| later.has_name(name)) {
            Some(later)
                if self.ledger.alteration_point_at(later.last_point) <= alteration_point =>
            {
                later.last_point
            }
            _ => alteration_point,
        }
    }
}
