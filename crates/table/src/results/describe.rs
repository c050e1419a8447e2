//! Describes how each table of a file is read, so that a user can check and settle it.

use super::fields::{ResultField, unit_in_heading};
use super::other_column::ColumnContent;
use super::roles::role_of;
use super::tables::ResultTable;
use crate::column_settings::{RoleSource, TableLayout};
use crate::grid::{ColumnKind, MAX_TITLE_ROWS, Row, Sheet};

pub(super) fn describe_table(table: &ResultTable) -> TableLayout {
    let layout = &table.layout;
    let rows: Vec<_> = table.data_rows().collect();
    TableLayout::new(table.sheet, layout.header_row, &rows, |index| {
        let heading = layout.header_row.cell(index);
        let result_column = layout.result_columns.iter().find(|column| column.index() == index);
        let content = table
            .other_columns
            .iter()
            .find(|column| column.index == index)
            .map(|column| &column.content);
        let field = result_column.map(|_| ResultField::Value).or(layout.field_at(index));
        let role = match (content, field) {
            (Some(ColumnContent::UnknownFigures), _) => None,
            (Some(ColumnContent::Flags(flags)), _) if !flags.is_empty() => None,
            (Some(_), Some(field)) if field.is_numeric() => Some("ignore"),
            (_, field) => Some(role_of(field.unwrap_or(ResultField::Ignored))),
        };
        let source =
            if layout.assumed_headings.iter().any(|heading| heading.address.column == index) {
                RoleSource::Assumed
            } else if field.is_none() && content.is_some()
                || layout.columns_known_by_values.contains(&index)
            {
                RoleSource::Values
            } else {
                RoleSource::Heading
            };
        let unit = match result_column {
            Some(column) => column.unit.clone().or_else(|| table.unit_of_title()),
            None => heading.and_then(unit_in_heading),
        };
        (role, unit, source)
    })
}

/// For a sheet on which no table was found, the row that looks most like a header, by its headings alone.
pub(super) fn describe_sheet_without_table(sheet: &Sheet) -> Option<TableLayout> {
    let field_in = |row: &Row, index| Some(ResultField::from_heading_cell(row.cell(index)?)?.0);
    let score = |row: &&Row| {
        let known_count = row.cells.iter().filter_map(ResultField::from_heading_cell).count();
        let word_count =
            row.cells.iter().filter(|cell| !cell.text.contains(char::is_numeric)).count();
        known_count + word_count
    };
    let header = sheet.rows.iter().take(MAX_TITLE_ROWS).rev().max_by_key(score)?;
    let rows: Vec<_> = sheet.rows.iter().filter(|row| row.number > header.number).collect();
    Some(TableLayout::new(sheet, header, &rows, |index| {
        let unit = header.cell(index).and_then(unit_in_heading);
        (field_in(header, index).map(role_of), unit, RoleSource::Heading)
    }))
}
