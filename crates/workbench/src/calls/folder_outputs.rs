//! Keeping the tagged QIF and the ballooned PDF in the folder up to date.

use std::path::Path;

use hextag_project::front::{StoredLedger, ballooned_pdf_path, tagged_qif_path};
use hextag_project::{Diagnostic, ExportOptions, Project};

use crate::context::CallContext;

/// Returns the warnings. A failure is one too, because the ledger has already been saved.
pub(super) fn rewrite_tagged_qif(project: &Project, ledger: &Path) -> Vec<Diagnostic> {
    match project.export(ledger, tagged_qif_path(ledger), &ExportOptions::default()) {
        Ok(exported) => exported.warnings,
        Err(error) => vec![
            Diagnostic::from(error)
                .with_message_prefix("the tagged QIF in the folder was not updated"),
        ],
    }
}

/// People measure by the balloons' numbers, so this follows every edit. Returns the warnings.
pub(super) fn update_ballooned_pdf(context: &CallContext, ledger: &Path) -> Vec<Diagnostic> {
    let project = &context.project;
    if !project.files().exists(&ballooned_pdf_path(ledger)) {
        return Vec::new();
    }
    let drawings = &context.workbench.drawing_cache;
    match StoredLedger::open(project, ledger)
        .and_then(|ledger| ledger.write_ballooned_pdf(project, drawings))
    {
        Ok(()) => Vec::new(),
        Err(error) => vec![
            Diagnostic::from(error)
                .with_message_prefix("the ballooned PDF in the folder was not updated"),
        ],
    }
}
