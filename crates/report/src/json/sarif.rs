//! Findings as SARIF 2.1.0, which code hosts and editors show beside the file.

use std::collections::BTreeSet;

use hextag_check::{Rule, rules};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::findings::{Checked, FileFinding};

const ESCAPED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

fn artifact_location(file: &str) -> Value {
    let path = file.replace(std::path::MAIN_SEPARATOR, "/");
    let escape = |path| utf8_percent_encode(path, ESCAPED_IN_URI);
    let uri = match path.split_once(":/") {
        Some((drive, path_on_drive)) if drive.len() == 1 => {
            format!("file:///{drive}:/{}", escape(path_on_drive))
        }
        // In a UNC path, the server becomes the URI's host.
        _ if cfg!(windows) && path.starts_with("//") => format!("file:{}", escape(&path)),
        _ if path.starts_with('/') => format!("file://{}", escape(&path)),
        _ => escape(&path).to_string(),
    };
    json!({ "uri": uri })
}

pub fn sarif(report: &Checked, version: &str) -> Value {
    let codes: BTreeSet<_> = report.findings.iter().map(|entry| entry.finding.code).collect();
    let rule_json = |rule: &Rule| {
        json!({
            "id": rule.code,
            "shortDescription": { "text": rule.summary },
            "fullDescription": { "text": rule.rationale },
            "help": { "text": format!("{} ({})", rule.hint, rule.clause) },
            "defaultConfiguration": { "level": rule.severity },
        })
    };
    let result_json = |FileFinding { file, finding }: &FileFinding| {
        json!({
            "ruleId": finding.code,
            "level": finding.severity,
            "message": { "text": finding.message },
            "locations": [{ "physicalLocation": {
                "artifactLocation": artifact_location(file),
                "region": { "startLine": finding.line, "startColumn": finding.column },
            }}],
            "properties": { "clause": finding.clause, "value": finding.value, "hint": finding.hint },
        })
    };
    let failures = report.failures.iter().map(|failure| {
        json!({
            "level": "error",
            "message": { "text": failure.message },
            "locations": [{ "physicalLocation": { "artifactLocation": artifact_location(&failure.file) } }],
        })
    });
    json!({
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "hextag",
                "version": version,
                "rules": rules().filter(|rule| codes.contains(rule.code)).map(rule_json).collect::<Vec<_>>(),
            }},
            "invocations": [{
                "executionSuccessful": report.failures.is_empty(),
                "toolExecutionNotifications": failures.collect::<Vec<_>>(),
            }],
            "columnKind": "unicodeCodePoints",
            "results": report.findings.iter().map(result_json).collect::<Vec<_>>(),
        }],
    })
}
