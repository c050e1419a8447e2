//! Real revisions, and one design through different translators.

use serde_json::Value;

use super::{corpus, files};
use crate::revisions::outcomes;
use crate::support::*;

/// Tags the first file and revises the ledger to each of the others. Returns the revision report
/// (null for the first file) and the bill after each step.
fn revise_through(paths: &[String]) -> Vec<(Value, Value)> {
    let folder = Folder::new();
    folder.write("m.model", std::fs::read(&paths[0]).unwrap());
    let first = folder.json(&["tag", "m.model"]);
    let step = |path: &String| {
        (folder.json(&["revise", "m.hextag.json", path]), folder.json(&["boc", "m.hextag.json"]))
    };
    [(Value::Null, first)].into_iter().chain(paths[1..].iter().map(step)).collect()
}

fn series(name: &str) -> Vec<String> {
    files(&corpus().join("step").join(name), "stp")
        .iter()
        .map(|path| path.to_str().unwrap().to_owned())
        .collect()
}

fn hole_identities(bill: &Value) -> Vec<[&Value; 4]> {
    let rows = list(&bill["characteristics"]).iter().filter(|row| row["kind"] != "curve_length");
    rows.map(|row| [&row["kind"], &row["tag"], &row["uuid"], &row["state"]]).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn the_plate_keeps_both_identities_through_every_step_and_from_nx_to_creo() {
    let (nx, creo) = (series("plate-nx"), series("plate-creo"));
    let mut sequences = vec![nx.clone(), series("plate-nx-2"), creo.clone()];
    sequences.extend(
        nx.iter().flat_map(|from| creo.iter().map(move |to| vec![from.clone(), to.clone()])),
    );
    for paths in &sequences {
        let steps = revise_through(paths);
        assert_eq!(hole_identities(&steps[0].1).len(), 2);
        steps.iter().for_each(|(_, bill)| {
            assert_eq!(hole_identities(bill), hole_identities(&steps[0].1), "{paths:?}")
        });
    }
    let to_0_1 = &revise_through(&creo[..2])[1].0;
    let diameter =
        list(&to_0_1["changes"]).iter().find(|change| change["outcome"] == "changed").unwrap();
    assert_eq!(diameter["differences"][0]["effect"], "tightened");
    assert_eq!(outcomes(&revise_through(&sequences[1][..2])[1].0), ["PC001 moved", "PC002 moved"]);
}

#[test]
#[ignore = "needs the corpus"]
fn nist_models_carry_from_qif_to_step_and_from_older_step_to_newer() {
    let path = |path: String| corpus().join(path).to_str().unwrap().to_owned();
    let qif = |name| path(format!("qif/3.0/NISTmodels/nist_{name}.qif"));
    let [older, newer] = ["nist-older", "nist"]
        .map(|folder| move |name: &str| path(format!("step/{folder}/nist_{name}.stp")));
    for paths in [
        vec![
            qif("ctc_01_asme1_ap242"),
            older("ctc_01_asme1_ap242"),
            newer("ctc_01_asme1_ap242-e1"),
        ],
        vec![
            qif("ftc_06_asme1_ap242"),
            older("ftc_06_asme1_ap242"),
            newer("ftc_06_asme1_ap242-e2"),
        ],
        vec![qif("ftc_06_asme1_ap242"), newer("ftc_06_asme1_ap242-e2")],
        vec![qif("ftc_08_asme1_ap242-1"), older("ftc_08_asme1_ap242-1")],
        vec![older("ctc_02_asme1_ap242-1"), newer("ctc_02_asme1_ap242-e2")],
    ] {
        for pair in revise_through(&paths).windows(2) {
            let [(_, before), (report, after)] = pair else { unreachable!() };
            assert_eq!(report["summary"]["removed"], 0, "{paths:?}");
            let changes = list(&report["changes"]).iter();
            let mut fields = changes.flat_map(|change| texts(&change["differences"], "field"));
            assert!(
                !fields.any(|field| ["direction", "feature side"].contains(&field)),
                "{paths:?}"
            );
            // These translators keep the CAD model's name for each annotation, which is a check on the match.
            let names = |bill: &Value| {
                list(&bill["characteristics"])
                    .iter()
                    .map(|row| (row["tag"].clone(), row["name"].clone()))
                    .collect::<Vec<_>>()
            };
            assert!(
                paths[0].contains("ctc_02")
                    || names(before).iter().all(|named| names(after).contains(named)),
                "{paths:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_zones_of_ctc_03_are_reported_as_a_unit_mix_up_and_another_part_is_refused() {
    let path = |path: &str| corpus().join(path).to_str().unwrap().to_owned();
    let (folder, step) = (Folder::new(), path("step/nist/nist_ctc_03_asme1_ap242-e2.stp"));
    let run = folder.run(&["diff", &step, &path("qif/3.0/NISTmodels/nist_ctc_03_asme1_ap242.qif")]);
    assert_eq!(run.code, 1);
    // The design has 13 frames.
    assert_eq!(
        run.out
            .lines()
            .filter(|line| line.contains("tolerance:")
                && line.contains("inches and millimeters may be mixed up"))
            .count(),
        13
    );

    folder.ok(&["tag", &step]);
    for other in series("nist")
        .iter()
        .chain(&series("plate-nx"))
        .filter(|other| **other != step && !other.contains("ap203") && !other.contains("-tg"))
    {
        assert!(
            folder
                .error(&["revise", "nist_ctc_03_asme1_ap242-e2.hextag.json", other])
                .contains("error[model/other-part]"),
            "{other}"
        );
    }
}
