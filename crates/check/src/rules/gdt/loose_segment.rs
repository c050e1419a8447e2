use rustc_hash::FxHashMap;

use crate::finding::Found;
use crate::{Rule, Severity, Subject};

pub const RULE: Rule = Rule {
    code: "gdt/loose-segment",
    severity: Severity::Error,
    clause: "ASME Y14.5",
    finds: "A lower segment of a composite frame that is looser than the one above",
    why: "A lower segment refines the upper one. A larger zone controls nothing, and the two may \
        have been swapped.",
    example: "⌖ | ⌀0.2 | A | B over ⌖ | ⌀0.5 | A",
    hint: "swap the values, or tighten the lower one",
    check,
};

fn check(subject: &Subject, found: &mut Found) {
    for model in subject.models() {
        let mut frames: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for annotation in &model.annotations {
            let requirement = &annotation.facets[0];
            let Some((zone, row)) = requirement.zone().and_then(|zone| Some((zone, zone.segment?)))
            else {
                continue;
            };
            // QIF's segments share their frame's id, and STEP's their features.
            let key = match (subject.qif(), annotation.id.split('/').next()) {
                (Some(_), Some(id)) => vec![id],
                _ => annotation
                    .sites
                    .iter()
                    .flat_map(|site| &site.features)
                    .map(|feature| feature.id.as_str())
                    .collect(),
            };
            let size = zone.unit.millimetres(&zone.size);
            frames.entry((requirement.kind, key)).or_default().push((row, size, annotation));
        }
        for segments in frames.values() {
            for (row, size, lower) in segments.iter().take(MAX_SEGMENTS) {
                // Where two frames are on one feature, either may be the one above.
                let above = segments
                    .iter()
                    .filter(|other| other.0 == row.saturating_sub(1))
                    .max_by(|a, b| a.1.total_cmp(&b.1));
                if let Some((.., upper)) = above.filter(|above| *size > above.1 * (1.0 + 1e-9)) {
                    let (own, upper) = (&lower.facets[0], &upper.facets[0]);
                    found
                        .at(
                            *lower,
                            format!("`{own}` is looser than the segment above it, `{upper}`"),
                        )
                        .value(own);
                }
            }
        }
    }
}

/// More than this on the same features are no frames that anyone drew.
const MAX_SEGMENTS: usize = 64;
