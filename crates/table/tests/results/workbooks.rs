use hextag_diagnostic::Action;
use hextag_table::{ResultImportOptions, codes, read_results};
use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook};

use crate::{actions, list_readings, read, read_error};

#[test]
fn cells_are_read_as_the_sheet_shows_them() {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let format = |code| Format::new().set_num_format(code);
    let timestamp = ExcelDateTime::parse_from_str("2026-03-04 14:05:09").unwrap();
    sheet.write_row(0, 0, ["Serial", "Tag", "Value", "Date"]).unwrap();
    for row in 1..=6 {
        sheet.write_number_with_format(row, 0, 7, &format("000")).unwrap();
        sheet.write(row, 1, row).unwrap();
        sheet.write_with_format(row, 3, &timestamp, &format("m/d/yy")).unwrap();
    }
    sheet.write_number_with_format(1, 1, 4.1, &format("0.00")).unwrap();
    sheet.write(1, 2, 0.1 + 0.2).unwrap();
    sheet.write_number_with_format(2, 2, 1.2345, &format("0.0")).unwrap();
    sheet.write(3, 2, Formula::new("=C2*2").set_result("0.6")).unwrap();
    sheet.write(4, 2, Formula::new("=1/0").set_result("#DIV/0!")).unwrap();
    sheet.write(5, 2, false).unwrap();
    sheet.write_with_format(6, 2, &timestamp, &format("d-mmm")).unwrap();
    let results = read(workbook.save_to_buffer().unwrap());
    assert_eq!(
        list_readings(&results),
        ["007 4.10 0.3", "007 2 1.2345", "007 3 0.6", "007 4 fault", "007 5 fail", "007 6 fault"]
    );
    assert_eq!(results.inspections[0].traceability.time.as_deref(), Some("2026-03-04T14:05:09"));
    assert_eq!(results.inspections[0].measurements[0].source_location, "Sheet1!C2");
}

#[test]
fn merged_headings_and_cells() {
    let mut workbook = Workbook::new();
    let (sheet, plain) = (workbook.add_worksheet(), Format::new());
    sheet.merge_range(0, 0, 1, 0, "PC Tag", &plain).unwrap();
    sheet.merge_range(0, 1, 0, 2, "Serial Number", &plain).unwrap();
    sheet.write_row(1, 1, [101, 102]).unwrap();
    for (column, text) in (0..).zip(["PC007", "5.1", "5.2"]) {
        sheet.merge_range(2, column, 4, column, text, &plain).unwrap();
    }
    assert_eq!(
        list_readings(&read(workbook.save_to_buffer().unwrap())),
        ["101 PC007 5.1", "102 PC007 5.2"]
    );
}

fn two_sheets(titles: [&str; 2]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (title, value) in titles.into_iter().zip(["5", "6"]) {
        let rows = [[title, ""], ["Tag", "Value"], ["1", value]];
        workbook.add_worksheet().write_row_matrix(0, 0, rows).unwrap();
    }
    workbook.save_to_buffer().unwrap()
}

#[test]
fn sheets_are_parts_only_by_their_serial_numbers() {
    assert_eq!(list_readings(&read(two_sheets(["Serial: A", "Serial: B"]))), ["A 1 5", "B 1 6"]);
    let workbook_without_serials = two_sheets(["Report"; 2]);
    assert_eq!(
        actions(&read_error(&workbook_without_serials)),
        [Action::SetSheet, Action::SetSerial]
    );
    let read_sheet = |name: &str| {
        read_results(
            &workbook_without_serials,
            &ResultImportOptions { sheet: Some(name.to_owned()), ..ResultImportOptions::default() },
        )
    };
    assert_eq!(list_readings(&read_sheet("sheet2").unwrap()), ["? 1 6"]);
    assert!(read_sheet("Other").unwrap_err().message().to_string().contains("`Sheet1`, `Sheet2`"));
    assert!(
        !read_error(&workbook_without_serials[..workbook_without_serials.len() / 2])
            .has_code(codes::NO_RESULTS)
    );
}

#[test]
fn a_small_workbook_cannot_repeat_a_text_without_bound() {
    // 4,000 rows of 30,000 bytes are 120 MB.
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["Tag", "Value"]).unwrap();
    sheet.merge_range(1, 0, 4000, 0, &"x".repeat(30_000), &Format::new()).unwrap();
    let error = read_error(workbook.save_to_buffer().unwrap());
    assert!(error.has_code(hextag_ingest::codes::TOO_LARGE), "{error}");
}
