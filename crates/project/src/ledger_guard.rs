//! Changing a stored ledger: under its lock, and whole or not at all.

use std::path::Path;

use hextag_diagnostic::Action;
use hextag_files::FileLock;
use hextag_ledger::Ledger;
use hextag_mbc::TagOrUuid;

use crate::codes;
use crate::error::Error;
use crate::project::Project;

/// A stored ledger that no other writer can change until this is dropped.
pub struct LedgerGuard<'a> {
    pub(crate) project: &'a Project,
    pub(crate) path: &'a Path,
    _lock: FileLock,
}

/// A ledger that is being changed in memory. Every edit is a method of this, so that the command line and the workbench share it.
pub struct LedgerEditor<'a> {
    pub(crate) project: &'a Project,
    pub(crate) path: &'a Path,
    pub(crate) ledger: Ledger,
}

impl<'a> LedgerGuard<'a> {
    pub fn lock(project: &'a Project, path: &'a Path) -> Result<Self, Error> {
        // Looking first gives a plain error for a wrong path, and leaves no lock file there.
        project.files().file_kind(path).map_err(|error| Error::unreadable(path, error))?;
        Ok(Self { project, path, _lock: project.lock_ledger(path)? })
    }

    /// Saves the ledger if `change` succeeds and has added to its history.
    pub fn edit<T>(
        &self,
        change: impl FnOnce(&mut LedgerEditor) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.editor_from_bytes(self.project.read_file(self.path)?)?.apply_and_save(change)
    }

    /// `content` is the ledger's file, as it was read under this lock.
    pub fn editor_from_bytes(&self, content: Vec<u8>) -> Result<LedgerEditor<'_>, Error> {
        let ledger = self.project.parse_ledger(self.path, content)?;
        Ok(LedgerEditor { project: self.project, path: self.path, ledger })
    }
}

impl LedgerEditor<'_> {
    /// Saves the ledger if `change` succeeds and has added to its history.
    pub fn apply_and_save<T, E: From<Error>>(
        mut self,
        change: impl FnOnce(&mut Self) -> Result<T, E>,
    ) -> Result<T, E> {
        let event_count_before = self.event_count();
        let output = change(&mut self)?;
        if self.event_count() > event_count_before {
            self.project.stage_ledger(&self.ledger, self.path)?.commit()?;
        }
        Ok(output)
    }

    /// The length of the ledger's history.
    pub fn event_count(&self) -> usize {
        self.ledger.history.len()
    }

    /// The index of the characteristic that a tag or a UUID names.
    pub(crate) fn characteristic_index(&self, tag_or_uuid: &TagOrUuid) -> Result<usize, Error> {
        let bill = &self.ledger.bill;
        let index = match tag_or_uuid {
            TagOrUuid::Uuid(uuid) => bill
                .characteristics
                .iter()
                .position(|characteristic| characteristic.uuid == uuid.base_uuid),
            _ => tag_or_uuid.tag().and_then(|tag| bill.index_of_tag(tag)),
        };
        index.ok_or_else(|| unknown_tag_error(&tag_or_uuid.text_inside_symbol(), self.path))
    }
}

pub(crate) fn unknown_tag_error(tag: &str, ledger_path: &Path) -> Error {
    Error::not_found(codes::UNKNOWN_TAG, format!("the ledger has no <{tag}>"))
        .in_file(ledger_path)
        .with_advice("look it up in the list of characteristics", [Action::ListCharacteristics])
}
