//! Turns a table's result cells into measurements, and adds the data of each cell's row, column and
//! title.

mod entry;
mod item_cache;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::ResultsCollector;
use hextag_measurement::{ReportedMeasurement, ReportedStatus};

use super::expected::Expectations;
use super::fields::ResultField;
use super::layout::{ResultColumn, ResultLayout, RowKind};
use super::metadata::LabeledValues;
use super::notation::Notation;
use super::sheet_holds::{GroupCoverage, SheetCoverage};
use super::tables::{ResultTable, RowGroup};
use crate::codes;
use crate::grid::{Cell, LastTimestamp, Row};
use entry::{EntryCheck, ResultEntry};
use item_cache::ItemCache;

pub(super) struct MeasurementCollector<'a> {
    notation: &'a Notation,
    expectations: &'a Expectations<'a>,
    is_serial_given: bool,
    collector: ResultsCollector,
    /// For each item that was measured with no serial number, the name of its sheet. The key is
    /// the item's index.
    sheet_by_item_without_serial: HashMap<usize, Option<Arc<str>>>,
    /// A merged cell appears in each of its rows, but is one measurement. These are the row, column,
    /// item and serial number of those that were added.
    seen_cells: HashSet<(u32, u32, usize, Option<String>)>,
    items: ItemCache,
    last_timestamp: LastTimestamp,
    warned_fields: Vec<ResultField>,
}

/// What holds for a whole table, and changes how its rows are read.
struct TableHabits {
    has_serials: bool,
    /// A serial number carries down to the rows below only in a table that never repeats one.
    is_grouped: bool,
    has_signed_lower_tolerances: bool,
}

impl TableHabits {
    fn of(table: &ResultTable) -> Self {
        let layout = &table.layout;
        let serials: Vec<_> = table.field_cells(|field| field == ResultField::Serial).collect();
        let has_serials = layout
            .heading_of(ResultField::Serial)
            .is_some_and(|heading| layout.cells_under(heading).next().is_some());
        Self {
            has_serials,
            is_grouped: has_serials
                && layout.row_kind != RowKind::Part
                && serials.windows(2).all(|pair| pair[0].text != pair[1].text),
            has_signed_lower_tolerances: table
                .field_cells(|field| field == ResultField::LowerTolerance)
                .any(|cell| cell.text.starts_with(['-', '−'])),
        }
    }
}

impl<'a> MeasurementCollector<'a> {
    pub fn new(
        notation: &'a Notation,
        expectations: &'a Expectations<'a>,
        is_serial_given: bool,
    ) -> Self {
        Self {
            notation,
            expectations,
            is_serial_given,
            collector: ResultsCollector::default(),
            sheet_by_item_without_serial: HashMap::new(),
            seen_cells: HashSet::new(),
            items: ItemCache::default(),
            last_timestamp: LastTimestamp::default(),
            warned_fields: Vec::new(),
        }
    }

    pub fn collect_sheet(&mut self, tables: &[ResultTable]) -> Result<SheetCoverage, Diagnostic> {
        let mut coverage = SheetCoverage::default();
        for table in tables {
            self.collect_table(table, &mut coverage)?;
        }
        Ok(coverage)
    }

    /// A file that writes one profile with a sign writes them all as deviations.
    pub fn finish(mut self) -> ResultsCollector {
        let items = self.collector.results().items.iter().enumerate();
        let profiles = items.filter(|(_, item)| {
            self.expectations.for_item(item).is_some_and(|expected| expected.is_profile)
        });
        let profile_indices: Vec<_> = profiles.map(|(index, _)| index).collect();
        if profile_indices.iter().any(|&index| self.collector.has_signed_values(index)) {
            for index in profile_indices {
                self.collector.mark_signed_values(index);
            }
        }
        self.collector
    }

