use hextag_diagnostic::Severity;
use hextag_model::Annotation;
use rustc_hash::FxHashMap;

use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "gdt/loose-segment",
    severity: Severity::Error,
    clause: "ASME Y14.5",
    summary: "A lower segment of a composite frame that is looser than the one above",
    rationale: "A lower segment refines the upper one. A larger zone controls nothing, and the two \
        may have been swapped.",
    example: "⌖ | ⌀0.2 | A | B over ⌖ | ⌀0.5 | A",
    advice: "swap the values, or tighten the lower one",
    actions: &[],
    check,
};

/// Limits the work on generated files. No real drawing has more segments on the same features.
const MAX_SEGMENTS: usize = 64;

/// One row of a composite feature control frame.
struct Segment<'a> {
    /// The top row is 1.
    row: u32,
    size_mm: f64,
    annotation: &'a Annotation,
}

fn check(context: &LintContext, reporter: &mut Reporter) {
    for model in context.all_models() {
        let mut segments_by_frame: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for annotation in &model.annotations {
            let requirement = &annotation.facets[0];
            let Some(zone) = requirement.zone() else { continue };
            let Some(row) = zone.composite_segment else { continue };
            // The segments of one frame share an id in QIF, and share their features in STEP.
            let frame_key = match (context.qif_root(), annotation.id.split('/').next()) {
                (Some(_), Some(id)) => vec![id],
                _ => annotation
                    .sites
                    .iter()
                    .flat_map(|site| &site.features)
                    .map(|feature| feature.id.as_str())
                    .collect(),
            };
            let segment = Segment {
                row: row.into(),
                size_mm: zone.unit.to_millimeters(&zone.size),
                annotation,
            };
            segments_by_frame.entry((requirement.kind, frame_key)).or_default().push(segment);
        }
        for segments in segments_by_frame.values() {
            for segment in segments.iter().take(MAX_SEGMENTS) {
                // If two frames are on one feature, either may be the one above, so the looser
                // segment is used.
                let row_above =
                    segments.iter().filter(|other| other.row == segment.row.saturating_sub(1));
                if let Some(segment_above) =
                    row_above.max_by(|a, b| a.size_mm.total_cmp(&b.size_mm))
                    && segment.size_mm > segment_above.size_mm * (1.0 + 1e-9)
                {
                    let lower_requirement = &segment.annotation.facets[0];
                    let upper_requirement = &segment_above.annotation.facets[0];
                    let message = format!(
                        "`{lower_requirement}` is looser than the segment above it, `{upper_requirement}`"
                    );
                    reporter
                        .report(segment.annotation, message)
                        .with_offending_value(lower_requirement);
                }
            }
        }
    }
}
