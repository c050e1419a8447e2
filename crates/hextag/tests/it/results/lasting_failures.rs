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
