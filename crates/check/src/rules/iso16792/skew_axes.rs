use hextag_diagnostic::Severity;
use hextag_geometry::Vector;
use hextag_model::CoordinateSystem;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/skew-axes",
    severity: Severity::Warning,
    clause: "ISO 16792 5.2.2",
    summary: "A coordinate system whose axes are not at right angles, or have no direction",
    rationale: "Each program squares such axes in its own way, so the same coordinates mean \
        different places.",
    example: "X = (1, 0, 0), Y = (0.1, 0.995, 0), Z = (0, 0, 1)",
    advice: "define the coordinate system again in the CAD model, with three perpendicular axes",
    actions: &[],
    check,
};

/// The largest cosine between perpendicular axes whose directions are rounded to four places.
const MAX_ROUNDING_COSINE: f64 = 2e-4;

fn check(context: &LintContext, reporter: &mut Reporter) {
    for CoordinateSystem { source_object: system_object, axes } in
        &context.data_set().coordinate_systems
    {
        let problem = match axes.map(Vector::normalized) {
            [Some(x), Some(y), Some(z)] => {
                let pairs = [("X and Y", x.dot(y)), ("Y and Z", y.dot(z)), ("Z and X", z.dot(x))];
                let Some((pair, cosine)) =
                    pairs.into_iter().find(|(_, cosine)| cosine.abs() > MAX_ROUNDING_COSINE)
                else {
                    continue;
                };
                format!("{pair} at {:.2}°, not 90°", cosine.clamp(-1.0, 1.0).acos().to_degrees())
            }
            _ => "an axis with no direction".to_owned(),
        };
        let message = format!("coordinate system {system_object} has {problem}");
        reporter.report(system_object.line_number, message).with_offending_value(format_axes(axes));
    }
}

pub(super) fn format_axes(axes: &[Vector; 3]) -> String {
    let [x, y, z] = axes
        .map(|axis| axis.rounded_to_places(6).0.map(|component| component.to_string()).join(", "));
    format!("X = ({x}), Y = ({y}), Z = ({z})")
}
