//! `hextag lot`.

use hextag_samples::QifSketch;
use serde_json::Value;

use super::{LEDGER, PASSING_VALUES, flange, lines};
use crate::support::*;

/// Lot L of flanges, numbered from 0. `value` overrides a passing value; an empty one omits the row.
fn folder_with_lot(parts: usize, value: impl Fn(usize, &str) -> Option<String>) -> Folder {
    let mut rows = "serial,tag,value\n".to_owned();
    for (part, (tag, passing)) in (0..parts).flat_map(|part| PASSING_VALUES.map(|row| (part, row)))
    {
        let value = value(part, tag).unwrap_or(passing.to_owned());
        if !value.is_empty() {
            rows += &format!("{part},{tag},{value}\n");
        }
    }
    let folder = flange();
    folder.add_file("lot.csv", &rows, &["--lot", "L"]);
    folder
}

/// The first `defectives` parts have two oversized holes.
fn with_defectives(parts: usize, defectives: usize) -> Folder {
    folder_with_lot(parts, |part, tag| {
        (part < defectives && ["PC004.1", "PC004.3"].contains(&tag)).then(|| "16.4".to_owned())
    })
}

/// The bore and the third hole's position vary.
fn varying_value(part: usize, tag: &str) -> Option<String> {
    let step = part * 7 % 11;
    match tag {
        "PC002" => Some(format!("88.0{}", 60 + step)),
        _ => tag
            .starts_with("PC005")
            .then(|| format!("0.{}", step + if tag == "PC005.3" { 40 } else { 20 })),
    }
}

/// Judges lot L, and checks that the exit status is 0 only for an accepted lot.
fn judge_lot(folder: &Folder, size: &str, flags: &[&str]) -> Value {
    let args = ["lot", LEDGER, "--lot", "L", "--lot-size", size, "--format", "json"];
    let run = folder.run(&[&args, flags].concat());
    let lot: Value = serde_json::from_str(&run.out).expect(&run.err);
    assert_eq!(run.code, i32::from(lot["verdict"] != "accepted"));
    lot
}

/// Sets `designator`, judges the lot, and returns the result for that characteristic.
fn judge_with(folder: &Folder, designator: &str, size: &str, flags: &[&str]) -> Value {
    folder.ok(&["set", LEDGER, designator]);
    let lot = judge_lot(folder, size, flags);
    let has_tag =
        |characteristic: &&Value| designator.contains(characteristic["tag"].as_str().unwrap());
    list(&lot["characteristics"]).iter().find(has_tag).unwrap().clone()
}

fn verdict(result: &Value) -> String {
    let more = result["more"].as_u64().map_or(String::new(), |more| format!(" {more}"));
    format!("{}{more}", result["verdict"].as_str().unwrap())
}

#[test]
fn defective_parts_are_counted_against_the_plan() {
    // Letter H at 2.5: 50 parts with 3 and 4, tightened 2 and 3, reduced 20 parts with 1 and 4.
    for (parts, defectives, inspection, expected, message) in [
        (50, 3, "normal", "accepted", "accept on 3"),
        (50, 3, "tightened", "rejected", "reject on 3"),
        (4, 4, "normal", "rejected", "4 of 50 measured"),
        (42, 3, "normal", "measure_more 8", "42 of 50 measured"),
        (20, 2, "reduced", "accepted", "return to normal inspection"),
        (25, 4, "reduced", "rejected", "all 25 measured parts count against the sample of 20"),
    ] {
        let flags = ["--default", "AQL:GII,MD:2.5", "--inspection", inspection];
        let lot = judge_lot(&with_defectives(parts, defectives), "500", &flags);
        assert_eq!(
            (verdict(&lot).as_str(), list(&lot["nonconforming"]).len()),
            (expected, defectives)
        );
        assert!(lot["characteristics"][3].to_string().contains(message), "{lot}");
    }
}

