//! Parses a nominal and its tolerance: `8 ±0.2`, `20 0/-0.1`, `34.8 - 35.2`, `10 H7`, `5 MIN`.

use hextag_model::{Decimal, Dimension, Quantity, QuantityKind, Tolerance, Unit};

use crate::error::CalloutError;
use crate::number::leading_digits;
use crate::scanner::Scanner;
use crate::typed_number::{self, TypedNumber, parse_typed_number};
use crate::words;

/// The values as typed, before they are in one unit.
#[derive(Default)]
pub(crate) struct NominalAndTolerance {
    nominal: Option<TypedNumber>,
    lower: Option<TypedNumber>,
    upper: Option<TypedNumber>,
    are_limits: bool,
    fit_class: Option<String>,
}

#[derive(Clone, Copy)]
pub(crate) enum LimitKind {
    Max,
    Min,
}

pub(crate) fn parse_limit_kind(scanner: &mut Scanner) -> Option<LimitKind> {
    [(LimitKind::Max, words::MAX, "≤"), (LimitKind::Min, words::MIN, "≥")]
        .into_iter()
        .find(|(_, words, sign)| {
            scanner.eat_word(words) || scanner.eat_symbol(&[sign]) && scanner.sees_number()
        })
        .map(|(limit_kind, ..)| limit_kind)
}

fn expect_typed_number(
    scanner: &mut Scanner,
    is_in_angle: bool,
) -> Result<TypedNumber, CalloutError> {
    parse_typed_number(scanner, is_in_angle)?.ok_or_else(|| scanner.unexpected_text_error())
}

impl NominalAndTolerance {
    /// `is_diameter` allows tolerance classes such as `M6`, which could otherwise be a thread, a
    /// radius or a chamfer.
    pub fn parse(scanner: &mut Scanner, is_diameter: bool) -> Result<Option<Self>, CalloutError> {
        let start = *scanner;
        let first = parse_typed_number(scanner, false)?;
        let unit = first.as_ref().and_then(|number| number.unit.as_ref());
        let is_in_angle = unit.unwrap_or(scanner.default_unit).name() == "deg";
        if let Some(tolerance) = parse_deviations(scanner, first.as_ref(), is_in_angle)? {
            return Ok(Some(Self { nominal: first, ..tolerance }));
        }
        let Some(mut first) = first else { return Ok(None) };
        if let Some(class) = scanner.try_parse(|scanner| parse_fit_class(scanner, is_diameter)) {
            first.unit = first.unit.or(typed_number::parse_unit(scanner)?);
            let stated_deviations =
                parse_deviations(scanner, Some(&first), false)?.unwrap_or_default();
            return Ok(Some(Self {
                nominal: Some(first),
                fit_class: Some(class),
                ..stated_deviations
            }));
        }

        let separator = scanner.remaining_with_leading_space();
        let is_range = scanner.eat_word(&["TO", "BIS"]) || scanner.eat_symbol(&["...", "..", "…"]);
        let is_slash = !is_range && scanner.eat_symbol(&["/"]);
        if !is_range && !is_slash && !scanner.eat_symbol(&["-", "+"]) {
            return Ok(Some(Self { nominal: Some(first), ..Self::default() }));
        }
        if is_diameter {
            scanner.eat_symbol(&["⌀"]);
        }
        let second = expect_typed_number(scanner, is_in_angle)?;
        let (first_value, second_value) = (first.value.to_f64(), second.value.to_f64());
        let typed_text = scanner.text_since(&start);
        let are_close = first_value.min(second_value) >= 0.9 * first_value.max(second_value);
        let is_signed = first.is_signed || second.is_signed;
        let is_same_unit =
            first.unit.is_none() || second.unit.is_none() || first.unit == second.unit;
        let is_unambiguous = if is_range {
            first_value <= second_value
        } else if is_slash && is_signed {
            first.is_deviation() && second.is_deviation()
        } else if is_slash {
            let have_same_decimal_places = first.value.decimal_places() > 0
                && first.value.decimal_places() == second.value.decimal_places();
            are_close
                || have_same_decimal_places
                    && first_value.max(second_value) <= 5.0 * first_value.min(second_value)
        } else {
            let is_dash = separator.starts_with(" - ") || separator.starts_with('-');
            // `1/2-13` and `10-32` are threads with their series left out.
            let is_thread = separator.starts_with('-')
                && second.unit.is_none()
                && second.value.decimal_places() == 0
                && second_value >= 4.0
                && second_value >= 2.0 * first_value;
            is_dash && !is_signed && (first_value <= second_value || are_close) && !is_thread
        };
        if !is_unambiguous || !is_same_unit {
            return Err(CalloutError::LimitsOrDeviation(typed_text.to_owned()));
        }
        Ok(Some(Self { are_limits: !(is_slash && is_signed), ..Self::from_pair(first, second) }))
    }