    fn collect_table(
        &mut self,
        table: &ResultTable,
        coverage: &mut SheetCoverage,
    ) -> Result<(), Diagnostic> {
        let layout = &table.layout;
        let columns = filled_columns(table, self.is_serial_given)?;
        warn_about_unread_cells(table, &mut self.collector);
        let habits = TableHabits::of(table);
        let mut current_feature = None;
        self.seen_cells.clear();
        self.warned_fields.clear();
        for RowGroup { metadata: title, rows } in &table.row_groups {
            let mut carried_metadata = LabeledValues::default();
            let mut inspections = BTreeSet::new();
            self.items = ItemCache::default();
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
                    habits.is_grouped,
                    has_serial,
                );
                let entries = columns.iter().map(|&column| ResultEntry {
                    table,
                    row,
                    column,
                    carried_metadata: &carried_metadata,
                    title_metadata: title,
                    current_feature,
                    notation: self.notation,
                    expectations: self.expectations,
                });
                let entries: Vec<_> = entries.collect();
                if self.collect_row(&entries, &habits, &mut inspections)? {
                    coverage.read_row_numbers.push(row.number);
                }
                if !self.seen_cells.is_empty()
                    && layout.rows.len() > 1
                    && row.cells.iter().all(|cell| cell.address.row == row.number)
                {
                    self.seen_cells.retain(|(row_number, ..)| *row_number == row.number);
                }
            }
            if let (Some(first_row), Some(last_row)) = (rows.first(), rows.last()) {
                coverage.groups.push(GroupCoverage {
                    row_numbers: first_row.number..=last_row.number,
                    inspections,
                });
            }
        }
        Ok(())
    }

    /// Returns whether the row's cells are accounted for. `inspections` gains those that it adds to.
    fn collect_row(
        &mut self,
        entries: &[ResultEntry],
        habits: &TableHabits,
        inspections: &mut BTreeSet<(usize, Option<u32>)>,
    ) -> Result<bool, Diagnostic> {
        let Some(first_entry) = entries.first() else { return Ok(false) };
        let lacks_serial = |entry: &ResultEntry| {
            habits.has_serials && entry.cell_for(ResultField::Serial).is_none()
        };
        let mut note_inspection = |entry: &ResultEntry, index: Option<usize>| {
            let own_column =
                entry.column.filter(|column| column.metadata.get(ResultField::Serial).is_some());
            inspections.extend(index.map(|index| (index, own_column.map(ResultColumn::index))));
        };
        let mut has_result = false;
        for entry in entries {
            let Some(cell) = entry.result_cell() else { continue };
            if lacks_serial(entry) {
                return Err(cell
                    .error(
                        codes::MISSING_SERIAL,
                        "is in a row with no serial number, but other rows have one",
                    )
                    .with_advice("fill in the row's serial number", []));
            }
            has_result = true;
            note_inspection(entry, self.collect_entry(entry, Some(cell), habits)?);
        }
        if has_result {
            return Ok(true);
        }
        if lacks_serial(first_entry) || !first_entry.is_unmeasured_row() {
            return Ok(false);
        }
        for entry in entries {
            note_inspection(entry, self.collect_entry(entry, None, habits)?);
        }
        Ok(true)
    }

    /// An entry with no `result_cell` is added only if its row has a hold. Returns the index of its
    /// inspection, if it is added.
    fn collect_entry(
        &mut self,
        entry: &ResultEntry,
        result_cell: Option<&Cell>,
        habits: &TableHabits,
    ) -> Result<Option<usize>, Diagnostic> {
        let cell = result_cell.unwrap_or(&entry.row.cells[0]);
        let cached_item = self.items.item_of(entry, habits.has_signed_lower_tolerances)?;
        let item = &cached_item.item;
        let mut measurement = entry.to_measurement(cell, item)?;
        if result_cell.is_none() {
            measurement = ReportedMeasurement {
                source_location: measurement.source_location,
                ..Default::default()
            };
        }
        let check = EntryCheck::new(entry, item, &measurement);
        let (mut row_hold, value_hold) =
            (check.hold_on_row(), result_cell.and_then(|_| check.hold_on_value()));
        let part_verdict = entry.verdict_on_part();
        let is_failed = |status: Option<ReportedStatus>| {
            status.and_then(ReportedStatus::conforms) == Some(false)
        };
        let has_objection =
            row_hold.is_some() || is_failed(part_verdict) || is_failed(measurement.reported_status);
        if result_cell.is_none() && !has_objection {
            return Ok(None);
        }
        let axis = entry.axis_beside_zone(item);
        if axis.is_some() && !has_objection && !entry::has_tolerance(item) {
            return Ok(None);
        }
        let part_hold = row_hold.take_if(|_| entry.table.layout.row_kind == RowKind::Part);
        if let Some(hold) = value_hold.or(row_hold) {
            measurement.details_mut().hold = Some(hold);
        }
        let inspection_key = entry.inspection_key(&mut self.last_timestamp)?;
        let item_index = *cached_item.index.get_or_init(|| {
            self.warn_about_unread_limits(entry);
            let mut item = item.clone();
            if let Some(axis) = axis {
                entry::name_after_axis(&mut item, axis);
            }
            self.collector.find_or_add_item(item)
        });
        let sheet_name = &entry.table.sheet.name;
        if inspection_key.serial.is_none()
            && self.sheet_by_item_without_serial.entry(item_index).or_insert(sheet_name.clone())
                != sheet_name
        {
            return Err(cell
                .error(codes::MISSING_SERIAL, "measures the same characteristic as another sheet, and neither sheet has a serial number")
                .with_advice("add one sheet at a time, each with its serial number", [Action::SetSheet, Action::SetSerial]));
        }
        if self.collector.part_mut().name.is_none() {
            self.collector.part_mut().name = entry.text_of(ResultField::PartName);
        }
        let may_be_merged = entry.table.sheet.delimiter.is_none();
        let is_new = !may_be_merged
            || self.seen_cells.insert((
                cell.address.row,
                cell.address.column,
                item_index,
                inspection_key.serial.clone(),
            ));
        if !is_new && !has_objection {
            return Ok(None);
        }
        if cell.text.starts_with('+') && entry.is_value_cell(cell) {
            self.collector.mark_signed_values(item_index);
        }
        measurement.item_index = item_index;
        let inspection_index =
            self.collector.add_measurement(inspection_key, measurement, part_verdict);
        if let Some(hold) = part_hold {
            self.collector.add_hold(inspection_index, hold);
        }
        Ok(Some(inspection_index))
    }

    fn warn_about_unread_limits(&mut self, entry: &ResultEntry) {
        for (field, unread_cell) in entry.unread_limits() {
            if !self.warned_fields.contains(&field) {
                self.warned_fields.push(field);
                let cause = "is not one number, so it is not read as the file's limit";
                self.collector.warn(unread_cell.warning(codes::VALUES_NOT_USED, cause));
            }
        }
    }
}

