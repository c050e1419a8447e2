//! What each format stored, which every later release must open.
//! The expected values are worked from `fixtures/make` and the examples that it reads.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::sources::repository_root;
use crate::support::*;

pub const LEDGER: &str = "flange.hextag.json";

const FORMATS: [u32; 3] = [1, 2, 3];

/// A copy, since opening a store may migrate it.
pub fn copy_of_format(format: u32) -> Folder {
    let folder = Folder::new();
    let fixtures =
        Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/format-{format}"));
    for entry in fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
        folder.write(entry.file_name().to_str().unwrap(), fs::read(entry.path()).unwrap());
    }
    folder
}

/// These fields of each item, on one line.
fn rows<'a>(items: impl IntoIterator<Item = &'a Value>, fields: &[&str]) -> Vec<String> {
    let word = |value: &Value| value.as_str().map_or(value.to_string(), str::to_owned);
    let row = |item: &Value| fields.iter().map(|field| word(&item[field])).collect::<Vec<_>>();
    items.into_iter().map(|item| row(item).join(" ")).collect()
}

fn assert_has(rows: &[String], wanted: &[&str]) {
    for row in wanted {
        assert!(rows.iter().any(|own| own == row), "{row} is not in {rows:#?}");
    }
}

fn results(folder: &Folder) -> Value {
    serde_json::from_str(&folder.run(&["results", "list", LEDGER, "--format", "json"]).out).unwrap()
}

#[test]
fn the_ledger_has_its_tags_and_limits() {
    for format in FORMATS {
        let bill = copy_of_format(format).json(&["boc", LEDGER]);
        assert_eq!(
            rows(list(&bill["characteristics"]), &["designator", "state"]),
            [
                "<PC001> released",
                "<PC002> released",
                "<PC003> released",
                "<PC004> released",
                "<REQ-7< <PC005> >CR:S> /CMM:100%/ released",
                "<PC007> retired",
                "<20> released",
                "<PC021> released",
                "<PC100> released",
                "<PC101> draft",
                "<GT5001> released",
            ]
        );
        assert_has(
            &rows(instances(&bill), &["tag", "lower", "upper", "tolerance", "unit"]),
            &[
                "PC001 null null 0.12 mm",
                "PC002 88 88.1 null mm",
                "PC004.4 15.9 16.3 null mm",
                "20 0.250 0.255 null in",
                // IT7 is 15 µm from 6 to 10 mm.
                "PC021 10.000 10.015 null mm",
            ],
        );
        let of = |at: usize, field: &str| &bill["characteristics"][at][field];
        assert_eq!(of(0, "uuid"), "0a1b2c3d-0000-4000-8000-000000000001");
        assert_eq!(of(3, "retired_instances"), &json!(["PC004.3"]));
        assert_eq!(of(4, "requirement_associations")[0]["link"], "specs/flange.pdf");
        assert_eq!((of(8, "aliases"), of(8, "clause")), (&json!(["PC006"]), &json!("5.1")));
        // The underside, whose middle moves off the axis once one of its four holes is gone.
        let face = of(8, "instances")[0]["features"][0].as_str().unwrap();
        assert!(face.starts_with("plane at (") && face.ends_with(", 0) mm"), "{face}");
        assert_eq!(
            texts(&bill["unread"], "settled"),
            ["added as <PC021>", "dismissed: a tool radius"]
        );
    }
}

#[test]
fn the_tagged_qif_and_the_model_still_belong_to_the_ledger() {
    for format in FORMATS {
        let folder = copy_of_format(format);
        let identities = |source| {
            let bill = folder.json(&["boc", source]);
            let identity_rows =
                rows(list(&bill["characteristics"]), &["designator", "uuid", "state"]);
            (identity_rows, rows(instances(&bill), &["tag", "uuid", "lower", "upper", "tolerance"]))
        };
        folder.ok(&["export", LEDGER, "-o", "today.qif"]);
        assert_eq!(identities("flange.tagged.qif"), identities(LEDGER));
        assert_eq!(identities("today.qif"), identities(LEDGER));
        // The features that it stored must match those that today's reader finds.
        folder.ok(&["diff", LEDGER, "flange-b.stp"]);
    }
}

/// Whether `new` has all that `old` has, with fields and later items added at most.
fn has_all_of(new: &Value, old: &Value) -> bool {
    match old {
        Value::Object(fields) => fields.iter().all(|(name, old)| has_all_of(&new[name], old)),
        Value::Array(items) => items.iter().enumerate().all(|(at, old)| has_all_of(&new[at], old)),
        _ => new == old,
    }
}

