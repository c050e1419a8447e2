use hextag_diagnostic::Severity;
use hextag_model::{DesignDocumentation, DisplayedAnnotation};

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/off-plane",
    severity: Severity::Warning,
    clause: "ISO 16792 5.1.1",
    summary: "An annotation that is not on an annotation plane",
    rationale: "It has no fixed place on the model, so someone who reads the model in a viewer may \
        never see it.",
    example: "A <PMIDisplay> with no <Plane>; a tolerance with no graphics",
    advice: "put it on an annotation plane, and export PMI as presentation as well as \
        representation",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    let DesignDocumentation { displayed_annotations, undisplayed_annotations, .. } = documentation;
    for DisplayedAnnotation { source_object: annotation_object, .. } in
        displayed_annotations.iter().filter(|annotation| !annotation.is_on_plane)
    {
        let message = format!("annotation {annotation_object} is not on an annotation plane");
        reporter
            .report(annotation_object.line_number, message)
            .with_offending_value(&annotation_object.id);
    }
    if let ([], [first, _, ..]) = (&displayed_annotations[..], &undisplayed_annotations[..]) {
        let count = undisplayed_annotations.len();
        let message =
            format!("none of the {count} annotations is displayed on an annotation plane");
        reporter.report(first.line_number, message).with_offending_value(count);
        return;
    }
    for annotation_object in undisplayed_annotations {
        let message =
            format!("annotation {annotation_object} is not displayed on an annotation plane");
        reporter
            .report(annotation_object.line_number, message)
            .with_offending_value(&annotation_object.id);
    }
}
