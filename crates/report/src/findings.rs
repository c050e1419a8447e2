//! The findings of `check` for a set of files. The JSON output is the serialized form of these types.

use std::collections::BTreeSet;

use hextag_check::{Finding, Severity};
use serde::Serialize;

#[derive(Serialize)]
pub struct FileFinding {
    pub file: String,
    #[serde(flatten)]
    pub finding: Finding,
}

/// A file that could not be checked.
#[derive(Serialize)]
pub struct Failure {
    pub file: String,
    pub line: Option<u32>,
    pub message: String,
}

#[derive(Default, Serialize)]
pub struct Checked {
    /// Sorted by file, and then by location in the file.
    pub findings: Vec<FileFinding>,
    pub files: usize,
    pub failures: Vec<Failure>,
    /// The QIF files for which there was no schema.
    pub unvalidated: Vec<String>,
    /// The QIF versions of the files that had no schema.
    #[serde(skip)]
    pub lacking_schemas: BTreeSet<String>,
    /// How many files had a schema.
    #[serde(skip)]
    pub validated: usize,
}

impl Checked {
    pub fn count(&self, severity: Severity) -> usize {
        self.findings
            .iter()
            .filter(|file_finding| file_finding.finding.severity == severity)
            .count()
    }
}
