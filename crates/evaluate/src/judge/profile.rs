//! Judges a profile, which is reported as the width of a zone, as signed deviations, or as both.

use hextag_measurement::{EvaluatedMeasurement, VerdictNote};
use hextag_model::{Decimal, Modifier, Requirement, ToleranceZone};

use super::{ZoneCheck, is_reported_as_failed};

/// Checks a profile, and records in `measurement` whether its value is a deviation. The excess is
/// known only if the value is a zone's width.
pub(super) fn check_profile(
    measurement: &mut EvaluatedMeasurement,
    is_signed: bool,
    requirement: &Requirement,
    zone: &ToleranceZone,
) -> Result<ZoneCheck, VerdictNote> {
    // No deviation is above the largest, so a value that is above it is the zone's width.
    let is_above_extremes = |value: &Decimal| {
        let details = &measurement.details;
        details.min.is_some() && details.max.as_ref().is_some_and(|max| max < value)
    };
    measurement.is_signed_profile_deviation = (measurement.value.as_ref())
        .is_some_and(|value| value.is_negative() || is_signed && !is_above_extremes(value));
    let is_inside = fits_in_zone(measurement, requirement, zone)?;
    if let Some(end) = &zone.end_size
        && let Some(end_size) = end.unit.convert_difference(&end.value, &zone.unit)
        && fits_in_zone(
            measurement,
            requirement,
            &ToleranceZone { size: end_size, ..zone.clone() },
        )? != is_inside
    {
        return Err(VerdictNote::TaperedZone);
    }
    if is_inside
        && is_reported_as_failed(measurement)
        && measurement.value.as_ref().is_some_and(|value| !zone.deviation_limits().contains(value))
    {
        return Err(VerdictNote::ProfileWidthOrDeviation);
    }
    if !is_inside && could_fit_if_moved(measurement, zone) {
        return Err(VerdictNote::ZoneMayMove);
    }
    let is_uniform_bilateral = zone.profile_disposition.is_none() && zone.end_size.is_none();
    let excess = match &measurement.value {
        Some(width) if is_uniform_bilateral && !measurement.is_signed_profile_deviation => {
            Some(width - &zone.size)
        }
        _ => None,
    };
    Ok(ZoneCheck { is_inside, excess })
}

/// A zone with no datum, or in a lower segment of a composite frame, is not located. Deviations
/// from the nominal surface then fail it only if they spread wider than the zone.
fn could_fit_if_moved(measurement: &EvaluatedMeasurement, zone: &ToleranceZone) -> bool {
    let may_move =
        zone.datums.is_empty() || zone.composite_segment.is_some_and(|segment| segment > 1);
    let spread = match (&measurement.value, &measurement.details.min, &measurement.details.max) {
        (Some(width), ..) if !measurement.is_signed_profile_deviation && *width > zone.size => {
            return false;
        }
        (_, Some(min), Some(max)) => max - min,
        (Some(deviation), ..) if deviation.is_negative() => -deviation,
        (Some(deviation), ..) => deviation.clone(),
        _ => return false,
    };
    may_move && spread <= zone.size
}

fn fits_in_zone(
    measurement: &EvaluatedMeasurement,
    requirement: &Requirement,
    zone: &ToleranceZone,
) -> Result<bool, VerdictNote> {
    let details = &measurement.details;
    let limits = zone.deviation_limits();
    let point_deviation =
        if measurement.is_signed_profile_deviation { measurement.value.as_ref() } else { None };
    let width =
        if measurement.is_signed_profile_deviation { None } else { measurement.value.as_ref() };
    let extremes = details.min.as_ref().zip(details.max.as_ref());
    // ISO's offset zone and ASME's dynamic profile control only the spread of the deviations.
    let may_be_offset =
        ["OZ", "DYNAMIC"].iter().any(|code| requirement.has_modifier(&Modifier::from_code(code)));
    if may_be_offset {
        return match width.cloned().or(extremes.map(|(min, max)| max - min)) {
            Some(spread) => Ok(spread <= zone.size),
            None => Err(VerdictNote::OffsetZoneNeedsDeviations),
        };
    }
    let deviations_fit = [point_deviation, details.min.as_ref(), details.max.as_ref()]
        .into_iter()
        .flatten()
        .all(|deviation| limits.contains(deviation));
    match (width, &zone.profile_disposition) {
        // With no datum, the zone is fitted to the surface. The deviations may be from before the fit.
        (Some(width), None) => {
            Ok(*width <= zone.size && (deviations_fit || zone.datums.is_empty()))
        }
        _ if !deviations_fit || extremes.is_some() || point_deviation.is_some() => {
            Ok(deviations_fit)
        }
        (None, _) => Err(VerdictNote::OnlyOneExtreme),
        // For an unequal zone, some programs report twice the worst deviation. Others report the
        // zone that ASME Y14.5.1 grows about its middle. There is a verdict only if both
        // interpretations agree.
        (Some(width), Some(_)) => {
            let half_width = width * &Decimal::new(5, 1);
            match (limits.contains(&half_width), limits.contains(&-&half_width)) {
                (true, true) => Ok(true),
                (false, false) if *width > zone.size => Ok(false),
                _ => Err(VerdictNote::UnequalZoneNeedsDeviations),
            }
        }
    }
}