    fn from_pair(a: TypedNumber, b: TypedNumber) -> Self {
        // If only one of the two has a unit, that unit applies to both numbers.
        let a = TypedNumber { unit: a.unit.or(b.unit.clone()), ..a };
        let b = TypedNumber { unit: b.unit.or(a.unit.clone()), ..b };
        let size = |number: &TypedNumber| {
            number
                .unit
                .as_ref()
                .map_or(number.value.clone(), |unit| &number.value * unit.si_factor())
        };
        let (lower, upper) = if size(&a) <= size(&b) { (a, b) } else { (b, a) };
        Self { lower: Some(lower), upper: Some(upper), ..Self::default() }
    }

    /// Whether there is only a nominal, with no tolerance.
    pub fn is_nominal_only(&self) -> bool {
        self.lower.is_none() && self.upper.is_none() && self.fit_class.is_none()
    }

    fn numbers(&self) -> impl Iterator<Item = &TypedNumber> {
        [&self.nominal, &self.lower, &self.upper].into_iter().flatten()
    }

    pub fn stated_unit(&self) -> Option<&Unit> {
        self.numbers().find_map(|number| number.unit.as_ref())
    }

    pub fn all_have_units(&self) -> bool {
        self.numbers().all(|number| number.unit.is_some() || number.value.is_zero())
    }

    pub fn max_value(&self) -> Option<&Decimal> {
        self.numbers().map(|number| &number.value).max()
    }

    /// Turns a lone value into a maximum or a minimum.
    pub fn into_limit(self, limit_kind: LimitKind) -> Result<Self, CalloutError> {
        let is_deviation = |number: &TypedNumber| number.is_signed && !number.value.is_negative();
        if !self.is_nominal_only() || self.nominal.as_ref().is_some_and(is_deviation) {
            return Err(CalloutError::ToleranceAndBound);
        }
        Ok(match limit_kind {
            LimitKind::Max => Self { upper: self.nominal, are_limits: true, ..Self::default() },
            LimitKind::Min => Self { lower: self.nominal, are_limits: true, ..Self::default() },
        })
    }

