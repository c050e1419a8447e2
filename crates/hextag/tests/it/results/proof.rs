//! Each way in which a sheet could hide a bad value, and the look-alikes that must still pass.
//!
//! Balloon 1 is a bore of 9.9 to 10.1, and balloon 2 a flatness of at most 0.05.

use hextag::{ImportOptions, ImportSettings, PartVerdict, Project};
use rust_xlsxwriter::{Color, Format, Formula, Note, Shape, Workbook, Worksheet};

use crate::support::Folder;

const BORE_AND_FLATNESS: &str = "1,Ø10 ±0.1\n2,⏥ 0.05\n";

/// The verdict of part 7 as `pass`, `fail` or `incomplete`, or `refused` if it was not stored.
fn verdict_for(balloons: &str, file: &[u8]) -> &'static str {
    let folder = tempfile::tempdir().unwrap();
    let project = Project::in_folder(folder.path()).unwrap();
    std::fs::write(folder.path().join("list.csv"), format!("Balloon,Requirement\n{balloons}"))
        .unwrap();
    std::fs::write(folder.path().join("sheet"), file).unwrap();
    let mut options = ImportOptions::default();
    options.unit = Some("mm".parse().unwrap());
    project.import_table("part.hextag.json", "list.csv", &options).unwrap();
    let Ok(added) = project.add_results("part.hextag.json", &["sheet"], &ImportSettings::default())
    else {
        return "refused";
    };
    match added.summary.parts.iter().find(|part| part.serial == "7").map(|part| part.verdict) {
        Some(PartVerdict::Pass) => "pass",
        Some(PartVerdict::Fail) => "fail",
        Some(_) => "incomplete",
        None => "refused",
    }
}

/// Each sheet has `/` between its rows.
fn assert_verdicts_for(balloons: &str, expected: &str, sheets: &[&str]) {
    let verdicts = sheets
        .iter()
        .map(|sheet| (verdict_for(balloons, sheet.replace(" / ", "\n").as_bytes()), sheet));
    let wrong: Vec<_> = verdicts.filter(|(verdict, _)| *verdict != expected).collect();
    assert!(wrong.is_empty(), "expected {expected}: {wrong:#?}");
}

fn assert_verdicts(expected: &str, sheets: &[&str]) {
    assert_verdicts_for(BORE_AND_FLATNESS, expected, sheets);
}

#[test]
fn a_bad_value_is_found_in_any_column_of_results() {
    assert_verdicts(
        "fail",
        &[
            "Serial,Tag,Specification,,Actual, / ,,Min,Max,Min,Max / 7,1,9.9,10.1,9.95,10.3",
            "Serial,Tag,Min,Max,CMM / 7,1,9.9,10.1,10.3",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,-0.03 to 0.03",
            "Serial,Tag,Actual min,Actual max / 7,1,10.0,10.0 / 7,2,0.07,0.01",
            "Serial,Tag,Value,Actual / 7,1,10,10.3 / 7,2,0.05,0.01",
            "Serial,Tag,Trial 1,Trial 2 / 7,1,10.0,10.3 / 7,2,0.01,0.01",
            "Serial: 7 / Tag,1,2,3 / 1,10.0,10.3,10.0 / 2,0.01,0.01,0.01",
            "Serial: 7 / Tag,0°,90° / 1,10.0,10.3 / 2,0.01,0.01",
            "Serial: 7 / Tag,5 mm,20 mm / 1,10.0,10.3 / 2,0.01,0.01",
            "Serial: 7 / Tag,End 1,End 2 / 1,10.0,10.3 / 2,0.01,0.01",
            "Serial: 7 / Tag,Value,Tag,Value / 1,10.0,2,0.2",
            "Method,Serial,Tag,Value / CMM,7,1,10.3 / Caliper,7,1,10.0 / Caliper,7,2,0.01",
            "Serial,Tag,Value / 7.0,1,10.3 / 7,1,10.0 / 7,2,0.01",
        ],
    );
}

