//! Remembering what was typed into a report's header, for the parts that the report was about.

use std::path::{Path, PathBuf};

use hextag_project::Project;
use hextag_project::front::{
    ReportHeaderFields, read_file, revision_of_selection, save_file, sha256_hex,
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::part_filter::PartFilter;
use crate::Result;
use crate::context::CallContext;
use crate::folder_layout::{create_scratch_folder, scratch_folder_for};
use crate::folder_path::FolderPath;

/// Each entry is a text field, or a list of rows such as the materials.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[cfg_attr(test, ts(type = "Record<string, string | Record<string, string>[]>"))]
pub struct ReportHeader(pub ReportHeaderFields);

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReportHeaderRequest {
    ledger: FolderPath,
    #[serde(rename = "chosen")]
    parts: PartFilter,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReportHeaderResponse {
    header: ReportHeader,
}

struct HeaderPaths {
    folder: PathBuf,
    /// The header of the last report, whatever its parts.
    last: PathBuf,
    /// The header for these parts at the revision that they were made to.
    for_parts: PathBuf,
}

impl HeaderPaths {
    fn new(project: &Project, ledger: &Path, parts: &PartFilter) -> Result<Self> {
        let revision = revision_of_selection(project, ledger, &parts.clone().into())?;
        let mut parts = parts.clone();
        parts.revision = None;
        // Headers that are already stored were named by exactly this text.
        let key = sha256_hex(json!([revision, parts]).to_string().as_bytes());
        let folder = scratch_folder_for(ledger).join("headers");
        Ok(Self {
            last: folder.join("last.json"),
            for_parts: folder.join(format!("{}.json", &key[..32])),
            folder,
        })
    }
}

pub fn remember_header(
    project: &Project,
    ledger: &Path,
    parts: &PartFilter,
    header: &ReportHeaderFields,
) -> Result<()> {
    let paths = HeaderPaths::new(project, ledger, parts)?;
    if *header == ReportHeaderFields::default() && !project.files().exists(&paths.for_parts) {
        return Ok(());
    }
    create_scratch_folder(project, &paths.folder)?;
    let content = json!(header).to_string();
    save_file(project, &paths.last, content.as_bytes())?;
    Ok(save_file(project, &paths.for_parts, content.as_bytes())?)
}

pub fn get_report_header(
    context: &CallContext,
    request: ReportHeaderRequest,
) -> Result<ReportHeaderResponse> {
    let project = &context.project;
    let paths = HeaderPaths::new(project, request.ledger.resolve(project)?, &request.parts)?;
    let read_header = |path: &Path| {
        serde_json::from_slice::<ReportHeaderFields>(&read_file(project, path).ok()?).ok()
    };
    let header = read_header(&paths.for_parts)
        .or_else(|| read_header(&paths.last).map(ReportHeaderFields::for_another_part));
    Ok(ReportHeaderResponse { header: ReportHeader(header.unwrap_or_default()) })
}
