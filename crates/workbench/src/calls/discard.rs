//! Removing uploads that the page is done with, whether or not they were used.

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::context::CallContext;
use crate::folder_layout::is_upload;
use crate::folder_path::{FolderPath, resolve_all};
use crate::uploads::remove_with_empty_folder;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DiscardRequest {
    files: Vec<FolderPath>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DiscardResponse {}

pub fn discard_uploads(context: &CallContext, request: DiscardRequest) -> Result<DiscardResponse> {
    for path in resolve_all(&request.files, &context.project)? {
        if is_upload(path) {
            remove_with_empty_folder(&context.project, path);
        }
    }
    Ok(DiscardResponse {})
}