#[test]
fn a_unit_is_found_wherever_the_sheet_gives_it() {
    // 0.003 in is 0.076 mm.
    assert_verdicts(
        "fail",
        &[
            "Serial,Tag,Value,U/M / 7,1,10.0,mm / 7,2,0.003,in",
            "Serial,Tag,Value,Scale / 7,1,10.0,mm / 7,2,0.003,inch",
            "Serial,Tag,Value / ,,(in) / 7,1,0.394 / 7,2,0.003",
            "All dimensions are in inches / Serial,Tag,Value / 7,1,0.394 / 7,2,0.003",
            "Serial,Tag,Nominal,+Tol,-Tol,Meas / 7,1,0.3937,0.0039,0.0039,0.3945 / 7,2,0,0.0020,0,0.0031",
        ],
    );
    assert_verdicts(
        "incomplete",
        &[
            "Serial,Tag,Value / 7,1,0.394 / 7,2,0.003",
            "Serial,Tag,Value,Comment / 7,1,10.0, / 7,2,0.003,measured in inches",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.003 / Form is reported in inches",
        ],
    );
}

#[test]
fn the_unit_of_a_sheet_is_not_that_of_its_roughness() {
    let sheet = |value| format!("Serial,Tag,Value (mm) / 7,1,{value}");
    assert_verdicts_for("1,Ra 1.6\n", "pass", &[&sheet("1.1"), &sheet("0.0011")]);
    assert_verdicts_for("1,Ra 1.6\n", "fail", &[&sheet("1.9"), &sheet("0.0019")]);
}

#[test]
fn a_figure_with_no_sure_role_holds_the_part() {
    assert_verdicts(
        "incomplete",
        &[
            "Serial,Tag,Value,Recheck / 7,1,10.0,10.3 / 7,2,0.01,",
            "Serial,Tag,Value, / 7,1,10.0,10.3 / 7,2,0.01,",
            "Serial,Tag,Actual min,Trial 1,Trial 2 / 7,1,9.7,10.0,10.0 / 7,2,0.01,0.01,0.01",
            "Serial,Tag,Name,USL,Value / 7,1,0.3941,0.39764,0.3945 / 7,2,0.0031,0.00197,0.001",
            "Serial,Tag,Value,Gauge / 7,1,10.0,10.3 / 7,2,0.01,0.01",
            "Serial,Tag,Min,Max,CMM / 7,1,9.9,10.1,10.0 / 7,2,0,0.05,0.01",
            "Serial,Tag,Nominal,Value,Dev / 7,1,10,10.0,0.3 / 7,2,0,0.01,0.01",
            "Serial,Tag,Value,Min,Max / 7,1,10.0,9.95,10.3 / 7,2,0.01,0.01,0.02",
            "Serial,Tag,Value,Comment / 7,1,10.0,10.3 at the bottom / 7,2,0.01,",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.01 / The bore is 10.3 at the bottom",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.01 / 7,Bore depth,5.2",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.01 / 007,1,10.3",
        ],
    );
}

#[test]
fn a_column_of_limits_is_no_measurement() {
    let sheet = "Serial,Tag,Value / 7,1,10.1 / 7,2,20.2";
    assert_verdicts_for("1,Ø10 ±0.1\n2,20 ±0.2\n", "incomplete", &[sheet]);
}

