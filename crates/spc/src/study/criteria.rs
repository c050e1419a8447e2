//! Applies acceptance criteria to the results of a study (QIF 3.0 §12.5.4).

use hextag_diagnostic::{Action, Diagnostic};
use hextag_measurement::study::{
    AllowedExceptions, Criterion, CriterionBound, CriterionResult, SampleResult, Statistic,
    StudyKind, StudyMetric, StudyStatus,
};
use hextag_model::Decimal;
use hextag_stats::{ChartTrack, RunRule, StatsError};

use super::{StudyProcedure, first_few_names, not_calculable_error};
use crate::codes;

/// A statistic that misses its limit by less than this fraction meets it, to allow for rounding.
const MAX_RELATIVE_ROUNDING_ERROR: f64 = 1e-12;

/// The plan's criteria, and default criteria for the kinds of plan for which QIF defines none.
pub(super) fn criteria_for(procedure: &StudyProcedure) -> Vec<Criterion> {
    let alpha = ((1.0 - procedure.analysis_options.confidence_level) * 1e6).round() / 1e6;
    let default_criteria = match (procedure.kind, &procedure.plan) {
        (StudyKind::FirstArticle, None) => vec![Criterion::requiring_zero(Statistic::FailedCount)],
        (StudyKind::Bias, Some(_)) => {
            vec![Criterion::new(Statistic::PValue, CriterionBound::AtLeast, alpha)]
        }
        (StudyKind::Stability, Some(_)) => {
            [Statistic::OutOfControlCount, Statistic::SpreadOutOfControlCount]
                .map(Criterion::requiring_zero)
                .into()
        }
        _ => Vec::new(),
    };
    procedure.plan.iter().flat_map(|plan| plan.criteria.clone()).chain(default_criteria).collect()
}

fn describe_criterion(Criterion { metric, bound, limit, unit, .. }: &Criterion) -> String {
    let bound = if *bound == CriterionBound::AtLeast { "at least" } else { "at most" };
    let unit = unit.as_ref().map_or(String::new(), |unit| format!(" {}", unit.name()));
    match metric {
        StudyMetric::Statistic(statistic) => {
            format!("{} {bound} {}{unit}", statistic.label(), (limit * 1e12).round() / 1e12)
        }
        StudyMetric::RunRuleSignals(rule, min_points, window_size) => {
            format!("No signal: {}, {min_points} of {window_size}", rule.name())
        }
        StudyMetric::AlternationSignals(min_points, window_size) => {
            format!("No signal: alternating sides, {min_points} of {window_size}")
        }
    }
}

/// The value that the criterion limits, in the criterion's unit, or the reason why there is none.
/// `None` if the criterion does not apply to this sample.
fn metric_value_for(
    criterion: &Criterion,
    result: &SampleResult,
) -> Option<Result<f64, Diagnostic>> {
    let scale = match (&criterion.unit, &result.sample.unit) {
        (Some(criterion_unit), Some(unit)) => {
            unit.convert_difference(&Decimal::new(1, 0), criterion_unit)?.to_f64()
        }
        (Some(_), None) => {
            let error = Diagnostic::error(codes::UNKNOWN_UNIT, "its unit is not known");
            return Some(Err(error.with_advice("specify the unit", [Action::SetUnit])));
        }
        (None, _) => 1.0,
    };
    let chart = || result.chart().map(|chart| chart.as_ref().map_err(|error| *error));
    let failure_count = result.find_statistic(Statistic::FailedCount);
    let value = match criterion.metric {
        // These two statistics cover only the values that are out of tolerance.
        StudyMetric::Statistic(Statistic::WorstDeviation | Statistic::RelativeDeviation)
            if matches!(failure_count, Some(Ok(0.0) | Err(StatsError::NoLimits))) =>
        {
            Some(Ok(0.0))
        }
        // The ledger has the characteristic as a basic or reference dimension, which needs no
        // verdict.
        StudyMetric::Statistic(Statistic::FailedCount)
            if failure_count == Some(Err(StatsError::NoLimits)) && result.sample.uuid.is_some() =>
        {
            return None;
        }
        StudyMetric::Statistic(statistic) => result.find_statistic(statistic),
        StudyMetric::RunRuleSignals(rule, ..) => chart().map(|chart| match chart? {
            chart if chart.kind.is_attribute_chart() && rule > RunRule::Oscillation => {
                Err(StatsError::RunRuleNeedsVariablesChart)
            }
            chart => Ok(chart.location_track.signal_count(rule) as f64),
        }),
        StudyMetric::AlternationSignals(min_points, window_size) => chart().map(|chart| {
            Ok(count_alternations(&chart?.location_track, min_points, window_size) as f64)
        }),
    };
    Some(match value {
        Some(number) => number.map(|number| number * scale).map_err(not_calculable_error),
        None => Err(result.incomplete_reason.clone().unwrap_or_else(|| {
            Diagnostic::error(codes::NOT_CALCULABLE, "the study does not calculate this statistic")
        })),
    })
}

