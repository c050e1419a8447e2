//! Decides what a callout keeps when its drawing is read again or revised.

use hextag_model::{Bill, RequirementOrigin, ReviewReason, UnreadAnnotation};

use crate::callouts_by_sheet::BySheet;

/// Gives the callouts of `revised`, which is from a drawing, their reviews.
pub(crate) fn carry_sheet_callouts(old: &Bill, revised: &mut Bill, is_same_file: bool) {
    if is_same_file {
        carry_resolutions(old, revised);
    }
    for characteristic in &mut revised.characteristics {
        let Some(index) = old.index_of_tag(&characteristic.tag) else { continue };
        let predecessor = &old.characteristics[index];
        let Some(old_callout) = predecessor.sheet_callout() else { continue };
        let is_corrected = characteristic.source_reading().is_some();
        // Only a person can tell whether the new sheet still says what a person typed.
        let is_typed = is_corrected
            || matches!(characteristic.requirement_origin, RequirementOrigin::External { .. });
        characteristic.edit_sheet_callouts(|callout| {
            callout.round_coordinates();
            if is_same_file {
                if old_callout.review == Some(ReviewReason::EditedOnEarlierRevision) {
                    callout.review = old_callout.review;
                }
                callout.is_reviewed = callout.review.is_some()
                    && (is_corrected && old_callout.pending_review().is_none()
                        || old_callout.is_reviewed && callout.text == old_callout.text);
            } else if is_typed {
                callout.review = Some(ReviewReason::EditedOnEarlierRevision);
                callout.is_reviewed = false;
            }
        });
    }
}

/// What was decided about unread text goes by its place, since ids shift when more is read.
fn carry_resolutions(old: &Bill, new: &mut Bill) {
    let old_unread = old.unread_annotations.iter();
    let old_unread: BySheet<&UnreadAnnotation> = BySheet::new(
        old_unread.filter_map(|unread| Some((unread.sheet_callout.as_deref()?, unread))),
    );
    for unread in &mut new.unread_annotations {
        let Some(callout) = unread.sheet_callout.as_deref() else { continue };
        let predecessor = old_unread.entries_at(callout).into_iter().next();
        unread.resolution = predecessor.and_then(|old| old.resolution.clone());
    }
}
