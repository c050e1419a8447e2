//! Parses ranges, resolutions and accuracies in the notation of data sheets. The results are in
//! millimeters.

use hextag_callout::{DecimalMarks, leading_digits, parse_decimal};
use hextag_diagnostic::Diagnostic;
use hextag_model::{QuantityKind, Unit};
use hextag_plan::equipment::DeviceAccuracy;

use crate::codes;
use crate::grid::Cell;

const MILLIMETERS_PER_INCH: f64 = 25.4;

/// A cell split into its numbers and the pattern around them. `1.9 + L/300 µm` has the pattern
/// `n+l/n`.
pub(super) struct DataSheetValue<'a> {
    cell: &'a Cell,
    pattern: String,
    /// Each number has the next unit that follows it, or else the column's unit.
    numbers: Vec<(f64, Option<Unit>)>,
}

impl<'a> DataSheetValue<'a> {
    pub fn parse(
        cell: &'a Cell,
        column_unit: Option<Unit>,
        decimal_marks: DecimalMarks,
    ) -> Result<Self, Diagnostic> {
        let text = cell.text.to_lowercase().replace("+/-", "±").replace("+-", "±");
        let text = text.replace(['"', '″'], " in ").replace("...", "-").replace("..", "-");
        // Skip a prefix such as the `MPE =` of `MPE = 2 µm`.
        let mut remaining = text.rsplit('=').next().unwrap_or_default();
        let mut pattern = String::new();
        let mut numbers: Vec<(f64, Option<Unit>)> = Vec::new();
        while let Some(first) = remaining.chars().next() {
            let digits = leading_digits(remaining);
            let end =
                remaining.find(|c: char| !c.is_alphabetic() || c == 'x').unwrap_or(remaining.len());
            let word = &remaining[..end];
            if !digits.is_empty() {
                let value = parse_decimal(digits, decimal_marks).map_err(|reason| {
                    cell.error(codes::INVALID_NUMBER, format!("cannot be read: {reason}"))
                })?;
                numbers.push((value.to_f64(), None));
                pattern.push('n');
            } else if let Some(stated_unit) = Unit::from_name(word)
                .filter(|stated_unit| stated_unit.quantity_kind() == QuantityKind::Length)
            {
                if pattern.ends_with('/') && stated_unit.name() == "m" {
                    pattern.push('m');
                }
                for (_, number_unit) in
                    numbers.iter_mut().filter(|(_, number_unit)| number_unit.is_none())
                {
                    *number_unit = Some(stated_unit.clone());
                }
            } else {
                pattern += match (word, first) {
                    ("to" | "bis", _) | ("", '-' | '–' | '—' | '…') => "-",
                    ("", 'x' | '×' | '*' | '·') => "x",
                    ("", '+') => "+",
                    ("", '/') => "/",
                    ("", ' ' | '(' | ')' | '±' | '≤' | '⌀') | ("ø", _) => "",
                    ("l" | "ppm", _) => word,
                    _ => "?",
                };
            }
            remaining = &remaining[digits.len().max(word.len()).max(first.len_utf8())..];
        }
        for (_, number_unit) in numbers.iter_mut().filter(|(_, number_unit)| number_unit.is_none())
        {
            number_unit.clone_from(&column_unit);
        }
        Ok(Self { cell, pattern, numbers })
    }

    fn millimeters_per_unit(&self, index: usize) -> Result<f64, Diagnostic> {
        let missing_unit = || {
            self.cell
                .error(codes::MISSING_UNIT, "has no unit")
                .with_advice("add a unit such as mm, in the cell or in its heading", [])
        };
        Ok(self.numbers[index].1.as_ref().ok_or_else(missing_unit)?.si_factor().to_f64() * 1000.0)
    }

    fn millimeters_at(&self, index: usize) -> Result<f64, Diagnostic> {
        let length =
            (self.numbers[index].0 * self.millimeters_per_unit(index)? * 1e9).round() / 1e9;
        length
            .is_finite()
            .then_some(length)
            .ok_or_else(|| self.cell.error(codes::INVALID_NUMBER, "is too large"))
    }

    pub fn to_length_mm(&self) -> Result<f64, Diagnostic> {
        match &*self.pattern {
            "n" if self.numbers[0].0 > 0.0 => self.millimeters_at(0),
            _ => Err(self.cell.error(codes::INVALID_VALUE, "is not one length such as `0.01 mm`")),
        }
    }

    /// Returns the minimum, if there is one, and the maximum along each axis.
    pub fn to_range_mm(&self) -> Result<(Option<f64>, Vec<f64>), Diagnostic> {
        let lengths = || {
            (0..self.numbers.len())
                .map(|index| self.millimeters_at(index))
                .collect::<Result<Vec<_>, _>>()
        };
        match &*self.pattern {
            "n" | "nxn" | "nxnxn" | "n/n/n" => Ok((None, lengths()?)),
            "n-n" if self.millimeters_at(0)? <= self.millimeters_at(1)? => {
                Ok((Some(self.millimeters_at(0)?), vec![self.millimeters_at(1)?]))
            }
            _ => Err(self.cell.error(
                codes::INVALID_VALUE,
                "is not a range such as `0-150 mm` or `700 x 1000 x 600 mm`",
            )),
        }
    }

    /// `L` is in millimeters (ISO 10360), or in inches if the error is in an inch unit.
    pub fn to_accuracy(&self) -> Result<DeviceAccuracy, Diagnostic> {
        let number_at = |index: usize| self.numbers[index].0;
        let to_error_per_length = |factor: f64| {
            let last = self.numbers.len() - 1;
            let unit = self.numbers[last].1.as_ref().or(self.numbers[0].1.as_ref());
            let is_imperial = unit.is_some_and(|unit| matches!(unit.name(), "in" | "uin" | "mil"));
            let scale =
                self.millimeters_per_unit(last).or_else(|_| self.millimeters_per_unit(0))?;
            Ok::<_, Diagnostic>(
                factor * scale / if is_imperial { MILLIMETERS_PER_INCH } else { 1.0 },
            )
        };
        let error_per_length = match &*self.pattern {
            "n" => 0.0,
            "n+l/n" => to_error_per_length(1.0 / number_at(1))?,
            "n+nl/n" | "n+nxl/n" => to_error_per_length(number_at(1) / number_at(2))?,
            "n+nl" | "n+nxl" => to_error_per_length(number_at(1))?,
            "n+n/m" => self.millimeters_at(1)? / 1000.0,
            "n+nppm" => number_at(1) / 1e6,
            _ => {
                return Err(self.cell.error(
                    codes::INVALID_VALUE,
                    "is not an accuracy such as `±0.02 mm` or `1.9 + L/300 µm`",
                ));
            }
        };
        if !(0.0..=DeviceAccuracy::MAX_ERROR_PER_LENGTH).contains(&error_per_length) {
            return Err(self
                .cell
                .error(
                    codes::INVALID_VALUE,
                    "grows too fast with the length L, which is in millimeters",
                )
                .with_advice("write it like `1.9 + 3L/1000 µm`", []));
        }
        Ok(DeviceAccuracy {
            base_error_mm: self.millimeters_at(0)?,
            error_per_length,
            max_error_mm: None,
        })
    }
}
