//! A file as sheets of cells with their addresses. This module does not interpret the tables.

mod delimited;
mod header;
mod number_format;
mod package;
mod rich_text;
mod timestamp;
mod workbook;

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::num::NonZeroU32;
use std::sync::Arc;

use hextag_diagnostic::{Code, Diagnostic, Severity};
use hextag_ingest::{check_unpacked_size, decode_text, is_zip_archive, quoted, to_half_width};
use hextag_model::Unit;

use crate::codes;

pub(crate) use delimited::{RowParser, RowPosition};
pub(crate) use header::{
    ColumnKind, Header, MAX_HEADING_BYTES, MAX_TITLE_ROWS, SpellingIndex, find_spelling,
    index_spellings, split_unit,
};
pub(crate) use timestamp::{LastTimestamp, read_timestamp};

/// The maximum number of non-empty cells that a file may have, over all its sheets.
const MAX_CELLS: usize = 5_000_000;
/// The maximum number of columns that a spreadsheet can have. The limit also bounds header
/// detection, which compares columns in pairs.
const MAX_COLUMNS: u32 = 16_384;
/// The first bytes of an .xls workbook, and of any workbook that has a password.
pub(crate) const OLE_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0";
/// The text of a formula that has never been calculated. It reads as a formula error.
pub(crate) const NOT_CALCULATED: &str = "#NOT_CALCULATED!";

pub(crate) struct Sheet {
    /// The one sheet of a text file has no name.
    pub name: Option<Arc<str>>,
    /// The non-empty rows, in order.
    pub rows: Vec<Row>,
    /// The character between cells, if the file is text.
    pub delimiter: Option<char>,
    pub is_hidden: bool,
    /// The texts of the tab, the text boxes and the page's header and footer, each as a row 0 of its own.
    pub margin_rows: Vec<Row>,
}

#[derive(Clone)]
pub(crate) struct Row {
    /// The row number that a spreadsheet shows, from 1.
    pub number: u32,
    /// The line on which the row starts in a text file, whose cells may hold line breaks.
    pub line_number: u32,
    /// The non-empty cells, in order.
    pub cells: Vec<Cell>,
    /// The number of fields in a text file's row, including the empty ones.
    pub field_count: u32,
}

#[derive(Clone)]
pub(crate) struct Cell {
    /// A merged cell appears in each of its rows, always with the address of the first.
    pub address: CellAddress,
    /// The text is trimmed, and never empty.
    pub text: Arc<str>,
    pub cell_type: CellType,
    pub marks: Option<Box<CellMarks>>,
    /// Whether it is a workbook's number whose format drops the zeros at its end.
    pub may_lack_zeros: bool,
}

/// What a workbook shows on a cell, besides its text.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct CellMarks {
    /// Whether it is a formula that gives 0, as a formula does when the cells that it uses are empty.
    pub is_zero_formula: bool,
    pub is_struck_out: bool,
    /// Whether its font or its fill is red or a strong orange.
    pub is_red: bool,
    /// Whether its font or its fill has any color but green or gray.
    pub is_colored: bool,
    pub comment: Option<String>,
    /// The last column of the merged range that it starts.
    pub last_merged_column: Option<u32>,
}

/// How a workbook stores a cell. Every cell of a text file is `Text`.
#[derive(Clone, PartialEq)]
pub(crate) enum CellType {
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
    /// A heading whose column a user has given a role. `is_added` if the file has no heading there.
    Heading {
        setting: Arc<ColumnSetting>,
        is_added: bool,
    },
}

#[derive(Clone, PartialEq)]
pub(crate) struct CellAddress {
    /// The sheet's name, if the file has several sheets.
    pub sheet: Option<Arc<str>>,
    pub row: u32,
    /// The column's index, from 0.
    pub column: u32,
    /// The column that a diagnostic gives, from 1. In a workbook, it is the cell's column. In a
    /// text file, it is the position of the cell's first character, and is `None` unless the cell's
    /// line number equals `row`.
    pub diagnostic_column: Option<NonZeroU32>,
}

