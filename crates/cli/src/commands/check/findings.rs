//! The findings of `check` in the terminal.

use std::collections::HashSet;
use std::io::{self, Write};

use hextag_project::front::count_with_noun;
use hextag_project::{CheckReport, Diagnostic, Finding, Severity};

use crate::console::{Console, help_text};

/// Beyond this many findings of one rule in one file, the rest are only counted.
const MAX_FINDINGS_PER_RULE: usize = 3;

/// Each pair is a schema validation code, and the code of a rule that reports the same fault in plainer words.
const DUPLICATE_CODES: [(&str, &str); 4] = [
    ("xsd/dangling-keyref", "qif/dangling-reference"),
    ("xsd/dangling-keyref", "qif/reference-type"),
    ("xsd/duplicate-key", "qif/duplicate-id"),
    ("xsd/duplicate-key", "qif/duplicate-qpid"),
];

pub fn write_findings(
    report: &CheckReport,
    lists_all: bool,
    console: &Console,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut severities = Vec::new();
    for file_findings in report.findings.chunk_by(|a, b| a.diagnostic.file() == b.diagnostic.file())
    {
        let findings = if lists_all {
            file_findings.iter().collect()
        } else {
            without_duplicates(file_findings)
        };
        severities.extend(findings.iter().map(|finding| finding.diagnostic.severity()));
        for group in group_by_rule(findings) {
            write_group(&group, lists_all, console, out)?;
        }
    }

    let mut count_phrases = Vec::new();
    for severity in [Severity::Error, Severity::Warning, Severity::Note] {
        let count =
            severities.iter().filter(|&&listed_severity| listed_severity == severity).count();
        if count > 0 {
            count_phrases.push(count_with_noun(count, severity.name()));
        }
    }
    let summary =
        if count_phrases.is_empty() { "No findings".to_owned() } else { count_phrases.join(", ") };
    write!(out, "{summary} in {}", count_with_noun(report.file_count, "file"))?;
    if !report.unvalidated_paths.is_empty() {
        write!(
            out,
            "; {} not validated against a schema",
            count_with_noun(report.unvalidated_paths.len(), "file")
        )?;
    }
    if !report.file_errors.is_empty() {
        write!(
            out,
            "; {} could not be checked",
            count_with_noun(report.file_errors.len(), "file")
        )?;
    }
    writeln!(out)
}

fn without_duplicates(findings: &[Finding]) -> Vec<&Finding> {
    let position_and_severity =
        |diagnostic: &Diagnostic| (diagnostic.line(), diagnostic.column(), diagnostic.severity());
    let diagnostics = findings.iter().map(|finding| &finding.diagnostic);
    let seen_faults: HashSet<_> = diagnostics
        .map(|diagnostic| (diagnostic.code(), position_and_severity(diagnostic)))
        .collect();
    let is_duplicate = |diagnostic: &Diagnostic| {
        DUPLICATE_CODES.iter().any(|&(schema_code, plainer_code)| {
            diagnostic.code() == schema_code
                && seen_faults.contains(&(plainer_code, position_and_severity(diagnostic)))
        })
    };
    findings.iter().filter(|finding| !is_duplicate(&finding.diagnostic)).collect()
}

/// The most serious groups come first, and otherwise they are in order of their first finding.
fn group_by_rule(findings: Vec<&Finding>) -> Vec<Vec<&Finding>> {
    let mut groups: Vec<Vec<&Finding>> = Vec::new();
    for finding in findings {
        match groups
            .iter_mut()
            .find(|group| group[0].diagnostic.code() == finding.diagnostic.code())
        {
            Some(group) => group.push(finding),
            None => groups.push(vec![finding]),
        }
    }
    groups.sort_by_key(|group| group[0].diagnostic.severity());
    groups
}

fn write_group(
    group: &[&Finding],
    lists_all: bool,
    console: &Console,
    out: &mut impl Write,
) -> io::Result<()> {
    // Counting just one more finding would take as much room as showing it.
    let shown_findings = if lists_all || group.len() <= MAX_FINDINGS_PER_RULE + 1 {
        group
    } else {
        &group[..MAX_FINDINGS_PER_RULE]
    };
    for (index, Finding { diagnostic, clause, .. }) in shown_findings.iter().enumerate() {
        let next_has_same_advice = shown_findings
            .get(index + 1)
            .is_some_and(|next| next.diagnostic.advice() == diagnostic.advice());
        let help = match help_text(diagnostic) {
            Some(help) if !next_has_same_advice => Some(format!("{help} ({clause})")),
            _ => None,
        };
        writeln!(out, "{}", console.render(diagnostic, help.as_deref()))?;
    }
    if let Some(first_unlisted) = group.get(shown_findings.len()) {
        let unlisted_count = group.len() - shown_findings.len();
        let line = first_unlisted.diagnostic.line().unwrap_or(1);
        writeln!(out, "note: {unlisted_count} more like it, from line {line}; --all lists them")?;
    }
    writeln!(out)
}
