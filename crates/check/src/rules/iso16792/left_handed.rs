use hextag_diagnostic::Severity;
use hextag_model::CoordinateSystem;

use super::skew_axes::format_axes;
use super::statements::normalize_words;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/left-handed",
    severity: Severity::Warning,
    clause: "ISO 16792 5.2.2",
    summary: "A left-handed coordinate system that the file does not declare as one",
    rationale: "Anyone who assumes that it is right-handed makes or measures the mirror image of \
        the part.",
    example: "X = (1, 0, 0), Y = (0, 1, 0), Z = (0, 0, -1)",
    advice: "reverse one axis, or state LEFT-HANDED COORDINATE SYSTEM in a note if it is meant",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let data_set = context.data_set();
    let has_left_handed_note = std::cell::LazyCell::new(|| {
        data_set.statements.iter().any(|statement| {
            let words = normalize_words(&statement.text);
            words.contains("left hand") && words.contains("coordinate")
        })
    });
    for CoordinateSystem { source_object: system_object, axes } in &data_set.coordinate_systems {
        let [x, y, z] = axes.map(|axis| axis.normalized().unwrap_or_default());
        let is_named_left_handed = || {
            system_object
                .name
                .as_deref()
                .is_some_and(|name| normalize_words(name).contains("left hand"))
        };
        // Axes that lie almost in one plane are neither left- nor right-handed.
        if x.cross(y).dot(z) < -0.5 && !is_named_left_handed() && !*has_left_handed_note {
            let message = format!("coordinate system {system_object} is left-handed");
            reporter
                .report(system_object.line_number, message)
                .with_offending_value(format_axes(axes));
        }
    }
}
