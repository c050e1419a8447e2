//! Keeping file access inside one folder.
//!
//! Models and ledgers name other files, so checking a request's own paths is not enough: every
//! path is checked when it is used.

use std::io;
use std::path::{Component, Path, PathBuf};

pub(crate) struct Sandbox {
    /// Canonical.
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

    /// Where `path` is on disk, whether or not that is inside.
    pub fn join(&self, path: &Path) -> PathBuf {
        self.root.join(path)
    }

    /// Where `path` is on disk. The refusal is the same whether or not such a file exists.
    pub fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        if !self.contains(path) {
            let cause = "it is outside the project's folder";
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, cause));
        }
        Ok(self.join(path))
    }

    fn contains(&self, path: &Path) -> bool {
        let mut reached = self.root.clone();
        for component in path.strip_prefix(&self.root).unwrap_or(path).components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir if reached == self.root => return false,
                Component::ParentDir => _ = reached.pop(),
                Component::Normal(name) => reached.push(name),
                Component::RootDir | Component::Prefix(_) => return false,
            }
            // A symbolic link may lead anywhere, even to where there is nothing yet.
            if reached.is_symlink() {
                match reached.canonicalize() {
                    Ok(target) if target.starts_with(&self.root) => reached = target,
                    _ => return false,
                }
            }
        }
        true
    }
}
