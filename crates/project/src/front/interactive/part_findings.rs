//! Checking a ledger together with its model.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_model::{Bill, is_correctable};

use crate::check::finding::Finding;
use crate::check::options::CheckOptions;
use crate::doubts::with_correction_advice;
use crate::error::Error;
use crate::project::Project;

/// The rules that find fault with what a typed callout can change.
const CORRECTABLE_RULES: [&str; 20] = [
    "gdt/crossed-limits",
    "gdt/form-with-datum",
    "gdt/modifier-without-size",
    "gdt/negative-tolerance",
    "gdt/no-datum",
    "gdt/no-limits",
    "gdt/unit-mix",
    "gdt/zero-tolerance",
    "datum/conflicting-modifiers",
    "datum/lone-common-datum",
    "datum/modifier-for-dimension",
    "datum/modifier-without-size",
    "datum/no-precedence",
    "datum/precedence-gap",
    "datum/repeated-datum",
    "datum/repeated-precedence",
    "datum/too-many-datums",
    "datum/undefined-datum",
    "iso16792/dimension-conflict",
    "iso16792/size-conflict",
];
/// This rule repeats the warnings of the reader, and has their annotation as its offending value.
const READER_WARNING_RULE: &str = "gdt/doubtful";

pub struct PartFindings {
    pub findings: Vec<Finding>,
    /// What could not be checked.
    pub warnings: Vec<Diagnostic>,
}

/// A fault that both the ledger and its model have is listed once.
pub fn check_ledger_and_model(
    project: &Project,
    ledger_path: &Path,
    options: &CheckOptions,
) -> Result<PartFindings, Error> {
    let ledger = project.open_ledger_bill(ledger_path)?.ledger;
    let mut paths = vec![ledger_path.to_owned()];
    let mut warnings = Vec::new();
    match project.open_ledger_model(&ledger, ledger_path, None) {
        Ok(model) => paths.extend(model.map(|model| model.path)),
        Err(error) => warnings.push(error.into()),
    }
    let report = project.check(&paths, options)?;
    warnings.extend(
        report
            .file_errors
            .into_iter()
            .map(|failure| failure.with_message_prefix("a file was not checked")),
    );
    warnings.extend(report.schema_problem);

    let is_in_ledger = |finding: &Finding| finding.diagnostic.file() == Some(ledger_path);
    let code_and_message = |finding: &Finding| {
        (finding.diagnostic.code().to_owned(), finding.diagnostic.message().clone())
    };
    let mut findings = with_corrections(report.findings, &ledger.bill, &is_in_ledger);
    // The tags, the UUIDs and the counts in effect are in the ledger, so their rules do not apply to
    // the model.
    let is_for_ledger_only = |code: &str| code.starts_with("mbc/") || code == "gdt/equal-features";
    findings
        .retain(|finding| is_in_ledger(finding) || !is_for_ledger_only(finding.diagnostic.code()));
    let model_faults: HashSet<_> =
        findings.iter().filter(|finding| !is_in_ledger(finding)).map(code_and_message).collect();
    findings.retain(|finding| {
        !is_in_ledger(finding) || !model_faults.contains(&code_and_message(finding))
    });
    Ok(PartFindings { findings, warnings })
}

/// Advises a correction where one can mend a finding, and leaves out what one has mended. A fault
/// that a corrected requirement still has is found in the ledger.
fn with_corrections(
    findings: Vec<Finding>,
    bill: &Bill,
    is_in_ledger: &dyn Fn(&Finding) -> bool,
) -> Vec<Finding> {
    let mut characteristic_by_annotation_id = HashMap::new();
    for characteristic in bill.active_characteristics() {
        for facet in &characteristic.facets {
            characteristic_by_annotation_id.insert(facet.annotation_id.as_str(), characteristic);
        }
    }
    let correctable_warnings =
        bill.warnings.iter().filter(|warning| is_correctable(warning.code()));
    let correctable_ids: HashSet<_> =
        correctable_warnings.filter_map(Diagnostic::annotation_id).collect();
    let still_warned_ids: HashSet<_> =
        bill.unmended_warnings().filter_map(Diagnostic::annotation_id).collect();
    let mut kept_findings = Vec::new();
    for mut finding in findings {
        let code = finding.diagnostic.code();
        let id = match code {
            READER_WARNING_RULE => {
                finding.offending_value.as_deref().filter(|id| correctable_ids.contains(id))
            }
            _ => finding.diagnostic.annotation_id().filter(|_| CORRECTABLE_RULES.contains(&code)),
        };
        if let Some((id, characteristic)) =
            id.and_then(|id| characteristic_by_annotation_id.get_key_value(id))
        {
            let is_resolved_by_correction = match code {
                READER_WARNING_RULE => !still_warned_ids.contains(id),
                _ => characteristic.source_reading().is_some() && !is_in_ledger(&finding),
            };
            if is_resolved_by_correction {
                continue;
            }
            finding.diagnostic = with_correction_advice(finding.diagnostic, &characteristic.tag);
        }
        kept_findings.push(finding);
    }
    kept_findings
}
