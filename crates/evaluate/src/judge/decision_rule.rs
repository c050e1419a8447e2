//! Applies rounding or a guard band. Each rule judges a changed copy of the measurement, so bonus,
//! datum shift and profile zones work the same under every rule.

use hextag_measurement::{EvaluatedMeasurement, VerdictNote};
use hextag_model::{AcceptanceLimits, CharacteristicFamily, Decimal, Tolerance};

use super::{Conformance, profile, value_and_extremes};
use crate::snapshot::RequirementSnapshot;

/// ISO 286 gives its limits in micrometers, even if they end in a zero.
const FIT_PLACES_IN_MILLIMETERS: u32 = 3;

/// Compares a measurement with the ledger's limits, by simple acceptance.
pub(super) type LimitCheck<'a> = &'a dyn Fn(&mut EvaluatedMeasurement) -> Conformance;

/// The rounding method of ASTM E29, for a measurement that does not pass as it is. Returns the
/// rounded copy and its result, unless that copy fails too.
pub(super) fn check_rounded(
    measurement: &EvaluatedMeasurement,
    snapshot: &RequirementSnapshot,
    check_limits: LimitCheck,
) -> Option<(EvaluatedMeasurement, Conformance)> {
    let places = places_of_limits(snapshot)?;
    let is_profile = snapshot.requirement.kind.family() == CharacteristicFamily::Profile;
    // A deviation is held to half of the zone, and half of 0.5 has one more place.
    let places_for = |is_deviation: bool| places + u32::from(is_deviation);
    let mut rounded = EvaluatedMeasurement { note: None, ..measurement.clone() };
    if let Some(value) = &mut rounded.value {
        *value = value.rounded_to(places_for(measurement.is_signed_profile_deviation));
    }
    for extreme in [&mut rounded.details.min, &mut rounded.details.max].into_iter().flatten() {
        *extreme = extreme.rounded_to(places_for(is_profile));
    }
    let conformance = check_limits(&mut rounded);
    if conformance == Ok(false) {
        return None;
    }
    let numbers: Vec<_> = value_and_extremes(&rounded).map(Decimal::to_string).collect();
    rounded.note = Some(VerdictNote::Rounded { rounded_text: numbers.join(", ") });
    Some((rounded, conformance))
}

/// The decimal places that the limits are written with. `None` if they do not show any.
fn places_of_limits(snapshot: &RequirementSnapshot) -> Option<u32> {
    let requirement = &snapshot.requirement;
    let mut places = requirement.decimal_places();
    if let Some(dimension) = requirement.dimension()
        && matches!(dimension.tolerance, Some(Tolerance::Fit(_)))
    {
        places = places.max(FIT_PLACES_IN_MILLIMETERS);
    }
    let Some(zone) = requirement.zone() else { return Some(places) };
    // With a bonus, the limits of size are part of the zone's limit.
    let sizes = snapshot.bonus_sizes.iter();
    for limit in sizes.flat_map(|size| size.lower.iter().chain(&size.upper)) {
        places = places.max(limit.decimal_places());
    }
    for other_size in zone.end_size.iter().chain(&zone.max_size) {
        places = places.max(other_size.value.without_float_noise().decimal_places());
    }
    // A zone of 0 is written without places, and 0.4 must not pass as 0.
    (places > 0 || !zone.size.is_zero()).then_some(places)
}

/// ISO 14253-1: a verdict stands only if it is the same wherever within the uncertainty the true
/// value lies. `conformance` is the result by simple acceptance.
pub(super) fn apply_guard_band(
    conformance: Conformance,
    measurement: &EvaluatedMeasurement,
    snapshot: &RequirementSnapshot,
    check_limits: LimitCheck,
) -> Conformance {
    let is_inside = conformance?;
    let Some(uncertainty) = &measurement.guard_band else {
        return if is_inside { Err(VerdictNote::NoUncertainty) } else { Ok(false) };
    };
    let mut moved = measurement.clone();
    let requirement = &snapshot.requirement;
    // A pass must survive a move toward failing, and a failure must survive the opposite move.
    let move_number = |number: &mut Option<Decimal>, best: &BestValue| {
        if let Some(number) = number {
            *number = match is_inside {
                true => best.step_away(number, uncertainty),
                false => best.step_toward(number, uncertainty),
            };
        }
    };
    let best_value = match requirement.zone() {
        Some(_) if !measurement.is_signed_profile_deviation => BestValue::At(Decimal::default()),
        _ => BestValue::within(&measurement.acceptance_limits(requirement)),
    };
    move_number(&mut moved.value, &best_value);
    let best_extreme = match requirement.zone() {
        Some(zone) if requirement.kind.family() == CharacteristicFamily::Profile => {
            let (lower, upper) = (measurement.details.min.clone(), measurement.details.max.clone());
            if profile::may_be_offset(requirement) && lower.is_some() && upper.is_some() {
                BestValue::within(&AcceptanceLimits { lower, upper })
            } else {
                BestValue::within(&zone.deviation_limits())
            }
        }
        _ => best_value,
    };
    move_number(&mut moved.details.min, &best_extreme);
    move_number(&mut moved.details.max, &best_extreme);
    if check_limits(&mut moved) == Ok(is_inside) {
        return Ok(is_inside);
    }
    Err(VerdictNote::InGuardBand { is_inside_limits: is_inside })
}

/// Where a value would be farthest from failing.
enum BestValue {
    At(Decimal),
    Lowest,
    Highest,
}

impl BestValue {
    fn within(limits: &AcceptanceLimits) -> Self {
        match (&limits.lower, &limits.upper) {
            (Some(lower), Some(upper)) => Self::At(&(lower + upper) * &Decimal::new(5, 1)),
            (Some(_), None) => Self::Highest,
            (None, _) => Self::Lowest,
        }
    }

    fn is_above(&self, number: &Decimal) -> bool {
        match self {
            Self::At(best) => best > number,
            Self::Lowest => false,
            Self::Highest => true,
        }
    }

    fn step_away(&self, number: &Decimal, step: &Decimal) -> Decimal {
        if self.is_above(number) { number - step } else { number + step }
    }

    fn step_toward(&self, number: &Decimal, step: &Decimal) -> Decimal {
        match self {
            Self::At(best) => best.clone().clamp(number - step, number + step),
            Self::Lowest => number - step,
            Self::Highest => number + step,
        }
    }
}
