//! A record of a source's files, which lets the cache skip reading them while they are unchanged.

use std::path::PathBuf;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::file_stamp::FileStamp;
use crate::source::ContentHash;

/// What a source (a folder, zip or `.xsd`) held when it was last read.
#[derive(Serialize, Deserialize)]
pub struct SourceStamp {
    pub listed_paths: Vec<PathBuf>,
    pub file_stamps: Vec<FileStamp>,
    /// The hash of each set that was found.
    pub set_hashes: Vec<ContentHash>,
}

impl SourceStamp {
    pub fn is_current(&self, listed_paths: &[PathBuf]) -> bool {
        self.listed_paths == listed_paths && self.file_stamps.iter().all(FileStamp::is_current)
    }

    /// Whether any edit after `read_at` is sure to change the stamp.
    pub fn will_show_edits(&self, read_at: SystemTime) -> bool {
        self.file_stamps.iter().all(|file| file.will_show_edits(read_at))
    }
}
