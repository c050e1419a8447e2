//! The trait through which every user's file is read, written and locked.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// Writes a file's content.
pub type WriteContent<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// Keeps other writers out until it is dropped.
pub type FileLock = Box<dyn Send>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileKind {
    File,
    Folder,
    /// A device, a pipe or a socket.
    Special,
    /// A symbolic link that leads nowhere, or to a place that may not be accessed.
    BrokenLink,
}

pub struct FolderEntry {
    pub path: PathBuf,
    pub size_in_bytes: u64,
    pub modification_time: Option<SystemTime>,
}

/// A file's new content that is not in place yet. Dropping it without a commit discards the
/// content.
pub trait StagedFile {
    /// Puts the file in place.
    fn commit(self: Box<Self>) -> io::Result<()>;

    /// Puts the file in place so that it survives a power cut.
    fn commit_durably(self: Box<Self>) -> io::Result<()>;
}

pub trait Files: Send + Sync {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// What is at `path`, following symbolic links.
    fn file_kind(&self, path: &Path) -> io::Result<FileKind>;

    /// The absolute path without symbolic links. The part of it that does not exist yet is kept as it is.
    fn canonical_path(&self, path: &Path) -> PathBuf;

    /// Whether both paths exist and lead to the same file.
    fn is_same_file(&self, first: &Path, second: &Path) -> bool;

    /// Lists the files and folders directly in `folder`, in no particular order.
    fn list_folder(&self, folder: &Path) -> io::Result<Vec<FolderEntry>>;

    /// The files in and below a folder, sorted by name, and each folder that could not be read.
    ///
    /// Hidden files and folders, and Excel's lock files, are left out.
    fn files_below(&self, folder: &Path) -> Vec<Result<PathBuf, (PathBuf, io::Error)>>;

    /// Creates a folder and its parents, unless they exist.
    fn create_folder(&self, folder: &Path) -> io::Result<()>;

    /// Writes a file that must not exist yet.
    fn create_new(&self, path: &Path, content: &[u8]) -> io::Result<()>;

    /// Creates an empty file that must not exist yet, and that everyone who may write to its folder
    /// may change.
    fn create_shared(&self, path: &Path) -> io::Result<()>;

    /// Gives a file a name that no file has yet.
    fn rename(&self, path: &Path, new_path: &Path) -> io::Result<()>;

    /// Prepares a file's new content, so that it appears whole or not at all.
    fn stage(&self, path: &Path, write_content: WriteContent) -> io::Result<Box<dyn StagedFile>>;

    /// Removes a file, or a folder that is empty.
    fn remove(&self, path: &Path) -> io::Result<()>;

    /// Removes a folder with all that is in it.
    fn remove_tree(&self, folder: &Path) -> io::Result<()>;

    /// Waits until no other process or thread holds the lock of `path`, and takes it. It calls
    /// `on_wait` if that takes a while.
    fn lock(&self, path: &Path, on_wait: &dyn Fn()) -> io::Result<FileLock>;

    /// Where `path` is on this machine's disks, for SQLite, which opens its file itself.
    fn disk_path(&self, path: &Path) -> io::Result<PathBuf>;

    fn exists(&self, path: &Path) -> bool {
        self.file_kind(path).is_ok_and(|kind| kind != FileKind::BrokenLink)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.file_kind(path).is_ok_and(|kind| kind == FileKind::File)
    }

    fn is_folder(&self, path: &Path) -> bool {
        self.file_kind(path).is_ok_and(|kind| kind == FileKind::Folder)
    }
}

/// The folder that a file is in: `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}
