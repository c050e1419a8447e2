//! The findings of `check` as terminal text.

use std::collections::{HashMap, HashSet};
use std::io::{self, Write};

use hextag_check::{Finding, Severity};

use crate::findings::{Checked, FileFinding};
use crate::phrases::count;
use crate::printable::printable;

/// If a file has more findings than this with one code, the others are only counted.
const MAX_REPEATS: usize = 3;

/// Pairs the code of a schema error with a rule that reports the same problem in plainer words.
const REDUNDANT_SCHEMA_CODES: [(&str, &str); 4] = [
    ("xsd/dangling-keyref", "qif/dangling-reference"),
    ("xsd/dangling-keyref", "qif/reference-type"),
    ("xsd/duplicate-key", "qif/duplicate-id"),
    ("xsd/duplicate-key", "qif/duplicate-qpid"),
];

impl Checked {
    pub fn write(&self, with_repeats: bool, out: &mut impl Write) -> io::Result<()> {
        let mut severities = Vec::new();
        for findings in self.findings.chunk_by(|a, b| a.file == b.file) {
            let findings = if with_repeats {
                findings.iter().collect()
            } else {
                without_redundant_schema_errors(findings)
            };
            severities.extend(findings.iter().map(|entry| entry.finding.severity));
            for group in group_by_code(findings) {
                write_group(&group, with_repeats, out)?;
            }
        }
        write!(out, "{} in {}", severity_summary(&severities), count(self.files, "file"))?;
        if !self.unvalidated.is_empty() {
            write!(
                out,
                "; {} not validated against a schema",
                count(self.unvalidated.len(), "file")
            )?;
        }
        if !self.failures.is_empty() {
            write!(out, "; {} could not be checked", count(self.failures.len(), "file"))?;
        }
        writeln!(out)
    }
}

/// Drops each schema error that a rule also reports at the same location. `findings` are of one file.
fn without_redundant_schema_errors(findings: &[FileFinding]) -> Vec<&FileFinding> {
    let key = |finding: &Finding, code| (code, finding.line, finding.column, finding.severity);
    let reported: HashSet<_> =
        findings.iter().map(|entry| key(&entry.finding, entry.finding.code)).collect();
    let is_redundant = |finding: &Finding| {
        REDUNDANT_SCHEMA_CODES.iter().any(|&(schema_code, rule_code)| {
            schema_code == finding.code && reported.contains(&key(finding, rule_code))
        })
    };
    findings.iter().filter(|entry| !is_redundant(&entry.finding)).collect()
}

/// The groups are sorted by severity, and then by where each code first occurs.
fn group_by_code(findings: Vec<&FileFinding>) -> Vec<Vec<&FileFinding>> {
    let mut groups: Vec<Vec<&FileFinding>> = Vec::new();
    let mut index_by_code = HashMap::new();
    for entry in findings {
        let index = *index_by_code.entry(entry.finding.code).or_insert(groups.len());
        if index == groups.len() {
            groups.push(Vec::new());
        }
        groups[index].push(entry);
    }
    groups.sort_by_key(|group| group[0].finding.severity);
    groups
}

/// For example, `2 errors, 1 warning`.
fn severity_summary(severities: &[Severity]) -> String {
    let mut phrases = Vec::new();
    for severity in [Severity::Error, Severity::Warning, Severity::Note] {
        let total = severities.iter().filter(|&&other| other == severity).count();
        if total > 0 {
            phrases.push(count(total, severity.name()));
        }
    }
    if phrases.is_empty() { "No findings".to_owned() } else { phrases.join(", ") }
}

fn write_group(group: &[&FileFinding], with_repeats: bool, out: &mut impl Write) -> io::Result<()> {
    let shown = if with_repeats || group.len() == MAX_REPEATS + 1 {
        group
    } else {
        &group[..group.len().min(MAX_REPEATS)]
    };
    for (index, FileFinding { file, finding }) in shown.iter().enumerate() {
        let Finding { line, column, severity, code, clause, message, hint, .. } = finding;
        writeln!(out, "{}[{code}]: {}", severity.name(), printable(message))?;
        writeln!(out, "  --> {}:{line}:{column}", printable(file))?;
        if shown.get(index + 1).is_none_or(|next| next.finding.hint != *hint) {
            writeln!(out, "   = help: {} ({clause})", printable(hint))?;
        }
    }
    if let Some(next) = group.get(shown.len()) {
        writeln!(
            out,
            "   = note: {} more like it, from line {}; --all lists them",
            group.len() - shown.len(),
            next.finding.line
        )?;
    }
    writeln!(out)
}
