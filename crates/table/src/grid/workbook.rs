//! Reads the cells of an xlsx workbook.

use std::collections::{BTreeMap, HashSet};
use std::io::Cursor;
use std::sync::Arc;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use hextag_diagnostic::Diagnostic;
use hextag_ingest::MAX_FILE_BYTES;
use hextag_model::Decimal;

use super::{Cell, CellAddress, CellType, MAX_CELLS, Row, Sheet, too_many_cells_error};
use crate::codes;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;
/// The key is a row and a column, both counted from 0.
type CellByPosition = BTreeMap<(u32, u32), Cell>;

/// How much more a workbook may hold. The file's size does not bound that, because any number of
/// cells can show one shared string.
struct RemainingCapacity {
    cell_count: usize,
    text_bytes: usize,
}

impl RemainingCapacity {
    fn reserve_for(&mut self, text: &str) -> Result<(), Diagnostic> {
        let cell_count = usize::from(!text.trim().is_empty());
        self.cell_count =
            self.cell_count.checked_sub(cell_count).ok_or_else(too_many_cells_error)?;
        self.text_bytes = self.text_bytes.checked_sub(text.len()).ok_or_else(|| {
            Diagnostic::error(
                hextag_ingest::codes::TOO_LARGE,
                "the cells hold over 100 MB of text, which is the limit",
            )
        })?;
        Ok(())
    }
}

pub(super) fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostic> {
    // The library indexes and subtracts unchecked in places that a damaged file can reach.
    std::panic::catch_unwind(|| visible_sheets(bytes)).unwrap_or_else(|_| {
        Err(Diagnostic::error(codes::UNREADABLE_WORKBOOK, "the workbook is damaged"))
    })
}

fn unreadable_workbook_error(error: XlsxError) -> Diagnostic {
    Diagnostic::error(
        codes::UNREADABLE_WORKBOOK,
        format!("the file cannot be read as an xlsx workbook: {error}"),
    )
}

fn visible_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostic> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable_workbook_error)?;
    let mut worksheets = workbook.sheets_metadata().to_vec();
    worksheets.retain(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let mut sheets = Vec::new();
    let mut remaining_capacity =
        RemainingCapacity { cell_count: MAX_CELLS, text_bytes: MAX_FILE_BYTES };
    for name in worksheets.iter().map(|sheet| sheet.name.as_str()) {
        let sheet_name_in_addresses = (worksheets.len() > 1).then(|| Arc::from(name));
        let mut cell_by_position =
            read_cells(&mut workbook, name, sheet_name_in_addresses, &mut remaining_capacity)?;
        // If the links cannot be read, the cells still keep their text.
        for link in workbook.hyperlinks_by_sheet_name(name).unwrap_or_default() {
            if let (Some(cell), Some(target)) =
                (cell_by_position.get_mut(&link.range.start), link.target)
            {
                let anchor = link.location.map_or(String::new(), |anchor| format!("#{anchor}"));
                cell.cell_type = CellType::Link((target + &anchor).into());
            }
        }
        // A merged cell is copied only downward. A title across the sheet is not a value in each
        // column.
        for merged_range in
            workbook.merge_cells_by_sheet_name(name).map_err(unreadable_workbook_error)?
        {
            let Some(cell) = cell_by_position.get(&merged_range.start).cloned() else { continue };
            for row in (merged_range.start.0..=merged_range.end.0).skip(1) {
                remaining_capacity.reserve_for(&cell.text)?;
                cell_by_position.insert((row, merged_range.start.1), cell.clone());
            }
        }
        sheets.push(Sheet {
            name: Some(name.into()),
            rows: into_rows(cell_by_position),
            delimiter: None,
        });
    }
    Ok(sheets)
}

fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    sheet_name_in_addresses: Option<Arc<str>>,
    remaining_capacity: &mut RemainingCapacity,
) -> Result<CellByPosition, Diagnostic> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable_workbook_error)?;
    let mut cell_by_position = CellByPosition::new();
    let mut empty_positions = HashSet::new();
    while let Some((cell, style)) =
        reader.next_cell_with_style_id().map_err(unreadable_workbook_error)?
    {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        let format_code = format.map_or("", |format| &format.format_code);
        let (text, cell_type) = match cell.get_value() {
            DataRef::Empty => {
                if empty_positions.len() < MAX_CELLS {
                    empty_positions.insert(cell.get_position());
                }
                continue;
            }
            DataRef::Int(value) => format_number(*value as f64, format_code),
            DataRef::Float(value) => format_number(*value, format_code),
            DataRef::SharedString(text) => ((*text).to_owned(), CellType::Text),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                (text.clone(), CellType::Text)
            }
            DataRef::Bool(value) => (value.to_string(), CellType::Text),
            DataRef::Error(error) => (error.to_string(), CellType::Text),
            DataRef::DateTime(date) => {
                let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
                let time = [hour, minute, second];
                (format!("{year}-{month:02}-{day:02}"), CellType::Date { month, day, time })
            }
        };
        let (row, column) = cell.get_position();
        let address =
            CellAddress::new(sheet_name_in_addresses.clone(), row.saturating_add(1), column);
        remaining_capacity.reserve_for(&text)?;
        cell_by_position
            .extend(Cell::new(address, &text, cell_type).map(|cell| ((row, column), cell)));
    }
    drop(reader);
    // A script may save a formula with no value. That is not an empty cell.
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable_workbook_error)?;
    while !empty_positions.is_empty()
        && let Some(cell) = reader.next_formula().map_err(unreadable_workbook_error)?
    {
        let (row, column) = cell.get_position();
        if empty_positions.remove(&(row, column)) && !cell.get_value().is_empty() {
            remaining_capacity.reserve_for(cell.get_value())?;
            let address =
                CellAddress::new(sheet_name_in_addresses.clone(), row.saturating_add(1), column);
            let text = "#NOT_CALCULATED!".into();
            cell_by_position
                .insert((row, column), Cell { address, text, cell_type: CellType::Text });
        }
    }
    Ok(cell_by_position)
}

/// Formats a number to the 15 significant digits that a spreadsheet keeps, with the trailing zeros
/// that its format shows. A format with fewer places does not round it.
fn format_number(value: f64, format: &str) -> (String, CellType) {
    let is_percentage = format.ends_with('%');
    let value = if is_percentage { value * 100.0 } else { value };
    let Ok(exact_value) = format!("{value:.14e}").parse::<Decimal>() else {
        return ("#NUM!".to_owned(), CellType::Text);
    };
    let after_point = format.split_once('.').map_or("", |(_, after)| after);
    let decimal_places = after_point.bytes().take(15).take_while(|&digit| digit == b'0').count();
    let shown_value =
        exact_value.without_trailing_zeros().without_float_noise().padded_to(decimal_places as u32);
    if is_percentage {
        (format!("{shown_value}%"), CellType::Text)
    } else {
        // A format such as `000` is how a serial number keeps its zeros.
        let is_padded = value >= 0.0 && format.bytes().all(|digit| digit == b'0');
        let width = if is_padded { format.len().min(30) } else { 0 };
        (format!("{:0>width$}", shown_value.to_string()), CellType::Number)
    }
}

fn into_rows(cell_by_position: CellByPosition) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    for ((row, _), cell) in cell_by_position {
        let number = row.saturating_add(1);
        match rows.last_mut() {
            Some(last) if last.number == number => last.cells.push(cell),
            _ => rows.push(Row { number, line_number: number, cells: vec![cell], field_count: 0 }),
        }
    }
    rows
}
