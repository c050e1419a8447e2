//! Gage R&R: sorts the trials by part and appraiser, and rates the result.

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_measurement::study::{SampleResult, Statistic, StudyDetail, StudySample, Trial};
use hextag_stats::{CrossedStudy, GageMethod, GageVariation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    StudyProcedure, divide_by_tolerance, first_few_names, group_by_key, not_calculable_error,
    push_count, sample_origin,
};
use crate::codes;
use crate::fixed_point::offset_from;

// These thresholds are the guidelines of the AIAG's MSA manual.
const MAX_ACCEPTABLE_RR_PERCENT: f64 = 10.0;
const MAX_MARGINAL_RR_PERCENT: f64 = 30.0;
const MIN_DISTINCT_CATEGORIES: f64 = 5.0;

/// The name of a part or an appraiser, if the table gives one.
type PartOrAppraiserName = Option<String>;

pub(super) fn run_gage_rr_study(
    result: &mut SampleResult,
    procedure: &StudyProcedure,
) -> Result<(), Diagnostic> {
    let parts = distinct_names(&result.sample, "part", true, |trial| &trial.part)?;
    let appraisers = distinct_names(&result.sample, "appraiser", false, |trial| &trial.appraiser)?;
    let cells = values_by_cell(&result.sample)?;
    let cells_by_size = group_by_key(cells.values().map(|cell| (cell.len(), ())));
    let most_common_size = cells_by_size.iter().max_by_key(|(size, cells)| (cells.len(), *size));
    let trial_count = most_common_size.map_or(0, |(size, _)| *size);
    let values = balanced_values(&cells, &parts, &appraisers, trial_count);
    push_count(result, Statistic::PartCount, parts.len());
    push_count(result, Statistic::AppraiserCount, appraisers.len());
    push_count(result, Statistic::TrialCount, trial_count);
    let crossed_study = CrossedStudy {
        part_count: parts.len(),
        appraiser_count: appraisers.len(),
        trial_count,
        values: values?,
    };

    let default_method = if trial_count == 1 { GageMethod::Range } else { GageMethod::Anova };
    let method = procedure.gage_method.unwrap_or(default_method);
    let mut gage = GageVariation::from_study(&crossed_study, method, procedure.interaction_alpha)
        .map_err(not_calculable_error)?;
    if let Some(sigma) = procedure.process_sigma {
        gage = gage.with_process_sigma(sigma);
    }
    let GageVariation {
        equipment_sigma: equipment,
        appraiser_sigma: appraiser,
        interaction_sigma: interaction,
        gage_rr_sigma: gage_rr,
        part_sigma: part,
        total_sigma: total,
        ..
    } = gage;
    let sigmas = [equipment, appraiser, interaction, Ok(gage_rr), part, total];
    for (statistics, sigma) in Statistic::GAGE_VARIATIONS.into_iter().zip(sigmas) {
        let [as_sigma, as_percent_of_total, as_percent_of_tolerance] = statistics;
        result.statistics.extend([
            (as_sigma, sigma),
            (as_percent_of_total, sigma.and_then(|sigma| Ok(100.0 * (sigma / total?)))),
            (
                as_percent_of_tolerance,
                divide_by_tolerance(&result.sample, sigma.map(|sigma| 600.0 * sigma)),
            ),
        ]);
    }
    result.statistics.push((Statistic::DistinctCategories, gage.distinct_category_count()));
    result.conclusion = rate_gage(result);
    let wide_cells: Vec<_> = (gage.out_of_control_ranges.iter())
        .map(|&(part, appraiser)| cell_name(&parts[part], &appraisers[appraiser]))
        .collect();
    let notes = &mut result.notes;
    if !wide_cells.is_empty() {
        notes
            .push(format!("a range is beyond its control limit: {}", first_few_names(&wide_cells)));
    }
    if appraisers.len() == 1 {
        notes.push("with one appraiser, R&R is only repeatability".to_owned());
    }
    if equipment == Ok(0.0) {
        notes.push(
            "the repeated values are identical: the gage's resolution may be too coarse".to_owned(),
        );
    }
    if gage.distinct_category_count().is_ok_and(|count| count < MIN_DISTINCT_CATEGORIES) {
        notes.push(format!("fewer than {MIN_DISTINCT_CATEGORIES} distinct categories"));
    }
    result.detail = StudyDetail::Gage(Box::new(gage));
    Ok(())
}

