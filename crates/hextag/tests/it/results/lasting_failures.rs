//! Sequences of commands after which a failure must still keep its part from passing.

use hextag::{ImportSettings, PartSelection, ReportForm};

use crate::workshop::{LEDGER, Workshop};

fn add_sheet(shop: &Workshop, content: &str, change: impl FnOnce(&mut ImportSettings)) -> bool {
    shop.folder.write("sheet.csv", content);
    let mut settings = ImportSettings::default();
    change(&mut settings);
    shop.project.add_results(LEDGER, &["sheet.csv"], &settings).is_ok()
}

#[test]
fn reading_a_file_again_needs_a_reason_and_keeps_its_revision() {
    let shop = Workshop::new();
    let sheet = "Serial,Tag,Value\n1,PC002,88.4\n";
    add_sheet(&shop, sheet, |_| {});
    shop.revise("b.qif");
    let read_again = |reason: Option<&str>| {
        add_sheet(&shop, sheet, |settings| {
            settings.column_settings.push("Value=value".parse().unwrap());
            settings.reason = reason.map(String::from);
        })
    };
    assert!(!read_again(None) && read_again(Some("the column was unclear")));
    assert_eq!(shop.verdicts(), ["1 A fail PC002"]);
}

#[test]
fn a_file_that_is_added_for_another_serial_number_replaces_nothing() {
    let shop = Workshop::new();
    for serial in ["1", "2"] {
        add_sheet(&shop, "Tag,Value\nPC002,88.4\n", |settings| {
            settings.serial = Some(serial.to_owned());
            settings.column_settings.push("Value=value".parse().unwrap());
        });
    }
    assert_eq!(shop.verdicts(), ["1 A fail PC002", "2 A fail PC002"]);
}

#[test]
fn a_sheet_that_goes_back_to_its_failure_fails_again() {
    let shop = Workshop::new();
    for rows in ["1,PC002,88.4", "1,PC002,88.1", "1,PC002,88.4\n2,PC002,88.1"] {
        add_sheet(&shop, &format!("Serial,Tag,Value\n{rows}\n"), |_| {});
    }
    assert_eq!(shop.verdicts()[0], "1 A fail PC002");
}

#[test]
fn the_latest_value_holds_its_part_even_under_an_earlier_revision() {
    let shop = Workshop::new();
    shop.revise("c.qif");
    shop.measure("1", &[]);
    shop.add_values("1", &[("PC002", "88.9")], Some("A"));
    assert_eq!(shop.verdicts(), ["1 C incomplete"]);
}

#[test]
fn the_order_of_undated_files_in_one_command_does_not_settle_a_failure() {
    let shop = Workshop::new();
    shop.measure("1", &[]);
    shop.folder.write("cmm.csv", "Serial,Tag,Value\n1,PC002,88.4\n");
    shop.folder.write("gauge.csv", "Serial,Tag,Value\n1,PC002,88.1\n");
    shop.project
        .add_results(LEDGER, &["cmm.csv", "gauge.csv"], &ImportSettings::default())
        .unwrap();
    assert_eq!(shop.verdicts(), ["1 A incomplete"]);
    shop.project.set_replacement_reason(LEDGER, "gauge.csv", "a chip lay in the bore").unwrap();
    assert_eq!(shop.verdicts(), ["1 A pass"]);
}

#[test]
fn ignoring_a_tag_does_not_settle_its_failure() {
    let shop = Workshop::new();
    shop.measure("1", &[]);
    shop.add_values("1", &[("2", "88.4")], None);
    shop.folder.run(&["results", "map", LEDGER, "2=ignore"]);
    assert_eq!(shop.verdicts(), ["1 A incomplete"]);
}

#[test]
fn retiring_a_released_requirement_does_not_settle_its_failure() {
    let shop = Workshop::new();
    shop.release("A");
    shop.measure("1", &[("PC001", "0.5")]);
    shop.folder.ok(&["retire", LEDGER, "PC001", "--reason", "not needed"]);
    shop.add_values("1", &[("PC002", "88.1")], Some("A"));
    assert_eq!(shop.verdicts(), ["1 A incomplete"]);

    shop.release("B");
    let mut parts = PartSelection::serial("1");
    parts.revision = Some("A".to_owned());
    assert!(shop.report_on(ReportForm::As9102, parts).contains("0.5"));
}

#[test]
fn a_partial_report_keeps_a_row_that_its_file_fails() {
    let shop = Workshop::new();
    shop.revise("c.qif");
    shop.measure("1", &[("PC001", "0.05 NOK")]);
    let report =
        shop.folder.run(&["report", LEDGER, "--form", "as9102", "--partial", "-o", "partial.html"]);
    assert!(report.code == 1 && shop.folder.read("partial.html").contains("PC001"));
}

/// The verdict after each sheet is added by a command of its own. `/` is between a sheet's rows.
fn verdict_after(headings: &str, sheets: &[&str]) -> String {
    let shop = Workshop::with_list("Balloon,Requirement\n1,Ø12 ±0.1\n");
    for (index, rows) in sheets.iter().enumerate() {
        let rows: String = rows.split('/').map(|row| format!("7,1,{row}\n")).collect();
        let file = format!("{index}.csv");
        shop.folder.write(&file, format!("Serial,Tag,{headings}\n{rows}"));
        shop.project.add_results(LEDGER, &[file], &ImportSettings::default()).unwrap();
    }
    shop.verdicts()[0].replace("7  ", "")
}

#[test]
fn only_a_new_measurement_of_the_same_thing_settles_a_failure() {
    for (headings, sheets, verdict) in [
        ("Value", &["12.3", "12.04"][..], "pass"),
        ("Value", &["NOK", "OK"], "pass"),
        ("Value", &["12.3", "OK"], "incomplete"),
        ("Value", &["12.3", "12.04", "OK"], "pass"),
        ("Value", &["12.02/12.3", "12.04"], "incomplete"),
        ("Value,Place", &["12.3,Mouth", "12.04,Bottom"], "incomplete"),
        ("Value,Place", &["12.3,Mouth/12.02,Bottom", "12.04,mouth"], "pass"),
        ("Value,Description", &["12.3,Bore at mouth", "12.04,Bore at bottom"], "incomplete"),
        ("Value,Gage", &["12.3,Air gage", "12.04,Caliper"], "incomplete"),
        ("Value,Date", &["12.04,2026-05-09", "12.3,2026-05-08"], "incomplete"),
    ] {
        assert_eq!(verdict_after(headings, sheets), verdict, "{sheets:?}");
    }
}

#[test]
fn a_reason_settles_a_failure_that_came_with_its_replacement() {
    let shop = Workshop::with_list("Balloon,Requirement\n1,Ø12 ±0.1\n");
    shop.folder.write("a.csv", "Serial,Tag,Value,Date\n7,1,12.3,2026-05-08\n");
    shop.folder.write("b.csv", "Serial,Tag,Value,Date\n7,1,12.04,2026-05-09\n");
    shop.project.add_results(LEDGER, &["a.csv", "b.csv"], &ImportSettings::default()).unwrap();
    assert_eq!(shop.verdicts(), ["7  incomplete"]);
    shop.project.set_replacement_reason(LEDGER, "b.csv", "ground again").unwrap();
    assert_eq!(shop.verdicts(), ["7  pass"]);
}
