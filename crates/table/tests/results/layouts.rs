use hextag_measurement::ReportedStatus;
use hextag_table::codes;

use crate::{list_limits, list_readings, read, read_error};

#[test]
fn a_row_for_each_measurement() {
    let results = read(
        "S/N,Balloon,Feature,Actual,Unit,Result,Gauge,Inspector,Lot,NCR,Remarks\n\
         007,4.10,Hole 1,15.98,mm,PASS,G1,QA-1,L1,,\"two\nlines\"\n\
         \n\
         007,5,Hole 2,,,NOK,G2,QA-1,L1,NC-9,\n\
         007,6,,N/A,mm,,,,L1,,\n\
         8,4.10,Hole 1,0.63,in,,G1,QA-2,L1,,\n\
         Total,,,3,,,,,,,\n",
    );
    assert_eq!(list_readings(&results), ["007 4.10 15.98 mm pass", "007 5 fail", "8 4.10 0.63 in"]);
    let first = &results.inspections[0];
    assert_eq!(
        (first.lot.as_deref(), first.traceability.operator.as_deref()),
        (Some("L1"), Some("QA-1"))
    );
    assert_eq!(first.measurements[1].source_location, "line 5, column 6");
    let details = first.measurements[1].details.as_ref().unwrap();
    assert_eq!(details.traceability.device.as_deref(), Some("G2"));
    assert_eq!(details.nonconformance_number.as_deref(), Some("NC-9"));
    assert_eq!((results.items.len(), &*results.items[0].features[0].name), (2, "Hole 1"));
    assert!(results.warnings[0].has_code(codes::NOT_READ));
}

#[test]
fn each_time_is_an_inspection() {
    let results =
        read("serial,tag,value,date\n1,1,5,2026-01-01\n1,2,6,2026-01-01\n1,1,7,2026-01-02\n");
    assert_eq!(
        results
            .inspections
            .iter()
            .map(|inspection| inspection.measurements.len())
            .collect::<Vec<_>>(),
        [2, 1]
    );
}

#[test]
fn deviations_and_tolerances_are_made_absolute() {
    let results =
        read("tag,nominal,+tol,-tol,dev\n1,16,0.3,0.1,-0.02\n2,8,0.1,-0.1,0.05\n3,,,,0.1\n");
    assert_eq!(list_readings(&results), ["? 1 15.98", "? 2 8.05", "? 3 fault"]);
    assert_eq!(list_limits(&results), ["15.9..16.3", "7.9..8.1", ".."]);
    assert_eq!(
        list_limits(&read("tag,nominal,tol,actual\n1,5,±0.1,5\n2,,0.2,0.1\n")),
        ["4.9..5.1", "..0.2"]
    );
    // The second row is what formulas show for a result that nobody entered.
    assert_eq!(
        list_readings(&read("tag,nominal,actual,dev,status\n1,5,5.1,0.1,OK\n2,8,,-8,NOK\n")),
        ["? 1 5.1 pass"]
    );
}

#[test]
fn limits_are_never_taken_for_measured_extremes() {
    for table in [
        "tag,min,max,value\n1,4,6,5\n2,7,9,\n",
        "tag,value,min,max\n1,5,4,6\n2,,7,9\n",
        "tag,nominal,tol,value,min,max\n1,5,1,5,4,6\n2,8,1,,7,9\n",
    ] {
        let results = read(table);
        assert_eq!(
            (list_readings(&results), list_limits(&results)),
            (vec!["? 1 5".to_owned()], vec!["4..6".to_owned()]),
            "{table}"
        );
    }
    assert_eq!(list_readings(&read("serial,tag,min,max\nA,1,4.9,5.1\n")), ["A 1 4.9..5.1"]);
    assert_eq!(
        list_readings(&read("tag,lsl,usl,value,min,max\n1,4,6,5,4.9,6.1\n")),
        ["? 1 5 4.9..6.1"]
    );
    assert_eq!(
        list_readings(&read("tag,measured min,measured max\n1,4.9,5.1\n")),
        ["? 1 4.9..5.1"]
    );
}

#[test]
fn a_column_for_each_serial_number() {
    let expected = ["101 PC007 0.001", "101 PC009 pass", "102 PC007 0.002", "102 PC009 fail"];
    for table in [
        // The layout of MBC §5.18.2.
        "Product ID,PC Tag,Serial Number,\n,,101,102\n1A3456,PC007,.001,.002\n,PC009,T,F\n",
        "Tag,101,102,Mean,Max,Result\nPC007,.001,.002,.0015,.002,OK\nPC009,T,F,,,NOK\n",
        "Tag,S/N 101,Actual (S/N 102)\nPC007,.001,.002\nPC009,T,F\n",
        "Tag,Results,,Remarks\n,101,102,\nPC007,.001,.002,\nPC009,T,F,\n",
        "Serial number,101,102\nTag,Result 1,Result 2\nPC007,.001,.002\nPC009,T,F\n",
        "Tag,Result,Result\nSerial,101,102\nPC007,.001,.002\nPC009,T,F\n",
        "Tag,101\nPC007,.001\nPC009,T\n\nTag,102\nPC007,.002\nPC009,F\n",
        "Serial: 101\nTag,Value\nPC007,.001\nTag,Value\nPC009,T\nSerial: 102\nTag,Value\nPC007,.002\nPC009,F\n",
        "Tag,Value\nS/N 101\nPC007,.001\nPC009,T\nS/N 102\nPC007,.002\nPC009,F\n",
        "Serial,Tag,Value\n101,PC007,.001\n,PC009,T\n102,PC007,.002\n,PC009,F\n",
        "Serial,PC007,PC009\n101,.001,T\n102,.002,F\n",
    ] {
        assert_eq!(list_readings(&read(table)), expected, "{table}");
    }
}