/// The labels in order of appearance. Every trial must have a label, unless the column is optional
/// and entirely empty.
fn distinct_names(
    sample: &StudySample,
    column: &str,
    is_required: bool,
    name_of: fn(&Trial) -> &PartOrAppraiserName,
) -> Result<Vec<PartOrAppraiserName>, Diagnostic> {
    let groups =
        group_by_key(sample.numeric_trials().map(|(trial, _)| (name_of(trial).clone(), trial)));
    match groups.iter().find(|(label, _)| label.is_none()) {
        Some((_, unlabeled_trials)) if groups.len() > 1 || is_required => {
            let message = format!("{} has no {column}", unlabeled_trials[0].source_location);
            Err(Diagnostic::error(codes::MISSING_VALUES, message))
        }
        _ => Ok(groups.into_iter().map(|(label, _)| label).collect()),
    }
}

/// The repeated values of each part and appraiser, as offsets from the sample's origin.
type ValuesByCell<'a> = FxHashMap<(&'a PartOrAppraiserName, &'a PartOrAppraiserName), Vec<f64>>;

fn values_by_cell(sample: &StudySample) -> Result<ValuesByCell<'_>, Diagnostic> {
    let origin = sample_origin(sample);
    let mut seen_trials = FxHashSet::default();
    let mut cells = ValuesByCell::default();
    for (Trial { part, appraiser, repeat_label: repeat, source_location, .. }, value) in
        sample.numeric_trials()
    {
        if let Some(repeat) = repeat
            && !seen_trials.insert((part, appraiser, repeat))
        {
            let message = format!(
                "{source_location} duplicates trial {repeat} of {}",
                cell_name(part, appraiser)
            );
            return Err(Diagnostic::error(codes::DUPLICATE_TRIAL, message));
        }
        cells.entry((part, appraiser)).or_default().push(offset_from(value, &origin));
    }
    Ok(cells)
}

/// All values, by part and then by appraiser. Every cell must have `trial_count` values.
fn balanced_values(
    cells: &ValuesByCell,
    parts: &[PartOrAppraiserName],
    appraisers: &[PartOrAppraiserName],
    trial_count: usize,
) -> Result<Vec<f64>, Diagnostic> {
    let mut values = Vec::new();
    for part in parts {
        for appraiser in appraisers {
            let cell = cells.get(&(part, appraiser)).map_or(&[][..], Vec::as_slice);
            if cell.len() != trial_count {
                let message = format!(
                    "the study is unbalanced: {} has {}, but most have {trial_count}",
                    cell_name(part, appraiser),
                    count_with_noun(cell.len(), "value")
                );
                return Err(Diagnostic::error(codes::UNBALANCED, message));
            }
            values.extend_from_slice(cell);
        }
    }
    Ok(values)
}

fn cell_name(part: &PartOrAppraiserName, appraiser: &PartOrAppraiserName) -> String {
    let by_appraiser = appraiser.as_ref().map_or(String::new(), |name| format!(" by {name}"));
    format!("part {}{by_appraiser}", part.as_deref().unwrap_or_default())
}

fn rate_gage(result: &SampleResult) -> Option<String> {
    let references = [
        (Statistic::GrrPercentOfTotal, "total variation"),
        (Statistic::GrrPercentOfTolerance, "tolerance"),
    ];
    let mut ratings = Vec::new();
    for (statistic, reference) in references {
        let rating = match result.statistic_value(statistic) {
            None => continue,
            Some(..MAX_ACCEPTABLE_RR_PERCENT) => "acceptable",
            Some(..=MAX_MARGINAL_RR_PERCENT) => "marginal",
            Some(_) => "unacceptable",
        };
        ratings.push(format!("{rating} against the {reference}"));
    }
    (!ratings.is_empty()).then(|| ratings.join(", "))
}
