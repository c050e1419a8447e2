//! Judges a profile, which is reported as the width of a zone, as signed deviations, or as both.

use hextag_measurement::{EvaluatedMeasurement, VerdictNote};
use hextag_model::{Decimal, Modifier, Requirement, ToleranceZone};

use super::{Conformance, ZoneCheck, is_reported_as_failed};

/// ISO 1101's orientation-only modifier, on a tolerance or on a datum.
const ORIENTATION_ONLY: &str = "><";

/// Whether the measurement's value is a signed deviation, and not the width of a zone.
pub(super) fn is_deviation(measurement: &EvaluatedMeasurement, is_file_signed: bool) -> bool {
    let Some(value) = &measurement.value else { return false };
    // No deviation is above the largest, so a value that is above it is the zone's width.
    let details = &measurement.details;
    let is_above_extremes =
        details.min.is_some() && details.max.as_ref().is_some_and(|max| max < value);
    value.is_negative() || is_file_signed && !is_above_extremes
}

/// The excess is known only if the value is a zone's width.
pub(super) fn check_profile(
    measurement: &EvaluatedMeasurement,
    requirement: &Requirement,
    zone: &ToleranceZone,
) -> Result<ZoneCheck, VerdictNote> {
    if requirement.has_modifier(&Modifier::Unequal) && zone.profile_disposition.is_none() {
        return Err(VerdictNote::UnequalZoneWithoutOffset);
    }
    let is_inside = fits_in_zone(measurement, requirement, zone)?;
    if is_inside
        && is_reported_as_failed(measurement)
        && !may_be_offset(requirement)
        && zone_width(measurement).is_some_and(|width| !zone.deviation_limits().contains(width))
    {
        return Err(VerdictNote::ProfileWidthOrDeviation);
    }
    if !is_inside && could_fit_if_moved(measurement, requirement, zone) {
        return Err(VerdictNote::ZoneMayMove);
    }
    let is_uniform_bilateral = zone.profile_disposition.is_none() && zone.end_size.is_none();
    let width = zone_width(measurement).filter(|_| is_uniform_bilateral);
    Ok(ZoneCheck { is_inside, excess: width.map(|width| width - &zone.size) })
}

fn zone_width(measurement: &EvaluatedMeasurement) -> Option<&Decimal> {
    measurement.value.as_ref().filter(|_| !measurement.is_signed_profile_deviation)
}

/// The distance from the smallest deviation to the largest.
pub(super) fn spread(measurement: &EvaluatedMeasurement) -> Option<Decimal> {
    Some(measurement.details.max.as_ref()? - measurement.details.min.as_ref()?)
}

/// The value if it is a deviation, and the extremes.
fn deviations(measurement: &EvaluatedMeasurement) -> impl Iterator<Item = &Decimal> {
    let value = measurement.value.iter().filter(|_| measurement.is_signed_profile_deviation);
    value.chain(&measurement.details.min).chain(&measurement.details.max)
}

fn has_code(modifiers: &[Modifier], code: &str) -> bool {
    modifiers.iter().any(|modifier| modifier.code() == code)
}

/// ISO's offset zone and ASME's dynamic profile control only the spread of the deviations.
pub(super) fn may_be_offset(requirement: &Requirement) -> bool {
    has_code(&requirement.modifiers, "OZ") || has_code(&requirement.modifiers, "DYNAMIC")
}

/// Whether the frame leaves the zone free to be fitted to the surface. No datum locates a lower
/// segment of a composite frame, or a zone that is only oriented.
fn is_unlocated(requirement: &Requirement, zone: &ToleranceZone) -> bool {
    let mut datum_modifiers = zone.datums.iter().flat_map(|datum| {
        let of_features = datum.feature_uses.iter().map(|feature| &feature.modifiers);
        of_features.chain([&datum.modifiers])
    });
    // The deviation of one point is from the nominal, in whatever alignment it was measured.
    let is_point = requirement.kind == hextag_model::CharacteristicKind::PointProfile;
    zone.datums.is_empty() && !is_point
        || zone.composite_segment.is_some_and(|segment| segment > 1)
        || has_code(&requirement.modifiers, ORIENTATION_ONLY)
        || datum_modifiers.any(|modifiers| has_code(modifiers, ORIENTATION_ONLY))
}

/// Deviations from the nominal surface fail an unlocated zone only if they spread wider than it.
/// They never pass it, because an even offset of a closed surface is a size that no move can remove.
fn could_fit_if_moved(
    measurement: &EvaluatedMeasurement,
    requirement: &Requirement,
    zone: &ToleranceZone,
) -> bool {
    if zone_width(measurement).is_some_and(|width| *width > zone.size) {
        return false;
    }
    let is_unlocated = is_unlocated(requirement, zone);
    // A variable angle (VA), or a zone that is fitted to each unit area, takes up some of the spread.
    if has_code(&requirement.modifiers, "VA") || is_unlocated && zone.unit_basis.is_some() {
        return true;
    }
    let largest_deviation =
        || deviations(measurement).map(|deviation| (-deviation).max(deviation.clone())).max();
    is_unlocated
        && spread(measurement).or_else(largest_deviation).is_some_and(|spread| spread <= zone.size)
}

fn fits_in_zone(
    measurement: &EvaluatedMeasurement,
    requirement: &Requirement,
    zone: &ToleranceZone,
) -> Conformance {
    let limits = zone.deviation_limits();
    let width = zone_width(measurement);
    let width_fits = width.map(|width| *width <= zone.size);
    let spread_fits = spread(measurement).map(|spread| spread <= zone.size);
    if may_be_offset(requirement) {
        return match (width_fits, spread_fits) {
            (Some(a), Some(b)) if a != b => Err(VerdictNote::WidthAndDeviationsDisagree),
            (Some(fits), _) | (_, Some(fits)) => Ok(fits),
            (None, None) => Err(VerdictNote::OffsetZoneNeedsDeviations),
        };
    }
    let deviations_fit = deviations(measurement).all(|deviation| limits.contains(deviation));
    let Some(width) = width else {
        let is_complete = spread_fits.is_some() || measurement.is_signed_profile_deviation;
        return if deviations_fit && !is_complete {
            Err(VerdictNote::OnlyOneExtreme)
        } else {
            Ok(deviations_fit)
        };
    };
    if zone.profile_disposition.is_none() {
        if *width > zone.size || deviations_fit || !is_unlocated(requirement, zone) {
            return Ok(*width <= zone.size && deviations_fit);
        }
        // The width is that of the fitted zone, and the deviations may be from before the fit.
        return match spread_fits {
            Some(false) => Err(VerdictNote::WidthAndDeviationsDisagree),
            _ => Ok(true),
        };
    }
    if !deviations_fit {
        return Ok(false);
    }
    // For an unequal zone, some programs report twice the worst deviation. Others report the zone
    // that ASME Y14.5.1 grows about its middle.
    let half_width = width * &Decimal::new(5, 1);
    let sides_fit = [limits.contains(&half_width), limits.contains(&-&half_width)];
    let fails_either_way = sides_fit == [false; 2] && *width > zone.size;
    match spread_fits {
        Some(_) if fails_either_way => Err(VerdictNote::WidthAndDeviationsDisagree),
        Some(_) => Ok(true),
        None if fails_either_way => Ok(false),
        None if sides_fit == [true; 2] => Ok(true),
        None => Err(VerdictNote::UnequalZoneNeedsDeviations),
    }
}
