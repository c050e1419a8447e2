//! The files that a plan can take its equipment and its rules from.

use hextag_project::front::{TAGGED_QIF_SUFFIX, find_files};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::context::CallContext;
use crate::copied_uploads::CopiedUploads;
use crate::folder_layout::{EQUIPMENT_FOLDER, RESULTS_FOLDER};
use crate::folder_path::{FolderPath, slash_separated_path};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EquipmentFilesRequest {
    /// An uploaded file to store in the folder.
    #[cfg_attr(test, ts(optional))]
    file: Option<FolderPath>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EquipmentFilesResponse {
    /// Where the uploaded file was stored.
    file: Option<String>,
    files: Vec<String>,
}

pub fn store_and_list_files(
    context: &CallContext,
    request: EquipmentFilesRequest,
) -> Result<EquipmentFilesResponse> {
    let project = &context.project;
    let mut stored_file = None;
    if let Some(upload) = request.file {
        let mut copied_uploads = CopiedUploads::copy_into(
            project,
            &[upload.resolve(project)?],
            EQUIPMENT_FOLDER.as_ref(),
        )?;
        copied_uploads.confirm_all();
        stored_file = copied_uploads.paths.first().map(slash_separated_path);
    }
    let mut paths = find_files(project, &[".csv", ".xlsx", ".qif", ".xml"]);
    paths.retain(|path| {
        !path.iter().any(|name| name == RESULTS_FOLDER)
            && !path.to_string_lossy().ends_with(TAGGED_QIF_SUFFIX)
    });
    Ok(EquipmentFilesResponse {
        file: stored_file,
        files: paths.iter().map(slash_separated_path).collect(),
    })
}
