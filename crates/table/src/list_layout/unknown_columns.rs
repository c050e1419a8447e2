//! Decides from its cells what a column with an unknown heading is, or that a person must say.

use std::collections::HashMap;

use hextag_ingest::quoted;

use super::figures::{
    is_datum_word, is_fully_stated, is_modifier_word, mentions_limit, parse_figure,
    parse_requirement, split_words,
};
use super::roles::ListRole::{self, Read};
use super::roles::{has_word, parse_unit_label};
use super::row_facts::RowFacts;
use super::table::ListTable;
use crate::columns::Column;
use crate::grid::{Cell, CellType};

const NOMINAL_WORDS: &str = "design drawing dwg print spec specified std standard nom nominal target basic theoretical size";
const LIMIT_WORDS: &str = "tol tolerance toleranz limit min max upper lower plus minus nom nominal";
const SUPERSEDED_WORDS: &str = "old previous prior former was alt";
/// The largest number that is likelier a count of places than a reference number.
const MAX_LIKELY_COUNT: f64 = 64.0;

type ColumnCells<'a> = Vec<(&'a RowFacts, &'a Cell)>;

fn cells_by_unknown_column<'a>(
    table: &'a ListTable,
    rows: &'a [RowFacts],
) -> HashMap<u32, ColumnCells<'a>> {
    let mut cells_by_column: HashMap<u32, ColumnCells> = HashMap::new();
    for row in rows {
        for cell in &row.row(table).cells {
            let is_date = matches!(cell.cell_type, CellType::Date { .. });
            if table.role_of(cell).is_none() && !cell.is_placeholder() && !is_date {
                cells_by_column.entry(cell.address.column).or_default().push((row, cell));
            }
        }
    }
    cells_by_column
}

/// Tolerances need a nominal. It is the one column that has a larger figure beside each of them,
/// if that column's heading has a word such as `design`.
pub(super) fn find_nominal(table: &mut ListTable, rows: &[RowFacts]) {
    if table.has_role(Read(Column::Nominal))
        || table.columns.iter().all(|column| column.role.is_some())
    {
        return;
    }
    let mut largest_deviations = Vec::new();
    for row in rows.iter().filter(|row| !row.is_geometric() && !row.is_complete(table)) {
        let cells = row.row(table).cells.iter();
        let cells =
            cells.filter(|cell| table.role_of(cell).is_some_and(ListRole::is_nominal_or_limit));
        let largest = cells.filter_map(parse_figure).map(f64::abs).reduce(f64::max);
        largest_deviations.extend(largest.map(|largest| (row, largest)));
    }
    let mut candidates = Vec::new();
    for (position, column) in table.columns.iter().enumerate() {
        let is_nominal = |(row, deviation): &(&RowFacts, f64)| {
            let figure = row.row(table).cell(column.index).and_then(parse_figure);
            row.nominal(table).is_none() && figure.is_some_and(|figure| figure.abs() > *deviation)
        };
        if column.role.is_none()
            && column.doubt.is_none()
            && has_word(&column.heading, NOMINAL_WORDS)
            && !has_word(&column.heading, SUPERSEDED_WORDS)
            && largest_deviations.iter().all(is_nominal)
        {
            candidates.push(position);
        }
    }
    if let ([position], false) = (&candidates[..], largest_deviations.is_empty()) {
        table.columns[*position].set_role_from_values(Read(Column::Nominal));
    }
}

pub(super) fn assign_roles(table: &mut ListTable, rows: &[RowFacts]) {
    let cells_by_column = cells_by_unknown_column(table, rows);
    let mut outcomes = Vec::new();
    for (position, column) in table.columns.iter().enumerate() {
        if column.role.is_none() && column.doubt.is_none() {
            let outcome = match cells_by_column.get(&column.index) {
                Some(cells) => role_for_cells(table, &column.heading, cells),
                None => Ok(ListRole::Ignore),
            };
            let example = |cell: &Cell| format!("{} in {}", quoted(&cell.text), cell.address);
            outcomes.push((position, outcome.map_err(example)));
        }
    }
    for (position, outcome) in outcomes {
        match outcome {
            Ok(role @ Read(_)) if table.has_role(role) => {
                table.columns[position]
                    .set_doubt(format!("may be a second `{}` column", role.name()));
            }
            Ok(role) => table.columns[position].set_role_from_values(role),
            Err(example) => table.columns[position]
                .set_doubt(format!("has no sure role, and {example} could change a requirement")),
        }
    }
}

