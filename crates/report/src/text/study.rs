//! A study as terminal text.

use std::io::{self, Write};

use hextag_measurement::study::{Detail, Statistic, Studied, Study};
use hextag_stats::{Anova, Gauge, Linearity};

use super::table::Table;
use crate::chart_signals::{ChartSignal, chart_signals, charted_value_names};
use crate::precision::index_text;
use crate::printable::printable;

/// The most lines of one kind, such as signals or exclusions, that are listed.
const MAX_LISTED: usize = 10;

/// Formats a number with five significant digits.
fn format_number(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        magnitude @ 1e-6..1e12 => {
            format!("{number:.*}", (4.0 - magnitude.log10().floor()).max(0.0) as usize)
        }
        _ => format!("{number:.2e}"),
    }
}

fn format_statistic(studied: &Studied, statistic: Statistic, number: f64) -> String {
    use Statistic::*;
    match statistic {
        _ if statistic.is_count() => number.to_string(),
        Cp | Cpk | Pp | Ppk | Cm | Cmk | Cpm => index_text(number),
        // These statistics lie on the scale of the values, so they need the values' decimal places
        // however large they are.
        Mean | Min | Max | Rms | Centre | Lcl | Ucl
            if studied.number(Mean).is_some() && number.abs() < 1e15 =>
        {
            let places =
                studied.sample.measured().map(|(_, value)| value.places()).max().unwrap_or(0);
            let extra_places = if matches!(statistic, Min | Max) { 0 } else { 2 };
            format!("{number:.*}", (places + extra_places).min(12) as usize)
        }
        _ => format_number(number),
    }
}

fn write_gage_study(studied: &Studied, gage: &Gauge, out: &mut impl Write) -> io::Result<()> {
    let percent_cell = |statistic| {
        studied.number(statistic).map_or(String::new(), |percent| format!("{percent:.2}"))
    };
    let mut rows = Vec::new();
    for [sigma, percent_of_total, percent_of_tolerance] in Statistic::VARIATIONS {
        if let Some(std_dev) = studied.number(sigma) {
            rows.push([
                sigma.label().to_owned(),
                format_number(std_dev),
                percent_cell(percent_of_total),
                percent_cell(percent_of_tolerance),
            ]);
        }
    }
    writeln!(out, "\nBy the {} method:", gage.method.name())?;
    Table { headings: ["Source", "Std dev", "% of total", "% of tolerance"], rows }.write(out)?;
    if let Some(anova) = &gage.anova {
        write_anova(anova, out)?;
    }
    Ok(())
}

fn write_anova(anova: &Anova, out: &mut impl Write) -> io::Result<()> {
    let optional_cell = |number: Option<f64>| number.map_or(String::new(), format_number);
    let rows = anova.rows().map(|(name, effect)| {
        let (f_ratio, p_value) = effect.test.unzip();
        [
            name.to_owned(),
            effect.freedom.to_string(),
            format_number(effect.squares),
            optional_cell(effect.mean_square()),
            optional_cell(f_ratio),
            optional_cell(p_value),
        ]
    });
    writeln!(out)?;
    Table { headings: ["Source", "DF", "SS", "MS", "F", "p"], rows: rows.into() }.write(out)?;
    let treatment = if anova.is_pooled { "pooled" } else { "kept" };
    writeln!(out, "The interaction is {treatment} at alpha = {}.", anova.alpha)
}

fn write_linearity(linearity: &Linearity, out: &mut impl Write) -> io::Result<()> {
    let rows = linearity.levels.iter().map(|level| {
        let reference = ((level.reference * 1e9).round() / 1e9).to_string();
        [
            reference,
            level.count.to_string(),
            format_number(level.bias),
            level.test.map_or(String::new(), |test| format_number(test.p_value)),
            level.band.map(format_number).join(" to "),
        ]
    });
    writeln!(out)?;
    Table { headings: ["Reference", "n", "Bias", "p", "The line's band"], rows: rows.collect() }
        .write(out)
}

fn write_sample(studied: &Studied, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\n{}", printable(&sample_heading(studied)))?;
    write_statistics_table(studied, out)?;
    match &studied.detail {
        Detail::Gauge(gage) => write_gage_study(studied, gage, out)?,
        Detail::Linearity(linearity) => write_linearity(linearity, out)?,
        _ => {}
    }
    if let Some(Ok(chart)) = studied.chart() {
        write_list("Chart", [chart.kind.name()], out)?;
        let names = charted_value_names(studied);
        let signals = chart_signals(chart).map(|ChartSignal { track, subgroup, rule }| {
            let name = names.get(chart.subgroups[subgroup].start).copied().unwrap_or_default();
            format!("{} on the {track} chart, at point {} ({name})", rule.name(), subgroup + 1)
        });
        write_list("Signal", signals, out)?;
    }
    let trials = studied.sample.trials.iter();
    let exclusions =
        trials.filter_map(|trial| Some(format!("{}: {}", trial.place, trial.excluded.as_ref()?)));
    write_list("Excluded", exclusions, out)?;
    write_list("Note", &studied.notes, out)?;
    write_list("Finding", &studied.conclusion, out)?;
    write_list("No result", &studied.reason, out)
}

/// For example, `Bore from 9.8 up to 10.2 (mm)`.
fn sample_heading(Studied { sample, .. }: &Studied) -> String {
    let mut heading = sample.name.clone();
    if let Some(lower) = &sample.lower {
        heading += &format!(" from {lower}");
    }
    if let Some(upper) = &sample.upper {
        heading += &format!(" up to {upper}");
    }
    if let Some(unit) = &sample.unit {
        heading += &format!(" ({})", unit.name());
    }
    heading
}

fn write_statistics_table(studied: &Studied, out: &mut impl Write) -> io::Result<()> {
    let mut rows = Vec::new();
    for (statistic, result) in &studied.figures {
        let is_listed = match statistic {
            Statistic::Samples => false,
            Statistic::Total => studied.number(Statistic::Total) != studied.number(Statistic::Used),
            _ => !Statistic::VARIATIONS.as_flattened().contains(statistic),
        };
        if is_listed {
            let value = match result {
                Ok(number) => format_statistic(studied, *statistic, *number),
                Err(error) => format!("none: {error}"),
            };
            rows.push([statistic.label().to_owned(), value]);
        }
    }
    Table { headings: ["Figure", "Value"], rows }.write(out)
}

/// Writes each of `lines` after `label`, up to [`MAX_LISTED`] of them.
fn write_list(
    label: &str,
    lines: impl IntoIterator<Item = impl AsRef<str>>,
    out: &mut impl Write,
) -> io::Result<()> {
    for (index, line) in lines.into_iter().enumerate() {
        if index == MAX_LISTED {
            return writeln!(out, "{label}: and more, which --format json lists");
        }
        writeln!(out, "{label}: {}", printable(line.as_ref()))?;
    }
    Ok(())
}

pub fn write_study(study: &Study, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "Study: {}", study.kind.name())?;
    for studied in &study.samples {
        write_sample(studied, out)?;
    }
    writeln!(out)?;
    if !study.rulings.is_empty() {
        let rows = study.rulings.iter().map(|ruling| {
            [ruling.status.name().to_owned(), ruling.criterion.clone(), ruling.reason.clone()]
        });
        Table { headings: ["Verdict", "Criterion", "Because"], rows: rows.collect() }.write(out)?;
    }
    for note in &study.notes {
        writeln!(out, "Note: {}", printable(note))?;
    }
    writeln!(out, "Status: {}", study.status().name())
}
