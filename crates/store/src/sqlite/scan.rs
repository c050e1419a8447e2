//! Scans many measurements quickly: in storage order, on two threads, and with nothing copied.

use std::ops::RangeInclusive;
use std::time::Duration;

use rusqlite::{Connection, TransactionState};

use super::OPEN_FLAGS;
use super::columns::text_column;
use crate::error::StoreError;
use crate::rows::RawMeasurement;
use crate::traits::MeasurementVisitor;

/// A second connection reads the later half. The read lock of `connection` keeps writers out, so
/// both connections see the same rows. `skipped_ids` are inspections, in ascending order.
pub(super) fn scan_in_parallel(
    connection: &Connection,
    inspection_ids: RangeInclusive<i64>,
    skipped_ids: &[u32],
    [first_visitor, second_visitor]: [MeasurementVisitor; 2],
) -> Result<(), StoreError> {
    let (first_id, last_id) = inspection_ids.into_inner();
    let middle_id = first_id.midpoint(last_id);
    let Some(second_connection) = open_second_reader(connection) else {
        return scan(connection, first_id..=last_id, skipped_ids, first_visitor);
    };
    std::thread::scope(|scope| {
        let second_half = scope.spawn(move || {
            scan(&second_connection, middle_id + 1..=last_id, skipped_ids, second_visitor)
        });
        scan(connection, first_id..=middle_id, skipped_ids, first_visitor)?;
        second_half.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Opens a connection that already holds its read lock. `None` if that is not possible at once, or
/// if it might not see the same rows as `connection`.
fn open_second_reader(connection: &Connection) -> Option<Connection> {
    let path = connection.path().filter(|path| !path.is_empty())?;
    if connection.transaction_state(None::<&str>).ok()? != TransactionState::Read {
        return None;
    }
    let reader = Connection::open_with_flags(path, OPEN_FLAGS).ok()?;
    // A writer that is waiting for `connection` lets no new reader in, so waiting would deadlock.
    reader.busy_timeout(Duration::ZERO).ok()?;
    reader.execute_batch("BEGIN DEFERRED").ok()?;
    reader.query_row("SELECT count(*) FROM sqlite_schema", [], |_| Ok(())).ok()?;
    Some(reader)
}

fn scan(
    connection: &Connection,
    inspection_ids: RangeInclusive<i64>,
    skipped_ids: &[u32],
    visit: MeasurementVisitor,
) -> Result<(), StoreError> {
    let mut select = connection.prepare(
        "SELECT inspection, subject, value, unit, reported, details \
         FROM measurements WHERE inspection BETWEEN ? AND ? ORDER BY inspection, number",
    )?;
    let mut rows = select.query([inspection_ids.start(), inspection_ids.end()])?;
    while let Some(row) = rows.next()? {
        let inspection_id = row.get(0)?;
        if skipped_ids.binary_search(&inspection_id).is_ok() {
            continue;
        }
        visit(RawMeasurement {
            inspection_id,
            item_id: row.get(1)?,
            value: text_column(row, 2)?,
            unit: text_column(row, 3)?,
            reported_status: text_column(row, 4)?,
            details_json: text_column(row, 5)?,
        });
    }
    Ok(())
}
