//! Checking a part against the standards.

use hextag_project::front::check_ledger_and_model;
use serde::Serialize;

use crate::Result;
use crate::context::CallContext;
use crate::diagnostics::{Diagnostic, Warnings};
use crate::folder_path::slash_separated_path;
use crate::versions::LedgerRequest;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FindingsResponse {
    findings: Vec<Finding>,
    #[serde(flatten)]
    warnings: Warnings,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Finding {
    #[serde(flatten)]
    diagnostic: Diagnostic,
    file: Option<String>,
    line: Option<u32>,
    column: Option<u32>,
    /// The standard and its clause.
    clause: &'static str,
    /// The offending value.
    value: Option<String>,
    /// The same as `help`.
    hint: String,
}

pub fn get_findings(context: &CallContext, request: LedgerRequest) -> Result<FindingsResponse> {
    let path = request.ledger.resolve(&context.project)?;
    let part_findings =
        check_ledger_and_model(&context.project, path, &context.workbench.check_options)?;
    let mut findings = Vec::new();
    for hextag_project::Finding { diagnostic, clause, offending_value: value, .. } in
        part_findings.findings
    {
        findings.push(Finding {
            diagnostic: Diagnostic::new(&diagnostic),
            file: diagnostic.file().map(slash_separated_path),
            line: diagnostic.line(),
            column: diagnostic.column(),
            clause,
            value,
            hint: diagnostic.advice_text().map(ToString::to_string).unwrap_or_default(),
        });
    }
    Ok(FindingsResponse { findings, warnings: Warnings::new(&part_findings.warnings) })
}
