//! The statistics of one series, as rows of its page.

use hextag_measurement::{MeasurementSeries, Verdict};
use hextag_stats::{
    CapabilityIndex, CapabilityIndices, ChartKind, DescriptiveStatistics, StatsError, StatsResult,
};

use super::{number_cell, ppk_emphasis};
use crate::charts::format_rounded;
use crate::document::{Block, Cell, Emphasis, Row};
use crate::ppk_band::PpkBand;
use crate::precision::{format_capability_index, series_decimal_places};

/// The decimal places of a value that is a fraction of the allowed zone.
pub(super) const ZONE_FRACTION_DECIMAL_PLACES: usize = 4;

pub(super) fn format_value(value: f64, series: &MeasurementSeries) -> String {
    format_rounded(value, series_decimal_places(series))
}

pub(super) fn format_percent(fraction: f64) -> String {
    format!("{}%", (fraction * 1e5).round() / 1e3)
}

fn format_interval([low, high]: [String; 2]) -> String {
    format!("{low} to {high}")
}

/// Describes the measured values, even if the indices are computed from fractions of the allowed
/// zone.
pub(super) fn descriptive_statistics_row(series: &MeasurementSeries, confidence: f64) -> Row {
    let failed_count = series.verdict_count(Verdict::Fail);
    let mut sides = Vec::new();
    for (count, side) in series.failure_counts_below_and_above.into_iter().zip(["below", "above"]) {
        if count > 0 {
            sides.push(format!("{count} {side}"));
        }
    }
    let sides = if sides.is_empty() { String::new() } else { format!(" ({})", sides.join(", ")) };
    let field = |label: &str, text: Option<String>| Cell {
        label: Some(label.to_owned()),
        is_centered: false,
        ..number_cell(text)
    };
    let statistic = |get_field: fn(DescriptiveStatistics) -> StatsResult| {
        Some(format_value(series.descriptive_statistics.and_then(get_field).ok()?, series))
    };
    let interval = series
        .descriptive_statistics
        .and_then(|statistics| statistics.mean_confidence_interval(confidence));
    let interval = interval
        .ok()
        .map(|bounds| format_interval(bounds.map(|bound| format_value(bound, series))));
    let normality = series.analysis.normality.ok().map(|test| match test.p_value {
        ..0.001 => "p < 0.001".to_owned(),
        p_value => format!("p = {p_value:.3}"),
    });
    let expected_outside =
        series.analysis.expected_fraction_outside.ok().map(|fraction| match fraction * 1e6 {
            ..1.0 => "under 1 ppm".to_owned(),
            ppm @ ..1e4 => format!("{ppm:.0} ppm"),
            _ => format!("{:.1}%", fraction * 100.0),
        });
    let failed_cell = field("Failed", Some(format!("{failed_count}{sides}")));
    Row::with_weights([
        (0.9, field("n", Some(series.observations.len().to_string()))),
        (
            1.8,
            failed_cell.with_emphasis(if failed_count > 0 {
                Emphasis::Failure
            } else {
                Emphasis::Plain
            }),
        ),
        (1.3, field("Mean", statistic(|statistics| Ok(statistics.mean)))),
        (1.9, field(&format!("{} Interval of Mean", format_percent(confidence)), interval)),
        (0.8, field("Std Dev", statistic(|statistics| statistics.std_dev))),
        (0.9, field("Min", statistic(|statistics| Ok(statistics.min)))),
        (0.9, field("Max", statistic(|statistics| Ok(statistics.max)))),
        (1.7, field("Normality (Anderson–Darling)", normality)),
        (1.6, field("Expected Outside, If Normal", expected_outside)),
    ])
}

/// A table with one row of indices from the within sigma, and one from the overall sigma.
pub(super) fn indices_table(series: &MeasurementSeries, confidence: f64) -> Block {
    let analysis = &series.analysis;
    let index_cell = |name: String, index: StatsResult<CapabilityIndex>| match index {
        Ok(CapabilityIndex { value, confidence_interval: interval }) => Cell::text(format!(
            "{name} {}  ({})",
            format_capability_index(value),
            format_interval(interval.map(format_capability_index))
        )),
        Err(_) => Cell::text(format!("{name} –")),
    };
    let row =
        |name: String, prefix: char, sigma: StatsResult, indices: CapabilityIndices, emphasis| {
            let decimal_places = if series.uses_tolerance_fraction {
                ZONE_FRACTION_DECIMAL_PLACES
            } else {
                series_decimal_places(series) + 1
            };
            vec![
                Cell::text(name),
                number_cell(sigma.ok().map(|sigma| format_rounded(sigma, decimal_places))),
                index_cell(format!("{prefix}p"), indices.potential),
                index_cell(format!("{prefix}pk"), indices.for_nearer_limit).with_emphasis(emphasis),
                index_cell(format!("{prefix}pkL"), indices.for_lower_limit),
                index_cell(format!("{prefix}pkU"), indices.for_upper_limit),
            ]
        };
    let within_sigma_source = analysis.chart.as_ref().map_or("", |chart| match chart.kind {
        ChartKind::Individuals => ", from moving ranges",
        ChartKind::MeanAndRange => ", from subgroup ranges",
        _ => ", from subgroup std devs",
    });
    let within_sigma = analysis.within_sigma;
    let overall_sigma = analysis.descriptive_statistics.and_then(|statistics| statistics.std_dev);
    let rows = [
        row(
            format!("Within{within_sigma_source}"),
            'C',
            within_sigma,
            analysis.capability,
            Emphasis::Plain,
        ),
        row(
            "Overall".into(),
            'P',
            overall_sigma,
            analysis.performance,
            ppk_emphasis(PpkBand::from_series(series)),
        ),
    ];
    let headings = ["Potential", "Nearer limit", "Lower limit", "Upper limit"]
        .map(|name| format!("{name} ({} interval)", format_percent(confidence)));
    let sigma_heading = if series.uses_tolerance_fraction { "Sigma (fraction)" } else { "Sigma" };
    let columns = [("Variation", 1.1), (sigma_heading, 0.7)].into_iter();
    let columns: Vec<_> = columns.chain(headings.iter().map(|name| (name.as_str(), 1.0))).collect();
    Block::table(&columns, rows)
}

/// Explains why statistics are missing. Statistics that share a reason share one sentence.
pub(super) fn missing_statistics_note(series: &MeasurementSeries) -> Option<String> {
    let analysis = &series.analysis;
    let within_indices = analysis.capability;
    let overall_indices = analysis.performance;
    let errors = [
        ("Cp", within_indices.potential.err()),
        ("Cpk", within_indices.for_nearer_limit.err()),
        ("CpkL", within_indices.for_lower_limit.err()),
        ("CpkU", within_indices.for_upper_limit.err()),
        ("Pp", overall_indices.potential.err()),
        ("Ppk", overall_indices.for_nearer_limit.err()),
        ("PpkL", overall_indices.for_lower_limit.err()),
        ("PpkU", overall_indices.for_upper_limit.err()),
        ("normality test", analysis.normality.err()),
    ];
    let mut names_by_error: Vec<(StatsError, Vec<&str>)> = Vec::new();
    for (name, error) in errors {
        let Some(error) = error else { continue };
        match names_by_error.iter_mut().find(|(reason, _)| *reason == error) {
            Some((_, names)) => names.push(name),
            None => names_by_error.push((error, vec![name])),
        }
    }
    let sentences =
        names_by_error.iter().map(|(error, names)| format!("No {}: {error}.", names.join(", ")));
    (!names_by_error.is_empty()).then(|| sentences.collect::<Vec<_>>().join(" "))
}
