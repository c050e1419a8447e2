//! Merges the places of balloons and the reviews of callouts. Neither is worth a conflict.

use hextag_model::{Characteristic, SheetCallout};

use super::three_way::{Sides, merge_value};

/// Calls `merge` with versions that have neither, and then gives them to its result.
pub(super) fn merge_around_balloons(
    versions: Sides<&Characteristic>,
    merge: impl FnOnce(Sides<&Characteristic>) -> Characteristic,
) -> Characteristic {
    if versions.ours.sheet_callout().is_none() && versions.theirs.sheet_callout().is_none() {
        return merge(versions);
    }
    let bare_versions = versions.map(|version| {
        let mut bare = version.clone();
        bare.edit_sheet_callouts(|callout| (callout.balloon, callout.is_reviewed) = (None, false));
        bare
    });
    let mut merged = merge(bare_versions.as_ref());
    // A side that has not seen the merged reading has neither placed nor reviewed it.
    let has_merged_reading =
        bare_versions.as_ref().map(|bare| bare.sheet_callout() == merged.sheet_callout());
    let callouts = versions.map(|version| version.sheet_callout().cloned().unwrap_or_default());
    let callouts = callouts.as_ref();
    let (balloon, is_reviewed) = match (has_merged_reading.ours, has_merged_reading.theirs) {
        (true, true) => (
            merge_value(callouts.map(|callout| callout.balloon)).unwrap_or(callouts.ours.balloon),
            merge_value(callouts.map(|callout| callout.is_reviewed)).unwrap_or(false),
        ),
        (true, false) => (callouts.ours.balloon, callouts.ours.is_reviewed),
        (false, _) => (callouts.theirs.balloon, callouts.theirs.is_reviewed),
    };
    merged.edit_sheet_callouts(|callout: &mut SheetCallout| {
        (callout.balloon, callout.is_reviewed) = (balloon, is_reviewed);
    });
    merged
}
