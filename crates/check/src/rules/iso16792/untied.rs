use hextag_model::{Drawn};

use super::applicability;
use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "iso16792/untied",
    severity: Severity::Warning,
    clause: "ISO 16792 7.3.2, 8.2",
    finds: "A local note, or the picture of a tolerance, that is associated with nothing",
    why: "Only its place on the screen says what it applies to. A query finds no feature for \
          it, and it stays behind when the feature moves.",
    example: "A note with a leader, whose <Note> lists no entities",
    hint: "associate it with the faces that it applies to, and export the model again",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    for Drawn { mention, .. } in documentation.drawn.iter().filter(|drawn| drawn.is_untied) {
        let message = format!("annotation {mention} is drawn, but is associated with no geometry");
        reporter.report(mention.line, message).with_value(&mention.id);
    }
}
