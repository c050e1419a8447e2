use hextag_diagnostic::Severity;
use hextag_model::DatumSystemUse;
use rustc_hash::FxHashSet;

use super::applicability;
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "iso16792/datum-coordinate-system",
    severity: Severity::Warning,
    clause: "ISO 16792 10.3.1",
    summary: "A datum system that is associated with no coordinate system",
    rationale: "The exact locations of toleranced features are queried in that coordinate system. \
        Without it each inspector picks the axes and the origin.",
    example: "⌖ | 0.1 | A | B | C, with no coordinate system for A | B | C",
    advice: "make a coordinate system on these datums in the CAD model, and associate it with the \
        datum system",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let Some(documentation) = applicability::documentation_to_check(context) else { return };
    // A file may repeat a system for each frame, and modifiers do not move its axes.
    let format_letters = |system: &DatumSystemUse| {
        let datums = system.datums.iter().map(|datum| {
            datum
                .feature_uses
                .iter()
                .map(|datum_use| datum_use.letter.as_str())
                .collect::<Vec<_>>()
                .join("-")
        });
        datums.collect::<Vec<_>>().join(" | ")
    };
    // A single datum is not a datum system (ISO 16792 §3.1.2).
    let systems = || documentation.datum_systems.iter().filter(|system| system.datums.len() > 1);
    let mut handled_systems: FxHashSet<_> =
        systems().filter(|system| system.has_coordinate_system).map(format_letters).collect();
    for system in systems() {
        let letters = format_letters(system);
        if handled_systems.insert(letters.clone()) {
            let message = format!("datum system {letters} has no coordinate system");
            reporter.report(system.line_number, message).with_offending_value(letters);
        }
    }
}
