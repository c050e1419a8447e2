//! The findings of a check.

use std::path::{Path, PathBuf};

use hextag_diagnostic::{Diagnostic, Severity};
use hextag_report::write_json;
use serde::Serialize;

use super::finding::Finding;
use super::sarif::sarif_log;
use crate::error::Error;
use crate::output::output_format;
use crate::project::Project;
use crate::render::{DiagnosticJson, ToJson};

/// What [`Project::check`] found.
#[derive(Debug)]
#[non_exhaustive]
pub struct CheckReport {
    /// The findings in order of file, then of place.
    pub findings: Vec<Finding>,
    /// How many files were checked.
    pub file_count: usize,
    /// An error for each file that could not be checked.
    pub file_errors: Vec<Diagnostic>,
    /// The QIF files for which there was no schema.
    pub unvalidated_paths: Vec<PathBuf>,
    /// Why those were not validated. It is an error if the chosen schemas fit no file, and else a note.
    pub schema_problem: Option<Diagnostic>,
    project: Project,
    checked_paths: Vec<PathBuf>,
}

#[derive(Clone, Copy)]
enum FindingsFormat {
    Json,
    Sarif,
}

fn findings_format(path: &Path) -> Result<FindingsFormat, Error> {
    output_format(path, &[("json", FindingsFormat::Json), ("sarif", FindingsFormat::Sarif)])
}

/// Lets a user interface refuse a wrong name for the findings before a long check.
pub fn check_findings_file_name(path: &Path) -> Result<(), Error> {
    findings_format(path).map(drop)
}

impl CheckReport {
    pub(super) fn new(project: &Project, checked_paths: Vec<PathBuf>) -> Self {
        Self {
            findings: Vec::new(),
            file_count: 0,
            file_errors: Vec::new(),
            unvalidated_paths: Vec::new(),
            schema_problem: None,
            project: project.clone(),
            checked_paths,
        }
    }

    /// How many findings have this severity.
    pub fn finding_count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.diagnostic.severity() == severity).count()
    }

    /// Writes the findings as `.json` or as `.sarif`, as the extension of `path` says.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let format = findings_format(path)?;
        let inputs: Vec<_> = self.checked_paths.iter().map(PathBuf::as_path).collect();
        self.project.save_output(path, &inputs, |out| match format {
            FindingsFormat::Json => write_json(&self.as_json(), out),
            FindingsFormat::Sarif => write_json(&self.to_sarif(), out),
        })
    }

    #[doc(hidden)]
    pub fn to_sarif(&self) -> serde_json::Value {
        sarif_log(&self.findings, &self.file_errors, self.project.action_wording)
    }
}

#[derive(Serialize)]
struct CheckReportJson<'a> {
    findings: Vec<FindingJson<'a>>,
    #[serde(rename = "files")]
    file_count: usize,
    failures: Vec<DiagnosticJson<'a>>,
    unvalidated: Vec<String>,
    /// The failures and the schema problem, as every command gives them on exit status 2.
    diagnostics: Vec<DiagnosticJson<'a>>,
}

#[derive(Serialize)]
struct FindingJson<'a> {
    #[serde(flatten)]
    diagnostic: DiagnosticJson<'a>,
    clause: &'a str,
    value: Option<&'a str>,
    /// The same as `advice`.
    hint: Option<String>,
}

impl ToJson for CheckReport {
    fn as_json(&self) -> impl Serialize {
        let as_json = |diagnostic| DiagnosticJson::new(diagnostic, self.project.action_wording);
        let findings = self.findings.iter().map(|finding| {
            let diagnostic = as_json(&finding.diagnostic);
            let hint = diagnostic.advice.clone();
            FindingJson {
                diagnostic,
                clause: finding.clause,
                value: finding.offending_value.as_deref(),
                hint,
            }
        });
        CheckReportJson {
            findings: findings.collect(),
            file_count: self.file_count,
            failures: self.file_errors.iter().map(as_json).collect(),
            unvalidated: self
                .unvalidated_paths
                .iter()
                .map(|path| path.display().to_string())
                .collect(),
            diagnostics: self.file_errors.iter().chain(&self.schema_problem).map(as_json).collect(),
        }
    }
}
