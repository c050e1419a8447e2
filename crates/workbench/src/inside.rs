//! Paths as the page names them.

use std::ops::Deref;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::fence;

/// A path from the served folder, with `/` between plain names.
#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Inside(PathBuf);

/// Whether it is one file's name on any system, and no device's.
pub(super) fn is_plain_name(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let is_port =
        |kind| stem.strip_prefix(kind).is_some_and(|n| n.len() == 1 && n.parse::<u8>().is_ok());
    let is_device =
        ["CON", "PRN", "AUX", "NUL"].contains(&&*stem) || is_port("COM") || is_port("LPT");
    !(name.is_empty()
        || name.ends_with(['.', ' '])
        || name.contains(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c))
        || is_device)
}

impl TryFrom<String> for Inside {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        // A file that is there already may have a name that only this system allows.
        let is_name =
            |name: &str| is_plain_name(name) || !cfg!(windows) && !["", ".", ".."].contains(&name);
        match text.split('/').all(is_name) && fence::check(text.as_ref()).is_ok() {
            true => Ok(Self(text.into())),
            false => Err(format!("{text} is outside the folder that the workbench serves")),
        }
    }
}

impl Deref for Inside {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.0
    }
}

/// What the page calls `path`.
pub(super) fn name_of(path: &Path) -> String {
    let names = path.iter().filter(|name| *name != ".").map(|name| name.to_string_lossy());
    names.collect::<Vec<_>>().join("/")
}

#[derive(Deserialize)]
pub(super) struct Of {
    pub ledger: Inside,
}
