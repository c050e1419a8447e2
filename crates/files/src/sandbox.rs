//! Keeping file access inside one folder.
//!
//! Models and ledgers name other files, so checking a request's own paths is not enough: every
//! path is checked when it is used.

use std::io;
use std::path::{Component, Path, PathBuf};

pub(crate) struct Sandbox {
    /// The canonical path of the folder.
    root: PathBuf,
}

impl Sandbox {
    pub fn new(folder: &Path) -> io::Result<Self> {
        let root = folder.canonicalize()?;
        if !root.is_dir() {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        Ok(Self { root })
    }

    /// Where `path` is on disk, whether or not that place is inside the sandbox.
    pub fn join(&self, path: &Path) -> PathBuf {
        self.root.join(path)
    }

    /// Returns where `path` is on disk, or an error if that is outside the sandbox. The error is
    /// the same whether or not such a file exists.
    pub fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        if !self.contains(path) {
            let cause = "it is outside the project's folder";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
        }
        Ok(self.join(path))
    }

    fn contains(&self, path: &Path) -> bool {
        let mut path_so_far = self.root.clone();
        for component in path.strip_prefix(&self.root).unwrap_or(path).components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir if path_so_far == self.root => return false,
                Component::ParentDir => _ = path_so_far.pop(),
                Component::Normal(name) => path_so_far.push(name),
                Component::RootDir | Component::Prefix(_) => return false,
            }
            // A symbolic link may lead anywhere, even to a file that does not exist yet.
            if path_so_far.is_symlink() {
                match path_so_far.canonicalize() {
                    Ok(target) if target.starts_with(&self.root) => path_so_far = target,
                    _ => return false,
                }
            }
        }
        true
    }
}
