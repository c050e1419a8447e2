use hextag_measurement::{NoRequirements, ReportedResults};
use hextag_table::{ChunkedTable, ResultImportOptions};

use crate::{list_readings, read};

fn read_in_chunks(table: &str) -> Option<Vec<ReportedResults>> {
    let options = ResultImportOptions::default();
    let chunked_table = ChunkedTable::new(table.as_bytes(), 2, &options, &NoRequirements)?;
    let indices = 0..chunked_table.chunk_count();
    Some(
        indices
            .map(|index| chunked_table.read_chunk(index, &options, &NoRequirements).unwrap())
            .collect(),
    )
}

#[test]
fn each_chunk_has_whole_parts_with_the_title_the_footer_and_the_notation_of_the_file() {
    // Only the last row shows that the comma is a decimal mark, and that the day is first.
    let table = "Lot: L1\nSerial;Tag;Value;Date\n1;A;1,250;01/02/2026\n2;A;2,250;01/02/2026\n\n\
        1;B;3,250;01/02/2026\n2;B;0,5;31/01/2026\nInspector: JK\n";
    let chunks = read_in_chunks(table).unwrap();
    let readings: Vec<_> = chunks.iter().map(list_readings).collect();
    assert_eq!(readings, [["1 A 1.250", "1 B 3.250"], ["2 A 2.250", "2 B 0.5"]]);
    let inspection = &chunks[0].inspections[0];
    assert_eq!(inspection.lot.as_deref(), Some("L1"));
    assert_eq!(inspection.traceability.operator.as_deref(), Some("JK"));
    assert_eq!(inspection.traceability.time.as_deref(), Some("2026-02-01"));
    assert_eq!(inspection.measurements[1].source_location, "line 6, column 3");
    assert_eq!(list_readings(&read(table)), readings.concat());
}

#[test]
fn a_table_whose_rows_depend_on_those_above_is_not_split() {
    for rows in [
        "1,A,1,P\n,B,2,P\n2,A,3,P\n,B,4,P",
        "1,A,1,P\nLot: L2\n2,A,3,P\n3,A,4,P",
        "1,A,1,P\n2,A,3,Q\n3,A,4,",
    ] {
        assert!(
            read_in_chunks(&format!("Serial,Tag,Value,Part number\n{rows}\n")).is_none(),
            "{rows}"
        );
    }
}
