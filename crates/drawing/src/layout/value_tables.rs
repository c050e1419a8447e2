//! Tables whose values are requirements: holes, gear data and tabulated dimensions.

use super::grids::{Cell, Grid};
use super::sheet_text::SheetText;
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::{ItemContent, NoteKind, UnreadCause};
use crate::words::{
    Words, has_callout_symbol, has_geometric_symbol, is_value, may_state_number, prose_word_count,
};

const X_HEADINGS: &[&str] = &["X", "XDIM", "XLOC"];
const Y_HEADINGS: &[&str] = &["Y", "YDIM", "YLOC"];
const QUANTITY_HEADINGS: &[&str] = &["QTY", "QUANTITY", "MENGE", "ANZAHL", "QTE"];
#[rustfmt::skip]
const HOLE_HEADINGS: &[&str] = &["TAG", "HOLE", "HOLES", "LABEL", "BOHRUNG", "ETIKETT", "TROU", "REPERE"];
#[rustfmt::skip]
const SIZE_HEADINGS: &[&str] = &[
    "SIZE", "DESCRIPTION", "DIAMETER", "DIA", "GROSSE", "BESCHREIBUNG", "DURCHMESSER", "TAILLE",
];

/// A label, its symbol and its value.
const MAX_DATA_COLUMNS: usize = 3;

/// Stacked frames, and the extension lines of a view, make grids too.
pub(super) fn is_value_table(grid: &Grid, tolerance: f64, text: &SheetText) -> bool {
    let rows = rows_of(grid, tolerance);
    let is_filled = |cell: &Cell| {
        let heights = cell.run_indexes.iter().map(|&index| text.runs[index].cap_height);
        cell.bounds.height() < 5.0 * heights.sum::<f64>()
    };
    let continues = |pair: &[&[Cell]]| {
        let has_cell_below =
            |cell: &&Cell| pair[1].iter().any(|below| cell.is_above(below, tolerance));
        pair[0].iter().filter(has_cell_below).filter(|cell| is_filled(cell)).count() >= 2
    };
    let aligned_row_count = 1 + rows.windows(2).filter(|pair| continues(pair)).count();
    let word_cell_count = grid.cells.iter().filter(|cell| prose_word_count(&cell.text) > 0).count();
    let has_frame_symbol = grid.cells.iter().any(|cell| has_geometric_symbol(&cell.text));
    aligned_row_count >= 2 && word_cell_count >= 2
        || aligned_row_count >= 3 && word_cell_count == 1 && !has_frame_symbol
        || aligned_row_count >= 2 && rows.iter().any(|row| is_hole_heading(row))
        || aligned_row_count >= 6 && !has_frame_symbol
}

fn rows_of(grid: &Grid, tolerance: f64) -> Vec<&[Cell]> {
    grid.cells.chunk_by(|a, b| (a.bounds.y0 - b.bounds.y0).abs() <= tolerance).collect()
}

fn has_heading(cell: &Cell, headings: &[&str]) -> bool {
    !is_value(&cell.text) && Words::new(&cell.text).has_any(headings)
}

fn is_hole_heading(row: &[Cell]) -> bool {
    let has = |headings| row.iter().any(|cell| has_heading(cell, headings));
    row.len() >= 2
        && (has(X_HEADINGS) && has(Y_HEADINGS) && row.len() >= 3
            || has_heading(&row[0], HOLE_HEADINGS)
                && row[1..].iter().any(|cell| has_heading(cell, SIZE_HEADINGS)))
}

/// Returns the tags by which the views show the holes of the table.
pub(super) fn read_value_table(grid: &Grid, tolerance: f64, text: &mut SheetText) -> Vec<String> {
    let rows = rows_of(grid, tolerance);
    if let Some(heading_index) = rows.iter().take(3).position(|row| is_hole_heading(row)) {
        for row in &rows[..heading_index] {
            read_data_row(row, text);
        }
        return read_hole_table(rows[heading_index], &rows[heading_index + 1..], tolerance, text);
    }
    let has_one_value = |row: &&[Cell]| {
        row.len() <= MAX_DATA_COLUMNS
            && (row.len() < MAX_DATA_COLUMNS || !is_value(&row[1].text) || !is_value(&row[2].text))
    };
    if rows.iter().all(has_one_value) {
        for row in rows {
            read_data_row(row, text);
        }
    } else {
        // Nothing says which row or column is the part's.
        let summary: Vec<String> = rows.iter().map(|row| text_of(row)).collect();
        text.take(
            &runs_of(&grid.cells),
            summary.join("; "),
            ItemContent::Unread(UnreadCause::Table),
        );
    }
    Vec::new()
}

