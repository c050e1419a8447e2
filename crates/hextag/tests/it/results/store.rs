use std::process::Stdio;

use hextag_samples::{flange_b, flange_results};

use super::*;

fn measurement_count(folder: &Folder) -> usize {
    list(&folder.results()["measurements"]).len()
}

#[test]
fn a_file_is_added_once_however_it_is_saved_and_can_be_undone() {
    let folder = flange();
    let clean = format!("serial,tag,value\n{}", passing_rows("1"));
    assert_eq!(folder.add_file("a.csv", &clean, &[])["added"], 11);
    let resaved = format!(
        "\u{FEFF}{}",
        clean.replace(',', ";").replace('\n', "\r\n").replace("88.08", "88.080")
    );
    assert_eq!(folder.add_file("copy.csv", &resaved, &[])["added"], 0);
    let grown = folder.add_file("a.csv", &(clean + &passing_rows("2")), &[]);
    assert_eq!([&grown["added"], &grown["known"]], [11, 11]);
    folder.ok(&["results", "undo", LEDGER]);
    assert_eq!(lines(&folder.results()["parts"], &["serial"]), ["1"]);
    assert_eq!(folder.done(&["results", "add", LEDGER, "a.csv"])["added"], 11);
    assert!(folder.error(&["results", "undo", LEDGER, "2"]).contains("no import 2"));

    assert_eq!(
        ["x.csv", "y.csv"]
            .map(|name| folder.add_file(name, "tag,value\nPC001,0.1\n", &[])["added"].clone()),
        [1, 0]
    );
}

#[test]
fn a_later_measurement_counts_and_both_are_kept() {
    let folder = flange();
    let measured_on = |date: &str, value: &str| {
        format!("serial,tag,value,date,operator,device,lot\n1,PC001,{value},{date},QA 2,CMM 1,L7\n")
    };
    folder.add_file("a.csv", &measured_on("2026-03-02", "0.2"), &[]);
    folder.add_file("b.csv", &measured_on("2026-03-04", "0.1"), &[]);
    folder.add_file("c.csv", &measured_on("2026-03-01", "0.3"), &[]);
    let results = folder.results();
    assert_eq!(
        lines(&results["measurements"], &["value", "counts", "file"]),
        ["0.2 false a.csv", "0.1 true b.csv", "0.3 false c.csv"]
    );
    assert_eq!(
        lines(&results["measurements"], &["time", "operator", "device", "lot", "revision"])[1],
        "2026-03-04 QA 2 CMM 1 L7 A"
    );
    folder.add_rows("1,PC001,0.4\n");
    assert_eq!(lines(&folder.results()["parts"], &["verdict"]), ["fail"]);
    // The same number in another lot is another part.
    folder.add_file("d.csv", &measured_on("2026-04-01", "0.1").replace("L7", "L8"), &[]);
    assert_eq!(
        lines(
            &folder.done(&["results", "list", LEDGER, "--lot", "L8"])["parts"],
            &["serial", "verdict"]
        ),
        ["1 incomplete"]
    );
}

#[test]
fn a_measurement_keeps_the_limits_of_its_revision() {
    let folder = flange();
    folder.add_rows(&passing_rows("1").replace("88.08", "88.12"));
    folder.write("b.qif", flange_b());
    folder.done(&["revise", LEDGER, "b.qif"]);
    folder.add_rows("2,PC002,88.12\n");
    folder.add_file(
        "late.csv",
        "serial,tag,value\n3,PC002,88.12\n3,PC001,0.1\n",
        &["--revision", "A"],
    );
    // The bore was 88 to 88.15, and is 88 to 88.1.
    let history = &folder.json(&["query", LEDGER, "PC002"])["measurements"];
    assert_eq!(
        lines(history, &["serial", "revision", "verdict", "counts"]),
        ["1 A pass true", "2 B fail true", "3 A pass true"]
    );
    assert_eq!(
        lines(&folder.json(&["query", LEDGER, "PC005.2"])["measurements"], &["tag", "bonus"]),
        ["PC005.2 0.2"]
    );
    assert_eq!(
        lines(&folder.results()["parts"], &["revision", "verdict"]),
        ["A pass", "B fail", "A incomplete"]
    );
}

/// Writes `count` results files of ten parts each into the folder `name`.
fn write_files(folder: &Folder, name: &str, first: u32, count: u32) {
    for start in (0..count).map(|file| first + 10 * file) {
        folder.write(&format!("{name}/{start}.qif"), flange_results(start..start + 10));
    }
}

#[test]
fn two_importers_at_once_both_succeed() {
    let folder = flange();
    write_files(&folder, "a", 0, 6);
    write_files(&folder, "b", 40, 6);
    let start = |name| {
        folder
            .command(&["results", "add", LEDGER, name])
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap()
    };
    assert!(
        ["a", "b"].map(start).iter_mut().all(|child| child.wait().unwrap().code().unwrap() < 2)
    );
    assert_eq!(measurement_count(&folder), 100 * 11);
}

