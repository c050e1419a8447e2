//! A results store in one SQLite file.
//!
//! It keeps SQLite's rollback journal, because a write-ahead log does not work on a network share.
//!
//! The schema has older names for some things: the table `subjects` holds measured items, the table
//! `repeats` records which imports overlap, the column `paperwork` holds a report header, and the
//! column `edition` holds a point in the ledger's history.

mod columns;
mod migrate;
mod read;
mod scan;
mod write;

use std::cell::Cell;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, OpenFlags};

use crate::error::StoreError;
use crate::traits::{ReadTransaction, ResultsStore, WriteTransaction};

/// A connection stays on one thread, so it needs no mutex.
const OPEN_FLAGS: OpenFlags =
    OpenFlags::SQLITE_OPEN_READ_WRITE.union(OpenFlags::SQLITE_OPEN_NO_MUTEX);
/// How long to wait for another importer.
const BUSY_TIMEOUT: Duration = Duration::from_secs(600);
/// The cache is large enough to hold every statement of the store.
const STATEMENT_CACHE_CAPACITY: usize = 32;

pub struct SqliteStore {
    connection: Connection,
    /// How many handles use the transaction. SQLite has one transaction for each connection, so
    /// readers that overlap share that transaction.
    open_transaction_count: Cell<usize>,
}

impl SqliteStore {
    /// Opens the store, and creates its file if there is none.
    pub fn create(path: &Path) -> Result<Self, StoreError> {
        Self::new(Connection::open_with_flags(path, OPEN_FLAGS | OpenFlags::SQLITE_OPEN_CREATE)?)
    }

    /// Opens the store. If there is no file, it gives an empty store in memory, and creates nothing.
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        if !path.exists() {
            return Self::in_memory();
        }
        Self::new(Connection::open_with_flags(path, OPEN_FLAGS)?)
    }

    pub fn in_memory() -> Result<Self, StoreError> {
        Self::new(Connection::open_in_memory()?)
    }

    pub(crate) fn new(connection: Connection) -> Result<Self, StoreError> {
        connection.busy_timeout(BUSY_TIMEOUT)?;
        let connection = migrate::to_current_format(connection)?;
        connection.set_prepared_statement_cache_capacity(STATEMENT_CACHE_CAPACITY);
        Ok(Self { connection, open_transaction_count: Cell::new(0) })
    }

    fn join_transaction(&self) -> Box<SqliteTransaction<'_>> {
        self.open_transaction_count.set(self.open_transaction_count.get() + 1);
        Box::new(SqliteTransaction {
            connection: &self.connection,
            open_transaction_count: &self.open_transaction_count,
        })
    }
}

impl ResultsStore for SqliteStore {
    fn begin_read(&self) -> Result<Box<dyn ReadTransaction + '_>, StoreError> {
        if self.connection.is_autocommit() {
            self.connection.execute_batch("BEGIN DEFERRED")?;
        }
        Ok(self.join_transaction())
    }

    fn begin_write(&self) -> Result<Box<dyn WriteTransaction + '_>, StoreError> {
        self.connection.execute_batch("BEGIN IMMEDIATE")?;
        Ok(self.join_transaction())
    }
}

struct SqliteTransaction<'a> {
    connection: &'a Connection,
    open_transaction_count: &'a Cell<usize>,
}

impl Drop for SqliteTransaction<'_> {
    fn drop(&mut self) {
        self.open_transaction_count.set(self.open_transaction_count.get() - 1);
        if self.open_transaction_count.get() == 0 && !self.connection.is_autocommit() {
            // If this fails, SQLite still rolls back when the connection closes.
            let _ = self.connection.execute_batch("ROLLBACK");
        }
    }
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        Self::Database(Box::new(error))
    }
}
