//! Whether a dimension is its model value, rounded (9.2.2, 9.3.3).

use hextag_model::{Annotation, Decimal, Dimension, Measure, Requirement, Site, Tolerance};

use crate::Subject;
use crate::finding::Found;

/// What translating geometry may change, in millimetres or degrees.
const NOISE: f64 = 1e-4;
/// Places beyond these are the tail of a binary number.
const MAX_PLACES: u32 = 9;

/// Every value that a requirement may be taken to state at a site, in millimetres or degrees, the
/// plainest first. None if the geometry does not tell.
pub(super) type Query = fn(&Requirement, &Site) -> Vec<f64>;

/// One finding for each dimension that disagrees with the model at any of its sites.
pub(super) fn report(subject: &Subject, found: &mut Found, query: Query) {
    for (annotation, requirement) in subject.requirements() {
        let Some(shown) = Shown::of(annotation, requirement) else { continue };
        let mut conflicts = annotation.sites.iter().filter_map(|site| {
            let values = query(requirement, site);
            let first = values.first().filter(|_| !values.iter().any(|&value| shown.agrees(value)));
            first.filter(|value| value.is_finite()).map(|&value| (site, value))
        });
        let Some((site, value)) = conflicts.next() else { continue };
        let more = match conflicts.count() {
            0 => String::new(),
            1 => ", and at 1 other place".to_owned(),
            more => format!(", and at {more} other places"),
        };
        let names: Vec<_> = site.features.iter().take(2).map(|f| f.name.as_str()).collect();
        let is_nothing = value < NOISE;
        let value = format!("{} {}", shown.in_its_unit(value), shown.dimension.unit);
        let message = format!(
            "`{requirement}` conflicts with the model, which measures {value} at {}{more}",
            names.join(" and ")
        );
        let finding = found.at(annotation, message).value(value);
        if is_nothing {
            finding.hint(
                "both ends are at the same level: attach one to the face that it is measured from",
            );
        }
    }
}

/// A number as it is displayed, in its dimension's unit.
#[derive(Clone, Copy)]
struct Number {
    value: f64,
    places: u32,
}

impl Number {
    fn of(value: &Decimal) -> Self {
        let value = value.tidied();
        Self { value: value.to_f64(), places: value.places().min(MAX_PLACES) }
    }

    /// ISO 80000-1 rounds a half to even or upwards, and either is accepted.
    fn resolves(self, model: f64, noise: f64) -> bool {
        let step = 0.1f64.powi(self.places as i32);
        let excess = model - self.value;
        let is_half = (excess.abs() - step / 2.0).abs() < (step / 1e3).min(noise);
        let is_even = (self.value / step).round() % 2.0 == 0.0;
        excess.abs() <= noise
            || if is_half { excess < 0.0 || is_even } else { excess.abs() < step / 2.0 }
    }
}

struct Shown<'a> {
    dimension: &'a Dimension,
    /// Millimetres or degrees in its unit.
    scale: f64,
    nominal: Option<Number>,
    limits: [Option<Number>; 2],
}

impl<'a> Shown<'a> {
    fn of(annotation: &Annotation, requirement: &'a Requirement) -> Option<Self> {
        let dimension = requirement.dimension()?;
        // A range or a deviation of sizes is no size (ISO 14405-1).
        let is_spread = requirement.modifiers.iter().any(|m| matches!(m.code(), "SR" | "SQ"));
        // One callout for a hole and its counterbore does not say which feature has which size.
        let is_shared = annotation.facets.iter().filter(|f| f.kind == requirement.kind).count() > 1;
        let factor = dimension.unit.factor().to_f64();
        let scale = match dimension.unit.measure() {
            _ if is_spread || is_shared => return None,
            Measure::Length => factor * 1000.0,
            Measure::Angle => factor.to_degrees(),
            _ => return None,
        };
        let (lower, upper) = dimension.limits();
        let [lower, nominal, upper] =
            [&lower, &dimension.nominal, &upper].map(|value| value.as_ref().map(Number::of));
        // A signed distance has its direction in its sign (9.2.2 b).
        let is_signed = nominal.or(upper).is_some_and(|number| number.value < 0.0);
        let flip = |number: Option<Number>| number.map(|n| Number { value: -n.value, ..n });
        Some(match is_signed {
            true => {
                Self { dimension, scale, nominal: flip(nominal), limits: [upper, lower].map(flip) }
            }
            false => Self { dimension, scale, nominal, limits: [lower, upper] },
        })
    }

    fn agrees(&self, model: f64) -> bool {
        let (model, noise) = (model / self.scale, NOISE / self.scale);
        let [lower, upper] = self.limits;
        let is_within = lower
            .is_none_or(|lower| model > lower.value || lower.resolves(model, noise))
            && upper.is_none_or(|upper| model < upper.value || upper.resolves(model, noise));
        match (self.nominal, &self.dimension.tolerance) {
            // Only the limits are displayed, and a model may be at any condition between them (6.1).
            (Some(nominal), Some(Tolerance::Limits { .. })) => {
                is_within || (model - nominal.value).abs() <= noise
            }
            // A file may drop the zeros of `8.00`, and 8.3 rounds to 8. So the limits must hold too,
            // unless the model lies between them and a nominal that is outside them, as a fit's is.
            (Some(nominal), _) => {
                let mut bounds = self.limits.iter().flatten().map(|limit| limit.value);
                let is_near = |bound: f64| (model - bound) * (model - nominal.value) <= 0.0;
                nominal.resolves(model, noise)
                    && (is_within || (model - nominal.value).abs() <= noise || bounds.any(is_near))
            }
            (None, _) => is_within,
        }
    }

    /// With two places more than the dimension shows, where it needs them.
    fn in_its_unit(&self, model: f64) -> String {
        let numbers = self.limits.iter().chain([&self.nominal]).flatten();
        let places = numbers.map(|number| number.places).max().unwrap_or(0) as usize + 2;
        let text = format!("{:.places$}", model / self.scale);
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}
