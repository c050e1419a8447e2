//! Judges one measurement against its requirement, in exact decimals. Limits are inclusive.
//!
//! Within this module, an `Err` is not a program error: it says why there is no verdict.

mod bonus;
mod evidence;
mod profile;
#[cfg(test)]
mod tests;

use hextag_measurement::{
    EvaluatedMeasurement, MeasuredItem, Overrule, ReportedMeasurement, ReportedStatus, Verdict,
    VerdictNote,
};
use hextag_model::{
    AcceptanceLimits, CharacteristicFamily, CharacteristicKind, Control, Decimal, MaterialSide,
    Modifier, QuantityKind, ToleranceZone, Unit,
};

pub use evidence::limits_stated_in_file;

use crate::snapshot::{
    BonusSizeDimension, DatumShift, RequirementSnapshot, find_material_condition,
};

/// An angle wraps only if it is within 90° of a full turn from its limits.
const MAX_TURN_FRACTION_FROM_FULL_TURN: f64 = 0.25;

/// The smallest and the largest value that was measured for one size on one part.
#[derive(Clone)]
pub(crate) struct MeasuredSize {
    pub smallest: Decimal,
    pub largest: Decimal,
}

/// Finds how a size was measured on the same part, converted to the given unit.
pub(crate) type SizeLookup<'a> = &'a dyn Fn(&BonusSizeDimension, &Unit) -> Option<MeasuredSize>;

/// How a measurement compares with its tolerance zone, before any datum shift.
struct ZoneCheck {
    is_inside: bool,
    /// The least amount by which the value exceeds the zone, if that is known.
    excess: Option<Decimal>,
}

/// Gives a measurement its verdict.
pub(crate) fn judge(
    reported: &ReportedMeasurement,
    item: &MeasuredItem,
    snapshot: &RequirementSnapshot,
    find_size: SizeLookup,
) -> EvaluatedMeasurement {
    let mut measurement = EvaluatedMeasurement {
        value: reported.value.clone(),
        details: reported.details.as_deref().cloned().unwrap_or_default(),
        reported_status: reported.reported_status,
        match_conflict: snapshot.match_conflict.clone(),
        ..EvaluatedMeasurement::default()
    };
    let conformance =
        convert_to_requirement_unit(&mut measurement, reported.unit.as_ref(), snapshot).and_then(
            |()| check_conformance(&mut measurement, item.characteristic_kind, snapshot, find_size),
        );
    match evidence::weigh_file_evidence(conformance, &mut measurement, item, snapshot) {
        Ok(true) => measurement.verdict = Verdict::Pass,
        Ok(false) => measurement.verdict = Verdict::Fail,
        Err(reason) => measurement.note = Some(reason),
    }
    measurement
}

/// Judges a value by the ledger's limits alone, without its file's verdict, limits, holds and
/// smaller bonus. `None` unless it then passes.
pub(crate) fn judge_overruled(
    reported: &ReportedMeasurement,
    item: &MeasuredItem,
    snapshot: &RequirementSnapshot,
    find_size: SizeLookup,
    overrule: &Overrule,
) -> Option<EvaluatedMeasurement> {
    let item = MeasuredItem { stated_limits: None, ..item.clone() };
    let mut bare_value = reported.clone();
    // A pass is kept, since it may be the whole result.
    bare_value.reported_status.take_if(|status| status.conforms() != Some(true));
    bare_value.details_mut().hold = None;
    let mut measurement = judge(&bare_value, &item, snapshot, find_size);
    if measurement.verdict != Verdict::Pass {
        bare_value.details_mut().bonus = None;
        measurement = judge(&bare_value, &item, snapshot, find_size);
    }
    (measurement.verdict == Verdict::Pass).then(|| EvaluatedMeasurement {
        reported_status: reported.reported_status,
        note: Some(VerdictNote::Overruled(overrule.clone())),
        ..measurement
    })
}

/// Those of the measurement's value, minimum and maximum that are present.
pub(crate) fn value_and_extremes(
    measurement: &EvaluatedMeasurement,
) -> impl Iterator<Item = &Decimal> {
    [&measurement.value, &measurement.details.min, &measurement.details.max].into_iter().flatten()
}

fn has_number(measurement: &EvaluatedMeasurement) -> bool {
    value_and_extremes(measurement).next().is_some()
}

fn is_reported_as_failed(measurement: &EvaluatedMeasurement) -> bool {
    measurement.reported_status.and_then(ReportedStatus::conforms) == Some(false)
}

