//! Paths as the page names them.

use std::path::{Path, PathBuf};

use hextag_project::{Diagnostic, Project};
use serde::Deserialize;

use crate::{Result, codes};

/// A path within the served folder, with `/` between its names.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FolderPath(String);

impl FolderPath {
    /// This is the only way to the path, so that no call can skip the check.
    pub fn resolve(&self, project: &Project) -> Result<&Path> {
        // An existing file may have a name that only this system allows.
        let is_name = |name: &str| {
            is_portable_name(name) || !cfg!(windows) && !["", ".", ".."].contains(&name)
        };
        let path = Path::new(&self.0);
        if self.0.split('/').all(is_name) && project.files().disk_path(path).is_ok() {
            return Ok(path);
        }
        Err(Diagnostic::error(
            codes::OUTSIDE_FOLDER,
            format!("{} is outside the workbench's folder", self.0),
        ))
    }
}

pub fn resolve_all<'a>(paths: &'a [FolderPath], project: &Project) -> Result<Vec<&'a Path>> {
    paths.iter().map(|path| path.resolve(project)).collect()
}

/// Whether every system accepts it as the name of one file, and none takes it for a device.
pub fn is_portable_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let is_port = |prefix| {
        stem.strip_prefix(prefix).is_some_and(|digit| matches!(digit.as_bytes(), [b'0'..=b'9']))
    };
    let is_device =
        ["CON", "PRN", "AUX", "NUL"].contains(&&*stem) || is_port("COM") || is_port("LPT");
    !(name.is_empty()
        || name.ends_with(['.', ' '])
        || name.contains(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c))
        || is_device)
}

/// A path as the page names it.
pub fn slash_separated_path(path: impl AsRef<Path>) -> String {
    let names = path.as_ref().iter().filter(|name| *name != ".").map(|name| name.to_string_lossy());
    names.collect::<Vec<_>>().join("/")
}

/// The folder that a file is in. It is empty for the served folder itself.
pub fn parent_folder(path: &Path) -> PathBuf {
    path.parent().map(Path::to_owned).unwrap_or_default()
}