#[test]
fn what_a_sheet_says_against_a_part_wins() {
    assert_verdicts(
        "incomplete",
        &[
            "Serial,Tag,Value,Status / 7,1,10.0,NOK / 7,2,0.01,OK",
            "Serial,Tag,Value,% Tol used / 7,1,10.1,104% / 7,2,0.01,20%",
            "Serial,Tag,Value,Qty inspected,Qty accepted / 7,1,10.0,1,0 / 7,2,0.01,1,1",
            "Serial,1,2,Bin / 6,10.0,0.01,Green / 7,10.0,0.01,Red",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.01 / Part sent back to supplier",
            "Serial,Tag,Value,Status / 7,1,10.0,see MRB / 7,2,0.01,OK",
            "Serial,Tag,Value,Status / 7,1,10.0,hylätty / 7,2,0.01,OK",
            "Serial,Tag,Value,Go gauge / 7,1,10.0,FAIL / 7,2,0.01,",
            "Serial,Tag,Value,OutTol / 7,1,10.0,0.02 / 7,2,0.01,0",
            "Serial,Tag,Value,NCR / 7,1,10.0,4711 / 7,2,0.01,",
            "Serial,Tag,LSL,USL,Value / 7,1,9.95,10.05,10.08 / 7,2,0,0.05,0.01",
            "Serial,Tag,Requirement,Value / 7,1,Ø10 ±0.05,10.08 / 7,2,⏥ 0.05,0.01",
            "Serial,Tag,USL,Value / 7,1,10.1,10.0 / 7,2,0.05,0.01 / 7,Burr,0.1,0.4",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.01 / Disposition:,Reject",
            "Serial,1,2,Result / 7,10.0,0.01,FAIL",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.01 / Inspector,JK,Part does not meet drawing",
            "Qty inspected,1,Qty accepted,0 / Serial,Tag,Value / 7,1,10.0 / 7,2,0.01",
            "Serial,Tag,Value,Remarks / 7,1,10.0,plug stops halfway / 7,2,0.01,",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,R0.04",
            "Serial,Tag,Value,Qty Rej / 7,1,10.0,1 / 7,2,0.01,0",
            "Serial,Tag,Value,Remarks / 7,1,10.0,porosity in bore / 7,2,0.01,",
        ],
    );
}

#[test]
fn harmless_extras_do_not_hold_a_part() {
    assert_verdicts(
        "pass",
        &[
            "Serial,Tag,Value,Work order,Temp,Op / 7,1,10.0,481516,20.1,10 / 7,2,0.01,481516,20.2,20",
            "Serial,Tag,Value,Delta / 7,1,10.04,0.04 / 7,2,0.01,0.01",
            "Serial,Tag,Nominal,Deviation (µm) / 7,1,10,-11 / 7,2,0,12",
            "Serial,Tag,Value / 7.0,1.0,10.04 / 7.0,2.0,0.01",
            "Serial,Tag,Should be,Value / 7,1,10,10.04 / 7,2,0.05,0.01",
            "Serial,Tag,Value,Comment / 7,1,10.0,no defects / 7,2,0.01,Go/No-Go gauge",
            "Serial,Tag,Value / 7,1,10.0 / 7,2,0.01 / ☒ Accept  ☐ Reject / Approved by:,,M. Ito",
            "Serial,1,2,Work order / 7,10.0,0.01,481516",
            "Tag,S/N 7,S/N 8 / 1,10.0,10.0 / 2,0.01,0.01 / Accept/Reject,A,A",
            "Serial:,7,Inspector:,JK / Tag,Nominal,+Tol,-Tol,Actual / 1,10,0.1,0.1,10.0 / 2,0,0.05,0,0.01",
        ],
    );
}

#[test]
fn the_axes_of_a_cmm_report_are_not_the_characteristic() {
    let header = "Serial,Item,AX,NOMINAL,+TOL,-TOL,MEAS,MAX,MIN";
    let extent = format!("{header} / 7,1,X,30,0.1,0.1,30.02,35.02,25.02");
    assert_verdicts_for("1,30 ±0.1\n", "pass", &[&extent]);
    let position = format!("{header} / 7,1,X,0,,,0.09,, / 7,1,Y,40,,,40.09,, / 7,1,TP,0,0.2,0,");
    assert_verdicts_for(
        "1,⌖ ⌀0.3 A B\n",
        "pass",
        &[&format!("{position}0.255,,").replace("0,0.2,0", "0,0.3,0")],
    );
    // The coordinates are 0.127 from true position, which needs a zone of 0.255.
    assert_verdicts_for("1,⌖ ⌀0.2 A B\n", "incomplete", &[&format!("{position}0.127,,")]);
    assert_verdicts_for("1,⌖ ⌀0.2 A B\n", "fail", &[&format!("{position}0.255,,")]);
}

