//! Keeping two writers of one ledger apart.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use same_file::Handle;

/// Held from reading a ledger until its replacement is in place. The system frees it if we are killed.
pub(crate) struct LockFile {
    path: PathBuf,
    _file: File,
}

/// The ledger itself cannot carry the lock, because saving replaces it.
pub(crate) fn lock_file_path(ledger: &Path) -> PathBuf {
    let mut path = fs::canonicalize(ledger).unwrap_or_else(|_| ledger.to_owned()).into_os_string();
    path.push(".lock");
    path.into()
}

impl LockFile {
    /// Waits for any other writer to finish.
    pub fn acquire(path: PathBuf) -> io::Result<Self> {
        let mut denied_attempts = 0;
        loop {
            let file = match File::options()
                .create(true)
                .truncate(false)
                .read(true)
                .write(true)
                .open(&path)
            {
                // Windows refuses to open a file while it is being deleted.
                Err(error)
                    if cfg!(windows)
                        && error.kind() == io::ErrorKind::PermissionDenied
                        && denied_attempts < 100 =>
                {
                    denied_attempts += 1;
                    std::thread::sleep(Duration::from_millis(20));
                    continue;
                }
                opened => opened?,
            };
            file.lock()?;
            // The writer that we waited for has removed the file, and a third may have made another.
            if Handle::from_path(&path).ok() == Some(Handle::from_file(file.try_clone()?)?) {
                return Ok(Self { path, _file: file });
            }
        }
    }
}

impl Drop for LockFile {
    fn drop(&mut self) {
        // A lock file that stays behind does no harm.
        let _ = fs::remove_file(&self.path);
    }
}
