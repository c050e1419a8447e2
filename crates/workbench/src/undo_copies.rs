//! The copies of a ledger that Undo and Redo go back to.
//!
//! Each edit leaves a compressed copy of what it replaced, named for the length of its history.
//! So does each undo, whose name also has that of the copy it went back to. The copies are valid only
//! while the ledger is at the version that the workbench last wrote.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use hextag_project::front::{UndoneEdit, read_file, save_file};
use hextag_project::{Diagnostic, Project};

use crate::folder_layout::{create_scratch_folder, scratch_folder_for};
use crate::{Result, codes};

/// Once one ledger's copies exceed this size, the oldest are removed.
const MAX_TOTAL_BYTES: u64 = 200_000_000;

pub struct UndoCopies<'a> {
    project: &'a Project,
    folder: PathBuf,
}

pub struct UndoCopy {
    pub path: PathBuf,
    /// The length of its history.
    pub event_count: usize,
    size_bytes: u64,
}

pub struct RedoCopy {
    pub path: PathBuf,
    pub undone_edit: UndoneEdit,
}

impl<'a> UndoCopies<'a> {
    pub fn new(project: &'a Project, ledger: &Path) -> Self {
        Self { project, folder: scratch_folder_for(ledger).join("undo") }
    }

    /// The copy that Undo would restore, if the ledger is at `version`.
    pub fn find_latest(&self, version: &str) -> Option<UndoCopy> {
        if !self.are_valid_for(version) {
            return None;
        }
        let redo_copies = self.redo_copies();
        let is_undone = |copy: &UndoCopy| {
            redo_copies
                .iter()
                .any(|redo| redo.undone_edit.event_count_before_edit == copy.event_count)
        };
        self.newest_first().into_iter().find(|copy| !is_undone(copy))
    }

    /// The copy that Redo would restore, if the ledger is at `version`.
    pub fn find_latest_undone(&self, version: &str) -> Option<RedoCopy> {
        if !self.are_valid_for(version) {
            return None;
        }
        self.redo_copies().into_iter().max_by_key(|copy| copy.undone_edit.event_count_before_undo)
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        match GzDecoder::new(&read_file(self.project, path)?[..]).read_to_end(&mut content) {
            Ok(_) => Ok(content),
            Err(error) => Err(damaged_copy(path, &error)),
        }
    }

    /// Records an edit that replaced `old_content`, which had `event_count` events.
    pub fn push(
        &self,
        old_content: &[u8],
        event_count: usize,
        old_version: &str,
        new_version: &str,
    ) -> Result<()> {
        if !self.are_valid_for(old_version) {
            self.clear();
        }
        // What was undone can no longer be redone.
        for RedoCopy { path, undone_edit } in self.redo_copies() {
            let undo_path = self.folder.join(format!("{}.gz", undone_edit.event_count_before_edit));
            let _ = self.project.files().remove(&undo_path);
            let _ = self.project.files().remove(&path);
        }
        self.save(&format!("{event_count}.gz"), old_content)?;

        let mut total_bytes = 0;
        for copy in self.newest_first() {
            if total_bytes > MAX_TOTAL_BYTES {
                let _ = self.project.files().remove(&copy.path);
            }
            total_bytes += copy.size_bytes;
        }
        self.mark_valid_for(new_version)
    }

    fn save(&self, name: &str, content: &[u8]) -> Result<()> {
        let path = self.folder.join(name);
        let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
        let compressed = gzip.write_all(content).and_then(|()| gzip.finish());
        create_scratch_folder(self.project, &self.folder)?;
        Ok(save_file(
            self.project,
            &path,
            &compressed.map_err(|error| damaged_copy(&path, &error))?,
        )?)
    }

    /// Records that `copy` has replaced `old_content`, which had `event_count` events. If that fails,
    /// there is just nothing more to undo or redo.
    pub fn record_undo(
        &self,
        copy: &UndoCopy,
        old_content: &[u8],
        event_count: usize,
        new_version: &str,
    ) {
        if self.save(&format!("{event_count}-{}.gz", copy.event_count), old_content).is_ok() {
            let _ = self.mark_valid_for(new_version);
        }
    }

    /// Records that `copy` was restored. If that fails, there is just nothing more to undo or redo.
    pub fn record_redo(&self, copy: &RedoCopy, new_version: &str) {
        if self.project.files().remove(&copy.path).is_ok() {
            let _ = self.mark_valid_for(new_version);
        }
    }

    pub fn clear(&self) {
        let _ = self.project.files().remove_tree(&self.folder);
    }

    fn are_valid_for(&self, version: &str) -> bool {
        read_file(self.project, &self.folder.join("version"))
            .is_ok_and(|marked_version| marked_version == version.as_bytes())
    }

    fn mark_valid_for(&self, version: &str) -> Result<()> {
        Ok(save_file(self.project, &self.folder.join("version"), version.as_bytes())?)
    }

    fn redo_copies(&self) -> Vec<RedoCopy> {
        let parse_name = |path: &Path| {
            let (before_undo, before_edit) = path.file_stem()?.to_str()?.split_once('-')?;
            Some(UndoneEdit {
                event_count_before_edit: before_edit.parse().ok()?,
                event_count_before_undo: before_undo.parse().ok()?,
            })
        };
        let mut copies = Vec::new();
        for entry in self.project.files().list_folder(&self.folder).unwrap_or_default() {
            if let Some(undone_edit) = parse_name(&entry.path) {
                copies.push(RedoCopy { path: entry.path, undone_edit });
            }
        }
        copies
    }

    fn newest_first(&self) -> Vec<UndoCopy> {
        let mut copies = Vec::new();
        for entry in self.project.files().list_folder(&self.folder).unwrap_or_default() {
            if let Some(event_count) =
                entry.path.file_stem().and_then(|stem| stem.to_str()?.parse().ok())
            {
                copies.push(UndoCopy {
                    path: entry.path,
                    event_count,
                    size_bytes: entry.size_in_bytes,
                });
            }
        }
        copies.sort_by_key(|copy| std::cmp::Reverse(copy.event_count));
        copies
    }
}

fn damaged_copy(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(codes::UNDO_COPY_DAMAGED, format!("the copy for Undo is damaged: {error}"))
        .in_file(path)
}
