//! `hextag lot`.

use hextag_samples::QifSketch;
use serde_json::Value;

use super::{GOOD, LEDGER, flange, lines};
use crate::support::*;

/// Lot L of flanges, with parts from 0. `value` replaces a good value, and an empty one is left out.
fn lot_of(parts: usize, value: impl Fn(usize, &str) -> Option<String>) -> Folder {
    let mut rows = "serial,tag,value\n".to_owned();
    for (part, (tag, good)) in (0..parts).flat_map(|part| GOOD.map(|row| (part, row))) {
        let value = value(part, tag).unwrap_or(good.to_owned());
        if !value.is_empty() {
            rows += &format!("{part},{tag},{value}\n");
        }
    }
    let folder = flange();
    folder.add_file("lot.csv", &rows, &["--lot", "L"]);
    folder
}

/// The first `bad` parts have two holes that are too large.
fn with_defectives(parts: usize, bad: usize) -> Folder {
    lot_of(parts, |part, tag| {
        (part < bad && ["PC004.1", "PC004.3"].contains(&tag)).then(|| "16.4".to_owned())
    })
}

/// The bore and the third hole's position vary.
fn varying(part: usize, tag: &str) -> Option<String> {
    let step = part * 7 % 11;
    match tag {
        "PC002" => Some(format!("88.0{}", 60 + step)),
        _ => tag
            .starts_with("PC005")
            .then(|| format!("0.{}", step + if tag == "PC005.3" { 40 } else { 20 })),
    }
}

/// Lot L, whose exit status must be 0 just if it is accepted.
fn dispose(folder: &Folder, size: &str, flags: &[&str]) -> Value {
    let args = ["lot", LEDGER, "--lot", "L", "--lot-size", size, "--format", "json"];
    let run = folder.run(&[&args, flags].concat());
    let lot: Value = serde_json::from_str(&run.out).expect(&run.err);
    assert_eq!(run.code, i32::from(lot["verdict"] != "accepted"));
    lot
}

/// One characteristic, once it has this designator.
fn under(folder: &Folder, designator: &str, size: &str, flags: &[&str]) -> Value {
    folder.ok(&["set", LEDGER, designator]);
    let lot = dispose(folder, size, flags);
    let is_own = |one: &&Value| designator.contains(one["tag"].as_str().unwrap());
    list(&lot["characteristics"]).iter().find(is_own).unwrap().clone()
}

fn verdict(of: &Value) -> String {
    let more = of["more"].as_u64().map_or(String::new(), |more| format!(" {more}"));
    format!("{}{more}", of["verdict"].as_str().unwrap())
}

#[test]
fn defective_parts_are_counted_against_the_plan() {
    // Letter H at 2.5: 50 parts with 3 and 4, tightened 2 and 3, reduced 20 parts with 1 and 4.
    for (parts, bad, inspection, expected, says) in [
        (50, 3, "normal", "accepted", "accept on 3"),
        (50, 3, "tightened", "rejected", "reject on 3"),
        (4, 4, "normal", "rejected", "4 of 50 measured"),
        (42, 3, "normal", "measure_more 8", "42 of 50 measured"),
        (20, 2, "reduced", "accepted", "return to normal inspection"),
        (25, 4, "reduced", "rejected", "all 25 parts count against the sample of 20"),
    ] {
        let flags = ["--default", "AQL:GII,MD:2.5", "--inspection", inspection];
        let lot = dispose(&with_defectives(parts, bad), "500", &flags);
        assert_eq!((verdict(&lot).as_str(), list(&lot["nonconforming"]).len()), (expected, bad));
        assert!(lot["characteristics"][3].to_string().contains(says), "{lot}");
    }
}

