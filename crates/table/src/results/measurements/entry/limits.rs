//! Reads the limits that a table states beside its results. Parts are judged by the ledger's
//! limits, and not by the table's limits.

use hextag_diagnostic::Diagnostic;
use hextag_measurement::StatedLimits;
use hextag_model::Decimal;

use super::ResultEntry;
use crate::results::fields::ResultField;
use crate::results::figures::Figure;

/// `has_signed_lower_tolerances` says that some lower tolerance in the table is negative. An
/// unsigned lower tolerance is then positive.
pub(super) fn stated_limits(
    entry: &ResultEntry,
    has_signed_lower_tolerances: bool,
) -> Result<Option<StatedLimits>, Diagnostic> {
    use ResultField::*;
    let mut unit: Option<hextag_model::Unit> = None;
    let mut read_number = |field| {
        let Some((value, cell_unit)) = entry.parse_number_of(field)? else {
            return Ok::<_, Diagnostic>(None);
        };
        Ok(match (&cell_unit, &unit) {
            (Some(cell_unit), Some(unit)) => cell_unit.convert(&value, unit),
            _ => {
                unit = unit.take().or(cell_unit);
                Some(value)
            }
        })
    };
    let nominal = read_number(Nominal)?;
    let mut lower = read_number(LowerLimit)?.or(read_number(Min)?);
    let mut upper = read_number(UpperLimit)?.or(read_number(Max)?);
    let mut upper_deviation = read_number(UpperTolerance)?;
    let mut lower_deviation = read_number(LowerDeviation)?;
    let make_negative = |value: Decimal| if value.is_negative() { value } else { -&value };
    if let Some(value) = read_number(MinusTolerance)? {
        let is_above_nominal = value.is_negative()
            && upper_deviation.as_ref().is_some_and(|upper| -&value < *upper)
            && nominal
                .as_ref()
                .is_some_and(|nominal| entry.is_lower_limit_in_ledger(&(nominal - &value)));
        lower_deviation =
            lower_deviation.or(Some(if is_above_nominal { -&value } else { make_negative(value) }));
    }
    // Some tables call their deviations limits.
    if let (Some(nominal), Some(low), Some(high)) = (&nominal, &lower, &upper)
        && [low, high].into_iter().all(|limit| 2.0 * limit.to_f64().abs() < nominal.to_f64().abs())
    {
        (lower_deviation, upper_deviation) = (lower.take(), upper.take());
    }
    if let Some(value) = read_number(LowerTolerance)? {
        let has_plus =
            entry.cell_for(LowerTolerance).is_some_and(|cell| cell.text.starts_with('+'));
        let are_limits = |(nominal, upper_deviation): (&Decimal, &Decimal)| {
            &(&value + &value) > nominal && &value <= nominal && nominal <= upper_deviation
        };
        if nominal.as_ref().zip(upper_deviation.as_ref()).is_some_and(are_limits) {
            // Some tables call their limits tolerances.
            lower = lower.or(Some(value));
            upper = upper.or(upper_deviation.take());
        } else {
            lower_deviation =
                lower_deviation.or(Some(if has_plus || has_signed_lower_tolerances {
                    value
                } else {
                    make_negative(value)
                }));
        }
    }
    if let (Some(size), None, None) = (read_number(Tolerance)?, &upper_deviation, &lower_deviation)
    {
        let text = entry.cell_for(Tolerance).map_or("", |cell| &cell.text);
        let is_zone = nominal.as_ref().is_none_or(Decimal::is_zero) && !has_plus_minus(text);
        if is_zone {
            upper = upper.or(Some(size));
        } else if has_plus_minus(text) || !text.starts_with(['+', '-']) {
            lower_deviation = Some(-&size);
            upper_deviation = Some(size);
        }
    }
    if let Some(nominal) = &nominal {
        lower = lower.or(lower_deviation.map(|deviation| nominal + &deviation));
        upper = upper.or(upper_deviation.map(|deviation| nominal + &deviation));
    }
    let is_stated = nominal.is_some() || lower.is_some() || upper.is_some();
    Ok(is_stated.then_some(StatedLimits { unit, nominal, lower, upper }))
}

impl ResultEntry<'_> {
    /// PC-DMIS subtracts `-TOL` from the nominal, so a minus sign there raises the limit. Other
    /// programs write the same sign for a limit below the nominal.
    fn is_lower_limit_in_ledger(&self, limit: &Decimal) -> bool {
        let expected = self.table.layout.expected_for_row(self.row, self.expectations);
        let figure = Figure {
            value: limit.to_f64(),
            decimal_places: limit.decimal_places() as usize,
            has_sign: false,
        };
        expected.is_some_and(|expected| {
            let systems =
                [expected.lower, expected.in_other_system().and_then(|other| other.lower)];
            systems.into_iter().flatten().any(|lower| figure.equals(lower))
        })
    }
}

fn has_plus_minus(text: &str) -> bool {
    strip_plus_minus(text).len() < text.len()
}

pub(super) fn strip_plus_minus(text: &str) -> &str {
    ["±", "+/-", "+-"].iter().find_map(|sign| text.strip_prefix(sign)).unwrap_or(text).trim_start()
}
