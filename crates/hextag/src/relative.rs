//! How a ledger names its model, so that the name holds on any system and wherever both are moved.

use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use crate::input::folder_of;

/// The way from `folder`, which need not exist yet, to `file`, with `/` between its parts.
/// It is absolute only if Windows has the two on different drives.
pub(crate) fn path_from(folder: &Path, file: &Path) -> String {
    let file = resolved(folder_of(file)).join(file.file_name().unwrap_or_default());
    let folder = resolved(folder);
    let is_one_drive = file.components().next() == folder.components().next();
    let path = pathdiff::diff_paths(&file, folder).filter(|_| is_one_drive).unwrap_or(file);
    without_verbatim_mark(path.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
}

/// Canonical as far as it exists. Windows spells a canonical path unlike any other, so both ends must be.
fn resolved(folder: &Path) -> PathBuf {
    let folder = std::path::absolute(folder).unwrap_or_else(|_| folder.to_owned());
    let existing = folder
        .ancestors()
        .find_map(|start| Some((start.canonicalize().ok()?, folder.strip_prefix(start).ok()?)));
    let Some((mut path, rest)) = existing else { return folder };
    for part in rest.components() {
        match part {
            Component::ParentDir => _ = path.pop(),
            _ => path.push(part),
        }
    }
    path
}

/// Windows begins a canonical path with `\\?\`, which means something else with forward slashes.
fn without_verbatim_mark(path: String) -> String {
    match path.strip_prefix("//?/") {
        Some(rest) => rest.strip_prefix("UNC/").map_or(rest.to_owned(), |at| format!("//{at}")),
        None => path,
    }
}

#[test]
fn a_model_on_another_drive_is_named_as_its_user_would() {
    for (canonical, stored) in [
        ("//?/D:/cad/m.qif", "D:/cad/m.qif"),
        ("//?/UNC/vault/cad/m.qif", "//vault/cad/m.qif"),
        ("../cad/m.qif", "../cad/m.qif"),
    ] {
        assert_eq!(without_verbatim_mark(canonical.to_owned()), stored);
    }
}
