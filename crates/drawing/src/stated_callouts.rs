//! The callouts that a file states as data.

use hextag_model::ReviewReason;
use hextag_sheet::{Sheet, StatedRole};
use kurbo::Rect;

use crate::found_callout::{CalloutRole, FoundCallout};
use crate::text_run::TextRun;
use crate::words::has_digit;

/// Adds the sheet's stated callouts after those that were found in its text.
pub(crate) fn add_stated_callouts(
    callouts: &mut Vec<FoundCallout>,
    sheet: &Sheet,
    runs: &[TextRun],
) {
    let first_index = callouts.len();
    for stated in &sheet.stated_callouts {
        // People type a tolerance or a count as a text of its own, beside the dimension.
        let is_beside = |run: &TextRun| {
            let margin = 0.6 * run.cap_height;
            (has_digit(&run.text) || run.text.chars().count() <= 4)
                && run.bounds.inflate(margin, margin).overlaps(stated.bounds)
        };
        let review = if stated.is_uncertain {
            Some(ReviewReason::AmbiguousGrouping)
        } else {
            runs.iter().any(is_beside).then_some(ReviewReason::UnexplainedTextNearby)
        };
        callouts.push(FoundCallout {
            text: stated.text.clone(),
            role: match stated.role {
                StatedRole::Dimension | StatedRole::Frame => CalloutRole::Requirement,
                StatedRole::CompositeRow(number) => CalloutRole::CompositeRow(number),
                StatedRole::DatumSymbol => CalloutRole::DatumSymbol,
            },
            run_indexes: Vec::new(),
            bounds: stated.bounds,
            anchors: stated.anchors.clone(),
            size_above: None,
            review,
        });
    }
    for (stated, index) in sheet.stated_callouts.iter().zip(first_index..) {
        if matches!(stated.role, StatedRole::Dimension | StatedRole::DatumSymbol) {
            continue;
        }
        let is_above = |(other_index, other): &(usize, &FoundCallout)| {
            *other_index != index && is_right_above(other.bounds, stated.bounds)
        };
        let Some((above_index, above)) = callouts.iter().enumerate().find(is_above) else {
            continue;
        };
        let is_frame = above.text.contains('|');
        callouts[index].size_above = if is_frame { above.size_above } else { Some(above_index) };
    }
}

fn is_right_above(upper: Rect, frame: Rect) -> bool {
    let gap = (frame.y0 - upper.y1) / frame.height();
    (-0.3..0.8).contains(&gap) && upper.x0 < frame.x1 && frame.x0 < upper.x1
}
