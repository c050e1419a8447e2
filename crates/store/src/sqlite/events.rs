//! The rows of the store's history.

use hextag_ledger::HistoryEvent;
use rusqlite::params;

use super::SqliteTransaction;
use super::columns::{json_column, text_column};
use crate::error::StoreError;
use crate::rows::{EventKind, LedgerPosition, StoreEvent};

impl SqliteTransaction<'_> {
    pub(super) fn read_events(&self, first_id: i64) -> Result<Vec<StoreEvent>, StoreError> {
        let sql = "SELECT id, time, user, undoes, redoes, ledger_event_count, history_anchor, \
                   first_characteristic_uuid FROM events WHERE id >= ? ORDER BY id";
        let mut events = self.select(sql, [first_id], |row| {
            let (id, time, user, undone_id, redone_id) = row.try_into()?;
            let kind = match (undone_id, redone_id) {
                (Some(edit_id), _) => EventKind::Undo(edit_id),
                (None, Some(edit_id)) => EventKind::Redo(edit_id),
                (None, None) => EventKind::Edit,
            };
            let ledger_position = match (row.get::<_, Option<u32>>(5)?, self.anchors()) {
                (Some(count), Some(anchors)) => anchors
                    .locate(count as usize, text_column(row, 6)?)
                    .map_or(LedgerPosition::Lost, LedgerPosition::After),
                _ => LedgerPosition::Unrecorded,
            };
            Ok(StoreEvent {
                id,
                time,
                user,
                kind,
                ledger_position,
                first_characteristic_uuid: row.get(7)?,
                changes: Vec::new(),
            })
        })?;
        let sql = "SELECT event, change FROM changes WHERE event >= ? ORDER BY rowid";
        let changes =
            self.select(sql, [first_id], |row| Ok((row.get::<_, i64>(0)?, json_column(row, 1)?)))?;
        for (event_id, change) in changes {
            if let Ok(index) = events.binary_search_by_key(&event_id, |event| event.id) {
                events[index].changes.push(change);
            }
        }
        Ok(events)
    }

    pub(super) fn write_event(&self, kind: EventKind) -> Result<i64, StoreError> {
        self.anchor_items_of_older_formats()?;
        let (time, user) = HistoryEvent::current_time_and_user();
        let (undone_id, redone_id) = match kind {
            EventKind::Edit => (None, None),
            EventKind::Undo(edit_id) => (Some(edit_id), None),
            EventKind::Redo(edit_id) => (None, Some(edit_id)),
        };
        let anchors = self.anchors();
        self.insert(
            "INSERT INTO events VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)",
            params![
                time.to_string(),
                user,
                undone_id,
                redone_id,
                anchors.map(|anchors| anchors.event_count() as i64),
                anchors.and_then(|anchors| anchors.anchor_after(anchors.event_count())),
                anchors.and_then(|anchors| anchors.first_characteristic_uuid.as_deref()),
            ],
        )
    }

    /// A migration does not have the ledger, so the first edit after it does this.
    fn anchor_items_of_older_formats(&self) -> Result<(), StoreError> {
        let Some(anchors) = self.anchors() else { return Ok(()) };
        let sql = "SELECT 1 FROM events WHERE ledger_event_count IS NOT NULL";
        if self.store.connection.prepare(sql)?.exists([])? {
            return Ok(());
        }
        let sql =
            "SELECT DISTINCT edition FROM subjects WHERE history_anchor IS NULL AND edition > 0";
        for count in self.select(sql, [], |row| Ok(row.get::<_, u32>(0)?))? {
            self.execute(
                "UPDATE subjects SET history_anchor = ? WHERE history_anchor IS NULL AND edition = ?",
                params![anchors.anchor_after(count as usize), count],
            )?;
        }
        Ok(())
    }
}
