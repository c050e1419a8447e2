//! The statements that change the SQLite store.

use std::sync::LazyLock;

use hextag_evaluate::{InstanceMatch, UnmatchedReason};
use hextag_measurement::Inspection;
use rusqlite::{Params, params};

use super::SqliteTransaction;
use super::columns::{MatchColumns, encode_digests, encode_holds, encode_unit, encode_warnings};
use crate::error::StoreError;
use crate::format::{
    StoreChange, StoredDetails, StoredExclusion, StoredItem, StoredOverrule, StoredReportHeader,
};
use crate::rows::{EventKind, NewImport, NewInspection, NewItem};
use crate::traits::WriteTransaction;

/// One statement for several rows saves SQLite from finding the end of the table for each.
const MAX_ROWS_PER_INSERT: usize = 16;
/// The statements for 1 row and up.
static INSERT_MEASUREMENTS: LazyLock<[String; MAX_ROWS_PER_INSERT]> = LazyLock::new(|| {
    std::array::from_fn(|index| {
        format!(
            "INSERT OR FAIL INTO measurements VALUES {}",
            vec!["(?1, ?, ?, ?, ?, ?, ?, ?)"; index + 1].join(", ")
        )
    })
});

impl SqliteTransaction<'_> {
    pub(super) fn execute(&self, sql: &str, params: impl Params) -> Result<(), StoreError> {
        self.store.connection.prepare_cached(sql)?.execute(params)?;
        Ok(())
    }

    /// Returns the id of the new row.
    pub(super) fn insert(&self, sql: &str, params: impl Params) -> Result<i64, StoreError> {
        Ok(self.store.connection.prepare_cached(sql)?.insert(params)?)
    }
}

