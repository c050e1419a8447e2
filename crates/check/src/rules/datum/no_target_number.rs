use hextag_diagnostic::Severity;
use rustc_hash::FxHashSet;

use super::frames_and_features::{DatumFeatures, definition_location};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/no-target-number",
    severity: Severity::Warning,
    clause: "McCaleb 4.13",
    summary: "A target with no number in its set",
    rationale: "A target is known by its set's letter and a number. One that several sets share \
        passes if it is numbered in any, since QIF and STEP give it only one label.",
    example: "Datum A has a target labeled B1",
    advice: "label the target with its datum's letter and a number, such as A1",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let datum_features = DatumFeatures::new(context);
    let target_uses = datum_features.with_linked().flat_map(|datum| &datum.target_uses);
    let numbered_ids: FxHashSet<_> = target_uses
        .filter(|target_use| target_use.number.is_some())
        .map(|target_use| &target_use.target.id)
        .collect();
    for datum in datum_features.without_linked() {
        for target_use in datum
            .target_uses
            .iter()
            .filter(|target_use| !numbered_ids.contains(&target_use.target.id))
        {
            let id = &target_use.target.id;
            let label = &target_use.target.label;
            let message =
                format!("target {id}, `{label}`, has no number in datum {}", datum.letter);
            reporter
                .report(definition_location(context, &datum.id, datum.line_number), message)
                .with_offending_value(label);
        }
    }
}
