use hextag_diagnostic::Severity;
use hextag_model::{CharacteristicFamily, CharacteristicKind, Feature, FeatureType, Requirement};

use crate::CheckedFile;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/edge-only",
    severity: Severity::Warning,
    clause: "ISO 16792 7.3.2",
    summary: "A size or a surface tolerance that is attached only to edges",
    rationale: "An edge lies between two faces, so a measuring program cannot tell which one is \
        meant.",
    example: "A flatness attached to the edge where its leader ends",
    advice: "attach it to the face as well",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    for annotation in context.annotations().filter(|annotation| needs_face(&annotation.facets[0])) {
        let mut features = annotation.sites.iter().flat_map(|site| &site.features).peekable();
        if features.peek().is_some() && features.all(|feature| is_edge(context, feature)) {
            let requirement = &annotation.facets[0];
            let message = format!("`{requirement}` is attached only to an edge");
            reporter.report(annotation, message).with_offending_value(requirement);
        }
    }
}

fn needs_face(requirement: &Requirement) -> bool {
    let applies_to_line = matches!(
        requirement.kind,
        CharacteristicKind::Straightness
            | CharacteristicKind::Circularity
            | CharacteristicKind::LineProfile
            | CharacteristicKind::PointProfile
            | CharacteristicKind::CurveLength
    );
    let family = requirement.kind.family();
    (family.is_geometric()
        || matches!(family, CharacteristicFamily::Size(_) | CharacteristicFamily::SurfaceTexture))
        && !applies_to_line
        && requirement.needs_verification()
}

fn is_edge(context: &LintContext, feature: &Feature) -> bool {
    let (Some(qif_index), Ok(id)) = (context.qif_index(), feature.id.parse()) else {
        return matches!(context.file, CheckedFile::NonQifModel(_))
            && matches!(feature.feature_type, FeatureType::Line | FeatureType::Circle);
    };
    // A QIF circle or line may also be a section of a face, so its topological entities decide.
    let ids = qif_index
        .elements_with_id(id)
        .flat_map(|nominal| nominal.children_at("EntityInternalIds"))
        .filter_map(|id| id.text().parse().ok());
    let mut entities = ids.flat_map(|id| qif_index.elements_with_id(id)).peekable();
    entities.peek().is_some() && entities.all(|entity| entity.name() == "Edge")
}
