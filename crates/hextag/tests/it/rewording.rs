//! No verdict depends on the wording of a message.
//!
//! With `HEXTAG_REWORD_MESSAGES` set, a debug build writes every message in full-width letters, so
//! that a search for any English word in it fails.

use serde_json::Value;

use crate::results::lines;
use crate::support::{Folder, list};

const LEDGER: &str = "m.hextag.json";

/// Each part has all 11 instances within limits, and then the rows that are given for it here.
const EXTRA_ROWS: [(&str, &str); 6] = [
    ("good", ""),
    ("oversize", "oversize,PC002,88.2\n"),
    ("unknown-name", "unknown-name,DIAMETER1,16.1\n"),
    ("which-hole", "which-hole,PC004,17\n"),
    ("no-such-hole", "no-such-hole,PC004.9,16.1\n"),
    ("mapped", "mapped,Bore,88.3\n"),
];

fn results_table() -> String {
    let mut table = "serial,tag,value\n".to_owned();
    for (serial, extra_rows) in EXTRA_ROWS {
        table += &crate::results::passing_rows(serial);
        table += extra_rows;
    }
    table
}

/// The exit status and JSON of each step in a part's life. `is_reworded` is asked for each step.
fn run_steps(is_reworded: impl Fn(usize) -> bool) -> Vec<(Option<i32>, Value)> {
    let folder = Folder::with_model(hextag_samples::flange());
    folder.write("b.stp", hextag_samples::flange_b_step());
    folder.write("results.csv", results_table());
    folder.write("balloons.csv", "Balloon,Requirement\n,R3 MAX\n");
    let steps: [&[&str]; 15] = [
        &["tag", "m.qif"],
        &["results", "add", LEDGER, "results.csv"],
        &["results", "map", LEDGER, "Bore=PC002"],
        &["results", "list", LEDGER],
        &["stats", LEDGER],
        &["check", "m.qif", "--ignore", "xsd/"],
        &["import", LEDGER, "balloons.csv"],
        &["results", "list", LEDGER],
        &["dismiss", LEDGER, "list-1", "--reason", "a tool radius"],
        &["results", "list", LEDGER],
        &["release", LEDGER, "--revision", "A"],
        &["revise", LEDGER, "b.stp"],
        &["results", "list", LEDGER],
        &["plan", LEDGER, "--on", "2026-01-01"],
        &["boc", "missing.qif"],
    ];
    let run_step = |(index, step): (usize, &&[&str])| {
        let mut command = folder.command(step);
        if is_reworded(index) {
            command.env("HEXTAG_REWORD_MESSAGES", "1");
        }
        let output = command.args(["--format", "json"]).output().unwrap();
        (output.status.code(), serde_json::from_slice(&output.stdout).unwrap())
    };
    steps.iter().enumerate().map(run_step).collect()
}

/// Checks that only sentences, UUIDs and times differ, and returns how many sentences do.
fn count_reworded(plain: &Value, reworded: &Value, field: &str) -> usize {
    let has_full_width = |text: &str| text.chars().any(|c| ('ａ'..='ｚ').contains(&c));
    match (plain, reworded) {
        (Value::Object(fields), Value::Object(other)) if fields.len() == other.len() => {
            fields.iter().map(|(name, value)| count_reworded(value, &other[name], name)).sum()
        }
        (Value::Array(items), Value::Array(other)) if items.len() == other.len() => {
            items.iter().zip(other).map(|(a, b)| count_reworded(a, b, field)).sum()
        }
        (Value::String(_), Value::String(text)) if has_full_width(text) => {
            assert!(!["verdict", "status", "state", "code"].contains(&field), "{field}: {text}");
            1
        }
        _ if field.ends_with("uuid") || field == "time" => 0,
        _ => {
            assert_eq!(plain, reworded, "{field}");
            0
        }
    }
}

#[test]
fn verdicts_are_the_same_when_every_message_is_reworded() {
    let plain = run_steps(|_| false);
    let parts = &plain[3].1["parts"];
    assert_eq!(list(parts).len(), EXTRA_ROWS.len());
    let verdicts = lines(parts, &["serial", "verdict"]);
    // The bore may be 88 to 88.15. A hole may be 15.9 to 16.3, so 17 blocks a pass, whichever hole it is.
    for expected in ["good pass", "oversize fail", "mapped fail", "which-hole incomplete"] {
        assert!(verdicts.iter().any(|verdict| verdict == expected), "{verdicts:?}");
    }

    // What is stored in one wording may be read in another, as after an upgrade.
    let schedules: [fn(usize) -> bool; 3] = [|_| true, |step| step % 2 == 0, |step| step % 2 == 1];
    for is_reworded in schedules {
        let mut sentences = 0;
        for ((status, json), (other_status, other_json)) in plain.iter().zip(run_steps(is_reworded))
        {
            assert_eq!(*status, other_status, "{json}");
            sentences += count_reworded(json, &other_json, "");
        }
        assert!(sentences > 0);
    }
}