/// At the file size limit, SIGXFSZ kills the process in the middle of a write. If the signal is
/// ignored, the write fails as on a full disk.
#[cfg(unix)]
#[test]
fn a_kill_or_a_full_disk_loses_nothing_and_stores_no_part_of_a_file() {
    for signal in ["", "trap '' XFSZ;"] {
        let folder = flange();
        folder.add_rows(&passing_rows("first"));
        folder.write("large.qif", flange_results(0..200));
        let blocks = folder.path("m.results.db").metadata().unwrap().len() / 512 + 16;
        let script = format!(
            "{signal} ulimit -f {blocks}; exec '{}' results add {LEDGER} large.qif",
            env!("CARGO_BIN_EXE_hextag")
        );
        let output = std::process::Command::new("sh")
            .args(["-c", &script])
            .current_dir(folder.path("."))
            .output()
            .unwrap();
        assert_eq!(output.status.code(), (!signal.is_empty()).then_some(2));
        assert_eq!(measurement_count(&folder), 11);
        assert_eq!(folder.done(&["results", "add", LEDGER, "large.qif"])["added"], 2200);
    }
}

#[test]
fn a_bad_file_stops_no_other_and_is_named() {
    let folder = flange();
    folder.write("in/good.csv", format!("serial,tag,value\n{}", passing_rows("1")));
    folder.write("in/cut.qif", &flange_results(5..6)[..3000]);
    folder.write("in/notes.txt", "Call the plater on Monday.\n");
    folder.write("in/unsure.csv", "serial;tag;value\n2;PC001;1,234\n");
    let run = folder.run(&["results", "add", LEDGER, "in"]);
    assert_eq!((run.code, measurement_count(&folder)), (1, 11));
    assert!(
        ["cut.qif:", "--decimal", "2 files not read"].iter().all(|text| run.err.contains(text)),
        "{}",
        run.err
    );
    assert!(folder.error(&["results", "add", LEDGER, "m.qif"]).contains("no measurements"));
    assert!(
        folder
            .error(&["results", "add", LEDGER, "in/good.csv", "--serial", "7"])
            .contains("serial number 1, not 7")
    );
    assert!(
        folder.error(&["results", "list", LEDGER, "--serial", "7"]).contains("serial number 7")
    );
}

#[test]
fn a_newer_store_or_another_file_is_refused_and_left_alone() {
    let folder = flange();
    folder.add_rows(&passing_rows("1"));
    let mut newer = std::fs::read(folder.path("m.results.db")).unwrap();
    // SQLite stores `user_version` in bytes 60 to 63.
    newer[63] = 99;
    for (content, code, message) in [
        (newer, "[results/store-too-new]", "in format 99"),
        (
            b"Some other file, of more than a few bytes".to_vec(),
            "[results/store-damaged]",
            "not a hextag results store",
        ),
    ] {
        folder.write("m.results.db", &content);
        let error = folder.error(&["results", "add", LEDGER, "rows.csv"]);
        assert!(error.contains(code) && error.contains(message), "{error}");
        assert_eq!(std::fs::read(folder.path("m.results.db")).unwrap(), content);
    }
}

#[test]
fn an_old_value_never_comes_back_over_a_later_failure() {
    let folder = flange();
    let failed = || lines(&folder.results()["parts"], &["failed"]);
    let sheet = "serial,tag,value\n1,PC002,88.05\n";
    folder.add_file("sheet.csv", sheet, &[]);
    folder.add_file("again.csv", "serial,tag,value,date\n1,PC002,88.3,2026-03-10\n", &[]);
    assert_eq!(folder.add_file("sheet.csv", sheet, &["--lot", "L1"])["added"], 0);
    assert_eq!(folder.add_file("sheet.csv", &format!("{sheet}1,PC001,0.01\n"), &[])["added"], 1);
    let copy = &folder.add_file("copy.csv", sheet, &[])["files"][0];
    assert_eq!(texts(&copy["diagnostics"], "code"), ["store/old-values-repeated"]);
    assert!(copy["warnings"][0].as_str().unwrap().contains("measured again since"), "{copy}");
    folder.add_rows("1,PC002,88.4\n");
    folder.add_file("old.csv", "serial,tag,value,date\n1,PC002,88.1,2026-03-01\n", &[]);
    assert_eq!(failed(), [r#"["PC002"]"#]);
    assert!(
        folder.ok(&["results", "undo", LEDGER, "1"]).err.contains("sheet.csv has some of these")
    );
}

#[test]
fn a_changed_size_limit_invalidates_the_bonus_that_depends_on_it() {
    let folder = flange();
    folder.add_rows(&passing_rows("1"));
    // The bore's MMC goes from 88 to 88.05.
    folder.write(
        "b.qif",
        hextag_samples::flange().replacen("<MinValue>0</MinValue>", "<MinValue>0.05</MinValue>", 1),
    );
    folder.done(&["revise", LEDGER, "b.qif"]);
    // A new value makes it a part of the new revision.
    folder.add_file("again.csv", "serial,tag,value\n1,PC001,0.04\n", &[]);
    assert_eq!(lines(&folder.results()["parts"], &["unmeasured"]), [r#"["PC002","PC003"]"#]);
}
