//! A file's size and times, which show whether it has changed without reading it.

use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

/// FAT stores times in steps of two seconds, so a file this new could change and keep its time.
const TIME_RESOLUTION: Duration = Duration::from_secs(2);

#[derive(Serialize, Deserialize)]
pub struct FileStamp {
    path: PathBuf,
    /// `None` if there is no such file.
    size_and_times: Option<SizeAndTimes>,
}

impl FileStamp {
    pub fn read(path: &Path) -> Self {
        Self { path: path.to_owned(), size_and_times: SizeAndTimes::read(path) }
    }

    pub fn is_current(&self) -> bool {
        self.size_and_times == SizeAndTimes::read(&self.path)
    }

    /// Whether any edit after `read_at` is sure to change the stamp.
    pub fn will_show_edits(&self, read_at: SystemTime) -> bool {
        let Some(size_and_times) = &self.size_and_times else { return true };
        let Some(modified) = size_and_times.modified else { return false };
        read_at.duration_since(modified).unwrap_or_else(|ahead| ahead.duration()) > TIME_RESOLUTION
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
struct SizeAndTimes {
    size_in_bytes: u64,
    modified: Option<SystemTime>,
    /// This changes when the file is replaced by one of the same size and time, which can happen
    /// when an archive is unpacked.
    identity: (u64, i64, i64),
}

impl SizeAndTimes {
    fn read(path: &Path) -> Option<Self> {
        let metadata = std::fs::metadata(path).ok()?;
        Some(Self {
            size_in_bytes: metadata.len(),
            modified: metadata.modified().ok(),
            identity: file_identity(&metadata),
        })
    }
}

#[cfg(unix)]
fn file_identity(metadata: &Metadata) -> (u64, i64, i64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn file_identity(metadata: &Metadata) -> (u64, i64, i64) {
    let created =
        metadata.created().ok().and_then(|time| time.duration_since(SystemTime::UNIX_EPOCH).ok());
    (created.map_or(0, |age| age.as_nanos() as u64), 0, 0)
}
