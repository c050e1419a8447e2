//! Tells the rows of a study that hold measurements from those that summarize or describe them.

use hextag_diagnostic::{Action, Diagnostic};

use super::columns::{ColumnRole, is_summary};
use super::layout::StudyLayout;
use crate::codes;
use crate::grid::{Cell, Row};

/// The columns whose cells number the rows.
const NUMBERING_ROLES: [ColumnRole; 4] =
    [ColumnRole::Part, ColumnRole::Sample, ColumnRole::Subgroup, ColumnRole::Trial];

pub(super) enum RowKind<'a> {
    Measurements,
    Summary(&'a Cell),
    /// The row gives a limit, the target or the unit of each column.
    Specification(ColumnRole),
    RepeatedHeader,
}

/// The role that a label such as `USL` gives to the cells beside it.
pub(super) fn specification_role(label: &Cell) -> Option<ColumnRole> {
    use ColumnRole::*;
    ColumnRole::for_heading(&label.text)
        .filter(|role| matches!(role, Lower | Upper | Target | Tolerance | Unit))
}

pub(super) fn classify_row<'a>(layout: &StudyLayout, row: &'a Row) -> RowKind<'a> {
    if layout.repeats_header(row) {
        return RowKind::RepeatedHeader;
    }
    let has_role =
        |cell: &Cell, role| layout.columns_with(role).any(|column| column == cell.address.column);
    let has_limits = row
        .cells
        .iter()
        .any(|cell| has_role(cell, ColumnRole::Lower) || has_role(cell, ColumnRole::Upper));
    let first_value_column = layout.first_value_column();
    // A label to the right of a value belongs to a block beside the table.
    for label in row.cells.iter().take_while(|cell| cell.address.column <= first_value_column) {
        let numbers_rows = NUMBERING_ROLES.into_iter().any(|role| has_role(label, role));
        // A characteristic may be called `Total` or `Range`, and an appraiser `Max`.
        let is_name = has_limits && !numbers_rows
            || (has_role(label, ColumnRole::Characteristic)
                || has_role(label, ColumnRole::Appraiser))
                && (label.text.eq_ignore_ascii_case("max")
                    || label.text.eq_ignore_ascii_case("min")
                    || label.text.len() < 3);
        if is_name {
            continue;
        } else if is_summary(&label.text) {
            return RowKind::Summary(label);
        } else if let Some(role) =
            specification_role(label).filter(|_| !has_role(label, ColumnRole::Characteristic))
        {
            return RowKind::Specification(role);
        }
    }
    RowKind::Measurements
}

/// Refuses the rows at the end of a numbered table that have a word or nothing in place of a number.
/// They may be statistics under a name that is not known.
pub(super) fn check_last_rows(layout: &StudyLayout, rows: &[&Row]) -> Result<(), Diagnostic> {
    let first_value_column = layout.first_value_column();
    let has_number = |row: &Row| {
        let mut labels = row.cells.iter().filter(|cell| cell.address.column < first_value_column);
        labels.any(|label| label.text.contains(|c: char| c.is_ascii_digit()))
    };
    let numbered_count = rows.iter().take_while(|row| has_number(row)).count();
    let (numbered_rows, last_rows) = rows.split_at(numbered_count);
    if numbered_count < 3 || last_rows.iter().any(|row| has_number(row)) {
        return Ok(());
    }
    let follows_gap = numbered_rows
        .last()
        .zip(last_rows.first())
        .is_some_and(|(above, below)| above.number + 1 < below.number);
    for row in last_rows {
        let has_values =
            layout.value_columns.iter().any(|column| row.cell(column.column_index).is_some());
        let Some(cell) = row.cells.first().filter(|_| has_values) else { continue };
        if follows_gap || cell.address.column < first_value_column {
            return Err(cell
                .error(
                    codes::UNCLEAR_STUDY_VALUES,
                    "starts a row that is not numbered like those above, and may be a summary",
                )
                .with_advice(
                    "number the row if it holds measurements, and otherwise delete it",
                    [Action::SelectRows],
                ));
        }
    }
    Ok(())
}
