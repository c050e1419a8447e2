//! Statistics as JSON.
//!
//! The fields are a contract. A statistic that cannot be computed is `null`, and `reasons` says why.

use std::collections::BTreeMap;

use hextag_measurement::{
    EvaluatedMeasurement, MeasurementSeries, Observation, ProcessStatistics, Verdict,
};
use hextag_stats::{
    CapabilityIndex, ChartTrack, ControlChart, DescriptiveStatistics, ProcessAnalysis, RunRule,
    StatsError, StatsResult,
};
use serde_json::{Map, Value, json};

use crate::chart_signals::{ChartSignal, chart_signals};

/// Signals beyond this many are counted, but not listed.
const MAX_LISTED_SIGNALS: usize = 100;

fn named_capability_indices(
    analysis: &ProcessAnalysis,
) -> [(&'static str, StatsResult<CapabilityIndex>); 15] {
    let ProcessAnalysis { capability, performance, cpm, cm, cmk, .. } = *analysis;
    [
        ("cp", capability.potential),
        ("cpk", capability.for_nearer_limit),
        ("cpk_lower", capability.for_lower_limit),
        ("cpk_upper", capability.for_upper_limit),
        ("pp", performance.potential),
        ("ppk", performance.for_nearer_limit),
        ("ppk_lower", performance.for_lower_limit),
        ("ppk_upper", performance.for_upper_limit),
        ("pm", performance.potential),
        ("pmk", performance.for_nearer_limit),
        ("pmk_lower", performance.for_lower_limit),
        ("pmk_upper", performance.for_upper_limit),
        ("cpm", cpm),
        ("cm", cm),
        ("cmk", cmk),
    ]
}

/// `descriptive_statistics` describes the measured values, while `analysis` may be of the fraction
/// of the allowed zone that each value uses.
fn named_statistics(
    descriptive_statistics: StatsResult<DescriptiveStatistics>,
    analysis: &ProcessAnalysis,
) -> Vec<(&'static str, StatsResult)> {
    let descriptive_value =
        |field: fn(DescriptiveStatistics) -> StatsResult| descriptive_statistics.and_then(field);
    let chart = analysis.chart.as_ref().map_err(|error| *error);
    let location = chart.map(|chart| &chart.location_track);
    let spread = chart.and_then(|chart| chart.spread_track.as_ref().ok_or(StatsError::NoVariation));
    // In a pair of limits, side 0 is the lower and side 1 is the upper.
    let control_limit =
        |track: StatsResult<&ChartTrack>, side: usize| Ok(track?.common_control_limits()?[side]);
    let acceptance_limit =
        |side: usize| analysis.acceptance_limits?[side].ok_or(StatsError::OneSided);
    let statistics = [
        ("mean", descriptive_value(|summary| Ok(summary.mean))),
        ("std_dev", descriptive_value(|summary| summary.std_dev)),
        ("min", descriptive_value(|summary| Ok(summary.min))),
        ("max", descriptive_value(|summary| Ok(summary.max))),
        ("range", descriptive_value(|summary| Ok(summary.range))),
        ("rms", descriptive_value(|summary| Ok(summary.root_mean_square))),
        ("skewness", descriptive_value(|summary| summary.skewness)),
        ("kurtosis", descriptive_value(|summary| summary.excess_kurtosis)),
        ("process_variation", descriptive_value(|summary| Ok(6.0 * summary.std_dev?))),
        ("anderson_darling", analysis.normality.map(|test| test.a_squared)),
        ("normality_p", analysis.normality.map(|test| test.p_value)),
        ("sigma_within", analysis.within_sigma),
        ("sigma_overall", analysis.descriptive_statistics.and_then(|summary| summary.std_dev)),
        ("centre", location.map(|track| track.center_at(0))),
        ("lcl", control_limit(location, 0)),
        ("ucl", control_limit(location, 1)),
        ("spread_centre", control_limit(spread, 0).and(spread).map(|track| track.center_at(0))),
        ("spread_lcl", control_limit(spread, 0)),
        ("spread_ucl", control_limit(spread, 1)),
        ("acl_lower", acceptance_limit(0)),
        ("acl_upper", acceptance_limit(1)),
        ("qk", analysis.qk_percent),
        ("expected_outside", analysis.expected_fraction_outside),
    ];
    statistics
        .into_iter()
        .chain(
            named_capability_indices(analysis)
                .map(|(name, index)| (name, index.map(|index| index.value))),
        )
        .collect()
}

/// Every statistic of an analysis, with the confidence `intervals`, and the `reasons` for the
/// statistics that are missing.
pub fn analysis_json(
    descriptive_statistics: StatsResult<DescriptiveStatistics>,
    analysis: &ProcessAnalysis,
    confidence: f64,
) -> Map<String, Value> {
    let mut json_object = Map::new();
    let mut reason_by_statistic = Map::new();
    for (name, statistic) in named_statistics(descriptive_statistics, analysis) {
        json_object.insert(name.to_owned(), json!(statistic.ok()));
        if let Err(error) = statistic {
            reason_by_statistic.insert(name.to_owned(), json!(error.to_string()));
        }
    }
    let descriptive_intervals = [
        (
            "mean",
            descriptive_statistics.and_then(|summary| summary.mean_confidence_interval(confidence)),
        ),
        (
            "std_dev",
            descriptive_statistics
                .and_then(|summary| summary.std_dev_confidence_interval(confidence)),
        ),
    ];
    let index_intervals = named_capability_indices(analysis)
        .map(|(name, index)| (name, index.map(|index| index.confidence_interval)));
    let mut interval_by_statistic = Map::new();
    for (name, interval) in descriptive_intervals.into_iter().chain(index_intervals) {
        if let Ok(interval) = interval {
            interval_by_statistic.insert(name.to_owned(), json!(interval));
        }
    }
    let is_normal = analysis.normality.ok().map(|test| !test.rejects_normality());
    json_object.insert("n".to_owned(), json!(analysis.input.values_less_origin.len()));
    json_object.insert("normal".to_owned(), json!(is_normal));
    json_object.insert("intervals".to_owned(), interval_by_statistic.into());
    json_object.insert("reasons".to_owned(), reason_by_statistic.into());
    json_object
}

/// `value_name` returns the name of the value at an index, such as its part's serial number.
pub fn chart_json(
    chart: &StatsResult<ControlChart>,
    value_name: &dyn Fn(usize) -> String,
) -> Value {
    let chart = match chart {
        Ok(chart) => chart,
        Err(error) => return json!({ "kind": null, "reason": error.to_string() }),
    };
    let mut count_by_rule: BTreeMap<RunRule, usize> = BTreeMap::new();
    for signal in chart_signals(chart) {
        *count_by_rule.entry(signal.rule).or_default() += 1;
    }
    let signal_json = |ChartSignal { track_name, subgroup_index, rule }| {
        let serial = value_name(chart.value_indexes_by_subgroup[subgroup_index].start);
        json!({ "rule": rule.name(), "track": track_name, "subgroup": subgroup_index + 1, "serial": serial })
    };
    let signals = chart_signals(chart).take(MAX_LISTED_SIGNALS).map(signal_json);
    let signal_counts =
        count_by_rule.into_iter().map(|(rule, count)| (rule.name().to_owned(), json!(count)));
    let limits = chart.location_track.common_control_limits().ok();
    json!({
        "kind": chart.kind.name(), "subgroups": chart.value_indexes_by_subgroup.len(),
        "centre": chart.location_track.center_at(0),
        "lcl": limits.map(|limits| limits[0]), "ucl": limits.map(|limits| limits[1]),
        "out_of_control": chart.out_of_control_count(),
        "signal_counts": signal_counts.collect::<Map<_, _>>(), "signals": signals.collect::<Value>(),
    })
}

fn series_json(
    series: &MeasurementSeries,
    ProcessStatistics { parts, confidence_level: confidence, .. }: &ProcessStatistics,
) -> Value {
    let serial_of = |observation: Option<&Observation>| {
        observation.map_or(String::new(), |observation| {
            parts[observation.part_index as usize].serial.clone()
        })
    };
    let numeric_observations: Vec<_> = series.numeric_observations().collect();
    let chart = match &series.attribute_chart {
        Some(chart) => chart_json(chart, &|index| serial_of(series.observations.get(index))),
        None => chart_json(&series.analysis.chart, &|index| {
            serial_of(numeric_observations.get(index).copied())
        }),
    };
    let exclusions = series.excluded_observations.iter().map(|exclusion| {
        let value = exclusion.observation.offset_from_origin.map(|offset| series.subtracted_origin + offset);
        json!({ "serial": serial_of(Some(&exclusion.observation)), "value": value, "reason": exclusion.reason })
    });
    let limits = EvaluatedMeasurement::default().acceptance_limits(&series.requirement);
    let mut json_object = json!({
        "tag": series.tag, "uuid": series.uuid, "features": series.feature_names,
        "requirement": series.requirement.to_string(),
        "unit": series.requirement.unit().map(|unit| unit.name()),
        "lower": limits.lower, "upper": limits.upper,
        "revisions": series.revisions, "current": series.is_requirement_current, "of_share": series.uses_tolerance_fraction,
        "total": series.observations.len() + series.excluded_observations.len(),
        "passed": series.verdict_count(Verdict::Pass), "failed": series.verdict_count(Verdict::Fail),
        "below": series.failure_counts_below_and_above[0], "above": series.failure_counts_below_and_above[1],
        "excluded": exclusions.collect::<Value>(), "cautions": series.warnings(), "chart": chart,
    });
    for (name, value) in analysis_json(series.descriptive_statistics, &series.analysis, *confidence)
    {
        json_object[name] = value;
    }
    json_object
}

pub fn statistics_json(statistics: &ProcessStatistics) -> Value {
    let serial_at = |index: usize| {
        statistics.parts.get(index).map_or(String::new(), |part| part.serial.clone())
    };
    json!({
        "parts": statistics.parts.len(),
        "confidence": statistics.confidence_level,
        "instances": statistics.series.iter().map(|series| series_json(series, statistics)).collect::<Value>(),
        "chart_of_parts": statistics.part_attribute_chart.as_ref().map(|chart| chart_json(chart, &serial_at)),
    })
}
