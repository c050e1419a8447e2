//! The queries of the SQLite store.

use std::ops::RangeInclusive;

use hextag_evaluate::{InspectionRecord, ItemRecord, NameMapping, codes};
use hextag_ledger::{EventId, HistoryPoint};
use hextag_measurement::{ReportedMeasurement, ReportedStatus, Traceability};
use rusqlite::{Params, Row};
use rustc_hash::FxHashSet;

use super::columns::{
    MatchColumns, decode_decimal, decode_digests, decode_holds, decode_unit, decode_warnings,
    json_column, text_column,
};
use super::{SqliteTransaction, scan};
use crate::error::StoreError;
use crate::format::{
    StoredDetails, StoredExclusion, StoredItem, StoredOverrule, StoredReportHeader,
};
use crate::rows::{
    InspectionFingerprint, InspectionHeader, ItemDigest, ItemMatchStatus, ItemQuery, StoreEvent,
    StoredImport, StoredInspection, StoredMeasurement,
};
use crate::traits::{MeasurementVisitor, ReadTransaction};

impl SqliteTransaction<'_> {
    pub(super) fn select<T>(
        &self,
        sql: &str,
        params: impl Params,
        from_row: impl FnMut(&Row) -> Result<T, StoreError>,
    ) -> Result<Vec<T>, StoreError> {
        self.store.connection.prepare_cached(sql)?.query_and_then(params, from_row)?.collect()
    }
}