impl CellAddress {
    /// `row` counts from 1, and `column` from 0.
    pub fn new(sheet: Option<Arc<str>>, row: u32, column: u32) -> Self {
        Self { sheet, row, column, diagnostic_column: NonZeroU32::new(column.saturating_add(1)) }
    }

    /// An error at this row and column. `cause` follows the cell's name.
    pub fn error(&self, code: Code, cause: impl Display) -> Diagnostic {
        Diagnostic::error(code, format!("cell {self}: {cause}"))
            .at_line(self.row)
            .at_column(self.diagnostic_column.map(NonZeroU32::get))
    }
}

impl Display for CellAddress {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.sheet {
            Some(sheet) if sheet.chars().all(char::is_alphanumeric) => write!(f, "{sheet}!")?,
            Some(sheet) => write!(f, "'{sheet}'!")?,
            None => {}
        }
        write!(f, "{}{}", column_letters(self.column), self.row)
    }
}

/// Column 0 is `A`, and column 26 is `AA`.
pub(crate) fn column_letters(index: u32) -> String {
    let quotients = std::iter::successors(Some(index), |quotient| (quotient / 26).checked_sub(1));
    let letters: Vec<_> =
        quotients.map(|quotient| char::from(b'A' + (quotient % 26) as u8)).collect();
    letters.iter().rev().collect()
}

/// The reverse of [`column_letters`], for one or two capital letters. More would be a heading, such as `CMM`.
pub(crate) fn parse_column_letters(letters: &str) -> Option<u32> {
    let is_valid = (1..=2).contains(&letters.len())
        && letters.bytes().all(|letter| letter.is_ascii_uppercase());
    is_valid.then(|| {
        letters.bytes().fold(0, |index, letter| 26 * index + u32::from(letter - b'A') + 1) - 1
    })
}

fn visible_characters(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    let visible_text = text.chars().filter_map(|c| match c {
        '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{2060}' | '\u{AD}' | '\u{1A}' => {
            None
        }
        '\n' | '\r' => Some('\n'),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(to_half_width(c)),
    });
    visible_text.collect()
}

impl Cell {
    /// Removes invisible characters. Returns `None` if nothing remains.
    fn new(address: CellAddress, text: &str, cell_type: CellType) -> Option<Self> {
        let is_printable_ascii = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        let visible_text = if is_printable_ascii {
            Cow::Borrowed(text)
        } else {
            Cow::Owned(visible_characters(text))
        };
        let text = visible_text.trim();
        // The apostrophe is there to stop a spreadsheet from running the text as a formula.
        let is_formula = |unquoted: &&str| unquoted.trim_start().starts_with(['=', '+', '-', '@']);
        let text = text.strip_prefix('\'').filter(is_formula).unwrap_or(text).trim_start();
        (!text.is_empty()).then(|| Self {
            address,
            text: text.into(),
            cell_type,
            marks: None,
            may_lack_zeros: false,
        })
    }

    pub fn setting(&self) -> Option<&ColumnSetting> {
        if let CellType::Heading { setting, .. } = &self.cell_type { Some(setting) } else { None }
    }

    /// The text that the file has, which is empty for a heading that a setting has added.
    pub fn text_as_typed(&self) -> &str {
        if matches!(self.cell_type, CellType::Heading { is_added: true, .. }) {
            ""
        } else {
            &self.text
        }
    }

    pub fn has_mark(&self, is_marked: fn(&CellMarks) -> bool) -> bool {
        self.marks.as_deref().is_some_and(is_marked)
    }

    /// An error that names this cell and quotes it. `cause` continues the sentence.
    pub fn error(&self, code: Code, cause: impl Display) -> Diagnostic {
        self.address.error(code, format_args!("{} {cause}", quoted(&self.text)))
    }

    /// A warning that is worded like [`Self::error`].
    pub fn warning(&self, code: Code, cause: impl Display) -> Diagnostic {
        self.error(code, cause).with_severity(Severity::Warning)
    }

    /// The error for a cell that a spreadsheet has turned into a date. `content` is what it should
    /// hold, such as `balloon number`.
    pub fn became_date_error(&self, content: &str) -> Diagnostic {
        self.error(codes::BECAME_DATE, format_args!("is a date, not the {content}"))
            .with_advice(format!("format the column as text, and type the {content} again"), [])
    }

