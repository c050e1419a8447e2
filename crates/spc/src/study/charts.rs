//! Forms a study's subgroups, and reports the statistics of its control chart.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_measurement::Verdict;
use hextag_measurement::study::{
    CountKind, SampleResult, Statistic, StudyDetail, StudyKind, StudySample, Trial,
};
use hextag_model::Decimal;
use hextag_stats::{AttributeSubgroup, ChartKind, ChartTrack, ControlChart, RunRule, StatsResult};

use super::conformance::{push_failure_counts, trial_verdict};
use super::{StudyProcedure, group_by_key, not_calculable_error, push_count};
use crate::codes;
use crate::subgroups::Subgrouping;

/// Reorders the trials so that each subgroup is together. Returns each subgroup's number
/// of included trials.
pub(super) fn arrange_subgroups(
    result: &mut SampleResult,
    subgroups: Option<Subgrouping>,
) -> Vec<usize> {
    let trials = &mut result.sample.trials;
    let is_included = |trial: &&Trial| trial.exclusion_reason.is_none();
    let mut sizes: Vec<_> = match subgroups {
        Some(Subgrouping::Individuals) => Vec::new(),
        Some(Subgrouping::FixedSize(size)) => {
            let full_subgroups = trials.chunks_exact(size.max(1));
            let leftover_count = full_subgroups.remainder().iter().filter(is_included).count();
            if leftover_count > 0 {
                result.notes.push(format!(
                    "the last {leftover_count} values do not fill a subgroup of {size}, and are not charted"
                ));
            }
            full_subgroups.map(|group| group.iter().filter(is_included).count()).collect()
        }
        _ if trials.iter().all(|trial| trial.subgroup.is_none()) => Vec::new(),
        _ => {
            let run_count = trials.chunk_by(|a, b| a.subgroup == b.subgroup).count();
            let groups =
                group_by_key(trials.drain(..).map(|trial| (trial.subgroup.clone(), trial)));
            if run_count > groups.len() {
                result.notes.push(format!(
                    "rows of the same subgroup are not adjacent, and were merged into {} subgroups",
                    groups.len()
                ));
            }
            let sizes =
                groups.iter().map(|(_, group)| group.iter().filter(is_included).count()).collect();
            trials.extend(groups.into_iter().flat_map(|(_, group)| group));
            sizes
        }
    };
    sizes.retain(|size| *size > 0);
    let single_value_subgroup_count = sizes.iter().filter(|size| **size == 1).count();
    if single_value_subgroup_count == sizes.len() {
        sizes.clear();
    } else if single_value_subgroup_count > 0 {
        result.notes.push(format!(
            "subgroups with only one value are not charted ({single_value_subgroup_count} found)"
        ));
    }
    sizes
}

/// The centerline and limits are reported only if the chart is in the characteristic's unit.
pub(super) fn push_chart_statistics(
    result: &mut SampleResult,
    chart: &StatsResult<ControlChart>,
    is_in_characteristic_unit: bool,
) {
    let chart = chart.as_ref().map_err(|error| *error);
    let location_track = chart.map(|chart| &chart.location_track);
    let lower_limit = |track: &ChartTrack| track.common_control_limits().map(|[lower, _]| lower);
    let upper_limit = |track: &ChartTrack| track.common_control_limits().map(|[_, upper]| upper);
    let count_beyond_limits = |track: &ChartTrack| track.signal_count(RunRule::BeyondLimits) as f64;
    result.statistics.push((Statistic::OutOfControlCount, location_track.map(count_beyond_limits)));
    let Ok(chart) = chart else { return };
    if chart.kind != ChartKind::Individuals {
        push_count(result, Statistic::SubgroupCount, chart.value_indexes_by_subgroup.len());
    }
    result.statistics.extend(
        chart
            .spread_track
            .iter()
            .map(|track| (Statistic::SpreadOutOfControlCount, Ok(count_beyond_limits(track)))),
    );
    let signal_count = chart.location_track.signals.len()
        + chart.spread_track.as_ref().map_or(0, |track| track.signals.len());
    result.conclusion = Some(match (chart.out_of_control_count(), signal_count) {
        (0, 0) => "in control".to_owned(),
        (0, _) => "inside the control limits, but a run rule is violated".to_owned(),
        (beyond_limits_count, _) => {
            format!("out of control: {beyond_limits_count} beyond the limits")
        }
    });
    if !is_in_characteristic_unit {
        return;
    }
    result.statistics.extend([
        (Statistic::CenterLine, Ok(chart.location_track.center_at(0))),
        (Statistic::Lcl, lower_limit(&chart.location_track)),
        (Statistic::Ucl, upper_limit(&chart.location_track)),
    ]);
    result.statistics.extend(chart.within_sigma.map(|sigma| (Statistic::SigmaWithin, Ok(sigma))));
    if let Some(ranges) = &chart.spread_track
        && chart.kind != ChartKind::MeanAndStdDev
    {
        result.statistics.extend([
            (Statistic::MeanRange, ranges.common_control_limits().map(|_| ranges.center_at(0))),
            (Statistic::RangeLcl, lower_limit(ranges)),
            (Statistic::RangeUcl, upper_limit(ranges)),
        ]);
    }
}

