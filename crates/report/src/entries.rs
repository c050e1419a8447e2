//! Results that someone has typed, as a table that reads back as results.

use std::io::{self, Write};

use crate::columns::Cell;
use crate::csv::write_records;

/// The first row is the headings.
pub fn write_entries<const N: usize>(rows: &[[&str; N]], out: impl Write) -> io::Result<()> {
    write_records(rows.iter().map(|row| row.map(|text| Cell::Text(text.to_owned()))), out)
}
