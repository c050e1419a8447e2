//! Turns a table's result cells into measurements, and adds the data of each cell's row, column and
//! title.

mod entry;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::ResultsCollector;
use hextag_measurement::ReportedMeasurement;

use super::cell_result::looks_like_result;
use super::fields::ResultField;
use super::layout::{ResultColumn, ResultLayout, RowKind};
use super::metadata::LabeledValues;
use super::notation::Notation;
use super::tables::{ResultTable, RowGroup};
use crate::codes;
use crate::grid::{Cell, Row};
use entry::ResultEntry;

/// For each item that was measured with no serial number, the name of its sheet. The key is the
/// item's index.
pub(super) type SheetNameByItemIndex = HashMap<usize, Option<Arc<str>>>;

pub(super) fn collect_measurements(
    table: &ResultTable,
    notation: &Notation,
    collector: &mut ResultsCollector,
    sheet_by_item_without_serial: &mut SheetNameByItemIndex,
) -> Result<(), Diagnostic> {
    let layout = &table.layout;
    let columns = filled_columns(table)?;
    warn_about_unread_cells(table, collector);
    let has_signed_lower_tolerances = table
        .field_cells(|field| field == ResultField::LowerTolerance)
        .any(|cell| cell.text.starts_with(['-', '−']));
    let serials: Vec<_> = table.field_cells(|field| field == ResultField::Serial).collect();
    let has_serials = layout
        .heading_of(ResultField::Serial)
        .is_some_and(|heading| layout.cells_under(heading).next().is_some());
    // A serial number carries down to the rows below only in a table that never repeats one.
    let is_grouped = layout.row_kind != RowKind::Part
        && serials.windows(2).all(|pair| pair[0].text != pair[1].text);
    let mut current_feature = None;
    let mut seen_cells = HashSet::new();
    let mut warned_fields = Vec::new();
    for RowGroup { metadata: title, rows } in &table.row_groups {
        let mut carried_metadata = LabeledValues::default();
        for &row in rows {
            if let Some(feature) = feature_heading(layout, row) {
                current_feature = Some(feature);
                continue;
            }
            let has_serial = layout.cell(row, ResultField::Serial).is_some();
            carried_metadata = values_carried_down(
                layout,
                row,
                &carried_metadata,
                is_grouped && has_serials,
                has_serial,
            );
            for &column in &columns {
                let entry = ResultEntry {
                    table,
                    row,
                    column,
                    carried_metadata: &carried_metadata,
                    title_metadata: title,
                    current_feature,
                    notation,
                };
                let Some(cell) = entry.result_cell() else { continue };
                if has_serials && entry.cell_for(ResultField::Serial).is_none() {
                    return Err(cell
                        .error(
                            codes::MISSING_SERIAL,
                            "is in a row with no serial number, but other rows have one",
                        )
                        .with_advice("fill in the row's serial number", []));
                }
                let item = entry.to_measured_item(has_signed_lower_tolerances)?;
                for (field, unread_cell) in entry.unread_limits() {
                    if !warned_fields.contains(&field) {
                        warned_fields.push(field);
                        let cause = "is not one number, so it is not read as the file's limit";
                        collector.warn(unread_cell.warning(codes::VALUES_NOT_USED, cause));
                    }
                }
                let measurement = entry.to_measurement(cell, &item)?;
                let inspection_key = entry.inspection_key()?;
                let item_index = collector.find_or_add_item(item);
                // A merged cell appears in each of its rows, but is one measurement.
                let is_new = seen_cells.insert((
                    cell.address.row,
                    cell.address.column,
                    item_index,
                    inspection_key.serial.clone(),
                ));
                if inspection_key.serial.is_none()
                    && *sheet_by_item_without_serial
                        .entry(item_index)
                        .or_insert(table.sheet.name.clone())
                        != table.sheet.name
                {
                    return Err(cell
                        .error(
                            codes::MISSING_SERIAL,
                            "measures the same characteristic as another sheet, and neither sheet \
                             has a serial number",
                        )
                        .with_advice(
                            "add one sheet at a time, each with its serial number",
                            [Action::SetSheet, Action::SetSerial],
                        ));
                }
                if collector.part_mut().name.is_none() {
                    collector.part_mut().name = entry.text_of(ResultField::PartName);
                }
                if is_new {
                    collector.add_measurement(
                        inspection_key,
                        ReportedMeasurement { item_index, ..measurement },
                        entry.verdict_on_part(),
                    );
                }
            }
            if layout.rows.len() > 1 && row.cells.iter().all(|cell| cell.address.row == row.number)
            {
                seen_cells.retain(|(row_number, ..)| *row_number == row.number);
            }
        }
    }
    Ok(())
}

