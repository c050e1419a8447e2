//! Reads measurements from CSV files and workbooks.
//!
//! Each table is first resolved to a layout, which gives every column a role. A cell that has no
//! sure role, and may be a result, a limit, a unit or a verdict, puts a hold on its part.

mod cell_result;
mod chunks;
mod classify_columns;
mod describe;
mod expected;
mod fields;
mod figures;
mod header_rows;
mod heading_words;
mod infer_notation;
mod layout;
mod loose_cells;
mod measurements;
mod metadata;
mod named_scales;
mod named_units;
mod no_table;
mod notation;
mod other_column;
mod roles;
mod sheet_holds;
mod sheets;
mod side_by_side;
mod tables;
mod title_statements;
mod verdict_cells;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{DateOrder, ResultsCollector, quoted};
use hextag_measurement::{KnownRequirements, NoRequirements, ReportedResults};

use crate::codes;
use crate::column_settings::{ColumnSetting, RememberedLayout, TableLayout};
use crate::grid::Sheet;

pub use chunks::ChunkedTable;
use expected::Expectations;
use infer_notation::infer_notation;
use loose_cells::unit_mentions_in;
use measurements::MeasurementCollector;
use named_units::UnitMention;
pub use roles::result_role_names;
use sheets::{PreparedSheets, prepare_sheets};
use tables::{ResultTable, find_tables};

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
    pub columns: Vec<ColumnSetting>,
    pub remembered_layouts: Vec<RememberedLayout>,
    /// Whether the user has said that the file is of one part.
    pub is_serial_given: bool,
    /// Whether the user has given the unit of the values that state none.
    pub is_unit_given: bool,
}

/// A sheet with the tables that are read from it. A hidden sheet has none.
struct SheetTables<'a> {
    sheet: &'a Sheet,
    tables: Vec<ResultTable<'a>>,
}

/// Like [`read_results_for_requirements`], where there is no ledger.
pub fn read_results(
    bytes: &[u8],
    options: &ResultImportOptions,
) -> Result<ReportedResults, Diagnostic> {
    read_results_for_requirements(bytes, options, &NoRequirements)
}

/// Reads CSV or xlsx. Any other file is an error with the code [`codes::NO_RESULTS`].
pub fn read_results_for_requirements(
    bytes: &[u8],
    options: &ResultImportOptions,
    requirements: &dyn KnownRequirements,
) -> Result<ReportedResults, Diagnostic> {
    read_sheets(prepare_sheets(bytes, options)?, options, &Expectations::new(requirements), None)
}

/// `notation` is given if the sheets are only a chunk of their file.
fn read_sheets(
    PreparedSheets { sheets, warnings, .. }: PreparedSheets,
    options: &ResultImportOptions,
    expectations: &Expectations,
    notation: Option<notation::Notation>,
) -> Result<ReportedResults, Diagnostic> {
    let sheet_tables = find_all_tables(&sheets, options, expectations)?;
    let all_tables: Vec<_> = sheet_tables.iter().flat_map(|sheet| &sheet.tables).collect();
    if all_tables.is_empty() {
        return Err(no_table::no_table_error(&sheets, expectations));
    }

    let notation = notation.unwrap_or_else(|| infer_notation(&all_tables, options));
    let mut measurement_collector =
        MeasurementCollector::new(&notation, expectations, options.is_serial_given);
    let mut coverages = Vec::new();
    for SheetTables { tables, .. } in &sheet_tables {
        coverages.push(measurement_collector.collect_sheet(tables)?);
    }
    let mut collector = measurement_collector.finish();
    for (SheetTables { sheet, tables }, coverage) in sheet_tables.iter().zip(coverages) {
        if tables.is_empty() {
            account_for_unread_sheet(sheet, options, expectations, &mut collector);
        } else {
            sheet_holds::hold_for_loose_cells(
                sheet,
                tables,
                coverage,
                expectations,
                &mut collector,
            );
        }
    }
    sheet_holds::hold_for_unclear_serials(&mut collector);
    for warning in warnings {
        collector.warn(warning);
    }
    collector
        .finish()
        .ok_or_else(|| Diagnostic::error(codes::NO_RESULTS, "the table has no results filled in"))
}

/// What to remember of the user's settings, for later files that have the same headings.
pub fn settled_result_layouts(
    bytes: &[u8],
    options: &ResultImportOptions,
) -> Vec<RememberedLayout> {
    if options.columns.is_empty() {
        return Vec::new();
    }
    prepare_sheets(bytes, options).map(|sheets| sheets.marked_layouts).unwrap_or_default()
}

/// How each table of a file would be read. A file with no table gives its likeliest header.
pub fn describe_result_tables(
    bytes: &[u8],
    options: &ResultImportOptions,
    requirements: &dyn KnownRequirements,
) -> Result<Vec<TableLayout>, Diagnostic> {
    let sheets = prepare_sheets(bytes, options)?.sheets;
    let sheet_tables =
        find_all_tables(&sheets, options, &Expectations::new(requirements)).unwrap_or_default();
    let mut layouts: Vec<_> =
        sheet_tables.iter().flat_map(|sheet| &sheet.tables).map(describe::describe_table).collect();
    if layouts.is_empty() {
        let visible_sheets = sheets.iter().filter(|sheet| !sheet.is_hidden);
        layouts.extend(visible_sheets.filter_map(describe::describe_sheet_without_table));
    }
    // A header that is repeated on each page is one layout.
    layouts.dedup_by(|later, earlier| {
        let roles = |layout: &TableLayout| {
            layout.columns.iter().map(|column| column.role).collect::<Vec<_>>()
        };
        later.headings_key == earlier.headings_key && roles(later) == roles(earlier)
    });
    Ok(layouts)
}

fn find_all_tables<'a>(
    sheets: &'a [Sheet],
    options: &ResultImportOptions,
    expectations: &Expectations,
) -> Result<Vec<SheetTables<'a>>, Diagnostic> {
    let mut sheet_tables = Vec::new();
    // A cover sheet may name the unit of the other sheets.
    let mut cover_mentions = Vec::new();
    for sheet in sheets {
        let tables =
            if sheet.is_hidden { Vec::new() } else { find_tables(sheet, options, expectations)? };
        if tables.is_empty() && !sheet.is_hidden {
            let mentions = unit_mentions_in(sheet, &[]).into_iter();
            cover_mentions
                .extend(mentions.map(|mention| UnitMention { is_general: false, ..mention }));
        }
        sheet_tables.push(SheetTables { sheet, tables });
    }
    for SheetTables { sheet, tables } in &mut sheet_tables {
        let mut mentions = unit_mentions_in(sheet, tables);
        mentions.extend_from_slice(&cover_mentions);
        mentions.dedup_by(|later, earlier| {
            later.cell.text == earlier.cell.text && later.unit == earlier.unit
        });
        for table in tables {
            table.unit_mentions.clone_from(&mentions);
        }
    }
    Ok(sheet_tables)
}

fn account_for_unread_sheet(
    sheet: &Sheet,
    options: &ResultImportOptions,
    expectations: &Expectations,
    collector: &mut ResultsCollector,
) {
    let has_results = sheet.is_hidden
        && find_tables(sheet, options, expectations)
            .is_ok_and(|tables| tables.iter().any(|table| table.result_cells().next().is_some()));
    sheet_holds::hold_for_unread_sheet(sheet, has_results, expectations, collector);
    if let Some(name) = &sheet.name
        && !sheet.is_hidden
        && !sheet.rows.is_empty()
    {
        let message = format!("sheet {} has no table of results", quoted(name));
        collector.warn(Diagnostic::warning(codes::NOT_READ, message));
    }
}
