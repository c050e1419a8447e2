//! Checks that a displayed dimension equals the model's value after rounding (ISO
//! 16792 §9.2.2, §9.3.3).

use hextag_model::{
    Annotation, Decimal, Dimension, MeasurementSite, QuantityKind, Requirement, Tolerance,
};

use crate::LintContext;
use crate::reporter::Reporter;

/// How much translating geometry between formats may change a value, in millimeters or degrees.
const MAX_TRANSLATION_NOISE: f64 = 1e-4;
/// Decimal places beyond these come from binary floating point, not from the designer.
const MAX_DECIMAL_PLACES: u32 = 9;

/// Returns every value that a requirement may refer to at a site, in millimeters or degrees, with
/// the most likely first. The list is empty if the geometry does not give these values. A site is
/// the feature, or group of features, that one instance applies to.
pub(super) type MeasureOnModel = fn(&Requirement, &MeasurementSite) -> Vec<f64>;

/// Reports one finding for each dimension that disagrees with the model at any of its sites.
pub(super) fn report_conflicts(
    context: &LintContext,
    reporter: &mut Reporter,
    measure_on_model: MeasureOnModel,
) {
    for (annotation, requirement) in context.requirements() {
        let Some(displayed_dimension) = DisplayedDimension::new(annotation, requirement) else {
            continue;
        };
        let mut conflicts = annotation.sites.iter().filter_map(|site| {
            let values = measure_on_model(requirement, site);
            let likeliest_value = *values.first()?;
            let agrees = values.iter().any(|&value| displayed_dimension.agrees_with(value));
            (!agrees && likeliest_value.is_finite()).then_some((site, likeliest_value))
        });
        let Some((site, value)) = conflicts.next() else { continue };
        let other_sites_phrase = match conflicts.count() {
            0 => String::new(),
            1 => ", and at 1 other place".to_owned(),
            count => format!(", and at {count} other places"),
        };
        let names: Vec<_> =
            site.features.iter().take(2).map(|feature| feature.name.as_str()).collect();
        let is_zero = value < MAX_TRANSLATION_NOISE;
        let value_text = format!(
            "{} {}",
            displayed_dimension.format_model_value(value),
            displayed_dimension.dimension.unit
        );
        let message = format!(
            "`{requirement}` conflicts with the model, which measures {value_text} at {}{other_sites_phrase}",
            names.join(" and ")
        );
        let finding = reporter.report(annotation, message).with_offending_value(value_text);
        if is_zero {
            finding.with_advice(
                "both ends are at the same position: attach one to the face that it is measured from", []);
        }
    }
}

/// A number as it is displayed, in its dimension's unit.
#[derive(Clone, Copy)]
struct DisplayedNumber {
    value: f64,
    decimal_places: u32,
}

impl DisplayedNumber {
    fn from_decimal(value: &Decimal) -> Self {
        let value = value.without_float_noise();
        Self {
            value: value.to_f64(),
            decimal_places: value.decimal_places().min(MAX_DECIMAL_PLACES),
        }
    }

    /// Whether the model's value rounds to this number. ISO 80000-1 rounds a half either to even or
    /// upward, and both are accepted.
    fn is_rounding_of(self, model_value: f64, noise: f64) -> bool {
        let step = 0.1f64.powi(self.decimal_places as i32);
        let excess = model_value - self.value;
        let is_half = (excess.abs() - step / 2.0).abs() < (step / 1e3).min(noise);
        let is_even = (self.value / step).round() % 2.0 == 0.0;
        excess.abs() <= noise
            || if is_half { excess < 0.0 || is_even } else { excess.abs() < step / 2.0 }
    }
}

struct DisplayedDimension<'a> {
    dimension: &'a Dimension,
    mm_or_degrees_per_unit: f64,
    nominal: Option<DisplayedNumber>,
    /// The lower limit, then the upper.
    limits: [Option<DisplayedNumber>; 2],
}

impl<'a> DisplayedDimension<'a> {
    fn new(annotation: &Annotation, requirement: &'a Requirement) -> Option<Self> {
        let dimension = requirement.dimension()?;
        // A range or a standard deviation of sizes is not itself a size (ISO 14405-1).
        let is_range_of_sizes =
            requirement.modifiers.iter().any(|modifier| matches!(modifier.code(), "SR" | "SQ"));
        // One callout for a hole and its counterbore does not say which feature has which size.
        let is_callout_shared =
            annotation.facets.iter().filter(|facet| facet.kind == requirement.kind).count() > 1;
        let factor = dimension.unit.si_factor().to_f64();
        if is_range_of_sizes || is_callout_shared {
            return None;
        }
        let mm_or_degrees_per_unit = match dimension.unit.quantity_kind() {
            QuantityKind::Length => factor * 1000.0,
            QuantityKind::Angle => factor.to_degrees(),
            _ => return None,
        };
        let (lower, upper) = dimension.limits();
        let [lower, nominal, upper] = [&lower, &dimension.nominal, &upper]
            .map(|value| value.as_ref().map(DisplayedNumber::from_decimal));
        // A signed distance has its direction in its sign (ISO 16792 §9.2.2 b).
        let is_negative = nominal.or(upper).is_some_and(|number| number.value < 0.0);
        let negate = |number: Option<DisplayedNumber>| {
            number.map(|number| DisplayedNumber { value: -number.value, ..number })
        };
        if is_negative {
            return Some(Self {
                dimension,
                mm_or_degrees_per_unit,
                nominal: negate(nominal),
                limits: [upper, lower].map(negate),
            });
        }
        Some(Self { dimension, mm_or_degrees_per_unit, nominal, limits: [lower, upper] })
    }

    fn agrees_with(&self, model_value: f64) -> bool {
        let model_value = model_value / self.mm_or_degrees_per_unit;
        let noise = MAX_TRANSLATION_NOISE / self.mm_or_degrees_per_unit;
        let [lower, upper] = self.limits;
        let is_within_limits = lower.is_none_or(|lower| {
            model_value > lower.value || lower.is_rounding_of(model_value, noise)
        }) && upper.is_none_or(|upper| {
            model_value < upper.value || upper.is_rounding_of(model_value, noise)
        });
        match (self.nominal, &self.dimension.tolerance) {
            // Only the limits are displayed, and a model may be at any condition between them (ISO
            // 16792 §6.1).
            (Some(nominal), Some(Tolerance::Limits { .. })) => {
                is_within_limits || (model_value - nominal.value).abs() <= noise
            }
            // A file may drop the zeros of `8.00`, and 8.3 rounds to 8. So the limits must hold
            // too, unless the model lies between the limits and a nominal that is outside them. A
            // fit can have such a nominal.
            (Some(nominal), _) => {
                let mut bounds = self.limits.iter().flatten().map(|limit| limit.value);
                let is_toward_nominal =
                    |bound: f64| (model_value - bound) * (model_value - nominal.value) <= 0.0;
                nominal.is_rounding_of(model_value, noise)
                    && (is_within_limits
                        || (model_value - nominal.value).abs() <= noise
                        || bounds.any(is_toward_nominal))
            }
            (None, _) => is_within_limits,
        }
    }

    /// Formats a model value in the dimension's unit, with up to two more decimal places than the
    /// dimension shows.
    fn format_model_value(&self, model_value: f64) -> String {
        let numbers = self.limits.iter().chain([&self.nominal]).flatten();
        let places = numbers.map(|number| number.decimal_places).max().unwrap_or(0) as usize + 2;
        let text = format!("{:.places$}", model_value / self.mm_or_degrees_per_unit);
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}
