//! The studies of parts and processes: simple, first article, capability, production and stability.

use hextag_diagnostic::Diagnostic;
use hextag_measurement::MIN_RELIABLE_SAMPLE_SIZE;
use hextag_measurement::study::{SampleResult, Statistic, StudyDetail, StudyKind};
use hextag_model::Decimal;
use hextag_stats::{
    AnalysisInput, ChartKind, DescriptiveStatistics, ProcessAnalysis, SpecificationLimits,
    StatsError, StatsResult,
};

use super::charts::{arrange_subgroups, push_chart_statistics, run_attribute_study};
use super::conformance::push_failure_counts;
use super::{StudyProcedure, divide_by_tolerance, not_calculable_error, sample_origin};
use crate::fixed_point::{offset_from, to_f64};

/// Adds the mean, standard deviation, minimum, maximum and range of the values.
pub(super) fn push_descriptive_statistics(
    result: &mut SampleResult,
) -> StatsResult<DescriptiveStatistics> {
    let origin = sample_origin(&result.sample);
    let offsets: Vec<_> =
        result.sample.numeric_trials().map(|(_, value)| offset_from(value, &origin)).collect();
    let descriptive_statistics = DescriptiveStatistics::from_offsets(to_f64(&origin), &offsets);
    let values = || result.sample.numeric_trials().map(|(_, value)| value);
    let exact_extreme =
        |extreme: Option<&Decimal>| descriptive_statistics.and(Ok(extreme.map_or(0.0, to_f64)));
    let statistics = [
        (Statistic::Mean, descriptive_statistics.map(|summary| summary.mean)),
        (Statistic::StdDev, descriptive_statistics.and_then(|summary| summary.std_dev)),
        (Statistic::Min, exact_extreme(values().min())),
        (Statistic::Max, exact_extreme(values().max())),
        (Statistic::Range, descriptive_statistics.map(|summary| summary.range)),
    ];
    result.statistics.extend(statistics);
    descriptive_statistics
}

pub(super) fn run_first_article_study(result: &mut SampleResult) -> Result<(), Diagnostic> {
    // In a first article, an exclusion must not hide a failure.
    let includes_excluded_trials = true;
    push_failure_counts(result, includes_excluded_trials);
    if result.sample.numeric_trials().next().is_none() {
        return Ok(());
    }
    push_descriptive_statistics(result).map_err(not_calculable_error)?;
    let sample = &result.sample;
    let midpoint = sample
        .lower_limit
        .as_ref()
        .zip(sample.upper_limit.as_ref())
        .map(|(lower, upper)| &(lower + upper) * &Decimal::new(5, 1));
    let nominal =
        sample.target.clone().or(midpoint).or(sample.is_geometric().then(Decimal::default));
    let worst_deviation = nominal.ok_or(StatsError::NoTarget).map(|nominal| {
        sample
            .numeric_trials()
            .map(|(_, value)| offset_from(value, &nominal).abs())
            .fold(0.0, f64::max)
    });
    result.statistics.extend([
        (Statistic::WorstDeviation, worst_deviation),
        (Statistic::RelativeDeviation, divide_by_tolerance(sample, worst_deviation)),
    ]);
    Ok(())
}

