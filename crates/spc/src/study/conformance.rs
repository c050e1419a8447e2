//! Counts the trials of a sample that are out of tolerance.

use hextag_measurement::study::{Sample, Statistic, Studied, Trial};
use hextag_model::{Acceptance};
use hextag_measurement::{Verdict};
use hextag_stats::Lack;

use super::push_count;

/// The trial's own verdict, or else the one that the sample's limits give.
pub(super) fn trial_verdict(sample: &Sample, trial: &Trial) -> Verdict {
    if let Some(verdict) = trial.verdict {
        return verdict;
    }
    let limits = Acceptance { lower: sample.lower.clone(), upper: sample.upper.clone() };
    match &trial.value {
        Some(value) if !limits.holds(value) => Verdict::Fail,
        Some(_) if limits.lower.is_some() || limits.upper.is_some() => Verdict::Pass,
        _ => Verdict::None,
    }
}

pub(super) fn count_failures(result: &mut Studied) {
    push_failure_counts(result, false);
}

/// For a first article, where excluding a trial must not hide its failure.
pub(super) fn count_failures_with_excluded(result: &mut Studied) {
    push_failure_counts(result, true);
}

fn push_failure_counts(result: &mut Studied, counts_excluded: bool) {
    let sample = &result.sample;
    let failed: Vec<_> = (sample.trials.iter())
        .filter(|trial| counts_excluded || trial.excluded.is_none())
        .filter(|trial| trial_verdict(sample, trial) == Verdict::Fail)
        .collect();
    let has_verdict =
        |verdict| sample.included().any(|trial| trial_verdict(sample, trial) == verdict);
    let has_undecided = has_verdict(Verdict::None);
    if failed.is_empty() && (has_undecided || sample.included().next().is_none()) {
        let has_limits = sample.lower.is_some()
            || sample.upper.is_some()
            || !has_undecided
            || has_verdict(Verdict::Pass);
        let error =
            if has_limits { Lack::Other("not every part could be judged") } else { Lack::NoLimits };
        result.figures.push((Statistic::Failed, Err(error)));
        return;
    }
    let failed_count = failed.len();
    let values = || failed.iter().filter_map(|trial| trial.value.as_ref());
    let below_count =
        values().filter(|value| sample.lower.as_ref().is_some_and(|lower| *value < lower)).count();
    let above_count =
        values().filter(|value| sample.upper.as_ref().is_some_and(|upper| *value > upper)).count();
    push_count(result, Statistic::Failed, failed_count);
    push_count(result, Statistic::Below, below_count);
    push_count(result, Statistic::Above, above_count);
}