#[test]
fn the_part_of_a_result_is_never_guessed() {
    assert!(read_error("Tag,Result 1,Result 2\n1,5,6\n").has_code(codes::MISSING_SERIAL));
    assert!(
        read_error("serial,tag,value\nA,1,5\nA,2,6\n,1,7\n").message().to_string().contains("C4")
    );
    assert_eq!(list_readings(&read("tag,value\n1,5\n,6\n")), ["? 1 5", "? ? 6 fault"]);
}

#[test]
fn a_row_for_each_serial_number() {
    let results = read(
        "No.,Serial,Date,PC1 (mm),4.10,Result\n\
         ,Nominal,,16,8,\n,USL,,16.1,8.2,\n\
         1,007,2026-01-02,15.98,8.1,OK\n2,008,2026-01-03,16.2,-,NOK\n\
         ,Mean,,16.09,8.1,\n,Max,,16.2,8.1,\n",
    );
    assert_eq!(list_readings(&results), ["007 PC1 15.98 mm", "007 4.10 8.1", "008 PC1 16.2 mm"]);
    assert_eq!(list_limits(&results), ["..16.1", "..8.2"]);
    assert_eq!(results.inspections[1].reported_status, Some(ReportedStatus::Fail));
}

#[test]
fn titles_and_footers_apply_to_the_table() {
    let results = read(
        "Inspection report to AS9102 Rev C\n\
         Part No: 1A3456 Rev B;;Lot;L-7\n\
         Serial number: 123, Date: 4 March 2026\n\
         Calibration due date: 2030-01-01\n\
         Units: inch\n\
         Tag;Name;Measured\n1;Total runout;0.002\n2;Cone angle;30.1\n\
         Inspector: QA-1\n",
    );
    assert_eq!(list_readings(&results), ["123 1 0.002 in", "123 2 30.1"]);
    let inspection = &results.inspections[0];
    let metadata = [
        &results.part.number,
        &inspection.revision,
        &inspection.lot,
        &inspection.traceability.time,
        &inspection.traceability.operator,
    ];
    assert_eq!(
        metadata.map(|value| value.as_deref().unwrap()),
        ["1A3456", "B", "L-7", "2026-03-04", "QA-1"]
    );
}

#[test]
fn first_article_and_ppap_forms() {
    let form_3 = read(
        "1. Part Number,2. Part Name,3. Serial Number,4. FAIR Identifier\n\
         1A3456,Flange,0042,F-1\n\
         Characteristic Accountability,,,,Inspection / Test Results\n\
         5. Char. No.,6. Reference Location,7. Characteristic Designator,8. Requirement,9. Results,\
         10. Designed / Qualified Tooling,11. Nonconformance Number,12. Additional Data / Comments\n\
         1,B2,N/A,⌀16 ±0.1,15.98,N/A,N/A,\n2,Note 1,,Deburr,Accept,,,\n",
    );
    assert_eq!(list_readings(&form_3), ["0042 1 15.98", "0042 2 pass"]);
    assert_eq!(form_3.part.name.as_deref(), Some("Flange"));
    let ppap = "Item,Dimension/Specification,Organization Measurement Results (Data),OK,Not OK\n1,5 ±1,5.5,X,\n2,8 ±1,9.5,,X\n";
    assert_eq!(list_readings(&read(ppap)), ["? 1 5.5 pass", "? 2 9.5 fail"]);
}

#[test]
fn several_parts_are_told_apart() {
    let results = read("part number,serial,tag,value\nA,1,1,5\nB,1,1,6\n");
    let parts: Vec<_> =
        results.items.iter().map(|item| item.part_number_or_name.as_deref()).collect();
    assert_eq!((parts, results.inspections.len()), (vec![Some("A"), Some("B")], 2));
}

#[test]
fn other_files_hold_no_results() {
    let files: [&[u8]; 8] = [
        b"",
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        b"Notes, and a \"quote\n\"that stays open",
        b"name,value\ntimeout,30\n",
        b"Balloon,Requirement,Nominal,Min,Max\n1,5 +-1,5,4,6\n",
        b"ID,Description,Status\nR1,Be light,Open\n",
        b"Tag,n,Mean,Min,Max,Cpk\n1,20,5,4,6,1.4\n",
        b"serial,tag,value\n1,1,\n",
    ];
    for file in files {
        assert!(read_error(file).has_code(codes::NO_RESULTS), "{}", String::from_utf8_lossy(file));
    }
    assert!(read_error(files[6]).message().to_string().contains("statistics"));
    assert!(!read_error("serial,tag,value\n1,1,\"5\n").has_code(codes::NO_RESULTS));
}

#[test]
fn data_that_looks_like_a_label_is_data() {
    let table = "Device,Tag,Value\nCMM,1,5\nGauge,2,6\n";
    assert_eq!(list_readings(&read(table.repeat(2))), ["? 1 5", "? 2 6", "? 1 5", "? 2 6"]);
}

#[test]
fn an_unread_limit_gives_a_warning_and_an_unknown_column_a_hold() {
    let results = read("Tag,Nominal,Value,Offset,\n1,about 5,5,0.1,7\n");
    let warnings: Vec<_> = results
        .warnings
        .iter()
        .map(|warning| (warning.code(), warning.line(), warning.column()))
        .collect();
    assert_eq!(warnings, [("table/values-not-used", Some(2), Some(3))]);
    let details = results.inspections[0].measurements[0].details.as_deref().unwrap();
    assert_eq!(details.hold.as_ref().unwrap().quoted_text, "Offset");
}
