//! Each results file is tagged as its own model, and then added to that ledger.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::{assert_valid, corpus, files};
use crate::results::{LEDGER, lines};
use crate::support::*;

/// Counts the measurements in a QIF file with an independent parser, by element name alone.
fn count_measurements(path: &Path) -> usize {
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let Ok(document) = roxmltree::Document::parse(text.trim_start_matches('\u{FEFF}')) else {
        return 0;
    };
    let is_measurement = |name: &str| {
        name.ends_with("CharacteristicMeasurement") || name.ends_with("CharacteristicActual")
    };
    document
        .descendants()
        .filter(|node| node.has_attribute("id") && is_measurement(node.tag_name().name()))
        .count()
}

fn tag_and_add_results(model: &Path, results: &Path) -> (Folder, Value) {
    let folder = Folder::new();
    folder.ok(&["tag", model.to_str().unwrap()]);
    match folder.files().iter().find(|name| name.ends_with(".hextag.json")) {
        Some(ledger) => std::fs::rename(folder.path(ledger), folder.path(LEDGER)).unwrap(),
        None => panic!("{} has nothing to tag", model.display()),
    }
    folder.done(&["results", "add", LEDGER, results.to_str().unwrap()]);
    let listed = folder.results();
    (folder, listed)
}

/// Why our verdict on a measurement differs from the one that its file reports.
fn explanation(measurement: &Value) -> &'static str {
    let text = |field: &str| measurement[field].as_str().unwrap_or_default();
    match [text("verdict"), text("reported")] {
        // Neither judges it.
        ["none", "basic"] if text("reason_code") == "verdict/no-limits" => "basic",
        // CheckMate's plate has a perpendicularity of -0.13.
        ["none", "pass"] if text("upper") == "-0.13" => "negative tolerance",
        // One point of the sheet metal is at -0.500114 against -0.5, and its zero repeats it.
        ["fail", "pass"]
            if text("lower") == "-0.5"
                && (text("value").starts_with("-0.50011")
                    || text("reason_code") == "verdict/repeats-previous") =>
        {
            "rounded by the file"
        }
        // A linearity study gives 2.99999988 to 3.00000012 as offsets, from a target of 1.
        ["fail", "pass"] if text("lower") == "3.99999988" => "absolute limits as offsets",
        _ => panic!("{measurement:#}"),
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_measurement_is_matched_and_each_verdict_that_differs_has_its_reason() {
    let (mut total, mut agreed, mut written) = (0, 0, Vec::<(Folder, PathBuf)>::new());
    let mut others: BTreeMap<&str, usize> = BTreeMap::new();
    for path in files(&corpus().join("qif"), "qif") {
        let count = count_measurements(&path);
        if count == 0 {
            continue;
        }
        let (folder, results) = tag_and_add_results(&path, &path);
        let name = path.file_name().unwrap().to_string_lossy();
        let (matched, unmatched) = (list(&results["measurements"]), list(&results["unmatched"]));
        assert_eq!(matched.len() + unmatched.len(), count, "{name}");
        assert_eq!(lines(&results["unmatched"], &["name", "reason"]), [""; 0], "{name}");
        // Each measurement is on the feature that its file names.
        for measurement in matched {
            let named = measurement["name"]
                .as_str()
                .unwrap()
                .rsplit_once('@')
                .map(|(_, features)| features.split('+').collect::<Vec<_>>());
            assert!(
                named.is_none_or(|named| list(&measurement["features"])
                    .iter()
                    .any(|feature| named.contains(&feature.as_str().unwrap()))),
                "{name}: {measurement}"
            );
        }
        total += count;
        for measurement in matched.iter().chain(unmatched) {
            if measurement["verdict"] == measurement["reported"] {
                agreed += 1;
            } else {
                *others.entry(explanation(measurement)).or_default() += 1;
            }
        }
        let saved = folder.path("saved.qif");
        folder.done(&["results", "list", LEDGER, "-o", "saved.qif"]);
        std::fs::remove_file(folder.path("m.results.db")).unwrap();
        folder.done(&["results", "add", LEDGER, "saved.qif"]);
        let counting = |results: &Value| {
            let counted = list(&results["measurements"])
                .iter()
                .filter(|measurement| measurement["counts"] == true);
            let mut lines = lines(
                &counted.cloned().collect(),
                &["serial", "uuid", "value", "unit", "min", "max", "verdict"],
            );
            lines.sort();
            lines
        };
        assert_eq!(counting(&folder.results()), counting(&results), "{name}");
        written.push((folder, saved));
    }
    assert_eq!((written.len(), total, agreed), (86, 6024, 5961));
    let counted = [
        ("absolute limits as offsets", 1),
        ("basic", 22),
        ("negative tolerance", 20),
        ("rounded by the file", 20),
    ];
    assert_eq!(others, counted.into());
    assert_valid("3.0", &written.iter().map(|(_, path)| path.clone()).collect::<Vec<_>>());
}

#[test]
#[ignore = "needs the corpus"]
fn the_checkmate_plate_has_31_instances_on_20_parts_and_the_box_47_on_19() {
    for (name, instances, parts) in [("PlateResults_20", 31, 20), ("BoxResults_19", 47, 19)] {
        let path = corpus().join(format!("qif/nist-inspection/{name}_samples.QIF"));
        let (_, results) = tag_and_add_results(&path, &path);
        let distinct = |fields: &[&str]| {
            lines(&results["measurements"], fields).into_iter().collect::<BTreeSet<_>>().len()
        };
        assert_eq!(
            [&["uuid"][..], &["serial"], &["uuid", "serial"]].map(distinct),
            [instances, parts, instances * parts]
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn another_programs_balloons_are_not_taken_for_tags() {
    let folder = corpus().join("qif/mitutoyo");
    let (_, from_plan) = tag_and_add_results(
        &folder.join("FAIR_Test_Plan.qif"),
        &folder.join("FAIR_Test_Results.qif"),
    );
    let (_, from_step) =
        tag_and_add_results(&folder.join("FAIR_Test.stp"), &folder.join("FAIR_Test_Results.qif"));
    let counts =
        |results: &Value| ["measurements", "unmatched"].map(|field| list(&results[field]).len());
    assert_eq!([counts(&from_plan), counts(&from_step)], [[5, 0], [0, 5]]);
}

#[test]
#[ignore = "needs the corpus"]
fn counterbores_under_their_holes_item_are_held_to_their_own_size() {
    let path = corpus().join("qif/nist-inspection/BoxResults_19_samples.QIF");
    let folder = Folder::new();
    let bill = folder.tag(path.to_str().unwrap());
    assert!(column(&bill, "requirement").contains(&"4X ⌀6.6 ±0.254; 4X ⌀11 ±0.254"));
}

#[test]
#[ignore = "needs the corpus"]
fn checkmates_workbook_gives_the_values_of_its_qif_on_the_same_instances() {
    let model = corpus().join("qif/nist-inspection/BoxResults_19_samples.QIF");
    let (_, results) = tag_and_add_results(
        &model,
        &corpus().join("tables/nist_mtc_crada_box_Origin_Nikon_Touch_MultiSPC-0.xlsx"),
    );
    // CheckMate recomputes positions for its workbook.
    let is_comparable =
        |measurement: &&Value| !measurement["requirement"].as_str().unwrap().starts_with('⌖');
    let values = |results: &Value| {
        let value = |measurement: &Value| {
            (
                measurement["tag"].to_string(),
                (measurement["value"].as_str().unwrap().parse::<f64>().unwrap() * 1000.0).round()
                    as i64,
            )
        };
        let mut values: Vec<_> =
            list(&results["measurements"]).iter().filter(is_comparable).map(value).collect();
        values.sort();
        values
    };
    assert_eq!(list(&results["unmatched"]).len(), 0, "{}", results["unmatched"][0]);
    let (theirs, ours) = (values(&tag_and_add_results(&model, &model).1), values(&results));
    assert!(
        theirs.len() == ours.len()
            && theirs.iter().zip(&ours).all(|(a, b)| a.0 == b.0 && (a.1 - b.1).abs() <= 1)
    );
}

#[test]
#[ignore = "needs the corpus"]
fn all_61_of_checkmates_indices_are_reproduced() {
    let key = std::fs::read_to_string(corpus().join("keys/checkmate-ppk.csv")).unwrap();
    let mut compared = 0;
    for name in ["BoxResults_19_samples.QIF", "PlateResults_20_samples.QIF"] {
        let path = corpus().join("qif/nist-inspection").join(name);
        let (folder, _) = tag_and_add_results(&path, &path);
        let (bill, statistics) = (folder.json(&["boc", LEDGER]), folder.json(&["stats", LEDGER]));
        for row in key.lines().filter(|row| row.starts_with(name)) {
            let [_, alias, feature, n, pp, ppk] = row.split(',').collect::<Vec<_>>()[..] else {
                panic!("{row}")
            };
            let characteristic = list(&bill["characteristics"])
                .iter()
                .find(|characteristic| list(&characteristic["aliases"]).contains(&alias.into()))
                .unwrap();
            let is_match = |measurement: &&Value| {
                measurement["tag"]
                    .as_str()
                    .unwrap()
                    .starts_with(characteristic["tag"].as_str().unwrap())
                    && measurement["features"][0].as_str().unwrap_or_default() == feature
            };
            let measurement = list(&statistics["instances"]).iter().find(is_match).unwrap();
            let agrees = |field: &str, printed: &str| match (
                measurement[field].as_f64(),
                printed.parse::<f64>(),
            ) {
                (Some(ours), Ok(printed)) => {
                    (ours - printed).abs() <= (1e-3 * printed.abs()).max(5e-4)
                }
                (ours, printed) => ours.is_none() && printed.is_err(),
            };
            assert!(
                measurement["n"].as_u64() == n.parse().ok()
                    && agrees("pp", pp)
                    && agrees("ppk", ppk),
                "{row}: {} {}",
                measurement["pp"],
                measurement["ppk"]
            );
            compared += 1;
        }
    }
    assert_eq!(compared, 61);
}
