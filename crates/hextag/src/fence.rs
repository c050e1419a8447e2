//! The folder that a process may not leave, once it serves the workbench.
//!
//! Models and ledgers name other files, so checking a request's own paths is not enough. Every read,
//! write and lock of a user's file asks here first.

use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;

static FOLDER: OnceLock<PathBuf> = OnceLock::new();

/// Makes the current folder the only one, for the rest of the process.
pub(crate) fn raise() -> io::Result<()> {
    FOLDER
        .set(Path::new(".").canonicalize()?)
        .map_err(|_| io::Error::other("one is served already"))
}

/// The refusal is the same whether or not such a file exists.
pub(crate) fn check(path: &Path) -> io::Result<()> {
    match FOLDER.get() {
        Some(folder) if !is_inside(path, folder) => Err(io::Error::new(
            io::ErrorKind::PermissionDenied,
            "it is outside the folder that the workbench serves",
        )),
        _ => Ok(()),
    }
}

fn is_inside(path: &Path, folder: &Path) -> bool {
    let mut reached = folder.to_owned();
    path.strip_prefix(folder).unwrap_or(path).components().all(|step| match step {
        Component::CurDir => true,
        Component::ParentDir => reached != folder && reached.pop(),
        Component::Normal(name) => {
            reached.push(name);
            // A symbolic link may lead anywhere, even to where there is nothing yet.
            !reached.is_symlink()
                || reached.canonicalize().is_ok_and(|target| {
                    reached = target;
                    reached.starts_with(folder)
                })
        }
        Component::RootDir | Component::Prefix(_) => false,
    })
}
