//! Builds the measurement of an entry from its value, extremes and verdict.

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{CONVERSION_DECIMAL_PLACES, quoted};
use hextag_measurement::{MeasuredItem, MeasurementDetails, ReportedMeasurement, Traceability};

use hextag_model::Unit;

use super::ResultEntry;
use crate::grid::{Cell, CellAddress};
use crate::results::cell_result::CellResult;
use crate::results::fields::ResultField;

impl ResultEntry<'_> {
    fn location_of(&self, cell: &Cell) -> String {
        match &self.table.sheet.name {
            Some(name) => CellAddress { sheet: Some(name.clone()), ..cell.address }.to_string(),
            None => format!("line {}, column {}", self.row.line_number, cell.address.column + 1),
        }
    }

    /// A unit that hextag does not know can still be read, if it is the requirement's own.
    fn parse_value_cell(
        &self,
        cell: &Cell,
        unit: Option<&Unit>,
        item: &MeasuredItem,
    ) -> Result<CellResult, Diagnostic> {
        let result = CellResult::parse(cell, unit, self.notation)?;
        if result.read_error.is_some()
            && let Some(expected) = self.expectations.for_item(item)
            && !expected.is_length()
            && let Some(required_unit) = &expected.unit
        {
            return CellResult::parse(cell, Some(required_unit), self.notation);
        }
        Ok(result)
    }

    pub fn to_measurement(
        &self,
        result_cell: &Cell,
        item: &MeasuredItem,
    ) -> Result<ReportedMeasurement, Diagnostic> {
        let unit = self.resolve_unit(self.column.and_then(|column| column.unit.clone()));
        let result = self.value_cell().map(|cell| {
            let cause = if cell.has_mark(|marks| marks.is_struck_out) {
                "is struck out"
            } else if cell.has_mark(|marks| marks.is_zero_formula) {
                "is what a formula gives when its cells are empty: type the value instead"
            } else {
                return self.parse_value_cell(cell, unit.as_ref(), item);
            };
            Ok(CellResult {
                read_error: Some(format!("{} {cause}", quoted(&cell.text))),
                ..CellResult::default()
            })
        });
        let CellResult { value, range, unit: cell_unit, status, words, mut read_error } =
            result.transpose()?.unwrap_or_default();
        let has_number = value.is_some() || range.is_some();
        let mut unit = if has_number { cell_unit.or(unit) } else { None };
        // A deviation in micrometers is from a nominal in millimeters, and one in thousandths from inches.
        if !has_number
            && self.detail_cell(ResultField::Deviation).is_some()
            && let Some((_, Some(deviation_unit))) = self.parse_number_of(ResultField::Deviation)?
        {
            unit = match deviation_unit.name() {
                "um" => Unit::from_name("mm"),
                "mil" | "uin" => Unit::from_name("in"),
                _ => None,
            }
            .filter(|_| matches!(self.parse_number_of(ResultField::Nominal), Ok(Some((_, None)))));
        }
        let mut read_number = |field| {
            let Some(cell) = self.detail_cell(field) else { return Ok::<_, Diagnostic>(None) };
            let number = self.parse_number_of(field)?.and_then(|(value, cell_unit)| {
                match (cell_unit, &unit) {
                    (Some(cell_unit), Some(unit)) if cell_unit != *unit => Some(
                        cell_unit
                            .convert(&value, unit)?
                            .rounded_to(CONVERSION_DECIMAL_PLACES)
                            .without_trailing_zeros(),
                    ),
                    (cell_unit, _) => {
                        if unit.is_none() && !has_number {
                            unit = cell_unit;
                        }
                        Some(value)
                    }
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
        if min.is_none()
            && !self.extremes_repeat_limits()
            && !(has_number && self.extremes_are_not_sizes(item, value.as_ref()))
        {
            min = read_number(ResultField::MeasuredMin)?;
            max = read_number(ResultField::MeasuredMax)?;
        }
        let bonus = read_number(ResultField::Bonus)?;
        let mut value = value;
        if !has_number && self.detail_cell(ResultField::Deviation).is_some() {
            let (nominal, deviation) =
                (read_number(ResultField::Nominal)?, read_number(ResultField::Deviation)?);
            value = nominal.zip(deviation).map(|(nominal, deviation)| &nominal + &deviation);
            if value.is_none() {
                read_error.get_or_insert(
                    "the result is a deviation, but its row has no nominal".to_owned(),
                );
            }
        }
        if item.uuids.is_empty()
            && item.balloon_labels.is_empty()
            && item.names.is_empty()
            && item.features.is_empty()
        {
            read_error.get_or_insert("the row has no tag, UUID or name".to_owned());
        }
        // If the result cell and the status column disagree, a failure wins.
        let verdicts = [status, self.reported_status()];
        let failure =
            verdicts.into_iter().flatten().find(|status| status.conforms() == Some(false));
        let reported_status = failure.or(verdicts[0]).or(verdicts[1]);
        let mut measurement = ReportedMeasurement {
            source_location: self.location_of(result_cell),
            value,
            unit,
            reported_status,
            ..ReportedMeasurement::default()
        };
        let [device, operator, nonconformance_number, comment] = [
            ResultField::Device,
            ResultField::Operator,
            ResultField::Nonconformance,
            ResultField::Comment,
        ]
        .map(|field| self.text_of(field));
        let texts = [&words, &read_error, &device, &operator, &nonconformance_number, &comment];
        if texts.iter().any(|text| text.is_some())
            || [&min, &max, &bonus].iter().any(|number| number.is_some())
        {
            measurement.details = Some(Box::new(MeasurementDetails {
                min,
                max,
                bonus,
                text_result: words,
                read_error,
                traceability: Traceability { time: None, device, operator },
                nonconformance_number,
                comment,
                ..MeasurementDetails::default()
            }));
        }
        let place = self.table.place_column.and_then(|index| self.row.cell(index));
        if let Some(cell) = place.filter(|cell| !cell.is_placeholder()) {
            measurement.details_mut().place_on_feature = Some(cell.text.to_string());
        }
        Ok(measurement)
    }
}
