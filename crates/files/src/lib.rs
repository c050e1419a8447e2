//! File access behind one trait, so that a caller decides which files hextag may touch.
//!
//! This crate is internal to hextag. Only what the `hextag` package exports is promised.

mod access;
mod disk;
mod lock;
mod relative;
mod sandbox;
mod sharing;
mod staged;
mod stale;

pub use access::{FileKind, FileLock, Files, FolderEntry, StagedFile, WriteContent, folder_of};
pub use disk::DiskFiles;
pub use relative::{is_network_path, relative_path};
