//! Finding, creating and opening the file of a ledger's results store.

use std::path::{Path, PathBuf};

use hextag_files::{FileLock, folder_of};
use hextag_ledger::Ledger;
use hextag_store::{SqliteStore, StoreError, StoreGlance, is_uuid_among};

use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::paths::{LEDGER_SUFFIX, results_store_path, results_store_stem};
use crate::project::Project;

/// A store that has just been created. If it is still unused when this is dropped, it is removed.
pub(crate) struct NewStore {
    project: Project,
    path: PathBuf,
    /// Other writers wait, so that nobody is using the file when it is removed.
    _lock: FileLock,
}

impl Drop for NewStore {
    fn drop(&mut self) {
        let is_unused =
            self.project.glance_at_store(&self.path).and_then(|store| store.is_unused());
        if is_unused.unwrap_or(false) {
            // An empty store that stays does no harm.
            let _ = self.project.files().remove(&self.path);
        }
    }
}

impl Project {
    /// `None` if the store exists already.
    pub(super) fn create_store_if_missing(&self, path: &Path) -> Result<Option<NewStore>, Error> {
        let disk_path = self.store_disk_path(path)?;
        let lock = self.lock_ledger(path)?;
        if self.files().exists(path) {
            return Ok(None);
        }
        self.files().create_shared(path).map_err(|error| Error::unwritable(path, error))?;
        let new_store = NewStore { project: self.clone(), path: path.to_owned(), _lock: lock };
        SqliteStore::create(&disk_path).map_err(|error| store_error(path, error))?;
        Ok(Some(new_store))
    }

    /// If there is no file, this is an empty store in memory.
    pub(crate) fn open_store(&self, path: &Path, ledger: &Ledger) -> Result<SqliteStore, Error> {
        let disk_path = self.store_disk_path(path)?;
        let open = || {
            let project = self.clone();
            SqliteStore::open_with_wait_notice(
                &disk_path,
                Box::new(move || project.report_waiting()),
            )
        };
        let store = match open() {
            // Another process may be creating it, and then holds this lock.
            Err(StoreError::Empty) => {
                drop(self.lock_ledger(path));
                open()
            }
            store => store,
        };
        Ok(store.map_err(|error| store_error(path, error))?.for_ledger(ledger))
    }

    fn store_disk_path(&self, path: &Path) -> Result<PathBuf, Error> {
        self.files().disk_path(path).map_err(|error| Error::unreadable(path, error))
    }

    pub(super) fn glance_at_store(&self, path: &Path) -> Result<StoreGlance, StoreError> {
        let disk_path = self.files().disk_path(path);
        StoreGlance::open(&disk_path.map_err(|error| StoreError::Database(Box::new(error)))?)
    }

    /// The files directly in `folder` that are named as results stores.
    pub(super) fn stores_in_folder(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = self.files().list_folder(folder).unwrap_or_default();
        let mut paths: Vec<_> = entries.into_iter().map(|entry| entry.path).collect();
        paths.retain(|path| results_store_stem(path).is_some());
        paths.sort();
        paths
    }

    /// For a ledger that has no store, a store beside it that has its UUIDs and no ledger.
    pub(super) fn store_under_former_name(
        &self,
        ledger_path: &Path,
        ledger: &Ledger,
    ) -> Option<PathBuf> {
        if self.files().exists(&results_store_path(ledger_path)) {
            return None;
        }
        for path in self.stores_in_folder(folder_of(ledger_path)) {
            let stem = results_store_stem(&path)?;
            let has_ledger = [LEDGER_SUFFIX, ".json"]
                .iter()
                .any(|suffix| self.files().exists(&path.with_file_name(format!("{stem}{suffix}"))));
            if has_ledger {
                continue;
            }
            let ledger_uuids = ledger.used_uuids();
            let stored_uuids = self.glance_at_store(&path).and_then(|store| store.uuids());
            if stored_uuids
                .unwrap_or_default()
                .iter()
                .any(|uuid| is_uuid_among(uuid, &ledger_uuids))
            {
                return Some(ledger_path.with_file_name(path.file_name()?));
            }
        }
        None
    }
}

pub(crate) fn store_error(path: &Path, error: StoreError) -> Error {
    const RESTORE_ADVICE: &str = "put back a copy from a backup, or move the store to another \
                                  folder and add the results files again";
    let (kind, code, advice) = match error {
        StoreError::NotAResultsStore | StoreError::Damaged(_) | StoreError::Empty => {
            (ErrorKind::Store, codes::STORE_DAMAGED, Some(RESTORE_ADVICE))
        }
        StoreError::NewerFormat { .. } => (ErrorKind::Store, codes::STORE_TOO_NEW, None),
        StoreError::ReadOnly => (
            ErrorKind::Store,
            codes::STORE_FAILED,
            Some("ask its owner to let you write to the file and to its folder"),
        ),
        StoreError::Busy => {
            (ErrorKind::Store, codes::STORE_FAILED, Some("close that program, and try again"))
        }
        StoreError::ChangedMeanwhile => (
            ErrorKind::Conflict,
            codes::RESULTS_CHANGED,
            Some("look at that change, and try again"),
        ),
        StoreError::Database(_) => (ErrorKind::Store, codes::STORE_FAILED, None),
    };
    let error = Error::new(kind, code, error.to_string()).in_file(path).with_source(error);
    match advice {
        Some(advice) => error.with_advice(advice, []),
        None => error,
    }
}