fn text_of(cells: &[Cell]) -> String {
    cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" | ")
}

fn runs_of(cells: &[Cell]) -> Vec<usize> {
    cells.iter().flat_map(|cell| cell.run_indexes.iter().copied()).collect()
}

/// A row such as `PITCH DIAMETER | ⌀40 ±0.05`.
fn read_data_row(row: &[Cell], text: &mut SheetText) {
    let (run_indexes, row_text) = (runs_of(row), text_of(row));
    let [labels @ .., value] = row else { return };
    let has_own_tolerance = has_callout_symbol(&value.text) && value.text.contains(['±', '+']);
    if !may_state_number(&row_text) {
        if labels.is_empty()
            || labels.len() > 1 && row.iter().all(|cell| prose_word_count(&cell.text) > 0)
        {
            text.ignore(&run_indexes, row_text, IgnoredTextReason::Heading);
        } else {
            text.take(&run_indexes, row_text.replace(" |", ":"), ItemContent::Note(NoteKind::Free));
        }
    } else if has_own_tolerance && labels.first().is_some_and(|label| !is_value(&label.text)) {
        let content = ItemContent::TableValue { name: labels[0].text.clone(), repeat_count: 1 };
        text.take(&run_indexes, value.text.clone(), content);
    } else {
        text.take(&run_indexes, row_text, ItemContent::Unread(UnreadCause::Table));
    }
}

fn read_hole_table(
    headings: &[Cell],
    rows: &[&[Cell]],
    tolerance: f64,
    text: &mut SheetText,
) -> Vec<String> {
    text.ignore(&runs_of(headings), text_of(headings), IgnoredTextReason::Heading);
    let heading_of =
        |cell: &Cell| headings.iter().find(|heading| heading.has_column_of(cell, tolerance));
    let is_under =
        |cell: &Cell, names| heading_of(cell).is_some_and(|heading| has_heading(heading, names));
    let has_tags = !has_heading(&headings[0], X_HEADINGS);
    let is_tag = |cell: &Cell| has_tags && cell.has_column_of(&headings[0], tolerance);
    let mut tags = Vec::new();
    for (row_index, row) in rows.iter().enumerate() {
        let tag = row.iter().find(|cell| is_tag(cell)).map_or("", |cell| &cell.text);
        let quantity_cell = row.iter().find(|cell| is_under(cell, QUANTITY_HEADINGS));
        let quantity = quantity_cell.and_then(|cell| cell.text.parse::<usize>().ok());
        for cell in row.iter() {
            // Holes of one size share a cell that is as tall as their rows.
            let is_spanned = |later: &&&[Cell]| later[0].bounds.y0 < cell.bounds.y1 - tolerance;
            let row_count = rows[row_index..].iter().take_while(is_spanned).count().max(1);
            let value = |suffix: &str, repeat_count| ItemContent::TableValue {
                name: format!("Hole {tag} {suffix}")
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" "),
                repeat_count,
            };
            let content = if is_tag(cell) || quantity.is_some() && is_under(cell, QUANTITY_HEADINGS)
            {
                ItemContent::Ignored(IgnoredTextReason::Label)
            } else if is_under(cell, X_HEADINGS) {
                value("X", row_count)
            } else if is_under(cell, Y_HEADINGS) {
                value("Y", row_count)
            } else if is_under(cell, SIZE_HEADINGS) || has_callout_symbol(&cell.text) {
                value("", quantity.unwrap_or(row_count))
            } else {
                ItemContent::Unread(UnreadCause::Table)
            };
            text.take(&cell.run_indexes, cell.text.clone(), content);
        }
        tags.push(tag.to_owned());
    }
    tags
}