#[test]
fn a_bonus_that_the_size_above_it_cannot_give_holds_the_part() {
    let hole = "1,Ø8 +0.1/0\n2,⌖ ⌀0.2 Ⓜ A B\n";
    assert_verdicts_for(hole, "incomplete", &["Serial,Tag,Value,Bonus / 7,1,8.02, / 7,2,0.27,0.1"]);
    assert_verdicts_for(hole, "pass", &["Serial,Tag,Value,Bonus / 7,1,8.08, / 7,2,0.27,0.08"]);
}

#[test]
fn a_verdict_does_not_pass_a_number_that_its_note_rules_out() {
    let torque = "1,TORQUE 20-25 Nm IF FITTED\n";
    assert_verdicts_for(torque, "incomplete", &["Serial,Tag,Value,Status / 7,1,14 Nm,OK"]);
    assert_verdicts_for(torque, "pass", &["Serial,Tag,Value,Status / 7,1,22 Nm,OK"]);
    // 22 in-lb is 2.5 Nm, and 200 in-lb is 22.6 Nm.
    assert_verdicts_for(torque, "incomplete", &["Serial,Tag,Value,Status / 7,1,22 in-lb,OK"]);
    assert_verdicts_for(torque, "pass", &["Serial,Tag,Value,Status / 7,1,200 in-lb,OK"]);
}

#[test]
fn a_result_is_converted_to_its_quantity_s_unit_or_gets_no_verdict() {
    // 2 lb is 0.90718474 kg.
    let mass = "1,2 lb MAX\n";
    assert_verdicts_for(
        mass,
        "pass",
        &["Serial,Tag,Value / 7,1,907.18474 g", "Units: mm / Serial,Tag,Value / 7,1,1.9"],
    );
    assert_verdicts_for(
        mass,
        "fail",
        &["Serial,Tag,Value,Unit / 7,1,0.908,KG", "Serial,Tag,Value (kg) / 7,1,1.5"],
    );
    assert_verdicts_for(mass, "incomplete", &["Serial,Tag,Value / 7,1,1.5 N"]);

    let hardness = "1,HARDEN TO 50-55 HRC\n";
    assert_verdicts_for(hardness, "pass", &["Serial,Tag,Value / 7,1,HRC 52"]);
    assert_verdicts_for(
        hardness,
        "incomplete",
        &["Serial,Tag,Value / 7,1,52 HRB", "Serial,Tag,Value [HRA] / 7,1,52"],
    );
    assert_verdicts_for("1,40 ±2 cSt\n", "fail", &["Serial,Tag,Value / 7,1,43 cSt"]);
}

#[test]
fn a_coating_needs_its_thickness_and_a_verdict_on_its_words() {
    let coating = "1,ZINC PLATE PER ISO 2081 TO 8 µm MIN\n";
    assert_verdicts_for(coating, "pass", &["Serial,Tag,Value / 7,1,9 / 7,1,OK"]);
    assert_verdicts_for(
        coating,
        "incomplete",
        &["Serial,Tag,Value / 7,1,9", "Serial,Tag,Value / 7,1,OK"],
    );
    assert_verdicts_for(coating, "fail", &["Serial,Tag,Value / 7,1,5 / 7,1,OK"]);
    // The sheet's unit must not make 5 mm of it.
    assert_verdicts_for(coating, "incomplete", &["Units: mm / Serial,Tag,Value / 7,1,5 / 7,1,OK"]);
}

