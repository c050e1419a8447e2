//! Merging another copy of a ledger into it.

use hextag_project::Diagnostic;
use serde::{Deserialize, Serialize};

use super::folder_outputs::update_ballooned_pdf;
use crate::Result;
use crate::context::CallContext;
use crate::diagnostics::Warnings;
use crate::folder_path::FolderPath;
use crate::versions::VersionedRequest;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MergeRequest {
    #[serde(flatten)]
    versioned_ledger: VersionedRequest,
    /// The ledger as it was before the two copies were edited.
    base: FolderPath,
    theirs: FolderPath,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct MergeResponse {
    is_written: bool,
    /// Each is an old tag and a new one.
    renumbered: Vec<(String, String)>,
    conflicts: Warnings,
    warnings: Warnings,
}

pub fn merge_ledgers(context: &CallContext, request: MergeRequest) -> Result<MergeResponse> {
    let project = &context.project;
    let (base, theirs) = (request.base.resolve(project)?, request.theirs.resolve(project)?);
    let ledger = request.versioned_ledger.lock(project)?;
    let merged = ledger.change_undoably(|editor| {
        editor.apply_and_save(|editor| editor.merge(base, theirs).map_err(Diagnostic::from))
    })?;
    Ok(MergeResponse {
        is_written: merged.is_written,
        renumbered: merged
            .renumbered_tags
            .into_iter()
            .map(|tag| (tag.old_tag, tag.new_tag))
            .collect(),
        conflicts: Warnings::new(&merged.conflicts),
        warnings: Warnings::new(
            &[merged.warnings, update_ballooned_pdf(context, ledger.path)].concat(),
        ),
    })
}
