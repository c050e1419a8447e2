//! A table with aligned columns, for the terminal.

use std::io::{self, Write};

use hextag_diagnostic::replace_control_characters;
use unicode_width::UnicodeWidthStr;

/// A longer cell overflows its column, instead of widening it for every row.
const MAX_COLUMN_WIDTH: usize = 56;

/// Aligned columns under headings. A column with nothing in it is left out.
pub struct TextTable<const N: usize> {
    pub headings: [&'static str; N],
    pub rows: Vec<[String; N]>,
}

impl<const N: usize> TextTable<N> {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let widths: [usize; N] = std::array::from_fn(|column| self.column_width(column));
        let underlines = widths.map(|width| "─".repeat(width));
        let mut line = String::new();
        for row in [&self.headings.map(String::from), &underlines].into_iter().chain(&self.rows) {
            line.clear();
            for (cell, width) in row.iter().zip(widths).filter(|(_, width)| *width > 0) {
                line.push_str(&replace_control_characters(cell));
                line.extend(std::iter::repeat_n(' ', width.saturating_sub(cell.width()) + 2));
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
    }

    /// Returns 0 for a column whose cells are all empty.
    fn column_width(&self, column: usize) -> usize {
        match self.rows.iter().map(|row| row[column].width()).max() {
            None | Some(0) => 0,
            Some(widest) => widest.min(MAX_COLUMN_WIDTH).max(self.headings[column].width()),
        }
    }
}
