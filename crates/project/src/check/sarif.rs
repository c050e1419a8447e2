//! Findings as SARIF 2.1.0, which code hosts and editors show beside the file.

use std::collections::BTreeSet;
use std::path::{MAIN_SEPARATOR, Path};

use hextag_diagnostic::{ActionWording, Diagnostic};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::finding::Finding;

const ESCAPED_IN_URI: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub(super) fn sarif_log(
    findings: &[Finding],
    failures: &[Diagnostic],
    wording: ActionWording,
) -> Value {
    let mut used_codes = BTreeSet::new();
    let mut results = Vec::new();
    for Finding { diagnostic, clause, offending_value: value } in findings {
        used_codes.insert(diagnostic.code());
        let hint = diagnostic
            .advice()
            .map(|advice| advice.text_with_action_names(wording, diagnostic.file()));
        results.push(json!({
            "ruleId": diagnostic.code(),
            "level": diagnostic.severity().name(),
            "message": { "text": diagnostic.message().to_string() },
            "locations": [{ "physicalLocation": {
                "artifactLocation": artifact_location(diagnostic),
                "region": { "startLine": diagnostic.line(), "startColumn": diagnostic.column() },
            }}],
            "properties": { "clause": clause, "value": value, "hint": hint },
        }));
    }
    let rules = hextag_check::all_rules().filter(|rule| used_codes.contains(rule.code)).map(|rule| {
        json!({
            "id": rule.code,
            "shortDescription": { "text": rule.summary },
            "fullDescription": { "text": rule.rationale },
            "help": { "text": format!("{} ({})", rule.advice().text_with_action_names(wording, None), rule.clause) },
            "defaultConfiguration": { "level": rule.severity.name() },
        })
    });
    let notifications = failures.iter().map(|failure| {
        json!({
            "level": "error",
            "message": { "text": failure.message().to_string() },
            "locations": [{ "physicalLocation": { "artifactLocation": artifact_location(failure) } }],
        })
    });
    json!({
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": "hextag",
                "version": env!("CARGO_PKG_VERSION"),
                "rules": rules.collect::<Vec<_>>(),
            }},
            "invocations": [{
                "executionSuccessful": failures.is_empty(),
                "toolExecutionNotifications": notifications.collect::<Vec<_>>(),
            }],
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

fn artifact_location(diagnostic: &Diagnostic) -> Value {
    let file = diagnostic.file().unwrap_or(Path::new(""));
    let path = file.to_string_lossy().replace(MAIN_SEPARATOR, "/");
    let escaped = |path| utf8_percent_encode(path, ESCAPED_IN_URI);
    let uri = match path.split_once(":/") {
        Some((drive, path_on_drive)) if drive.len() == 1 => {
            format!("file:///{drive}:/{}", escaped(path_on_drive))
        }
        // A share's server is the URI's host.
        _ if cfg!(windows) && path.starts_with("//") => format!("file:{}", escaped(&path)),
        _ if path.starts_with('/') => format!("file://{}", escaped(&path)),
        _ => escaped(&path).to_string(),
    };
    json!({ "uri": uri })
}
