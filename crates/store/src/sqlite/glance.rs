//! Reads a few facts from a store of any format, without migrating it.

use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, Row};

use super::OPEN_FLAGS;
use super::migrate::schema_version;
use crate::error::StoreError;

/// The caller may have a read transaction on the same store, for which a writer is waiting. That
/// writer lets no new reader in, so a long wait would be a deadlock.
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);
const FIRST_FORMAT_WITH_HISTORY: u32 = 3;

/// A store that may belong to another ledger, and so must be left as it is.
pub struct StoreGlance {
    connection: Connection,
    version: u32,
}

/// A file that was added to a store, whether or not it has been removed since.
pub struct AddedFileRecord {
    /// Its path from the store's folder. An older store has only the path that the user gave.
    pub location: String,
    pub sha256: String,
}

impl StoreGlance {
    pub fn open(path: &Path) -> Result<Self, StoreError> {
        let connection = Connection::open_with_flags(path, OPEN_FLAGS)?;
        connection.busy_timeout(BUSY_TIMEOUT)?;
        Ok(Self { version: schema_version(&connection)?, connection })
    }

    /// Whether nothing has ever been stored in it.
    pub fn is_unused(&self) -> Result<bool, StoreError> {
        if self.version < FIRST_FORMAT_WITH_HISTORY {
            return Ok(self.version == 0);
        }
        let sql = "SELECT 1 FROM events UNION ALL SELECT 1 FROM layouts";
        Ok(!self.connection.prepare(sql)?.exists([])?)
    }

    pub fn added_files(&self) -> Result<Vec<AddedFileRecord>, StoreError> {
        let sql = if self.version < FIRST_FORMAT_WITH_HISTORY {
            "SELECT file, sha256 FROM imports"
        } else {
            "SELECT coalesce(location, file), sha256 FROM imports"
        };
        self.select(sql, |row| Ok(AddedFileRecord { location: row.get(0)?, sha256: row.get(1)? }))
    }

    /// The UUIDs of characteristics and instances that the store refers to.
    pub fn uuids(&self) -> Result<Vec<String>, StoreError> {
        let mut sql =
            "SELECT instance_uuid FROM subjects UNION SELECT target FROM mappings".to_owned();
        if self.version >= FIRST_FORMAT_WITH_HISTORY {
            sql += " UNION SELECT first_characteristic_uuid FROM events";
        }
        let uuids: Vec<Option<String>> = self.select(&sql, |row| row.get(0))?;
        Ok(uuids.into_iter().flatten().collect())
    }

    fn select<T>(
        &self,
        sql: &str,
        from_row: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>, StoreError> {
        Ok(self.connection.prepare(sql)?.query_map([], from_row)?.collect::<Result<_, _>>()?)
    }
}
