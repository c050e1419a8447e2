//! The studies of parts and processes: simple, first article, capability, production and stability.

use hextag_measurement::study::{Detail, Statistic, Studied, StudyKind};
use hextag_model::{Decimal};
use hextag_measurement::{ENOUGH_VALUES};
use hextag_stats::{Analysis, ChartKind, Data, Description, Figure, Lack, Specification};

use super::charts::{arrange_subgroups, push_chart_statistics, study_attributes};
use super::conformance::{count_failures, count_failures_with_excluded};
use super::{StudyProcedure, divide_by_tolerance, sample_origin};
use crate::fixed_point::{offset_from, offset_from_zero};

/// Adds the mean, standard deviation, minimum, maximum and range of the values.
pub(super) fn push_descriptive_statistics(result: &mut Studied) -> Figure<Description> {
    let origin = sample_origin(&result.sample);
    let offsets: Vec<_> =
        result.sample.measured().map(|(_, value)| offset_from(value, &origin)).collect();
    let description = Description::of(offset_from_zero(&origin), &offsets);
    let values = || result.sample.measured().map(|(_, value)| value);
    let exact =
        |extreme: Option<&Decimal>| description.and(Ok(extreme.map_or(0.0, offset_from_zero)));
    let figures = [
        (Statistic::Mean, description.map(|summary| summary.mean)),
        (Statistic::StdDev, description.and_then(|summary| summary.std_dev)),
        (Statistic::Min, exact(values().min())),
        (Statistic::Max, exact(values().max())),
        (Statistic::Range, description.map(|summary| summary.range)),
    ];
    result.figures.extend(figures);
    description
}

pub(super) fn study_first_article(result: &mut Studied) -> Result<(), String> {
    count_failures_with_excluded(result);
    if result.sample.measured().next().is_none() {
        return Ok(());
    }
    push_descriptive_statistics(result).map_err(|error| error.to_string())?;
    let sample = &result.sample;
    let midpoint = sample
        .lower
        .as_ref()
        .zip(sample.upper.as_ref())
        .map(|(lower, upper)| &(lower + upper) * &Decimal::new(5, 1));
    let nominal =
        sample.target.clone().or(midpoint).or(sample.is_geometric().then(Decimal::default));
    let worst_deviation =
        nominal.ok_or(Lack::Other("it needs a target, or both limits")).map(|nominal| {
            sample
                .measured()
                .map(|(_, value)| offset_from(value, &nominal).abs())
                .fold(0.0, f64::max)
        });
    result.figures.extend([
        (Statistic::Deviation, worst_deviation),
        (Statistic::RelativeDeviation, divide_by_tolerance(sample, worst_deviation)),
    ]);
    Ok(())
}

pub(super) fn study_process(
    result: &mut Studied,
    procedure: &StudyProcedure,
) -> Result<(), String> {
    let has_numbers = result.sample.trials.iter().any(|trial| trial.value.is_some());
    let wants_attribute_chart = procedure.method.chart.map(ChartKind::is_of_attributes);
    if wants_attribute_chart.unwrap_or(result.sample.counted.is_some()) || !has_numbers {
        return study_attributes(result, procedure);
    }
    let description = push_descriptive_statistics(result);
    count_failures(result);
    for trial in result.sample.trials.iter_mut().filter(|trial| trial.value.is_none()) {
        trial.excluded.get_or_insert_with(|| "it has a verdict, but no number".to_owned());
    }
    result.figures.retain(|(statistic, _)| *statistic != Statistic::Used);
    result.figures.insert(2, (Statistic::Used, Ok(result.sample.included().count() as f64)));
    result.subgroups = arrange_subgroups(result, procedure.subgroups);
    let sample = &result.sample;
    let subgroups = result.subgroups.clone();
    let origin = sample_origin(sample);
    let is_geometric = sample.is_geometric();
    let zone_fractions: Vec<_> = sample.included().filter_map(|trial| trial.share).collect();
    let has_bonus = !zone_fractions.is_empty();
    let data = if has_bonus {
        let specification = Specification { upper: Some(1.0), is_geometric, ..Default::default() };
        Data { origin: 0.0, offsets: zone_fractions, specification, subgroups }
    } else {
        let [lower, upper, target] = [&sample.lower, &sample.upper, &sample.target]
            .map(|number| Some(offset_from(number.as_ref()?, &origin)));
        Data {
            origin: offset_from_zero(&origin),
            offsets: sample.measured().map(|(_, value)| offset_from(value, &origin)).collect(),
            specification: Specification { lower, upper, target, is_geometric },
            subgroups,
        }
    };
    let analysis = Analysis::of(data, &procedure.method);
    result.figures.extend([
        (Statistic::Rms, description.map(|summary| summary.root_mean_square)),
        (Statistic::Skewness, description.and_then(|summary| summary.skewness)),
        (Statistic::Kurtosis, description.and_then(|summary| summary.kurtosis)),
        (Statistic::Normality, analysis.normality.map(|test| test.p_value)),
        (Statistic::ProcessVariation, description.and_then(|summary| Ok(6.0 * summary.std_dev?))),
    ]);
    push_chart_statistics(result, &analysis.chart, !has_bonus);
    let Analysis { capability, performance, cm, cmk, cpm, .. } = analysis;
    let indices = [
        (Statistic::Cp, capability.potential),
        (Statistic::Cpk, capability.least),
        (Statistic::Pp, performance.potential),
        (Statistic::Ppk, performance.least),
        (Statistic::Cm, cm),
        (Statistic::Cmk, cmk),
        (Statistic::Cpm, cpm),
    ];
    // A stability study measures one master part repeatedly, which says nothing about a process.
    let has_indices = procedure.kind != StudyKind::Stability;
    if has_indices {
        result
            .figures
            .extend(indices.map(|(statistic, index)| (statistic, index.map(|index| index.value))));
    }
    if has_bonus {
        result.notes.push(
            "the indices and the chart are of each value's share of its zone with bonus".to_owned(),
        );
    }
    if has_indices && performance.least.is_ok() && analysis.data.offsets.len() < ENOUGH_VALUES {
        result
            .notes
            .push(format!("fewer than {ENOUGH_VALUES} values: the indices are only a first look"));
    }
    if analysis.normality.is_ok_and(|test| test.is_rejected()) {
        result.notes.push("not normal: the indices and control limits may mislead".to_owned());
    }
    let error = match procedure.kind {
        StudyKind::Simple => description.err(),
        StudyKind::Capability => performance.least.err(),
        _ => analysis.chart.as_ref().err().copied(),
    };
    result.detail = Detail::Process(description, Box::new(analysis));
    error.map_or(Ok(()), |error| Err(error.to_string()))
}
