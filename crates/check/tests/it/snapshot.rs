//! One snapshot for each family of rules: every rule's description, then the findings of its
//! failing cases. `INSTA_UPDATE=always cargo test -p hextag-check` rewrites the snapshots.

use std::cell::RefCell;
use std::fmt::Write;

use hextag_check::{Rule, all_rules};
use hextag_mbc::Uuid;

use crate::case_files;
use crate::finding::Finding;

thread_local! {
    static RECORDED_FINDINGS: RefCell<Vec<Finding>> = const { RefCell::new(Vec::new()) };
}

pub fn record(finding: &Finding) {
    RECORDED_FINDINGS.with_borrow_mut(|recorded_findings| recorded_findings.push(finding.clone()));
}

fn family_of(rule: &Rule) -> &'static str {
    rule.code.split_once('/').unwrap().0
}

/// Runs `tests` and the family's case files, and compares the findings that they expect with the
/// family's snapshot. Fails if a rule of the family has no such finding.
pub fn assert_family_snapshot(family: &str, tests: &[fn()]) {
    RECORDED_FINDINGS.take();
    for test in tests {
        test();
    }
    case_files::expect_findings(family);
    let recorded_findings = RECORDED_FINDINGS.take();

    let mut text = String::new();
    for rule in all_rules().filter(|rule| family_of(rule) == family) {
        let mut findings: Vec<_> =
            recorded_findings.iter().filter(|finding| finding.code == rule.code).collect();
        assert!(!findings.is_empty(), "{} has no failing case", rule.code);
        findings.sort_by_key(|finding| without_uuids(&finding.message));
        findings.dedup_by_key(|finding| without_uuids(&finding.message));
        write_rule(&mut text, rule, &findings).unwrap();
    }
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(family, text);
    });
}

fn write_rule(text: &mut String, rule: &Rule, findings: &[&Finding]) -> std::fmt::Result {
    writeln!(text, "{} ({}; {})\n{}", rule.code, rule.severity.name(), rule.clause, rule.summary)?;
    for Finding { severity, line, column, message, advice, actions, .. } in findings {
        writeln!(text, "  {line}:{column} {}: {}", severity.name(), without_uuids(message))?;
        if actions.is_empty() {
            writeln!(text, "    advice: {advice}")?;
        } else {
            writeln!(text, "    advice: {advice} {actions:?}")?;
        }
    }
    writeln!(text)
}

/// A new ledger's UUIDs are random.
fn without_uuids(message: &str) -> String {
    let mut text = message.to_owned();
    for word in message.split(|c: char| !c.is_ascii_hexdigit() && c != '-') {
        if word.parse::<Uuid>().is_ok() {
            text = text.replace(word, "[UUID]");
        }
    }
    text
}

#[test]
fn every_family_has_a_snapshot() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/snapshots");
    for rule in all_rules() {
        let snapshot = folder.join(family_of(rule)).with_extension("snap");
        assert!(snapshot.is_file(), "no snapshot covers {}", rule.code);
    }
}
