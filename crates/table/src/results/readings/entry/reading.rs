//! Builds the reading of an entry from its value, extremes and verdict.

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{CONVERTED_PLACES, quoted};
use hextag_measurement::{MeasuredItem, ReportedMeasurement, ReportedStatus};

use super::ResultEntry;
use crate::grid::{Address, Cell};
use crate::results::cell_result::{CellResult, parse_verdict};
use crate::results::fields::Field;
use crate::results::layout::RowSubject;

impl ResultEntry<'_> {
    pub fn verdict_on_part(&self) -> Option<ReportedStatus> {
        if self.table.layout.row_subject != RowSubject::Part {
            return None;
        }
        self.cell(Field::Status).map(status_in_cell)
    }

    pub(super) fn status(&self) -> Option<ReportedStatus> {
        let is_checked = |cell: &Cell| {
            ["x", "✓", "✔", "1", "y", "yes", "true"].contains(&&*cell.text.to_lowercase())
        };
        let marks_failure = |cell: &Cell| {
            is_checked(cell)
                || cell.text.len() > 1
                    && parse_verdict(&cell.text) == Some(ReportedStatus::Fail)
                    && !cell.text.eq_ignore_ascii_case("false")
        };
        if self.detail_cell(Field::Failed).is_some_and(marks_failure) {
            return Some(ReportedStatus::Fail);
        }
        if let Some(cell) = self.detail_cell(Field::Status) {
            return Some(status_in_cell(cell));
        }
        let passed_cell = self.detail_cell(Field::Passed)?;
        Some(if is_checked(passed_cell) {
            ReportedStatus::Pass
        } else {
            status_in_cell(passed_cell)
        })
    }

    fn location_of(&self, cell: &Cell) -> String {
        match &self.table.sheet.name {
            Some(name) => Address { sheet: Some(name.clone()), ..cell.address }.to_string(),
            None => format!("line {}, column {}", self.row.line, cell.address.column + 1),
        }
    }

    pub fn reading(
        &self,
        source_cell: &Cell,
        item: &MeasuredItem,
    ) -> Result<ReportedMeasurement, Diagnostic> {
        let unit = self.resolve_unit(self.column.and_then(|column| column.unit.clone()));
        let result =
            self.value_cell().map(|cell| CellResult::parse(cell, unit.as_ref(), self.notation));
        let CellResult { value, range, unit: cell_unit, status, words, mut read_error } =
            result.transpose()?.unwrap_or_default();
        let has_number = value.is_some() || range.is_some();
        let mut unit = if has_number { cell_unit.or(unit) } else { None };
        let mut read_number = |field| {
            let Some(cell) = self.detail_cell(field) else { return Ok::<_, Diagnostic>(None) };
            let number =
                self.number(field)?.and_then(|(value, cell_unit)| match (cell_unit, &unit) {
                    (Some(cell_unit), Some(unit)) if cell_unit != *unit => Some(
                        cell_unit
                            .convert(&value, unit)?
                            .rounded_to(CONVERTED_PLACES)
                            .without_trailing_zeros(),
                    ),
                    (cell_unit, _) => {
                        if unit.is_none() && !has_number {
                            unit = cell_unit;
                        }
                        Some(value)
                    }
                });
            if number.is_none() {
                read_error.get_or_insert(format!(
                    "{} in cell {} is not a number in the result's unit",
                    quoted(&cell.text),
                    cell.address
                ));
            }
            Ok(number)
        };
        let (mut min, mut max) = range.unzip();
        if min.is_none() && !self.extremes_repeat_limits() {
            min = read_number(Field::MeasuredMin)?;
            max = read_number(Field::MeasuredMax)?;
        }
        let bonus = read_number(Field::Bonus)?;
        let mut value = value;
        if !has_number && self.detail_cell(Field::Deviation).is_some() {
            let (nominal, deviation) =
                (read_number(Field::Nominal)?, read_number(Field::Deviation)?);
            value = nominal.zip(deviation).map(|(nominal, deviation)| &nominal + &deviation);
            if value.is_none() {
                read_error.get_or_insert(
                    "the result is a deviation, but its row has no nominal".to_owned(),
                );
            }
        }
        if item.uuids.is_empty()
            && item.labels.is_empty()
            && item.names.is_empty()
            && item.features.is_empty()
        {
            read_error.get_or_insert("the row has no tag, UUID or name".to_owned());
        }
        // If the result cell and the status column disagree, a failure wins.
        let verdicts = [status, self.status()];
        let failure =
            verdicts.into_iter().flatten().find(|status| status.conforms() == Some(false));
        let reported_status = failure.or(verdicts[0]).or(verdicts[1]);
        let mut reading = ReportedMeasurement {
            source_location: self.location_of(source_cell),
            value,
            unit,
            reported_status,
            ..ReportedMeasurement::default()
        };
        let details = reading.details_mut();
        details.min = min;
        details.max = max;
        details.bonus = bonus;
        details.text_result = words;
        details.read_error = read_error;
        details.traceability.device = self.text(Field::Device);
        details.traceability.operator = self.text(Field::Operator);
        details.nonconformance = self.text(Field::Nonconformance);
        details.comment = self.text(Field::Comment);
        reading.details.take_if(|details| **details == Default::default());
        Ok(reading)
    }
}

/// Under a heading that asks for a verdict, yes and no are verdicts too.
fn status_in_cell(cell: &Cell) -> ReportedStatus {
    parse_verdict(&cell.text).unwrap_or(match &*cell.text.to_lowercase() {
        "yes" | "y" | "ja" | "in" => ReportedStatus::Pass,
        "no" | "n" | "nein" | "out" => ReportedStatus::Fail,
        _ => ReportedStatus::Undefined,
    })
}