pub(super) fn run_process_study(
    result: &mut SampleResult,
    procedure: &StudyProcedure,
) -> Result<(), Diagnostic> {
    let has_numbers = result.sample.trials.iter().any(|trial| trial.value.is_some());
    let wants_attribute_chart =
        procedure.analysis_options.chart_kind.map(ChartKind::is_attribute_chart);
    if wants_attribute_chart.unwrap_or(result.sample.count_kind.is_some()) || !has_numbers {
        return run_attribute_study(result, procedure);
    }
    let descriptive_statistics = push_descriptive_statistics(result);
    let includes_excluded_trials = false;
    push_failure_counts(result, includes_excluded_trials);
    for trial in result.sample.trials.iter_mut().filter(|trial| trial.value.is_none()) {
        trial
            .exclusion_reason
            .get_or_insert_with(|| "it has a verdict, but no measured value".to_owned());
    }
    result.statistics.retain(|(statistic, _)| *statistic != Statistic::UsedValueCount);
    result
        .statistics
        .insert(2, (Statistic::UsedValueCount, Ok(result.sample.included_trials().count() as f64)));
    result.subgroup_sizes = arrange_subgroups(result, procedure.subgroups);
    let sample = &result.sample;
    let subgroup_sizes = result.subgroup_sizes.clone();
    let origin = sample_origin(sample);
    let is_geometric = sample.is_geometric();
    let zone_fractions: Vec<_> =
        sample.included_trials().filter_map(|trial| trial.tolerance_fraction).collect();
    let has_bonus = !zone_fractions.is_empty();
    let input = if has_bonus {
        let specification =
            SpecificationLimits { upper: Some(1.0), is_geometric, ..Default::default() };
        AnalysisInput {
            origin: 0.0,
            values_less_origin: zone_fractions,
            specification,
            subgroup_sizes,
        }
    } else {
        let [lower, upper, target] = [&sample.lower_limit, &sample.upper_limit, &sample.target]
            .map(|number| Some(offset_from(number.as_ref()?, &origin)));
        AnalysisInput {
            origin: to_f64(&origin),
            values_less_origin: sample
                .numeric_trials()
                .map(|(_, value)| offset_from(value, &origin))
                .collect(),
            specification: SpecificationLimits { lower, upper, target, is_geometric },
            subgroup_sizes,
        }
    };
    let analysis = ProcessAnalysis::from_input(input, &procedure.analysis_options);
    result.statistics.extend([
        (Statistic::Rms, descriptive_statistics.map(|summary| summary.root_mean_square)),
        (Statistic::Skewness, descriptive_statistics.and_then(|summary| summary.skewness)),
        (Statistic::Kurtosis, descriptive_statistics.and_then(|summary| summary.excess_kurtosis)),
        (Statistic::NormalityP, analysis.normality.map(|test| test.p_value)),
        (
            Statistic::ProcessVariation,
            descriptive_statistics.and_then(|summary| Ok(6.0 * summary.std_dev?)),
        ),
    ]);
    push_chart_statistics(result, &analysis.chart, !has_bonus);
    let ProcessAnalysis { capability, performance, cm, cmk, cpm, .. } = analysis;
    let capability_indices = [
        (Statistic::Cp, capability.potential),
        (Statistic::Cpk, capability.for_nearer_limit),
        (Statistic::Pp, performance.potential),
        (Statistic::Ppk, performance.for_nearer_limit),
        (Statistic::Cm, cm),
        (Statistic::Cmk, cmk),
        (Statistic::Cpm, cpm),
    ];
    // A stability study measures one master part repeatedly, which says nothing about a process.
    let has_capability_indices = procedure.kind != StudyKind::Stability;
    if has_capability_indices {
        result.statistics.extend(
            capability_indices
                .map(|(statistic, index)| (statistic, index.map(|index| index.value))),
        );
    }
    if has_bonus {
        result.notes.push(
            "the indices and the chart use each value as a fraction of its tolerance including bonus".to_owned(),
        );
    }
    if has_capability_indices
        && performance.for_nearer_limit.is_ok()
        && analysis.input.values_less_origin.len() < MIN_RELIABLE_SAMPLE_SIZE
    {
        result.notes.push(format!(
            "fewer than {MIN_RELIABLE_SAMPLE_SIZE} values: the indices are only preliminary"
        ));
    }
    if analysis.normality.is_ok_and(|test| test.rejects_normality()) {
        result.notes.push(
            "the values are not normally distributed: the indices and control limits may mislead"
                .to_owned(),
        );
    }
    let error = match procedure.kind {
        StudyKind::Simple => descriptive_statistics.err(),
        StudyKind::Capability => performance.for_nearer_limit.err(),
        _ => analysis.chart.as_ref().err().copied(),
    };
    result.detail = StudyDetail::Process(descriptive_statistics, Box::new(analysis));
    error.map_or(Ok(()), |error| Err(not_calculable_error(error)))
}
