//! Reading and writing the workbench's own files. A failure is reported as the library's [`Error`].

use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::project::Project;

pub fn read_file(project: &Project, path: &Path) -> Result<Vec<u8>, Error> {
    project.read_file(path)
}

/// Writes one of the workbench's own files, whole or not at all.
pub fn save_file(project: &Project, path: &Path, content: &[u8]) -> Result<(), Error> {
    project.stage(path, false, Box::new(|out| out.write_all(content)))?.commit()
}

/// Writes a file that must not exist yet.
pub fn create_new_file(project: &Project, path: &Path, content: &[u8]) -> Result<(), Error> {
    project.files().create_new(path, content).map_err(|error| Error::unwritable(path, error))
}

pub fn create_folder(project: &Project, folder: &Path) -> Result<(), Error> {
    project.create_folder(folder)
}

/// The project's files that have one of these lower-case endings. Unreadable folders are skipped.
pub fn find_files(project: &Project, endings: &[&str]) -> Vec<PathBuf> {
    let paths = project.find_files(Path::new("."), endings).into_iter().flatten();
    paths.map(|path| path.strip_prefix(".").unwrap_or(&path).to_owned()).collect()
}

/// Whether a file is named as a CSV file or a workbook.
pub fn has_table_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["csv", "tsv", "txt", "xlsx", "xlsm"].iter().any(|name| extension.eq_ignore_ascii_case(name))
}
