//! Works out a file's number and date notation from the cells of its tables.

use hextag_callout::DecimalMarks;
use hextag_ingest::DateOrder;

use super::ResultImportOptions;
use super::fields::ResultField;
use super::notation::Notation;
use super::tables::ResultTable;
use crate::grid::{Cell, CellType};

/// The results decide the decimal mark, and the other numeric columns are the fallback. Tags are
/// not looked at, since `4.10` is no evidence of a decimal point.
pub(super) fn infer_notation(tables: &[&ResultTable], options: &ResultImportOptions) -> Notation {
    let cells_of = |is_wanted: fn(ResultField) -> bool| {
        tables.iter().flat_map(move |table| table.field_cells(is_wanted))
    };
    let is_measured = |field| {
        matches!(
            field,
            ResultField::Deviation | ResultField::MeasuredMin | ResultField::MeasuredMax
        )
    };
    let result_marks = decimal_marks_in(tables.iter().flat_map(|table| table.result_cells()))
        .or(decimal_marks_in(cells_of(is_measured)));
    let dates = cells_of(|field| matches!(field, ResultField::Date | ResultField::Time));
    Notation {
        user_decimal_mark: options.decimal_mark,
        seen_decimal_marks: result_marks.or(decimal_marks_in(cells_of(ResultField::is_numeric))),
        specification_decimal_marks: decimal_marks_in(cells_of(ResultField::is_specification)),
        date_order: options.date_order.or_else(|| DateOrder::infer(dates.map(|cell| &*cell.text))),
    }
}

fn decimal_marks_in<'a>(cells: impl Iterator<Item = &'a Cell>) -> DecimalMarks {
    cells
        .filter(|cell| cell.cell_type == CellType::Text)
        .map(|cell| DecimalMarks::seen_in(&cell.text))
        .fold(DecimalMarks::default(), DecimalMarks::union)
}
