//! Checks the role that a heading gives against the column's values, and against the other columns.

use hextag_ingest::normalize_heading;

use super::figures::{
    find_unit_phrase, is_about_tolerances, is_datum_word, parse_figure, split_words,
};
use super::roles::ListRole::{self, Read};
use super::roles::{has_unclear_scale, has_word, parse_unit_label};
use super::row_facts::RowFacts;
use super::table::{ListColumn, ListTable};
use crate::columns::Column;
use crate::grid::column_letters;

const LOWER_TOLERANCES: [Column; 3] =
    [Column::LowerTolerance, Column::LowerDeviation, Column::MinusTolerance];

/// The checks that do not need the nominal.
pub(super) fn check_headings(table: &mut ListTable, rows: &[RowFacts]) {
    // A column headed `Deviation` or `Measurement` is part of the requirement if it has a ±.
    for column in table.columns.iter_mut().filter(|column| !column.is_set_by_user()) {
        let mut cells = table.body.rows.iter().filter_map(|row| row.cell(column.index));
        if matches!(column.role, Some(ListRole::Measured | ListRole::Ignore))
            && !has_word(&column.heading, "accuracy uncertainty resolution gauge gage")
            && cells.any(|cell| cell.text.contains('±'))
        {
            column.role = None;
        }
    }
    find_measured_extremes(table, rows);
    check_datum_columns(table);
    check_repeated_roles(table);
    let mut titles = table.title_rows.iter().flat_map(|row| &row.cells).map(|cell| &*cell.text);
    let tolerance_unit =
        titles.find_map(|text| find_unit_phrase(text).filter(|_| is_about_tolerances(text)));
    for column in &mut table.columns {
        let Some(role) = column.role.filter(|role| role.is_nominal_or_limit()) else { continue };
        if role.is_tolerance() && column.unit.is_none() {
            column.unit.clone_from(&tolerance_unit);
        }
        if !column.is_set_by_user() && has_unclear_scale(&column.heading) {
            column.set_doubt("has a scale or a unit in its heading that is not understood");
        }
    }
}

pub(super) fn check_values(table: &mut ListTable, rows: &[RowFacts]) {
    find_deviations_under_limit_headings(table, rows);
    find_limits_under_tolerance_headings(table, rows);
    check_minus_signs(table, rows);
    check_tolerance_scale(table, rows);
}

/// After the columns of results, a plain `Min` and `Max` are their extremes.
fn find_measured_extremes(table: &mut ListTable, rows: &[RowFacts]) {
    let mut measured_count = 0;
    for position in 0..table.columns.len() {
        let column = &table.columns[position];
        let name = column.heading.split(['(', '[']).next().unwrap_or_default();
        let is_extreme = ["min", "max", "minimum", "maximum"].contains(&&*normalize_heading(name));
        measured_count += usize::from(column.role == Some(ListRole::Measured));
        if measured_count == 0 || !is_extreme || column.is_set_by_user() {
            continue;
        }
        let gives_same_limit =
            |other: &ListColumn| other.role == column.role && other.index != column.index;
        let needs_no_limit =
            |row: &RowFacts| row.row(table).cell(column.index).is_none() || row.has_full_callout();
        if has_tolerance_column(table)
            || table.columns.iter().any(gives_same_limit)
            || rows.iter().all(needs_no_limit)
        {
            table.columns[position].set_role_from_values(ListRole::Measured);
        } else if measured_count > 1 {
            table.columns[position]
                .set_doubt("may be a limit, or an extreme of the results before it");
        }
    }
}

/// In German, `Datum` is a date. A second column of modifiers belongs to the datum before it.
fn check_datum_columns(table: &mut ListTable) {
    let (mut follows_datum, mut has_modifier) = (false, false);
    for column in &mut table.columns {
        let mut cells = table.body.rows.iter().filter_map(|row| row.cell(column.index));
        match column.role {
            Some(Read(Column::Datums))
                if column.is_set_by_user()
                    || cells.any(|cell| split_words(&cell.text).any(is_datum_word))
                    || normalize_heading(&column.heading) != "datum" =>
            {
                follows_datum = true;
            }
            Some(Read(Column::Datums)) => column.set_role_from_values(ListRole::Ignore),
            Some(ListRole::Modifier)
                if follows_datum && has_modifier && !column.is_set_by_user() =>
            {
                column.role = Some(ListRole::DatumModifier);
            }
            Some(ListRole::Modifier) => has_modifier = true,
            _ => {}
        }
    }
}

