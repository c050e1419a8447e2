//! Takes the store's edits back, and makes them again. The history only ever grows.

use hextag_evaluate::NameMapping;
use hextag_ledger::Ledger;

use crate::edit::apply_change;
use crate::error::StoreError;
use crate::format::StoreChange;
use crate::rematch::change_mappings_and_record;
use crate::rows::{EventKind, LedgerPosition, StoreEvent};
use crate::traits::{ResultsStore, WriteTransaction};

/// All the events of a store, oldest first.
#[derive(Debug, Default)]
pub struct StoreHistory {
    pub events: Vec<StoreEvent>,
}

impl StoreHistory {
    pub fn read(store: &dyn ResultsStore) -> Result<Self, StoreError> {
        Ok(Self { events: store.begin_read()?.events_from(1)? })
    }

    /// It is 0 for a store with no history, and changes with every edit.
    pub fn last_event_id(&self) -> i64 {
        self.events.last().map_or(0, |event| event.id)
    }

    /// The edit that `event` makes, takes back or makes again.
    pub fn edit_of<'a>(&'a self, event: &'a StoreEvent) -> &'a StoreEvent {
        let (EventKind::Undo(id) | EventKind::Redo(id)) = event.kind else { return event };
        let index = self.events.binary_search_by_key(&id, |event| event.id);
        index.map_or(event, |index| &self.events[index])
    }

    /// The last edit that is in effect, if it can be taken back.
    pub fn edit_to_undo(&self) -> Option<&StoreEvent> {
        let (mut edits, _) = self.edits_and_undos_in_effect();
        edits.pop().filter(|edit| {
            matches!(edit.ledger_position, LedgerPosition::After(_))
                && edit.changes.iter().all(|change| change.inverse().is_some())
        })
    }

    /// The last undo that is in effect, if no edit has been made since.
    pub fn undo_to_redo(&self) -> Option<&StoreEvent> {
        let (_, mut undos) = self.edits_and_undos_in_effect();
        undos.pop()
    }

    fn edits_and_undos_in_effect(&self) -> (Vec<&StoreEvent>, Vec<&StoreEvent>) {
        let mut edits = Vec::new();
        let mut undos = Vec::new();
        for event in &self.events {
            match event.kind {
                EventKind::Edit => {
                    edits.push(event);
                    undos.clear();
                }
                EventKind::Undo(_) => {
                    edits.pop();
                    undos.push(event);
                }
                EventKind::Redo(_) => {
                    undos.pop();
                    edits.push(self.edit_of(event));
                }
            }
        }
        (edits, undos)
    }

    /// Takes back [`Self::edit_to_undo`], unless the store has been edited since it was read.
    pub fn undo(&self, store: &dyn ResultsStore, ledger: &Ledger) -> Result<(), StoreError> {
        let Some(edit) = self.edit_to_undo() else { return Ok(()) };
        let changes: Vec<_> = edit.changes.iter().rev().filter_map(StoreChange::inverse).collect();
        self.apply(store, ledger, &changes, EventKind::Undo(edit.id))
    }

    /// Takes back [`Self::undo_to_redo`], unless the store has been edited since it was read.
    pub fn redo(&self, store: &dyn ResultsStore, ledger: &Ledger) -> Result<(), StoreError> {
        let Some(undo) = self.undo_to_redo() else { return Ok(()) };
        let edit = self.edit_of(undo);
        self.apply(store, ledger, &edit.changes, EventKind::Redo(edit.id))
    }

    fn apply(
        &self,
        store: &dyn ResultsStore,
        ledger: &Ledger,
        changes: &[StoreChange],
        kind: EventKind,
    ) -> Result<(), StoreError> {
        let record = |transaction: &dyn WriteTransaction| {
            if transaction.last_event_id()? != self.last_event_id() {
                return Err(StoreError::ChangedMeanwhile);
            }
            transaction.insert_event(kind).map(drop)
        };
        let mut mappings = Vec::new();
        for change in changes {
            if let StoreChange::MapName { name, to, .. } = change {
                let target_uuid = to.clone().unwrap_or_default();
                mappings.push(NameMapping { name: name.clone(), target_uuid });
            }
        }
        // An edit of mappings changes nothing else.
        if !mappings.is_empty() {
            change_mappings_and_record(store, ledger, &mappings, |transaction, _| {
                record(transaction)
            })?;
            return Ok(());
        }
        let transaction = store.begin_write()?;
        record(&*transaction)?;
        for change in changes {
            apply_change(&*transaction, change)?;
        }
        transaction.commit()
    }
}
