//! A results store in one SQLite file.
//!
//! It keeps SQLite's rollback journal, because a write-ahead log does not work on a network share.
//!
//! The schema has older names for some things: the table `subjects` holds measured items, the table
//! `repeats` records which imports overlap, the column `paperwork` holds a report header, and the
//! column `edition` holds a point in the ledger's history.

mod anchors;
mod columns;
mod events;
mod glance;
mod migrate;
mod read;
mod scan;
mod write;

use std::cell::Cell;
use std::path::Path;
use std::time::Duration;

use hextag_ledger::Ledger;
use rusqlite::{Connection, ErrorCode, OpenFlags};

use crate::error::StoreError;
use crate::traits::{ReadTransaction, ResultsStore, WriteTransaction};
use anchors::HistoryAnchors;
pub use glance::{AddedFileRecord, StoreGlance};

/// A connection stays on one thread, so it needs no mutex.
const OPEN_FLAGS: OpenFlags =
    OpenFlags::SQLITE_OPEN_READ_WRITE.union(OpenFlags::SQLITE_OPEN_NO_MUTEX);
/// How long to wait for another importer.
const BUSY_TIMEOUT: Duration = Duration::from_secs(600);
/// How long to wait before saying so.
const SILENT_WAIT: Duration = Duration::from_secs(1);
/// The cache is large enough to hold every statement of the store.
const STATEMENT_CACHE_CAPACITY: usize = 64;
/// A statement that takes the read lock, and reads nothing.
const TAKE_READ_LOCK: &str = "SELECT 1 FROM sqlite_schema WHERE 0";
/// The size of every page, and so of the file, is a multiple of this.
const MIN_PAGE_BYTES: u64 = 512;
/// Checking a store of this many pages takes a few milliseconds.
const MAX_CHECKED_PAGE_COUNT: u32 = 500;

/// Called when another process has kept the store locked for a while.
type WaitNotice = Box<dyn Fn() + Send>;

pub struct SqliteStore {
    connection: Connection,
    /// How many handles use the transaction. SQLite has one transaction for each connection, so
    /// readers that overlap share that transaction.
    open_transaction_count: Cell<usize>,
    on_wait: WaitNotice,
    anchors: Option<HistoryAnchors>,
}

impl SqliteStore {
    /// Opens the store, and starts one if the file is missing or empty.
    pub fn create(path: &Path) -> Result<Self, StoreError> {
        Self::new(Connection::open_with_flags(path, OPEN_FLAGS | OpenFlags::SQLITE_OPEN_CREATE)?)
    }

    /// Opens the store. If there is no file, it gives an empty store in memory, and creates nothing.
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        Self::open_with_wait_notice(path, Box::new(|| {}))
    }

    /// The same as [`Self::open`], and calls `on_wait` whenever it has to wait for another process.
    pub fn open_with_wait_notice(path: &Path, on_wait: WaitNotice) -> Result<Self, StoreError> {
        if !path.exists() {
            return Self::in_memory();
        }
        let connection = Connection::open_with_flags(path, OPEN_FLAGS)?;
        execute_waiting(&connection, TAKE_READ_LOCK, &on_wait)?;
        if migrate::schema_version(&connection)? == 0 {
            return Err(StoreError::Empty);
        }
        // SQLite itself notices missing pages, but reads the missing end of a page as zeros.
        if path.metadata().is_ok_and(|metadata| metadata.len() % MIN_PAGE_BYTES != 0) {
            return Err(StoreError::Damaged("its end is missing".to_owned()));
        }
        Ok(Self { on_wait, ..Self::new(connection)? })
    }

    pub fn in_memory() -> Result<Self, StoreError> {
        Self::new(Connection::open_in_memory()?)
    }

    pub(crate) fn new(connection: Connection) -> Result<Self, StoreError> {
        connection.busy_timeout(BUSY_TIMEOUT)?;
        let connection = migrate::to_current_format(connection)?;
        connection.set_prepared_statement_cache_capacity(STATEMENT_CACHE_CAPACITY);
        let open_transaction_count = Cell::new(0);
        Ok(Self { connection, open_transaction_count, on_wait: Box::new(|| {}), anchors: None })
    }

    /// Makes each point in a ledger's history that is read or written one of this ledger's.
    #[must_use]
    pub fn for_ledger(self, ledger: &Ledger) -> Self {
        Self { anchors: Some(HistoryAnchors::new(ledger)), ..self }
    }

    /// Looks for damage in every page of a small store. In a large one, damage is found when its
    /// page is read.
    pub fn check_pages(&self) -> Result<(), StoreError> {
        let page_count: u32 =
            self.connection.pragma_query_value(None, "page_count", |row| row.get(0))?;
        if page_count > MAX_CHECKED_PAGE_COUNT {
            return Ok(());
        }
        let finding: String =
            self.connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
        if finding != "ok" {
            return Err(StoreError::Damaged("one of its pages cannot be read".to_owned()));
        }
        Ok(())
    }

    fn execute_waiting(&self, sql: &str) -> Result<(), StoreError> {
        execute_waiting(&self.connection, sql, &self.on_wait)
    }

    fn join_transaction(&self) -> Box<SqliteTransaction<'_>> {
        self.open_transaction_count.set(self.open_transaction_count.get() + 1);
        Box::new(SqliteTransaction { store: self })
    }
}

/// Runs a statement that takes a lock.
fn execute_waiting(
    connection: &Connection,
    sql: &str,
    on_wait: &dyn Fn(),
) -> Result<(), StoreError> {
    connection.busy_timeout(SILENT_WAIT)?;
    let first_attempt = connection.execute_batch(sql).map_err(StoreError::from);
    connection.busy_timeout(BUSY_TIMEOUT)?;
    if !matches!(first_attempt, Err(StoreError::Busy)) {
        return first_attempt;
    }
    on_wait();
    Ok(connection.execute_batch(sql)?)
}

impl ResultsStore for SqliteStore {
    fn begin_read(&self) -> Result<Box<dyn ReadTransaction + '_>, StoreError> {
        let transaction = self.join_transaction();
        if self.connection.is_autocommit() {
            self.connection.execute_batch("BEGIN DEFERRED")?;
            self.execute_waiting(TAKE_READ_LOCK)?;
        }
        Ok(transaction)
    }

    fn begin_write(&self) -> Result<Box<dyn WriteTransaction + '_>, StoreError> {
        self.execute_waiting("BEGIN IMMEDIATE")?;
        Ok(self.join_transaction())
    }
}

struct SqliteTransaction<'a> {
    store: &'a SqliteStore,
}

impl SqliteTransaction<'_> {
    fn anchors(&self) -> Option<&HistoryAnchors> {
        self.store.anchors.as_ref()
    }
}

impl Drop for SqliteTransaction<'_> {
    fn drop(&mut self) {
        let SqliteStore { connection, open_transaction_count, .. } = self.store;
        open_transaction_count.set(open_transaction_count.get() - 1);
        if open_transaction_count.get() == 0 && !connection.is_autocommit() {
            // If this fails, SQLite still rolls back when the connection closes.
            let _ = connection.execute_batch("ROLLBACK");
        }
    }
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::NotADatabase) => Self::NotAResultsStore,
            Some(ErrorCode::DatabaseCorrupt) => Self::Damaged(error.to_string()),
            Some(ErrorCode::ReadOnly) => Self::ReadOnly,
            Some(ErrorCode::DatabaseBusy) => Self::Busy,
            _ => Self::Database(Box::new(error)),
        }
    }
}
