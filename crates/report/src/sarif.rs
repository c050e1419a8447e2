//! Findings as SARIF 2.1.0, which code hosts and editors show beside the file.

use std::collections::BTreeSet;

use hextag_check::{Rule, rules};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::{Checked, FileFinding};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

fn artifact(file: &str) -> Value {
    let path = file.replace(std::path::MAIN_SEPARATOR, "/");
    let escaped = |path| utf8_percent_encode(path, ESCAPED);
    let uri = match path.split_once(":/") {
        Some((drive, rest)) if drive.len() == 1 => format!("file:///{drive}:/{}", escaped(rest)),
        // A share's server is the URI's host.
        _ if cfg!(windows) && path.starts_with("//") => format!("file:{}", escaped(&path)),
        _ if path.starts_with('/') => format!("file://{}", escaped(&path)),
        _ => escaped(&path).to_string(),
    };
    json!({ "uri": uri })
}

pub fn sarif(checked: &Checked, version: &str) -> Value {
    let codes: BTreeSet<_> = checked.findings.iter().map(|one| one.finding.code).collect();
    let rule = |rule: &Rule| {
        json!({
            "id": rule.code,
            "shortDescription": { "text": rule.finds },
            "fullDescription": { "text": rule.why },
            "help": { "text": format!("{} ({})", rule.hint, rule.clause) },
            "defaultConfiguration": { "level": rule.severity },
        })
    };
    let result = |FileFinding { file, finding }: &FileFinding| {
        json!({
            "ruleId": finding.code,
            "level": finding.severity,
            "message": { "text": finding.message },
            "locations": [{ "physicalLocation": {
                "artifactLocation": artifact(file),
                "region": { "startLine": finding.line, "startColumn": finding.column },
            }}],
            "properties": { "clause": finding.clause, "value": finding.value, "hint": finding.hint },
        })
    };
    let failures = checked.failures.iter().map(|failure| {
        json!({
            "level": "error",
            "message": { "text": failure.message },
            "locations": [{ "physicalLocation": { "artifactLocation": artifact(&failure.file) } }],
        })
    });
    json!({
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "hextag",
                "version": version,
                "rules": rules().filter(|rule| codes.contains(rule.code)).map(rule).collect::<Vec<_>>(),
            }},
            "invocations": [{
                "executionSuccessful": checked.failures.is_empty(),
                "toolExecutionNotifications": failures.collect::<Vec<_>>(),
            }],
            "columnKind": "unicodeCodePoints",
            "results": checked.findings.iter().map(result).collect::<Vec<_>>(),
        }],
    })
}
