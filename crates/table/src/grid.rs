//! A file as sheets of cells that know their addresses. Nothing here knows what a table is about.

mod archive;
mod delimited;
mod header;
mod month;
mod number;
mod workbook;

use std::fmt::{self, Display};
use std::sync::Arc;

pub(crate) use archive::{is_archive, unpack};
pub(crate) use delimited::decode;
pub(crate) use header::{Header, Heading, MAX_TITLE_ROWS, key, split_unit};
pub(crate) use month::month;
pub(crate) use number::{Marks, digits_at, may_be_thousands, number};

use crate::TableError;
use crate::error::quoted;

const MAX_BYTES: usize = 100_000_000;
/// Those that hold something, over all sheets.
const MAX_CELLS: usize = 5_000_000;
/// As in a spreadsheet. Telling what the columns are compares each with the others.
const MAX_COLUMNS: u32 = 16_384;
pub(crate) const OLD_OFFICE: &[u8] = b"\xD0\xCF\x11\xE0";

pub(crate) struct Sheet {
    /// A text file has none.
    pub name: Option<Arc<str>>,
    /// Those that hold something, in order.
    pub rows: Vec<Row>,
    /// What parts the cells, if the file is text.
    pub delimiter: Option<char>,
}

pub(crate) struct Row {
    /// From 1, as a spreadsheet shows it.
    pub number: u32,
    /// Where it starts in a text file, whose cells may hold line breaks.
    pub line: u32,
    /// Those that hold something, in order.
    pub cells: Vec<Cell>,
    /// How many fields it has in a text file, empty ones too.
    pub width: u32,
}

#[derive(Debug, Clone)]
pub(crate) struct Cell {
    /// The rows of a merged cell all have the address of its first.
    pub address: Address,
    /// Without space around it, and never empty.
    pub text: Arc<str>,
    pub stored: Stored,
}

/// What a workbook holds in a cell. A text file holds only text.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Stored {
    Text,
    /// The text has a decimal point, and no thousands mark.
    Number,
    Date {
        month: u8,
        day: u8,
        /// Hours, minutes and seconds.
        time: [u8; 3],
    },
    Link(Arc<str>),
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Address {
    /// Only where the file has several.
    pub sheet: Option<Arc<str>>,
    pub row: u32,
    /// From 0.
    pub column: u32,
}

impl Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.sheet {
            Some(sheet) if sheet.chars().all(char::is_alphanumeric) => write!(f, "{sheet}!")?,
            Some(sheet) => write!(f, "'{sheet}'!")?,
            None => {}
        }
        let places = std::iter::successors(Some(self.column), |rest| (rest / 26).checked_sub(1));
        let letters: Vec<char> = places.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
        write!(f, "{}{}", letters.iter().rev().collect::<String>(), self.row)
    }
}

impl Cell {
    /// `None` if there is nothing to see in it.
    fn new(address: Address, text: &str, stored: Stored) -> Option<Self> {
        let text = text.replace("\r\n", "\n");
        let plain = text.chars().filter_map(|c| match c {
            '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{AD}'
            | '\u{1A}' => None,
            '\n' | '\r' => Some('\n'),
            _ if c.is_whitespace() => Some(' '),
            _ => Some(narrow(c)),
        });
        let plain: String = plain.collect();
        let text = plain.trim();
        // The apostrophe is there to stop a spreadsheet from running the text as a formula.
        let is_formula = |rest: &&str| rest.trim_start().starts_with(['=', '+', '-', '@']);
        let text = text.strip_prefix('\'').filter(is_formula).unwrap_or(text).trim_start();
        (!text.is_empty()).then(|| Self { address, text: text.into(), stored })
    }

    /// An error that names this cell and quotes it. `cause` continues the sentence.
    pub fn error(&self, cause: impl Display) -> TableError {
        let message = format!("cell {}: {} {cause}", self.address, quoted(&self.text));
        TableError::new(message, Some(self.address.row))
    }

    /// Whether it only says that there is nothing to say.
    pub fn is_placeholder(&self) -> bool {
        const WORDS: [&str; 8] = ["n/a", "n.a.", "na", "none", "null", "nan", "entfällt", "keine"];
        self.text.chars().all(|c| matches!(c, '-' | '–' | '—' | '−' | '/'))
            || WORDS.iter().any(|word| self.text.eq_ignore_ascii_case(word))
    }

    /// Refuses what a failed formula leaves.
    pub fn checked(&self) -> Result<&Self, TableError> {
        let is_failed = self.text.strip_prefix('#').is_some_and(|rest| {
            rest.ends_with(['!', '?']) && !rest.contains(' ')
                || rest.starts_with("##")
                || matches!(rest, "N/A" | "NV")
        });
        if is_failed { Err(self.error("is a spreadsheet's error, not a value")) } else { Ok(self) }
    }
}

impl Row {
    pub fn cell(&self, column: u32) -> Option<&Cell> {
        let index = self.cells.binary_search_by_key(&column, |cell| cell.address.column).ok()?;
        self.cells.get(index)
    }
}

/// East Asian keyboards give ASCII's letters, digits and signs in a wide form.
pub(crate) fn narrow(c: char) -> char {
    match c {
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ => c,
    }
}

pub(crate) fn check_size(bytes: &[u8]) -> Result<(), TableError> {
    if bytes.len() > MAX_BYTES {
        return Err(TableError::new(
            "the file is over 100 MB, which is the limit for a table",
            None,
        ));
    }
    Ok(())
}

fn too_many_cells() -> TableError {
    TableError::new("the table has over 5 million cells, which is the limit", None)
}

/// The visible sheets of a workbook, or a text file as one sheet.
/// A text file's delimiter is the one that brings out the most headings of `H`.
pub(crate) fn open<H: Heading>(bytes: Vec<u8>) -> Result<Vec<Sheet>, TableError> {
    let sheets = if is_archive(&bytes) {
        workbook::sheets(&bytes)?
    } else if bytes.starts_with(OLD_OFFICE) {
        let message = "this is an old .xls workbook, or one with a password: \
                       save it as .xlsx or CSV, with no password";
        return Err(TableError::new(message, None));
    } else {
        vec![delimited::sheet::<H>(&decode(&bytes)?)?]
    };
    let mut ends = sheets.iter().flat_map(|sheet| &sheet.rows).filter_map(|row| row.cells.last());
    match ends.find(|cell| cell.address.column >= MAX_COLUMNS) {
        Some(cell) => Err(cell.error("is beyond column 16,384, which is the limit")),
        None => Ok(sheets),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_are_a_spreadsheets() {
        let at = |sheet: Option<&str>, column| {
            Address { sheet: sheet.map(Arc::from), row: 7, column }.to_string()
        };
        assert_eq!([0, 25, 26, 701, 702].map(|n| at(None, n)), ["A7", "Z7", "AA7", "ZZ7", "AAA7"]);
        assert_eq!([at(Some("Maße"), 1), at(Some("Form 3"), 1)], ["Maße!B7", "'Form 3'!B7"]);
    }
}
