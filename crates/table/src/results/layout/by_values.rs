//! Finds the columns of tags, serial numbers and results by their cells, where no heading names them.

use std::collections::HashSet;
use std::rc::Rc;

use super::{MAX_EXAMINED_CELLS, ResultColumn, ResultLayout};
use crate::grid::{Cell, Row};
use crate::results::expected::{Expectations, Expected};
use crate::results::fields::{IDENTITY_FIELDS, ResultField};
use crate::results::figures::{Figure, figures_of_cell};
use crate::results::heading_words::names_other_quantity;

/// How many cells of a column are searched for the figures that show what it holds.
const MAX_SEARCHED_CELLS: usize = 200;

impl<'a> ResultLayout<'a> {
    /// What the ledger expects of a row that is about one characteristic.
    pub fn expected_for_row(
        &self,
        row: &'a Row,
        expectations: &Expectations,
    ) -> Option<Rc<Expected>> {
        use ResultField::*;
        let label_field = if self.has_any_field(&[Tag]) { Tag } else { ItemNumber };
        let fields: [&[ResultField]; 3] = [&[Uuid], &[label_field], &[Name, Feature]];
        let text_of = |&field: &ResultField| Some(&*self.cell(row, field)?.text);
        expectations.for_names(fields.map(|fields| fields.iter().filter_map(text_of)))
    }

    /// The first figures under a heading, each with what the ledger expects of its row.
    pub(super) fn figures_under(
        &self,
        heading: &Cell,
        expectations: &Expectations,
    ) -> Vec<(Figure, Rc<Expected>)> {
        let cells =
            self.rows.iter().filter_map(|row| Some((row, row.cell(heading.address.column)?)));
        let figures = cells.take(MAX_SEARCHED_CELLS).filter_map(|(row, cell)| {
            let figure = *figures_of_cell(cell).first()?;
            Some((
                figure,
                self.expected_for_row(row, expectations)
                    .filter(|expected| expected.has_limits())?,
            ))
        });
        figures.take(MAX_EXAMINED_CELLS).collect()
    }

    /// Whether a column has figures, and each only repeats its requirement, in either system of units.
    pub(super) fn restates_requirements(
        &self,
        heading: &Cell,
        expectations: &Expectations,
    ) -> bool {
        let figures = self.figures_under(heading, expectations);
        let is_restated =
            |(figure, expected): &(Figure, Rc<Expected>)| expected.is_restated_by(*figure);
        let is_restated_in_other_system = |(figure, expected): &(Figure, Rc<Expected>)| {
            expected.in_other_system().is_some_and(|other| other.is_restated_by(*figure))
        };
        !figures.is_empty()
            && (figures.iter().all(is_restated) || figures.iter().all(is_restated_in_other_system))
    }

    /// Takes a column with an unknown heading for the tags, if the ledger knows its cells as such.
    /// Plain numbers are not enough, since they may count rows or parts.
    pub(super) fn find_tag_column(&mut self, expectations: &Expectations) {
        if self.has_any_field(&[ResultField::Tag, ResultField::Uuid]) {
            return;
        }
        let is_tag = |cell: &Cell| {
            cell.text.starts_with(char::is_alphabetic)
                && expectations.for_label(&cell.text).is_some()
        };
        let holds_tags = |heading: &&Cell| {
            let cells: Vec<_> = self.cells_under(heading).take(MAX_EXAMINED_CELLS).collect();
            !is_tag(heading)
                && cells.first().is_some_and(|cell| is_tag(cell))
                && 2 * cells.iter().filter(|cell| is_tag(cell)).count() > cells.len()
        };
        if let Some(heading) = self.unknown_headings.iter().copied().find(holds_tags) {
            self.assign_by_values(heading, ResultField::Tag);
        }
    }

    pub fn assign_by_values(&mut self, heading: &'a Cell, field: ResultField) {
        self.forget_heading(heading);
        self.field_headings.push((field, heading));
        self.columns_known_by_values.push(heading.address.column);
    }

    fn forget_heading(&mut self, heading: &Cell) {
        self.unknown_headings.retain(|other| other.address != heading.address);
        self.field_headings.retain(|(_, other)| other.address != heading.address);
    }

    /// Of several columns that are headed like results, one may be the nominals, as `Value` is beside `Actual`.
    pub(super) fn drop_restated_result_columns(&mut self, expectations: &Expectations) {
        let is_restated = |column: &ResultColumn| {
            let heading = column.heading;
            heading.setting().is_none()
                && column.metadata.iter().next().is_none()
                && self.result_columns.iter().any(|other| other.heading.text != heading.text)
                && !crate::results::cell_result::has_digit(&heading.text)
                && self.restates_requirements(heading, expectations)
        };
        let restated: Vec<_> = self
            .result_columns
            .iter()
            .filter(|column| is_restated(column))
            .map(|column| column.heading)
            .collect();
        if restated.len() < self.result_columns.len() {
            self.result_columns.retain(|column| {
                restated.iter().all(|heading| heading.address != column.heading.address)
            });
            for heading in restated {
                self.assign_by_values(heading, ResultField::Other);
            }
        }
    }

