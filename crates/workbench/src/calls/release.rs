//! Releasing, which may leave the tagged QIF out of date, and so rewrites it.

use hextag_project::front::StoredLedger;

use serde::{Deserialize, Serialize};

use super::folder_outputs::{rewrite_tagged_qif, update_ballooned_pdf};
use crate::Result;
use crate::context::CallContext;
use crate::diagnostics::Warnings;
use crate::versions::VersionedRequest;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReleaseRequest {
    #[serde(flatten)]
    versioned_ledger: VersionedRequest,
    revision: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ReleaseResponse {
    /// The number of tags, including those of an assembly's components.
    #[serde(rename = "released")]
    tag_count: usize,
    #[serde(flatten)]
    warnings: Warnings,
}

pub fn release(context: &CallContext, request: ReleaseRequest) -> Result<ReleaseResponse> {
    let project = &context.project;
    let ledger = request.versioned_ledger.lock(project)?;
    let released = ledger.guard.release(&request.revision)?;
    ledger.undo_copies().clear();

    let mut warnings = Vec::new();
    if !released.components.is_empty() {
        for (_, component) in StoredLedger::open(project, ledger.path)?.component_ledgers() {
            warnings.extend(rewrite_tagged_qif(project, &component));
        }
    }
    warnings.extend(rewrite_tagged_qif(project, ledger.path));
    warnings.extend(update_ballooned_pdf(context, ledger.path));
    let component_tag_count: usize =
        released.components.iter().map(|component| component.active_tag_count).sum();
    Ok(ReleaseResponse {
        tag_count: released.top_part.active_tag_count + component_tag_count,
        warnings: Warnings::new(&warnings),
    })
}
