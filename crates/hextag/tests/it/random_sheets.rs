//! Parts whose truth is known, written as inspection sheets in random layouts.
//!
//! `HEXTAG_SHEET_COUNT` sets the number of files, and `HEXTAG_SHEET_SEED` the first seed.
//! `HEXTAG_SHEET_BINARY` names a faster build of hextag to run them with.

mod mutation;
mod parts;
mod sheet;
mod vocabulary;

use std::collections::HashMap;
use std::process::Command;

use hextag::{ImportOptions, PartVerdict, Project};
use serde_json::Value;

use crate::support::list;
use sheet::Sheet;

/// Each batch of files has a ledger and a store of its own.
const FILES_PER_BATCH: u64 = 500;

fn seeds(default_count: u64) -> std::ops::Range<u64> {
    let setting = |name| std::env::var(name).ok().map(|text: String| text.parse().unwrap());
    let first_seed = setting("HEXTAG_SHEET_SEED").unwrap_or(0);
    first_seed..first_seed + setting("HEXTAG_SHEET_COUNT").unwrap_or(default_count)
}

fn batches_of(seeds: std::ops::Range<u64>) -> impl Iterator<Item = std::ops::Range<u64>> {
    let end = seeds.end;
    seeds
        .step_by(FILES_PER_BATCH as usize)
        .map(move |start| start..end.min(start + FILES_PER_BATCH))
}

/// Adds the sheets with no settings. A part that is refused has no verdict.
fn verdict_by_serial(sheets: &[Sheet]) -> HashMap<String, PartVerdict> {
    let folder = tempfile::tempdir().unwrap();
    let project = Project::in_folder(folder.path()).unwrap();
    std::fs::write(folder.path().join("list.csv"), parts::balloon_list()).unwrap();
    let mut options = ImportOptions::default();
    options.unit = Some("mm".parse().unwrap());
    project.import_table("part.hextag.json", "list.csv", &options).unwrap();

    let mut names = Vec::new();
    for (index, sheet) in sheets.iter().enumerate() {
        let name = format!("{index}.{}", if sheet.is_workbook { "xlsx" } else { "csv" });
        std::fs::write(folder.path().join(&name), sheet.to_bytes()).unwrap();
        names.push(name);
    }
    let binary =
        std::env::var("HEXTAG_SHEET_BINARY").unwrap_or(env!("CARGO_BIN_EXE_hextag").to_owned());
    let mut command = Command::new(binary);
    command.current_dir(folder.path()).args([
        "results",
        "add",
        "--format",
        "json",
        "part.hextag.json",
    ]);
    let output = command.args(names).output().unwrap();
    assert!(
        matches!(output.status.code(), Some(0 | 1)),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let added: Value = serde_json::from_slice(&output.stdout).unwrap();
    let verdict_of = |part: &Value| match part["verdict"].as_str() {
        Some("pass") => PartVerdict::Pass,
        Some("fail") => PartVerdict::Fail,
        _ => PartVerdict::Incomplete,
    };
    list(&added["parts"])
        .iter()
        .map(|part| (part["serial"].as_str().unwrap().to_owned(), verdict_of(part)))
        .collect()
}

fn assert_none(faults: &[String]) {
    assert!(
        faults.is_empty(),
        "{} faults, such as:\n{}",
        faults.len(),
        faults[..faults.len().min(12)].join("\n")
    );
}

#[test]
fn no_bad_part_passes_and_no_good_part_fails_in_any_layout() {
    let mut faults = Vec::new();
    let mut undecided_sheets = Vec::new();
    let mut ordinary_count = 0;
    for batch in batches_of(seeds(2000)) {
        let sheets: Vec<_> = batch.map(Sheet::random).collect();
        let verdicts = verdict_by_serial(&sheets);
        for sheet in &sheets {
            let mut is_decided = true;
            for part in &sheet.parts {
                match (verdicts.get(&part.serial), part.is_good) {
                    (Some(PartVerdict::Pass), true) | (Some(PartVerdict::Fail), false) => {}
                    (Some(PartVerdict::Pass), false) => {
                        faults.push(format!("bad part {} passes in {sheet}", part.serial))
                    }
                    (Some(PartVerdict::Fail), true) => {
                        faults.push(format!("good part {} fails in {sheet}", part.serial))
                    }
                    _ => is_decided = false,
                }
            }
            ordinary_count += usize::from(sheet.is_ordinary);
            if sheet.is_ordinary && !is_decided {
                undecided_sheets.push(format!("undecided: {sheet}"));
            }
        }
        // A part whose serial number is not found is named after its file.
        for (serial, _) in verdicts.iter().filter(|(_, verdict)| **verdict == PartVerdict::Pass) {
            let Some((index, _)) = serial.split_once('~') else { continue };
            let sheet = &sheets[index.parse::<usize>().unwrap()];
            if sheet.parts.iter().any(|part| !part.is_good) {
                faults.push(format!("a bad part passes as {serial} in {sheet}"));
            }
        }
    }
    println!("{} of {ordinary_count} ordinary files are not decided", undecided_sheets.len());
    println!("{}", undecided_sheets[..undecided_sheets.len().min(12)].join("\n"));
    assert_none(&faults);
    assert!(ordinary_count > 0 && 10 * undecided_sheets.len() <= ordinary_count);
}

#[test]
fn one_change_to_a_file_that_fails_never_makes_it_pass() {
    let mut faults = Vec::new();
    let mut failed_count = 0;
    for batch in batches_of(seeds(1000)) {
        let mut sheets: Vec<_> = batch.map(Sheet::random_with_bad_part).collect();
        let changes: Vec<_> = sheets.iter_mut().map(mutation::change_one_thing).collect();
        let verdicts = verdict_by_serial(&sheets);
        for (sheet, change) in sheets.iter().zip(changes) {
            for part in sheet.parts.iter().filter(|part| !part.is_good) {
                match verdicts.get(&part.serial) {
                    Some(PartVerdict::Pass) => faults
                        .push(format!("bad part {} passes after {change} in {sheet}", part.serial)),
                    Some(PartVerdict::Fail) => failed_count += 1,
                    _ => {}
                }
            }
        }
    }
    assert_none(&faults);
    // Otherwise the changes would only have made the files unreadable.
    assert!(2 * failed_count > seeds(1000).count());
}
