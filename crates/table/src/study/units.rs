//! Takes the units out of a study's cells: a row of units under the headings, or a unit after each number.

use std::collections::BTreeMap;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::find_known_unit;
use hextag_model::Unit;

use super::columns::ColumnRole;
use super::text::is_number;
use crate::codes;
use crate::grid::{Cell, CellType, Sheet};

pub(super) type UnitByColumn = BTreeMap<u32, Unit>;

fn split_number_and_unit(text: &str) -> Option<(&str, Unit)> {
    let (number, unit) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
    is_number(number).then_some((number, find_known_unit(unit.trim())?))
}

fn parse_unit_cell(cell: &Cell) -> Option<Unit> {
    find_known_unit(cell.text.trim_matches(['(', ')', '[', ']']))
}

/// Leaves plain numbers in the sheet, and returns the unit of each column that had one.
pub(super) fn take_units(sheet: &mut Sheet) -> Result<UnitByColumn, Diagnostic> {
    let mut unit_by_column = UnitByColumn::new();
    let first_number_position =
        sheet.rows.iter().position(|row| row.cells.iter().any(|cell| is_number(&cell.text)));
    if let Some(position) = first_number_position
        .and_then(|position| position.checked_sub(1))
        .filter(|&position| position > 0)
    {
        let row = &sheet.rows[position];
        let cells = row
            .cells
            .iter()
            .filter(|cell| cell.address.row == row.number && !cell.is_placeholder());
        let units: Option<Vec<_>> =
            cells.map(|cell| Some((cell.address.column, parse_unit_cell(cell)?))).collect();
        if let Some(units) = units {
            unit_by_column.extend(units);
            sheet.rows.remove(position);
        }
    }

    // A single cell such as `10 mm` may be a heading, and a column of them may name characteristics.
    let mut count_by_column: BTreeMap<u32, Option<usize>> = BTreeMap::new();
    for cell in sheet.rows.iter().flat_map(|row| &row.cells) {
        let count = count_by_column.entry(cell.address.column).or_insert(Some(0));
        if split_number_and_unit(&cell.text).is_some() {
            *count = count.map(|count| count + 1);
        } else if *count == Some(0)
            && !is_number(&cell.text)
            && ColumnRole::for_heading(&cell.text) == Some(ColumnRole::Characteristic)
        {
            *count = None;
        }
    }
    for cell in sheet.rows.iter_mut().flat_map(|row| &mut row.cells) {
        let column = cell.address.column;
        let has_units = count_by_column.get(&column).is_some_and(|count| *count > Some(1));
        let Some((number, unit)) = split_number_and_unit(&cell.text).filter(|_| has_units) else {
            continue;
        };
        if *unit_by_column.entry(column).or_insert(unit.clone()) != unit {
            return Err(cell
                .error(codes::CONTRADICTION, "is in another unit than the rest of its column")
                .with_advice("convert the values to one unit", []));
        }
        if sheet.delimiter.is_none() && !number.contains(',') {
            cell.cell_type = CellType::Number;
        }
        cell.text = number.into();
    }
    Ok(unit_by_column)
}
