//! How a ledger names its model, so that the name holds on any system and wherever both are moved.

use std::path::{MAIN_SEPARATOR, Path};

use crate::access::{Files, folder_of};

/// The path from `folder`, which need not exist yet, to `file`, with `/` between its parts.
/// It is absolute only if the folder and the file are on different Windows drives.
pub fn relative_path(files: &dyn Files, folder: &Path, file: &Path) -> String {
    // Windows spells a canonical path unlike any other, so both ends must be canonical.
    let file = files.canonical_path(folder_of(file)).join(file.file_name().unwrap_or_default());
    let folder = files.canonical_path(folder);
    let is_same_drive = file.components().next() == folder.components().next();
    let path = match pathdiff::diff_paths(&file, folder) {
        Some(relative) if is_same_drive => relative,
        _ => file,
    };
    without_verbatim_prefix(path.to_string_lossy().replace(MAIN_SEPARATOR, "/"))
}

/// Windows begins a canonical path with `\\?\`, which means something else with forward slashes.
fn without_verbatim_prefix(path: String) -> String {
    match (path.strip_prefix("//?/UNC/"), path.strip_prefix("//?/")) {
        (Some(server_path), _) => format!("//{server_path}"),
        (None, Some(drive_path)) => drive_path.to_owned(),
        (None, None) => path,
    }
}

/// Whether Windows would open this path over the network, as it does `//host/share`.
///
/// A path from someone else's file must not make this machine contact another machine.
pub fn is_network_path(path: &str) -> bool {
    let path = path.replace('\\', "/");
    path.starts_with("//") || path.starts_with("/??/")
}

#[test]
fn a_model_on_another_drive_is_named_as_its_user_would() {
    for (canonical_path, stored_path) in [
        ("//?/D:/cad/m.qif", "D:/cad/m.qif"),
        ("//?/UNC/vault/cad/m.qif", "//vault/cad/m.qif"),
        ("../cad/m.qif", "../cad/m.qif"),
    ] {
        assert_eq!(without_verbatim_prefix(canonical_path.to_owned()), stored_path);
    }
}
