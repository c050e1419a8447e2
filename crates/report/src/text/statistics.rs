//! Statistics as terminal text.

use std::io::{self, Write};

use hextag_measurement::{Series, Statistics, Verdict};
use hextag_stats::{Chart, Figure, Index};

use super::table::Table;
use crate::phrases::count;
use crate::precision::{index_text, places_of};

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
    "Ppk's interval",
    "Notes",
];

pub fn write_statistics(statistics: &Statistics, out: &mut impl Write) -> io::Result<()> {
    Table { headings: HEADINGS, rows: statistics.series.iter().map(series_row).collect() }
        .write(out)?;
    write!(out, "\n{}", count(statistics.parts.len(), "part"))?;
    if let Some(chart) = &statistics.chart_of_parts {
        write!(out, "; as a whole, {}", chart_summary(chart))?;
    }
    writeln!(out)
}

fn series_row(series: &Series) -> [String; HEADINGS.len()] {
    let places = places_of(series);
    let value_cell =
        |value: Figure| value.map_or(String::new(), |value| format!("{value:.places$}"));
    let index_cell =
        |index: Figure<Index>| index.map_or(String::new(), |index| index_text(index.value));
    let capability = series.analysis.capability;
    let performance = series.analysis.performance;
    let failed_count = series.count(Verdict::Fail);
    [
        series.tag.clone(),
        series.requirement.to_string(),
        series.observations.len().to_string(),
        if failed_count > 0 { failed_count.to_string() } else { String::new() },
        value_cell(series.description.map(|description| description.mean)),
        value_cell(series.description.and_then(|description| description.std_dev)),
        index_cell(capability.potential),
        index_cell(capability.least),
        index_cell(performance.potential),
        index_cell(performance.least),
        performance.least.map_or(String::new(), |ppk| ppk.interval.map(index_text).join(" to ")),
        series_notes(series),
    ]
}

fn series_notes(series: &Series) -> String {
    let mut notes = Vec::new();
    if !series.is_current {
        notes.push(format!("as it was in revision {}", series.revisions.join(", ")));
    }
    if series.is_share {
        notes.push("with bonus".to_owned());
    }
    if !series.excluded.is_empty() {
        notes.push(format!("{} excluded", series.excluded.len()));
    }
    notes.extend(series.attribute_chart.as_ref().map(chart_summary));
    notes.extend(series.cautions());
    notes.join("; ")
}

fn chart_summary(chart: &Figure<Chart>) -> String {
    match chart {
        Ok(chart) => format!(
            "{} chart about {:.4}, {} beyond its limits",
            chart.kind.name(),
            chart.location.centre(0),
            chart.out_of_control()
        ),
        Err(error) => format!("no chart: {error}"),
    }
}