/// Charts the counts that a table gives, or else how many trials fail in each subgroup.
pub(super) fn run_attribute_study(
    result: &mut SampleResult,
    procedure: &StudyProcedure,
) -> Result<(), Diagnostic> {
    let requested_chart =
        procedure.analysis_options.chart_kind.filter(|chart_kind| chart_kind.is_attribute_chart());
    let has_unit_counts =
        result.sample.included_trials().any(|trial| trial.inspected_unit_count.is_some());
    let chart_kind = requested_chart.unwrap_or(match result.sample.count_kind {
        Some(CountKind::Defects) if has_unit_counts => ChartKind::DefectsPerUnit,
        Some(CountKind::Defects) => ChartKind::Defects,
        _ => ChartKind::FractionDefective,
    });
    let tallies = if result.sample.count_kind.is_some() {
        let default_size = match procedure.subgroups {
            Some(Subgrouping::FixedSize(size)) => Some(size as f64),
            _ => (chart_kind == ChartKind::Defects).then_some(1.0),
        };
        tallies_from_counts(&result.sample, default_size)?
    } else {
        let includes_excluded_trials = false;
        push_failure_counts(result, includes_excluded_trials);
        result.subgroup_sizes = arrange_subgroups(result, procedure.subgroups);
        tallies_from_verdicts(&result.sample, &result.subgroup_sizes)
    };
    let mut chart =
        ControlChart::from_attributes(chart_kind, &tallies, &procedure.analysis_options.run_rules);
    if let Ok(chart) = &mut chart {
        let mut end = 0;
        for (subgroup, size) in
            chart.value_indexes_by_subgroup.iter_mut().zip(&result.subgroup_sizes)
        {
            end += size;
            *subgroup = end - size..end;
        }
    }
    push_chart_statistics(result, &chart, true);
    let error = chart.as_ref().err().copied();
    result.detail = StudyDetail::AttributeChart(chart);
    match (procedure.kind, error) {
        (StudyKind::Capability, _) => {
            let message =
                "capability indices need measured values, not counts or pass/fail results";
            Err(Diagnostic::error(codes::NOT_CALCULABLE, message))
        }
        (_, Some(error)) if result.sample.count_kind.is_some() || requested_chart.is_some() => {
            Err(not_calculable_error(error))
        }
        _ => Ok(()),
    }
}

fn tallies_from_counts(
    sample: &StudySample,
    default_size: Option<f64>,
) -> Result<Vec<AttributeSubgroup>, Diagnostic> {
    let mut tallies = Vec::new();
    for (trial, count) in sample.numeric_trials() {
        if count.without_trailing_zeros().decimal_places() > 0 || count.is_negative() {
            let message = format!("{}: {count} is not a count", trial.source_location);
            return Err(Diagnostic::error(codes::INVALID_COUNT, message));
        }
        let size = trial.inspected_unit_count.as_ref().map(Decimal::to_f64).or(default_size);
        let Some(size) = size else {
            let message = "the size of each subgroup is not known";
            return Err(Diagnostic::error(codes::NO_SUBGROUP_SIZE, message).with_advice(
                "add a `size` column, or specify the subgroup size",
                [Action::SetSubgroupSize],
            ));
        };
        tallies.push(AttributeSubgroup { size, nonconforming_count: count.to_f64() });
    }
    Ok(tallies)
}

/// A trial with no verdict does not count toward its subgroup's size.
fn tallies_from_verdicts(sample: &StudySample, subgroup_sizes: &[usize]) -> Vec<AttributeSubgroup> {
    let mut verdicts = sample.included_trials().map(|trial| trial_verdict(sample, trial));
    let mut tallies = Vec::new();
    for &size in subgroup_sizes {
        let decided_verdicts: Vec<_> =
            verdicts.by_ref().take(size).filter(|verdict| *verdict != Verdict::NoVerdict).collect();
        let failed_count =
            decided_verdicts.iter().filter(|verdict| **verdict == Verdict::Fail).count();
        tallies.push(AttributeSubgroup {
            size: decided_verdicts.len() as f64,
            nonconforming_count: failed_count as f64,
        });
    }
    tallies
}