    /// If no heading gives any results, takes the one column whose figures lie around the limits.
    /// Its values can fail a part, but they pass none until a person confirms the column.
    pub(super) fn assume_result_column(&mut self, expectations: &Expectations) {
        use ResultField::*;
        let has_cells = |heading: &Cell| self.cells_under(heading).next().is_some();
        let mut other_results = self
            .field_headings
            .iter()
            .filter(|(field, _)| matches!(field, Deviation | MeasuredMin | MeasuredMax));
        if self.result_columns.iter().any(|column| self.has_numbers(column.heading))
            || other_results.any(|(_, heading)| has_cells(heading))
        {
            return;
        }
        let described_headings = self.field_headings.iter().filter(|(field, heading)| {
            matches!(field, Device | Comment | Other | Mean) && heading.setting().is_none()
        });
        let looks_measured = |heading: &&Cell| {
            let figures = self.figures_under(heading, expectations);
            let is_near = |(figure, expected): &&(Figure, Rc<Expected>)| {
                expected.is_near(figure.value) && (figure.decimal_places > 0 || expected.is_size())
            };
            3 * figures.iter().filter(is_near).count() > 2 * figures.len()
                && !names_other_quantity(&heading.text)
                && !self.restates_requirements(heading, expectations)
        };
        let headings = self
            .unknown_headings
            .iter()
            .copied()
            .chain(described_headings.map(|&(_, heading)| heading));
        if let [heading] = headings.filter(looks_measured).collect::<Vec<_>>()[..]
            && !self.has_any_field(&[Statistic])
        {
            for column in std::mem::take(&mut self.result_columns) {
                self.field_headings.push((Status, column.heading));
            }
            self.forget_heading(heading);
            self.result_columns.push(ResultColumn::new(heading, None));
            self.assumed_headings.push(heading);
        }
    }

    /// Has every column checked against the ledger's limits, whatever its heading, if most of its
    /// figures lie around the sizes without repeating them.
    pub(super) fn check_columns_that_look_measured(&mut self, expectations: &Expectations) {
        use ResultField::*;
        let is_accounted_for = |field| matches!(field, MeasuredMin | MeasuredMax | Mean | Ignored);
        let headings = self.field_headings.iter().filter(|(field, heading)| {
            !is_accounted_for(*field)
                && heading.address != self.key_heading.address
                && heading.setting().is_none()
        });
        let headings: Vec<_> = headings
            .map(|&(_, heading)| heading)
            .chain(self.unknown_headings.iter().copied())
            .collect();
        for heading in headings {
            let mut figures = self.figures_under(heading, expectations);
            figures.retain(|(_, expected)| expected.is_size());
            let looks_measured = |(figure, expected): &&(Figure, Rc<Expected>)| {
                let expected = expected.in_unit_of_row(None, Some(figure.value));
                figure.decimal_places > 0
                    && expected.is_near(figure.value)
                    && !expected.is_restated_by(*figure)
            };
            if 2 * figures.iter().filter(looks_measured).count() > figures.len() {
                self.checked_headings.push(heading);
            }
        }
    }

    /// A column in which every figure is the same one of its limits is no measurement, whatever its heading.
    pub(super) fn doubt_results_that_equal_limits(&mut self, expectations: &Expectations) {
        for column in self.result_columns.iter().filter(|column| column.heading.setting().is_none())
        {
            let figures = self.figures_under(column.heading, expectations);
            let all_equal = |limit_of: fn(&Expected) -> Option<f64>| {
                figures.iter().all(|(figure, expected)| {
                    figure.equals(
                        limit_of(
                            &expected.in_unit_of_row(column.unit.as_ref(), Some(figure.value)),
                        )
                        .unwrap_or_default(),
                    )
                })
            };
            let sizes = figures.iter().filter(|(_, expected)| expected.is_size());
            let size_count =
                sizes.map(|(figure, _)| figure.value.to_bits()).collect::<HashSet<_>>().len();
            if size_count > 1
                && (all_equal(|expected| expected.lower) || all_equal(|expected| expected.upper))
            {
                self.assumed_headings.push(column.heading);
            }
        }
    }

    pub(super) fn has_sizes_in_other_system(&self, expectations: &Expectations) -> bool {
        let extremes = [ResultField::MeasuredMin, ResultField::MeasuredMax]
            .into_iter()
            .filter_map(|field| self.heading_of(field));
        let Some(heading) =
            self.result_columns.iter().map(|column| column.heading).chain(extremes).next()
        else {
            return false;
        };
        let mut sizes = self.figures_under(heading, expectations);
        sizes.retain(|(_, expected)| expected.is_size() && expected.is_length());
        let is_converted = |(figure, expected): &&(Figure, Rc<Expected>)| {
            expected.in_unit_of_row(None, Some(figure.value)).unit != expected.unit
        };
        2 * sizes.iter().filter(is_converted).count() > sizes.len()
    }

    /// If characteristics repeat and nothing tells the parts apart, takes the first unknown column
    /// that does for the serial numbers. Otherwise several parts would be judged as one.
    pub fn assume_serial_column(&mut self, rows: &[&'a Row]) {
        let identity_of = |row: &'a Row| {
            IDENTITY_FIELDS.map(|field| self.cell(row, field).map(|cell| &*cell.text))
        };
        let count_distinct = |column: Option<u32>| {
            let keys = rows.iter().map(|row| {
                (
                    identity_of(row),
                    column.and_then(|column| row.cell(column)).map(|cell| &*cell.text),
                )
            });
            keys.collect::<HashSet<_>>().len()
        };
        if self.unknown_headings.is_empty() || 3 * count_distinct(None) > 2 * rows.len() {
            return;
        }
        let tells_parts_apart = |heading: &&Cell| {
            let texts: HashSet<_> = self.cells_under(heading).map(|cell| &cell.text).collect();
            count_distinct(Some(heading.address.column)) == rows.len()
                && 2 * texts.len() <= rows.len()
                && rows.iter().all(|row| row.cell(heading.address.column).is_some())
        };
        if let Some(heading) = self.unknown_headings.iter().copied().find(tells_parts_apart) {
            self.assign_by_values(heading, ResultField::Serial);
            self.assumed_headings.push(heading);
        }
    }
}
