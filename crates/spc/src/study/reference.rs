//! The studies that compare each measured value with a reference value or a second run: bias, linearity and process difference.

use hextag_diagnostic::Diagnostic;
use hextag_measurement::study::{SampleResult, Statistic, StudyDetail, StudySample, Trial};
use hextag_model::Decimal;
use hextag_stats::{DescriptiveStatistics, LinearityFit, NormalityTest, StatsResult, TTest};

use super::process::push_descriptive_statistics;
use super::{StudyProcedure, divide_by_tolerance, group_by_key, not_calculable_error, push_count};
use crate::codes;
use crate::fixed_point::{offset_from, to_f64};

/// For each measurement, its reference value and its bias from that value.
fn references_and_biases(sample: &StudySample) -> Vec<(Decimal, f64)> {
    let mut pairs = Vec::new();
    for (trial, value) in sample.numeric_trials() {
        if let Some(reference) = &trial.reference_value {
            pairs.push((reference.clone(), offset_from(value, reference)));
        }
    }
    pairs
}

/// Adds a t-test of whether the mean of `values` is zero. `quantity_name` names them in the conclusion.
fn push_t_test_of_mean(
    result: &mut SampleResult,
    quantity_name: &str,
    values: &[f64],
    confidence: f64,
) -> StatsResult<TTest> {
    let test = TTest::for_mean(values, confidence);
    result.statistics.extend([
        (Statistic::TStatistic, test.map(|test| test.t_statistic)),
        (Statistic::DegreesOfFreedom, test.map(|test| test.degrees_of_freedom as f64)),
        (Statistic::PValue, test.map(|test| test.p_value)),
        (Statistic::IntervalLow, test.map(|test| test.confidence_interval[0])),
        (Statistic::IntervalHigh, test.map(|test| test.confidence_interval[1])),
    ]);
    result.conclusion = test.ok().map(|test| {
        format!(
            "the {quantity_name} is {}significant",
            if test.is_significant() { "" } else { "not " }
        )
    });
    if NormalityTest::from_values(values).is_ok_and(|test| test.rejects_normality()) {
        result
            .notes
            .push("the values are not normally distributed: the t-test may mislead".to_owned());
    }
    test
}

pub(super) fn run_bias_study(
    result: &mut SampleResult,
    procedure: &StudyProcedure,
) -> Result<(), Diagnostic> {
    let (references, biases): (Vec<_>, Vec<_>) =
        references_and_biases(&result.sample).into_iter().unzip();
    if references.iter().any(|reference| *reference != references[0]) {
        let message = "a bias study needs one reference value, but there are several";
        return Err(Diagnostic::error(codes::SEVERAL_REFERENCE_VALUES, message)
            .with_advice("use a linearity study", []));
    }
    push_descriptive_statistics(result).map_err(not_calculable_error)?;
    let test =
        push_t_test_of_mean(result, "bias", &biases, procedure.analysis_options.confidence_level);
    let bias = test.map(|test| test.estimate);
    result.statistics.extend([
        (Statistic::Bias, bias),
        (
            Statistic::BiasPercentOfTolerance,
            divide_by_tolerance(&result.sample, bias.map(|bias| 100.0 * bias.abs())),
        ),
    ]);
    bias.map(drop).map_err(not_calculable_error)
}