#[test]
fn saving_the_ledger_again_loses_nothing() {
    for format in FORMATS {
        let folder = copy_of_format(format);
        let stored = || serde_json::from_str::<Value>(&folder.read(LEDGER)).unwrap();
        let mut before = stored();
        // The tests of `hextag-ledger` cover what the migration replaces.
        before["format_version"] = json!(2);
        for unread in before["unread"].as_array_mut().unwrap() {
            unread.as_object_mut().unwrap().remove("settled");
        }
        assert_eq!(before["places"][0]["tag"], json!([-30.0, 4.0]));
        folder.ok(&["set", LEDGER, "<PC003> >MN>"]);
        let after = stored();
        for (name, old) in before.as_object().unwrap() {
            assert!(has_all_of(&after[name], old), "{name}: {old} became {}", after[name]);
        }
        assert_eq!(list(&after["history"]).len(), list(&before["history"]).len() + 1);
        assert!(!has_all_of(&before, &after));
    }
}

#[test]
fn the_store_has_its_verdicts() {
    for format in FORMATS {
        let results = results(&copy_of_format(format));
        let fields = ["serial", "tag", "value", "upper", "verdict", "counts"];
        let measurements = rows(list(&results["measurements"]), &fields);
        // 33 from the CMM, 3 from the bench and 2 of revision B. The import that was undone has none.
        // Format 3 also has a failure, and the value that replaces it and passes by an overrule.
        assert_eq!(measurements.len(), if format < 3 { 38 } else { 40 });
        if format >= 3 {
            assert_has(&measurements, &["1003 PC001 0.07 0.12 pass true"]);
        }
        assert_has(
            &measurements,
            &[
                "1001 PC001 0.058 0.12 pass true",
                // Judged by revision A's limits, which B has tightened.
                "1001 PC002 88.064 88.15 pass true",
                "3001 PC002 88.12 88.1 fail true",
                // The hole is 16.150, so the bonus is 0.250. Revision B has no such hole.
                "1001 PC005.3 1.520 1.650 pass true",
                "1002 PC004.2 16.342 16.3 fail true",
                "3001 PC004.4 16.3 16.3 pass true",
                // Through the mapping of `Spigot`.
                "1001 20 0.2531 0.255 pass true",
                "1003 20 0.2562 0.255 fail true",
            ],
        );
        assert_eq!(
            rows(list(&results["parts"]), &["serial", "lot", "verdict"]),
            ["1001 L20 incomplete", "1002 L20 fail", "1003 L20 fail", "3001 L30 fail"]
        );
    }
}

#[test]
fn the_store_keeps_its_decisions_and_takes_more() {
    for format in FORMATS {
        let folder = copy_of_format(format);
        let imports = folder.json(&["results", "imports", LEDGER]);
        let undone = list(&imports["imports"]).iter().filter(|import| !import["undone"].is_null());
        assert_eq!(rows(undone, &["file", "user"]), ["mistake.csv example"]);

        let stats = folder.run(&["stats", LEDGER, "--format", "json"]).out;
        let stats: Value = serde_json::from_str(&stats).unwrap();
        let hole = list(&stats["instances"]).iter().find(|own| own["tag"] == "PC004.2").unwrap();
        // 16.119 and 16.124, without the 16.342 that is excluded.
        assert!(
            hole["n"] == 2 && (hole["mean"].as_f64().unwrap() - 16.1215).abs() < 1e-9,
            "{hole}"
        );

        folder.write("more.csv", "Serial,Lot,Tag,Value\n3002,L30,Spigot,0.249\n");
        assert_eq!(folder.run(&["results", "add", LEDGER, "more.csv"]).code, 1);
        let measurements =
            rows(list(&results(&folder)["measurements"]), &["serial", "tag", "verdict"]);
        assert_has(&measurements, &["3002 20 fail", "1001 20 pass"]);
    }
}

#[test]
fn the_unmatched_measurements_of_format_1_are_listed() {
    let folder = Folder::new();
    for name in [LEDGER, "flange.results.db"] {
        let fixture = repository_root().join("crates/store/fixtures/format-1").join(name);
        folder.write(name, fs::read(fixture).unwrap());
    }
    let results = results(&folder);
    let codes: BTreeSet<_> = texts(&results["unmatched"], "reason_code").into_iter().collect();
    assert!(codes.iter().all(|code| code.starts_with("unmatched/")), "{codes:?}");
    assert_eq!(codes.len(), 11, "`crates/store/fixtures/make` gives each cause once: {codes:?}");
}

/// The values are from `fixtures/make-corrected`. ISO 2768-m gives ±0.2 over 6 up to 30.
#[test]
fn corrections_general_tolerances_and_ties_open_from_the_ledger_and_the_tagged_qif() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/attributes-2");
    for name in ["block.hextag.json", "block.tagged.qif"] {
        let bill = Folder::new().json(&["boc", fixtures.join(name).to_str().unwrap()]);
        let instances = instances(&bill);
        assert_has(
            &rows(instances.iter().copied(), &["tag", "lower", "upper", "tolerance_source"]),
            &[
                "3 25.8 26.2 general",
                "4.1 39.95 40.05 stated",
                "4.2 39.95 40.05 stated",
                "5 38 42 stated",
            ],
        );
        assert_eq!(bill["characteristics"][3]["corrected"]["reason"], "typing error");
        assert_eq!(rows(list(&instances[1]["size_ties"]), &["size", "side"]), ["1 internal"]);
    }
}
