//! Counts the trials of a sample that are out of tolerance.

use hextag_measurement::Verdict;
use hextag_measurement::study::{SampleResult, Statistic, StudySample, Trial};
use hextag_model::AcceptanceLimits;
use hextag_stats::StatsError;

use super::push_count;

/// The trial's own verdict, or else the verdict from the sample's limits.
pub(super) fn trial_verdict(sample: &StudySample, trial: &Trial) -> Verdict {
    if let Some(verdict) = trial.verdict {
        return verdict;
    }
    let limits =
        AcceptanceLimits { lower: sample.lower_limit.clone(), upper: sample.upper_limit.clone() };
    match &trial.value {
        Some(value) if !limits.contains(value) => Verdict::Fail,
        Some(_) if limits.lower.is_some() || limits.upper.is_some() => Verdict::Pass,
        _ => Verdict::NoVerdict,
    }
}

pub(super) fn push_failure_counts(result: &mut SampleResult, includes_excluded_trials: bool) {
    let sample = &result.sample;
    let failed_trials: Vec<_> = (sample.trials.iter())
        .filter(|trial| includes_excluded_trials || trial.exclusion_reason.is_none())
        .filter(|trial| trial_verdict(sample, trial) == Verdict::Fail)
        .collect();
    let has_verdict =
        |verdict| sample.included_trials().any(|trial| trial_verdict(sample, trial) == verdict);
    let has_undecided = has_verdict(Verdict::NoVerdict);
    if failed_trials.is_empty() && (has_undecided || sample.included_trials().next().is_none()) {
        let has_limits = sample.lower_limit.is_some()
            || sample.upper_limit.is_some()
            || !has_undecided
            || has_verdict(Verdict::Pass);
        let error = if has_limits { StatsError::PartsWithoutVerdict } else { StatsError::NoLimits };
        result.statistics.push((Statistic::FailedCount, Err(error)));
        return;
    }
    let failed_count = failed_trials.len();
    let values = || failed_trials.iter().filter_map(|trial| trial.value.as_ref());
    let below_count = values()
        .filter(|value| sample.lower_limit.as_ref().is_some_and(|lower| *value < lower))
        .count();
    let above_count = values()
        .filter(|value| sample.upper_limit.as_ref().is_some_and(|upper| *value > upper))
        .count();
    push_count(result, Statistic::FailedCount, failed_count);
    push_count(result, Statistic::BelowLimitCount, below_count);
    push_count(result, Statistic::AboveLimitCount, above_count);
}
