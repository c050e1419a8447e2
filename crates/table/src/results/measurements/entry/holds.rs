//! Finds what in an entry's cell or row keeps it from passing.

use hextag_ingest::{is_failure_word, is_routine_remark, parse_verdict, reports_failure};
use hextag_measurement::{Hold, HoldKind, MeasuredItem, ReportedMeasurement};
use hextag_model::Decimal;

use super::ResultEntry;
use crate::grid::{Cell, NOT_CALCULATED, Row};
use crate::results::cell_result::has_digit;
use crate::results::expected::Expected;
use crate::results::fields::ResultField;
use crate::results::figures::{Figure, figures_in, figures_of_cell};
use crate::results::heading_words::is_descriptive;
use crate::results::layout::RowKind;
use crate::results::loose_cells::{hold_at, hold_quoting};
use crate::results::named_units::units_named_in;
use crate::results::other_column::{ColumnContent, OtherColumn};
use crate::results::verdict_cells::{CellVerdict, is_checked};

/// A remark that is the same in all rows, or in the first so many, is part of the form.
const MAX_COMPARED_REMARKS: usize = 50;

/// Coordinates are rounded, so the position that they give is only near the reported one.
const MIN_SHARE_OF_CALCULATED_POSITION: f64 = 0.9;

/// An entry with what has been read of it.
pub(in crate::results) struct EntryCheck<'a> {
    entry: &'a ResultEntry<'a>,
    item: &'a MeasuredItem,
    measurement: &'a ReportedMeasurement,
}

impl<'a> EntryCheck<'a> {
    pub fn new(
        entry: &'a ResultEntry<'a>,
        item: &'a MeasuredItem,
        measurement: &'a ReportedMeasurement,
    ) -> Self {
        Self { entry, item, measurement }
    }

    /// The ledger's limits in the row's unit, or else the file's own.
    fn expected(&self) -> Expected {
        let value = self.measurement.value.as_ref().map(Decimal::to_f64);
        match self.entry.expectations.for_item(self.item) {
            Some(expected) => {
                // A zone's value does not show its unit, but the table's sizes may.
                let is_in_other_system = self.measurement.unit.is_none()
                    && !expected.is_size()
                    && self.entry.table.layout.are_sizes_in_other_system;
                let in_other_system = expected.in_other_system().filter(|_| is_in_other_system);
                in_other_system.unwrap_or_else(|| {
                    expected.in_unit_of_row(self.measurement.unit.as_ref(), value)
                })
            }
            None => self
                .item
                .stated_limits
                .as_ref()
                .map(Expected::from_stated_limits)
                .unwrap_or_default(),
        }
    }

    /// The numbers that are judged anyway: all results in the row, and this entry's extremes.
    fn judged_values(&self) -> Vec<f64> {
        let mut values = self.entry.table.layout.result_values_in(self.entry.row);
        let extremes = self
            .measurement
            .details
            .iter()
            .flat_map(|details| details.min.iter().chain(&details.max));
        values.extend(self.measurement.value.iter().chain(extremes).map(Decimal::to_f64));
        values
    }

    /// A hold that is about this entry's value alone.
    pub fn hold_on_value(&self) -> Option<Hold> {
        let table = self.entry.table;
        if let Some(hold) = self.unclear_unit() {
            return Some(hold);
        }
        if let Some(heading) = table.layout.assumed_headings.first() {
            return Some(hold_quoting(
                HoldKind::AssumedColumn,
                &heading.text.replace('\n', " "),
                heading,
            ));
        }
        if let Some(cell) = self.entry.far_extreme(self.item, self.measurement.value.as_ref()) {
            return Some(hold_at(HoldKind::InconsistentRow, cell));
        }
        if let Some(cell) = self
            .requirement_that_fails_value()
            .or_else(|| self.bonus_that_no_size_gives())
            .or_else(|| self.position_that_its_coordinates_fail())
            .or_else(|| self.description_that_fails_value())
        {
            return Some(hold_at(HoldKind::InconsistentRow, cell));
        }
        // A verdict with no number is worth only as much as the requirement that it was given for.
        if self.measurement.value.is_none()
            && self.measurement.reported_status.is_some()
            && let Some(cell) = self.entry.cell_for(ResultField::Requirement)
            && self
                .entry
                .expectations
                .for_item(self.item)
                .is_some_and(|expected| expected.is_contradicted_by(&cell.text))
        {
            return Some(hold_at(HoldKind::OtherRequirement, cell));
        }
        let cell = self.entry.value_cell()?;
        if let Some(cell) = self.cell_that_names_other_scale() {
            return Some(hold_at(HoldKind::OtherRequirement, cell));
        }
        // A zone's size is a diameter or a width, and `R` marks half of that.
        if cell.text.starts_with('R') && self.expected().is_zone {
            return Some(hold_at(HoldKind::InconsistentRow, cell));
        }
        if cell.text.contains(['R', 'r']) && self.expected().is_other_roughness_named_in(&cell.text)
        {
            return Some(hold_at(HoldKind::OtherRequirement, cell));
        }
        let marks = cell.marks.as_deref()?;
        let is_marked_red = marks.is_red && !table.red_columns.contains(&cell.address.column);
        if is_marked_red || marks.is_colored && table.has_failure_legend {
            return Some(hold_quoting(
                HoldKind::StatedFailure,
                &format!("{}, marked in color", cell.text),
                cell,
            ));
        }
        let comment = marks.comment.as_deref()?;
        // A spreadsheet starts a comment with its author's name.
        let remark = comment.split_once(":\n").map_or(comment, |(_, remark)| remark);
        let is_routine = || is_routine_remark(remark, "", self.measurement.value.is_some());
        self.hold_for_remark(comment, cell)
            .or_else(|| (!is_routine()).then(|| hold_quoting(HoldKind::UnreadRemark, remark, cell)))
    }

