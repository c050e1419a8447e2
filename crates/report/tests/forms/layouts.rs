//! Each form has its fields, and each value is in its place.

use hextag_measurement::Verdict::{self, Fail, Pass};
use hextag_measurement::{ActualComponent, InspectedPart, MaterialRecord};
use hextag_model::{BillComponent, Part};
use hextag_report::{DocumentFormat, InspectionReport, ReportForm};

use crate::fixtures::{
    FORMS, Workbook, bill, html, inspected_part, judged_measurement, number, report,
};

const NONCONFORMANCE_LABEL: &str = "19. Does FAIR Contain a Documented Nonconformance(s)?";

#[test]
fn as9102_has_the_numbered_fields_of_revision_c() {
    let bill = bill(&["⌀16 ±0.1"]);
    let parts = [inspected_part(&bill, "101", vec![judged_measurement("16.05", Pass)])];
    let workbook = Workbook::from_report(&report(ReportForm::As9102, &parts));
    for ((_, rows), last_field) in workbook.sheets().iter().zip([26, 13, 12]) {
        let field_number =
            |cell: &calamine::Data| cell.to_string().split_once(". ")?.0.parse::<u8>().ok();
        assert!(rows.iter().flatten().filter_map(field_number).eq(1..=last_field));
    }
    for (label, value) in [
        ("1. Part Number", "1A3456"),
        ("3. Serial Number", "101"),
        ("6. Drawing Number", "flange.qif"),
        ("7. Drawing Revision Level", "B"),
        ("20. FAIR Verified By", ""),
        ("21. Date", ""),
        ("Inspection Result", "PASS"),
    ] {
        assert_eq!(workbook.field(label), value, "{label}");
    }
    assert!(workbook.field("13. Detail / Assembly").starts_with("☒ Detail"));
    assert!(workbook.field("14. Full / Partial FAI").starts_with("☒ Full"));
    assert!(workbook.field(NONCONFORMANCE_LABEL).ends_with("☒ No"));
    let row = ["PC001", "Hole 1", ">CR:S>", "⌀16 ±0.1", "15.9 to 16.1 mm", "16.05", "Pass"];
    assert_eq!(workbook.rows_with("PC001"), [row]);
    // The tag and its criticality are drawn.
    assert_eq!(workbook.file("xl/drawings/drawing1.xml").matches("<xdr:pic>").count(), 2);
}

#[test]
fn rows_that_did_not_pass_say_so_in_words() {
    let bill = bill(&["4X ⌀16 ±0.1", "[25]"]);
    let results = vec![
        judged_measurement("16", Pass),
        judged_measurement("17", Fail),
        judged_measurement("16", Verdict::NoVerdict),
    ];
    let parts = [InspectedPart { unmatched_count: 3, ..inspected_part(&bill, "101", results) }];
    let workbook = Workbook::from_report(&report(ReportForm::As9102, &parts));
    for (word, tag) in [
        ("FAIL", "PC001.2"),
        ("UNDECIDED", "PC001.3"),
        ("NOT MEASURED", "PC001.4"),
        ("N/A", "PC002"),
    ] {
        assert!(workbook.rows_with(tag)[0].iter().any(|cell| cell == word), "{tag}");
    }
    let counts = "4 required: 1 pass, 1 fail, 1 not measured, 1 undecided; 1 more for information only; \
        3 measurements not matched to any row";
    assert_eq!(workbook.field("Characteristics"), counts);
    assert!(workbook.field(NONCONFORMANCE_LABEL).starts_with("☒ Yes"));
}

#[test]
fn an_incomplete_inspection_does_not_deny_a_nonconformance() {
    let bill = bill(&["2X ⌀16 ±0.1"]);
    let mut parts = [inspected_part(&bill, "101", vec![judged_measurement("16", Pass)])];
    let workbook = Workbook::from_report(&report(ReportForm::As9102, &parts));
    assert_eq!(workbook.field("Inspection Result"), "INCOMPLETE");
    assert!(!workbook.field(NONCONFORMANCE_LABEL).contains('☒'));
    parts[0].report_header.material =
        vec![MaterialRecord { customer_approval: "No".into(), ..MaterialRecord::default() }];
    assert!(
        Workbook::from_report(&report(ReportForm::As9102, &parts))
            .field(NONCONFORMANCE_LABEL)
            .starts_with("☒ Yes")
    );
}

#[test]
fn an_assembly_lists_the_parts_of_its_bill_and_of_its_report_header() {
    let mut bill = bill(&["⌀16 ±0.1"]);
    let sleeve =
        Part { number: Some("1A4916".into()), name: Some("Sleeve".into()), ..Part::default() };
    bill.components =
        vec![BillComponent { part: sleeve, quantity: 2, ledger_file: None, bill: None }];
    let actual_component = |number: &str, serial: &str, part_type: &str| ActualComponent {
        number: number.into(),
        serial: serial.into(),
        part_type: part_type.into(),
        ..ActualComponent::default()
    };
    let mut parts = [inspected_part(&bill, "001", Vec::new())];
    parts[0].report_header.component = vec![
        actual_component("1A4916", "619", "Detail"),
        actual_component("MS21042", "", "COTS"),
        actual_component("1A4916", "620", "Detail"),
    ];
    let workbook = Workbook::from_report(&InspectionReport {
        is_partial: true,
        ..report(ReportForm::As9102, &parts)
    });
    assert_eq!(workbook.rows_with("1A4916"), [["1A4916", "Sleeve", "Detail"]]);
    assert_eq!(workbook.rows_with("MS21042"), [["MS21042", "COTS"]]);
    assert!(workbook.field("13. Detail / Assembly").ends_with("☒ Assembly"));
    assert!(workbook.field("14. Full / Partial FAI").ends_with("☒ Partial FAI"));
}

