//! How far a device must reach for a requirement, and how accurate it must be.

use hextag_diagnostic::Diagnostic;
use hextag_model::{FeatureType, QuantityKind};
use hextag_plan::equipment::{Device, RuleInputs};

use super::rejection::Rejection;
use crate::codes;

/// The allowance for floating-point rounding, so that a ratio or a reach that is met exactly
/// passes.
const EPSILON: f64 = 1e-9;

/// What a device has to measure. Lengths are in millimeters.
pub(super) struct MeasuringTask {
    /// The length that is measured.
    length_mm: Option<f64>,
    /// The lower and upper limit of that length.
    limits_mm: [Option<f64>; 2],
    /// The width of the tolerance, or the reason why there is no width.
    tolerance_mm: Result<f64, &'static str>,
}

impl MeasuringTask {
    pub fn new(rule_inputs_by_feature: &[RuleInputs]) -> Self {
        let requirement = rule_inputs_by_feature[0].requirement;
        let spans = || rule_inputs_by_feature.iter().filter_map(feature_span);
        let longest_span = spans().reduce(f64::max);
        let without_limits = |length, tolerance| Self {
            length_mm: length,
            limits_mm: [None; 2],
            tolerance_mm: tolerance,
        };
        if let Some(zone) = requirement.zone() {
            let length = match rule_inputs_by_feature[0].part_size_mm {
                // A datum may be anywhere on the part, so the device must span the part's diagonal.
                Some([x, y, z]) if !zone.datums.is_empty() => Some(x.hypot(y).hypot(z)),
                _ => longest_span,
            };
            let size = zone.unit.to_millimeters(&zone.size);
            let tolerance =
                if size > 0.0 { Ok(size) } else { Err("the tolerance is zero before bonus") };
            return without_limits(length, tolerance);
        }
        let Some(dimension) = requirement.dimension() else {
            return without_limits(longest_span, Err("the requirement has no numeric limits"));
        };
        let unit = &dimension.unit;
        let (lower, upper) = dimension.limits();
        let tolerance_in_si = match (&lower, &upper) {
            (Some(lower), Some(upper)) => Ok((upper - lower).to_f64() * unit.si_factor().to_f64()),
            _ => Err("the requirement does not have two limits"),
        };
        match unit.quantity_kind() {
            QuantityKind::Length => {
                let size = dimension.nominal.as_ref().or(upper.as_ref()).or(lower.as_ref());
                Self {
                    length_mm: size.map(|size| unit.to_millimeters(size).abs()).or(longest_span),
                    limits_mm: [lower, upper].map(|limit| Some(unit.to_millimeters(&limit?).abs())),
                    tolerance_mm: tolerance_in_si.map(|meters| meters * 1000.0),
                }
            }
            // An angle's tolerance is the arc that it sweeps at the end of its shorter side.
            QuantityKind::Angle => {
                let shorter_side_length =
                    spans().reduce(f64::min).ok_or("the length of the angle's sides is not known");
                without_limits(
                    longest_span,
                    tolerance_in_si.and_then(|radians| Ok(radians * shorter_side_length?)),
                )
            }
            _ => without_limits(longest_span, Err("the requirement is not a length or an angle")),
        }
    }

    /// An error says why the device's range does not cover the task.
    pub fn check_reach(
        &self,
        device: &Device,
        part_size: Option<[f64; 3]>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Rejection> {
        let name = &device.name;
        let lengths = || self.limits_mm.into_iter().chain([self.length_mm]).flatten();
        match (&device.axis_ranges_mm[..], part_size, lengths().reduce(f64::max)) {
            // A gage is made for the size that it checks.
            ([], ..) if device.belongs_to_class("GAGE") => {}
            ([], ..) => {
                let message = format!("the measuring range of {name} is not known");
                warnings.push(Diagnostic::warning(codes::RANGE_NOT_CHECKED, message));
            }
            (&[x, y, z], Some(part), _) => {
                let volume = [x, y, z];
                if part.iter().zip(volume).any(|(side, travel)| *side > travel + EPSILON) {
                    return Err(Rejection::PartTooLarge { part, volume });
                }
            }
            ([reach, ..], _, Some(longest)) if longest > reach + EPSILON => {
                return Err(Rejection::AboveRange { range_end: *reach, length: longest });
            }
            ([_, _, _], None, _) => {
                let message = format!("the part's size is not known, so it may not fit in {name}");
                warnings.push(Diagnostic::warning(codes::RANGE_NOT_CHECKED, message));
            }
            (_, _, None) => {
                let message = format!(
                    "the range of {name} was not checked: the length to measure is not known"
                );
                warnings.push(Diagnostic::warning(codes::RANGE_NOT_CHECKED, message));
            }
            (_, _, Some(longest)) => {
                let shortest = lengths().fold(longest, f64::min);
                // A laser tracker's minimum range is its distance from the part, not a size.
                if !device.belongs_to_class("UNIVERSAL_DEVICE")
                    && let Some(minimum) = device.min_length_mm
                    && shortest + EPSILON < minimum
                {
                    return Err(Rejection::BelowRange { range_start: minimum, length: shortest });
                }
            }
        }
        Ok(())
    }

    /// Returns the ratio of the tolerance to the device's error, if both are known. A ratio below
    /// `min_ratio` is an error.
    pub fn check_accuracy(
        &self,
        device: &Device,
        min_ratio: f64,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<f64>, Rejection> {
        let name = &device.name;
        let tolerance = match self.tolerance_mm {
            Ok(tolerance) => tolerance,
            Err(reason) => {
                let message = format!("the accuracy of {name} was not checked: {reason}");
                warnings.push(Diagnostic::warning(codes::ACCURACY_NOT_CHECKED, message));
                return Ok(None);
            }
        };
        let check_ratio = |error: f64, error_name: &'static str| {
            let ratio = tolerance / error;
            if ratio + EPSILON < min_ratio {
                return Err(Rejection::NotAccurateEnough {
                    tolerance,
                    error,
                    error_name,
                    ratio: ratio + EPSILON,
                    min_ratio,
                });
            }
            Ok(ratio.is_finite().then_some(ratio))
        };
        // No device is more accurate than its resolution.
        let resolution_ratio = match device.resolution_mm {
            Some(resolution) => check_ratio(resolution, "resolution")?,
            None => None,
        };
        let Some(accuracy) = device.accuracy else {
            let message = format!("the accuracy of {name} is not known");
            warnings.push(Diagnostic::warning(codes::ACCURACY_NOT_CHECKED, message));
            return Ok(None);
        };
        if self.length_mm.is_none() && accuracy.error_per_length > 0.0 {
            let message =
                format!("the error of {name} depends on the length to measure, which is not known");
            warnings.push(Diagnostic::warning(codes::ACCURACY_NOT_CHECKED, message));
        }
        let error_ratio = check_ratio(accuracy.error_at(self.length_mm.unwrap_or(0.0)), "error")?;
        Ok(error_ratio.into_iter().chain(resolution_ratio).reduce(f64::min))
    }
}

/// The distance across a feature. A circle's length is its circumference, so its diameter is used.
fn feature_span(rule_inputs: &RuleInputs) -> Option<f64> {
    match rule_inputs.feature {
        Some(feature) if feature.feature_type == FeatureType::Circle => feature.size_mm,
        _ => rule_inputs.feature_length_mm,
    }
}
