//! Letting everyone who may write to a folder change what hextag creates in it.

use std::path::Path;

/// Gives a new file or folder the group of its parent, with the right to write, if that group may
/// write to the parent. A usual umask would leave it to its owner alone.
#[cfg(unix)]
pub(crate) fn share_like_folder(path: &Path) {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, lchown};

    const GROUP_WRITE: u32 = 0o020;
    /// The sticky bit with the right of all to write, as on `/tmp`, where nothing is shared.
    const PUBLIC: u32 = 0o1002;

    let parent = fs::metadata(crate::access::folder_of(path));
    let (Ok(parent), Ok(created)) = (parent, fs::symlink_metadata(path)) else { return };
    if parent.mode() & GROUP_WRITE == 0 || parent.mode() & PUBLIC == PUBLIC || created.is_symlink()
    {
        return;
    }
    // The file works for its owner either way, so a failure is no error.
    if created.gid() == parent.gid() || lchown(path, None, Some(parent.gid())).is_ok() {
        let group_rights = if created.is_dir() { 0o070 } else { 0o060 };
        let _ =
            fs::set_permissions(path, fs::Permissions::from_mode(created.mode() | group_rights));
    }
}

/// On Windows, a new file inherits the rights of its folder.
#[cfg(not(unix))]
pub(crate) fn share_like_folder(_path: &Path) {}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt};

    #[test]
    fn only_a_folder_that_its_group_may_write_to_shares_its_files() {
        for (folder_mode, file_mode) in [(0o775, 0o660), (0o755, 0o600), (0o1777, 0o600)] {
            let folder = tempfile::tempdir().unwrap();
            fs::set_permissions(&folder, fs::Permissions::from_mode(folder_mode)).unwrap();
            let path = folder.path().join("part.results.db");
            fs::write(&path, "").unwrap();
            fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
            super::share_like_folder(&path);
            assert_eq!(path.metadata().unwrap().mode() & 0o777, file_mode, "{folder_mode:o}");
        }
    }
}
