//! The file's own verdict on an entry, from all the columns that give one.

use hextag_measurement::ReportedStatus;

use super::ResultEntry;
use crate::grid::Cell;
use crate::results::fields::ResultField;
use crate::results::layout::RowKind;
use crate::results::verdict_cells::{CellVerdict, verdict_in};

impl<'a> ResultEntry<'a> {
    /// The row's cells of verdicts that may be about this entry. Each comes with whether it is
    /// about this entry's part and characteristic alone.
    pub(super) fn verdict_cells(&self) -> impl Iterator<Item = (&'a Cell, CellVerdict, bool)> {
        use ResultField::*;
        let layout = &self.table.layout;
        let headings = || {
            let headings = layout.field_headings.iter();
            headings.filter(|(field, _)| matches!(field, Status | Passed | Failed | OutOfTolerance))
        };
        let result_column_before = |column: u32| {
            layout.result_columns.iter().map(|result| result.index()).rfind(|&index| index < column)
        };
        // Each of several results may be followed by its own verdict.
        let is_paired = layout.result_columns.len() > 1
            && layout.result_columns.iter().all(|result| {
                headings().any(|(_, heading)| {
                    result_column_before(heading.address.column) == Some(result.index())
                })
            });
        let own_column = self.column.map(|column| column.index());
        let row = self.row;
        let is_own = is_paired || layout.has_one_part_and_item_per_row();
        headings().filter_map(move |&(field, heading)| {
            let column = heading.address.column;
            let cell = row.cell(column).filter(|cell| !cell.is_placeholder())?;
            (!is_paired || result_column_before(column) == own_column)
                .then(|| (cell, verdict_in(field, heading, cell), is_own))
        })
    }

    /// A failure outweighs an unclear verdict, and that outweighs a pass.
    fn worst_status(&self, is_own_wanted: bool) -> Option<ReportedStatus> {
        let verdicts = self.verdict_cells().filter(|&(_, _, is_own)| is_own == is_own_wanted);
        let statuses = verdicts.filter_map(|(_, verdict, _)| match verdict {
            CellVerdict::Stated(status) => Some(status),
            CellVerdict::Unclear => Some(ReportedStatus::Undefined),
            CellVerdict::None => None,
        });
        statuses.min_by_key(|status| status.conforms().map_or(1, |conforms| 2 * u8::from(conforms)))
    }

    pub(super) fn reported_status(&self) -> Option<ReportedStatus> {
        self.worst_status(true)
    }

    pub fn verdict_on_part(&self) -> Option<ReportedStatus> {
        if self.table.layout.row_kind == RowKind::Part { self.worst_status(false) } else { None }
    }
}
