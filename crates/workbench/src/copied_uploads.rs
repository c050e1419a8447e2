//! Copying uploads into the served folder, without ever replacing a file.

use std::path::{Path, PathBuf};

use hextag_project::front::{create_folder, create_new_file, read_file};
use hextag_project::{Diagnostic, Project};

use crate::folder_layout::is_upload;
use crate::uploads::remove_with_empty_folder;
use crate::{Result, codes};

const MAX_FOLDER_NUMBER: usize = 9999;

/// Files in their permanent places. When this is dropped, new copies that were not confirmed are removed.
pub struct CopiedUploads<'a> {
    project: &'a Project,
    /// One for each file that was given, in the same order.
    pub paths: Vec<PathBuf>,
    unconfirmed_paths: Vec<PathBuf>,
}

impl<'a> CopiedUploads<'a> {
    /// Copies those of `files` that are uploads into `folder`. If a name is taken there, they all go
    /// into a new folder below it. They keep their names, because they may link to each other.
    pub fn copy_into(project: &'a Project, files: &[&Path], folder: &Path) -> Result<Self> {
        let folder = find_free_folder(project, files, folder)?;
        let mut copied_uploads = Self { project, paths: Vec::new(), unconfirmed_paths: Vec::new() };
        for &file in files {
            if !is_upload(file) {
                copied_uploads.paths.push(file.to_owned());
                continue;
            }
            let path = folder.join(file.file_name().unwrap_or_default());
            if !project.files().exists(&path) {
                create_folder(project, &folder)?;
                create_new_file(project, &path, &read_file(project, file)?)?;
                copied_uploads.unconfirmed_paths.push(path.clone());
            }
            copied_uploads.paths.push(path);
        }
        Ok(copied_uploads)
    }

    pub fn confirm(&mut self, path: &Path) {
        self.unconfirmed_paths.retain(|unconfirmed_path| unconfirmed_path != path);
    }

    pub fn confirm_all(&mut self) {
        self.unconfirmed_paths.clear();
    }
}

impl Drop for CopiedUploads<'_> {
    fn drop(&mut self) {
        for path in &self.unconfirmed_paths {
            remove_with_empty_folder(self.project, path);
        }
    }
}

/// `folder` itself, or one such as `flange-2` below it, where no upload's name has other content.
fn find_free_folder(project: &Project, files: &[&Path], folder: &Path) -> Result<PathBuf> {
    let uploads: Vec<_> = files.iter().filter(|file| is_upload(file)).collect();
    let can_take_uploads = |folder: &PathBuf| {
        !project.files().is_file(folder)
            && uploads.iter().all(|upload| {
                let path = folder.join(upload.file_name().unwrap_or_default());
                project.files().file_kind(&path).is_err()
                    || read_file(project, &path).ok() == read_file(project, upload).ok()
            })
    };
    let stem = uploads.first().and_then(|upload| upload.file_stem()).unwrap_or_default().display();
    let numbered_folders =
        (2..=MAX_FOLDER_NUMBER).map(|number| folder.join(format!("{stem}-{number}")));
    [folder.to_owned()]
        .into_iter()
        .chain(numbered_folders)
        .find(can_take_uploads)
        .ok_or_else(|| Diagnostic::error(codes::NAME_TAKEN, "too many files have this name"))
}