    /// `default_unit` applies if no value names a unit.
    pub fn into_dimension(self, default_unit: &Unit) -> Result<Dimension, CalloutError> {
        let unit = self.stated_unit().unwrap_or(default_unit).clone();
        let nominal_lacks_unit = self.nominal.as_ref().is_some_and(|number| number.unit.is_none());
        let is_common_unit = matches!(unit.name(), "mm" | "in" | "deg") || unit == *default_unit;
        if nominal_lacks_unit && !is_common_unit && unit.quantity_kind() == QuantityKind::Length {
            return Err(CalloutError::UnitOfToleranceOnly(unit));
        }
        let quantities = [self.nominal, self.lower, self.upper].map(|number| {
            number.map(|number| Quantity {
                value: number.value,
                unit: number.unit.unwrap_or(unit.clone()),
            })
        });
        let (unit, [nominal, lower, upper]) =
            Quantity::to_common_unit(&quantities, !self.are_limits)
                .ok_or(CalloutError::IncompatibleUnits)?;
        let tolerance = match (lower, upper) {
            (None, None) => None,
            (lower, upper) if self.are_limits => Some(Tolerance::Limits { lower, upper }),
            (lower, upper) => Some(Tolerance::Deviations { lower, upper }),
        };
        let stated_dimension = Dimension::new(unit, nominal, tolerance);
        let Some(class) = self.fit_class else { return Ok(stated_dimension) };
        let fit_dimension = Dimension {
            tolerance: Some(Tolerance::Fit(class.clone())),
            ..stated_dimension.clone()
        };
        match fit_dimension.limits() {
            (None, None) => Err(CalloutError::UnknownFit(class)),
            limits
                if stated_dimension.tolerance.is_some() && limits != stated_dimension.limits() =>
            {
                Err(CalloutError::FitMismatch(class))
            }
            _ => Ok(fit_dimension),
        }
    }
}

/// Parses `±0.1`, `+0.1/-0.2` or `+0.1 -0.2`, with or without brackets.
fn parse_deviations(
    scanner: &mut Scanner,
    nominal: Option<&TypedNumber>,
    is_in_angle: bool,
) -> Result<Option<NominalAndTolerance>, CalloutError> {
    let mut lookahead = *scanner;
    let is_bracketed = nominal.is_some() && lookahead.eat_symbol(&["("]);
    let values = if lookahead.eat_symbol(&["±"]) {
        let upper = expect_typed_number(&mut lookahead, is_in_angle)?;
        if upper.is_signed {
            return Err(scanner.unexpected_text_error());
        }
        NominalAndTolerance::from_pair(TypedNumber { value: -&upper.value, ..upper.clone() }, upper)
    } else {
        let Some(nominal) = nominal else { return Ok(None) };
        let Some(first) = parse_typed_number(&mut lookahead, is_in_angle)? else { return Ok(None) };
        let is_slashed = lookahead.eat_symbol(&["/"]);
        let Some(second) = parse_typed_number(&mut lookahead, is_in_angle)? else {
            return Ok(None);
        };
        // Without its slash, `10 - 12 +0.1` would be a nominal of 10.
        let is_small = |deviation: &TypedNumber| {
            deviation.unit.is_some()
                || deviation.value.to_f64().abs() < nominal.value.to_f64().abs()
        };
        let is_pair = first.is_deviation() && second.is_deviation() && first.value != second.value;
        if !is_pair || !is_slashed && (!is_small(&first) || scanner.peek().starts_with("- ")) {
            return Ok(None);
        }
        NominalAndTolerance::from_pair(first, second)
    };
    if is_bracketed && !lookahead.eat_symbol(&[")"]) {
        return Err(lookahead.unexpected_text_error());
    }
    *scanner = lookahead;
    Ok(Some(values))
}

/// Parses a tolerance class such as `H7`. `10x5` never has a class. `4 M6`, `2 R3`, `2 C1` and
/// `1e5` have a class only after a ⌀.
fn parse_fit_class(scanner: &mut Scanner, is_diameter: bool) -> Option<String> {
    let letters = scanner.peek_letters();
    let is_unspaced = !scanner.remaining_with_leading_space().starts_with(' ');
    let is_not_class = match letters {
        "x" | "X" | "SR" | "CR" | "Ra" | "Rz" | "DP" | "TO" | "to" => true,
        "M" | "R" | "C" => !is_diameter,
        "e" | "E" => is_unspaced && !is_diameter,
        _ => !(1..=2).contains(&letters.len()),
    };
    scanner.advance(letters.len());
    let grade = leading_digits(scanner.remaining_with_leading_space());
    if is_not_class || !grade.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    Some(format!("{letters}{}", scanner.advance(grade.len())))
}