/// Counts the runs of `window_size` points in which at least `min_points` alternate about the
/// centerline.
fn count_alternations(track: &ChartTrack, min_points: usize, window_size: usize) -> usize {
    let deviation = |i: usize| track.points[i] - track.center_at(i);
    let crossings: Vec<_> =
        (1..track.points.len()).map(|i| deviation(i - 1) * deviation(i) < 0.0).collect();
    let runs = crossings.windows(window_size.saturating_sub(1).min(crossings.len()).max(1));
    runs.filter(|run| run.iter().filter(|&&crosses| crosses).count() + 1 >= min_points).count()
}

/// Rounds to five significant digits, unless the result would look equal to the limit.
fn round_for_display(number: f64, limit: f64) -> f64 {
    format!("{number:.4e}")
        .parse()
        .ok()
        .filter(|rounded_number| *rounded_number != limit)
        .unwrap_or(number)
}

/// Decides one criterion for the whole study, and updates the status of each sample.
pub(super) fn apply_criterion(
    criterion: &Criterion,
    samples: &mut [SampleResult],
) -> CriterionResult {
    let sign = if criterion.bound == CriterionBound::AtLeast { -1.0 } else { 1.0 };
    let misses_limit = |number: f64, limit: f64| {
        sign * (number - limit) > MAX_RELATIVE_ROUNDING_ERROR * limit.abs()
    };
    // Each list describes the samples with that outcome.
    let mut passing_samples = Vec::new();
    let mut failing_samples = Vec::new();
    let mut samples_beyond_extreme = Vec::new();
    let mut undecided_samples = Vec::new();
    let mut advice = None;
    for result in samples {
        let Some(value) = metric_value_for(criterion, result) else { continue };
        let (outcome_list, status) = match value {
            Err(_) => (&mut undecided_samples, StudyStatus::Undecided),
            Ok(number)
                if criterion.extreme_limit.is_some_and(|limit| misses_limit(number, limit)) =>
            {
                (&mut samples_beyond_extreme, StudyStatus::Fail)
            }
            Ok(number) if misses_limit(number, criterion.limit) => {
                (&mut failing_samples, StudyStatus::Fail)
            }
            Ok(_) => (&mut passing_samples, StudyStatus::Pass),
        };
        let name = &result.sample.name;
        outcome_list.push(match value {
            Ok(number) => format!("{name} has {}", round_for_display(number, criterion.limit)),
            Err(reason) => {
                advice = advice.or_else(|| reason.advice().cloned());
                format!("{name}: {}", reason.message())
            }
        });
        result.status = result.status.max(status);
    }
    let sample_count = passing_samples.len()
        + failing_samples.len()
        + samples_beyond_extreme.len()
        + undecided_samples.len();
    let allowed_count = match criterion.allowed_exceptions {
        AllowedExceptions::Count(count) => count,
        AllowedExceptions::Fraction(fraction) => (fraction * sample_count as f64 + 1e-9) as usize,
    };
    let allowance_text = if allowed_count > 0 {
        format!("; {allowed_count} of {sample_count} may miss the limit")
    } else {
        String::new()
    };
    let (status, reason) = match criterion.extreme_limit {
        Some(limit) if !samples_beyond_extreme.is_empty() => (
            StudyStatus::Fail,
            format!(
                "{}, beyond the extreme limit of {limit}",
                first_few_names(&samples_beyond_extreme)
            ),
        ),
        _ if failing_samples.len() > allowed_count => {
            (StudyStatus::Fail, first_few_names(&failing_samples) + &allowance_text)
        }
        _ if !undecided_samples.is_empty() => {
            (StudyStatus::Undecided, first_few_names(&undecided_samples))
        }
        _ if sample_count == 0 && criterion.unit.is_some() => (
            StudyStatus::Informational,
            "no characteristic has a unit that converts to the criterion's".to_owned(),
        ),
        _ if sample_count == 0 => {
            (StudyStatus::Undecided, "no characteristic has limits".to_owned())
        }
        _ if failing_samples.is_empty() => (StudyStatus::Pass, first_few_names(&passing_samples)),
        _ => (StudyStatus::Pass, first_few_names(&failing_samples) + &allowance_text),
    };
    CriterionResult {
        metric: Some(criterion.metric),
        criterion_text: describe_criterion(criterion),
        status,
        reason,
        advice: advice.filter(|_| status == StudyStatus::Undecided),
    }
}