    /// Whether the cell only marks a missing value, as `N/A` and `-` do.
    pub fn is_placeholder(&self) -> bool {
        const PLACEHOLDER_WORDS: [&str; 8] =
            ["n/a", "n.a.", "na", "none", "null", "nan", "entfällt", "keine"];
        if self.text.as_bytes().first().is_some_and(u8::is_ascii_digit) {
            return false;
        }
        self.text.chars().all(|c| matches!(c, '-' | '–' | '—' | '−' | '/'))
            || PLACEHOLDER_WORDS.iter().any(|word| self.text.eq_ignore_ascii_case(word))
    }

    /// Whether the cell holds a formula error such as `#REF!`.
    pub fn is_formula_error(&self) -> bool {
        self.text.strip_prefix('#').is_some_and(|code| {
            code.ends_with(['!', '?']) && !code.contains(' ')
                || code.starts_with("##")
                || matches!(code, "N/A" | "NV")
        })
    }

    pub fn reject_formula_error(&self) -> Result<&Self, Diagnostic> {
        if self.is_formula_error() {
            return Err(self.error(codes::FORMULA_ERROR, "is a formula error, not a value"));
        }
        Ok(self)
    }
}

impl Row {
    pub fn cell(&self, column: u32) -> Option<&Cell> {
        let index = self.cells.binary_search_by_key(&column, |cell| cell.address.column).ok()?;
        self.cells.get(index)
    }
}

fn too_many_cells_error() -> Diagnostic {
    Diagnostic::error(
        hextag_ingest::codes::TOO_LARGE,
        "the table has over 5 million cells, which is the limit",
    )
}

/// The error for a file that starts with [`OLE_SIGNATURE`].
pub(crate) fn old_workbook_error(code: Code) -> Diagnostic {
    Diagnostic::error(code, "this is an old .xls workbook, or a workbook with a password")
        .with_advice("save it as .xlsx or CSV, with no password", [])
}

/// Reads the visible sheets of a workbook, or a text file as one sheet. A text file's delimiter is
/// the one that yields the most headings of `H`.
pub(crate) fn read_sheets<H: ColumnKind>(bytes: Vec<u8>) -> Result<Vec<Sheet>, Diagnostic> {
    let mut sheets = read_all_sheets::<H>(&bytes)?;
    sheets.retain(|sheet| !sheet.is_hidden);
    Ok(sheets)
}

/// Like [`read_sheets`], with the hidden sheets too.
pub(crate) fn read_all_sheets<H: ColumnKind>(bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostic> {
    let sheets = if is_zip_archive(bytes) {
        check_unpacked_size(bytes)?;
        workbook::read_sheets(bytes)?
    } else if bytes.starts_with(OLE_SIGNATURE) {
        return Err(old_workbook_error(codes::UNREADABLE_WORKBOOK));
    } else {
        vec![delimited::parse_sheet::<H>(&decode_text(bytes)?)?]
    };
    let mut last_cells =
        sheets.iter().flat_map(|sheet| &sheet.rows).filter_map(|row| row.cells.last());
    match last_cells.find(|cell| cell.address.column >= MAX_COLUMNS) {
        Some(cell) => Err(cell
            .error(hextag_ingest::codes::TOO_LARGE, "is beyond column 16,384, which is the limit")),
        None => Ok(sheets),
    }
}

/// The role that a user gives to one column.
#[derive(Debug, Clone, PartialEq)]
pub struct ColumnSetting {
    /// The column's heading, or its letter.
    pub heading: String,
    /// The role's name, such as `value` or `ignore`.
    pub role: String,
    pub unit: Option<Unit>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn addresses_use_spreadsheet_notation() {
        let address = |sheet: Option<&str>, column| {
            CellAddress::new(sheet.map(Arc::from), 7, column).to_string()
        };
        assert_eq!(
            [0, 25, 26, 701, 702].map(|column| address(None, column)),
            ["A7", "Z7", "AA7", "ZZ7", "AAA7"]
        );
        assert_eq!(
            [address(Some("Maße"), 1), address(Some("Form 3"), 1)],
            ["Maße!B7", "'Form 3'!B7"]
        );
    }
}
