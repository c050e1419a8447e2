//! Changing only the very ledger that the page showed.
//!
//! A version is the hash of the ledger's file, so a change by anyone gives a new one.

use std::path::Path;

use hextag_project::front::{LedgerEditor, LedgerGuard, read_file, sha256_hex};
use hextag_project::{Diagnostic, Project};
use serde::Deserialize;

use crate::folder_path::FolderPath;
use crate::undo_copies::{RedoCopy, UndoCopies, UndoCopy};
use crate::{Result, codes};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LedgerRequest {
    pub ledger: FolderPath,
}

/// The server refuses the request, with status 409, if the ledger is no longer at `version`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct VersionedRequest {
    ledger: FolderPath,
    version: String,
}

/// A ledger that is at the requested version, and stays so until this is dropped.
pub struct LockedLedger<'a> {
    pub path: &'a Path,
    pub guard: LedgerGuard<'a>,
    project: &'a Project,
    pub version: &'a str,
    content: Vec<u8>,
}

pub fn version_of(content: &[u8]) -> String {
    sha256_hex(content)
}

pub fn read_version(project: &Project, ledger: &Path) -> Result<String> {
    Ok(version_of(&read_file(project, ledger)?))
}

impl VersionedRequest {
    pub fn lock<'a>(&'a self, project: &'a Project) -> Result<LockedLedger<'a>> {
        let path = self.ledger.resolve(project)?;
        let guard = LedgerGuard::lock(project, path)?;
        let content = read_file(project, path)?;
        if version_of(&content) != self.version {
            return Err(Diagnostic::error(
                codes::STALE_LEDGER,
                "the ledger was changed elsewhere, so this was not saved",
            )
            .with_advice("the page now shows that change: review it, and try again", []));
        }
        Ok(LockedLedger { path, guard, project, version: &self.version, content })
    }
}

impl LockedLedger<'_> {
    pub fn editor(&self) -> Result<LedgerEditor<'_>> {
        Ok(self.guard.editor_from_bytes(self.content.clone())?)
    }

    pub fn undo_copies(&self) -> UndoCopies<'_> {
        UndoCopies::new(self.project, self.path)
    }

    /// Runs `change`, which may save the ledger, so that it can be undone.
    pub fn change_undoably<T>(&self, change: impl FnOnce(LedgerEditor) -> Result<T>) -> Result<T> {
        let editor = self.editor()?;
        let event_count = editor.event_count();
        let returned_value = change(editor)?;
        let new_version = read_version(self.project, self.path)?;
        if new_version != self.version {
            // The edit is saved either way. Without a copy, the page shows that it cannot be undone.
            let _ = self.undo_copies().push(&self.content, event_count, self.version, &new_version);
        }
        Ok(returned_value)
    }

    /// Goes back to `copy`. Returns whether that has another model.
    pub fn undo(&self, copy: &UndoCopy) -> Result<bool> {
        let copies = self.undo_copies();
        let content = copies.read(&copy.path)?;
        let editor = self.editor()?;
        let event_count = editor.event_count();
        let has_other_model =
            editor.apply_and_save(|editor| editor.undo_to(&copy.path, content))?;
        copies.record_undo(
            copy,
            &self.content,
            event_count,
            &read_version(self.project, self.path)?,
        );
        Ok(has_other_model)
    }

    /// Goes forward to `copy`. Returns whether that has another model.
    pub fn redo(&self, copy: &RedoCopy) -> Result<bool> {
        let copies = self.undo_copies();
        let content = copies.read(&copy.path)?;
        let has_other_model =
            self.editor()?.apply_and_save(|editor| editor.redo_to(&copy.path, content))?;
        copies.record_redo(copy, &read_version(self.project, self.path)?);
        Ok(has_other_model)
    }
}
