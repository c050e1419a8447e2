//! Statistics as JSON and as text.
//!
//! The JSON fields are a contract; a figure that is lacking is `null`, with its reason.

use std::collections::BTreeMap;
use std::io::{self, Write};

use hextag_measurement::{Judged, Observation, SampledPart, Series, Statistics, Verdict};
use hextag_stats::{Analysis, Chart, Description, Figure, Index, Lack, Rule, Signal, Track};
use serde_json::{Map, Value, json};

use crate::terminal::{Table, count};

/// More signals than this are only counted.
const MAX_SIGNALS: usize = 100;

fn indices(analysis: &Analysis) -> [(&'static str, Figure<Index>); 15] {
    let Analysis { capability: c, performance: p, cpm, cm, cmk, .. } = *analysis;
    [
        ("cp", c.potential),
        ("cpk", c.least),
        ("cpk_lower", c.lower),
        ("cpk_upper", c.upper),
        ("pp", p.potential),
        ("ppk", p.least),
        ("ppk_lower", p.lower),
        ("ppk_upper", p.upper),
        ("pm", p.potential),
        ("pmk", p.least),
        ("pmk_lower", p.lower),
        ("pmk_upper", p.upper),
        ("cpm", cpm),
        ("cm", cm),
        ("cmk", cmk),
    ]
}

/// `description` is of the values themselves, where `analysis` may be of their shares.
fn figures(description: Figure<Description>, analysis: &Analysis) -> Vec<(&'static str, Figure)> {
    let of = |field: fn(Description) -> Figure| description.and_then(field);
    let chart = analysis.chart.as_ref().map_err(|lack| *lack);
    let (location, spread) = (
        chart.map(|chart| &chart.location),
        chart.and_then(|chart| chart.spread.as_ref().ok_or(Lack::NoVariation)),
    );
    let limit = |track: Figure<&Track>, end: usize| Ok(track?.common_limits()?[end]);
    let accepted = |end: usize| analysis.acceptance_limits?[end].ok_or(Lack::OneSided);
    let plain = [
        ("mean", of(|it| Ok(it.mean))),
        ("std_dev", of(|it| it.std_dev)),
        ("min", of(|it| Ok(it.min))),
        ("max", of(|it| Ok(it.max))),
        ("range", of(|it| Ok(it.range))),
        ("rms", of(|it| Ok(it.root_mean_square))),
        ("skewness", of(|it| it.skewness)),
        ("kurtosis", of(|it| it.kurtosis)),
        ("process_variation", of(|it| Ok(6.0 * it.std_dev?))),
        ("anderson_darling", analysis.normality.map(|test| test.statistic)),
        ("normality_p", analysis.normality.map(|test| test.p_value)),
        ("sigma_within", analysis.within_sigma),
        ("sigma_overall", analysis.description.and_then(|it| it.std_dev)),
        ("centre", location.map(|track| track.centre(0))),
        ("lcl", limit(location, 0)),
        ("ucl", limit(location, 1)),
        ("spread_centre", limit(spread, 0).and(spread).map(|track| track.centre(0))),
        ("spread_lcl", limit(spread, 0)),
        ("spread_ucl", limit(spread, 1)),
        ("acl_lower", accepted(0)),
        ("acl_upper", accepted(1)),
        ("qk", analysis.qk),
        ("expected_outside", analysis.expected_outside),
    ];
    plain
        .into_iter()
        .chain(indices(analysis).map(|(name, index)| (name, index.map(|index| index.value))))
        .collect()
}

/// Every figure of an analysis, with `intervals` and the `reasons` of those that are lacking.
pub fn analysis_json(
    description: Figure<Description>,
    analysis: &Analysis,
    confidence: f64,
) -> Map<String, Value> {
    let figures = figures(description, analysis);
    let of_indices =
        indices(analysis).map(|(name, index)| (name, index.map(|index| index.interval)));
    let own = [
        ("mean", description.and_then(|it| it.mean_interval(confidence))),
        ("std_dev", description.and_then(|it| it.std_dev_interval(confidence))),
    ];
    let intervals = own
        .into_iter()
        .chain(of_indices)
        .filter_map(|(name, interval)| Some((name.to_owned(), json!(interval.ok()?))));
    let reasons = figures
        .iter()
        .filter_map(|(name, figure)| Some(((*name).to_owned(), json!(figure.err()?.to_string()))));
    let rest = [
        ("n", json!(analysis.data.offsets.len())),
        ("normal", json!(analysis.normality.ok().map(|test| !test.is_rejected()))),
        ("intervals", intervals.collect::<Map<_, _>>().into()),
        ("reasons", reasons.collect::<Map<_, _>>().into()),
    ];
    figures
        .iter()
        .map(|(name, figure)| (*name, json!(figure.ok())))
        .chain(rest)
        .map(|(name, value)| (name.to_owned(), value))
        .collect()
}

/// `name` gives what the value at an index is called.
pub fn chart_json(chart: &Figure<Chart>, name: &dyn Fn(usize) -> String) -> Value {
    let chart = match chart {
        Ok(chart) => chart,
        Err(lack) => return json!({ "kind": null, "reason": lack.to_string() }),
    };
    let tracks = || {
        [("location", &chart.location)]
            .into_iter()
            .chain(chart.spread.iter().map(|track| ("spread", track)))
    };
    let signals = tracks().flat_map(|(which, track)| {
        let first = chart.subgroups.len() - track.points.len();
        track.signals.iter().map(move |&Signal { point, rule }| (which, first + point, rule))
    });
    let mut counts: BTreeMap<Rule, usize> = BTreeMap::new();
    signals.clone().for_each(|(.., rule)| *counts.entry(rule).or_default() += 1);
    let listed = signals.take(MAX_SIGNALS).map(|(track, point, rule)| {
        let serial = name(chart.subgroups[point].start);
        json!({ "rule": rule.name(), "track": track, "subgroup": point + 1, "serial": serial })
    });
    let counts = counts.into_iter().map(|(rule, count)| (rule.name().to_owned(), json!(count)));
    let limits = chart.location.common_limits().ok();
    json!({
        "kind": chart.kind.name(), "subgroups": chart.subgroups.len(),
        "centre": chart.location.centre(0),
        "lcl": limits.map(|limits| limits[0]), "ucl": limits.map(|limits| limits[1]),
        "out_of_control": chart.out_of_control(),
        "signal_counts": counts.collect::<Map<_, _>>(), "signals": listed.collect::<Value>(),
    })
}

fn series_json(series: &Series, Statistics { parts, confidence, .. }: &Statistics) -> Value {
    let serial = |observation: Option<&Observation>| {
        observation.map_or(String::new(), |it| parts[it.part as usize].serial.clone())
    };
    let measured: Vec<_> = series.measured().collect();
    let chart = match &series.attribute_chart {
        Some(chart) => chart_json(chart, &|at| serial(series.observations.get(at))),
        None => chart_json(&series.analysis.chart, &|at| serial(measured.get(at).copied())),
    };
    let excluded = series.excluded.iter().map(|it| {
        let value = it.observation.offset.map(|offset| series.origin + offset);
        json!({ "serial": serial(Some(&it.observation)), "value": value, "reason": it.reason })
    });
    let bounds = Judged::default().acceptance(&series.requirement);
    let mut all = json!({
        "tag": series.tag, "uuid": series.uuid, "features": series.features,
        "requirement": series.requirement.to_string(),
        "unit": series.requirement.unit().map(|unit| unit.name()),
        "lower": bounds.lower, "upper": bounds.upper,
        "revisions": series.revisions, "current": series.is_current, "of_share": series.is_share,
        "total": series.observations.len() + series.excluded.len(),
        "passed": series.count(Verdict::Pass), "failed": series.count(Verdict::Fail),
        "below": series.outside[0], "above": series.outside[1],
        "excluded": excluded.collect::<Value>(), "cautions": series.cautions(), "chart": chart,
    });
    analysis_json(series.description, &series.analysis, *confidence)
        .into_iter()
        .for_each(|(name, value)| all[name] = value);
    all
}

pub fn statistics_json(statistics: &Statistics) -> Value {
    let serial = |at: usize| {
        statistics.parts.get(at).map_or(String::new(), |SampledPart { serial, .. }| serial.clone())
    };
    json!({
        "parts": statistics.parts.len(),
        "confidence": statistics.confidence,
        "instances": statistics.series.iter().map(|series| series_json(series, statistics)).collect::<Value>(),
        "chart_of_parts": statistics.chart_of_parts.as_ref().map(|chart| chart_json(chart, &serial)),
    })
}

/// Enough places to show two figures of the deviation, and one more than the requirement has.
pub fn places_of(series: &Series) -> usize {
    let sigma = series.description.and_then(|it| it.std_dev).ok().filter(|sigma| *sigma > 0.0);
    sigma
        .map_or(0.0, |sigma| 1.0 - sigma.log10().floor())
        .clamp(0.0, 12.0)
        .max(f64::from(series.requirement.places().min(11) + 1)) as usize
}

/// Cut off, so that 1.329 does not look like 1.33.
pub fn index_text(index: f64) -> String {
    format!("{:.2}", (index * 100.0 + 1e-9).floor() / 100.0)
}

fn chart_line(chart: &Figure<Chart>) -> String {
    chart.as_ref().map_or_else(
        |lack| format!("no chart: {lack}"),
        |chart| {
            format!(
                "{} chart about {:.4}, {} beyond its limits",
                chart.kind.name(),
                chart.location.centre(0),
                chart.out_of_control()
            )
        },
    )
}

pub fn write_statistics(statistics: &Statistics, out: &mut impl Write) -> io::Result<()> {
    let row = |series: &Series| {
        let (analysis, places) = (&series.analysis, places_of(series));
        let [mean, std_dev] =
            [series.description.map(|it| it.mean), series.description.and_then(|it| it.std_dev)]
                .map(|figure| figure.map_or(String::new(), |figure| format!("{figure:.places$}")));
        let [cp, cpk, pp, ppk] = [
            analysis.capability.potential,
            analysis.capability.least,
            analysis.performance.potential,
            analysis.performance.least,
        ]
        .map(|index| index.map_or(String::new(), |index| index_text(index.value)));
        let interval = analysis
            .performance
            .least
            .map_or(String::new(), |index| index.interval.map(index_text).join(" to "));
        let notes = [
            (!series.is_current)
                .then(|| format!("as it was in revision {}", series.revisions.join(", "))),
            series.is_share.then(|| "with bonus".to_owned()),
            (!series.excluded.is_empty()).then(|| format!("{} excluded", series.excluded.len())),
            series.attribute_chart.as_ref().map(chart_line),
        ];
        let notes =
            notes.into_iter().flatten().chain(series.cautions()).collect::<Vec<_>>().join("; ");
        let failed = Some(series.count(Verdict::Fail))
            .filter(|count| *count > 0)
            .map_or(String::new(), |count| count.to_string());
        [
            series.tag.clone(),
            series.requirement.to_string(),
            series.observations.len().to_string(),
            failed,
            mean,
            std_dev,
            cp,
            cpk,
            pp,
            ppk,
            interval,
            notes,
        ]
    };
    let headings = [
        "Tag",
        "Requirement",
        "n",
        "Failed",
        "Mean",
        "Std dev",
        "Cp",
        "Cpk",
        "Pp",
        "Ppk",
        "Ppk's interval",
        "Notes",
    ];
    Table { headings, rows: statistics.series.iter().map(row).collect() }.write(out)?;
    write!(out, "\n{}", count(statistics.parts.len(), "part"))?;
    statistics
        .chart_of_parts
        .iter()
        .try_for_each(|chart| write!(out, "; as a whole, {}", chart_line(chart)))?;
    writeln!(out)
}
