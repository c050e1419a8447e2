//! Reads measurements from CSV files and workbooks.

mod cell_result;
mod fields;
mod infer_notation;
mod layout;
mod measurements;
mod metadata;
mod notation;
mod tables;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{DateOrder, ResultsCollector, check_file_size, is_zip_archive, quoted};
use hextag_measurement::ReportedResults;

use crate::codes;
use crate::grid::{self, Sheet};

use fields::ResultField;
use infer_notation::infer_notation;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

/// The user's settings for what a file leaves ambiguous.
#[derive(Debug, Clone, Default)]
pub struct ResultImportOptions {
    pub decimal_mark: Option<DecimalMark>,
    pub date_order: Option<DateOrder>,
    /// The one sheet to read, if the file is a workbook.
    pub sheet: Option<String>,
}

/// Reads CSV or xlsx. Any other file is an error with the code [`codes::NO_RESULTS`].
pub fn read_results(
    bytes: &[u8],
    options: &ResultImportOptions,
) -> Result<ReportedResults, Diagnostic> {
    let sheets = select_sheet(read_sheets(bytes)?, options.sheet.as_deref())?;
    let mut collector = ResultsCollector::default();
    let mut result_tables = Vec::new();
    for sheet in &sheets {
        let sheet_tables = tables::find_tables(sheet)?;
        if let Some(name) = &sheet.name
            && sheet_tables.is_empty()
            && !sheet.rows.is_empty()
        {
            let message = format!("sheet {} has no table of results", quoted(name));
            collector.warn(Diagnostic::warning(codes::NOT_READ, message));
        }
        result_tables.extend(sheet_tables);
    }
    if result_tables.is_empty() {
        return Err(tables::no_table_error(&sheets));
    }
    let notation = infer_notation(&result_tables, options);
    let mut sheet_by_item_without_serial = measurements::SheetNameByItemIndex::new();
    for table in &result_tables {
        measurements::collect_measurements(
            table,
            &notation,
            &mut collector,
            &mut sheet_by_item_without_serial,
        )?;
    }
    collector
        .finish()
        .ok_or_else(|| Diagnostic::error(codes::NO_RESULTS, "the table has no results filled in"))
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Diagnostic> {
    let not_a_table = || {
        Diagnostic::error(
            codes::NO_RESULTS,
            "the file is not in a format of results that hextag reads",
        )
    };
    let head = &bytes[..bytes.len().min(4096)];
    let is_utf16 = head.iter().filter(|&&byte| byte == 0).count() > head.len() / 4;
    if is_zip_archive(bytes) {
        // A zip archive stores its members' names uncompressed, so they show even if it is damaged.
        if !bytes.windows(3).any(|name| name == b"xl/") {
            return Err(not_a_table());
        }
        check_file_size(bytes)?;

        return grid::read_sheets::<ResultField>(bytes.to_vec());
    }
    let sheets =
        check_file_size(bytes).and_then(|()| grid::read_sheets::<ResultField>(bytes.to_vec()));
    // A file's own error is reported only if the file looks like a table of results.
    sheets.map_err(|error| {
        let start = String::from_utf8_lossy(head).replace(if is_utf16 { "\0" } else { "\r" }, "");
        if bytes.starts_with(grid::OLE_SIGNATURE) {
            grid::old_workbook_error(codes::NO_RESULTS)
        } else if start.lines().any(fields::may_be_header) {
            error
        } else {
            not_a_table()
        }
    })
}

fn select_sheet(
    mut sheets: Vec<Sheet>,
    wanted_name: Option<&str>,
) -> Result<Vec<Sheet>, Diagnostic> {
    let names: Vec<_> =
        sheets.iter().filter_map(|sheet| sheet.name.as_deref()).map(quoted).collect();
    let Some(wanted_name) = wanted_name else { return Ok(sheets) };
    if names.is_empty() {
        return Ok(sheets);
    }
    sheets.retain(|sheet| {
        sheet.name.as_ref().is_some_and(|name| name.to_lowercase() == wanted_name.to_lowercase())
    });
    if sheets.is_empty() {
        let (wanted_name, names) = (quoted(wanted_name), names.join(", "));
        return Err(Diagnostic::error(
            codes::UNKNOWN_SHEET,
            format!("there is no sheet {wanted_name}: the visible sheets are {names}"),
        )
        .with_advice("choose one of these sheets", [Action::SetSheet]));
    }
    Ok(sheets)
}
