//! A requirement's limits in words.

use hextag_model::Requirement;

use crate::requirement_values::RequirementValues;

/// Formats the limits, such as `15.9 to 16.3 mm` or `≤ 0.25 mm`. The text is empty if there are no
/// limits.
pub fn format_limits(requirement: &Requirement) -> String {
    let RequirementValues { lower, upper, tolerance, .. } =
        RequirementValues::from_requirement(requirement);
    let unit = requirement.unit().map_or("", |unit| unit.name());
    match (
        lower.map(|lower| lower.without_float_noise()),
        upper.or(tolerance).map(|upper| upper.without_float_noise()),
    ) {
        (Some(lower), Some(upper)) => format!("{lower} to {upper} {unit}"),
        (Some(lower), None) => format!("≥ {lower} {unit}"),
        (None, Some(upper)) => format!("≤ {upper} {unit}"),
        (None, None) => String::new(),
    }
}
