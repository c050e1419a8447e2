//! Files that were dropped on the page. They wait in the scratch folder until a call uses them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use hextag_project::front::create_new_file;
use hextag_project::{Diagnostic, Project};
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::folder_layout::{create_scratch_folder, uploads_folder};
use crate::folder_path::{is_portable_name, slash_separated_path};
use crate::{Result, codes};

/// An older upload counts as abandoned. Another workbench on the same folder may still need a younger one.
const MAX_UPLOAD_AGE: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default)]
pub struct UploadRequest {
    /// A UUID that groups the files of one drop.
    #[serde(rename = "drop")]
    drop_id: String,
    name: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct UploadResponse {
    /// The path by which calls refer to the file.
    file: String,
}

pub fn receive(
    project: &Project,
    request: &UploadRequest,
    content: &[u8],
) -> Result<UploadResponse> {
    let drop_id = request.drop_id.parse().map_err(|_| {
        Diagnostic::error(codes::INVALID_REQUEST, "the id of the drop is not a UUID")
    })?;
    let name = &request.name;
    if !is_portable_name(name) || name.starts_with('.') {
        let advice =
            r#"rename the file, with no period at either end and none of / \ : * ? " < > |"#;
        return Err(Diagnostic::error(
            codes::INVALID_FILE_NAME,
            format!("`{name}` cannot be used as a file name"),
        )
        .with_advice(advice, []));
    }
    Ok(UploadResponse { file: slash_separated_path(store(project, drop_id, name, content)?) })
}

pub fn store(project: &Project, drop_id: Uuid, name: &str, content: &[u8]) -> Result<PathBuf> {
    let folder = uploads_folder().join(drop_id.to_string());
    create_scratch_folder(project, &folder)?;
    let path = folder.join(name);
    create_new_file(project, &path, content)?;
    Ok(path)
}

/// Removes a file, and its folder if that is then empty. A failure only leaves a spare file behind.
pub fn remove_with_empty_folder(project: &Project, path: &Path) {
    if project.files().remove(path).is_ok()
        && let Some(folder) = path.parent().filter(|folder| !folder.as_os_str().is_empty())
    {
        let _ = project.files().remove(folder);
    }
}

/// Removes the uploads that a closed page has left behind.
pub fn remove_abandoned(project: &Project) {
    for entry in project.files().list_folder(&uploads_folder()).unwrap_or_default() {
        let age = entry.modification_time.and_then(|time| time.elapsed().ok());
        if age > Some(MAX_UPLOAD_AGE) {
            let _ = project.files().remove_tree(&entry.path);
        }
    }
}
