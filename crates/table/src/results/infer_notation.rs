//! Works out a file's number and date notation from the cells of its tables.

use hextag_callout::DecimalMarks;
use hextag_ingest::DateOrder;

use super::ResultImportOptions;
use super::fields::Field;
use super::notation::Notation;
use super::tables::ResultTable;
use crate::grid::{Cell, CellType};

/// The results decide the decimal mark, and the other numeric columns are the fallback. Tags are
/// not looked at, since `4.10` is no evidence of a decimal point.
pub(super) fn infer_notation(tables: &[ResultTable], options: &ResultImportOptions) -> Notation {
    let cells_of = |is_wanted: fn(Field) -> bool| {
        tables.iter().flat_map(move |table| table.field_cells(is_wanted))
    };
    let result_marks = marks_in(tables.iter().flat_map(ResultTable::result_cells));
    let dates = cells_of(|field| matches!(field, Field::Date | Field::Time));
    Notation {
        user_mark: options.decimal_mark,
        seen_marks: result_marks.or(marks_in(cells_of(is_numeric))),
        specification_marks: marks_in(cells_of(Field::is_specification)),
        date_order: options.date_order.or_else(|| DateOrder::infer(dates.map(|cell| &*cell.text))),
    }
}

fn is_numeric(field: Field) -> bool {
    use Field::*;
    field.is_specification()
        || matches!(field, Deviation | Bonus | Min | Max | MeasuredMin | MeasuredMax)
}

fn marks_in<'a>(cells: impl Iterator<Item = &'a Cell>) -> DecimalMarks {
    cells
        .filter(|cell| cell.cell_type == CellType::Text)
        .map(|cell| DecimalMarks::seen_in(&cell.text))
        .fold(DecimalMarks::default(), DecimalMarks::union)
}