impl WriteTransaction for SqliteTransaction<'_> {
    fn insert_import(&self, import: &NewImport) -> Result<i64, StoreError> {
        let NewImport { file_path: file, sha256, time, user, warnings, .. } = import;
        let import_id = self.insert(
            "INSERT INTO imports \
             (file, sha256, time, user, measurements, warnings, reason, location, replaces, added_with) \
             VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                file,
                sha256,
                time,
                user,
                import.measurement_count as i64,
                encode_warnings(warnings)?,
                import.replacement_reason,
                import.location,
                import.replaced_import_id, import.first_import_id_of_command,
            ],
        )?;
        for &earlier_id in import.overlapping_import_ids {
            self.execute("INSERT INTO repeats VALUES (?, ?)", [import_id, earlier_id])?;
        }
        Ok(import_id)
    }

    fn extend_import(&self, import_id: i64, chunk: &NewImport) -> Result<(), StoreError> {
        self.execute(
            "UPDATE imports SET measurements = measurements + ?, warnings = ? WHERE id = ?",
            params![chunk.measurement_count as i64, encode_warnings(chunk.warnings)?, import_id],
        )?;
        for &earlier_id in chunk.overlapping_import_ids {
            self.execute("INSERT OR IGNORE INTO repeats VALUES (?, ?)", [import_id, earlier_id])?;
        }
        Ok(())
    }

    fn insert_item(&self, item: &NewItem) -> Result<i64, StoreError> {
        let columns = MatchColumns::encode(item.match_result)?;
        self.insert(
            "INSERT INTO subjects \
             (digest, description, revision, edition, instance_uuid, snapshot, unmatched_reason, \
             ledger_event, history_anchor) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                item.digest,
                serde_json::to_string(&StoredItem::from(item.measured_item))?,
                item.revision,
                item.history_point.0,
                columns.instance_uuid,
                columns.snapshot_json,
                columns.reason_json,
                item.ledger_event.map(|event| event.0.cast_signed()),
                self.anchors()
                    .and_then(|anchors| anchors.anchor_after(item.history_point.0 as usize)),
            ],
        )
    }

    fn insert_inspection(&self, inspection: &NewInspection) -> Result<(), StoreError> {
        let Inspection { lot, traceability, reported_status, report_header, holds, .. } =
            inspection.header;
        let inspection_id = self.insert(
            "INSERT INTO inspections VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                inspection.import_id,
                encode_digests(inspection.value_digests),
                inspection.serial,
                lot,
                traceability.time,
                traceability.device,
                traceability.operator,
                reported_status.map(|status| status.name()),
                serde_json::to_string(&StoredReportHeader::from(report_header))?,
                encode_holds(holds)?,
            ],
        )?;
        let mut number = 0_i64;
        for batch in inspection.measurements.chunks(MAX_ROWS_PER_INSERT) {
            let mut insert =
                self.store.connection.prepare_cached(&INSERT_MEASUREMENTS[batch.len() - 1])?;
            insert.raw_bind_parameter(1, inspection_id)?;
            let mut parameter_index = 1;
            for measurement in batch {
                number += 1;
                let details = measurement.details.as_deref().map(StoredDetails::from);
                let values = params![
                    number,
                    inspection.item_ids[measurement.item_index],
                    measurement.source_location,
                    measurement.value.as_ref().map(ToString::to_string),
                    measurement.unit.as_ref().map(encode_unit).transpose()?,
                    measurement.reported_status.map(|status| status.name()),
                    details.as_ref().map(serde_json::to_string).transpose()?,
                ];
                for value in values {
                    parameter_index += 1;
                    insert.raw_bind_parameter(parameter_index, value)?;
                }
            }
            insert.raw_execute()?;
        }
        Ok(())
    }

    fn set_item_match(
        &self,
        id: i64,
        match_result: &Result<InstanceMatch, UnmatchedReason>,
    ) -> Result<(), StoreError> {
        let columns = MatchColumns::encode(match_result)?;
        self.execute(
            "UPDATE subjects SET instance_uuid = ?, snapshot = ?, unmatched_reason = ? WHERE id = ?",
            params![columns.instance_uuid, columns.snapshot_json, columns.reason_json, id],
        )?;
        Ok(())
    }

    fn forget_item_digest(&self, id: i64) -> Result<(), StoreError> {
        self.execute("UPDATE subjects SET digest = randomblob(16) WHERE id = ?", [id])
    }

    fn set_undo_time(&self, import_id: i64, time: Option<&str>) -> Result<(), StoreError> {
        self.execute("UPDATE imports SET undone = ? WHERE id = ?", (time, import_id))
    }

    fn set_replacement_reason(
        &self,
        import_id: i64,
        reason: Option<&str>,
    ) -> Result<(), StoreError> {
        self.execute("UPDATE imports SET reason = ? WHERE id = ?", (reason, import_id))
    }

    fn set_mapping(&self, name: &str, target: Option<&str>) -> Result<(), StoreError> {
        self.execute("DELETE FROM mappings WHERE name = ?", [name])?;
        if let Some(target) = target {
            self.execute("INSERT INTO mappings VALUES (?, ?)", [name, target])?;
        }
        Ok(())
    }

    fn insert_exclusion(&self, exclusion: &StoredExclusion) -> Result<(), StoreError> {
        let StoredExclusion { serial, lot, target_uuid: target, reason, time, user } = exclusion;
        self.execute(
            "INSERT INTO exclusions VALUES (?, ?, ?, ?, ?, ?)",
            params![serial, lot, target, reason, time, user],
        )?;
        Ok(())
    }

    fn delete_exclusions(&self, exclusion: &StoredExclusion) -> Result<(), StoreError> {
        self.execute(
            "DELETE FROM exclusions WHERE serial = ? AND lot IS ? AND target IS ?",
            params![exclusion.serial, exclusion.lot, exclusion.target_uuid],
        )
    }

    fn insert_overrule(&self, overrule: &StoredOverrule) -> Result<(), StoreError> {
        let StoredOverrule { serial, lot, target_uuid, last_import_id, reason, time, user } =
            overrule;
        self.execute(
            "INSERT INTO overrules VALUES (?, ?, ?, ?, ?, ?, ?)",
            params![serial, lot, target_uuid, last_import_id, reason, time, user],
        )
    }

    fn delete_overrules(&self, overrule: &StoredOverrule) -> Result<(), StoreError> {
        self.execute(
            "DELETE FROM overrules WHERE serial = ? AND lot IS ? AND target IS ? AND last_import = ?",
            params![overrule.serial, overrule.lot, overrule.target_uuid, overrule.last_import_id],
        )
    }

    fn set_layout(&self, headings_key: &str, settings_json: &str) -> Result<(), StoreError> {
        self.execute("INSERT OR REPLACE INTO layouts VALUES (?, ?)", [headings_key, settings_json])
    }

    fn insert_event(&self, kind: EventKind) -> Result<i64, StoreError> {
        self.write_event(kind)
    }

    fn insert_change(&self, event_id: i64, change: &StoreChange) -> Result<(), StoreError> {
        self.execute(
            "INSERT INTO changes VALUES (?, ?)",
            (event_id, serde_json::to_string(change)?),
        )
    }

    fn commit(self: Box<Self>) -> Result<(), StoreError> {
        self.store.execute_waiting("COMMIT")
    }
}
