//! The files that a plan can take its equipment and its rules from.

use hextag_project::front::{TAGGED_QIF_SUFFIX, find_files};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::context::Context;
use crate::folder_layout::{EQUIPMENT_FOLDER, RESULTS_FOLDER};
use crate::folder_path::{FolderPath, path_text};
use crate::kept_files::KeptFiles;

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
    context: &Context,
    request: EquipmentFilesRequest,
) -> Result<EquipmentFilesResponse> {
    let project = &context.project;
    let mut stored_file = None;
    if let Some(upload) = request.file {
        let mut kept_files =
            KeptFiles::copy_into(project, &[upload.resolve(project)?], EQUIPMENT_FOLDER.as_ref())?;
        kept_files.confirm_all();
        stored_file = kept_files.paths.first().map(path_text);
    }
    let mut paths = find_files(project, &[".csv", ".xlsx", ".qif", ".xml"]);
    paths.retain(|path| {
        !path.iter().any(|name| name == RESULTS_FOLDER)
            && !path.to_string_lossy().ends_with(TAGGED_QIF_SUFFIX)
    });
    Ok(EquipmentFilesResponse { file: stored_file, files: paths.iter().map(path_text).collect() })
}
