//! Gives the holds that are found outside the rows of results to the parts that they may be about.

use std::collections::{BTreeSet, HashSet};
use std::ops::RangeInclusive;

use hextag_ingest::ResultsCollector;
use hextag_measurement::{Hold, HoldKind, ReportedStatus, bare_serial};

use super::cell_result::has_digit;
use super::expected::Expectations;
use super::fields::ResultField;
use super::figures::figures_of_cell;
use super::layout::RowKind;
use super::loose_cells::{first_doubtful_cell, hold_at, holds_in_row};
use super::tables::ResultTable;
use super::title_statements::holds_in_statements;
use super::verdict_cells::{CellVerdict, verdict_in};
use crate::grid::{Cell, Sheet};

/// A cell with more words is a sentence.
const MAX_WORDS_IN_NAME: usize = 3;

/// What reading the tables of one sheet has accounted for.
#[derive(Default)]
pub(super) struct SheetCoverage {
    /// The rows whose cells have a role, in any order.
    pub read_row_numbers: Vec<u32>,
    pub groups: Vec<GroupCoverage>,
}

/// The inspections that one run of data rows has added to.
pub(super) struct GroupCoverage {
    pub row_numbers: RangeInclusive<u32>,
    /// Each inspection's index, with its column if that column has a serial number of its own.
    pub inspections: BTreeSet<(usize, Option<u32>)>,
}

pub(super) fn hold_for_loose_cells(
    sheet: &Sheet,
    tables: &[ResultTable],
    mut coverage: SheetCoverage,
    expectations: &Expectations,
    collector: &mut ResultsCollector,
) {
    let mut holds = Vec::new();
    for table in tables {
        coverage.read_row_numbers.extend(&table.heading_row_numbers);
        for row in &table.summary_rows {
            let mut results = (table.layout.result_columns.iter())
                .filter_map(|column| row.cell(column.index()))
                .peekable();
            if results.peek().is_some() {
                coverage.read_row_numbers.push(row.number);
            }
            let label = row
                .cells
                .iter()
                .find_map(|cell| Some((ResultField::from_label(&cell.text)?, cell)));
            holds.extend(
                results.filter_map(|cell| Some((cell, hold_in_summary_row(table, label?, cell)?))),
            );
        }
    }
    coverage.read_row_numbers.sort_unstable();
    let mut loose_rows = Vec::from_iter(&sheet.margin_rows);
    for (index, row) in sheet.rows.iter().enumerate() {
        if coverage.read_row_numbers.binary_search(&row.number).is_err() {
            loose_rows.push(row);
            holds.extend(holds_in_row(row, sheet.rows.get(index + 1), expectations));
        }
    }
    for row in &sheet.margin_rows {
        holds.extend(holds_in_row(row, None, expectations));
    }
    for (cell, hold) in holds_in_statements(&loose_rows, expectations) {
        if holds.iter().all(|(other, _)| other.address != cell.address) {
            holds.push((cell, hold));
        }
    }
    for (cell, hold) in holds {
        let mut indices = inspections_beside(cell, &coverage.groups);
        if hold.kind == HoldKind::StatedFailure
            && indices.len() > 1
            && has_failed_value(collector, &indices, expectations)
        {
            continue;
        }
        // A note below the last of several parts may be about any of them.
        let all_indices: BTreeSet<_> =
            (coverage.groups.iter().flat_map(|group| &group.inspections))
                .map(|&(index, _)| index)
                .collect();
        if all_indices.is_empty() {
            indices = (0..collector.results().inspections.len()).collect();
        }
        let is_in_column = cell.address.row > 0
            && coverage
                .groups
                .iter()
                .flat_map(|group| &group.inspections)
                .any(|&(_, column)| column == Some(cell.address.column));
        let is_between_groups = coverage
            .groups
            .iter()
            .any(|group| *group.row_numbers.end() < cell.address.row)
            && coverage.groups.iter().any(|group| *group.row_numbers.start() > cell.address.row);
        let is_explained = || {
            hold.kind == HoldKind::StatedFailure
                && has_failed_value(collector, &all_indices, expectations)
        };
        if !(is_in_column || is_between_groups || is_explained()) {
            indices.extend(all_indices);
        }
        for index in indices {
            collector.add_hold(index, hold.clone());
        }
    }
}

fn hold_in_summary_row(
    table: &ResultTable,
    (label, label_cell): (ResultField, &Cell),
    cell: &Cell,
) -> Option<Hold> {
    use ResultField::*;
    let kind = match label {
        Status if table.layout.row_kind != RowKind::Part => {
            match verdict_in(Status, label_cell, cell) {
                CellVerdict::Unclear => HoldKind::UnclearVerdict,
                verdict if verdict.is_failure() => HoldKind::StatedFailure,
                _ => return None,
            }
        }
        // The largest of different characteristics means nothing, so this belongs to the row above.
        Min | Max | Mean
            if table.layout.row_kind != RowKind::Part && !figures_of_cell(cell).is_empty() =>
        {
            HoldKind::UnreadCell
        }
        _ => return None,
    };
    Some(hold_at(kind, cell))
}

