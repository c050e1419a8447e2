//! What each row of a list states, by the roles that its columns have so far.

use std::cell::OnceCell;
use std::sync::Arc;

use hextag_model::Requirement;

use super::figures::{is_fully_stated, parse_figure, parse_requirement};
use super::roles::ListRole;
use super::table::ListTable;
use crate::columns::{Column, is_footer};
use crate::grid::Row;

pub(super) struct RowFacts {
    /// The row's position in its table.
    pub position: usize,
    /// The cells that may be callouts. Parsing is slow, so they are parsed only if a check needs it.
    texts: Vec<Arc<str>>,
    callout: OnceCell<Option<Requirement>>,
    is_geometric: OnceCell<bool>,
}

impl RowFacts {
    /// Leaves out the titles of sections, and footers.
    pub fn of_all_rows(table: &ListTable) -> Vec<Self> {
        let mut all_facts = Vec::new();
        for (position, row) in table.body.rows.iter().enumerate() {
            if row.cells.len() < 2 || is_footer(&row.cells[0].text) {
                continue;
            }
            let text_columns = [
                Column::Requirement,
                Column::Description,
                Column::CharacteristicType,
                Column::Nominal,
            ];
            let cells = text_columns
                .into_iter()
                .flat_map(|column| table.cells(row, ListRole::Read(column)));
            let texts = cells.map(|cell| cell.text.clone()).collect();
            all_facts.push(Self {
                position,
                texts,
                callout: OnceCell::new(),
                is_geometric: OnceCell::new(),
            });
        }
        all_facts
    }

    fn callout(&self) -> Option<&Requirement> {
        self.callout
            .get_or_init(|| self.texts.iter().find_map(|text| parse_requirement(text)))
            .as_ref()
    }

    pub fn is_geometric(&self) -> bool {
        *self.is_geometric.get_or_init(|| {
            let mut kinds =
                self.texts.iter().filter_map(|text| hextag_callout::find_characteristic_kind(text));
            kinds.any(|kind| kind.family().is_geometric())
        })
    }

    pub fn row<'a>(&self, table: &'a ListTable) -> &'a Row {
        &table.body.rows[self.position]
    }

    pub fn figure(&self, table: &ListTable, column: Column) -> Option<f64> {
        self.figure_with_role(table, ListRole::Read(column))
    }

    pub fn figure_with_role(&self, table: &ListTable, role: ListRole) -> Option<f64> {
        table.cells(self.row(table), role).find_map(parse_figure)
    }

    pub fn nominal(&self, table: &ListTable) -> Option<f64> {
        let in_callout = || Some(self.callout()?.dimension()?.nominal.as_ref()?.to_f64());
        self.figure(table, Column::Nominal).or_else(in_callout)
    }

    /// The lower limit that the callout or a column of limits gives.
    pub fn stated_lower_limit(&self, table: &ListTable) -> Option<f64> {
        let in_callout = || Some(self.callout()?.dimension()?.limits().0?.to_f64());
        self.figure(table, Column::LowerLimit).or_else(in_callout)
    }

    pub fn has_full_callout(&self) -> bool {
        self.callout().is_some_and(is_fully_stated)
    }

    /// Whether the row needs no further figure to have both its limits.
    pub fn is_complete(&self, table: &ListTable) -> bool {
        let has = |column| {
            let mut cells = self.row(table).cells.iter().filter(|cell| !cell.is_placeholder());
            cells.any(|cell| table.role_of(cell).and_then(ListRole::column) == Some(column))
        };
        let has_lower_tolerance =
            [Column::LowerTolerance, Column::LowerDeviation, Column::MinusTolerance]
                .into_iter()
                .any(has);
        let has_tolerance = has(Column::PlusMinus)
            || has(Column::Tolerance)
            || has(Column::UpperTolerance) && (has_lower_tolerance || self.is_geometric());
        let has_nominal = self.is_geometric() || self.nominal(table).is_some();
        // Limits around zero may be deviations from a nominal that has not been found.
        let has_limits = has(Column::UpperLimit)
            && self
                .figure(table, Column::LowerLimit)
                .map_or(self.is_geometric(), |lower| lower > 0.0 || has_nominal);
        self.has_full_callout() || has_nominal && has_tolerance || has_limits
    }
}