/// The result columns that are not empty. A `None` means that the table has no such column, and its
/// results are deviations, extremes or verdicts.
fn filled_columns<'a>(
    table: &'a ResultTable,
    is_serial_given: bool,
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
    // Several results under one serial number are readings of that part.
    let are_readings = layout.has_one_part_and_item_per_row()
        && (is_serial_given
            || table.field_cells(|field| field == ResultField::Serial).next().is_some());
    if columns_with_results.is_empty() {
        return Ok(vec![layout.result_columns.first()]);
    }
    if let Some(column) = column_without_serial
        && !are_readings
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
                "write one in its heading, as in `S/N 101`, or in a row `Serial number` above it; \
                 if they are readings of one part, give its serial number",
                [Action::SetSerial],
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
    let is_only_cell_in_row = row.cells.len() == 1
        && layout.has_any_field(&[ResultField::Requirement, ResultField::Nominal]);
    if is_shared && is_only_cell_in_row { layout.cell(row, ResultField::Feature) } else { None }
}

fn warn_about_unread_cells(table: &ResultTable, collector: &mut ResultsCollector) {
    let layout = &table.layout;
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
        let is_verdict_row =
            ResultField::from_label(&row.cells[0].text) == Some(ResultField::Status);
        if !is_verdict_row
            && layout.result_columns.iter().any(|column| row.cell(column.index()).is_some())
        {
            let cause = "starts a row of totals, statistics or signatures, which is not read";
            collector.warn(row.cells[0].warning(codes::NOT_READ, cause));
        }
    }
}