#[test]
fn a_verdict_for_another_requirement_passes_nothing() {
    let sheet = |requirement| format!("Serial,Tag,Requirement,Value / 7,1,{requirement},OK");
    assert_verdicts_for("1,1/4-20 UNC-2B\n", "incomplete", &[&sheet("1/4-28 UNF-2B")]);
    assert_verdicts_for(
        "1,1/4-20 UNC-2B\n",
        "pass",
        &[&sheet("1/4-20 UNC"), &sheet("1/4-20 UNC-2B x .50 deep")],
    );
    assert_verdicts_for("1,Ø10 ±0.1\n", "incomplete", &[&sheet("Ø12.0 ±0.2")]);
    assert_verdicts_for("1,Ø10 ±0.1\n", "pass", &[&sheet("9.9 to 10.1")]);
}

#[test]
fn an_amount_in_a_remark_is_compared_with_the_requirement() {
    let sheet = |remark| format!("Serial,Tag,Value,Remarks / 7,1,OK,{remark}");
    for requirement in ["1,TORQUE 20-25 Nm\n", "1,TORQUE 20-25 Nm IF FITTED\n"] {
        assert_verdicts_for(requirement, "incomplete", &[&sheet("checked: 31Nm")]);
        assert_verdicts_for(
            requirement,
            "pass",
            &[&sheet("checked: 22 Nm"), &sheet("checked 3 places")],
        );
    }
}

#[test]
fn a_quantity_that_could_be_misread_passes_no_bad_value() {
    for (requirement, result, expected) in [
        ("L Ra 0.2", "0.05,", "fail"),
        ("L Ra 0.2", "0.4,", "pass"),
        ("Rz 6.3", "Ra 3.2,", "incomplete"),
        ("Rz 6.3", "Rz 3.2,", "pass"),
        ("Ra 1.6", "-2.5,", "incomplete"),
        ("Ra 3.2 N8", "-5,", "incomplete"),
        ("MASS 1.25 kg MAX", "-1.4,", "incomplete"),
        ("TENSILE 1.200 MPa MIN", "900,", "incomplete"),
        ("TEMPERATURE RISE 40 °C MAX", "100 °F,", "incomplete"),
        ("VACUUM -0.8 bar MIN", "-0.5,", "incomplete"),
        ("HARDNESS NOT OVER 30 HRC", "45,OK", "incomplete"),
        ("CONCENTRIC TO A WITHIN 0.03", "0.1,OK", "incomplete"),
        ("\"PROOF TEST 3,000 PSI MIN\"", "2000,OK", "incomplete"),
    ] {
        let sheet = format!("Serial,Tag,Value,Status\n7,1,{result}");
        let verdict = verdict_for(&format!("1,{requirement}\n"), sheet.as_bytes());
        assert_eq!(verdict, expected, "{requirement}: {result}");
    }
    assert_verdicts_for(
        "1,WEIGHT 1 LB 4 OZ MIN\n",
        "incomplete",
        &["Serial,Tag,Value / 7,1a,OK / 7,1b,10 oz"],
    );
}

#[test]
fn what_a_row_s_description_says_of_its_value_counts() {
    for (requirement, row, expected) in [
        ("⌓ 0.2 A", "Largest deviation from model,0.15", "incomplete"),
        ("⌓ 0.2 A", "Largest deviation from model,0.08", "pass"),
        ("⌖ ⌀0.2 A B", "Radial offset of hole,0.15", "incomplete"),
        ("Ø10 ±0.1", "Bore (10.15 at the mouth),10.05", "incomplete"),
        ("Ø10 ±0.1", "Bore (2.5 from the face),10.05", "pass"),
    ] {
        let sheet = format!("Serial,Tag,Description,Value\n7,1,{row}");
        assert_eq!(verdict_for(&format!("1,{requirement}\n"), sheet.as_bytes()), expected, "{row}");
    }
}

#[test]
fn a_range_that_is_wider_than_the_limits_holds_the_part() {
    let sheet = |range| format!("Serial,Tag,Actual,Range / 7,1,10.01,{range}");
    assert_verdicts_for("1,Ø10 ±0.1\n", "incomplete", &[&sheet("0.31")]);
    assert_verdicts_for("1,Ø10 ±0.1\n", "pass", &[&sheet("0.04")]);
}