#[test]
fn a_part_is_measured_only_with_every_instance_but_fails_by_one() {
    let folder = lot_of(5, |part, tag| match (part, tag) {
        (1 | 2, "PC004.4") => Some(String::new()),
        (2, "PC004.1") => Some("16.4".to_owned()),
        _ => None,
    });
    let holes = under(&folder, "<PC004> /CMM:LAS:5,1/", "9", &[]);
    assert_eq!(verdict(&holes), "measure_more 2");
    assert_eq!(holes["incomplete"].to_string(), r#"["1","2"]"#);
    folder.ok(&["results", "exclude", LEDGER, "--serial", "2", "--reason", "set-up part"]);
    assert_eq!(verdict(&under(&folder, "<PC004> /CMM:100%/", "9", &[])), "rejected");
    let text = folder.run(&["lot", LEDGER, "--lot", "l", "--lot-size", "9"]).out;
    assert!(text.contains("<PC004> nonconforming: 2\n") && text.ends_with("Lot: rejected\n"));
    assert!(folder.error(&["lot", LEDGER, "--lot", "L", "--lot-size", "4"]).contains("5 parts"));
    assert!(folder.error(&["lot", LEDGER, "--lot", "M", "--lot-size", "9"]).contains("no results"));
}

#[test]
fn context_alternative_and_criticality_pick_the_plan() {
    let folder = with_defectives(50, 1);
    let several = "/CMM:LAS:51,1/F:CMM:LAS:52,1/F-ALT:HAND:LAS:53,1/U:\"Audit\":CMM:LAS:54,1/";
    let list = "/CMM:AQL:GII,CD:0.0;GII,MD:2.5/";
    for (lead, plans, flags, expected) in [
        ("", several, &[][..], "measure_more 1"),
        ("", several, &["--alternative"], "measure_more 1"),
        ("", several, &["--context", "first-article"], "measure_more 2"),
        ("", several, &["--context", "F", "--alternative"], "measure_more 3"),
        ("", several, &["--context", "U:audit"], "measure_more 4"),
        (">MJ>", list, &[], "accepted"),
        (">CR:S>", list, &[], "rejected"),
        (">MN>", list, &[], "rejected"),
        (">MJ> >KY>", list, &[], "rejected"),
        ("", list, &[], "rejected"),
        ("", "/F:CMM:100%/", &[], "needs_person"),
        ("", "/CMM/", &[], "needs_person"),
        ("", "/CMM/", &["--default", "LAS:50,1"], "accepted"),
        ("", "/CMM:RSP:\"T518\"/", &["--default", "LAS:50,1"], "needs_person"),
        ("", "/CMM:SCL:\"UDL:\"HON18\" <= 10\"/", &[], "needs_person"),
        ("", "/NVMR/", &["--default", "100%"], "not_required"),
    ] {
        let holes = under(&folder, &format!("<PC004> {lead} {plans}"), "500", flags);
        assert_eq!(verdict(&holes), expected, "{lead} {plans} {flags:?}");
        assert_eq!(holes["nonconforming"][0], "0");
    }
}

/// Worked with NumPy: the within sigma is the mean moving range over 1.128, or the mean range of 5 over 2.326.
#[test]
fn every_control_variable_is_worked_out() {
    let folder = lot_of(30, varying);
    let check = |tag: &str, flags: &[&str], cases: &[(&str, f64, &str)]| {
        let plans: String = cases.iter().map(|case| format!("/CMM:SCL:\"{}\"/", case.0)).collect();
        let own = under(&folder, &format!("<{tag}> {plans}"), "500", flags);
        for (at, (limit, value, expected)) in cases.iter().enumerate() {
            let ruling = &own["plans"][at];
            let is_near = (ruling["value"].as_f64().unwrap() - value).abs() < 1e-4;
            assert!(is_near && ruling["verdict"] == *expected, "{limit}: {ruling}");
        }
    };
    let individuals = [
        ("Cp > 5", 5.4886, "accepted"),
        ("Cpk >= 4.762", 4.7617, "rejected"),
        ("CpkL > 4", 4.7617, "accepted"),
        ("CpkU > 4", 6.2155, "accepted"),
        ("Pp > 8", 7.7232, "rejected"),
        ("Ppk > 6", 6.7003, "accepted"),
        ("PpkL > 6", 6.7003, "accepted"),
        ("PpkU > 6", 8.7461, "accepted"),
        ("Pm > 6", 7.7232, "accepted"),
        ("Pmk > 6", 6.7003, "accepted"),
        ("PmkL > 6", 6.7003, "accepted"),
        ("PmkU > 6", 8.7461, "accepted"),
        ("QK < 0.01", 0.01186, "rejected"),
        ("LCL > 88.05", 88.0514, "accepted"),
        ("UCL <= 88.07", 88.0787, "rejected"),
        ("LCU <= 88.08", 88.0787, "accepted"),
    ];
    check("PC002", &[], &individuals);
    let grouped = [
        ("Cpk > 5", 5.8210, "accepted"),
        ("ACL > 88", 88.0062, "accepted"),
        ("ACL < 88.14", 88.1438, "rejected"),
    ];
    check("PC002", &["--subgroup", "5"], &grouped);
    // The worst hole decides, in millimetres although it has a bonus.
    check("PC005", &[], &[("UCL < 0.5", 0.5873, "rejected")]);
}

#[test]
fn a_figure_that_is_lacking_never_accepts() {
    let folder = lot_of(12, varying);
    for (designator, size, expected, says) in [
        ("<PC002> /CMM:SCL:\"Cpk >= 1.33\"/", "500", "measure_more 18", "needs 30 values"),
        ("<PC002> /CMM:SCL:\"Cpk >= 1.33\"/", "14", "measure_more 2", "needs 14 values"),
        ("<PC002> /CMM:SCL:\"Cpk >= 1.33\"/", "12", "accepted", "fewer than 30 values"),
        ("<PC001> /CMM:SCL:\"Cpk >= 1.33\"/", "12", "needs_person", "do not vary"),
        ("<PC005> /CMM:SCL:\"Pp >= 1.33\"/", "12", "needs_person", "one-sided"),
        ("<PC002> /CMM:SCL:\"ACL >= 88\"/", "12", "needs_person", "needs subgroups"),
        ("<PC002> /CMM:SCL:\"AOQL < 5\"/", "12", "needs_person", "plan beside it"),
    ] {
        let own = under(&folder, designator, size, &[]);
        assert!(verdict(&own) == expected && own.to_string().contains(says), "{own}");
    }
}

#[test]
fn an_exclusion_mends_an_index_but_not_a_defective() {
    let folder = lot_of(31, |part, tag| match (part, tag) {
        (30, "PC002") => Some("88.4".to_owned()),
        _ => varying(part, tag),
    });
    let limit = "<PC002> /CMM:SCL:\"Ppk >= 1.33\"/";
    let before = under(&folder, limit, "500", &[]);
    assert!(verdict(&before) == "rejected" && before.to_string().contains("not normal"));
    folder.ok(&["results", "exclude", LEDGER, "--serial", "30", "--reason", "tool broke"]);
    assert_eq!(verdict(&under(&folder, limit, "500", &[])), "needs_person");
    assert_eq!(verdict(&under(&folder, &format!("{limit}CMM:LAS:31,1/"), "500", &[])), "accepted");
}

/// From SciPy, for 50 parts of 500 with 3 allowed; the AOQ is at 2 defectives in 50.
#[test]
fn outgoing_quality_is_that_of_the_characteristics_own_plan() {
    let plans = "<PC004> /CMM:LAS:50,3/CMM:SCL:AOQ<3.2/CMM:SCL:AOQL<3.2/CMM:SCL:LQL<13/";
    let own = under(&with_defectives(50, 2), plans, "500", &[]);
    assert_eq!(
        lines(&own["plans"], &["verdict"]),
        ["accepted", "accepted", "rejected", "accepted"]
    );
    for (ruling, expected) in list(&own["plans"])[1..].iter().zip([3.099129, 3.499351, 12.875642]) {
        assert!((ruling["value"].as_f64().unwrap() - expected).abs() < 1e-6, "{ruling}");
    }
}

#[test]
fn a_stray_failure_or_an_unread_annotation_holds_the_lot() {
    let (folder, every) = (with_defectives(2, 0), ["--default", "100%"]);
    folder.ok(&["add", LEDGER, "SEE NOTE 3", "--general"]);
    let lot = dispose(&folder, "2", &every);
    assert_eq!([&lot, &lot["characteristics"][5]].map(verdict), ["accepted", "not_required"]);
    assert_eq!(verdict(&dispose(&folder, "2", &["--default", "NVMR"])), "needs_person");
    folder.add_file("stray.csv", "serial,tag,value\n1,PC004,16.9\n", &["--lot", "L"]);
    let lot = dispose(&folder, "2", &every);
    assert!(verdict(&lot) == "needs_person" && lot["holds"][0].to_string().contains("part 1"));

    let model = QifSketch::default().flatness(101, &[32], "").flatness(103, &[999], "");
    let folder = Folder::tagged(model.to_qif());
    folder.add_file("one.csv", "serial,tag,value\n1,PC001,0.05\n", &["--lot", "L"]);
    assert!(dispose(&folder, "1", &every)["holds"][0].to_string().contains("103"));
    folder.ok(&["dismiss", LEDGER, "103", "--reason", "a duplicate"]);
    assert_eq!(verdict(&dispose(&folder, "1", &every)), "accepted");
}

#[test]
fn values_from_before_a_change_do_not_count() {
    let model = |zone: &str| {
        let definition = format!("<ToleranceValue>{zone}</ToleranceValue>");
        QifSketch::default().add("Flatness", 101, &definition, &[32], "").to_qif()
    };
    let folder = Folder::tagged(model("0.1"));
    let rows: String = (0..6).map(|part| format!("{part},PC001,0.02{}\n", part * 7 % 10)).collect();
    folder.add_file("old.csv", &format!("serial,tag,value\n{rows}"), &["--lot", "L"]);
    let verdicts = || {
        let both = ["--default", "/CMM:100%/CMM:SCL:Ppk>1/"];
        lines(&dispose(&folder, "6", &both)["characteristics"][0]["plans"], &["verdict", "more"])
    };
    assert_eq!(verdicts(), ["accepted null"; 2]);
    folder.revise(model("0.08"), &[]);
    assert_eq!(verdicts(), ["measure_more 6"; 2]);
}
