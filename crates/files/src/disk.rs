//! The files on this machine's disks.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::access::{FileKind, FileLock, Files, FolderEntry, StagedFile, WriteContent, folder_of};
use crate::lock::{LockFile, lock_file_path};
use crate::sandbox::Sandbox;
use crate::sharing::share_like_folder;
use crate::staged::TemporaryFile;

const MAX_FILE_GIGABYTES: u64 = 2;

/// Access to this machine's disks. By default any file can be reached, and relative paths start at
/// the current folder.
#[derive(Default)]
pub struct DiskFiles {
    sandbox: Option<Sandbox>,
}

impl DiskFiles {
    /// Relative paths start at `folder`, and no path or symbolic link may lead out of it.
    pub fn confined_to(folder: &Path) -> io::Result<Self> {
        Ok(Self { sandbox: Some(Sandbox::new(folder)?) })
    }
}

impl Files for DiskFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = self.disk_path(path)?;
        let metadata = fs::metadata(&path)?;
        if metadata.is_dir() {
            return Err(io::Error::other("it is a folder"));
        }
        if !metadata.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        if metadata.len() > MAX_FILE_GIGABYTES * 1_000_000_000 {
            let cause = format!("it is larger than the limit of {MAX_FILE_GIGABYTES} GB");
            return Err(io::Error::other(cause));
        }
        fs::read(path)
    }

    fn file_kind(&self, path: &Path) -> io::Result<FileKind> {
        match self.disk_path(path).and_then(fs::metadata) {
            Ok(metadata) if metadata.is_file() => Ok(FileKind::File),
            Ok(metadata) if metadata.is_dir() => Ok(FileKind::Folder),
            Ok(_) => Ok(FileKind::Special),
            Err(error) => match (self.disk_path(folder_of(path)), path.file_name()) {
                (Ok(folder), Some(name)) if folder.join(name).is_symlink() => {
                    Ok(FileKind::BrokenLink)
                }
                _ => Err(error),
            },
        }
    }

    fn canonical_path(&self, path: &Path) -> PathBuf {
        let absolute_path = match &self.sandbox {
            Some(sandbox) => sandbox.join(path),
            None => std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
        };
        for ancestor in absolute_path.ancestors() {
            let (Ok(mut canonical_path), Ok(missing_part)) =
                (ancestor.canonicalize(), absolute_path.strip_prefix(ancestor))
            else {
                continue;
            };
            for component in missing_part.components() {
                match component {
                    Component::ParentDir => _ = canonical_path.pop(),
                    _ => canonical_path.push(component),
                }
            }
            return canonical_path;
        }
        absolute_path
    }

    fn is_same_file(&self, first: &Path, second: &Path) -> bool {
        match (self.disk_path(first), self.disk_path(second)) {
            (Ok(first), Ok(second)) => same_file::is_same_file(first, second).unwrap_or(false),
            _ => false,
        }
    }

    fn list_folder(&self, folder: &Path) -> io::Result<Vec<FolderEntry>> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(self.disk_path(folder)?)?.flatten() {
            // Another process may have removed the entry since the folder was listed.
            let Ok(metadata) = entry.metadata() else { continue };
            entries.push(FolderEntry {
                path: folder.join(entry.file_name()),
                size_in_bytes: metadata.len(),
                modification_time: metadata.modified().ok(),
            });
        }
        Ok(entries)
    }

    fn files_below(&self, folder: &Path) -> Vec<Result<PathBuf, (PathBuf, io::Error)>> {
        let root = match self.disk_path(folder) {
            Ok(root) => root,
            Err(error) => return vec![Err((folder.to_owned(), error))],
        };
        let path_under_folder = |path: &Path| folder.join(path.strip_prefix(&root).unwrap_or(path));
        let mut files = Vec::new();
        for entry in WalkDir::new(&root).sort_by_file_name().into_iter().filter_entry(should_list) {
            match entry {
                Ok(entry) => {
                    let path = path_under_folder(entry.path());
                    if !entry.path().is_dir() && self.disk_path(&path).is_ok() {
                        files.push(Ok(path));
                    }
                }
                Err(error) => files
                    .push(Err((path_under_folder(error.path().unwrap_or(&root)), error.into()))),
            }
        }
        files
    }

    fn create_folder(&self, folder: &Path) -> io::Result<()> {
        let folder = self.disk_path(folder)?;
        let is_missing = |ancestor: &&Path| !ancestor.as_os_str().is_empty() && !ancestor.exists();
        let new_folders: Vec<_> = folder.ancestors().take_while(is_missing).collect();
        fs::create_dir_all(&folder)?;
        new_folders.into_iter().rev().for_each(share_like_folder);
        Ok(())
    }

    fn create_shared(&self, path: &Path) -> io::Result<()> {
        let path = self.disk_path(path)?;
        File::create_new(&path)?;
        share_like_folder(&path);
        Ok(())
    }

    fn rename(&self, path: &Path, new_path: &Path) -> io::Result<()> {
        if self.file_kind(new_path).is_ok() {
            return Err(io::ErrorKind::AlreadyExists.into());
        }
        fs::rename(self.disk_path(path)?, self.disk_path(new_path)?)
    }

    fn create_new(&self, path: &Path, content: &[u8]) -> io::Result<()> {
        let path = self.disk_path(path)?;
        let mut file = File::create_new(&path)?;
        let write_result = file.write_all(content).and_then(|()| file.sync_all());
        if write_result.is_err() {
            // The write's own error is the one to report.
            let _ = fs::remove_file(&path);
        }
        write_result
    }

    fn stage(&self, path: &Path, write_content: WriteContent) -> io::Result<Box<dyn StagedFile>> {
        Ok(Box::new(TemporaryFile::create(&self.disk_path(path)?, write_content)?))
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        let path = self.disk_path(path)?;
        if path.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }
    }

    fn remove_tree(&self, folder: &Path) -> io::Result<()> {
        fs::remove_dir_all(self.disk_path(folder)?)
    }

    fn lock(&self, path: &Path, on_wait: &dyn Fn()) -> io::Result<FileLock> {
        let lock_file = self.disk_path(&lock_file_path(&self.disk_path(path)?))?;
        Ok(Box::new(LockFile::acquire(lock_file, on_wait)?))
    }

    fn disk_path(&self, path: &Path) -> io::Result<PathBuf> {
        match &self.sandbox {
            Some(sandbox) => sandbox.resolve(path),
            None => Ok(path.to_owned()),
        }
    }
}

