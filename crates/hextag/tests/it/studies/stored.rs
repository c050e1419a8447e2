//! Studies of what the results store holds.

use super::*;

/// The flange, with [`GAUGE`] measured on a hole as 16.0487 to 16.0549: one file for each trial.
pub fn gauged() -> Folder {
    let folder = Folder::tagged(hextag_samples::flange());
    for (column, appraiser) in [(1, "A"), (2, "A"), (3, "B"), (4, "B")] {
        let row = |line: &str| {
            let cells: Vec<_> = line.split(',').collect();
            format!(
                "{0},{appraiser},PC004.1,16.0{1}\n{0},{appraiser},PC001,0.0{1}\n",
                cells[0],
                cells[column].replace('.', "")
            )
        };
        let rows: String = GAUGE.lines().skip(1).map(row).collect();
        folder.write("r.csv", format!("serial,operator,tag,value\n{rows}"));
        folder.done(&["results", "add", "m.hextag.json", "r.csv"]);
    }
    folder
}

#[test]
fn a_gage_study_uses_every_repeat_and_other_studies_only_the_latest() {
    let folder = gauged();
    let gage = first(folder.study("grr m.hextag.json --tag PC004.1"));
    assert_near(&gage, &[("grr", 0.0004987484), ("n", 16.0), ("appraisers", 2.0)], 1e-6);
    // The last trial of each part: 508, 521, 497 and 549.
    let simple = first(folder.study("simple m.hextag.json --tag PC004.1"));
    assert_near(&simple, &[("mean", 16.051875), ("n", 4.0)], 1e-12);
    let bias = first(folder.study("bias m.hextag.json --tag PC004.1 --serial 1 --reference 16.05"));
    assert_near(&bias, &[("bias", 0.00055)], 1e-9);
    assert_eq!(folder.study("first-article m.hextag.json")["status"], "undecided");
    assert_eq!(folder.study("first-article m.hextag.json --tag PC004.1")["status"], "pass");
}

#[test]
fn repeats_may_be_in_one_file() {
    let folder = Folder::tagged(hextag_samples::flange());
    let mut rows = String::from("serial,operator,tag,value\n");
    for cells in GAUGE.lines().skip(1).map(|line| line.split(',').collect::<Vec<_>>()) {
        for (value, appraiser) in cells[1..].iter().zip(["A", "A", "B", "B"]) {
            rows += &format!("{},{appraiser},PC004.1,16.0{}\n", cells[0], value.replace('.', ""));
        }
    }
    folder.write("r.csv", rows);
    folder.done(&["results", "add", "m.hextag.json", "r.csv"]);
    assert_near(&first(folder.study("grr m.hextag.json")), &[("grr", 0.0004987484)], 1e-6);
}
