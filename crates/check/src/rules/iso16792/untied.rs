use hextag_diagnostic::Severity;
use hextag_model::DisplayedAnnotation;

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/untied",
    severity: Severity::Warning,
    clause: "ISO 16792 7.3.2, 8.2",
    summary: "A local note, or the picture of a tolerance, that is associated with nothing",
    rationale: "Only its place on the screen says what it applies to. A query finds no feature for \
        it, and it stays behind when the feature moves.",
    example: "A note with a leader, whose <Note> lists no entities",
    advice: "associate it with the faces that it applies to, and export the model again",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    for DisplayedAnnotation { source_object: annotation_object, .. } in
        documentation.displayed_annotations.iter().filter(|annotation| annotation.lacks_association)
    {
        let message = format!(
            "annotation {annotation_object} is drawn, but is not associated with any geometry"
        );
        reporter
            .report(annotation_object.line_number, message)
            .with_offending_value(&annotation_object.id);
    }
}
