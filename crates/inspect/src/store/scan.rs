//! Reading the whole store in its own order, with nothing judged and little copied.

use std::time::Duration;

use rusqlite::{Connection, Row, Transaction};

use super::read::text;
use super::{FLAGS, Store, StoreError};

/// An inspection.
pub(crate) struct Heading {
    pub id: i64,
    pub serial: String,
    pub lot: Option<String>,
    pub time: Option<String>,
}

/// A measurement.
pub(crate) struct Raw<'a> {
    pub inspection: u32,
    pub subject: u32,
    pub value: Option<&'a str>,
    pub unit: Option<&'a str>,
    pub reported: Option<&'a str>,
    pub details: Option<&'a str>,
}

impl Store {
    /// While it is held, the store does not change.
    pub(crate) fn snapshot(&self) -> Result<Transaction<'_>, StoreError> {
        Ok(self.connection.unchecked_transaction()?)
    }

    /// In the order of adding.
    pub(crate) fn headings(&self) -> Result<Vec<Heading>, StoreError> {
        let mut select =
            self.connection.prepare("SELECT id, serial, lot, time FROM inspections ORDER BY id")?;
        let rows = select.query_map([], |row| {
            row.try_into().map(|(id, serial, lot, time)| Heading { id, serial, lot, time })
        })?;
        Ok(rows.collect::<Result<_, _>>()?)
    }

    /// What `make` gives for each measurement of the inspections from `first` to `last`, in order and in two halves.
    ///
    /// A second connection takes half of them. The caller's snapshot keeps writers out meanwhile.
    pub(crate) fn scan<T: Send>(
        &self,
        [first, last]: [i64; 2],
        make: fn(Raw) -> T,
    ) -> Result<[Vec<T>; 2], StoreError> {
        let (middle, path) =
            (first.midpoint(last), self.connection.path().filter(|path| !path.is_empty()));
        let beside = || {
            let second = Connection::open_with_flags(path?, FLAGS).ok()?;
            // A writer that waits for the snapshot lets no new reader in.
            second.busy_timeout(Duration::ZERO).ok()?;
            scan(&second, [middle + 1, last], make).ok()
        };
        std::thread::scope(|scope| {
            let second = scope.spawn(beside);
            let start = scan(&self.connection, [first, middle], make)?;
            let rest = second
                .join()
                .ok()
                .flatten()
                .map_or_else(|| scan(&self.connection, [middle + 1, last], make), Ok)?;
            Ok([start, rest])
        })
    }
}

fn scan<T>(
    connection: &Connection,
    inspections: [i64; 2],
    make: fn(Raw) -> T,
) -> Result<Vec<T>, StoreError> {
    let mut select = connection.prepare(
        "SELECT inspection, subject, value, unit, reported, details \
         FROM measurements WHERE inspection BETWEEN ? AND ? ORDER BY inspection, number",
    )?;
    let one = |row: &Row| {
        Ok(make(Raw {
            inspection: row.get(0)?,
            subject: row.get(1)?,
            value: text(row, 2)?,
            unit: text(row, 3)?,
            reported: text(row, 4)?,
            details: text(row, 5)?,
        }))
    };
    select.query_and_then(inspections, one)?.collect()
}
