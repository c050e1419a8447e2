//! How many decimal places a row's nominal was written with, as far as its table can tell.

use hextag_model::{Control, NominalNotation, Requirement};

use crate::columns::{Column, TableHeader};
use crate::grid::{Cell, CellType};

fn is_bare_number(cell: &Cell) -> bool {
    cell.text.chars().all(|c| c.is_ascii_digit() || matches!(c, '.' | ',' | '-'))
}

/// A spreadsheet saves `2.50` as `2.5`, and `.5` as `0.5`. A number that it would have changed shows
/// that the zeros of the table's other numbers are intact too.
pub(super) fn has_intact_zeros(header: &TableHeader) -> bool {
    let proves_zeros_intact = |cell: &Cell| {
        let has_final_zero = cell.text.contains(['.', ',']) && cell.text.ends_with('0');
        is_bare_number(cell) && (has_final_zero || cell.text.starts_with('.'))
    };
    header.data_rows().any(|row| {
        [Column::Requirement, Column::Nominal]
            .into_iter()
            .any(|column| header.cell(row, column).ok().flatten().is_some_and(proves_zeros_intact))
    })
}

/// `cell` is the one that gave `requirement` its nominal.
pub(super) fn set_notation(requirement: &mut Requirement, cell: &Cell, are_zeros_intact: bool) {
    let Control::Dimension(dimension) = &mut requirement.control else { return };
    let Some(places) = dimension.nominal.as_ref().map(|nominal| nominal.decimal_places()) else {
        return;
    };
    dimension.set_notation(match dimension.notation {
        _ if cell.may_lack_zeros => None,
        _ if is_bare_number(cell) && !are_zeros_intact && cell.cell_type != CellType::Number => {
            Some(NominalNotation::UnconfirmedDecimalPlaces(places))
        }
        Some(notation) => Some(notation),
        None if cell.text.contains('/') => Some(NominalNotation::Fraction),
        None => is_bare_number(cell).then_some(NominalNotation::DecimalPlaces(places)),
    });
}