#[test]
fn a_gage_for_another_thread_passes_nothing() {
    let verdict = |thread, gage| {
        let sheet = format!("Serial,Tag,Value,Gauge\n7,1,OK,{gage}");
        verdict_for(&format!("1,{thread}\n"), sheet.as_bytes())
    };
    assert_eq!(verdict("M8x1.25-6H", "M8x1.0-6H plug"), "incomplete");
    assert_eq!(verdict("M8x1.25-6H", "M10 plug"), "incomplete");
    assert_eq!(verdict("1/4-20 UNC-2B", "1/4-28 UNF plug"), "incomplete");
    assert_eq!(verdict("M8x1.25-6H", "M8 x 1.25 plug TG-14"), "pass");
    assert_eq!(verdict("M8x1.25-6H", "M12"), "pass");
}

#[test]
fn a_footer_holds_the_part_if_its_figure_fails_or_its_remark_is_not_understood() {
    let verdict = |footer| {
        let sheet = format!("Serial,Tag,Value\n7,1,0.9\n7,2,0.01\n\n{footer}");
        verdict_for("1,Ra 1.6\n2,⏥ 0.05\n", sheet.as_bytes())
    };
    for footer in [
        "Ra on seal face 2.4",
        "Flatness at rear face,0.08",
        "Item 2 at rear face 0.08",
        "Remarks: tap snapped off inside hole",
        "Comments,keyway milled mirror image",
        "Notes\nswarf trapped in oil gallery",
    ] {
        assert_eq!(verdict(footer), "incomplete", "{footer}");
    }
    for footer in [
        "Ra on seal face 1.2",
        "Ra 3.2 unless otherwise specified",
        "Remarks: measured after plating",
        "Note: results relate only to the items tested",
    ] {
        assert_eq!(verdict(footer), "pass", "{footer}");
    }
}

#[test]
fn a_later_row_replaces_a_failure_only_on_another_day() {
    let sheet = |day| {
        format!("Serial,Tag,Value,Date / 7,1,10.3,2026-03-01 10:00 / 7,1,10.0,2026-03-{day} 10:01")
    };
    assert_verdicts_for("1,Ø10 ±0.1\n", "incomplete", &[&sheet("01")]);
    assert_verdicts_for("1,Ø10 ±0.1\n", "pass", &[&sheet("02")]);
}

#[test]
fn a_settled_column_replaces_the_import_and_is_remembered() {
    let folder = Folder::new();
    folder.write("list.csv", "Balloon,Requirement\n1,Ø10 ±0.1\n");
    folder.ok(&["import", "part.hextag.json", "list.csv"]);
    folder.write("7.csv", "Serial,Tag,CMM\n7,1,10.02\n");
    folder.write("8.csv", "Serial,Tag,CMM\n8,1,10.05\n");
    let add = |arguments: &[&str]| {
        folder.run(&[&["results", "add", "part.hextag.json"], arguments].concat())
    };
    let preview = add(&["7.csv", "--dry-run"]);
    assert!(preview.code == 1 && preview.out.contains("a guess"), "{}", preview.out);
    assert!(!folder.path("part.results.db").exists());
    assert!(add(&["7.csv"]).out.contains("1 incomplete"));
    assert_eq!(add(&["7.csv", "--column", "CMM=result"]).code, 2);
    assert!(add(&["7.csv", "--column", "CMM=value"]).out.contains("1 passed"));
    assert!(add(&["8.csv"]).out.contains("1 passed"));
}

#[test]
fn a_long_table_is_one_import_that_is_stored_whole_or_not_at_all() {
    let folder = Folder::new();
    folder.write("list.csv", "Balloon,Requirement\n1,Ø10 ±0.1\n");
    folder.ok(&["import", "part.hextag.json", "list.csv"]);
    // The padding makes 5,200 rows large enough to be read in two chunks.
    let rows: String = (0..5200).map(|row| format!("{},1,10.0,{:200}\n", row % 52, "")).collect();
    let add = |last_row: &str| {
        folder.write("long.csv", format!("Serial,Tag,Value,Date\n{rows}{last_row}\n"));
        folder.run(&["results", "add", "part.hextag.json", "long.csv"])
    };
    assert_eq!(add("51,1,10.3,2026-13-45").code, 2);
    assert!(add("51,1,10.3,").out.contains("52 parts: 51 passed, 1 failed"));
    assert!(folder.ok(&["results", "imports", "part.hextag.json"]).out.contains("5201"));
}