/// The inspections of the groups just above and below a cell, or only the one in its column.
fn inspections_beside(cell: &Cell, groups: &[GroupCoverage]) -> BTreeSet<usize> {
    let row_number = cell.address.row;
    let above = groups.iter().rfind(|group| *group.row_numbers.start() <= row_number);
    let is_inside = above.is_some_and(|group| group.row_numbers.contains(&row_number));
    let below =
        groups.iter().find(|group| *group.row_numbers.start() > row_number).filter(|_| !is_inside);
    let inspections = || above.into_iter().chain(below).flat_map(|group| &group.inspections);
    let is_in_column = |&&(_, column): &&(usize, Option<u32>)| column == Some(cell.address.column);
    let has_own_column =
        row_number > 0 && inspections().any(|inspection| is_in_column(&inspection));
    inspections()
        .filter(|inspection| !has_own_column || is_in_column(inspection))
        .map(|&(index, _)| index)
        .collect()
}

/// Whether a value of these inspections has failed, which explains a statement that something did.
pub(super) fn has_failed_value(
    collector: &ResultsCollector,
    indices: &BTreeSet<usize>,
    expectations: &Expectations,
) -> bool {
    let results = collector.results();
    let mut measurements =
        indices.iter().flat_map(|&index| &results.inspections[index].measurements);
    measurements.any(|measurement| {
        let expected = expectations.for_item(&results.items[measurement.item_index]);
        measurement.reported_status.and_then(ReportedStatus::conforms) == Some(false)
            || expected.zip(measurement.value.as_ref()).is_some_and(|(expected, value)| {
                expected
                    .in_unit_of_row(measurement.unit.as_ref(), Some(value.to_f64()))
                    .surely_fails(value.to_f64())
            })
    })
}

/// A sheet that is hidden, or has no table, holds every part if anything on it may be a result.
pub(super) fn hold_for_unread_sheet(
    sheet: &Sheet,
    has_results: bool,
    expectations: &Expectations,
    collector: &mut ResultsCollector,
) {
    let name = sheet.name.as_deref().unwrap_or_default();
    let all_indices: BTreeSet<_> = (0..collector.results().inspections.len()).collect();
    let location = if sheet.is_hidden { "hidden" } else { "" };
    let hold = match first_doubtful_cell(sheet, expectations) {
        _ if has_results || has_remark_on_part(sheet, collector) => {
            Hold::new(HoldKind::UnreadSheet, name, location)
        }
        Some((_, HoldKind::UnreadCell)) => Hold::new(HoldKind::UnreadSheet, name, location),
        // A hidden sheet may list the choices of a form, such as `Reject`.
        Some((cell, kind))
            if !sheet.is_hidden && !has_failed_value(collector, &all_indices, expectations) =>
        {
            hold_at(kind, cell)
        }
        _ => return,
    };
    for index in all_indices {
        collector.add_hold(index, hold.clone());
    }
}

/// Whether a row of a list, such as a log of findings, has a measured part's serial number and a sentence.
fn has_remark_on_part(sheet: &Sheet, collector: &ResultsCollector) -> bool {
    let inspections = collector.results().inspections.iter();
    let serials: HashSet<_> =
        inspections.filter_map(|inspection| inspection.serial.as_deref()).collect();
    let is_serial_heading =
        |cell: &&Cell| ResultField::from_label(&cell.text) == Some(ResultField::Serial);
    let Some(heading) = sheet.rows.iter().flat_map(|row| &row.cells).find(is_serial_heading) else {
        return false;
    };
    sheet.rows.iter().any(|row| {
        // With no serial number in the results, the list may be about their one part.
        let is_measured = |cell: &Cell| {
            serials.contains(&*cell.text) || serials.is_empty() && has_digit(&cell.text)
        };
        row.number > heading.address.row
            && row.cell(heading.address.column).is_some_and(is_measured)
            && row
                .cells
                .iter()
                .any(|cell| cell.text.split_whitespace().nth(MAX_WORDS_IN_NAME).is_some())
    })
}

/// Holds the parts whose serial numbers a spreadsheet has rounded, or that are written in two ways.
pub(super) fn hold_for_unclear_serials(collector: &mut ResultsCollector) {
    let serials: Vec<_> = collector
        .results()
        .inspections
        .iter()
        .map(|inspection| inspection.serial.as_deref())
        .collect();
    let has_no_decoration = |serial: &&str| bare_serial(serial).len() == serial.len();
    let bare_forms: HashSet<_> = serials
        .iter()
        .flatten()
        .filter(|serial| !has_no_decoration(serial))
        .map(|serial| (bare_serial(serial), *serial))
        .collect();
    let mut spelling_by_bare_form = std::collections::HashMap::new();
    let mut unclear_forms = HashSet::new();
    for (bare_form, serial) in bare_forms {
        if !spelling_by_bare_form.entry(bare_form).or_insert(serial).eq_ignore_ascii_case(serial) {
            unclear_forms.insert(bare_form);
        }
    }
    unclear_forms.extend(
        serials.iter().flatten().filter(|serial| {
            has_no_decoration(serial) && spelling_by_bare_form.contains_key(*serial)
        }),
    );
    let holds: Vec<_> = (serials.iter().enumerate())
        .filter_map(|(index, serial)| Some((index, (*serial)?)))
        .filter(|(_, serial)| {
            is_in_exponent_form(serial) || unclear_forms.contains(bare_serial(serial))
        })
        .map(|(index, serial)| {
            let cause = if is_in_exponent_form(serial) {
                "rounded to scientific notation"
            } else {
                "also written another way"
            };
            (index, Hold::new(HoldKind::UnclearSerial, serial, cause))
        })
        .collect();
    for (index, hold) in holds {
        collector.add_hold(index, hold);
    }
}

fn is_in_exponent_form(serial: &str) -> bool {
    serial.contains("E+") && serial.replace(',', ".").parse::<f64>().is_ok()
}