#[test]
fn y14_45_gives_the_rows_of_mbc_figure_i_2() {
    let bill = bill(&["⌖ | ⌀0.25 | A"]);
    let mut result = judged_measurement("0.234", Pass);
    let components = [("Y", "-0.040"), ("Z", "0.110"), ("Y", "0.050"), ("Z", "-0.020")];
    result.details.component_deviations =
        components.map(|(axis, value)| (axis.into(), number(value))).into();
    let parts = [inspected_part(&bill, "101", vec![result])];
    let workbook = Workbook::from_report(&report(ReportForm::Y1445, &parts));
    let row = &workbook.rows_with("POS")[0];
    assert_eq!([&row[..3], &row[6..]], [["PC001", "POS", "B"], ["≤ 0.25 mm", "0.234", "Y"]]);
    let method_c_values: Vec<_> =
        workbook.rows_with("C").iter().map(|row| format!("{} {}", row[0], row[3])).collect();
    assert_eq!(
        method_c_values,
        ["PC001-01Y -0.04", "PC001-01Z 0.11", "PC001-02Y 0.05", "PC001-02Z -0.02"]
    );
}

#[test]
fn a_record_of_assembly_has_each_actual_part_and_its_marking() {
    let block = bill(&["⌀16 ±0.1"]);
    let mut sleeve = bill(&["⌀8 ±0.1"]);
    sleeve.part = Part {
        number: Some("1A4916".into()),
        security_marking: Some("ITAR".into()),
        ..Part::default()
    };
    let parts = [inspected_part(&block, "001", Vec::new())];
    let components = ["619", "620"].map(|serial| inspected_part(&sleeve, serial, Vec::new()));
    let workbook = Workbook::from_report(&InspectionReport {
        component_parts: &components,
        ..report(ReportForm::RecordOfAssembly, &parts)
    });
    let rows = workbook.rows_with("1A4916");
    assert_eq!([&rows[0][1], &rows[1][1]], ["619", "620"]);
    assert_eq!(rows[0][3], "c83f6f4b-585f-4111-a986-000000000001");
    assert_eq!(workbook.rows_with("EXPORT CONTROLLED; ITAR").len(), 1);
    assert!(workbook.rows_with("Verdict").is_empty());
}

#[test]
fn many_parts_wrap_and_each_value_stays_under_its_serial_number() {
    let bill = bill(&["⌀16 ±1"]);
    let part = |serial| {
        inspected_part(
            &bill,
            &format!("{serial}"),
            vec![judged_measurement(&format!("16.{serial}"), Pass)],
        )
    };
    let parts: Vec<_> = (101..=116).map(part).collect();
    for (form, sheets) in [(ReportForm::Ppap, 4), (ReportForm::Matrix, 3)] {
        let workbook = Workbook::from_report(&report(form, &parts));
        assert_eq!(workbook.sheets().len(), sheets);
        for serial in 101..=116 {
            assert_eq!(
                number(&workbook.field(&format!("S/N {serial}"))),
                number(&format!("16.{serial}"))
            );
        }
    }
}

#[test]
fn every_form_prints_its_warnings() {
    let bill = bill(&["⌀16 ±0.1"]);
    let parts = [inspected_part(&bill, "101", Vec::new())];
    let warnings = ["2 annotations were not read".to_owned()];
    for form in FORMS {
        assert!(
            html(&InspectionReport { warnings: &warnings, ..report(form, &parts) })
                .contains(&warnings[0]),
            "{form:?}"
        );
    }
}

#[test]
fn parts_with_different_lines_are_refused() {
    let one_hole = bill(&["⌀16 ±0.1"]);
    let two_holes = bill(&["2X ⌀16 ±0.1"]);
    let parts =
        [inspected_part(&one_hole, "1", Vec::new()), inspected_part(&two_holes, "2", Vec::new())];
    for parts in [&parts[..], &[]] {
        assert!(
            report(ReportForm::Matrix, parts).write(DocumentFormat::Html, &mut Vec::new()).is_err()
        );
    }
}

#[test]
fn no_page_break_of_a_workbook_separates_the_signature_from_the_last_rows() {
    let mut moved_break_count = 0;
    for count in (12..26).step_by(2) {
        let bill = bill(&[&format!("{count}X ⌀16 ±0.1")]);
        let parts = [inspected_part(&bill, "101", Vec::new())];
        let workbook = Workbook::from_report(&report(ReportForm::Y1445, &parts));
        let sheet = workbook.file("xl/worksheets/sheet1.xml");
        let Some((_, after_last_break)) = sheet.rsplit_once("<brk id=\"") else { continue };
        let first_row: usize = after_last_break.split('"').next().unwrap().parse().unwrap();
        let is_result = |row: &&Vec<calamine::Data>| {
            row.iter().any(|cell| cell.to_string().starts_with("PC001"))
        };
        let rows_on_last_page = workbook.rows()[first_row..].iter().filter(is_result).count();
        assert!(rows_on_last_page >= 3, "{rows_on_last_page} of {count}");
        moved_break_count += usize::from(rows_on_last_page == 3);
    }
    assert!(moved_break_count > 0);
}
