use hextag_model::{Documentation, Drawn};

use super::applicability;
use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "iso16792/off-plane",
    severity: Severity::Warning,
    clause: "ISO 16792 5.1.1",
    finds: "An annotation that is on no annotation plane",
    why: "It has no fixed place on the model, so someone who reads the model in a viewer may \
          never see it.",
    example: "A <PMIDisplay> with no <Plane>; a tolerance with no graphics",
    hint: "put it on an annotation plane, and export PMI as presentation as well as \
          representation",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    let Documentation { drawn, undrawn, .. } = documentation;
    for Drawn { mention, .. } in drawn.iter().filter(|drawn| !drawn.is_on_plane) {
        let message = format!("annotation {mention} is on no annotation plane");
        reporter.report(mention.line, message).with_value(&mention.id);
    }
    if let ([], [first, _, ..]) = (&drawn[..], &undrawn[..]) {
        let count = undrawn.len();
        let message =
            format!("none of the {count} annotations is displayed on an annotation plane");
        reporter.report(first.line, message).with_value(count);
        return;
    }
    for mention in undrawn {
        let message =
            format!("annotation {mention} is linked to no display on an annotation plane");
        reporter.report(mention.line, message).with_value(&mention.id);
    }
}
