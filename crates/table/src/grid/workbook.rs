//! Reads the cells of an xlsx workbook.

use std::collections::{BTreeMap, HashSet};
use std::io::Cursor;
use std::sync::Arc;

use calamine::{Color, DataRef, Fill, Reader, SheetType, SheetVisible, Style, Xlsx, XlsxError};
use hextag_diagnostic::Diagnostic;
use hextag_ingest::MAX_FILE_BYTES;

use super::number_format::{format_number, has_fixed_places};
use super::package::PackageParts;
use super::rich_text::{RunsByAddress, text_as_shown};
use super::{
    Cell, CellAddress, CellMarks, CellType, MAX_CELLS, NOT_CALCULATED, Row, Sheet, column_letters,
    too_many_cells_error,
};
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
    std::panic::catch_unwind(|| read_worksheets(bytes)).unwrap_or_else(|_| {
        Err(Diagnostic::error(codes::UNREADABLE_WORKBOOK, "the workbook is damaged"))
    })
}

fn unreadable_workbook_error(error: XlsxError) -> Diagnostic {
    Diagnostic::error(
        codes::UNREADABLE_WORKBOOK,
        format!("the file cannot be read as an xlsx workbook: {error}"),
    )
}

fn read_worksheets(bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostic> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(unreadable_workbook_error)?;
    let mut worksheets = workbook.sheets_metadata().to_vec();
    worksheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let visible_count =
        worksheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).count();
    let mut package = PackageParts::read(bytes);
    let mut sheets = Vec::new();
    let mut remaining_capacity =
        RemainingCapacity { cell_count: MAX_CELLS, text_bytes: MAX_FILE_BYTES };
    for worksheet in &worksheets {
        let (name, is_hidden) =
            (worksheet.name.as_str(), worksheet.visible != SheetVisible::Visible);
        let sheet_name_in_addresses = (visible_count > 1 || is_hidden).then(|| Arc::from(name));
        let mut cell_by_position = read_cells(
            &mut workbook,
            name,
            sheet_name_in_addresses,
            package.needs_calculation,
            package.runs_by_sheet_name.get(name),
            &mut remaining_capacity,
        )?;
        for (position, comment) in package.comments_by_sheet_name.remove(name).unwrap_or_default() {
            // The comment of an empty cell goes to the nearest cell on its left.
            if let Some((_, cell)) =
                cell_by_position.range_mut((position.0, 0)..=position).next_back()
            {
                cell.marks
                    .get_or_insert_default()
                    .comment
                    .get_or_insert_default()
                    .push_str(&comment);
            }
        }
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
            let Some(cell) = cell_by_position.get_mut(&merged_range.start) else { continue };
            if merged_range.end.1 > merged_range.start.1 {
                cell.marks.get_or_insert_default().last_merged_column = Some(merged_range.end.1);
            }
            let cell = cell.clone();
            for row in (merged_range.start.0..=merged_range.end.0).skip(1) {
                remaining_capacity.reserve_for(&cell.text)?;
                cell_by_position.insert((row, merged_range.start.1), cell.clone());
            }
        }
        let margin_texts = package.margin_texts_by_sheet_name.remove(name).unwrap_or_default();
        let margin_cells =
            margin_texts.iter().map(String::as_str).chain([name]).filter_map(|text| {
                Cell::new(CellAddress::new(Some(name.into()), 0, 0), text, CellType::Text)
            });
        sheets.push(Sheet {
            margin_rows: margin_cells
                .map(|cell| Row { number: 0, line_number: 0, cells: vec![cell], field_count: 0 })
                .collect(),
            name: Some(name.into()),
            rows: into_rows(cell_by_position),
            delimiter: None,
            is_hidden,
        });
    }
    Ok(sheets)
}

