//! Splits CSV and other delimited text into rows and cells.
//!
//! The splitting is our own, since a blank line must count as a row, and a quote that is never
//! closed must be an error and not a cell that swallows the rows below it.

use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;

use super::header::{ColumnKind, MAX_TITLE_ROWS};
use super::{Cell, CellAddress, CellType, MAX_CELLS, Row, Sheet, too_many_cells_error};
use crate::codes;

/// If two delimiters yield equally many headings, the later one is used.
const DELIMITERS: [char; 4] = ['|', '\t', ';', ','];

pub(super) fn parse_sheet<H: ColumnKind>(text: &str) -> Result<Sheet, Diagnostic> {
    let count_headings = |&delimiter: &char| {
        let rows = RowParser::new(text, delimiter).take(MAX_TITLE_ROWS).map_while(Result::ok);
        rows.map(|row| row.cells.iter().filter_map(|cell| H::from_heading(&cell.text)).count())
            .max()
    };
    // If no heading is known, the delimiter is the one that splits the first row the most.
    let score = |delimiter: &char| match count_headings(delimiter) {
        Some(0) => {
            let first_row = RowParser::new(text, *delimiter).next().and_then(Result::ok);
            (Some(0), first_row.map_or(0, |row| row.cells.len()))
        }
        heading_count => (heading_count, 0),
    };
    let (delimiter, body) = declared_delimiter(text)
        .unwrap_or_else(|| (DELIMITERS.into_iter().max_by_key(score).unwrap_or(','), text));
    let line = 1 + u32::from(body.len() < text.len());
    let rows = RowParser { line_number: line, ..RowParser::new(body, delimiter) }
        .collect::<Result<_, _>>()?;
    Ok(Sheet { name: None, rows, delimiter: Some(delimiter), is_hidden: false })
}

/// Reads Excel's `sep=;` line, which is not a row. Returns the delimiter and the text after the
/// line.
fn declared_delimiter(text: &str) -> Option<(char, &str)> {
    let (line, remaining) = split_line(text);
    let (name, value) = line.trim_matches('"').split_once('=')?;
    name.eq_ignore_ascii_case("sep").then_some((value.chars().next()?, remaining))
}

fn split_line(text: &str) -> (&str, &str) {
    let (line, remaining) = text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()));
    let after_line_break =
        ["\r\r\n", "\r\n", "\r", "\n"].iter().find_map(|end| remaining.strip_prefix(end));
    (line, after_line_break.unwrap_or(remaining))
}

/// An iterator over the non-empty rows of a text.
struct RowParser<'a> {
    remaining: &'a str,
    delimiter: char,
    row_number: u32,
    line_number: u32,
    cell_count: usize,
}

impl<'a> RowParser<'a> {
    fn new(remaining: &'a str, delimiter: char) -> Self {
        Self { remaining, delimiter, row_number: 0, line_number: 1, cell_count: 0 }
    }

    fn parse_row(&mut self) -> Result<Row, Diagnostic> {
        self.row_number += 1;
        let mut row = Row {
            number: self.row_number,
            line_number: self.line_number,
            cells: Vec::new(),
            field_count: 0,
        };
        let mut character_position = NonZeroU32::MIN;
        loop {
            let diagnostic_column = (self.line_number == row.number).then_some(character_position);
            let address = CellAddress {
                sheet: None,
                row: row.number,
                column: row.field_count,
                diagnostic_column,
            };
            let before_field = self.remaining;
            let Some(text) = self.parse_field() else {
                return Err(
                    address.error(codes::UNCLOSED_QUOTE, "its opening quote is never closed")
                );
            };
            row.cells.extend(Cell::new(address, &text, CellType::Text));
            self.line_number += text.matches('\n').count() as u32;
            row.field_count += 1;
            if self.cell_count + row.cells.len() > MAX_CELLS {
                return Err(too_many_cells_error());
            }
            match self.remaining.strip_prefix(self.delimiter) {
                Some(remaining) => self.remaining = remaining,
                None => break,
            }
            let field_and_delimiter = &before_field[..before_field.len() - self.remaining.len()];
            character_position =
                character_position.saturating_add(field_and_delimiter.chars().count() as u32);
        }
        self.line_number += 1;
        self.remaining = split_line(self.remaining).1;
        self.cell_count += row.cells.len();
        Ok(row)
    }

    /// Returns `None` if the field opens a quote that is never closed.
    fn parse_field(&mut self) -> Option<String> {
        let mut text = String::new();
        let start = self.remaining.trim_start_matches(' ');
        // `="007"` is how exports keep a spreadsheet from turning the text into a number.
        if let Some(mut quoted_text) = start.strip_prefix('"').or(start.strip_prefix("=\"")) {
            loop {
                let (part, after) = quoted_text.split_once('"')?;
                text += part;
                self.remaining = after;
                let Some(after_escape) = after.strip_prefix('"') else { break };
                text.push('"');
                quoted_text = after_escape;
            }
        }
        let end = self.remaining.find([self.delimiter, '\r', '\n']).unwrap_or(self.remaining.len());
        let (unquoted_text, remaining) = self.remaining.split_at(end);
        self.remaining = remaining;
        // Text after the closing quote of a multi-line field means that the quote really opens a
        // cell in a later row.
        let has_swallowed_rows = text.contains(['\r', '\n']) && !unquoted_text.trim().is_empty();
        (!has_swallowed_rows).then(|| text + unquoted_text)
    }
}

impl Iterator for RowParser<'_> {
    type Item = Result<Row, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.remaining.is_empty() {
            let row = self.parse_row();
            if !row.as_ref().is_ok_and(|row| row.cells.is_empty()) {
                return Some(row);
            }
        }
        None
    }
}
