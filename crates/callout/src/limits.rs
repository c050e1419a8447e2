//! Parses a nominal and its tolerance: `8 ±0.2`, `20 0/-0.1`, `34.8 - 35.2`, `10 H7`, `5 MIN`.

use hextag_model::{
    CharacteristicKind, Decimal, Dimension, Quantity, QuantityKind, Tolerance, Unit,
};

use crate::error::CalloutError;
use crate::number::leading_digits;
use crate::scanner::Scanner;
use crate::typed_number::{self, TypedNumber, parse_typed_number};
use crate::words;

/// A lone deviation is at most this fraction of its nominal. A larger number may be a second size.
const MAX_LONE_DEVIATION_FRACTION: f64 = 0.25;
/// The same, where its minus sign could also be a dash.
const MAX_DASHED_DEVIATION_FRACTION: f64 = 0.1;
/// Two limits with only a space between them are at most this far apart.
const MAX_STACKED_WIDTH_MM: f64 = 0.8;

/// The values as typed, before they are in one unit.
#[derive(Default, Clone)]
pub(crate) struct NominalAndTolerance {
    pub nominal: Option<TypedNumber>,
    pub lower: Option<TypedNumber>,
    pub upper: Option<TypedNumber>,
    pub are_limits: bool,
    pub fit_class: Option<String>,
    /// Whether the text has one deviation, and the other is taken to be 0.
    pub has_lone_deviation: bool,
}

/// The symbol or word before a number.
#[derive(Default, Clone, Copy)]
pub(crate) struct SizePrefix<'a> {
    pub kind: Option<CharacteristicKind>,
    /// It may be repeated before a second limit, as in `R2 - R3`.
    pub text: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LimitKind {
    Max,
    Min,
}

