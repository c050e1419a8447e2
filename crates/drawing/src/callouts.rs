//! Gathers runs of text into dimensions, frames and symbols.

use hextag_model::ReviewReason;
use hextag_sheet::Sheet;

use crate::found_callout::{CalloutRole, FoundCallout};
use crate::text_run::TextRun;

/// `free_run_indexes` are the runs that are not in the border, a table or a block of notes.
pub(crate) fn find_callouts(
    _sheet: &Sheet,
    runs: &[TextRun],
    free_run_indexes: &[usize],
) -> Vec<FoundCallout> {
    let mut callouts = Vec::new();
    for &index in free_run_indexes {
        let run = &runs[index];
        if run.text.contains(|character: char| character.is_ascii_digit()) {
            callouts.push(FoundCallout {
                text: run.text.clone(),
                role: CalloutRole::Requirement,
                run_indexes: vec![index],
                bounds: run.bounds,
                anchors: Vec::new(),
                size_above: None,
                review: Some(ReviewReason::NoDimensionLine),
            });
        }
    }
    callouts
}