pub(super) fn run_linearity_study(
    result: &mut SampleResult,
    procedure: &StudyProcedure,
) -> Result<(), Diagnostic> {
    let biases = references_and_biases(&result.sample);
    let origin = biases.first().map(|(first, _)| first.clone()).unwrap_or_default();
    let points =
        biases.iter().map(|(reference, bias)| (offset_from(reference, &origin), *bias)).collect();
    let fit = LinearityFit::from_points(
        to_f64(&origin),
        points,
        procedure.analysis_options.confidence_level,
    )
    .map_err(not_calculable_error)?;
    let LinearityFit { slope, intercept, .. } = fit;
    let statistics = [
        (Statistic::Bias, biases.iter().map(|(_, bias)| bias).sum::<f64>() / biases.len() as f64),
        (Statistic::Slope, slope.estimate),
        (Statistic::SlopeT, slope.t_statistic),
        (Statistic::SlopeP, slope.p_value),
        (Statistic::Intercept, intercept.estimate),
        (Statistic::InterceptT, intercept.t_statistic),
        (Statistic::InterceptP, intercept.p_value),
        (Statistic::DegreesOfFreedom, slope.degrees_of_freedom as f64),
        (Statistic::RSquared, fit.r_squared),
        (Statistic::ResidualStdDev, fit.residual_std_dev),
        (Statistic::Linearity, slope.estimate.abs() * fit.reference_span),
        (Statistic::LinearityPercent, 100.0 * slope.estimate.abs()),
    ];
    result.statistics.extend(statistics.map(|(statistic, number)| (statistic, Ok(number))));
    result.statistics.push((Statistic::LackOfFitP, fit.lack_of_fit_p_value));
    let conclusion = match (slope.is_significant(), fit.is_zero_in_band) {
        (true, _) => "unacceptable: the bias changes over the range",
        (false, false) => {
            "unacceptable: a bias of 0 is outside the confidence band for part of the range"
        }
        (false, true) => "acceptable: a bias of 0 is inside the confidence band",
    };
    result.conclusion = Some(conclusion.to_owned());
    if fit
        .lack_of_fit_p_value
        .is_ok_and(|p_value| p_value < 1.0 - procedure.analysis_options.confidence_level)
    {
        result.notes.push("the biases do not follow a straight line".to_owned());
    }
    result.detail = StudyDetail::Linearity(fit);
    Ok(())
}

pub(super) fn run_process_difference_study(
    result: &mut SampleResult,
    procedure: &StudyProcedure,
) -> Result<(), Diagnostic> {
    // If no parts are named, every two consecutive trials are a pair, as in QIF's subgroups.
    let part_name = |(index, trial): (usize, &Trial)| {
        trial.part.clone().unwrap_or_else(|| (index / 2 + 1).to_string())
    };
    let part_names: Vec<_> = result.sample.trials.iter().enumerate().map(part_name).collect();
    let mut differences = Vec::new();
    let mut arranged_trials = Vec::new();
    for (part, mut trials) in group_by_key(part_names.into_iter().zip(result.sample.trials.clone()))
    {
        let is_after = |trial: &Trial| trial.repeat_label.as_deref() == Some(Trial::AFTER);
        trials.sort_by_key(is_after);
        let trial_count = trials.len();
        let mut included_trials: Vec<_> =
            trials.iter_mut().filter(|trial| trial.exclusion_reason.is_none()).collect();
        match &mut included_trials[..] {
            [] => {}
            [unpaired_trial] if trial_count > 1 => {
                unpaired_trial.exclusion_reason =
                    Some("the other value of its before/after pair is excluded".into())
            }
            [
                Trial { value: Some(before), repeat_label: first, .. },
                Trial { value: Some(after), repeat_label: second, .. },
            ] if first.is_none() || first != second => differences.push(offset_from(after, before)),
            _ => {
                let message = format!(
                    "the study is unbalanced: part {part} does not have one value before and one after"
                );
                return Err(Diagnostic::error(codes::UNBALANCED, message));
            }
        }
        arranged_trials.extend(trials);
    }
    result.sample.trials = arranged_trials;
    result.subgroup_sizes = vec![2; differences.len()];
    result.statistics.retain(|(statistic, _)| *statistic != Statistic::UsedValueCount);
    push_count(result, Statistic::UsedValueCount, 2 * differences.len());
    push_count(result, Statistic::PartCount, differences.len());
    let descriptive_statistics =
        DescriptiveStatistics::from_offsets(0.0, &differences).map_err(not_calculable_error)?;
    let worst_difference =
        Ok(descriptive_statistics.min.abs().max(descriptive_statistics.max.abs()));
    result.statistics.extend([
        (Statistic::MeanDifference, Ok(descriptive_statistics.mean)),
        (Statistic::WorstDifference, worst_difference),
        (Statistic::RelativeDifference, divide_by_tolerance(&result.sample, worst_difference)),
    ]);
    // A single part has a difference but no t-test, and that is not an error.
    let _ = push_t_test_of_mean(
        result,
        "difference",
        &differences,
        procedure.analysis_options.confidence_level,
    );
    Ok(())
}