#[test]
fn a_profile_with_a_sign_is_a_deviation() {
    let two_profiles = "1,⌓ 0.4 A B C\n2,⌓ 0.4 A B\n";
    assert_verdicts_for(
        two_profiles,
        "fail",
        &["Serial,Tag,Value / 7,1,+0.25 / 7,2,0.1", "Serial,Tag,Value / 7,1,0.25 / 7,2,-0.1"],
    );
    assert_verdicts_for(two_profiles, "pass", &["Serial,Tag,Value / 7,1,0.25 / 7,2,0.1"]);
}

/// The verdict of a workbook of good values, after `change`. The flatness is in C3.
fn verdict_of_workbook(change: impl FnOnce(&mut Workbook)) -> &'static str {
    let mut workbook = Workbook::new();
    let rows = [["Serial", "Tag", "Value"], ["7", "1", "10.0"], ["7", "2", "0.003"]];
    workbook.add_worksheet().write_row_matrix(0, 0, rows).unwrap();
    change(&mut workbook);
    verdict_for(BORE_AND_FLATNESS, &workbook.save_to_buffer().unwrap())
}

fn first_sheet(workbook: &mut Workbook) -> &mut Worksheet {
    workbook.worksheet_from_index(0).unwrap()
}

#[test]
fn what_a_workbook_shows_besides_its_numbers_is_read() {
    let with_format = |format: Format| {
        verdict_of_workbook(|workbook| {
            _ = first_sheet(workbook).write_with_format(2, 2, 0.003, &format).unwrap()
        })
    };
    assert_eq!(with_format(Format::new().set_bold()), "pass");
    assert_eq!(with_format(Format::new().set_num_format("0.000\" in\"")), "fail");
    assert_eq!(with_format(Format::new().set_num_format("0.000\" NG\"")), "incomplete");
    assert_eq!(with_format(Format::new().set_font_strikethrough()), "incomplete");
    assert_eq!(with_format(Format::new().set_background_color(Color::Red)), "incomplete");
    assert_eq!(with_format(Format::new().set_background_color(0xFFC000)), "incomplete");
    let yellow = Format::new().set_background_color(Color::Yellow);
    assert_eq!(with_format(yellow.clone()), "pass");
    let with_legend = |workbook: &mut Workbook| {
        let sheet = first_sheet(workbook).write_with_format(1, 2, 10.0, &yellow).unwrap();
        _ = sheet.write(6, 0, "Yellow = does not meet drawing").unwrap()
    };
    assert_eq!(verdict_of_workbook(with_legend), "incomplete");
    let formula = |workbook: &mut Workbook| {
        _ = first_sheet(workbook).write(2, 2, Formula::new("=0.4*2")).unwrap()
    };
    assert_eq!(verdict_of_workbook(formula), "incomplete");
    let unknown_column = |workbook: &mut Workbook| {
        let sheet = first_sheet(workbook).write(0, 3, "Adjusted").unwrap();
        _ = sheet.write(1, 3, Formula::new("=C2+0.3")).unwrap()
    };
    assert_eq!(verdict_of_workbook(unknown_column), "incomplete");
    let note = |workbook: &mut Workbook| {
        _ = first_sheet(workbook).insert_note(1, 2, &Note::new("plug stops halfway")).unwrap()
    };
    assert_eq!(verdict_of_workbook(note), "incomplete");
}