    /// A method, a device or a description that names another scale of hardness or roughness.
    fn cell_that_names_other_scale(&self) -> Option<&'a Cell> {
        use ResultField::*;
        let (entry, layout) = (self.entry, &self.entry.table.layout);
        let descriptions = [Requirement, Name, Feature].map(|field| layout.cell(entry.row, field));
        // A person's initials may spell a scale.
        let other_columns = (entry.table.other_columns.iter())
            .filter(|column| layout.field_at(column.index) != Some(Operator));
        let mut cells = (descriptions.into_iter().flatten())
            .chain(other_columns.filter_map(|column| entry.row.cell(column.index)))
            .peekable();
        cells.peek()?;
        let expected =
            entry.expectations.for_item(self.item).filter(|expected| expected.has_scale())?;
        cells.find(|cell| expected.is_other_scale_named_in(&cell.text))
    }

    /// The row's requirement in words, if it is tighter than the ledger's and the value is outside it.
    fn requirement_that_fails_value(&self) -> Option<&'a Cell> {
        let fields = [ResultField::Requirement, ResultField::Nominal];
        let cell = fields
            .into_iter()
            .filter_map(|field| self.entry.cell_for(field))
            .find(|cell| has_digit(&cell.text))?;
        let stated = self.entry.expectations.for_callout(&cell.text)?;
        let expected = self.expected();
        let equals_stated = |expected: &Expected| expected.has_same_limits(&stated);
        // With a unit of its own, a value cannot be in the other system that the requirement is written in.
        if self.entry.has_own_unit()
            && expected.in_other_system().as_ref().is_some_and(equals_stated)
        {
            return None;
        }
        let details = self.measurement.details.iter();
        let mut numbers = self
            .measurement
            .value
            .iter()
            .chain(details.flat_map(|details| details.min.iter().chain(&details.max)))
            .map(Decimal::to_f64);
        numbers
            .any(|number| {
                stated.surely_fails(number)
                    && stated.is_near(number)
                    && !expected.is_outside(number)
            })
            .then_some(cell)
    }

    /// A bonus that the value needs, and that is more than the size in the rows above it can give.
    /// A ledger from a drawing does not know which size a position belongs to.
    fn bonus_that_no_size_gives(&self) -> Option<&'a Cell> {
        let (entry, layout) = (self.entry, &self.entry.table.layout);
        let bonus = self.measurement.details.as_ref()?.bonus.as_ref()?.to_f64();
        let expected = self.expected();
        if !expected.is_zone || !expected.is_outside(self.measurement.value.as_ref()?.to_f64()) {
            return None;
        }
        let rows_above = layout.rows
            [..layout.rows.partition_point(|row| row.number < entry.row.number)]
            .iter()
            .rev();
        let is_same_part = |row: &&&Row| {
            layout.cell(row, ResultField::Serial).is_none_or(|serial| {
                entry.cell_for(ResultField::Serial).is_some_and(|own| own.text == serial.text)
            })
        };
        let mut sizes = (rows_above.take_while(is_same_part))
            .map_while(|row| Some((row, layout.expected_for_row(row, entry.expectations)?)))
            .skip_while(|(_, size)| size.is_zone)
            .peekable();
        let nearest_size =
            sizes.peek().map(|(_, size)| size.clone()).filter(|size| size.is_size())?;
        let mut largest_bonus = None;
        for (row, size) in sizes.take_while(|(_, size)| size.has_same_limits(&nearest_size)) {
            for value in layout.result_values_in(row) {
                let size = size.in_unit_of_row(self.measurement.unit.as_ref(), Some(value));
                // The feature may be a hole or a pin.
                let departures = [value - size.lower?, size.upper? - value];
                largest_bonus = departures.into_iter().chain(largest_bonus).reduce(f64::max);
            }
        }
        let cell = entry.detail_cell(ResultField::Bonus)?;
        let largest_bonus = largest_bonus?;
        (bonus > largest_bonus && !figures_of_cell(cell).first()?.equals(largest_bonus))
            .then_some(cell)
    }

    /// A position that is well below what its coordinates give, as when it is reported as a radius.
    fn position_that_its_coordinates_fail(&self) -> Option<&'a Cell> {
        let diameter = self.entry.position_from_coordinates()?;
        let (expected, cell) = (self.expected(), self.entry.value_cell()?);
        let value = self.measurement.value.as_ref()?.to_f64();
        let details = self.measurement.details.as_ref();
        let bonus = details.and_then(|details| details.bonus.as_ref()).map_or(0.0, Decimal::to_f64);
        let is_understated = value < diameter * MIN_SHARE_OF_CALCULATED_POSITION;
        (expected.is_zone && is_understated && diameter > expected.upper? + bonus).then_some(cell)
    }

    /// A description that makes a zone's value half of its width, or that has a failed size in brackets.
    fn description_that_fails_value(&self) -> Option<&'a Cell> {
        let descriptions =
            [ResultField::Name, ResultField::Feature].map(|field| self.entry.cell_for(field));
        let cell = descriptions.into_iter().flatten().find(|cell| cell.text.contains(' '))?;
        let value = self.measurement.value.as_ref()?.to_f64();
        let (text, expected) = (cell.text.to_lowercase(), self.expected());
        let fails = if expected.is_zone {
            let is_half = text.contains("radial offset")
                || text.contains("radial dev")
                || expected.is_profile && text.contains("deviation");
            is_half && !expected.is_outside(value) && expected.is_outside(2.0 * value)
        } else {
            let remark = text.split_once('(').map_or("", |(_, remark)| remark);
            let is_failed_size = |figure: &Figure| {
                figure.decimal_places > 0
                    && expected.is_just_outside(figure.value)
                    && !expected.is_restated_by(*figure)
            };
            expected.is_size() && figures_in(remark).iter().any(is_failed_size)
        };
        fails.then_some(cell)
    }

    /// A hold that comes from the other cells of the row.
    pub fn hold_on_row(&self) -> Option<Hold> {
        let entry = self.entry;
        let layout = &entry.table.layout;
        let mut holds = Vec::new();
        for (cell, verdict, is_own) in entry.verdict_cells() {
            if verdict == CellVerdict::Unclear {
                holds.push(hold_at(HoldKind::UnclearVerdict, cell));
            } else if verdict.is_failure() && !is_own && layout.row_kind != RowKind::Part {
                holds.push(hold_at(HoldKind::StatedFailure, cell));
            }
        }
        if let Some(cell) = layout.cell(entry.row, ResultField::Nonconformance)
            && (has_digit(&cell.text) && &*cell.text != "0"
                || is_checked(cell)
                || reports_failure(&cell.text))
        {
            holds.push(hold_quoting(
                HoldKind::StatedFailure,
                &format!("nonconformance {}", cell.text),
                cell,
            ));
        }
        holds.extend(
            entry
                .table
                .other_columns
                .iter()
                .filter_map(|column| self.hold_for_other_column(column)),
        );
        for cell in
            entry.row.cells.iter().filter(|cell| !layout.is_result_column(cell.address.column))
        {
            let comment = cell.marks.as_ref().and_then(|marks| marks.comment.as_deref());
            holds.extend(comment.and_then(|comment| self.hold_for_remark(comment, cell)));
        }
        holds.extend(
            self.inconsistent_figure().map(|cell| hold_at(HoldKind::InconsistentRow, cell)),
        );

        // In a row of several parts, one part's failed value explains what the row says of a failure.
        let is_shared_by_parts =
            layout.row_kind != RowKind::Part && !layout.has_one_part_and_item_per_row();
        let is_explained = |hold: &Hold| {
            is_shared_by_parts
                && hold.kind == HoldKind::StatedFailure
                && self.row_has_failed_value()
        };
        holds.into_iter().find(|hold| !is_explained(hold))
    }

    fn row_has_failed_value(&self) -> bool {
        let (expected, row) = (self.expected(), self.entry.row);
        let columns = &self.entry.table.layout.result_columns;
        let is_failed = |cell: &Cell| {
            parse_verdict(&cell.text).is_some_and(|status| status.conforms() == Some(false))
        };
        self.judged_values().into_iter().any(|value| expected.surely_fails(value))
            || columns.iter().filter_map(|column| row.cell(column.index())).any(is_failed)
    }

    fn hold_for_other_column(&self, column: &OtherColumn) -> Option<Hold> {
        let cell = self.entry.row.cell(column.index).filter(|cell| !cell.is_placeholder())?;
        let unknown_column = || {
            let heading = column.heading.map(|heading| heading.text.replace('\n', " "));
            let name = heading.unwrap_or_else(|| crate::grid::column_letters(column.index));
            Some(hold_quoting(HoldKind::UnknownColumn, &name, column.heading.unwrap_or(cell)))
        };
        match &column.content {
            _ if &*cell.text == NOT_CALCULATED
                && column.heading.is_some_and(|heading| {
                    self.entry.table.layout.field_at(heading.address.column).is_none()
                        && !is_descriptive(&heading.text)
                }) =>
            {
                unknown_column()
            }
            _ if is_failure_word(&cell.text) => Some(hold_at(HoldKind::StatedFailure, cell)),
            ColumnContent::Flags(flags) if flags.contains(&cell.text) => unknown_column(),
            ColumnContent::UnknownFigures if !figures_of_cell(cell).is_empty() => unknown_column(),
            ColumnContent::HarmlessFigures if !figures_of_cell(cell).is_empty() => None,
            _ if self.is_other_thread_named_in(cell) => {
                Some(hold_at(HoldKind::OtherRequirement, cell))
            }
            _ => self
                .hold_for_remark(&cell.text, cell)
                .or_else(|| self.hold_for_unusual_remark(cell)),
        }
    }

    fn is_other_thread_named_in(&self, cell: &Cell) -> bool {
        self.measurement.value.is_none() && self.expected().is_other_thread_named_in(&cell.text)
    }

    /// A user who has said that a column is comments has accepted its remarks, unless they name a failure.
    fn hold_for_unusual_remark(&self, cell: &Cell) -> Option<Hold> {
        use ResultField::*;
        let layout = &self.entry.table.layout;
        let is_own_heading = |(field, heading): &&(ResultField, &Cell)| {
            *field == Comment && heading.address.column == cell.address.column
        };
        let (_, heading) = layout
            .field_headings
            .iter()
            .find(is_own_heading)
            .filter(|(_, heading)| heading.setting().is_none())?;
        let descriptions =
            [Requirement, Name, Feature].into_iter().filter_map(|field| self.entry.cell_for(field));
        let description = Vec::from_iter(descriptions.map(|cell| &*cell.text)).join(" ");
        let is_in_every_row = || {
            let mut cells = self
                .entry
                .table
                .data_rows()
                .map(|row| row.cell(heading.address.column))
                .take(MAX_COMPARED_REMARKS);
            layout.rows.len() > 2
                && cells.all(|other| other.is_some_and(|other| other.text == cell.text))
        };
        (!is_routine_remark(&cell.text, &description, !self.judged_values().is_empty())
            && !is_in_every_row())
        .then(|| hold_at(HoldKind::UnreadRemark, cell))
    }

    fn hold_for_remark(&self, text: &str, cell: &Cell) -> Option<Hold> {
        if reports_failure(text) {
            return Some(hold_quoting(HoldKind::StatedFailure, text, cell));
        }
        let mut figures = figures_in(text);
        if !figures.is_empty() && self.expected().is_failed_by_amount_in(text) {
            return Some(hold_quoting(HoldKind::UnreadCell, text, cell));
        }
        figures.retain(|figure| figure.decimal_places > 0);
        if figures.is_empty() || text.to_lowercase().contains("bonus") {
            return None;
        }
        let (expected, values) = (self.expected(), self.judged_values());
        let may_be_failed_result = |figure: &Figure| {
            let as_deviation =
                expected.origin().filter(|_| figure.has_sign).map(|origin| origin + figure.value);
            [Some(figure.value), as_deviation].into_iter().flatten().any(|number| {
                expected.is_just_outside(number)
                    && !values.iter().any(|value| (value - number).abs() < 1e-9)
            })
        };
        figures
            .iter()
            .any(may_be_failed_result)
            .then(|| hold_quoting(HoldKind::UnreadCell, text, cell))
    }

    /// A deviation, mean, minimum or maximum that is outside the limits, where no result is.
    fn inconsistent_figure(&self) -> Option<&'a Cell> {
        let (layout, row) = (&self.entry.table.layout, self.entry.row);
        let figure_under = |heading: &Cell| {
            let cell = row.cell(heading.address.column)?;
            Some((cell, *figures_of_cell(cell).first()?))
        };
        let means = layout.field_headings.iter().filter(|(field, _)| *field == ResultField::Mean);
        for (cell, figure) in means
            .map(|(_, heading)| heading)
            .chain(&layout.checked_headings)
            .filter_map(|heading| figure_under(heading))
        {
            let (expected, values) = (self.expected(), self.judged_values());
            let is_among_values =
                values.iter().any(|&value| value <= figure.value || figure.roughly_equals(value))
                    && values
                        .iter()
                        .any(|&value| value >= figure.value || figure.roughly_equals(value));
            let systems = [expected.in_other_system(), Some(expected.clone())];
            let is_restated =
                systems.iter().flatten().any(|expected| expected.is_restated_by(figure));
            if expected.is_outside(figure.value) && !is_among_values && !is_restated {
                return Some(cell);
            }
        }

        // Readings that are further apart than the limits cannot all be within them.
        for (_, heading) in layout.field_headings.iter().filter(|(field, heading)| {
            *field == ResultField::Statistic && heading.text.trim().eq_ignore_ascii_case("range")
        }) {
            let expected = self.expected();
            if let Some((cell, range)) = figure_under(heading)
                && let Some((lower, upper)) = expected.lower.zip(expected.upper)
                && range.value > upper - lower
                && !range.equals(upper - lower)
                && !self.row_has_failed_value()
            {
                return Some(cell);
            }
        }

        self.entry.detail_cell(ResultField::Deviation)?;
        let value =
            self.measurement.value.as_ref().filter(|_| self.entry.value_cell().is_some())?.to_f64();

        let (cell, deviation) = figure_under(layout.heading_of(ResultField::Deviation)?)?;
        let expected = self.expected();
        let stated_nominal =
            self.item.stated_limits.as_ref().and_then(|limits| limits.nominal.as_ref());
        let origins = [
            stated_nominal.map(Decimal::to_f64),
            expected.origin(),
            expected.middle(),
            expected.upper.filter(|_| expected.is_zone),
        ];
        let agrees = origins.into_iter().flatten().any(|origin| {
            [1.0, -1.0, 1000.0, -1000.0]
                .iter()
                .any(|factor| deviation.roughly_equals((value - origin) * factor))
        });
        let origin = origins[0].filter(|_| !expected.is_zone).or(expected.origin())?;
        (!agrees && expected.is_outside(origin + deviation.value)).then_some(cell)
    }

    /// A unit that a note or a remark names, if the value could be in it and would then be another length.
    fn unclear_unit(&self) -> Option<Hold> {
        let entry = self.entry;
        if entry.table.is_unit_given_by_user {
            return None;
        }
        let details = self.measurement.details.as_deref();
        let value = self.measurement.value.as_ref().or_else(|| details?.max.as_ref())?;
        let mut mentions: Vec<_> = entry
            .table
            .unit_mentions
            .iter()
            .map(|mention| (mention.cell, mention.unit.clone()))
            .collect();
        let remark_cells =
            entry.table.other_columns.iter().filter_map(|column| entry.row.cell(column.index));
        let described_cells = [ResultField::Name, ResultField::Feature]
            .into_iter()
            .filter_map(|field| entry.cell_for(field));
        for cell in remark_cells.chain(described_cells) {
            mentions.extend(units_named_in(&cell.text).into_iter().map(|unit| (cell, unit)));
        }
        if mentions.is_empty() || entry.has_own_unit() {
            return None;
        }
        let required =
            entry.expectations.for_item(self.item).filter(|expected| expected.is_length())?;
        let unit = self.measurement.unit.as_ref().or(required.unit.as_ref())?;
        let expected = required.in_unit(unit);
        let stated_upper =
            self.item.stated_limits.as_ref().and_then(|limits| limits.upper.as_ref());
        let limit_shows_unit = |limit: &Decimal| {
            let figure = Figure {
                value: limit.to_f64(),
                decimal_places: limit.decimal_places() as usize,
                has_sign: false,
            };
            let mut systems =
                [expected.in_other_system(), Some(expected.clone())].into_iter().flatten();
            !limit.is_zero() && systems.any(|expected| expected.is_restated_by(figure))
        };
        if expected.is_size() && expected.is_near(value.to_f64())
            || stated_upper.is_some_and(limit_shows_unit)
        {
            return None;
        }
        let (cell, _) = mentions.into_iter().find(|(_, other_unit)| other_unit != unit)?;
        Some(hold_at(HoldKind::UnclearUnit, cell))
    }
}
