//! Undo and Redo, which take the edits of a ledger and of its results in one order.

use hextag_project::Diagnostic;
use hextag_project::front::{EditHistory, StoredLedger};
use serde::Deserialize;

use super::folder_outputs::{rewrite_tagged_qif, update_ballooned_pdf};
use crate::context::CallContext;
use crate::diagnostics::Warnings;
use crate::versions::{LockedLedger, VersionedRequest};
use crate::{Result, codes};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct UndoRequest {
    #[serde(flatten)]
    versioned_ledger: VersionedRequest,
    /// The server refuses the request, with status 409, if the results are at another version.
    #[cfg_attr(test, ts(optional))]
    results_version: Option<i64>,
}

pub fn undo(context: &CallContext, request: UndoRequest) -> Result<Warnings> {
    take_step(context, &request, |ledger, history| {
        let copy = ledger.undo_copies().find_latest(ledger.version);
        match (history.next_undo(copy.as_ref().map(|copy| copy.event_count)), copy) {
            (Some(step), _) if step.is_of_results => {
                Ok(history.undo_results_edit().map(|()| false)?)
            }
            (Some(_), Some(copy)) => ledger.undo(&copy),
            _ => Err(Diagnostic::error(codes::NOTHING_TO_UNDO, "there is nothing to undo")),
        }
    })
}

pub fn redo(context: &CallContext, request: UndoRequest) -> Result<Warnings> {
    take_step(context, &request, |ledger, history| {
        let copy = ledger.undo_copies().find_latest_undone(ledger.version);
        match (history.next_redo(copy.as_ref().map(|copy| copy.undone_edit)), copy) {
            (Some(step), _) if step.is_of_results => {
                Ok(history.redo_results_edit().map(|()| false)?)
            }
            (Some(_), Some(copy)) => ledger.redo(&copy),
            _ => Err(Diagnostic::error(codes::NOTHING_TO_UNDO, "there is nothing to redo")),
        }
    })
}

/// `step` returns whether the ledger now has another model.
fn take_step(
    context: &CallContext,
    request: &UndoRequest,
    step: impl FnOnce(&LockedLedger, &EditHistory) -> Result<bool>,
) -> Result<Warnings> {
    let project = &context.project;
    let ledger = request.versioned_ledger.lock(project)?;
    let stored_ledger = StoredLedger::open(project, ledger.path)?;
    let history = EditHistory::read(project, &stored_ledger);
    if request.results_version.is_some_and(|version| version != history.results_version()) {
        let message = "the results were changed elsewhere, so nothing was done";
        return Err(Diagnostic::error(codes::STALE_LEDGER, message)
            .with_advice("the History tab now shows that change: review it, and try again", []));
    }
    let mut warnings = Vec::new();
    if step(&ledger, &history)? {
        warnings = rewrite_tagged_qif(project, ledger.path);
    }
    warnings.extend(update_ballooned_pdf(context, ledger.path));
    Ok(Warnings::new(&warnings))
}