/// The result columns that are not empty. A `None` means that the table has no such column, and its
/// results are deviations, extremes or verdicts.
fn filled_columns<'a>(
    table: &'a ResultTable,
) -> Result<Vec<Option<&'a ResultColumn<'a>>>, Diagnostic> {
    let layout = &table.layout;
    if layout.result_columns.len() < 2 {
        return Ok(vec![layout.result_columns.first()]);
    }
    let has_result = |column: &&ResultColumn| {
        table
            .data_rows()
            .filter_map(|row| row.cell(column.index()))
            .any(|cell| !cell.is_placeholder())
    };
    let columns_with_results: Vec<_> = layout.result_columns.iter().filter(has_result).collect();
    let column_without_serial = columns_with_results
        .iter()
        .find(|column| column.metadata.get(ResultField::Serial).is_none());
    if let Some(column) = column_without_serial
        && columns_with_results.len() > 1
        && layout.row_kind != RowKind::Part
    {
        return Err(column
            .heading
            .error(
                codes::MISSING_SERIAL,
                "is one of several columns of results, and has no serial number",
            )
            .with_advice(
                "write one in its heading, as in `S/N 101`, or in a row `Serial number` above it",
                [],
            ));
    }
    Ok(columns_with_results.into_iter().map(Some).collect())
}

/// Returns the values that carry down to the next row. A row may leave its part number blank, and
/// in a grouped table its serial number and the rest of the inspection's data too.
fn values_carried_down(
    layout: &ResultLayout,
    row: &Row,
    above: &LabeledValues,
    is_grouped: bool,
    has_serial: bool,
) -> LabeledValues {
    let mut metadata = LabeledValues::default();
    for &(field, heading) in &layout.field_headings {
        let is_carried = field == ResultField::PartNumber
            || is_grouped && field.describes_inspection() && field != ResultField::Device;
        let may_inherit = field == ResultField::PartNumber || !has_serial;
        let inherited = if may_inherit { above.get(field) } else { None };
        if is_carried && let Some(cell) = row.cell(heading.address.column).or(inherited) {
            metadata.add(field, cell);
        }
    }
    metadata
}

/// A CMM report may use one column for features and characteristics. A feature is then alone in its
/// row, and heads the characteristics below it.
fn feature_heading<'a>(layout: &ResultLayout<'a>, row: &'a Row) -> Option<&'a Cell> {
    let is_shared = layout
        .heading_of(ResultField::Feature)
        .is_some_and(|heading| heading.address == layout.key_heading.address);
    let is_alone = row.cells.len() == 1
        && layout.has_any_field(&[ResultField::Requirement, ResultField::Nominal]);
    if is_shared && is_alone { layout.cell(row, ResultField::Feature) } else { None }
}

fn warn_about_unread_cells(table: &ResultTable, collector: &mut ResultsCollector) {
    let layout = &table.layout;
    for heading in layout
        .unknown_headings
        .iter()
        .filter(|heading| layout.cells_under(heading).any(looks_like_result))
    {
        collector.warn(
            heading.warning(codes::NOT_READ, "is not a known heading, so its column is not read"),
        );
    }
    if let Some(heading) =
        layout.heading_of(ResultField::Min).or(layout.heading_of(ResultField::Max))
    {
        collector.warn(
            heading
                .warning(codes::ASSUMED_LAYOUT, "is read as a limit, not as a measurement")
                .with_advice("for measured values, use `Measured min` and `Measured max`", []),
        );
    }
    for row in &table.summary_rows {
        if layout.result_columns.iter().any(|column| row.cell(column.index()).is_some()) {
            let cause = "starts a row of totals, statistics or signatures, which is not read";
            collector.warn(row.cells[0].warning(codes::NOT_READ, cause));
        }
    }
    let has_heading = |column: u32| {
        let field_headings = layout.field_headings.iter().map(|&(_, heading)| heading);
        let results = layout.result_columns.iter().map(|result| result.heading);
        field_headings
            .chain(layout.unknown_headings.iter().copied())
            .chain(results)
            .any(|heading| heading.address.column == column)
    };
    let first_result_column_index =
        layout.result_columns.first().map_or(u32::MAX, ResultColumn::index);
    let mut seen_columns = HashSet::new();
    for cell in table.data_rows().flat_map(|row| &row.cells) {
        let column = cell.address.column;
        if column > first_result_column_index
            && seen_columns.insert(column)
            && !has_heading(column)
            && layout.row_kind != RowKind::Part
            && looks_like_result(cell)
        {
            let cause = "is in a column with no heading, which is not read";
            collector.warn(cell.warning(codes::NOT_READ, cause));
        }
    }
}
