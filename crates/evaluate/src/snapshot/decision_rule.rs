//! A part's decision rule, worked out for one instance.

use hextag_model::{
    Characteristic, Decimal, DecisionRule, DecisionRuleKind, Requirement, StatedUncertainty, Unit,
};

/// A converted or calculated uncertainty is rounded up to this many significant digits.
const UNCERTAINTY_DIGITS: i32 = 3;
const MAX_UNCERTAINTY_PLACES: i32 = 30;

/// The rule that one instance's values are judged by. Its uncertainties are in the requirement's unit.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum InstanceDecisionRule {
    #[default]
    Simple,
    Rounding,
    GuardBand {
        /// The keys are the devices' names and serial numbers, in lowercase.
        uncertainty_by_device: Vec<(String, Decimal)>,
        /// The uncertainty of a value from any other device.
        default_uncertainty: Option<Decimal>,
    },
}

impl InstanceDecisionRule {
    /// A figure for the tag comes first, then the device's accuracy, and then a figure for the part.
    pub(super) fn new(
        rule: &DecisionRule,
        characteristic: &Characteristic,
        requirement: &Requirement,
        part_size_mm: f64,
    ) -> Self {
        match rule.kind {
            DecisionRuleKind::Simple => return Self::Simple,
            DecisionRuleKind::Rounding => return Self::Rounding,
            DecisionRuleKind::GuardBand => {}
        }
        let largest_stated = |applies: &dyn Fn(&StatedUncertainty) -> bool| {
            let figures = rule.stated_uncertainties.iter().filter(|stated| applies(stated));
            let in_required_unit =
                figures.filter_map(|StatedUncertainty { uncertainty, .. }| {
                    let required_unit = requirement.unit()?;
                    let value =
                        uncertainty.unit.convert_difference(&uncertainty.value, required_unit)?;
                    Some(if uncertainty.unit == *required_unit {
                        value
                    } else {
                        rounded_up(&value)
                    })
                });
            in_required_unit.max()
        };
        let for_tag = largest_stated(&|stated| {
            stated.characteristic_uuid.is_some_and(|uuid| characteristic.has_or_had_uuid(uuid))
        });
        let uncertainty_by_device = match for_tag {
            Some(_) => Vec::new(),
            None => device_uncertainties(rule, requirement, part_size_mm).unwrap_or_default(),
        };
        let default_uncertainty =
            for_tag.or_else(|| largest_stated(&|stated| stated.characteristic_uuid.is_none()));
        Self::GuardBand { uncertainty_by_device, default_uncertainty }
    }

    pub fn kind(&self) -> DecisionRuleKind {
        match self {
            Self::Simple => DecisionRuleKind::Simple,
            Self::Rounding => DecisionRuleKind::Rounding,
            Self::GuardBand { .. } => DecisionRuleKind::GuardBand,
        }
    }

    /// The guard band for a value from `device`. If several devices have that name, the largest counts.
    pub(crate) fn guard_band_for(&self, device: Option<&str>) -> Option<&Decimal> {
        let Self::GuardBand { uncertainty_by_device, default_uncertainty } = self else {
            return None;
        };
        let device = device.map(device_key);
        let listed = uncertainty_by_device.iter().filter(|(key, _)| Some(key) == device.as_ref());
        listed.map(|(_, uncertainty)| uncertainty).max().or(default_uncertainty.as_ref())
    }

    /// How far inside its limits a value must be to pass whatever its device. `None` if no distance
    /// is enough, because a device may have no uncertainty.
    pub fn widest_guard_band(&self) -> Option<Decimal> {
        let Self::GuardBand { uncertainty_by_device, default_uncertainty } = self else {
            return Some(Decimal::default());
        };
        let listed = uncertainty_by_device.iter().map(|(_, uncertainty)| uncertainty);
        Some(listed.fold(default_uncertainty.as_ref()?, Ord::max).clone())
    }
}

fn device_key(name: &str) -> String {
    name.trim().to_lowercase()
}

/// `None` unless the requirement is a length, since a device's accuracy is given for lengths.
fn device_uncertainties(
    rule: &DecisionRule,
    requirement: &Requirement,
    part_size_mm: f64,
) -> Option<Vec<(String, Decimal)>> {
    let millimeter = Unit::from_name("mm")?;
    let unit = requirement.unit()?;
    let length_mm = match requirement.dimension() {
        Some(dimension) => {
            let (lower, upper) = dimension.limits();
            let limits = lower.into_iter().chain(upper);
            unit.convert(&limits.map(|limit| (-&limit).max(limit)).max()?, &millimeter)?
        }
        // A geometric tolerance may relate any two places on the part.
        None => Decimal::new(part_size_mm.ceil() as i64, 0),
    };
    let mut uncertainties = Vec::new();
    for device in &rule.devices {
        let uncertainty = millimeter.convert_difference(&device.for_length_mm(&length_mm), unit)?;
        for name in [&device.name].into_iter().chain(&device.serial_number) {
            uncertainties.push((device_key(name), rounded_up(&uncertainty)));
        }
    }
    Some(uncertainties)
}

fn rounded_up(uncertainty: &Decimal) -> Decimal {
    let exponent = uncertainty.to_f64().log10().floor().clamp(-99.0, 99.0) as i32;
    let places = (UNCERTAINTY_DIGITS - 1 - exponent).clamp(0, MAX_UNCERTAINTY_PLACES) as u32;
    let mut rounded = uncertainty.rounded_to(places);
    if rounded < *uncertainty {
        rounded = &rounded + &Decimal::new(1, places);
    }
    rounded.without_trailing_zeros()
}
