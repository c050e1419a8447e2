//! Recognizes a results store, and brings its schema up to date.

use rusqlite::{Connection, ErrorCode, TransactionBehavior};

use crate::error::StoreError;

/// `HXTG` in ASCII.
const APPLICATION_ID: i32 = 0x4858_5447;
/// The migration at index `n` takes a store from version `n` to the next. A released one never changes.
const MIGRATIONS: [&str; 1] = [include_str!("version_1.sql")];
const CURRENT_VERSION: u32 = MIGRATIONS.len() as u32;

pub(super) fn migrate(connection: &mut Connection) -> Result<(), StoreError> {
    if schema_version(connection)? == CURRENT_VERSION {
        return Ok(());
    }
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    // The version is read again, since another process may have migrated the store meanwhile.
    for migration in &MIGRATIONS[schema_version(&transaction)? as usize..] {
        transaction.execute_batch(migration)?;
    }
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", CURRENT_VERSION)?;
    Ok(transaction.commit()?)
}

/// An empty database has version 0.
fn schema_version(connection: &Connection) -> Result<u32, StoreError> {
    let query = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema) \
                 FROM pragma_application_id, pragma_user_version";
    match connection.query_row(query, [], |row| <(i32, u32, u32)>::try_from(row)) {
        Ok((0, 0, 0)) => Ok(0),
        Ok((APPLICATION_ID, version, _)) if version <= CURRENT_VERSION => Ok(version),
        Ok((APPLICATION_ID, version, _)) => {
            Err(StoreError::NewerFormat { version, supported: CURRENT_VERSION })
        }
        Err(error) if error.sqlite_error_code() != Some(ErrorCode::NotADatabase) => {
            Err(error.into())
        }
        _ => Err(StoreError::NotAResultsStore),
    }
}
