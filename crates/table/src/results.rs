//! Measurements from tables and from Q-DAS files.

mod cell_result;
mod fields;
mod infer_notation;
mod layout;
mod metadata;
mod notation;
mod readings;
mod tables;

use hextag_measurement::ReportedResults;

use crate::callout::quoted;
use crate::collector::ResultsCollector;
use crate::dates::DateOrder;
use crate::decode::check_size;
use crate::grid::{self, Sheet};
use crate::{TableError, qdas};
use fields::Field;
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

/// Reads CSV, xlsx or Q-DAS. Any other file is an error with [`TableError::holds_no_results`].
pub fn read_results(
    bytes: &[u8],
    options: &ResultImportOptions,
) -> Result<ReportedResults, TableError> {
    if qdas::is_qdas(bytes) {
        return qdas::read_qdas(bytes, options.date_order);
    }
    let sheets = select_sheet(read_sheets(bytes)?, options.sheet.as_deref())?;
    let mut collector = ResultsCollector::default();
    let mut result_tables = Vec::new();
    for sheet in &sheets {
        let sheet_tables = tables::find_tables(sheet)?;
        if let Some(name) = &sheet.name
            && sheet_tables.is_empty()
            && !sheet.rows.is_empty()
        {
            collector.warn(None, format!("sheet {} has no table of results", quoted(name)));
        }
        result_tables.extend(sheet_tables);
    }
    if result_tables.is_empty() {
        return Err(tables::no_table_error(&sheets));
    }
    let notation = infer_notation(&result_tables, options);
    for table in &result_tables {
        readings::collect_readings(table, &notation, &mut collector)?;
    }
    collector.finish("the table has no result filled in")
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, TableError> {
    let not_a_table =
        || TableError::no_results("this is not a CSV file, an xlsx workbook or Q-DAS data");
    let head = &bytes[..bytes.len().min(4096)];
    let is_utf16 = head.iter().filter(|&&byte| byte == 0).count() > head.len() / 4;
    if grid::is_archive(bytes) {
        // A zip archive stores its members' names uncompressed, so they show even if it is damaged.
        if !bytes.windows(3).any(|name| name == b"xl/") {
            return Err(not_a_table());
        }
        check_size(bytes)?;
        // Nothing is wanted from this call but its check of the decompressed size.
        grid::extract_members(bytes, ".reqif")?;
        return grid::read_sheets::<Field>(bytes.to_vec());
    }
    let sheets = check_size(bytes).and_then(|()| grid::read_sheets::<Field>(bytes.to_vec()));
    // A file's own error is reported only if the file looks like a table of results.
    sheets.map_err(|error| {
        let start = String::from_utf8_lossy(head).replace(if is_utf16 { "\0" } else { "\r" }, "");
        if bytes.starts_with(grid::OLE_SIGNATURE) {
            TableError::no_results(error.message)
        } else if start.lines().any(fields::may_be_header) {
            error
        } else {
            not_a_table()
        }
    })
}

fn select_sheet(mut sheets: Vec<Sheet>, wanted: Option<&str>) -> Result<Vec<Sheet>, TableError> {
    let names: Vec<_> =
        sheets.iter().filter_map(|sheet| sheet.name.as_deref()).map(quoted).collect();
    let Some(wanted) = wanted else { return Ok(sheets) };
    if names.is_empty() {
        return Ok(sheets);
    }
    sheets.retain(|sheet| {
        sheet.name.as_ref().is_some_and(|name| name.to_lowercase() == wanted.to_lowercase())
    });
    if sheets.is_empty() {
        let (wanted, names) = (quoted(wanted), names.join(", "));
        return Err(TableError::new(
            format!("--sheet names {wanted}, and the visible sheets are {names}"),
            None,
        ));
    }
    Ok(sheets)
}
