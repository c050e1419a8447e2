use hextag_diagnostic::Action;
use hextag_ingest::DateOrder;
use hextag_table::{DecimalMark, ResultImportOptions, codes, read_results};

use crate::{actions, format_reading, list_readings, read, read_error};

#[test]
fn a_cell_is_read_in_full_or_kept_as_a_fault() {
    for (cell, expected) in [
        ("15.980", "15.980"),
        (".250", "0.250"),
        ("−0,02", "-0.02"),
        ("1.5E-03", "0.0015"),
        ("1.234,5", "1234.5"),
        ("⌀15,98 mm", "15.98 mm"),
        ("Ø .251 in", "0.251 in"),
        ("R2.5", "2.5"),
        ("Ra 0.8 µm", "0.8 um"),
        ("45°30'", "45.5 deg"),
        ("58 HRC", "58 HRC"),
        ("15.98 (not OK)", "15.98 fail"),
        ("15.95 to 16.01", "15.95..16.01"),
        ("15,95 - 16,01 mm", "15.95..16.01 mm"),
        ("-0.02/+0.11", "-0.02..0.11"),
        ("-0.05--0.02", "-0.05..-0.02"),
        ("4X .250-.252", "0.250..0.252"),
        ("6.02, 6.05, 5.99", "5.99..6.05"),
        ("i.O.", "pass"),
        ("n.i.O.", "fail"),
        ("T", "pass"),
        ("F", "fail"),
        ("Reject", "fail"),
        ("blue", "'blue'"),
        ("16 -0.02", "fault"),
        ("16/+0.02", "fault"),
        ("16 ±0.1", "fault"),
        ("1/2", "fault"),
        ("2x 45°", "fault"),
        ("<0.01", "fault"),
        ("1 234", "fault"),
        ("15.9.8", "fault"),
        ("2026-01-02", "fault"),
        ("4. Jan", "fault"),
        ("1 mm to 2 in", "fault"),
        ("#DIV/0!", "fault"),
    ] {
        let results = read(format!("tag;value\nPC1;{cell}\n"));
        assert_eq!(format_reading(&results.inspections[0].measurements[0]), expected, "{cell}");
    }
}

#[test]
fn an_ambiguous_decimal_mark_needs_an_option() {
    let table = "tag;value\n4.10;1,234\n";
    let error = read_error(table);
    assert!(error.has_code(codes::AMBIGUOUS_DECIMAL_MARK), "{error}");
    assert_eq!((error.line(), error.column()), (Some(2), Some(6)));
    assert_eq!(actions(&error), [Action::SetDecimalMark]);
    for (mark, expected) in
        [(DecimalMark::Comma, "? 4.10 1.234"), (DecimalMark::Point, "? 4.10 1234")]
    {
        let options =
            ResultImportOptions { decimal_mark: Some(mark), ..ResultImportOptions::default() };
        assert_eq!(list_readings(&read_results(table.as_bytes(), &options).unwrap()), [expected]);
    }
    assert_eq!(list_readings(&read(format!("{table}5;0,5\n"))), ["? 4.10 1.234", "? 5 0.5"]);
    assert!(read_error("tag;value\n1;1.234\n2;0,5\n").has_code(codes::AMBIGUOUS_DECIMAL_MARK));
    assert!(read_error("tag,value\n1,15,98\n").has_code(codes::TOO_MANY_CELLS_IN_ROW));
}

#[test]
fn dates_become_iso_8601() {
    for (cell, expected) in [
        ("2026-03-04T14:05:09+01:00", "2026-03-04T14:05:09+01:00"),
        ("2026/3/4 2:05 PM", "2026-03-04T14:05:00"),
        ("04.03.26", "2026-03-04"),
        ("31/03/2026 12:05 am", "2026-03-31T00:05:00"),
        ("3/31/2026", "2026-03-31"),
        ("4-Mar-26", "2026-03-04"),
        ("Wednesday, March 4, 2026", "2026-03-04"),
        ("4. März 2026", "2026-03-04"),
        ("20260304", "2026-03-04"),
        // Day 36526 is 2000-01-01.
        ("36526.75", "2000-01-01T18:00:00"),
    ] {
        let results = read(format!("tag;value;date\n1;2;{cell}\n"));
        assert_eq!(results.inspections[0].traceability.time.as_deref(), Some(expected), "{cell}");
    }
    assert!(read_error("tag,value,date\n1,2,31.02.2026\n").has_code(codes::INVALID_DATE));
}

#[test]
fn an_ambiguous_date_order_needs_an_option() {
    let table = "tag,value,date,time\n1,2,03/04/2026,08:30\n";
    let error = read_error(table);
    assert!(error.has_code(codes::AMBIGUOUS_DATE_ORDER), "{error}");
    assert_eq!(actions(&error), [Action::SetDateOrder]);
    let time = |table: &str, date_order| {
        let results = read_results(
            table.as_bytes(),
            &ResultImportOptions { date_order, ..ResultImportOptions::default() },
        );
        results.unwrap().inspections.remove(0).traceability.time.unwrap()
    };
    assert_eq!(time(table, Some(DateOrder::MonthFirst)), "2026-03-04T08:30:00");
    assert_eq!(time(&format!("{table}2,2,13/04/2026,\n"), None), "2026-04-03T08:30:00");
}

#[test]
fn encodings_and_delimiters_do_not_matter() {
    let text = "Seriennummer\tMerkmal Nr.\tIstmaß\r\n007\t1\tØ8,5\r\n";
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin: Vec<u8> = text.replace('\t', ";").chars().map(|c| c as u8).collect();
    for bytes in [text.into(), utf16, latin] {
        assert_eq!(list_readings(&read(bytes)), ["007 1 8.5"]);
    }
}

const FRAGMENTS: [&str; 25] = [
    "Tag", "Serial", "Value", "Date", "Min", "Dev", "Nominal", "Lot:", "S/N ", ";", ";", ";", "\n",
    "\n", "1", "25", ".", ",", "/", "-", ":", " ", "°", "ä", "OK",
];

proptest::proptest! {
    #[test]
    fn no_text_makes_a_reader_panic(
        start in proptest::sample::select(&["", "Tag;Value;Date\n1;", "Tag;Value;Date\n1;2;", "Serial;PC1\n"][..]),
        words in proptest::collection::vec(proptest::sample::select(&FRAGMENTS[..]), 0..30),
    ) {
        let text = start.to_owned() + &words.concat();
        if let Ok(results) = read_results(text.as_bytes(), &ResultImportOptions::default()) {
            let mut readings = results.inspections.iter().flat_map(|inspection| &inspection.measurements);
            assert!(readings.all(|reading| reading.item_index < results.items.len() && !reading.source_location.is_empty()));
        }
    }
}
