use hextag_diagnostic::Severity;
use hextag_model::{CompartmentMember, DatumFrame};
use rustc_hash::{FxHashMap, FxHashSet};

use super::frames_and_features::{DatumFeatures, datum_frames, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/repeated-feature",
    severity: Severity::Error,
    clause: "McCaleb 4.1 WR1",
    summary: "A datum feature twice in a common datum, or in two datums of a frame",
    rationale: "A datum feature helps to establish a datum system once. `A-A` passes where A is \
        several features, which is how ISO 5459 writes their common datum.",
    example: "⌖ | ⌀0.2 | A-B | A",
    advice: "correct the letter, or remove its second mention",
    actions: &[],
    check,
};

fn check(context: &LintContext, reporter: &mut Reporter) {
    let datum_features = DatumFeatures::new(context);
    let follows_iso = context
        .all_models()
        .filter_map(|model| model.part.tolerancing_standard.as_ref())
        .any(|name| name.contains("ISO"));
    let may_be_several_features =
        |member: &CompartmentMember| match datum_features.geometric_features(member).len() {
            0 => follows_iso,
            count => count > 1,
        };
    for frame in datum_frames(context) {
        if let Some(member) = find_repeated_member(&frame, &datum_features, may_be_several_features)
        {
            let letter = &member.feature_use.letter;
            report_frame(
                context,
                reporter,
                &frame,
                format_args!("uses datum feature {letter} twice"),
            );
        }
    }
}

fn find_repeated_member<'f>(
    frame: &'f DatumFrame,
    datum_features: &DatumFeatures,
    may_be_several_features: impl Fn(&CompartmentMember) -> bool,
) -> Option<&'f CompartmentMember> {
    let mut seen_datums = FxHashSet::default();
    let mut compartment_by_usage = FxHashMap::default();
    for (index, compartment) in frame.compartments.iter().enumerate() {
        // A whole datum that comes twice is reported by `datum/repeated-datum`.
        if datum_features.datum_key(compartment).is_some_and(|key| !seen_datums.insert(key)) {
            continue;
        }
        for member in &compartment.members {
            if let Some(usage) = datum_features.usage_for(member)
                && let Some(earlier_index) = compartment_by_usage.insert(usage, index)
                && (earlier_index != index || !may_be_several_features(member))
            {
                return Some(member);
            }
        }
    }
    None
}
