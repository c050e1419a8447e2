use hextag_samples::flange_results;

use super::*;

fn matched_and_unmatched(folder: &Folder) -> (Vec<String>, Vec<String>) {
    let results = folder.results();
    (
        lines(&results["measurements"], &["tag", "value"]),
        lines(&results["unmatched"], &["name", "reason"]),
    )
}

#[test]
fn a_uuid_outweighs_a_tag_and_only_a_tags_number_counts() {
    let folder = flange();
    let bill = folder.json(&["boc", LEDGER]);
    let uuid = instances(&bill)[5]["uuid"].as_str().unwrap().to_uppercase();
    folder.add_file("a.csv", &format!("serial,tag,uuid,value\n1,PC001,{uuid},16.01\n1,2,,88.02\n1,pc4.1,,16.03\n1,<PC004.2>,,16.04\n1,5_4,,0.05\n"), &[]);
    assert_eq!(
        matched_and_unmatched(&folder).0,
        ["PC004.3 16.01", "PC002 88.02", "PC004.1 16.03", "PC004.2 16.04", "PC005.4 0.05"]
    );
    assert_eq!(
        folder.results()["measurements"][0]["reason"],
        "the results file gives this UUID, but the tag PC001"
    );
}

#[test]
fn unmatched_measurements_are_stored_and_listed_with_reasons() {
    let folder = flange();
    let rows = "serial,tag,lower limit,upper limit,value\n1,PC004,,,16.1\n1,PC004.9,,,16.1\n1,DIAMETER1,,,16.1\n1,2,9.9,10.1,10\n";
    assert_eq!(folder.add_file("a.csv", rows, &[])["unmatched"], 4);
    let reasons = [
        "PC004 it could be any of PC004.1, PC004.2, PC004.3, PC004.4",
        "PC004.9 PC004 has no instance .9",
        "DIAMETER1 nothing in the ledger has its UUID, tag or name",
        "2 PC002 is ⌀88 +0.15/0, but the file has 9.9 to 10.1",
    ];
    assert_eq!(matched_and_unmatched(&folder), (vec![], reasons.map(String::from).to_vec()));
}

#[test]
fn a_mapping_applies_to_stored_and_later_results_until_it_is_removed() {
    let folder = flange();
    folder.add_file(
        "a.csv",
        "serial,name,feature,value\n1,Ø Bohrung,,88.1\n1,D,CIR1,16.1\n1,D,CIR2,16.2\n",
        &[],
    );
    folder.ok(&["results", "map", LEDGER, "ø bohrung=PC002", "D@CIR1=PC004.3", "D@CIR2=PC004.1"]);
    folder.add_file("b.csv", "serial,name,feature,value\n2,D,CIR2,16.3\n", &[]);
    assert_eq!(
        matched_and_unmatched(&folder).0,
        ["PC002 88.1", "PC004.3 16.1", "PC004.1 16.2", "PC004.1 16.3"]
    );
    folder.done(&["results", "map", LEDGER, "D@CIR2="]);
    assert_eq!(matched_and_unmatched(&folder).0, ["PC002 88.1", "PC004.3 16.1"]);
    assert!(folder.error(&["results", "map", LEDGER, "D=PC077"]).contains("PC077"));
}

/// The example's results with only the base tags, so that only the feature identifies the hole.
fn without_extensions() -> String {
    (1..=4).fold(flange_results(1002..1003), |text, hole| {
        text.replace(&format!("PC004.{hole}<"), "PC004<")
            .replace(&format!("PC005.{hole}<"), "PC005<")
    })
}

#[test]
fn the_measured_feature_identifies_the_instance_in_any_format() {
    let from_qif = flange();
    from_qif.add_file("r.qif", &flange_results(1002..1003), &[]);
    assert_eq!(
        (matched_and_unmatched(&from_qif).0.len(), matched_and_unmatched(&from_qif).1.len()),
        (11, 0)
    );
    let renamed = without_extensions().replace("Hole ", "CYL_9");
    let from_step = Folder::tagged(hextag_samples::flange_step());
    from_step.add_file("r.qif", &renamed, &[]);
    // With no leader to start from, STEP's numbers start one hole earlier.
    let shift_instance = |line: &String| {
        (1..=4)
            .find_map(|hole| {
                line.contains(&format!(".{hole} "))
                    .then(|| line.replace(&format!(".{hole} "), &format!(".{} ", hole % 4 + 1)))
            })
            .unwrap_or(line.clone())
    };
    assert_eq!(
        matched_and_unmatched(&from_step).0,
        matched_and_unmatched(&from_qif).0.iter().map(shift_instance).collect::<Vec<_>>()
    );
    // The two ledgers number the holes differently, so the other ledger's instance tags do not match.
    assert_eq!(from_step.add_file("tagged.qif", &flange_results(7..8), &[])["unmatched"], 8);

    let by_name = flange();
    by_name.add_file("a.csv", "serial,tag,feature,value\n1,PC004,hole 3,16.1\n", &[]);
    assert_eq!(matched_and_unmatched(&by_name).0, ["PC004.3 16.1"]);
}

#[test]
fn evidence_that_contradicts_itself_matches_nothing() {
    let swap = |text: String, first: &str, second: &str| {
        text.replace(first, "\0").replace(second, first).replace('\0', second)
    };
    for (results, count, reason) in [
        (swap(without_extensions(), "Hole 1", "Hole 2"), 4, "but the location of"),
        (
            swap(flange_results(1..2), "PC004.1<", "PC004.2<"),
            2,
            "but was measured on the feature of",
        ),
        (swap(flange_results(1..2), "PC001<", "PC002<"), 2, "but the file has"),
    ] {
        let folder = flange();
        folder.add_file("r.qif", &results, &[]);
        let (_, unmatched) = matched_and_unmatched(&folder);
        assert!(
            unmatched.len() == count && unmatched.iter().all(|line| line.contains(reason)),
            "{unmatched:?}"
        );
    }
}

#[test]
fn a_tables_unit_comes_from_its_limits_or_the_option() {
    let folder = flange();
    // 3.467 in is 88.0618 mm, and 88 to 88.15 mm is 3.4646 to 3.4705 in.
    folder.add_file(
        "a.csv",
        "serial,tag,lower limit,upper limit,value\n1,PC002,3.4646,3.4705,3.467\n",
        &[],
    );
    folder.add_file("b.csv", "serial,tag,value\n2,PC002,3.467\n", &["--unit", "in"]);
    assert_eq!(
        lines(&folder.results()["measurements"], &["value", "unit", "verdict"]),
        ["88.0618 mm pass"; 2]
    );
}

#[test]
fn results_follow_a_renumbered_tag_and_find_one_added_later() {
    let folder = flange();
    folder.add_rows("1,PC001,0.1\n1,PC020,OK\n");
    folder.ok(&["renumber", LEDGER, "PC001", "PC010"]);
    folder.ok(&["add", LEDGER, "REMOVE BURRS", "--tag", "PC020"]);
    folder.add_rows("2,PC010,0.11\n");
    assert_eq!(
        lines(&folder.results()["measurements"], &["tag", "verdict", "counts"]),
        ["PC010 pass true", "PC020 pass true", "PC010 pass true"]
    );
}
