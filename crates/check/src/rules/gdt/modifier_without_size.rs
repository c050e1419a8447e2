use hextag_diagnostic::Severity;
use hextag_model::{Annotation, CharacteristicFamily, CharacteristicKind, FeatureType, Modifier};

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/modifier-without-size",
    severity: Severity::Error,
    clause: "ISO 2692; ASME Y14.5",
    summary: "Ⓜ or Ⓛ on a feature with no size, or on a tolerance that cannot have it",
    rationale: "Bonus tolerance comes from the size of the feature. Without a size, it cannot be \
        calculated.",
    example: "⟂ | 0.1 Ⓜ | A on a single plane",
    advice: "remove the modifier, or attach the frame to the width or the diameter",
    actions: &[],
    check,
};

/// Two planes face the same way if the cosine between their normals exceeds this.
const MIN_SAME_DIRECTION_COSINE: f64 = 0.999;

fn check(context: &LintContext, reporter: &mut Reporter) {
    for (annotation, requirement) in context.requirements() {
        let is_material_condition = |modifier: &&Modifier| {
            matches!(modifier, Modifier::MaximumMaterial | Modifier::LeastMaterial)
        };
        if requirement.zone().is_none() {
            continue;
        }
        let Some(modifier) = requirement.modifiers.iter().find(is_material_condition) else {
            continue;
        };
        let controls_surface = matches!(
            requirement.kind.family(),
            CharacteristicFamily::Profile | CharacteristicFamily::Runout
        ) || matches!(
            requirement.kind,
            CharacteristicKind::Circularity | CharacteristicKind::Cylindricity
        );
        let cause = if controls_surface {
            "this kind of tolerance controls a surface"
        } else if has_no_size(annotation) {
            "it is on a plane, which has no size"
        } else {
            continue;
        };
        let message = format!("`{requirement}` has {}, but {cause}", modifier.symbol());
        reporter.report(annotation, message).with_offending_value(modifier.symbol());
    }
}

/// Whether all the features are planes that face the same way. Planes that face opposite ways may
/// be the walls of a width, which has a size.
fn has_no_size(annotation: &Annotation) -> bool {
    let features = || annotation.sites.iter().flat_map(|site| &site.features);
    let Some(first_normal) = features().next().and_then(|feature| feature.direction) else {
        return false;
    };
    features().all(|feature| {
        feature.feature_type == FeatureType::Plane
            && feature
                .direction
                .is_some_and(|normal| normal.dot(first_normal) > MIN_SAME_DIRECTION_COSINE)
    })
}
