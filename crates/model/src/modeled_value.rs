//! The value that a dimension has in the geometry of its features.

use std::sync::Arc;

use crate::decimal::Decimal;
use crate::feature::{Feature, FeatureType};
use crate::kind::CharacteristicKind;
use crate::requirement::{Control, Dimension, Requirement};
use crate::unit::{QuantityKind, Unit};

/// The noise in a value that is exact in its model, in millimeters or degrees.
const NOISE: f64 = 2e-6;

/// The value in millimeters or degrees, if a dimension of this kind has one on these features.
pub fn modeled_value(kind: CharacteristicKind, features: &[Arc<Feature>]) -> Option<f64> {
    use CharacteristicKind as Kind;
    match (kind, features) {
        (Kind::Diameter | Kind::SphericalDiameter, [first, ..]) => first.size_mm,
        (Kind::Radius | Kind::SphericalRadius, [first, ..]) => Some(first.size_mm? / 2.0),
        // An angle on two angled faces may be that of either one, or that between them.
        (Kind::Angle, [faces]) if faces.feature_type == FeatureType::Slab => None,
        (Kind::Angle, [cone]) => Some(2.0 * cone.half_angle_degrees?),
        (Kind::Angle | Kind::AngleBetween | Kind::AngleFrom, [a, b]) => angle_between(a, b),
        (Kind::Depth, [hole]) => hole.length_mm,
        (Kind::Depth, [_, floor, entry]) => distance_between(floor, entry),
        (Kind::Depth, [hole, entry]) if hole.is_cylinder() => {
            let height = (hole.position? - entry.position?).dot(entry.direction?).abs();
            Some(height + hole.length_mm? / 2.0)
        }
        (Kind::Depth | Kind::Length | Kind::Width | Kind::Height | Kind::Thickness, [a, b])
        | (Kind::DistanceBetween | Kind::DistanceFrom, [a, b]) => distance_between(a, b),
        _ => None,
    }
}

fn is_plane(feature: &Feature) -> bool {
    feature.feature_type == FeatureType::Plane
}

fn has_plane_or_axis(feature: &Feature) -> bool {
    is_plane(feature) || feature.is_cylinder() || feature.feature_type == FeatureType::Cone
}

/// The distance between two planes, axes or centers that are parallel.
fn distance_between(a: &Feature, b: &Feature) -> Option<f64> {
    let is_measurable = |feature: &Feature| {
        has_plane_or_axis(feature) || feature.feature_type == FeatureType::Sphere
    };
    if is_measurable(a) && is_measurable(b) && angle_between(a, b).is_none() {
        a.distance_to(b)
    } else {
        None
    }
}

/// The angle that two planes include, or the acute angle with an axis. `None` if they are parallel.
fn angle_between(a: &Feature, b: &Feature) -> Option<f64> {
    if !has_plane_or_axis(a) || !has_plane_or_axis(b) {
        return None;
    }
    let (first, second) = (a.direction?, b.direction?);
    let (sine, cosine) = (first.cross(second).length(), first.dot(second));
    let degrees = match (is_plane(a), is_plane(b)) {
        (true, true) => sine.atan2(-cosine),
        (false, false) => sine.atan2(cosine.abs()),
        _ => cosine.abs().atan2(sine),
    }
    .to_degrees();
    // This is the limit at which `Vector::is_parallel` calls two directions parallel.
    (0.006..179.994).contains(&degrees).then_some(degrees)
}

/// How many millimeters or degrees one `unit` is.
fn geometry_scale(unit: &Unit) -> f64 {
    let si_factor = unit.si_factor().to_f64();
    if unit.quantity_kind() == QuantityKind::Angle {
        si_factor.to_degrees()
    } else {
        si_factor * 1e3
    }
}

/// The decimal places that resolve about a micrometer, or a hundredth of a degree.
fn usual_places(unit: &Unit) -> u32 {
    let resolution = if unit.quantity_kind() == QuantityKind::Angle { 0.01 } else { 0.001 };
    (geometry_scale(unit) / resolution).log10().round().clamp(0.0, 9.0) as u32
}

/// A modeled value in `unit`, as a designer would write it: `.28125` keeps its digits, while
/// `24.99999998` becomes `25`, and `113.137085` becomes `113.137`.
pub fn nominal_for(value: f64, unit: &Unit) -> Decimal {
    let scale = geometry_scale(unit);
    let rounded = |places: u32| {
        Decimal::new((value / scale * 10f64.powi(places as i32)).round() as i64, places)
    };
    let longer = rounded(usual_places(unit) + 1);
    let is_exact = (longer.to_f64() * scale - value).abs() < NOISE;
    if is_exact { longer } else { rounded(usual_places(unit)) }.without_trailing_zeros()
}

impl Requirement {
    /// The dimension with no tolerance that states a modeled value.
    pub fn from_modeled_value(kind: CharacteristicKind, value: f64, unit: &Unit) -> Self {
        let dimension = Dimension::new(unit.clone(), Some(nominal_for(value, unit)), None);
        Self::new(kind, Control::Dimension(dimension.into()))
    }

    /// The modeled value as a callout in this dimension's unit, such as `⌀18`.
    pub fn modeled_callout(&self, features: &[Arc<Feature>]) -> Option<String> {
        let value = modeled_value(self.kind, features)?;
        Some(Self::from_modeled_value(self.kind, value, &self.dimension()?.unit).to_string())
    }

    /// Whether this dimension states the modeled value: by its nominal, or if it has none, by its
    /// limits. An angle may be stated by its supplement.
    pub fn agrees_with_geometry(&self, features: &[Arc<Feature>]) -> bool {
        let (Some(dimension), Some(value)) = (self.dimension(), modeled_value(self.kind, features))
        else {
            return false;
        };
        let scale = geometry_scale(&dimension.unit);
        let states = |value: f64| match &dimension.nominal {
            Some(nominal) => {
                // `16` does not stand for 16.4, but `.281` does stand for .28125.
                let fewest_places = usual_places(&dimension.unit).saturating_sub(1);
                let places = nominal.decimal_places().clamp(fewest_places, fewest_places + 1);
                let rounding = 0.5 * 10f64.powi(-(places as i32)) * scale;
                (nominal.to_f64() * scale - value).abs() <= rounding + NOISE
            }
            None => {
                let (lower, upper) = dimension.limits();
                lower.is_none_or(|lower| lower.to_f64() * scale <= value + NOISE)
                    && upper.is_none_or(|upper| upper.to_f64() * scale >= value - NOISE)
            }
        };
        states(value)
            || dimension.unit.quantity_kind() == QuantityKind::Angle && states(180.0 - value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nominal_keeps_the_digits_that_were_designed_and_no_others() {
        for (value, unit, expected) in [
            (24.999_999_98, "mm", "25"),
            (24.999_98, "mm", "25"),
            (7.9375, "mm", "7.9375"),
            (80.0 * 2f64.sqrt(), "mm", "113.137"),
            (7.143_750_000_1, "in", "0.28125"),
            (6.35, "in", "0.25"),
            (10.0, "in", "0.3937"),
            (1200.0, "mm", "1200"),
            (117.999_999_6, "deg", "118"),
            (0.5f64.atan().to_degrees(), "deg", "26.57"),
        ] {
            assert_eq!(nominal_for(value, &Unit::from_name(unit).unwrap()).to_string(), expected);
        }
    }
}