/// Numbers that cannot be converted are kept as text, so that no report shows them in a wrong unit.
fn convert_to_requirement_unit(
    measurement: &mut EvaluatedMeasurement,
    stated_unit: Option<&Unit>,
    snapshot: &RequirementSnapshot,
) -> Result<(), VerdictNote> {
    let Some(required_unit) = snapshot.requirement.unit() else { return Ok(()) };
    let measured_unit = stated_unit.or(snapshot.assumed_unit.as_ref());
    if measured_unit == Some(required_unit) || !has_number(measurement) {
        return Ok(());
    }
    let Some(measured_unit) = measured_unit.filter(|measured_unit| {
        measured_unit.convert(&Decimal::default(), required_unit).is_some()
    }) else {
        let mut words: Vec<_> = value_and_extremes(measurement).map(Decimal::to_string).collect();
        words.extend(measured_unit.map(Unit::to_string));
        measurement.details.text_result = Some(words.join(" "));
        measurement.value = None;
        measurement.details.min = None;
        measurement.details.max = None;
        return Err(match measured_unit {
            Some(measured_unit) => VerdictNote::IncompatibleUnit {
                measured_unit: measured_unit.to_string(),
                required_unit: required_unit.to_string(),
            },
            None => VerdictNote::NoUnit,
        });
    };
    let details = &mut measurement.details;
    let optional_numbers = [
        &mut measurement.value,
        &mut details.min,
        &mut details.max,
        &mut details.bonus,
        &mut details.feature_size,
    ];
    let components = details.component_deviations.iter_mut().map(|(_, number)| number);
    for number in optional_numbers.into_iter().flatten().chain(components) {
        *number = measured_unit.convert(number, required_unit).unwrap_or_default();
    }
    Ok(())
}

fn check_conformance(
    measurement: &mut EvaluatedMeasurement,
    measured_kind: Option<CharacteristicKind>,
    snapshot: &RequirementSnapshot,
    find_size: SizeLookup,
) -> Result<bool, VerdictNote> {
    let requirement = &snapshot.requirement;
    if let Some(error) = &measurement.details.read_error {
        return Err(VerdictNote::Unreadable { read_error: error.clone() });
    }
    if let Some(reason) = &measurement.details.exclusion_reason {
        return Err(VerdictNote::ExcludedByFile { reason: reason.clone() });
    }
    if snapshot.is_outdated {
        return Err(VerdictNote::RequirementChanged);
    }
    if !requirement.needs_verification() {
        return Err(VerdictNote::NoLimits);
    }
    if measurement.reported_status == Some(ReportedStatus::SystemError) {
        return Err(VerdictNote::SystemError);
    }
    let attribute_result = measurement.reported_status.and_then(ReportedStatus::conforms);
    if !has_number(measurement) {
        return attribute_result.ok_or(VerdictNote::NoResult);
    }
    if let Some(problem) = requirement.definition_problem_text() {
        return Err(VerdictNote::InvalidRequirement { problem: problem.to_string() });
    }
    match &requirement.control {
        Control::Text(_) => attribute_result.ok_or(VerdictNote::NeedsAttributeResult),
        Control::Dimension(_) => conforms_to_dimension(measurement, snapshot),
        Control::Zone(zone) => {
            let zone = &ToleranceZone {
                size: zone.size.without_float_noise(),
                ..ToleranceZone::clone(zone)
            };
            let zone_check = if requirement.kind.family() == CharacteristicFamily::Profile {
                let is_signed = snapshot.has_signed_deviations
                    || measured_kind.unwrap_or(requirement.kind)
                        == CharacteristicKind::PointProfile;
                profile::check_profile(measurement, is_signed, requirement, zone)?
            } else {
                check_zone(measurement, snapshot, zone, find_size)?
            };
            if !zone_check.is_inside {
                rule_out_datum_shift(measurement, &snapshot.datum_shift, zone_check.excess)?;
            }
            Ok(zone_check.is_inside)
        }
    }
}

