//! A study as terminal text.

use std::io::{self, Write};

use hextag_diagnostic::{Action, ActionWording, Advice, replace_control_characters};
use hextag_measurement::study::{SampleResult, Statistic, Study, StudyDetail};
use hextag_stats::{Anova, GageVariation, LinearityFit};

use super::table::TextTable;
use crate::chart_signals::{ChartSignal, chart_signals, charted_value_names};
use crate::precision::format_capability_index;

/// The maximum number of lines of one kind, such as signals or exclusions, that are listed.
const MAX_LISTED_LINES: usize = 10;

/// Formats a number with five significant digits.
fn format_significant(number: f64) -> String {
    match number.abs() {
        0.0 => "0".to_owned(),
        magnitude @ 1e-6..1e12 => {
            format!("{number:.*}", (4.0 - magnitude.log10().floor()).max(0.0) as usize)
        }
        _ => format!("{number:.2e}"),
    }
}

fn format_statistic(sample_result: &SampleResult, statistic: Statistic, number: f64) -> String {
    use Statistic::*;
    match statistic {
        _ if statistic.is_count() => number.to_string(),
        Cp | Cpk | Pp | Ppk | Cm | Cmk | Cpm => format_capability_index(number),
        // These statistics lie on the scale of the values, so they need the values' decimal places
        // however large they are.
        Mean | Min | Max | Rms | CenterLine | Lcl | Ucl
            if sample_result.statistic_value(Mean).is_some() && number.abs() < 1e15 =>
        {
            let decimal_places = sample_result
                .sample
                .numeric_trials()
                .map(|(_, value)| value.decimal_places())
                .max()
                .unwrap_or(0);
            let extra_places = if matches!(statistic, Min | Max) { 0 } else { 2 };
            format!("{number:.*}", (decimal_places + extra_places).min(12) as usize)
        }
        _ => format_significant(number),
    }
}

fn write_gage_study(
    sample_result: &SampleResult,
    gage: &GageVariation,
    out: &mut impl Write,
) -> io::Result<()> {
    let percent_cell = |statistic| {
        sample_result
            .statistic_value(statistic)
            .map_or(String::new(), |percent| format!("{percent:.2}"))
    };
    let mut rows = Vec::new();
    for [sigma, percent_of_total, percent_of_tolerance] in Statistic::GAGE_VARIATIONS {
        if let Some(std_dev) = sample_result.statistic_value(sigma) {
            rows.push([
                sigma.label().to_owned(),
                format_significant(std_dev),
                percent_cell(percent_of_total),
                percent_cell(percent_of_tolerance),
            ]);
        }
    }
    writeln!(out, "\nBy the {} method:", gage.method.name())?;
    TextTable { headings: ["Source", "Std dev", "% of total", "% of tolerance"], rows }
        .write(out)?;
    if let Some(anova) = &gage.anova {
        write_anova(anova, out)?;
    }
    Ok(())
}

fn write_anova(anova: &Anova, out: &mut impl Write) -> io::Result<()> {
    let optional_cell = |number: Option<f64>| number.map_or(String::new(), format_significant);
    let rows = anova.named_effects().map(|(name, effect)| {
        let (f_ratio, p_value) = effect.f_test.unzip();
        [
            name.to_owned(),
            effect.degrees_of_freedom.to_string(),
            format_significant(effect.sum_of_squares),
            optional_cell(effect.mean_square()),
            optional_cell(f_ratio),
            optional_cell(p_value),
        ]
    });
    writeln!(out)?;
    TextTable { headings: ["Source", "DF", "SS", "MS", "F", "p"], rows: rows.into() }.write(out)?;
    let treatment = if anova.is_interaction_pooled { "pooled" } else { "kept" };
    writeln!(out, "The interaction is {treatment} at alpha = {}.", anova.pooling_alpha)
}

fn write_linearity(linearity: &LinearityFit, out: &mut impl Write) -> io::Result<()> {
    let rows = linearity.reference_levels.iter().map(|level| {
        let reference = ((level.reference_value * 1e9).round() / 1e9).to_string();
        [
            reference,
            level.measurement_count.to_string(),
            format_significant(level.mean_bias),
            level.bias_test.map_or(String::new(), |test| format_significant(test.p_value)),
            level.confidence_band.map(format_significant).join(" to "),
        ]
    });
    writeln!(out)?;
    TextTable { headings: ["Reference", "n", "Bias", "p", "Confidence band"], rows: rows.collect() }
        .write(out)
}

