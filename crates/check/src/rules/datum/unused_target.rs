use hextag_model::{StrayKind};

use super::datum_data::definition_location;
use crate::reporter::Reporter;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "datum/unused-target",
    severity: Severity::Warning,
    clause: "McCaleb 4.7",
    finds: "A datum target that belongs to no datum",
    why: "Software will establish the datum without it, from the other targets or from the whole \
          face.",
    example: "A3 is defined, and datum A lists only A1 and A2",
    hint: "add the target to its datum, or remove it",
    check,
};

fn check(context: &Subject, reporter: &mut Reporter) {
    let strays = context.models().flat_map(|model| &model.datum_strays);
    for target in strays.filter(|stray| stray.kind == StrayKind::Target) {
        let message = format!("target {} belongs to no datum", target.name);
        reporter
            .report(definition_location(context, &target.id, target.line), message)
            .with_value(&target.name);
    }
}