/// The error is a cell that could change a requirement.
fn role_for_cells<'a>(
    table: &ListTable,
    heading: &str,
    cells: &ColumnCells<'a>,
) -> Result<ListRole, &'a Cell> {
    let all_cells_match =
        |is_match: &dyn Fn(&str) -> bool| cells.iter().all(|(_, cell)| is_match(&cell.text));
    let is_unit = |text: &str| text.len() > 1 && parse_unit_label(text).is_some();
    if let Some((_, cell)) = cells.iter().find(|(_, cell)| is_unit(&cell.text)) {
        let unit_count = cells.iter().filter(|(_, cell)| is_unit(&cell.text)).count();
        return if 2 * unit_count > cells.len() { Ok(Read(Column::Unit)) } else { Err(cell) };
    }
    let are_geometric = cells.iter().all(|(row, _)| row.is_geometric());
    let is_datum_or_modifier = |word: &str| is_datum_word(word) || is_modifier_word(word);
    if all_cells_match(&|text| split_words(text).all(is_modifier_word)) {
        // `Ref` under an unknown heading is no reason to stop checking a dimension.
        return if are_geometric { Ok(ListRole::Modifier) } else { Err(cells[0].1) };
    } else if are_geometric && all_cells_match(&|text| split_words(text).all(is_datum_or_modifier))
    {
        return Err(cells[0].1);
    }

    let figures: Vec<_> =
        cells.iter().filter_map(|&(row, cell)| Some((row, cell, parse_figure(cell)?))).collect();
    let is_callout = |cell: &Cell| {
        // A text such as `10-20` or `M12` is more often a reference number.
        let is_marked = mentions_limit(&cell.text) || cell.text.contains(['.', ',', ' ']);
        is_marked && parse_requirement(&cell.text).is_some_and(|callout| is_fully_stated(&callout))
    };
    if let Some(&(_, callout)) = cells.iter().find(|(_, cell)| is_callout(cell)) {
        let has_requirements = table
            .columns
            .iter()
            .filter_map(|column| column.role)
            .any(|role| role.is_nominal_or_limit() || role == Read(Column::Requirement));
        let is_requirement = !has_requirements
            && !has_word(heading, SUPERSEDED_WORDS)
            && cells.iter().any(|(_, cell)| mentions_limit(&cell.text));
        if is_requirement {
            return Ok(Read(Column::Requirement));
        } else if cells.iter().any(|(row, cell)| !row.is_complete(table) && is_callout(cell)) {
            return Err(callout);
        }
    }
    if figures.is_empty() {
        Ok(ListRole::Comment)
    } else {
        role_for_figures(table, heading, &figures)
    }
}

fn role_for_figures<'a>(
    table: &ListTable,
    heading: &str,
    figures: &[(&RowFacts, &'a Cell, f64)],
) -> Result<ListRole, &'a Cell> {
    let first_cell = figures[0].1;
    if has_word(heading, LIMIT_WORDS) {
        return Err(first_cell);
    }
    let complete_count = figures.iter().filter(|(row, ..)| row.is_complete(table)).count();
    let is_near_nominal = |&(row, _, figure): &(&RowFacts, &Cell, f64)| {
        let reference =
            row.nominal(table).or(row.stated_lower_limit(table)).filter(|value| *value != 0.0);
        reference.map(|reference| (figure - reference).abs() <= 0.1 * reference.abs())
    };
    let nearness: Vec<_> = figures.iter().filter_map(is_near_nominal).collect();
    if complete_count == figures.len() && !nearness.is_empty() && !nearness.contains(&false) {
        return Ok(ListRole::Measured);
    }

    let is_whole_number = |cell: &Cell| cell.text.bytes().all(|digit| digit.is_ascii_digit());
    if let Some((_, cell, _)) = figures.iter().find(|(_, cell, _)| !is_whole_number(cell)) {
        return Err(cell);
    }
    let numbers: Vec<_> = figures.iter().map(|&(.., figure)| figure).collect();
    let are_identifiers = figures.iter().all(|(_, cell, figure)| {
        cell.text.len() >= 5 || cell.text.starts_with('0') && *figure > 0.0
    });
    let is_running_number =
        numbers.len() > 2 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    let may_be_counts = !table.has_role(Read(Column::Quantity))
        && numbers.contains(&1.0)
        && numbers.iter().all(|number| (1.0..=MAX_LIKELY_COUNT).contains(number))
        && !numbers.is_sorted();
    // A number that also stands beside complete requirements is not what the other rows lack.
    let is_beside_lacking_row = figures.iter().any(|(row, ..)| {
        let mut cells = row.row(table).cells.iter();
        !row.is_complete(table)
            && cells.any(|cell| table.role_of(cell).is_some_and(ListRole::is_nominal_or_limit))
    });
    let is_unrelated = complete_count > 0 && !is_beside_lacking_row && !may_be_counts;
    if are_identifiers || is_running_number || is_unrelated {
        Ok(ListRole::Ignore)
    } else {
        Err(first_cell)
    }
}
