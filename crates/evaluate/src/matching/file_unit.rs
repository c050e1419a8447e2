//! Works out the unit of a file's lengths where the file states none, from all its limits and values.
//!
//! A flatness of 0.0031 passes in millimeters and fails in inches. Only the rest of the file can
//! tell which it is.

use hextag_measurement::{InferredUnit, MeasuredItem, ReportedResults};
use hextag_model::{Decimal, QuantityKind, Requirement, Unit};

use super::Matcher;
use super::stated_limits::unit_proven_by_limits;

/// A size is taken to be in a unit if it is then within this fraction of its requirement.
const MAX_RELATIVE_SIZE_ERROR: f64 = 0.1;

/// What one item shows of the unit of its file.
enum UnitEvidence {
    /// Its limits are the ledger's in this unit.
    Limits(Unit),
    /// Its size is plausible only in this unit.
    Size(Unit),
    Stated(Unit),
}

impl Matcher<'_> {
    /// Sets the inferred unit of each length whose unit may not be its requirement's.
    pub(super) fn infer_units(&self, results: &mut ReportedResults) {
        // For each item, its first value that states a unit and its first that states none.
        let mut first_values = vec![[None; 2]; results.items.len()];
        for measurement in
            results.inspections.iter().flat_map(|inspection| &inspection.measurements)
        {
            let max = measurement.details.as_ref().and_then(|details| details.max.as_ref());
            if let Some(value) = measurement.value.as_ref().or(max) {
                first_values[measurement.item_index][usize::from(measurement.unit.is_none())]
                    .get_or_insert((value, measurement.unit.as_ref()));
            }
        }
        let mut lengths = Vec::new();
        for (index, (item, [with_unit, without_unit])) in
            results.items.iter().zip(first_values).enumerate()
        {
            if item.user_default_unit.is_none()
                && item.format_default_unit.is_none()
                && let Some(requirement) = self.requirement_named_by(item, results)
                && let Some(required_unit) = requirement.unit()
                && required_unit.quantity_kind() == QuantityKind::Length
            {
                // The later entry decides the item's unit, which is only for values that state none.
                let values = with_unit
                    .filter(|_| without_unit.is_some())
                    .map(Some)
                    .into_iter()
                    .chain([without_unit.or(with_unit)]);
                for value in values {
                    lengths.push((
                        index,
                        requirement,
                        required_unit,
                        unit_evidence(item, value, requirement),
                    ));
                }
            }
        }

        // A unit other than its requirement's, and whether limits prove it.
        let mut shown_units: Vec<(&Unit, bool)> = Vec::new();
        for (_, _, required_unit, evidence) in &lengths {
            let shown_unit = match evidence {
                Some(UnitEvidence::Limits(unit)) => (unit, true),
                Some(UnitEvidence::Size(unit) | UnitEvidence::Stated(unit)) => (unit, false),
                None => continue,
            };
            // A roughness in micrometers says nothing of the other lengths.
            let is_millimeter_or_inch = matches!(required_unit.name(), "mm" | "in");
            if is_millimeter_or_inch && !shown_units.contains(&shown_unit) {
                shown_units.push(shown_unit);
            }
        }
        // If each bare number that shows its unit is in its requirement's, so are the others.
        let mut bare_units = Vec::new();
        let (mut has_bare_number_in_other_unit, mut has_zone_in_other_unit) = (false, false);
        for (_, requirement, required_unit, evidence) in &lengths {
            match evidence {
                Some(UnitEvidence::Stated(unit)) => {
                    has_zone_in_other_unit |= unit != *required_unit && requirement.zone().is_some()
                }
                Some(UnitEvidence::Limits(unit) | UnitEvidence::Size(unit))
                    if unit != *required_unit =>
                {
                    has_bare_number_in_other_unit = true
                }
                Some(_) if !bare_units.contains(required_unit) => bare_units.push(*required_unit),
                _ => {}
            }
        }
        if has_bare_number_in_other_unit {
            bare_units.clear();
        }
        for (index, requirement, required_unit, evidence) in &lengths {
            let other_units = shown_units.iter().filter(|(unit, _)| unit != required_unit);
            let item = &mut results.items[*index];
            item.inferred_unit = match evidence {
                Some(UnitEvidence::Limits(_)) => None,
                Some(UnitEvidence::Size(unit) | UnitEvidence::Stated(unit))
                    if unit == *required_unit =>
                {
                    None
                }
                _ if bare_units.contains(required_unit)
                    && !(requirement.zone().is_some() && has_zone_in_other_unit) =>
                {
                    None
                }
                _ if !matches!(required_unit.name(), "mm" | "in") => None,
                _ => match other_units.clone().find(|(_, is_proven)| *is_proven) {
                    Some(&(unit, _))
                        if matches!(unit.name(), "mm" | "in")
                            && shown_units.iter().all(|(other, _)| *other == unit) =>
                    {
                        Some(InferredUnit::Known(unit.clone()))
                    }
                    // Micrometers are used for zones, and never for sizes.
                    _ if other_units
                        .clone()
                        .any(|(unit, _)| unit.name() != "um" || requirement.zone().is_some()) =>
                    {
                        Some(InferredUnit::Unclear)
                    }
                    _ => None,
                },
            };
        }
    }
}

fn unit_evidence(
    item: &MeasuredItem,
    first_value: Option<(&Decimal, Option<&Unit>)>,
    requirement: &Requirement,
) -> Option<UnitEvidence> {
    let limits_unit = item.stated_limits.as_ref().and_then(|limits| limits.unit.as_ref());
    if let Some(unit) = first_value.and_then(|(_, unit)| unit).or(limits_unit) {
        let is_length = unit.quantity_kind() == QuantityKind::Length;
        return is_length.then(|| UnitEvidence::Stated(unit.clone()));
    }
    if let Some(unit) = unit_proven_by_limits(item, requirement) {
        return Some(UnitEvidence::Limits(unit));
    }
    let (value, _) = first_value?;
    let dimension = requirement.dimension()?;
    let (lower, upper) = dimension.limits();
    // A size with only a maximum may be any fraction of it.
    let size = dimension.unit.to_millimeters(&lower.filter(|_| upper.is_some())?);
    let largest_size = dimension.unit.to_millimeters(&upper?);
    let margin = MAX_RELATIVE_SIZE_ERROR * size;
    let mut units = ["mm", "in"].into_iter().filter_map(Unit::from_name).filter(|unit| {
        size > 0.0 && (size - margin..=largest_size + margin).contains(&unit.to_millimeters(value))
    });
    units.next().filter(|_| units.next().is_none()).map(UnitEvidence::Size)
}
