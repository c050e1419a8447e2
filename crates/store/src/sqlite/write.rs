//! The statements that change the SQLite store.

use hextag_evaluate::{InstanceMatch, UnmatchedReason};
use hextag_measurement::Inspection;
use rusqlite::{Params, params};

use super::SqliteTransaction;
use super::columns::{MatchColumns, encode_digests, encode_holds, encode_unit, encode_warnings};
use crate::error::StoreError;
use crate::format::{StoredDetails, StoredItem, StoredReportHeader};
use crate::rows::{NewImport, NewInspection, NewItem, StoredExclusion};
use crate::traits::WriteTransaction;

impl SqliteTransaction<'_> {
    /// Returns how many rows were changed.
    fn execute(&self, sql: &str, params: impl Params) -> Result<usize, StoreError> {
        Ok(self.connection.prepare_cached(sql)?.execute(params)?)
    }

    /// Returns the id of the new row.
    fn insert(&self, sql: &str, params: impl Params) -> Result<i64, StoreError> {
        Ok(self.connection.prepare_cached(sql)?.insert(params)?)
    }
}

impl WriteTransaction for SqliteTransaction<'_> {
    fn insert_import(&self, import: &NewImport) -> Result<i64, StoreError> {
        let NewImport { file_path: file, sha256, time, user, warnings, .. } = import;
        let import_id = self.insert(
            "INSERT INTO imports (file, sha256, time, user, measurements, warnings) \
             VALUES (?, ?, ?, ?, ?, ?)",
            params![
                file,
                sha256,
                time,
                user,
                import.measurement_count as i64,
                encode_warnings(warnings)?
            ],
        )?;
        for &earlier_id in import.overlapping_import_ids {
            self.execute("INSERT INTO repeats VALUES (?, ?)", [import_id, earlier_id])?;
        }
        Ok(import_id)
    }

    fn insert_item(&self, item: &NewItem) -> Result<i64, StoreError> {
        let columns = MatchColumns::encode(item.match_result)?;
        self.insert(
            "INSERT INTO subjects \
             (digest, description, revision, edition, instance_uuid, snapshot, unmatched_reason, \
             ledger_event) VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            params![
                item.digest,
                serde_json::to_string(&StoredItem::from(item.measured_item))?,
                item.revision,
                item.history_point.0,
                columns.instance_uuid,
                columns.snapshot_json,
                columns.reason_json,
                item.ledger_event.map(|event| event.0.cast_signed()),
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
        let mut insert = self
            .connection
            .prepare_cached("INSERT INTO measurements VALUES (?, ?, ?, ?, ?, ?, ?, ?)")?;
        for (number, measurement) in (1_i64..).zip(inspection.measurements) {
            insert.execute(params![
                inspection_id,
                number,
                inspection.item_ids[measurement.item_index],
                measurement.source_location,
                measurement.value.as_ref().map(ToString::to_string),
                measurement.unit.as_ref().map(encode_unit).transpose()?,
                measurement.reported_status.map(|status| status.name()),
                measurement
                    .details
                    .as_deref()
                    .map(|details| serde_json::to_string(&StoredDetails::from(details)))
                    .transpose()?,
            ])?;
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

    fn undo_imports(&self, ids: &[i64], time: &str) -> Result<Vec<i64>, StoreError> {
        for id in ids {
            self.execute(
                "DELETE FROM measurements \
                 WHERE inspection IN (SELECT id FROM inspections WHERE import = ?)",
                [id],
            )?;
            self.execute("DELETE FROM inspections WHERE import = ?", [id])?;
            self.execute(
                "UPDATE imports SET undone = ? WHERE id = ? AND undone IS NULL",
                params![time, id],
            )?;
        }
        let mut affected_imports = Vec::new();
        for id in ids {
            let sql = "SELECT import FROM repeats JOIN imports ON id = import \
                       WHERE holder = ? AND undone IS NULL";
            affected_imports.append(&mut self.select(sql, [id], |row| Ok(row.get(0)?))?);
        }
        Ok(affected_imports)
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

    fn delete_exclusions(&self, exclusion: &StoredExclusion) -> Result<usize, StoreError> {
        self.execute(
            "DELETE FROM exclusions WHERE serial = ? AND lot IS ? AND target IS ?",
            params![exclusion.serial, exclusion.lot, exclusion.target_uuid],
        )
    }

    fn commit(self: Box<Self>) -> Result<(), StoreError> {
        Ok(self.connection.execute_batch("COMMIT")?)
    }
}