/// Of the columns that have one role, only one is read, unless they hold text or datums.
fn check_repeated_roles(table: &mut ListTable) {
    let mut positions: Vec<_> = (0..table.columns.len()).collect();
    positions.sort_by_key(|&position| table.columns[position].rank);
    let mut first_position_by_role: Vec<(Column, usize)> = Vec::new();
    for position in positions {
        let role = match table.columns[position].role.and_then(ListRole::column) {
            None
            | Some(
                Column::Requirement
                | Column::Description
                | Column::CharacteristicType
                | Column::Datums,
            ) => continue,
            Some(role) if LOWER_TOLERANCES.contains(&role) => Column::LowerTolerance,
            Some(role) => role,
        };
        let Some(&(_, first_position)) =
            first_position_by_role.iter().find(|(other, _)| *other == role)
        else {
            first_position_by_role.push((role, position));
            continue;
        };
        let (first, second) = (&table.columns[first_position], &table.columns[position]);
        let are_equal = first.unit == second.unit
            && table.body.rows.iter().all(|row| {
                row.cell(second.index).is_none_or(|cell| {
                    row.cell(first.index).is_some_and(|other| other.text == cell.text)
                })
            });
        // Two columns of balloons with one heading are two lists side by side.
        let could_change_requirement = Read(role).is_nominal_or_limit()
            || matches!(role, Column::Unit | Column::Quantity)
            || role == table.balloon_column() && first.rank == second.rank;
        if could_change_requirement && !are_equal {
            let doubt = format!("has the same role as column {}", column_letters(first.index));
            table.columns[position].set_doubt(doubt);
        } else {
            table.columns[position].role = Some(ListRole::Ignore);
        }
    }
}

/// The positions of a lower and an upper column, unless the user has said what one of them is.
fn find_pair(table: &ListTable, lower: Column, upper: Column) -> Option<[usize; 2]> {
    let positions = [table.position_of(Read(lower))?, table.position_of(Read(upper))?];
    positions.iter().all(|&position| !table.columns[position].is_set_by_user()).then_some(positions)
}

/// The nominal and the two figures of each row that has all three. A nominal of 0 shows nothing.
fn figures_of_pair(
    table: &ListTable,
    rows: &[RowFacts],
    lower: Column,
    upper: Column,
) -> Vec<[f64; 3]> {
    let figures = rows.iter().filter_map(|row| {
        let (lower, upper) = (row.figure(table, lower)?, row.figure(table, upper)?);
        let nominal = row.nominal(table).filter(|nominal| *nominal != 0.0)?;
        (!row.is_geometric()).then_some([nominal, lower, upper])
    });
    figures.collect()
}

fn has_tolerance_column(table: &ListTable) -> bool {
    table.columns.iter().any(|column| column.role.is_some_and(ListRole::is_tolerance))
}

fn find_deviations_under_limit_headings(table: &mut ListTable, rows: &[RowFacts]) {
    let Some([lower, upper]) = find_pair(table, Column::LowerLimit, Column::UpperLimit) else {
        return;
    };
    let figures = figures_of_pair(table, rows, Column::LowerLimit, Column::UpperLimit);
    let are_deviations = |&[nominal, lower, upper]: &[f64; 3]| {
        lower <= upper && lower.abs().max(upper.abs()) < nominal.abs() / 2.0
            || lower < 0.0 && 0.0 <= upper && upper < nominal
    };
    // With no minus anywhere, the lower figure may be a distance below the nominal.
    let has_signs = figures.iter().any(|&[_, lower, _]| lower < 0.0);
    if has_signs && figures.iter().all(are_deviations) && !has_tolerance_column(table) {
        table.columns[lower].set_role_from_values(Read(Column::LowerDeviation));
        table.columns[upper].set_role_from_values(Read(Column::UpperTolerance));
    }
}

fn find_limits_under_tolerance_headings(table: &mut ListTable, rows: &[RowFacts]) {
    for lower_column in LOWER_TOLERANCES {
        let Some([lower, upper]) = find_pair(table, lower_column, Column::UpperTolerance) else {
            continue;
        };
        if table.columns[lower]
            .unit
            .as_ref()
            .is_some_and(|unit| !matches!(unit.name(), "mm" | "in"))
        {
            continue;
        }
        let figures = figures_of_pair(table, rows, lower_column, Column::UpperTolerance);
        let are_limits = |&&[nominal, lower, upper]: &&[f64; 3]| {
            lower < upper
                && [lower, upper].iter().all(|limit| (limit - nominal).abs() < nominal.abs() / 2.0)
        };
        let limit_row_count = figures.iter().filter(are_limits).count();
        let has_limit_column =
            table.has_role(Read(Column::LowerLimit)) || table.has_role(Read(Column::UpperLimit));
        if limit_row_count == 0 {
            continue;
        } else if limit_row_count == figures.len() && !has_limit_column {
            table.columns[lower].set_role_from_values(Read(Column::LowerLimit));
            table.columns[upper].set_role_from_values(Read(Column::UpperLimit));
        } else {
            table.columns[lower]
                .set_doubt("has tolerances in some rows, and what look like limits in others");
        }
    }
}