fn read_cells(
    workbook: &mut Workbook,
    name: &str,
    sheet_name_in_addresses: Option<Arc<str>>,
    needs_calculation: bool,
    runs_by_address: Option<&RunsByAddress>,
    remaining_capacity: &mut RemainingCapacity,
) -> Result<CellByPosition, Diagnostic> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable_workbook_error)?;
    let mut cell_by_position = CellByPosition::new();
    // The cells that are empty or 0, and so may be formulas that were never calculated.
    let mut doubtful_positions = HashSet::new();
    while let Some((cell, style)) =
        reader.next_cell_with_style_id().map_err(unreadable_workbook_error)?
    {
        let style = reader.styles().get(style);
        let format = style.and_then(|style| style.number_format.as_ref());
        let format_code = format.map_or("", |format| &format.format_code);
        if matches!(cell.get_value(), DataRef::Empty | DataRef::Int(0) | DataRef::Float(0.0))
            && doubtful_positions.len() < MAX_CELLS
        {
            doubtful_positions.insert(cell.get_position());
        }
        let may_lack_zeros = matches!(cell.get_value(), DataRef::Int(_) | DataRef::Float(_))
            && !has_fixed_places(format_code);
        let (mut text, cell_type) = match cell.get_value() {
            DataRef::Empty => continue,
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
        if let Some(runs_by_address) = runs_by_address
            && matches!(cell.get_value(), DataRef::SharedString(_) | DataRef::String(_))
        {
            let font_name = style.and_then(|style| style.font.as_ref()?.name.as_deref());
            let runs = runs_by_address.get(&format!("{}{}", column_letters(column), address.row));
            text = text_as_shown(&text, font_name, runs).unwrap_or(text);
        }
        remaining_capacity.reserve_for(&text)?;
        cell_by_position.extend(Cell::new(address, &text, cell_type).map(|cell| {
            ((row, column), Cell { marks: style.and_then(marks_for_style), may_lack_zeros, ..cell })
        }));
    }
    drop(reader);
    // A script may save a formula with no value, or with 0. That is neither an empty cell nor a result.
    let mut reader = workbook.worksheet_cells_reader(name).map_err(unreadable_workbook_error)?;
    while !doubtful_positions.is_empty()
        && let Some(cell) = reader.next_formula().map_err(unreadable_workbook_error)?
    {
        let (row, column) = cell.get_position();
        if doubtful_positions.remove(&(row, column)) && !cell.get_value().is_empty() {
            if !needs_calculation && let Some(zero_cell) = cell_by_position.get_mut(&(row, column))
            {
                zero_cell.marks.get_or_insert_default().is_zero_formula = true;
                continue;
            }
            remaining_capacity.reserve_for(cell.get_value())?;
            let address =
                CellAddress::new(sheet_name_in_addresses.clone(), row.saturating_add(1), column);
            let text = NOT_CALCULATED.into();
            cell_by_position.insert(
                (row, column),
                Cell {
                    address,
                    text,
                    cell_type: CellType::Text,
                    marks: None,
                    may_lack_zeros: false,
                },
            );
        }
    }
    Ok(cell_by_position)
}

/// Red is how inspectors mark a value that is out of tolerance. Excel's "Bad" style is a pale red.
fn is_red(color: Color) -> bool {
    let [red, green, blue] = [color.red, color.green, color.blue].map(i32::from);
    let is_strong_orange = red - blue >= 130;
    red >= 150 && red - green.max(blue) >= 45 && ((green - blue).abs() <= 40 || is_strong_orange)
}

fn is_colored(color: Color) -> bool {
    let [red, green, blue] = [color.red, color.green, color.blue].map(i32::from);
    let is_green = green > red.max(blue) + 10;
    red.max(green).max(blue) - red.min(green).min(blue) >= 30 && !is_green
}

fn marks_for_style(style: &Style) -> Option<Box<CellMarks>> {
    let font_color = style.font.as_ref().and_then(|font| font.color);
    let fill_color = style.fill.as_ref().filter(|fill| fill.is_visible()).and_then(Fill::get_color);
    let marks = CellMarks {
        is_struck_out: style.font.as_ref().is_some_and(|font| font.strikethrough),
        is_red: font_color.into_iter().chain(fill_color).any(is_red),
        is_colored: font_color.into_iter().chain(fill_color).any(is_colored),
        ..CellMarks::default()
    };
    (marks != CellMarks::default()).then(|| Box::new(marks))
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
