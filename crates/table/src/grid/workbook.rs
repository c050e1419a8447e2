//! The cells of an xlsx workbook.

use std::collections::{BTreeMap, HashSet};
use std::io::Cursor;
use std::sync::Arc;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use hextag_model::Decimal;

use super::{Address, Cell, MAX_BYTES, MAX_CELLS, Row, Sheet, Stored, too_many_cells};
use crate::TableError;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// By row and column, both from 0.
type Cells = BTreeMap<(u32, u32), Cell>;

/// What a workbook may still hold. Its size does not bound that: any number of cells can show
/// one stored text.
struct Room {
    cells: usize,
    text: usize,
}

impl Room {
    fn take(&mut self, text: &str) -> Result<(), TableError> {
        let held = usize::from(!text.trim().is_empty());
        self.cells = self.cells.checked_sub(held).ok_or_else(too_many_cells)?;
        self.text = self.text.checked_sub(text.len()).ok_or_else(|| {
            TableError::new("the cells hold over 100 MB of text, which is the limit", None)
        })?;
        Ok(())
    }
}

pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, TableError> {
    // The library indexes and subtracts unchecked in places that a damaged file can reach.
    std::panic::catch_unwind(|| visible_sheets(bytes))
        .unwrap_or_else(|_| Err(TableError::new("the workbook is damaged", None)))
}

fn unreadable(error: XlsxError) -> TableError {
    TableError::new(format!("this cannot be read as an xlsx workbook: {error}"), None)
}

fn visible_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, TableError> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|it| it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible);
    let (mut sheets, mut room) = (Vec::new(), Room { cells: MAX_CELLS, text: MAX_BYTES });
    for name in listed.iter().map(|sheet| sheet.name.as_str()) {
        let shown = (listed.len() > 1).then(|| Arc::from(name));
        let mut cells = cells(&mut workbook, name, shown, &mut room)?;
        // A link that cannot be read leaves the cell its text.
        for link in workbook.hyperlinks_by_sheet_name(name).unwrap_or_default() {
            if let (Some(cell), Some(target)) = (cells.get_mut(&link.range.start), link.target) {
                let anchor = link.location.map_or(String::new(), |anchor| format!("#{anchor}"));
                cell.stored = Stored::Link((target + &anchor).into());
            }
        }
        // Only downwards: a title across the sheet is not a value in each column.
        for merged in workbook.merge_cells_by_sheet_name(name).map_err(unreadable)? {
            let Some(cell) = cells.get(&merged.start).cloned() else { continue };
            for row in (merged.start.0..=merged.end.0).skip(1) {
                room.take(&cell.text)?;
                cells.insert((row, merged.start.1), cell.clone());
            }
        }
        sheets.push(Sheet { name: Some(name.into()), rows: rows(cells), delimiter: None });
    }
    Ok(sheets)
}

fn cells(
    workbook: &mut Workbook,
    name: &str,
    shown: Option<Arc<str>>,
    room: &mut Room,
) -> Result<Cells, TableError> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    let (mut cells, mut empty) = (Cells::new(), HashSet::new());
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(unreadable)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let format = format.map_or("", |format| &format.format_code);
        let (text, stored) = match cell.get_value() {
            DataRef::Empty => {
                if empty.len() < MAX_CELLS {
                    empty.insert(cell.get_position());
                }
                continue;
            }
            DataRef::Int(value) => number(*value as f64, format),
            DataRef::Float(value) => number(*value, format),
            DataRef::SharedString(text) => ((*text).to_owned(), Stored::Text),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                (text.clone(), Stored::Text)
            }
            DataRef::Bool(value) => (value.to_string(), Stored::Text),
            DataRef::Error(error) => (error.to_string(), Stored::Text),
            DataRef::DateTime(date) => {
                let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
                let time = [hour, minute, second];
                (format!("{year}-{month:02}-{day:02}"), Stored::Date { month, day, time })
            }
        };
        let (row, column) = cell.get_position();
        let address = Address { sheet: shown.clone(), row: row.saturating_add(1), column };
        room.take(&text)?;
        cells.extend(Cell::new(address, &text, stored).map(|cell| ((row, column), cell)));
    }
    drop(reader);
    // A script may save a formula with no value. That is not an empty cell.
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable)?;
    while !empty.is_empty()
        && let Some(cell) = reader.next_formula().map_err(unreadable)?
    {
        let (row, column) = cell.get_position();
        if empty.remove(&(row, column)) && !cell.get_value().is_empty() {
            room.take(cell.get_value())?;
            let address = Address { sheet: shown.clone(), row: row.saturating_add(1), column };
            let text = "#NOT_CALCULATED!".into();
            cells.insert((row, column), Cell { address, text, stored: Stored::Text });
        }
    }
    Ok(cells)
}

/// To the 15 figures that a spreadsheet keeps, and with the zeros that its format shows.
/// A format that shows fewer places rounds nothing.
fn number(value: f64, format: &str) -> (String, Stored) {
    let is_percentage = format.ends_with('%');
    let value = if is_percentage { value * 100.0 } else { value };
    let Ok(exact) = format!("{value:.14e}").parse::<Decimal>() else {
        return ("#NUM!".to_owned(), Stored::Text);
    };
    let after_point = format.split_once('.').map_or("", |(_, after)| after);
    let places = after_point.bytes().take(15).take_while(|&digit| digit == b'0').count();
    let shown = exact.trimmed().tidied().padded(places as u32);
    if is_percentage {
        (format!("{shown}%"), Stored::Text)
    } else {
        // A format such as `000` is how a serial number keeps its zeros.
        let is_padded = value >= 0.0 && format.bytes().all(|digit| digit == b'0');
        let width = if is_padded { format.len().min(30) } else { 0 };
        (format!("{:0>width$}", shown.to_string()), Stored::Number)
    }
}

fn rows(cells: Cells) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for ((row, _), cell) in cells {
        let number = row.saturating_add(1);
        match rows.last_mut() {
            Some(last) if last.number == number => last.cells.push(cell),
            _ => rows.push(Row { number, line: number, cells: vec![cell], width: 0 }),
        }
    }
    rows
}
