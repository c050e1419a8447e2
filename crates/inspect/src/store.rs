//! The results store: one SQLite file beside the ledger. `docs/results.md` has its format.
//!
//! It keeps SQLite's rollback journal, because a write-ahead log does not work on a network share.

mod binding;
mod exclusions;
mod read;
mod scan;
mod sift;
mod write;

use std::cell::RefCell;
use std::path::Path;
use std::rc::Rc;
use std::time::Duration;

use rusqlite::{Connection, OpenFlags, TransactionBehavior};
use rustc_hash::FxHashMap;

use crate::Measured;
pub use exclusions::Excluded;
pub(crate) use read::parts_of;
pub use read::{Filter, Import};
pub(crate) use scan::{Heading, Raw};
pub use write::{Added, Delivery};

/// `HXTG`
const APPLICATION_ID: i32 = 0x4858_5447;
/// Each takes a store from the version of its index to the next. A released one is never changed.
const MIGRATIONS: [&str; 1] = [include_str!("store/version_1.sql")];
/// A connection stays on one thread, so it needs no lock of its own.
const FLAGS: OpenFlags = OpenFlags::SQLITE_OPEN_READ_WRITE.union(OpenFlags::SQLITE_OPEN_NO_MUTEX);
/// How long to wait for another importer.
const PATIENCE: Duration = Duration::from_secs(600);

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("this is not a results store of hextag's")]
    Foreign,
    #[error(
        "the results store was written by a newer hextag, in format {0}; \
         this one reads up to {known}",
        known = MIGRATIONS.len()
    )]
    Newer(u32),
    #[error("the results store is damaged: {0}")]
    Damaged(String),
    #[error("the results store could not be used: {0}")]
    Sqlite(#[from] rusqlite::Error),
}

impl From<serde_json::Error> for StoreError {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}

pub struct Store {
    connection: Connection,
    /// The subjects that have been read so far.
    measured: RefCell<FxHashMap<i64, Rc<Measured>>>,
}

impl Store {
    /// Opens the store, and makes it if there is none.
    pub fn create(path: &Path) -> Result<Self, StoreError> {
        Self::start(Connection::open_with_flags(path, FLAGS | OpenFlags::SQLITE_OPEN_CREATE)?)
    }

    /// Opens the store. With no file there, it is an empty one that leaves no trace.
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        Self::start(match path.exists() {
            true => Connection::open_with_flags(path, FLAGS)?,
            false => Connection::open_in_memory()?,
        })
    }

    fn start(mut connection: Connection) -> Result<Self, StoreError> {
        connection.busy_timeout(PATIENCE)?;
        if version(&connection)? < MIGRATIONS.len() {
            let transaction =
                connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
            // Another process may have done it meanwhile.
            MIGRATIONS[version(&transaction)?..]
                .iter()
                .try_for_each(|step| transaction.execute_batch(step))?;
            transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
            transaction.pragma_update(None, "user_version", MIGRATIONS.len() as u32)?;
            transaction.commit()?;
        }
        Ok(Self { connection, measured: RefCell::default() })
    }
}

fn version(connection: &Connection) -> Result<usize, StoreError> {
    let query = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) \
                 FROM pragma_application_id, pragma_user_version";
    match connection.query_row(query, [], |row| <(i32, u32, u32)>::try_from(row)) {
        Ok((0, 0, 0)) => Ok(0),
        Ok((APPLICATION_ID, version, _)) if version as usize <= MIGRATIONS.len() => {
            Ok(version as usize)
        }
        Ok((APPLICATION_ID, version, _)) => Err(StoreError::Newer(version)),
        Err(error) if error.sqlite_error_code() != Some(rusqlite::ErrorCode::NotADatabase) => {
            Err(error.into())
        }
        _ => Err(StoreError::Foreign),
    }
}
