//! Tables as CSV.

use std::io::{self, Write};

use hextag_model::{Bill};

use crate::columns::{COLUMNS, Cell, local_tag, rows};

pub fn write_csv(bill: &Bill, out: impl Write) -> io::Result<()> {
    let of_parts = bill.parts().flat_map(|(part, own)| {
        rows(own).map(move |mut row| {
            row.cells[0] = Cell::Text(local_tag(Some(part), &row.characteristic.tag));
            row.cells
        })
    });
    write_rows(&COLUMNS, rows(bill).map(|row| row.cells).chain(of_parts), out)
}

pub(crate) fn write_rows<const N: usize>(
    columns: &[(&str, u8); N],
    rows: impl Iterator<Item = [Cell; N]>,
    out: impl Write,
) -> io::Result<()> {
    let headings = columns.map(|(heading, _)| Cell::Text(heading.to_owned()));
    write_records([headings].into_iter().chain(rows), out)
}

pub(crate) fn write_records(
    rows: impl Iterator<Item = impl IntoIterator<Item = Cell>>,
    mut out: impl Write,
) -> io::Result<()> {
    // Without the byte-order mark, Excel reads the symbols as Windows-1252.
    out.write_all("\u{FEFF}".as_bytes())?;
    let mut csv = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(out);
    for cells in rows {
        csv.write_record(cells.into_iter().map(|cell| match cell {
            // A spreadsheet would run it as a formula.
            Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => {
                format!("'{text}")
            }
            Cell::Text(text) => text,
            Cell::Number(number) => number.map_or(String::new(), |number| number.to_string()),
        }))?;
    }
    csv.flush()
}
