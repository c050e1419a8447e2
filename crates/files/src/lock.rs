//! Keeping two writers of one ledger apart.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use same_file::Handle;

use crate::sharing::share_like_folder;

/// How long to wait before saying so.
const SILENT_WAIT: Duration = Duration::from_secs(1);
/// How often Windows may refuse to open the lock file before that is an error.
const MAX_DENIALS: u32 = 100;

/// A lock that is held from the reading of a ledger until its replacement is in place. The
/// operating system releases the lock if this process is killed.
pub(crate) struct LockFile {
    path: PathBuf,
    _file: File,
}

/// The path of a ledger's lock file. The ledger itself cannot be locked, because saving replaces
/// the ledger's file.
pub(crate) fn lock_file_path(ledger_path: &Path) -> PathBuf {
    let mut path =
        fs::canonicalize(ledger_path).unwrap_or_else(|_| ledger_path.to_owned()).into_os_string();
    path.push(".lock");
    path.into()
}

fn open_lock_file(path: &Path) -> io::Result<File> {
    match File::options().create(true).truncate(false).read(true).write(true).open(path) {
        Ok(file) => {
            share_like_folder(path);
            Ok(file)
        }
        // It may be another user's, and a file that is only open for reading can be locked too.
        Err(error) => File::open(path).map_err(|_| error),
    }
}

impl LockFile {
    /// Waits for any other writer to finish.
    pub fn acquire(path: PathBuf, on_wait: &dyn Fn()) -> io::Result<Self> {
        let start = Instant::now();
        let mut denial_count = 0;
        loop {
            let file = match open_lock_file(&path) {
                // Windows refuses to open a file while it is being deleted.
                Err(error)
                    if cfg!(windows)
                        && error.kind() == io::ErrorKind::PermissionDenied
                        && denial_count < MAX_DENIALS =>
                {
                    denial_count += 1;
                    std::thread::sleep(Duration::from_millis(20));
                    continue;
                }
                open_result => open_result?,
            };
            while let Err(error) = file.try_lock() {
                if let TryLockError::Error(error) = error {
                    return Err(error);
                }
                if start.elapsed() > SILENT_WAIT {
                    on_wait();
                    file.lock()?;
                    break;
                }
                std::thread::sleep(Duration::from_millis(2));
            }
            // The previous writer removes the lock file when it finishes, and a third writer may
            // have created a new one. The lock counts only if `path` still names the locked file.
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
