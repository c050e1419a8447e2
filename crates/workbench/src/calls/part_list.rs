//! Listing the folder's parts, and its models and drawings that have no ledger.

use std::collections::HashSet;

use hextag_project::front::{
    BALLOONED_PDF_SUFFIX, DRAWING_FILE_ENDINGS, LEDGER_SUFFIX, StoredLedger, TAGGED_QIF_SUFFIX,
    find_files, model_file_endings,
};
use serde::{Deserialize, Serialize};

use crate::Result;
use crate::context::CallContext;
use crate::diagnostics::Warnings;
use crate::folder_layout::{EQUIPMENT_FOLDER, RESULTS_FOLDER};
use crate::folder_path::slash_separated_path;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartListRequest {}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PartListResponse {
    parts: Vec<PartSummary>,
    /// The models and drawings in the folder that have no ledger.
    #[serde(rename = "models")]
    untagged_models: Vec<String>,
    #[serde(flatten)]
    warnings: Warnings,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct PartSummary {
    ledger: String,
    title: String,
    revision: Option<String>,
    marking: Option<String>,
    /// The number of active characteristics.
    #[serde(rename = "characteristics")]
    active_count: usize,
    /// How many of the characteristics have never been released.
    #[serde(rename = "drafts")]
    draft_count: usize,
    /// The number of annotations that were not read and are not yet resolved.
    #[serde(rename = "unread")]
    unread_count: usize,
    /// The number of callouts that a person must still compare with the drawing.
    #[serde(rename = "toReview")]
    review_count: usize,
    /// Whether it was made from a drawing.
    is_drawing: bool,
    is_released: bool,
    /// The time of the last change.
    #[serde(rename = "changed")]
    last_change_time: Option<String>,
}

impl PartSummary {
    pub fn new(ledger: &StoredLedger) -> Self {
        Self {
            ledger: slash_separated_path(ledger.path()),
            title: ledger.title(),
            revision: ledger.part().revision.clone(),
            marking: ledger.part().security_marking.clone(),
            active_count: ledger.active_tag_count(),
            draft_count: ledger.draft_tag_count(),
            unread_count: ledger.unresolved_unread_count(),
            review_count: ledger.callout_to_review_count(),
            is_drawing: ledger.is_drawing(),
            is_released: ledger.is_released(),
            last_change_time: ledger.last_change_time(),
        }
    }
}

pub fn list_parts(context: &CallContext, _: PartListRequest) -> Result<PartListResponse> {
    let project = &context.project;
    let mut parts = Vec::new();
    let mut errors = Vec::new();
    let mut tagged_names = HashSet::new();
    for path in find_files(project, &[LEDGER_SUFFIX]) {
        match StoredLedger::open(project, &path) {
            Ok(ledger) => {
                tagged_names.extend(ledger.model_file_names().map(String::from));
                parts.push(PartSummary::new(&ledger));
            }
            Err(error) => errors.push(error.into()),
        }
    }
    let mut models = Vec::new();
    for path in find_files(project, &[&model_file_endings(), DRAWING_FILE_ENDINGS].concat()) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_results_or_equipment =
            path.iter().any(|name| name == RESULTS_FOLDER || name == EQUIPMENT_FOLDER);
        if !is_results_or_equipment
            && !name.ends_with(TAGGED_QIF_SUFFIX)
            && !name.ends_with(BALLOONED_PDF_SUFFIX)
            && !tagged_names.contains(&*name)
        {
            models.push(slash_separated_path(&path));
        }
    }
    Ok(PartListResponse { parts, untagged_models: models, warnings: Warnings::new(&errors) })
}
