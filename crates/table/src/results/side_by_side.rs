//! Splits a sheet whose tables stand side by side, as on a form with two halves.

use super::fields::{IDENTITY_FIELDS, ResultField};
use super::metadata::LabeledValues;
use crate::grid::{Cell, ColumnKind, MAX_TITLE_ROWS, Row, Sheet};

/// Returns one sheet for each table. The columns to the left of the first table go with each.
pub(super) fn split_side_by_side(sheet: Sheet) -> Vec<Sheet> {
    let header_and_starts = (sheet.rows.iter().take(MAX_TITLE_ROWS))
        .find_map(|row| Some((row.number, first_columns_of_tables(row)?)));
    let Some((header_number, starts)) = header_and_starts else { return vec![sheet] };
    let ends = starts.iter().skip(1).copied().chain([u32::MAX]);
    let ranges: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| start..end).collect();
    let cells_in = |row: &Row, is_wanted: &dyn Fn(u32) -> bool| Row {
        cells: row.cells.iter().filter(|cell| is_wanted(cell.address.column)).cloned().collect(),
        ..*row
    };

    let mut sheets = Vec::new();
    for range in &ranges {
        let mut rows = Vec::new();
        for row in &sheet.rows {
            let own_row = cells_in(row, &|column| column < starts[0] || range.contains(&column));
            let has_own_serial =
                || LabeledValues::from_rows(&[&own_row]).get(ResultField::Serial).is_some();
            // A title is shared, unless each table has its own serial number there.
            if row.number < header_number && !has_own_serial() {
                rows.push(row.clone());
            } else if !own_row.cells.is_empty() {
                rows.push(own_row);
            }
        }
        sheets.push(Sheet {
            name: sheet.name.clone(),
            rows,
            margin_rows: sheet.margin_rows.clone(),
            ..sheet
        });
    }
    sheets
}

/// `None` unless the row has the same heading for tags several times, and other headings too.
fn first_columns_of_tables(row: &Row) -> Option<Vec<u32>> {
    let columns_like = |heading: &Cell| -> Vec<u32> {
        let cells = row.cells.iter().filter(|cell| cell.text == heading.text);
        cells.map(|cell| cell.address.column).collect()
    };
    let is_key = |cell: &&Cell| {
        ResultField::from_heading_cell(cell)
            .is_some_and(|(field, _)| IDENTITY_FIELDS.contains(&field))
    };
    let table_count =
        row.cells.iter().filter(is_key).take(8).map(|cell| columns_like(cell).len()).max()?;
    if table_count < 2 || row.cells.len() < 2 * table_count {
        return None;
    }
    row.cells.iter().map(columns_like).find(|columns| columns.len() == table_count)
}