impl ReadTransaction for SqliteTransaction<'_> {
    fn imports(&self) -> Result<Vec<StoredImport>, StoreError> {
        let sql = "SELECT id, file, sha256, time, user, measurements, undone, reason, replaces \
                   FROM imports ORDER BY id";
        self.select(sql, [], |row| {
            let (id, file_path, sha256, time, user, measurement_count, undo_time) =
                row.try_into()?;
            Ok(StoredImport {
                id,
                file_path,
                sha256,
                time,
                user,
                measurement_count,
                undo_time,
                replacement_reason: row.get(7)?,
                replaced_import_id: row.get(8)?,
            })
        })
    }

    fn imports_that_repeat(&self, import_id: i64) -> Result<Vec<i64>, StoreError> {
        let sql = "SELECT import FROM repeats JOIN imports ON id = import \
                   WHERE holder = ? AND undone IS NULL";
        self.select(sql, [import_id], |row| Ok(row.get(0)?))
    }

    fn serials_of_import(&self, import_id: i64) -> Result<Vec<String>, StoreError> {
        let sql = "SELECT DISTINCT serial FROM inspections WHERE import = ?";
        self.select(sql, [import_id], |row| Ok(row.get(0)?))
    }

    fn is_file_imported(&self, sha256: &str) -> Result<bool, StoreError> {
        let sql = "SELECT 1 FROM imports WHERE sha256 = ? AND undone IS NULL";
        Ok(self.store.connection.prepare_cached(sql)?.exists([sha256])?)
    }

    fn mappings(&self) -> Result<Vec<NameMapping>, StoreError> {
        self.select("SELECT name, target FROM mappings ORDER BY name", [], |row| {
            Ok(NameMapping { name: row.get(0)?, target_uuid: row.get(1)? })
        })
    }

    fn exclusions(&self) -> Result<Vec<StoredExclusion>, StoreError> {
        let sql = "SELECT serial, lot, target, reason, time, user FROM exclusions ORDER BY rowid";
        self.select(sql, [], |row| {
            let (serial, lot, target, reason, time, user) = row.try_into()?;
            Ok(StoredExclusion { serial, lot, target_uuid: target, reason, time, user })
        })
    }

    fn overrules(&self) -> Result<Vec<StoredOverrule>, StoreError> {
        let sql = "SELECT serial, lot, target, last_import, reason, time, user \
                   FROM overrules ORDER BY last_import, rowid";
        self.select(sql, [], |row| {
            let (serial, lot, target_uuid, last_import_id, reason, time, user) = row.try_into()?;
            Ok(StoredOverrule { serial, lot, target_uuid, last_import_id, reason, time, user })
        })
    }

    fn layouts(&self) -> Result<Vec<(String, String)>, StoreError> {
        let sql = "SELECT headings, settings FROM layouts ORDER BY rowid";
        self.select(sql, [], |row| Ok(row.try_into()?))
    }

    fn events_from(&self, first_id: i64) -> Result<Vec<StoreEvent>, StoreError> {
        self.read_events(first_id)
    }

    fn last_event_id(&self) -> Result<i64, StoreError> {
        let sql = "SELECT coalesce(max(id), 0) FROM events";
        Ok(self.store.connection.query_row(sql, [], |row| row.get(0))?)
    }

    fn serials_starting_with(&self, initial: u8) -> Result<Vec<String>, StoreError> {
        let sql = "SELECT DISTINCT serial FROM inspections WHERE serial >= char(?1) \
                   AND serial < char(?1 + 1) \
                   AND import NOT IN (SELECT id FROM imports WHERE undone IS NOT NULL)";
        self.select(sql, [initial], |row| Ok(row.get(0)?))
    }

    fn serials(&self) -> Result<Vec<String>, StoreError> {
        let sql = "SELECT DISTINCT serial FROM inspections \
                   WHERE import NOT IN (SELECT id FROM imports WHERE undone IS NOT NULL)";
        self.select(sql, [], |row| Ok(row.get(0)?))
    }

    fn inspection_headers(
        &self,
        serial: Option<&str>,
    ) -> Result<Vec<InspectionHeader>, StoreError> {
        let from_row = |row: &Row| {
            let (id, serial, lot, time, import_id) = row.try_into()?;
            Ok(InspectionHeader { id, import_id, serial, lot, time })
        };
        match serial {
            Some(serial) => self.select(
                "SELECT inspections.id, serial, lot, inspections.time, import \
                 FROM inspections JOIN imports ON imports.id = import \
                 WHERE serial = ? AND undone IS NULL ORDER BY inspections.id",
                [serial],
                from_row,
            ),
            None => self.select(
                "SELECT id, serial, lot, time, import FROM inspections \
                 WHERE import NOT IN (SELECT id FROM imports WHERE undone IS NOT NULL) ORDER BY id",
                [],
                from_row,
            ),
        }
    }

    fn inspection_fingerprints(
        &self,
        serial: &str,
    ) -> Result<Vec<InspectionFingerprint>, StoreError> {
        let sql = "SELECT import, file, sha256, lot, digests \
                   FROM inspections JOIN imports ON imports.id = import \
                   WHERE serial = ? AND undone IS NULL ORDER BY inspections.id";
        self.select(sql, [serial], |row| {
            let (import_id, file, sha256, lot) = row.try_into()?;
            let value_digests = decode_digests(&row.get::<_, Vec<u8>>(4)?);
            Ok(InspectionFingerprint { import_id, file_path: file, sha256, lot, value_digests })
        })
    }

    fn inspections(&self, serial: &str) -> Result<Vec<StoredInspection>, StoreError> {
        let sql = "SELECT inspections.id, import, file, lot, inspections.time, device, \
                   operator, warnings, reported, paperwork, holds, reason, coalesce(replaces, import), \
                   coalesce(added_with, import) \
                   FROM inspections JOIN imports ON imports.id = import \
                   WHERE serial = ? AND undone IS NULL ORDER BY inspections.id";
        let mut inspections = self.select(sql, [serial], |row| {
            let (id, import_id, file, lot, time, device, operator) = row.try_into()?;
            let record = InspectionRecord {
                import_id,
                file_path: file,
                warnings: decode_warnings(text_column(row, 7)?)?,
                lot,
                traceability: Traceability { time, device, operator },
                reported_status: text_column(row, 8)?.and_then(ReportedStatus::from_name),
                report_header: json_column::<StoredReportHeader>(row, 9)?.into(),
                holds: decode_holds(text_column(row, 10)?)?,
                predates_holds: text_column(row, 10)?.is_none(),
                replacement_reason: row.get(11)?,
                first_import_id_of_command: row.get(13)?,
            };
            Ok((row.get::<_, i64>(12)?, StoredInspection { id, record }))
        })?;
        inspections.sort_by_key(|(position, _)| *position);
        Ok(inspections.into_iter().map(|(_, inspection)| inspection).collect())
    }

    fn measurements(
        &self,
        inspection_id: i64,
        item_ids: Option<&FxHashSet<i64>>,
    ) -> Result<Vec<StoredMeasurement>, StoreError> {
        let mut select = self.store.connection.prepare_cached(
            "SELECT subject, place, value, unit, reported, details \
             FROM measurements WHERE inspection = ? ORDER BY number",
        )?;
        let mut rows = select.query([inspection_id])?;
        let mut measurements = Vec::new();
        while let Some(row) = rows.next()? {
            let item_id = row.get(0)?;
            if item_ids.is_some_and(|ids| !ids.contains(&item_id)) {
                continue;
            }
            let measurement = ReportedMeasurement {
                item_index: 0,
                source_location: row.get(1)?,
                value: text_column(row, 2)?.map(decode_decimal).transpose()?,
                unit: text_column(row, 3)?.map(decode_unit).transpose()?,
                reported_status: text_column(row, 4)?.and_then(ReportedStatus::from_name),
                details: text_column(row, 5)?
                    .map(serde_json::from_str::<StoredDetails>)
                    .transpose()?
                    .map(|details| Box::new(details.into())),
            };
            measurements.push(StoredMeasurement { item_id, reported: measurement });
        }
        Ok(measurements)
    }

    fn scan_measurements(
        &self,
        inspection_ids: RangeInclusive<i64>,
        visitors: [MeasurementVisitor; 2],
    ) -> Result<(), StoreError> {
        let sql = "SELECT inspections.id FROM imports JOIN inspections ON imports.id = import \
                   WHERE undone IS NOT NULL ORDER BY inspections.id";
        let skipped_ids = self.select(sql, [], |row| Ok(row.get(0)?))?;
        scan::scan_in_parallel(&self.store.connection, inspection_ids, &skipped_ids, visitors)
    }

    fn item(&self, id: i64) -> Result<ItemRecord, StoreError> {
        let mut select = self.store.connection.prepare_cached(
            "SELECT description, revision, edition, instance_uuid, snapshot, unmatched_reason, \
             history_anchor, ledger_event FROM subjects WHERE id = ?",
        )?;
        let mut rows = select.query([id])?;
        let row = rows.next()?.ok_or(rusqlite::Error::QueryReturnedNoRows)?;
        let match_columns = MatchColumns {
            instance_uuid: text_column(row, 3)?,
            snapshot_json: row.get(4)?,
            reason_json: row.get(5)?,
        };
        let mut history_point = HistoryPoint(row.get(2)?);
        if let Some(anchors) = self.anchors() {
            history_point = anchors.current_point(history_point, text_column(row, 6)?);
        }
        Ok(ItemRecord {
            match_result: match_columns.decode()?,
            measured_item: json_column::<StoredItem>(row, 0)?.into(),
            revision: row.get(1)?,
            history_point,
            ledger_event: row.get::<_, Option<i64>>(7)?.map(|id| EventId(id.cast_unsigned())),
        })
    }

    fn item_ids(&self, query: ItemQuery) -> Result<Vec<i64>, StoreError> {
        let from_row = |row: &Row| Ok(row.get(0)?);
        match query {
            ItemQuery::AddedAfter(id) => {
                self.select("SELECT id FROM subjects WHERE id > ? ORDER BY id", [id], from_row)
            }
            ItemQuery::UnknownName => {
                let sql =
                    "SELECT id FROM subjects WHERE unmatched_reason ->> 'code' = ? ORDER BY id";
                self.select(sql, [codes::UNKNOWN_NAME.as_str()], from_row)
            }
            ItemQuery::InstanceUuidPrefix(prefix) => {
                let sql = "SELECT id FROM subjects WHERE instance_uuid LIKE ? || '%' ORDER BY id";
                self.select(sql, [prefix], from_row)
            }
        }
    }

    fn matched_items(&self) -> Result<Vec<(i64, String)>, StoreError> {
        let sql = "SELECT id, instance_uuid FROM subjects WHERE instance_uuid IS NOT NULL";
        self.select(sql, [], |row| Ok(row.try_into()?))
    }

    fn measured_item_ids(&self) -> Result<FxHashSet<i64>, StoreError> {
        let sql = "SELECT DISTINCT subject FROM measurements WHERE inspection IN \
                   (SELECT inspections.id FROM inspections JOIN imports ON imports.id = import \
                   WHERE undone IS NULL)";
        Ok(self.select(sql, [], |row| Ok(row.get(0)?))?.into_iter().collect())
    }

    fn find_item(&self, digest: &ItemDigest) -> Result<Option<ItemMatchStatus>, StoreError> {
        let sql = "SELECT id, instance_uuid IS NOT NULL OR unmatched_reason ->> 'code' IS ? \
                   FROM subjects WHERE digest = ?";
        let from_row =
            |row: &Row| Ok(ItemMatchStatus { id: row.get(0)?, is_matched_or_ignored: row.get(1)? });
        Ok(self.select(sql, (codes::IGNORED.as_str(), digest), from_row)?.pop())
    }
}