/// Whether an entry is neither hidden nor an Excel lock file. The root of the walk always passes.
fn should_list(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    entry.depth() == 0 || !(name.starts_with('.') || name.starts_with("~$"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_confined_path_starts_at_the_folder_and_cannot_leave_it() {
        let outer = tempfile::tempdir().unwrap();
        let inner = outer.path().join("inner");
        fs::create_dir_all(inner.join("parts")).unwrap();
        fs::write(inner.join("parts/a.qif"), "inside").unwrap();
        fs::write(outer.path().join("b.qif"), "outside").unwrap();
        let files = DiskFiles::confined_to(&inner).unwrap();

        assert_eq!(files.read("parts/../parts/a.qif".as_ref()).unwrap(), b"inside");
        let listed_paths: Vec<_> =
            files.files_below("parts".as_ref()).into_iter().flatten().collect();
        assert_eq!(listed_paths, [Path::new("parts/a.qif")]);
        for path in ["../b.qif".into(), "../none.qif".into(), outer.path().join("b.qif")] {
            assert_eq!(files.read(&path).unwrap_err().kind(), io::ErrorKind::PermissionDenied);
            assert!(!files.exists(&path));
            assert!(files.stage(&path, Box::new(|_| Ok(()))).is_err());
            assert!(files.lock(&path, &|| {}).is_err());
        }
    }

    #[test]
    fn two_confined_folders_can_be_open_at_once() {
        let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let files = folders.each_ref().map(|folder| DiskFiles::confined_to(folder.path()).unwrap());
        files[0].create_new("a.txt".as_ref(), b"first").unwrap();
        files[1].create_new("a.txt".as_ref(), b"second").unwrap();
        assert_eq!(fs::read(folders[0].path().join("a.txt")).unwrap(), b"first");
        assert_eq!(fs::read(folders[1].path().join("a.txt")).unwrap(), b"second");
    }
}
