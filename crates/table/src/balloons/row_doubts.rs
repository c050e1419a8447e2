//! Finds what keeps a row from being read: a mark or a remark that may change its requirement.

use hextag_ingest::quoted;
use hextag_model::Requirement;

use crate::columns::Column;
use crate::grid::{Cell, Row};
use crate::list_layout::figures::mentions_limit;
use crate::list_layout::{ListRole, ListTable, has_word};

const DELETION_WORDS: &str = "deleted removed obsolete void cancelled canceled superseded entfaellt \
    entfallen geloescht gestrichen supprimé eliminado";

fn is_part_of_requirement(table: &ListTable, cell: &Cell) -> bool {
    use Column::*;
    table.role_of(cell).is_some_and(|role| {
        role.is_nominal_or_limit()
            || role == ListRole::Read(table.balloon_column())
            || matches!(
                role,
                ListRole::Read(Requirement | Description | Datums | Unit | Quantity)
                    | ListRole::Modifier
            )
    })
}

/// The reason why a row seems to have been taken off the drawing, in whole or in part.
pub(super) fn find_deletion(table: &ListTable, row: &Row) -> Option<String> {
    for cell in &row.cells {
        let place = || format!("{} in {}", quoted(&cell.text), cell.address);
        if is_part_of_requirement(table, cell) && cell.has_mark(|marks| marks.is_struck_out) {
            return Some(format!("{} is struck out", place()));
        }
        // `Burrs removed` is a requirement, so the word must come first.
        let first_word = cell.text.split_whitespace().next().unwrap_or_default();
        if table.role_of(cell) == Some(ListRole::Comment) && has_word(first_word, DELETION_WORDS) {
            return Some(format!("{} says that the row no longer applies", place()));
        }
    }
    None
}

/// The reason why `requirement` may not be all that the row says. `prose` are the row's
/// descriptions that are no part of it.
pub(super) fn find_unused_limit(
    table: &ListTable,
    row: &Row,
    prose: &[&Cell],
    requirement: &Requirement,
) -> Option<String> {
    let mut texts: Vec<(&Cell, &str)> = Vec::new();
    for cell in prose.iter().copied().chain(table.cells(row, ListRole::Comment)) {
        texts.push((cell, &cell.text));
    }
    for cell in row.cells.iter().filter(|cell| is_part_of_requirement(table, cell)) {
        let Some(marks) = &cell.marks else { continue };
        texts.extend(marks.comment.as_deref().map(|comment| (cell, comment)));
        let is_limit = matches!(
            table.role_of(cell),
            Some(ListRole::Read(Column::LowerLimit | Column::UpperLimit))
        );
        if is_limit && marks.last_merged_column.is_some() && is_merged_with_other_limit(table, cell)
        {
            return Some(format!(
                "{} in {} is merged across both limits",
                quoted(&cell.text),
                cell.address
            ));
        }
    }
    for (cell, text) in texts {
        let lacks = |words, code| {
            requirement.zone().is_some()
                && has_word(text, words)
                && !prose.iter().any(|other| other.address == cell.address)
                && requirement.modifiers.iter().all(|modifier| modifier.code() != code)
        };
        if mentions_limit(text) && !repeats_figures(text, requirement)
            || lacks("mmc", "M")
            || lacks("lmc", "L")
        {
            return Some(format!(
                "{} in {} may change the requirement",
                quoted(text),
                cell.address
            ));
        }
    }
    None
}

fn is_merged_with_other_limit(table: &ListTable, cell: &Cell) -> bool {
    let last_column =
        cell.marks.as_ref().and_then(|marks| marks.last_merged_column).unwrap_or_default();
    let header = table.header();
    let mut headings =
        header.headings_of(Column::LowerLimit).chain(header.headings_of(Column::UpperLimit));
    headings
        .any(|heading| (cell.address.column + 1..=last_column).contains(&heading.address.column))
}

/// Whether each number that `text` gives as a limit or a tolerance is one of the requirement's.
fn repeats_figures(text: &str, requirement: &Requirement) -> bool {
    let mut figures = Vec::from_iter(requirement.zone().map(|zone| zone.size.to_f64()));
    if let Some(dimension) = requirement.dimension() {
        let (lower, upper) = dimension.limits();
        let nominal = dimension.nominal.as_ref().map(|nominal| nominal.to_f64());
        figures.extend(nominal);
        for limit in lower.iter().chain(&upper).map(|limit| limit.to_f64()) {
            figures.push(limit);
            figures.extend(nominal.map(|nominal| limit - nominal));
        }
    }
    let text = text.replace(',', ".").replace("+/-", "±");
    let words: Vec<_> = text.split_whitespace().collect();
    for (index, word) in words.iter().enumerate() {
        let neighbors = &words[index.saturating_sub(1)..words.len().min(index + 3)];
        let is_limit = word.contains(['.', '±', '+', '≤', '≥'])
            || neighbors.iter().any(|other| {
                matches!(*other, "±" | "≤" | "≥") || has_word(other, "max min maximum minimum")
            });
        let numbers = word.split(|c: char| !c.is_ascii_digit() && c != '.');
        let mut numbers =
            numbers.filter_map(|number| number.trim_end_matches('.').parse::<f64>().ok());
        let is_among_figures =
            |number: f64| figures.iter().any(|figure| (figure.abs() - number).abs() < 1e-9);
        if is_limit && !numbers.all(is_among_figures) {
            return false;
        }
    }
    true
}

/// Whether a row that has no balloon states something to be checked, unlike a title or a total.
pub(super) fn may_be_requirement(table: &ListTable, row: &Row) -> bool {
    let has_value = |cell: &&Cell| {
        table.role_of(cell).is_some_and(ListRole::is_nominal_or_limit)
            && cell.text.starts_with(|c: char| !c.is_alphabetic())
            && cell.text.contains(|c: char| c.is_ascii_digit())
            && !matches!(cell.cell_type, crate::grid::CellType::Date { .. })
    };
    let is_note = |cell: &Cell| {
        let (first_word, rest) = cell.text.split_once(' ').unwrap_or_default();
        has_word(first_word, "note hinweis") && rest.contains(' ')
    };
    row.cells.iter().filter(has_value).count() > 1
        || row.cells.iter().any(|cell| mentions_limit(&cell.text))
        || row.cells.first().is_some_and(is_note)
}
