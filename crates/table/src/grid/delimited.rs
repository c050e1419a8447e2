//! Splits CSV and other delimited text into rows and cells.
//!
//! The splitting is our own, since a blank line must count as a row, and a quote that is never
//! closed must be an error and not a cell that swallows the rows below it.

use std::borrow::Cow;
use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;

use super::header::{ColumnKind, MAX_TITLE_ROWS};
use super::{Cell, CellAddress, CellType, MAX_CELLS, Row, Sheet, too_many_cells_error};
use crate::codes;

/// If two delimiters yield equally many headings, the later one is used.
const DELIMITERS: [char; 4] = ['|', '\t', ';', ','];

const USUAL_CELL_COUNT: usize = 6;

pub(super) fn parse_sheet<H: ColumnKind>(text: &str) -> Result<Sheet, Diagnostic> {
    let parser = RowParser::for_text::<H>(text);
    let delimiter = Some(parser.delimiter);
    Ok(Sheet {
        name: None,
        rows: parser.collect::<Result<_, _>>()?,
        delimiter,
        is_hidden: false,
        margin_rows: Vec::new(),
    })
}

fn likeliest_delimiter<H: ColumnKind>(text: &str) -> char {
    let count_headings = |&delimiter: &char| {
        let rows = RowParser::new(text, delimiter).take(MAX_TITLE_ROWS).map_while(Result::ok);
        let (mut heading_count, mut cell_count) = (0, 0);
        for row in rows {
            let headings = row.cells.iter().filter_map(|cell| H::from_heading(&cell.text));
            heading_count = heading_count.max(headings.count());
            cell_count += row.cells.len();
        }
        // With no known heading at all, the delimiter is the one that yields the most cells.
        (heading_count, if heading_count == 0 { cell_count } else { 0 })
    };
    DELIMITERS.into_iter().max_by_key(count_headings).unwrap_or(',')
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

/// Where a row starts, so that it can be parsed later.
#[derive(Clone, Copy)]
pub(crate) struct RowPosition {
    remaining_length: u32,
    previous_row_number: u32,
    line_number: u32,
}

/// An iterator over the non-empty rows of a text.
pub(crate) struct RowParser<'a> {
    remaining: &'a str,
    pub delimiter: char,
    row_number: u32,
    line_number: u32,
    cell_count: usize,
}

impl<'a> RowParser<'a> {
    fn new(remaining: &'a str, delimiter: char) -> Self {
        Self { remaining, delimiter, row_number: 0, line_number: 1, cell_count: 0 }
    }

    /// Finds the text's delimiter by the headings of `H`.
    pub fn for_text<H: ColumnKind>(text: &'a str) -> Self {
        match declared_delimiter(text) {
            Some((delimiter, body)) => Self { line_number: 2, ..Self::new(body, delimiter) },
            None => Self::new(text, likeliest_delimiter::<H>(text)),
        }
    }

    pub fn at(position: RowPosition, text: &'a str, delimiter: char) -> Self {
        let remaining = &text[text.len() - position.remaining_length as usize..];
        Self {
            row_number: position.previous_row_number,
            line_number: position.line_number,
            ..Self::new(remaining, delimiter)
        }
    }

    /// The position of the next row, or `None` at the end of the text.
    pub fn position(&self) -> Option<RowPosition> {
        (!self.remaining.is_empty()).then_some(RowPosition {
            remaining_length: self.remaining.len() as u32,
            previous_row_number: self.row_number,
            line_number: self.line_number,
        })
    }

    /// Puts the next row's fields into `fields`, and builds no cells. `None` if a quote is never closed.
    pub fn scan_row(&mut self, fields: &mut Vec<Cow<'a, str>>) -> Option<()> {
        fields.clear();
        loop {
            fields.push(self.parse_field()?);
            match self.remaining.strip_prefix(self.delimiter) {
                Some(remaining) => self.remaining = remaining,
                None => break,
            }
        }
        self.row_number += 1;
        self.line_number += 1;
        self.remaining = split_line(self.remaining).1;
        Some(())
    }

    fn parse_row(&mut self) -> Result<Row, Diagnostic> {
        self.row_number += 1;
        let mut row = Row {
            number: self.row_number,
            line_number: self.line_number,
            cells: Vec::with_capacity(USUAL_CELL_COUNT),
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
    fn parse_field(&mut self) -> Option<Cow<'a, str>> {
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
        let end = match u8::try_from(self.delimiter).ok().filter(u8::is_ascii) {
            Some(delimiter) => self
                .remaining
                .bytes()
                .position(|byte| byte == delimiter || byte == b'\r' || byte == b'\n'),
            None => self.remaining.find([self.delimiter, '\r', '\n']),
        };
        let end = end.unwrap_or(self.remaining.len());
        let (unquoted_text, remaining) = self.remaining.split_at(end);
        self.remaining = remaining;
        if text.is_empty() {
            return Some(Cow::Borrowed(unquoted_text));
        }
        self.line_number += text.matches('\n').count() as u32;
        // Text after the closing quote of a multi-line field means that the quote really opens a
        // cell in a later row.
        let has_swallowed_rows = text.contains(['\r', '\n']) && !unquoted_text.trim().is_empty();
        (!has_swallowed_rows).then(|| Cow::Owned(text + unquoted_text))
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
