//! Angles that differ by a full turn are the same angle.

use hextag_measurement::{EvaluatedMeasurement, VerdictNote};
use hextag_model::{CharacteristicKind, Decimal, QuantityKind, Requirement, Unit};

/// An angle wraps only if it is within 90° of a full turn from its limits.
const MAX_TURN_FRACTION_FROM_FULL_TURN: f64 = 0.25;

/// A full turn in the requirement's unit. `None` unless its values wrap: an angle that the author
/// names, such as the twist of a spring, may count its turns.
pub(super) fn full_turn(requirement: &Requirement) -> Option<Decimal> {
    let unit = requirement.dimension().map(|dimension| &dimension.unit)?;
    if unit.quantity_kind() != QuantityKind::Angle
        || requirement.kind == CharacteristicKind::UserDefinedAngular
    {
        return None;
    }
    Unit::from_name("deg")?.convert(&Decimal::new(360, 0), unit)
}

/// 359.5° is -0.5°, if that is nearer to the limits. Limits beyond one turn count turns, and do not wrap.
pub(super) fn bring_into_same_turn(
    measurement: &mut EvaluatedMeasurement,
    requirement: &Requirement,
) {
    let Some(turn) = full_turn(requirement) else { return };
    let limits = measurement.acceptance_limits(requirement);
    let (Some(lower), Some(upper)) = (&limits.lower, &limits.upper) else { return };
    let middle = (lower + upper).to_f64() / 2.0;
    if middle.abs() > turn.to_f64() || (upper - lower).to_f64() >= turn.to_f64() / 2.0 {
        return;
    }
    let details = &mut measurement.details;
    for angle in [&mut measurement.value, &mut details.min, &mut details.max].into_iter().flatten()
    {
        let offset = angle.to_f64() - middle;
        // A far smaller offset is a wrong angle, and is reported as it was measured.
        if (offset.abs() / turn.to_f64() - 1.0).abs() < MAX_TURN_FRACTION_FROM_FULL_TURN {
            *angle = if offset > 0.0 { &*angle - &turn } else { &*angle + &turn };
            measurement.note = Some(VerdictNote::FullTurn);
        }
    }
    if let (Some(min), Some(max)) = (&mut details.min, &mut details.max)
        && min > max
    {
        std::mem::swap(min, max);
    }
}
