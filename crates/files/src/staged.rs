//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{Builder, NamedTempFile};

use crate::access::{StagedFile, WriteContent};
use crate::stale::{TEMPORARY_PREFIX, TEMPORARY_SUFFIX, remove_stale_files};

/// A file's new content, in a temporary file beside the target. Dropping this value without a
/// commit deletes the temporary file.
pub(crate) struct TemporaryFile {
    file: NamedTempFile,
    target: PathBuf,
}

impl TemporaryFile {
    /// Creates the temporary file, and lets `write_content` fill it.
    pub fn create(target: &Path, write_content: WriteContent) -> io::Result<Self> {
        // Replace what a symbolic link leads to, not the link.
        let target = fs::canonicalize(target).or_else(|_| std::path::absolute(target))?;
        let target_metadata = fs::metadata(&target).ok();
        if target_metadata.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        // PLM systems make a file read-only until it is checked out.
        if target_metadata.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let folder = target.parent().unwrap_or(Path::new("."));
        let file = Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .suffix(TEMPORARY_SUFFIX)
            .make_in(folder, |path| File::create_new(path))?;
        // The lock shows other processes that the file is not stale. Not every drive has locks.
        let _ = file.as_file().try_lock();
        if let Some(metadata) = target_metadata {
            file.as_file().set_permissions(metadata.permissions())?;
        }
        let mut out = BufWriter::with_capacity(1 << 16, file.as_file());
        write_content(&mut out)?;
        out.flush()?;
        drop(out);
        Ok(Self { file, target })
    }
}

impl StagedFile for TemporaryFile {
    fn commit(self: Box<Self>) -> io::Result<()> {
        let mut temporary_path = self.file.into_temp_path();
        // On Windows, `fs::rename` can replace a file that another hextag process is reading. The
        // `persist` method of `tempfile` cannot.
        retry_while_in_use(|| fs::rename(&temporary_path, &self.target), is_in_use)?;
        temporary_path.disable_cleanup(true);
        if let Some(folder) = self.target.parent() {
            remove_stale_files(folder);
        }
        Ok(())
    }

    fn commit_durably(self: Box<Self>) -> io::Result<()> {
        self.file.as_file().sync_all()?;
        let folder = self.target.parent().map(Path::to_owned);
        self.commit()?;
        // Windows, and some network drives, cannot sync a folder. The file is in place all the same.
        let _ = folder.map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
        Ok(())
    }
}

/// Whether Windows refuses because a file is open elsewhere: access denied, or a sharing or lock violation.
fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32 | 33))
}

/// Retries for about a second. That is long enough for a virus scanner to release the file. A
/// spreadsheet program holds the file until its user closes it, so the error then advises that.
fn retry_while_in_use(
    mut attempt: impl FnMut() -> io::Result<()>,
    is_in_use: fn(&io::Error) -> bool,
) -> io::Result<()> {
    let mut pauses = (0..10).map(|doublings| Duration::from_millis(1 << doublings));
    loop {
        match (attempt(), pauses.next()) {
            (Err(error), Some(pause)) if is_in_use(&error) => std::thread::sleep(pause),
            (Err(error), None) if is_in_use(&error) => {
                let message = format!(
                    "{error}; if another program has the file open, close the file in that program"
                );
                return Err(io::Error::new(error.kind(), message));
            }
            (outcome, _) => return outcome,
        }
    }
}

#[test]
fn a_file_that_is_in_use_is_waited_for_but_not_forever() {
    use io::ErrorKind::{NotFound, ResourceBusy};
    let succeed_after = |refusal_count: usize, kind: io::ErrorKind| {
        let mut refusals = std::iter::repeat_n(kind, refusal_count);
        let attempt = || refusals.next().map_or(Ok(()), |kind| Err(kind.into()));
        retry_while_in_use(attempt, |error| error.kind() == ResourceBusy)
    };
    assert!(succeed_after(3, ResourceBusy).is_ok());
    assert_eq!(succeed_after(1, NotFound).unwrap_err().kind(), NotFound);
    assert!(
        succeed_after(usize::MAX, ResourceBusy)
            .unwrap_err()
            .to_string()
            .ends_with("close the file in that program")
    );
}