#[test]
fn a_part_needs_every_instance_to_count_as_measured_but_only_one_to_fail() {
    let folder = folder_with_lot(5, |part, tag| match (part, tag) {
        (1 | 2, "PC004.4") => Some(String::new()),
        (2, "PC004.1") => Some("16.4".to_owned()),
        _ => None,
    });
    let holes = judge_with(&folder, "<PC004> /CMM:LAS:5,1/", "9", &[]);
    assert_eq!(verdict(&holes), "measure_more 2");
    assert_eq!(holes["incomplete"].to_string(), r#"["1","2"]"#);
    folder.ok(&["results", "exclude", LEDGER, "--serial", "2", "--reason", "set-up part"]);
    assert_eq!(verdict(&judge_with(&folder, "<PC004> /CMM:100%/", "9", &[])), "rejected");
    let text = folder.run(&["lot", LEDGER, "--lot", "l", "--lot-size", "9"]).out;
    assert!(text.contains("<PC004> nonconforming: 2\n") && text.ends_with("Lot: rejected\n"));
    assert!(folder.error(&["lot", LEDGER, "--lot", "L", "--lot-size", "4"]).contains("5 parts"));
    assert!(folder.error(&["lot", LEDGER, "--lot", "M", "--lot-size", "9"]).contains("no results"));
}

#[test]
fn context_alternative_and_criticality_pick_the_plan() {
    let folder = with_defectives(50, 1);
    let by_context = "/CMM:LAS:51,1/F:CMM:LAS:52,1/F-ALT:HAND:LAS:53,1/U:\"Audit\":CMM:LAS:54,1/";
    let by_class = "/CMM:AQL:GII,CD:0.0;GII,MD:2.5/";
    for (criticality, plans, flags, expected) in [
        ("", by_context, &[][..], "measure_more 1"),
        ("", by_context, &["--alternative"], "measure_more 1"),
        ("", by_context, &["--context", "first-article"], "measure_more 2"),
        ("", by_context, &["--context", "F", "--alternative"], "measure_more 3"),
        ("", by_context, &["--context", "U:audit"], "measure_more 4"),
        (">MJ>", by_class, &[], "accepted"),
        (">CR:S>", by_class, &[], "rejected"),
        (">MN>", by_class, &[], "rejected"),
        (">MJ> >KY>", by_class, &[], "rejected"),
        ("", by_class, &[], "rejected"),
        ("", "/F:CMM:100%/", &[], "needs_person"),
        ("", "/CMM/", &[], "needs_person"),
        ("", "/CMM/", &["--default", "LAS:50,1"], "accepted"),
        ("", "/CMM:RSP:\"T518\"/", &["--default", "LAS:50,1"], "needs_person"),
        ("", "/CMM:SCL:\"UDL:\"HON18\" <= 10\"/", &[], "needs_person"),
        ("", "/NVMR/", &["--default", "100%"], "not_required"),
    ] {
        let holes = judge_with(&folder, &format!("<PC004> {criticality} {plans}"), "500", flags);
        assert_eq!(verdict(&holes), expected, "{criticality} {plans} {flags:?}");
        assert_eq!(holes["nonconforming"][0], "0");
    }
}

/// Calculated with NumPy: the within sigma is the mean moving range over 1.128, or the mean range of 5 over 2.326.
#[test]
fn every_control_variable_is_calculated() {
    let folder = folder_with_lot(30, varying_value);
    let check = |tag: &str, flags: &[&str], cases: &[(&str, f64, &str)]| {
        let plans: String = cases.iter().map(|case| format!("/CMM:SCL:\"{}\"/", case.0)).collect();
        let characteristic = judge_with(&folder, &format!("<{tag}> {plans}"), "500", flags);
        for (index, (limit, value, expected)) in cases.iter().enumerate() {
            let plan_result = &characteristic["plans"][index];
            let is_near = (plan_result["value"].as_f64().unwrap() - value).abs() < 1e-4;
            assert!(is_near && plan_result["verdict"] == *expected, "{limit}: {plan_result}");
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
    // The worst hole decides, in millimeters although it has a bonus.
    check("PC005", &[], &[("UCL < 0.5", 0.5873, "rejected")]);
}

#[test]
fn a_missing_statistic_never_accepts_the_lot() {
    let folder = folder_with_lot(12, varying_value);
    for (designator, size, expected, message) in [
        ("<PC002> /CMM:SCL:\"Cpk >= 1.33\"/", "500", "measure_more 18", "needs 30 values"),
        ("<PC002> /CMM:SCL:\"Cpk >= 1.33\"/", "14", "measure_more 2", "needs 14 values"),
        ("<PC002> /CMM:SCL:\"Cpk >= 1.33\"/", "12", "accepted", "fewer than 30 values"),
        ("<PC001> /CMM:SCL:\"Cpk >= 1.33\"/", "12", "needs_person", "do not vary"),
        ("<PC005> /CMM:SCL:\"Pp >= 1.33\"/", "12", "needs_person", "one-sided"),
        ("<PC002> /CMM:SCL:\"ACL >= 88\"/", "12", "needs_person", "needs subgroups"),
        ("<PC002> /CMM:SCL:\"AOQL < 5\"/", "12", "needs_person", "needs an AQL, LAS or 100% plan"),
    ] {
        let characteristic = judge_with(&folder, designator, size, &[]);
        assert!(
            verdict(&characteristic) == expected && characteristic.to_string().contains(message),
            "{characteristic}"
        );
    }
}

#[test]
fn an_exclusion_changes_an_index_but_does_not_hide_a_defective() {
    let folder = folder_with_lot(31, |part, tag| match (part, tag) {
        (30, "PC002") => Some("88.4".to_owned()),
        _ => varying_value(part, tag),
    });
    let limit = "<PC002> /CMM:SCL:\"Ppk >= 1.33\"/";
    let before = judge_with(&folder, limit, "500", &[]);
    assert!(verdict(&before) == "rejected" && before.to_string().contains("not normal"));
    folder.ok(&["results", "exclude", LEDGER, "--serial", "30", "--reason", "tool broke"]);
    assert_eq!(verdict(&judge_with(&folder, limit, "500", &[])), "needs_person");
    assert_eq!(
        verdict(&judge_with(&folder, &format!("{limit}CMM:LAS:31,1/"), "500", &[])),
        "accepted"
    );
}

/// From SciPy, for 50 parts of 500 with 3 allowed; the AOQ is at 2 defectives in 50.
#[test]
fn outgoing_quality_is_that_of_the_characteristics_own_plan() {
    let plans = "<PC004> /CMM:LAS:50,3/CMM:SCL:AOQ<3.2/CMM:SCL:AOQL<3.2/CMM:SCL:LQL<13/";
    let characteristic = judge_with(&with_defectives(50, 2), plans, "500", &[]);
    assert_eq!(
        lines(&characteristic["plans"], &["verdict"]),
        ["accepted", "accepted", "rejected", "accepted"]
    );
    for (plan_result, expected) in
        list(&characteristic["plans"])[1..].iter().zip([3.099129, 3.499351, 12.875642])
    {
        assert!((plan_result["value"].as_f64().unwrap() - expected).abs() < 1e-6, "{plan_result}");
    }
}

#[test]
fn an_unmatched_failure_or_an_unread_annotation_holds_the_lot() {
    let (folder, inspect_all) = (with_defectives(2, 0), ["--default", "100%"]);
    folder.ok(&["add", LEDGER, "SEE NOTE 3", "--general"]);
    let lot = judge_lot(&folder, "2", &inspect_all);
    assert_eq!([&lot, &lot["characteristics"][5]].map(verdict), ["accepted", "not_required"]);
    assert_eq!(verdict(&judge_lot(&folder, "2", &["--default", "NVMR"])), "needs_person");
    folder.add_file("stray.csv", "serial,tag,value\n1,PC004,16.9\n", &["--lot", "L"]);
    let lot = judge_lot(&folder, "2", &inspect_all);
    assert!(verdict(&lot) == "needs_person" && lot["holds"][0].to_string().contains("part 1"));

    let model = QifSketch::default().flatness(101, &[32], "").flatness(103, &[999], "");
    let folder = Folder::tagged(model.to_qif());
    folder.add_file("one.csv", "serial,tag,value\n1,PC001,0.05\n", &["--lot", "L"]);
    assert!(judge_lot(&folder, "1", &inspect_all)["holds"][0].to_string().contains("103"));
    folder.ok(&["dismiss", LEDGER, "103", "--reason", "a duplicate"]);
    assert_eq!(verdict(&judge_lot(&folder, "1", &inspect_all)), "accepted");
}

#[test]
fn values_from_before_a_change_count_only_for_their_own_revision() {
    let model = |zone: &str| {
        let definition = format!("<ToleranceValue>{zone}</ToleranceValue>");
        QifSketch::default().add("Flatness", 101, &definition, &[32], "").to_qif()
    };
    let folder = Folder::tagged(model("0.1"));
    let rows: String = (0..6).map(|part| format!("{part},PC001,0.02{}\n", part * 7 % 10)).collect();
    folder.add_file("old.csv", &format!("serial,tag,value\n{rows}"), &["--lot", "L"]);
    let verdicts = || {
        let both = ["--default", "/CMM:100%/CMM:SCL:Ppk>1/"];
        lines(&judge_lot(&folder, "6", &both)["characteristics"][0]["plans"], &["verdict", "more"])
    };
    assert_eq!(verdicts(), ["accepted null"; 2]);
    folder.revise(model("0.08"), &[]);
    assert_eq!(verdicts(), ["accepted null"; 2]);
    // Any new value makes them parts of the new revision.
    let rows: String = (0..6).map(|part| format!("{part},Weight,1\n")).collect();
    folder.add_file("new.csv", &format!("serial,tag,value\n{rows}"), &["--lot", "L"]);
    assert_eq!(verdicts(), ["measure_more 6"; 2]);
}