fn write_sample(
    sample_result: &SampleResult,
    wording: ActionWording,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "\n{}", replace_control_characters(&sample_heading(sample_result)))?;
    write_statistics_table(sample_result, out)?;
    match &sample_result.detail {
        StudyDetail::Gage(gage) => write_gage_study(sample_result, gage, out)?,
        StudyDetail::Linearity(linearity) => write_linearity(linearity, out)?,
        _ => {}
    }
    if let Some(Ok(chart)) = sample_result.chart() {
        write_list("Chart", [chart.kind.name()], wording, out)?;
        let names = charted_value_names(sample_result);
        let signals =
            chart_signals(chart).map(|ChartSignal { track_name, subgroup_index, rule }| {
                let name = names
                    .get(chart.value_indexes_by_subgroup[subgroup_index].start)
                    .copied()
                    .unwrap_or_default();
                format!(
                    "{} on the {track_name} chart, at point {} ({name})",
                    rule.name(),
                    subgroup_index + 1
                )
            });
        write_list("Signal", signals, wording, out)?;
    }
    let trials = sample_result.sample.trials.iter();
    let exclusions = trials.filter_map(|trial| {
        Some(format!("{}: {}", trial.source_location, trial.exclusion_reason.as_ref()?))
    });
    write_list("Excluded", exclusions, wording, out)?;
    write_list("Note", &sample_result.notes, wording, out)?;
    write_list("Conclusion", &sample_result.conclusion, wording, out)?;
    write_list("No result", sample_result.incomplete_reason_text(wording), wording, out)
}

/// Names a sample with its limits, such as `Bore from 9.8 up to 10.2 (mm)`.
fn sample_heading(SampleResult { sample, .. }: &SampleResult) -> String {
    let mut heading = sample.name.clone();
    if let Some(lower) = &sample.lower_limit {
        heading += &format!(" from {lower}");
    }
    if let Some(upper) = &sample.upper_limit {
        heading += &format!(" up to {upper}");
    }
    if let Some(unit) = &sample.unit {
        heading += &format!(" ({})", unit.name());
    }
    heading
}

fn write_statistics_table(sample_result: &SampleResult, out: &mut impl Write) -> io::Result<()> {
    let mut rows = Vec::new();
    for (statistic, result) in &sample_result.statistics {
        let is_listed = match statistic {
            Statistic::SampleCount => false,
            Statistic::TotalCount => {
                sample_result.statistic_value(Statistic::TotalCount)
                    != sample_result.statistic_value(Statistic::UsedValueCount)
            }
            _ => !Statistic::GAGE_VARIATIONS.as_flattened().contains(statistic),
        };
        if is_listed {
            let value = match result {
                Ok(number) => format_statistic(sample_result, *statistic, *number),
                Err(error) => format!("not calculated: {error}"),
            };
            rows.push([statistic.label().to_owned(), value]);
        }
    }
    TextTable { headings: ["Statistic", "Value"], rows }.write(out)
}

/// Writes each of `lines` after `label`, up to [`MAX_LISTED_LINES`] of them.
fn write_list(
    label: &str,
    lines: impl IntoIterator<Item = impl AsRef<str>>,
    wording: ActionWording,
    out: &mut impl Write,
) -> io::Result<()> {
    for (index, line) in lines.into_iter().enumerate() {
        if index == MAX_LISTED_LINES {
            let advice = Advice::new("the JSON lists more", [Action::ShowJson]);
            return writeln!(out, "{label}: {}", advice.text_with_action_names(wording, None));
        }
        writeln!(out, "{label}: {}", replace_control_characters(line.as_ref()))?;
    }
    Ok(())
}

pub fn write_study_text(
    study: &Study,
    wording: ActionWording,
    out: &mut impl Write,
) -> io::Result<()> {
    writeln!(out, "Study: {}", study.kind.name())?;
    for sample_result in &study.sample_results {
        write_sample(sample_result, wording, out)?;
    }
    writeln!(out)?;
    if !study.criterion_results.is_empty() {
        let rows = study.criterion_results.iter().map(|result| {
            [
                result.status.name().to_owned(),
                result.criterion_text.clone(),
                result.reason_text(wording),
            ]
        });
        TextTable { headings: ["Verdict", "Criterion", "Reason"], rows: rows.collect() }
            .write(out)?;
    }
    for note in &study.notes {
        writeln!(out, "Note: {}", replace_control_characters(note))?;
    }
    writeln!(out, "Status: {}", study.status().name())
}