/// Most lists put a minus under `-Tol` for a limit below the nominal. PC-DMIS subtracts the figure,
/// so that a minus puts the limit above it.
fn check_minus_signs(table: &mut ListTable, rows: &[RowFacts]) {
    let Some(position) = table.position_of(Read(Column::MinusTolerance)) else { return };
    if table.columns[position].is_set_by_user() {
        return;
    }
    let (mut may_be_added, mut may_be_subtracted) = (true, true);
    let (mut has_minus, mut has_unsigned) = (false, false);
    for row in rows {
        let Some(cell) = row.row(table).cell(table.columns[position].index) else { continue };
        let Some(tolerance) = parse_figure(cell) else { continue };
        has_unsigned |= tolerance > 0.0 && !cell.text.starts_with('+');
        if tolerance < 0.0 {
            has_minus = true;
            may_be_added &= agrees_with_row(table, row, tolerance);
            may_be_subtracted &= agrees_with_row(table, row, -tolerance);
        }
    }
    if has_minus && may_be_subtracted && !may_be_added {
        table.columns[position].set_role_from_values(ListRole::SubtractedTolerance);
    } else if has_minus && has_unsigned && may_be_subtracted == may_be_added {
        table.columns[position].set_doubt(
            "has figures with a minus and without: it is a `minus-tolerance` if all are below the \
             nominal, and a `subtracted-tolerance` if a minus means above it, as in PC-DMIS",
        );
    }
}

/// Whether the rest of a row is what it would be with this lower deviation.
fn agrees_with_row(table: &ListTable, row: &RowFacts, lower_deviation: f64) -> bool {
    let Some(upper_deviation) = row.figure(table, Column::UpperTolerance) else { return true };
    if lower_deviation >= upper_deviation {
        return false;
    }
    let Some(nominal) = row.nominal(table) else { return true };
    // The two readings are twice the deviation apart, so this allows for rounding and tells them apart.
    let is_near = |a: f64, b: f64| (a - b).abs() < lower_deviation.abs() / 4.0;
    let (lower, upper) = (nominal + lower_deviation, nominal + upper_deviation);
    let measured = row.figure_with_role(table, ListRole::Measured);
    let excess = row.figure_with_role(table, ListRole::OutOfTolerance);
    row.stated_lower_limit(table).is_none_or(|limit| is_near(limit, lower))
        && measured.zip(excess).is_none_or(|(measured, excess)| {
            is_near((lower - measured).max(measured - upper).max(0.0), excess.abs())
        })
}

/// Tables of fits give deviations in micrometers, often without saying so.
fn check_tolerance_scale(table: &mut ListTable, rows: &[RowFacts]) {
    let is_in_other_unit = |row: &&RowFacts| {
        let mut units = table.cells(row.row(table), Read(Column::Unit));
        units.any(|cell| parse_unit_label(&cell.text).is_none_or(|unit| unit.name() != "mm"))
    };
    let mut is_oversized = false;
    for column in &table.columns {
        if !column.role.is_some_and(ListRole::is_tolerance)
            || column.is_set_by_user()
            || column.unit.is_some()
        {
            continue;
        }
        for row in rows.iter().filter(|row| !is_in_other_unit(row)) {
            let Some(cell) = row.row(table).cell(column.index) else { continue };
            let Some(tolerance) = parse_figure(cell).map(f64::abs) else { continue };
            if tolerance.fract() != 0.0 || !cell.text.ends_with(|c: char| c.is_ascii_digit()) {
                return;
            }
            is_oversized |= tolerance >= 6.0
                && row.nominal(table).is_some_and(|nominal| 4.0 * tolerance > nominal.abs());
        }
    }
    if is_oversized {
        for column in &mut table.columns {
            if column.role.is_some_and(ListRole::is_tolerance)
                && !column.is_set_by_user()
                && column.unit.is_none()
            {
                column.set_doubt("has tolerances so large that they may be in micrometers: its role needs a unit, as in `upper-tolerance:um`");
            }
        }
    }
}
