//! Where the workbench keeps things in the served folder.

use std::path::{Path, PathBuf};

use hextag_project::Project;
use hextag_project::front::{create_folder, save_file, sha256_hex};
use uuid::Uuid;

use crate::Result;
use crate::folder_path::slash_separated_path;

/// Holds the results files, beside their ledger. The results store names them, so they are kept as evidence.
pub const RESULTS_FOLDER: &str = "results";
/// Holds lists of equipment, and QIF rules.
pub const EQUIPMENT_FOLDER: &str = "equipment";
/// Holds uploads that are not in use yet, copies for Undo, and the headers of reports.
const SCRATCH_FOLDER: &str = ".hextag-workbench";
const TEMPORARY_PREFIX: &str = ".hextag-";

/// The uploads folder has a subfolder, named by a UUID, for each set of files that is dropped on the page.
pub fn uploads_folder() -> PathBuf {
    Path::new(SCRATCH_FOLDER).join("drops")
}

pub fn is_upload(path: &Path) -> bool {
    path.starts_with(uploads_folder())
}

pub fn scratch_folder_for(ledger: &Path) -> PathBuf {
    Path::new(SCRATCH_FOLDER).join(&sha256_hex(slash_separated_path(ledger).as_bytes())[..16])
}

/// Creates a folder below the scratch folder, and tells git to ignore all of that.
pub fn create_scratch_folder(project: &Project, folder: &Path) -> Result<()> {
    create_folder(project, folder)?;
    let gitignore = Path::new(SCRATCH_FOLDER).join(".gitignore");
    if !project.files().exists(&gitignore) {
        save_file(project, &gitignore, b"*\n")?;
    }
    Ok(())
}

/// A document is written beside its ledger, so that the relative links in it hold there.
pub fn temporary_path_beside(ledger: &Path, extension: &str) -> PathBuf {
    ledger.with_file_name(format!("{TEMPORARY_PREFIX}{}.{extension}", Uuid::new_v4()))
}

/// The path as a message shows it: only the file name of an upload, and `None` for a temporary file.
pub fn name_for_user(path: &Path) -> Option<String> {
    if let Ok(path_in_uploads) = path.strip_prefix(uploads_folder()) {
        return Some(slash_separated_path(path_in_uploads.iter().skip(1).collect::<PathBuf>()));
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    (!name.starts_with(TEMPORARY_PREFIX)).then(|| slash_separated_path(path))
}