fn conforms_to_dimension(
    measurement: &mut EvaluatedMeasurement,
    snapshot: &RequirementSnapshot,
) -> Result<bool, VerdictNote> {
    let limits = measurement.acceptance_limits(&snapshot.requirement);
    if let Some(unit) = snapshot.requirement.unit() {
        bring_into_same_turn(measurement, &limits, unit);
    }
    let Some(failing_value) =
        value_and_extremes(measurement).find(|number| !limits.contains(number))
    else {
        let lacks_min = measurement.details.min.is_none() && limits.lower.is_some();
        let lacks_max = measurement.details.max.is_none() && limits.upper.is_some();
        if measurement.value.is_none() && (lacks_min || lacks_max) {
            return Err(VerdictNote::OnlyOneExtreme);
        }
        return Ok(true);
    };
    let Some(material_modifier) = &snapshot.reciprocity_condition else { return Ok(false) };
    let is_undersize = limits.lower.as_ref().is_some_and(|lower| failing_value < lower);
    // Reciprocity relaxes only the limit at its material condition. If the feature is not known to
    // be internal or external, that may be either limit.
    let may_be_allowed = snapshot
        .material_side
        .is_none_or(|side| is_undersize == is_at_lower_limit(side, material_modifier));
    if may_be_allowed {
        return Err(VerdictNote::ReciprocityMayApply);
    }
    Ok(false)
}

/// 359.5° is -0.5°, if that is nearer to the limits. Limits beyond one turn count turns, and do not wrap.
fn bring_into_same_turn(
    measurement: &mut EvaluatedMeasurement,
    limits: &AcceptanceLimits,
    unit: &Unit,
) {
    if unit.quantity_kind() != QuantityKind::Angle {
        return;
    }
    let full_turn =
        Unit::from_name("deg").and_then(|degree| degree.convert(&Decimal::new(360, 0), unit));
    let (Some(turn), Some(lower), Some(upper)) = (full_turn, &limits.lower, &limits.upper) else {
        return;
    };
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
}

/// Whether the material condition is the lower limit of size: MMC of a hole, or LMC of a pin.
fn is_at_lower_limit(side: MaterialSide, material_modifier: &Modifier) -> bool {
    (side == MaterialSide::Internal) == (*material_modifier == Modifier::MaximumMaterial)
}

/// Checks a geometric tolerance other than profile, and records its bonus in `measurement`.
fn check_zone(
    measurement: &mut EvaluatedMeasurement,
    snapshot: &RequirementSnapshot,
    zone: &ToleranceZone,
    find_size: SizeLookup,
) -> Result<ZoneCheck, VerdictNote> {
    let mut stated_values = [&measurement.value, &measurement.details.max].into_iter().flatten();
    let value = stated_values.clone().max().ok_or(VerdictNote::OnlyOneExtreme)?.clone();
    if stated_values.any(Decimal::is_negative) {
        return Err(VerdictNote::NegativeZone);
    }
    let mut max_allowed_zone = Some(zone.size.clone());
    if let Some(material_modifier) = find_material_condition(&snapshot.requirement.modifiers) {
        let bonus =
            bonus::bonus_range(&measurement.details, snapshot, material_modifier, zone, find_size);
        let min_allowed_zone = &zone.size + &bonus.min;
        max_allowed_zone = bonus.max.as_ref().map(|max_bonus| &zone.size + max_bonus);
        if min_allowed_zone < value && max_allowed_zone.as_ref().is_none_or(|max| value <= *max) {
            return Err(VerdictNote::BonusUnknown { cause: bonus.uncertainty });
        }
        if max_allowed_zone.as_ref() == Some(&min_allowed_zone) {
            if value > zone.size {
                measurement.note = bonus.source_note;
            }
            measurement.bonus = Some(bonus.min);
            measurement.allowed_tolerance = Some(min_allowed_zone);
        } else if value > min_allowed_zone {
            measurement.note = Some(VerdictNote::BeyondAnyBonus);
        } else if !bonus.min.is_zero() {
            measurement.bonus = Some(bonus.min);
            measurement.allowed_tolerance = Some(min_allowed_zone);
        }
    }
    let excess =
        max_allowed_zone.map(|max| &value - &max).filter(|excess| *excess > Decimal::default());
    Ok(ZoneCheck { is_inside: excess.is_none(), excess })
}

/// A measurement outside its zone fails only if datum shift cannot bring it inside.
fn rule_out_datum_shift(
    measurement: &EvaluatedMeasurement,
    shift: &DatumShift,
    excess: Option<Decimal>,
) -> Result<(), VerdictNote> {
    match shift {
        DatumShift::None => Ok(()),
        DatumShift::AtMost(max_shift) if excess.is_some_and(|excess| excess > *max_shift) => Ok(()),
        // The measuring program could try the shift on its measured points, and still failed the
        // part.
        _ if is_reported_as_failed(measurement) => Ok(()),
        _ => Err(VerdictNote::DatumShiftMayApply),
    }
}
