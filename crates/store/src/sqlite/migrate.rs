//! Recognizes a results store, and brings it up to the current format.
//!
//! To add a format, add a step to `MIGRATIONS` and a fixture to `fixtures/`. A step uses only SQL and
//! untyped JSON, so that it keeps working when the stored types change.

mod format_2;

use rusqlite::backup::{Backup, StepResult};
use rusqlite::{Connection, ErrorCode, TransactionBehavior, ffi};

use crate::error::StoreError;

type Migration = fn(&Connection) -> rusqlite::Result<()>;

/// `HXTG` in ASCII.
const APPLICATION_ID: i32 = 0x4858_5447;
/// The step at index `n` takes a store from format `n` to format `n + 1`. A step never changes
/// once it is released.
const MIGRATIONS: &[Migration] = &[create_format_1, format_2::migrate, migrate_to_format_3];
const CURRENT_VERSION: u32 = MIGRATIONS.len() as u32;

/// Migrates the store in place. If it cannot be written, this gives a migrated copy that can only be read.
pub(super) fn to_current_format(mut connection: Connection) -> Result<Connection, StoreError> {
    if schema_version(&connection)? == CURRENT_VERSION {
        return Ok(connection);
    }
    match migrate(&mut connection) {
        Ok(()) => Ok(connection),
        Err(error) if is_write_protected(&error) => {
            let mut copy = temporary_copy(&connection)?;
            migrate(&mut copy)?;
            // A change to the copy would be lost silently, so changes are refused.
            copy.pragma_update(None, "query_only", true)?;
            Ok(copy)
        }
        Err(error) => Err(error),
    }
}

/// All steps share one transaction, so a failure leaves the store as it was.
fn migrate(connection: &mut Connection) -> Result<(), StoreError> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    // The version is read again, since another process may have migrated the store meanwhile.
    for migration in &MIGRATIONS[schema_version(&transaction)? as usize..] {
        migration(&transaction)?;
    }
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", CURRENT_VERSION)?;
    Ok(transaction.commit()?)
}

fn create_format_1(connection: &Connection) -> rusqlite::Result<()> {
    connection.execute_batch(include_str!("migrate/format_1.sql"))
}

fn migrate_to_format_3(connection: &Connection) -> rusqlite::Result<()> {
    connection.execute_batch(include_str!("migrate/format_3.sql"))
}

/// Whether the file or its folder is read-only, so that no journal can be made.
fn is_write_protected(error: &StoreError) -> bool {
    let StoreError::Database(source) = error else { return matches!(error, StoreError::ReadOnly) };
    let code = source.downcast_ref().and_then(rusqlite::Error::sqlite_error_code);
    code == Some(ErrorCode::CannotOpen)
}

fn temporary_copy(connection: &Connection) -> Result<Connection, StoreError> {
    const ALL_PAGES: i32 = -1;
    // An empty path gives a private file, which SQLite deletes when it is closed.
    let mut copy = Connection::open("")?;
    if Backup::new(connection, &mut copy)?.step(ALL_PAGES)? != StepResult::Done {
        return Err(rusqlite::Error::SqliteFailure(ffi::Error::new(ffi::SQLITE_BUSY), None).into());
    }
    Ok(copy)
}

/// An empty database has version 0.
pub(super) fn schema_version(connection: &Connection) -> Result<u32, StoreError> {
    let query = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) \
                 FROM pragma_application_id, pragma_user_version";
    match connection.query_row(query, [], |row| <(i32, u32, u32)>::try_from(row)) {
        Ok((0, 0, 0)) => Ok(0),
        Ok((APPLICATION_ID, version, _)) if version <= CURRENT_VERSION => Ok(version),
        Ok((APPLICATION_ID, version, _)) => {
            Err(StoreError::NewerFormat { version, supported: CURRENT_VERSION })
        }
        Err(error) => Err(error.into()),
        Ok(_) => Err(StoreError::NotAResultsStore),
    }
}
