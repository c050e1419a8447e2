use hextag_diagnostic::Severity;
use rustc_hash::FxHashMap;

use super::frames_and_features::{DatumFeatures, datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/shared-target",
    severity: Severity::Error,
    clause: "McCaleb 4.1 WR2",
    summary: "A datum target in two datums of one frame",
    rationale: "Sets may share a target, but one point of contact cannot establish two datums of \
        the same system.",
    example: "F1 is also G2, and a frame is F | G",
    advice: "give one of the two datums a target of its own",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let datum_features = DatumFeatures::new(context);
    let mut use_counts_by_target: FxHashMap<&str, usize> = FxHashMap::default();
    for target_use in datum_features.with_linked().flat_map(|datum| &datum.target_uses) {
        *use_counts_by_target.entry(&target_use.target.id).or_default() += 1;
    }
    // Only targets that are used more than once need to be checked in each frame.
    let mut shared_targets_by_datum: FxHashMap<&str, Vec<_>> = FxHashMap::default();
    for datum in datum_features.with_linked() {
        for target_use in datum
            .target_uses
            .iter()
            .filter(|target_use| use_counts_by_target[target_use.target.id.as_str()] > 1)
        {
            shared_targets_by_datum.entry(&datum.id).or_default().push(&target_use.target);
        }
    }
    if shared_targets_by_datum.is_empty() {
        return;
    }
    'frames: for frame in datum_frames(context) {
        let mut letter_by_target = FxHashMap::default();
        for member in frame.members() {
            let Some(datum) = datum_features.for_member(member) else { continue };
            let Some(targets) = shared_targets_by_datum.get(datum.id.as_str()) else { continue };
            for target in targets {
                let letter = &datum.letter;
                let first_letter =
                    *letter_by_target.entry((&target.id, &member.assembly_path)).or_insert(letter);
                if first_letter != letter {
                    let label = &target.label;
                    let problem =
                        format!("uses target {label} for both {first_letter} and {letter}");
                    report_frame(context, reporter, &frame, problem).with_offending_value(label);
                    continue 'frames;
                }
            }
        }
    }
}