pub(crate) fn parse_limit_kind(scanner: &mut Scanner) -> Option<LimitKind> {
    let phrases: [(LimitKind, &[&str]); 2] = [
        (
            LimitKind::Max,
            &["NOT TO EXCEED", "SHALL NOT EXCEED", "MUST NOT EXCEED", "NO MORE THAN", "AT MOST"],
        ),
        (LimitKind::Min, &["NO LESS THAN", "NOT LESS THAN", "AT LEAST"]),
    ];
    if let Some(&(limit_kind, _)) = phrases.iter().find(|(_, words)| scanner.eat_word(words)) {
        return Some(limit_kind);
    }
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
    pub fn parse(scanner: &mut Scanner, prefix: SizePrefix) -> Result<Option<Self>, CalloutError> {
        if starts_with_identifier(scanner.peek()) {
            return Err(CalloutError::NotACallout);
        }
        let Some(mut values) = Self::parse_numbers(scanner, prefix)? else { return Ok(None) };
        values.apply_percentages(scanner.default_unit)?;
        // The tolerance of `350 °F ±10°` is no angle.
        let is_temperature = |unit: &&Unit| unit.quantity_kind() == QuantityKind::Temperature;
        let temperature_unit = values
            .numbers()
            .filter_map(|number| number.unit.as_ref())
            .find(is_temperature)
            .cloned();
        if let Some(temperature_unit) = temperature_unit {
            for number in values.numbers_mut() {
                number.unit.take_if(|unit| unit.name() == "deg");
            }
            values.set_missing_unit(&temperature_unit);
        }
        Ok(Some(values))
    }

    fn parse_numbers(
        scanner: &mut Scanner,
        prefix: SizePrefix,
    ) -> Result<Option<Self>, CalloutError> {
        let start = *scanner;
        let is_diameter = prefix.kind == Some(CharacteristicKind::Diameter);
        let is_between = scanner.eat_word(&["BETWEEN"]);
        let first = parse_typed_number(scanner, false)?;
        let unit = first.as_ref().and_then(|number| number.unit.as_ref());
        let is_in_angle = unit.unwrap_or(scanner.default_unit).name() == "deg";
        if let Some(tolerance) = parse_deviations(scanner, first.as_ref(), is_in_angle)? {
            return Ok(Some(Self { nominal: first, ..tolerance }));
        }
        let Some(mut first) = first else { return Ok(None) };
        // A count has no decimals, so the `M6` of `12.5 M6` is no thread. After a depth, it is.
        let is_size = is_diameter
            || first.value.decimal_places() > 0
                && prefix.kind != Some(CharacteristicKind::Depth)
                && scanner.sees_word(&["M"])
                && scanner.default_unit.name() == "mm";
        if let Some(class) = scanner.try_parse(|scanner| parse_fit_class(scanner, is_size)) {
            first.unit = first.unit.or(typed_number::parse_unit(scanner)?);
            let stated_deviations =
                parse_deviations(scanner, Some(&first), false)?.unwrap_or_default();
            return Ok(Some(Self {
                nominal: Some(first),
                fit_class: Some(class),
                ..stated_deviations
            }));
        }

        let other_forms = scanner
            .try_parse(|scanner| parse_lone_deviation(scanner, &first, prefix, is_in_angle))
            .or_else(|| scanner.try_parse(|scanner| parse_stacked_limit(scanner, &first)))
            .or_else(|| scanner.try_parse(|scanner| parse_minimum_and_maximum(scanner, &first)));
        if other_forms.is_some() {
            return Ok(other_forms);
        }

        let separator = scanner.remaining_with_leading_space();
        let is_range = scanner.eat_word(&["TO", "BIS"])
            || scanner.eat_symbol(&["...", "..", "…", "~"])
            || is_between && scanner.eat_word(&["AND"]);
        if is_between && !is_range {
            return Ok(None);
        }
        let is_slash = !is_range && scanner.eat_symbol(&["/"]);
        if !is_range && !is_slash && !scanner.eat_symbol(&["-", "+"]) {
            return Ok(Some(Self { nominal: Some(first), ..Self::default() }));
        }
        let is_prefix_repeated = !prefix.text.is_empty() && scanner.eat_symbol(&[prefix.text])
            || is_diameter && scanner.eat_symbol(&["⌀"]);
        let second = expect_typed_number(scanner, is_in_angle)?;
        let second_quantity = second.unit.as_ref().map(Unit::quantity_kind);
        if second_quantity == Some(QuantityKind::Temperature) {
            first.unit.take_if(|unit| unit.name() == "deg");
        }
        // Such values are no threads, fractions or counts.
        let is_no_size = matches!(
            prefix.kind,
            Some(CharacteristicKind::SurfaceTexture | CharacteristicKind::UserDefinedUnit)
        ) || words::parse_trailing_roughness(&mut { *scanner }).is_some()
            || second_quantity
                .is_some_and(|kind| !matches!(kind, QuantityKind::Length | QuantityKind::Angle));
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
                || is_no_size && first_value.max(second_value) < 2.0 * first_value.min(second_value)
                || have_same_decimal_places
                    && first_value.max(second_value) <= 5.0 * first_value.min(second_value)
        } else {
            let is_dash = separator.starts_with(" - ") || separator.starts_with('-');
            if separator.starts_with('-')
                && prefix.kind.is_none()
                && !is_no_size
                && may_be_count_and_size(&first, &second, scanner.default_unit)
            {
                return Err(CalloutError::CountOrLimits(typed_text.to_owned()));
            }
            // `1/2-13` and `10-32` are threads with their series left out.
            let is_thread = separator.starts_with('-')
                && !is_no_size
                && !is_prefix_repeated
                && second.unit.is_none()
                && second.value.decimal_places() == 0
                && second_value >= 4.0
                && second_value >= 2.0 * first_value;
            is_dash && !is_signed && (first_value <= second_value || are_close) && !is_thread
        };
        // `304/316` and `4140-4150` are alloys.
        let min_name_digits = if is_slash { 3 } else { 4 };
        let is_name = prefix.kind.is_none()
            && !is_no_size
            && typed_text.split(['/', '-']).all(|digits| {
                digits.len() >= min_name_digits && digits.bytes().all(|byte| byte.is_ascii_digit())
            })
            && matches!(scanner.default_unit.name(), "mm" | "in");
        if !is_unambiguous || !is_same_unit || is_name {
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

    /// Turns the deviations of `25 ±5%` into the nominal's unit.
    fn apply_percentages(&mut self, default_unit: &Unit) -> Result<(), CalloutError> {
        let is_percent = |unit: &Unit| unit.name() == "%";
        let Some(nominal) = self.nominal.as_ref().filter(|_| !is_percent(default_unit)) else {
            return Ok(());
        };
        let size =
            if nominal.value.is_negative() { -&nominal.value } else { nominal.value.clone() };
        for deviation in [&mut self.lower, &mut self.upper].into_iter().flatten() {
            if deviation.unit.as_ref().is_some_and(is_percent) {
                if nominal.unit.as_ref().is_some_and(is_percent) {
                    return Err(CalloutError::PercentOfPercent);
                }
                deviation.value = &(&size * &deviation.value) * &Decimal::new(1, 2);
                deviation.unit.clone_from(&nominal.unit);
            }
        }
        Ok(())
    }

    pub fn nominal_value(&self) -> Option<&Decimal> {
        self.nominal.as_ref().map(|nominal| &nominal.value)
    }

    /// Whether the nominal has a tolerance class, or two deviations that are both written.
    pub fn has_fit_or_stated_pair(&self) -> bool {
        self.nominal.is_some() && !self.is_nominal_only() && !self.has_lone_deviation
    }

    /// Whether this is a fit, and `other` gives its limits, as in `20 H7 (20.000/20.021)`.
    pub fn has_fit_with_limits(&self, other: &Self, default_unit: &Unit) -> bool {
        let limits =
            |values: &Self| Some(values.clone().into_dimension(default_unit).ok()?.limits());
        self.fit_class.is_some() && other.are_limits && limits(self) == limits(other)
    }

    pub fn set_missing_unit(&mut self, unit: &Unit) {
        for number in self.numbers_mut() {
            number.unit.get_or_insert_with(|| unit.clone());
        }
    }

    /// Adds the second limit of `MIN 20 MAX 25`, if it comes next. Returns whether it does.
    pub fn parse_opposite_limit(&mut self, scanner: &mut Scanner, limit_kind: LimitKind) -> bool {
        let limits = scanner.try_parse(|scanner| {
            let first = self.nominal.clone().filter(|_| self.is_nominal_only())?;
            scanner.eat_symbol(&[",", ";", "/"]);
            parse_limit_kind(scanner).filter(|other| *other != limit_kind)?;
            ordered_limits(limit_kind, first, parse_typed_number(scanner, false).ok()??)
        });
        let Some(limits) = limits else { return false };
        *self = limits;
        true
    }

    fn numbers_mut(&mut self) -> impl Iterator<Item = &mut TypedNumber> {
        [&mut self.nominal, &mut self.lower, &mut self.upper].into_iter().flatten()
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

/// Whether a text starts with a date or a part number, such as `2026-03-14` or `0042`.
fn starts_with_identifier(text: &str) -> bool {
    let word = text.split(' ').next().unwrap_or_default();
    ['-', '/'].into_iter().any(|separator| {
        let groups: Vec<_> = word.split(separator).collect();
        let is_number =
            |group: &&str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
        let is_padded = |group: &&str| group.len() > 1 && group.starts_with('0');
        groups.iter().all(is_number) && (groups.len() > 2 || groups.iter().any(is_padded))
    })
}

/// Whether two numbers around a dash may be a count and a size, as a JIS drawing means `2-2.8`.
fn may_be_count_and_size(first: &TypedNumber, second: &TypedNumber, default_unit: &Unit) -> bool {
    let (count, size) = (first.value.to_f64(), second.value.to_f64());
    let is_count =
        first.unit.is_none() && first.value.decimal_places() == 0 && (2.0..=99.0).contains(&count);
    let is_unlike_limit = match &second.unit {
        None => second.value.decimal_places() > 0 && (size - count).abs() > 0.1 * count,
        Some(unit) => unit.name() == "deg" && size >= 5.0 * count,
    };
    is_count && is_unlike_limit && default_unit.name() == "mm"
}

/// Parses the `+0.2` of `50 +0.2`. ISO 129-1 and DIN 406-12 let a deviation of 0 be left out, but
/// ASME Y14.5 does not, so in inches the other deviation may have been lost.
fn parse_lone_deviation(
    scanner: &mut Scanner,
    nominal: &TypedNumber,
    prefix: SizePrefix,
    is_in_angle: bool,
) -> Option<NominalAndTolerance> {
    let text = scanner.remaining_with_leading_space();
    if !scanner.peek().starts_with(['+', '-']) {
        return None;
    }
    let deviation = parse_typed_number(scanner, is_in_angle).ok()??;
    let unit = nominal.unit.as_ref().or(deviation.unit.as_ref()).unwrap_or(scanner.default_unit);
    let is_hardness =
        prefix.kind == Some(CharacteristicKind::UserDefinedUnit) || unit.is_hardness_scale();
    if deviation.value.is_zero()
        || nominal.is_signed
        || !is_hardness && [unit, scanner.default_unit].iter().any(|unit| unit.name() == "in")
        || prefix.kind == Some(CharacteristicKind::SurfaceTexture)
    {
        return None;
    }
    let is_dash =
        deviation.value.is_negative() && (text.starts_with('-') || text.starts_with(" - "));
    let is_plain_size = prefix.kind == Some(CharacteristicKind::Diameter)
        || text.starts_with('-') && nominal.value.decimal_places() > 0;
    let max_fraction = match is_dash {
        true if is_plain_size => MAX_DASHED_DEVIATION_FRACTION,
        true => return None,
        false => MAX_LONE_DEVIATION_FRACTION,
    };
    let is_percentage = deviation.unit.as_ref().is_some_and(|unit| unit.name() == "%");
    let full_value = if is_percentage { 100.0 } else { nominal.value.to_f64() };
    if deviation.value.to_f64().abs() > max_fraction * full_value {
        return None;
    }
    let zero = TypedNumber { value: Decimal::default(), ..deviation.clone() };
    Some(NominalAndTolerance {
        nominal: Some(nominal.clone()),
        has_lone_deviation: true,
        ..NominalAndTolerance::from_pair(deviation, zero)
    })
}

/// Parses the second number of `.751 .749`, which a drawing shows below the first.
fn parse_stacked_limit(scanner: &mut Scanner, first: &TypedNumber) -> Option<NominalAndTolerance> {
    if !scanner.remaining_with_leading_space().starts_with(' ') || !scanner.sees_number() {
        return None;
    }
    let second = parse_typed_number(scanner, false).ok()??;
    let unit = second.unit.as_ref().unwrap_or(scanner.default_unit);
    let (larger, smaller) = ((&first.value).max(&second.value), (&first.value).min(&second.value));
    let places = first.value.decimal_places();
    let are_limits = places >= 2
        && places == second.value.decimal_places()
        && first.unit.as_ref().is_none_or(|first_unit| first_unit == unit)
        && !first.is_signed
        && larger != smaller
        && smaller.to_f64() >= 0.95 * larger.to_f64()
        && unit.to_millimeters(&(larger - smaller)) <= MAX_STACKED_WIDTH_MM;
    // In `⌀.257 .250 DEEP`, the second number is a depth.
    let is_last = !scanner.sees_word(words::DEEP) && parse_limit_kind(&mut { *scanner }).is_none();
    (are_limits && is_last).then(|| NominalAndTolerance {
        are_limits: true,
        ..NominalAndTolerance::from_pair(first.clone(), second)
    })
}

/// Parses the rest of `20 MIN, 25 MAX`.
fn parse_minimum_and_maximum(
    scanner: &mut Scanner,
    first: &TypedNumber,
) -> Option<NominalAndTolerance> {
    let limit_kind = parse_limit_kind(scanner)?;
    scanner.eat_symbol(&[",", ";", "/", "- "]);
    let second = parse_typed_number(scanner, false).ok()??;
    parse_limit_kind(scanner).filter(|other| *other != limit_kind)?;
    if scanner.sees_word(words::DEEP) {
        return None;
    }
    ordered_limits(limit_kind, first.clone(), second)
}

/// `None` unless the two have one unit, and the minimum is below the maximum.
fn ordered_limits(
    first_kind: LimitKind,
    first: TypedNumber,
    second: TypedNumber,
) -> Option<NominalAndTolerance> {
    let is_same_unit = first.unit.is_none() || second.unit.is_none() || first.unit == second.unit;
    let is_ordered = (first.value < second.value) == (first_kind == LimitKind::Min);
    (is_same_unit && is_ordered && first.value != second.value).then(|| NominalAndTolerance {
        are_limits: true,
        ..NominalAndTolerance::from_pair(first, second)
    })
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
        if !is_pair
            || !is_slashed
                && (!is_small(&first) || !is_small(&second) || scanner.peek().starts_with("- "))
        {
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
