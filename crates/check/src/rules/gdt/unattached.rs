use hextag_diagnostic::Severity;
use hextag_model::{CharacteristicFamily, CharacteristicKind, Modifier, RequirementOrigin};
use hextag_xml::Node;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/unattached",
    severity: Severity::Warning,
    clause: "ISO 16792 7.3.2",
    summary: "A dimension or tolerance that is attached to nothing",
    rationale: "Nothing says where to measure it.",
    example: "A flatness whose face was deleted",
    advice: "attach it to its faces in the CAD system",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    // A plan made from a drawing has no features, so none of its requirements can be attached.
    let has_features = |root: Node| {
        root.children_at("Features/FeatureNominals")
            .chain(root.children_at("Product/TopologySet"))
            .next()
            .is_some()
    };
    if context.ledger().is_some() || context.qif_root().is_some_and(|root| !has_features(root)) {
        return;
    }
    for annotation in context.annotations() {
        // On a drawing, extension lines and leaders say where to measure.
        if annotation.sheet_callout.is_some()
            || annotation.sites.iter().any(|site| !site.features.is_empty())
        {
            continue;
        }
        let requirement = &annotation.facets[0];
        let family = requirement.kind.family();
        let needs_feature = family.is_geometric()
            || matches!(
                family,
                CharacteristicFamily::Size(_)
                    | CharacteristicFamily::BetweenFeatures(_)
                    | CharacteristicFamily::FromOrigin(_)
            );
        let is_marked_general = requirement.has_modifier(&Modifier::AllOver)
            || requirement
                .remarks
                .iter()
                .any(|remark| remark.to_uppercase().contains("UNLESS OTHERWISE"));
        // CAD systems export a general tolerance as a profile with three datums and no faces.
        let is_general = is_marked_general
            || requirement.kind == CharacteristicKind::SurfaceProfile
                && requirement.zone().is_some_and(|zone| zone.datums.len() == 3);
        let is_from_outside_model = annotation
            .source_identity
            .lifecycle
            .as_ref()
            .is_some_and(|lifecycle| lifecycle.requirement_origin != RequirementOrigin::Model);
        let has_entities = || {
            context.annotation_node(annotation).is_some_and(|node| {
                ["EntityInternalIds", "FeatureZoneIds"]
                    .iter()
                    .any(|name| node.child(name).is_some())
            })
        };
        if needs_feature
            && requirement.needs_verification()
            && !is_general
            && !is_from_outside_model
            && !has_entities()
        {
            let message = format!("`{requirement}` is attached to nothing");
            reporter.report(annotation, message).with_offending_value(requirement);
        }
    }
}
