//! Tables as CSV.

use std::io::{self, Write};

use hextag_model::Bill;

use crate::bill_rows::{BILL_COLUMNS, instance_rows, qualified_tag};
use crate::table_cell::TableCell;

/// Writes the instances of a bill of characteristics, followed by those of its components.
pub fn write_bill_csv(bill: &Bill, out: impl Write) -> io::Result<()> {
    let component_rows = bill.component_bills().flat_map(|(part_key, component_bill)| {
        instance_rows(component_bill).map(move |mut row| {
            row.cells[0] = TableCell::Text(qualified_tag(Some(part_key), &row.characteristic.tag));
            row.cells
        })
    });
    let rows = instance_rows(bill).map(|row| row.cells).chain(component_rows);
    write_table(&BILL_COLUMNS, rows, out)
}

/// Writes results that someone has typed, as a table that hextag can import. The first row holds
/// the headings.
pub fn write_typed_results_csv<const N: usize>(
    rows: &[[&str; N]],
    out: impl Write,
) -> io::Result<()> {
    write_records(rows.iter().map(|row| row.map(TableCell::text)), out)
}

/// Writes a row of headings, and then `rows`. The columns' widths are ignored.
pub(crate) fn write_table<const N: usize>(
    columns: &[(&str, u8); N],
    rows: impl Iterator<Item = [TableCell; N]>,
    out: impl Write,
) -> io::Result<()> {
    let headings = columns.map(|(heading, _)| TableCell::text(heading));
    write_records([headings].into_iter().chain(rows), out)
}

pub(crate) fn write_records(
    rows: impl Iterator<Item = impl IntoIterator<Item = TableCell>>,
    mut out: impl Write,
) -> io::Result<()> {
    // Without the byte-order mark, Excel reads the symbols as Windows-1252.
    out.write_all("\u{FEFF}".as_bytes())?;
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
    for cells in rows {
        csv.write_record(cells.into_iter().map(|cell| match cell {
            // Without the apostrophe, a spreadsheet would run this text as a formula.
            TableCell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
                format!("'{text}")
            }
            TableCell::Text(text) => text,
            TableCell::Number(number) => number.map_or(String::new(), |number| number.to_string()),
        }))?;
    }
    csv.flush()
}
