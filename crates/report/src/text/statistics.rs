//! Statistics as terminal text.

use std::io::{self, Write};

use hextag_diagnostic::count_with_noun;
use hextag_measurement::{MeasurementSeries, ProcessStatistics, Verdict};
use hextag_stats::{CapabilityIndex, ControlChart, StatsResult};

use super::table::TextTable;
use crate::precision::{format_capability_index, series_decimal_places};

const HEADINGS: [&str; 12] = [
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
    "Ppk interval",
    "Notes",
];

pub fn write_statistics_text(
    statistics: &ProcessStatistics,
    out: &mut impl Write,
) -> io::Result<()> {
    TextTable { headings: HEADINGS, rows: statistics.series.iter().map(series_row).collect() }
        .write(out)?;
    write!(out, "\n{}", count_with_noun(statistics.parts.len(), "part"))?;
    if let Some(chart) = &statistics.part_attribute_chart {
        write!(out, "; whole parts: {}", chart_summary(chart))?;
    }
    writeln!(out)
}

fn series_row(series: &MeasurementSeries) -> [String; HEADINGS.len()] {
    let decimal_places = series_decimal_places(series);
    let value_cell = |value: StatsResult| {
        value.map_or(String::new(), |value| format!("{value:.decimal_places$}"))
    };
    let index_cell = |index: StatsResult<CapabilityIndex>| {
        index.map_or(String::new(), |index| format_capability_index(index.value))
    };
    let capability = series.analysis.capability;
    let performance = series.analysis.performance;
    let failed_count = series.verdict_count(Verdict::Fail);
    [
        series.tag.clone(),
        series.requirement.to_string(),
        series.observations.len().to_string(),
        if failed_count > 0 { failed_count.to_string() } else { String::new() },
        value_cell(series.descriptive_statistics.map(|statistics| statistics.mean)),
        value_cell(series.descriptive_statistics.and_then(|statistics| statistics.std_dev)),
        index_cell(capability.potential),
        index_cell(capability.for_nearer_limit),
        index_cell(performance.potential),
        index_cell(performance.for_nearer_limit),
        performance.for_nearer_limit.map_or(String::new(), |ppk| {
            ppk.confidence_interval.map(format_capability_index).join(" to ")
        }),
        series_notes(series),
    ]
}

fn series_notes(series: &MeasurementSeries) -> String {
    let mut notes = Vec::new();
    if !series.is_requirement_current {
        notes.push(format!("as it was in revision {}", series.revisions.join(", ")));
    }
    if series.uses_tolerance_fraction {
        notes.push("with bonus".to_owned());
    }
    if !series.excluded_observations.is_empty() {
        notes.push(format!("{} excluded", series.excluded_observations.len()));
    }
    notes.extend(series.attribute_chart.as_ref().map(chart_summary));
    notes.extend(series.warnings());
    notes.join("; ")
}

fn chart_summary(chart: &StatsResult<ControlChart>) -> String {
    match chart {
        Ok(chart) => format!(
            "{} chart with center line {:.4}, {} beyond the control limits",
            chart.kind.name(),
            chart.location_track.center_at(0),
            chart.out_of_control_count()
        ),
        Err(error) => format!("no chart: {error}"),
    }
}
