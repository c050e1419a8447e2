//! Weighs what a results file itself says of a value. Evidence against a pass always wins.

use hextag_measurement::{
    EvaluatedMeasurement, HoldKind, MeasuredItem, ReportedStatus, StatedLimits, VerdictNote,
};
use hextag_model::{AcceptanceLimits, CharacteristicFamily, Decimal, Unit};

use super::{angle, is_reported_as_failed, profile, value_and_extremes};
use crate::snapshot::RequirementSnapshot;

const SIZE_TOLERANCE_MM: f64 = 0.001;

/// `conformance` is the result by the ledger's limits alone.
pub(super) fn weigh_file_evidence(
    conformance: Result<bool, VerdictNote>,
    measurement: &mut EvaluatedMeasurement,
    item: &MeasuredItem,
    snapshot: &RequirementSnapshot,
) -> Result<bool, VerdictNote> {
    match conformance {
        Ok(true) => objection_to_pass(measurement, item, snapshot).map_or(Ok(true), Err),
        Err(note) if is_reported_as_failed(measurement) && yields_to_file_failure(&note) => {
            measurement.note = Some(VerdictNote::FailureFromFile);
            Ok(false)
        }
        // A value in another unit says nothing about the part, either way.
        Ok(false) if !is_reported_as_failed(measurement) => match &measurement.details.hold {
            Some(hold) if hold.kind == HoldKind::UnclearUnit => {
                Err(VerdictNote::Held(hold.clone()))
            }
            _ => Ok(false),
        },
        // A row with only a doubtful cell has no result, and the hold says why.
        Err(VerdictNote::NoResult) => {
            Err(measurement.details.hold.clone().map_or(VerdictNote::NoResult, VerdictNote::Held))
        }
        other => other,
    }
}

/// Whether only information is missing, which the author of the file may have had.
fn yields_to_file_failure(note: &VerdictNote) -> bool {
    use VerdictNote::*;
    !matches!(note, ExcludedByFile { .. } | RequirementChanged | NoLimits | ProfileWidthOrDeviation)
}

fn objection_to_pass(
    measurement: &EvaluatedMeasurement,
    item: &MeasuredItem,
    snapshot: &RequirementSnapshot,
) -> Option<VerdictNote> {
    if is_reported_as_failed(measurement) {
        return Some(VerdictNote::FailedByFile);
    }
    // A correction may have given the note its limits since.
    let has_limits = snapshot.requirement.unit().is_some();
    if let Some(hold) = &measurement.details.hold
        && !(hold.kind == HoldKind::UnreadLimits && has_limits)
    {
        return Some(VerdictNote::Held(hold.clone()));
    }
    if measurement.reported_status == Some(ReportedStatus::Indeterminate) {
        return Some(VerdictNote::UndecidedByFile);
    }
    let limits = limits_stated_in_file(item, snapshot)?;
    if is_within_file_limits(measurement, &limits, snapshot)
        || are_limits_of_other_feature(measurement, item, snapshot)
    {
        return None;
    }
    Some(VerdictNote::OutsideFileLimits)
}

/// Some programs list a counterbore's measurement under the item of its hole, and pass it by its own
/// size. The feature then has the ledger's nominal, and the item has another.
fn are_limits_of_other_feature(
    measurement: &EvaluatedMeasurement,
    item: &MeasuredItem,
    snapshot: &RequirementSnapshot,
) -> bool {
    let (Some(dimension), [feature]) = (snapshot.requirement.dimension(), &item.features[..])
    else {
        return false;
    };
    let has_size = |nominal: &Decimal, unit: &Unit| {
        feature
            .size_mm
            .is_some_and(|size| (size - unit.to_millimeters(nominal)).abs() < SIZE_TOLERANCE_MM)
    };
    let stated_nominal = item
        .stated_limits
        .as_ref()
        .and_then(|limits| limits.nominal.as_ref().zip(limits.unit.as_ref()));
    measurement.reported_status == Some(ReportedStatus::Pass)
        && dimension.nominal.as_ref().is_some_and(|nominal| has_size(nominal, &dimension.unit))
        && stated_nominal.is_some_and(|(nominal, unit)| !has_size(nominal, unit))
}

/// The limits that the file states for an item, in the requirement's unit.
pub fn limits_stated_in_file(
    item: &MeasuredItem,
    snapshot: &RequirementSnapshot,
) -> Option<AcceptanceLimits> {
    let StatedLimits { unit, lower, upper, .. } = item.stated_limits.as_ref()?;
    let required_unit = snapshot.requirement.unit()?;
    let unit = unit.as_ref().or(snapshot.assumed_unit.as_ref()).unwrap_or(required_unit);
    let convert = |limit: &Option<Decimal>| {
        let limit = limit.as_ref()?.without_float_noise();
        if unit == required_unit { Some(limit) } else { unit.convert(&limit, required_unit) }
    };
    let limits = AcceptanceLimits { lower: convert(lower), upper: convert(upper) };
    // Programs write 0 and 0 for a dimension that they were given no tolerance for.
    let is_usable = limits.lower.as_ref().zip(limits.upper.as_ref()).is_none_or(|(a, b)| a < b);
    is_usable.then_some(limits)
}

fn is_within_file_limits(
    measurement: &EvaluatedMeasurement,
    limits: &AcceptanceLimits,
    snapshot: &RequirementSnapshot,
) -> bool {
    let requirement = &snapshot.requirement;
    if requirement.zone().is_none() {
        // The file may give the limits of an angle a full turn away from its value.
        let turn = angle::full_turn(requirement);
        return value_and_extremes(measurement).all(|number| {
            limits.contains(number)
                || turn.as_ref().is_some_and(|turn| {
                    limits.contains(&(number + turn)) || limits.contains(&(number - turn))
                })
        });
    }
    let Some(upper) = &limits.upper else { return true };
    if requirement.kind.family() != CharacteristicFamily::Profile {
        // A file states the zone without its bonus.
        let allowed_zone = upper + &measurement.bonus.clone().unwrap_or_default();
        return value_and_extremes(measurement).all(|number| *number <= allowed_zone);
    }
    match limits.lower.as_ref().filter(|lower| lower.is_negative()) {
        Some(lower) => {
            let details = &measurement.details;
            let is_value_inside = |value: &Decimal| match measurement.is_signed_profile_deviation {
                true => limits.contains(value),
                // Programs work out the width of an unequal zone in two ways, so its extremes decide.
                false => *value <= upper - lower || details.min.is_some() && details.max.is_some(),
            };
            measurement.value.iter().all(is_value_inside)
                && details.min.iter().chain(&details.max).all(|number| limits.contains(number))
        }
        None => {
            measurement.value.iter().chain(&profile::spread(measurement)).all(|size| size <= upper)
        }
    }
}
