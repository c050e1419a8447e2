//! Clearing away the temporary files of a process that was killed.

use std::fs::{self, File};
use std::path::Path;
use std::time::Duration;

pub(crate) const TEMPORARY_PREFIX: &str = ".hextag-";
pub(crate) const TEMPORARY_SUFFIX: &str = ".tmp";
/// A temporary file is unlocked for a moment before it is renamed.
const MIN_STALE_AGE: Duration = Duration::from_secs(60);
const UUID_LENGTH: usize = 36;

/// Removes hextag's temporary files that are old, and that no process has locked.
pub(crate) fn remove_stale_files(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if !is_temporary_name(&entry.file_name().to_string_lossy()) {
            continue;
        }
        let Ok(metadata) = entry.metadata() else { continue };
        let age = metadata.modified().ok().and_then(|time| time.elapsed().ok());
        if metadata.is_file()
            && age.is_some_and(|age| age > MIN_STALE_AGE)
            && File::open(entry.path()).is_ok_and(|file| file.try_lock_shared().is_ok())
        {
            // A file that stays does no harm.
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// The workbench names a document by a UUID until it has sent it.
fn is_temporary_name(name: &str) -> bool {
    let Some(after_prefix) = name.strip_prefix(TEMPORARY_PREFIX) else { return false };
    let is_uuid = |stem: &str| {
        stem.len() == UUID_LENGTH && stem.chars().all(|c| c.is_ascii_hexdigit() || c == '-')
    };
    after_prefix.ends_with(TEMPORARY_SUFFIX) || after_prefix.split('.').next().is_some_and(is_uuid)
}

#[test]
fn only_old_temporary_files_that_nobody_is_writing_are_removed() {
    let folder = tempfile::tempdir().unwrap();
    let create = |name: &str, age_in_seconds| {
        let file = File::create(folder.path().join(name)).unwrap();
        let time = std::time::SystemTime::now() - Duration::from_secs(age_in_seconds);
        file.set_modified(time).unwrap();
        file
    };
    create(".hextag-stale.tmp", 3600);
    create(".hextag-fresh.tmp", 0);
    create(".hextag-notes.txt", 3600);
    let file_in_use = create(".hextag-locked.tmp", 3600);
    file_in_use.lock().unwrap();

    remove_stale_files(folder.path());
    let exists = |name: &str| folder.path().join(format!(".hextag-{name}")).exists();
    assert_eq!(
        ["stale.tmp", "fresh.tmp", "notes.txt", "locked.tmp"].map(exists),
        [false, true, true, true]
    );
}
