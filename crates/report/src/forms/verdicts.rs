//! A part's verdict and its counts of results, in words.

use hextag_diagnostic::count_with_noun;
use hextag_measurement::{InspectedPart, PartVerdict};

use super::outcome::InstanceOutcome;
use crate::document::{Cell, Emphasis};

pub(super) fn verdict_cell(verdict: PartVerdict) -> Cell {
    match verdict {
        PartVerdict::Pass => Cell::text("PASS").with_emphasis(Emphasis::Bold),
        PartVerdict::Incomplete => Cell::text("INCOMPLETE").with_emphasis(Emphasis::Warning),
        PartVerdict::Fail => Cell::text("FAIL").with_emphasis(Emphasis::Failure),
    }
}

/// Counts a part's results by outcome, such as `12 required: 9 pass, 1 fail, 2 not measured`.
pub(super) fn outcome_counts_text(part: &InspectedPart) -> String {
    let required_outcomes: Vec<_> = part
        .instance_results
        .iter()
        .filter(|result| result.is_required())
        .map(InstanceOutcome::from_result)
        .collect();
    let count_of = |outcome| required_outcomes.iter().filter(|&&other| other == outcome).count();
    let mut text = format!(
        "{} required: {} pass, {} fail",
        required_outcomes.len(),
        count_of(InstanceOutcome::Pass),
        count_of(InstanceOutcome::Fail)
    );
    for (outcome, label) in
        [(InstanceOutcome::Unmeasured, "not measured"), (InstanceOutcome::Undecided, "undecided")]
    {
        if count_of(outcome) > 0 {
            text += &format!(", {} {label}", count_of(outcome));
        }
    }
    if part.unmeasured_grouped_face_count > 0 {
        text += &format!(
            "; {} of grouped rows not measured",
            count_with_noun(part.unmeasured_grouped_face_count, "face")
        );
    }
    let informative_count = part.instance_results.len() - required_outcomes.len();
    if informative_count > 0 {
        text += &format!("; {informative_count} more for information only");
    }
    if part.unmatched_count > 0 {
        text += &format!(
            "; {} not matched to any row",
            count_with_noun(part.unmatched_count, "measurement")
        );
    }
    text
}