#[test]
fn a_failure_outside_the_cells_of_a_workbook_holds_the_part() {
    let with_header =
        |text| verdict_of_workbook(|workbook| _ = first_sheet(workbook).set_header(text));
    assert_eq!(with_header("&C&14&KFF0000Rejected"), "incomplete");
    assert_eq!(with_header("&LInspection report&RPage &P"), "pass");
    let text_box = Shape::textbox().set_text("Bore is oversize");
    assert_eq!(
        verdict_of_workbook(
            |workbook| _ = first_sheet(workbook).insert_shape(5, 5, &text_box).unwrap()
        ),
        "incomplete"
    );
    assert_eq!(
        verdict_of_workbook(|workbook| _ = first_sheet(workbook).set_name("Scrap").unwrap()),
        "incomplete"
    );
}

#[test]
fn a_later_sheet_that_is_not_read_holds_the_part() {
    let with_sheet = |rows: [[&str; 3]; 2], is_hidden| {
        verdict_of_workbook(|workbook| {
            _ = workbook.add_worksheet().set_hidden(is_hidden).write_row_matrix(0, 0, rows).unwrap()
        })
    };
    assert_eq!(
        with_sheet([["What", "Where", "Seen"], ["Bore", "bottom", "10.3"]], false),
        "incomplete"
    );
    assert_eq!(
        with_sheet([["Serial", "Finding", "By"], ["7", "Sharp edge left on bore", "JK"]], false),
        "incomplete"
    );
    assert_eq!(with_sheet([["Serial", "Tag", "Value"], ["7", "1", "10.3"]], true), "incomplete");
    assert_eq!(
        with_sheet([["Gauge", "Resolution", "Calibrated"], ["G-1", "0.001", "2026-01-05"]], false),
        "pass"
    );
}

#[test]
fn a_value_on_another_scale_passes_nothing() {
    let balloons = "1,40-45 HRC\n2,Ra 1.6\n";
    let sheet =
        |first, second| format!("Serial,Tag,Value,Method / 7,1,42,{first} / 7,2,1.2,{second}");
    let in_title = "Tester,Brinell press / Serial,Tag,Value / 7,1,42 / 7,2,1.2";
    let held = [sheet("Rockwell scale A", "Stylus"), sheet("Tester", "Stylus Rq"), in_title.into()];
    assert_verdicts_for(balloons, "incomplete", &held.each_ref().map(String::as_str));
    let by_initials = "Serial,Tag,Value,Inspector / 7,1,42,HB / 7,2,1.2,RT";
    assert_verdicts_for(balloons, "pass", &[&sheet("Rockwell C", "Stylus Ra"), by_initials]);
}

#[test]
fn a_title_may_name_a_wrong_material_or_a_defect() {
    let balloons = "1,Ø10 ±0.1\n2,MATERIAL: ALUMINUM 7075-T6\n";
    for (title, verdict) in [
        ("Material,6061-T6", "incomplete"),
        ("Coating required,Hard anodize / Coating applied,Chromate", "incomplete"),
        ("Dye penetrant,linear indication at the fillet", "incomplete"),
        ("Leak rate: 3 ml/min", "incomplete"),
        ("Material,AL 7075-T651 / Material lot,88213", "pass"),
        ("Dye penetrant,no indications / Leak test: OK / NDT report,55120", "pass"),
    ] {
        let sheet = format!("{title} / Serial,Tag,Value / 7,1,10.02 / 7,2,OK");
        assert_verdicts_for(balloons, verdict, &[&sheet]);
    }
}

#[test]
fn a_verdict_passes_no_number_that_a_note_may_rule_out() {
    for (note, value, verdict) in [
        ("Ø30 H7 +0.05/0", "30.4", "incomplete"),
        ("63 RMS", "90", "incomplete"),
        ("63 RMS", "45", "pass"),
        ("IF FITTED 45 Nm MAX AND 0.5 MIN", "60", "incomplete"),
        ("PASSIVATE PER AMS 2700", "2", "pass"),
    ] {
        let sheet = format!("Serial,Tag,Value,Status / 7,1,{value},OK");
        assert_verdicts_for(&format!("1,{note}\n"), verdict, &[&sheet]);
    }
}
