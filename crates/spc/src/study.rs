//! Carries out a statistical study on samples, which may come from a table or from the results store.

mod charts;
mod conformance;
mod criteria;
mod gage;
mod process;
mod reference;

use std::hash::Hash;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_measurement::study::{
    SampleResult, Statistic, Study, StudyDetail, StudyKind, StudyMetric, StudyPlan, StudySample,
    StudyStatus, Trial,
};
use hextag_model::Decimal;
use hextag_stats::{AnalysisOptions, GageMethod, RunRule, RunRules, StatsError, StatsResult};
use rustc_hash::FxHashMap;

use crate::codes;
use crate::subgroups::Subgrouping;

/// A message lists at most this many locations or names, and counts the others.
const MAX_LISTED_NAMES: usize = 5;

#[derive(Debug, Clone)]
pub struct StudyProcedure {
    pub kind: StudyKind,
    pub analysis_options: AnalysisOptions,
    /// If `None`, the subgroups that the samples state are used.
    pub subgroups: Option<Subgrouping>,
    /// If `None`, ANOVA is used where there are repeats, and the range method otherwise.
    pub gage_method: Option<GageMethod>,
    /// The p-value above which an interaction is pooled.
    pub interaction_alpha: f64,
    /// The known standard deviation of the process, to use as a gage study's total variation.
    pub process_sigma: Option<f64>,
    /// Whether a trial with an empty cell is excluded. Otherwise the trial's sample gets no result.
    pub skips_missing_values: bool,
    pub plan: Option<StudyPlan>,
}

impl StudyProcedure {
    pub fn run(mut self, samples: Vec<StudySample>, mut notes: Vec<String>) -> Study {
        let criteria = criteria::criteria_for(&self);
        let mut run_rules = Vec::new();
        for criterion in &criteria {
            if let StudyMetric::RunRuleSignals(rule, min_points, window_size) = criterion.metric {
                run_rules.push((rule, min_points, window_size));
            }
        }
        if !run_rules.is_empty() {
            self.analysis_options.run_rules =
                RunRules([vec![(RunRule::BeyondLimits, 1, 1)], run_rules].concat());
        }
        let mut results: Vec<_> =
            samples.into_iter().map(|sample| self.analyze_sample(sample)).collect();
        let criterion_results = criteria
            .iter()
            .map(|criterion| criteria::apply_criterion(criterion, &mut results))
            .collect();
        if let Some(plan) = self.plan {
            for statistic in &plan.requested_statistics {
                if results.iter().all(|result| result.find_statistic(*statistic).is_none()) {
                    let label = statistic.label();
                    notes.push(format!(
                        "the plan asks for \"{label}\", which this study does not calculate"
                    ));
                }
            }
            notes.extend(plan.notes);
        }
        Study {
            kind: self.kind,
            confidence_level: self.analysis_options.confidence_level,
            sample_results: results,
            criterion_results,
            notes,
        }
    }

    fn analyze_sample(&self, sample: StudySample) -> SampleResult {
        let mut result = SampleResult {
            statistics: vec![(Statistic::TotalCount, Ok(sample.trials.len() as f64))],
            sample,
            incomplete_reason: None,
            conclusion: None,
            notes: Vec::new(),
            status: StudyStatus::Informational,
            subgroup_sizes: Vec::new(),
            detail: StudyDetail::None,
        };
        if let Err(reason) = self.add_statistics(&mut result) {
            result.incomplete_reason = Some(reason);
            result.status = StudyStatus::Undecided;
        }
        for (_, value) in &mut result.statistics {
            if value.is_ok_and(|number| !number.is_finite()) {
                *value = Err(StatsError::Overflow);
            }
        }
        result
    }

    /// An error says why the study's main statistics could not be calculated.
    fn add_statistics(&self, result: &mut SampleResult) -> Result<(), Diagnostic> {
        self.select_trials(result)?;
        match self.kind {
            StudyKind::GageRr => gage::run_gage_rr_study(result, self),
            StudyKind::Bias => reference::run_bias_study(result, self),
            StudyKind::Linearity => reference::run_linearity_study(result, self),
            StudyKind::ProcessDifference => reference::run_process_difference_study(result, self),
            StudyKind::FirstArticle => process::run_first_article_study(result),
            _ => process::run_process_study(result, self),
        }
    }

    /// Refuses or excludes trials with an empty cell, applies the plan's window, and counts the trials.
    fn select_trials(&self, result: &mut SampleResult) -> Result<(), Diagnostic> {
        let needs_reference = matches!(self.kind, StudyKind::Bias | StudyKind::Linearity);
        if needs_reference
            && result.sample.trials.iter().all(|trial| trial.reference_value.is_none())
        {
            let message = "the study has no reference values";
            return Err(Diagnostic::error(codes::NO_REFERENCE_VALUES, message).with_advice(
                "add a `reference` column, or specify the reference value",
                [Action::SetReferenceValue],
            ));
        }
        let has_unit_counts = result.sample.count_kind.is_some()
            && result.sample.included_trials().any(|trial| trial.inspected_unit_count.is_some());
        let has_subgroups = self.kind.has_chart()
            && self.subgroups.is_none()
            && result.sample.included_trials().any(|trial| trial.subgroup.is_some());
        let missing_cell_name = |trial: &Trial| match trial {
            Trial { value: None, verdict: None, .. } => Some("value"),
            Trial { reference_value: None, .. } if needs_reference => Some("reference value"),
            Trial { inspected_unit_count: None, .. } if has_unit_counts => Some("size"),
            Trial { subgroup: None, .. } if has_subgroups => Some("subgroup"),
            _ => None,
        };
        let mut missing_cells = Vec::new();
        for trial in
            result.sample.trials.iter_mut().filter(|trial| trial.exclusion_reason.is_none())
        {
            match missing_cell_name(trial) {
                Some(cell_name) if self.skips_missing_values => {
                    trial.exclusion_reason = Some(format!("its {cell_name} is missing"))
                }
                Some(cell_name) => {
                    missing_cells.push(format!("{} has no {cell_name}", trial.source_location))
                }
                None => {}
            }
        }
        if !missing_cells.is_empty() {
            let message = format!("values are missing: {}", first_few_names(&missing_cells));
            return Err(Diagnostic::error(codes::MISSING_VALUES, message)
                .with_advice("fill them in, or skip missing values", [Action::SkipMissingValues]));
        }
        push_count(result, Statistic::SampleCount, result.sample.included_trials().count());
        if let Some(window_size) = self.plan.as_ref().and_then(|plan| plan.window_size) {
            let included_trials =
                result.sample.trials.iter_mut().filter(|trial| trial.exclusion_reason.is_none());
            for trial in included_trials.rev().skip(window_size) {
                trial.exclusion_reason =
                    Some(format!("the plan uses only the last {window_size} values"));
            }
        }
        push_count(result, Statistic::UsedValueCount, result.sample.included_trials().count());
        Ok(())
    }
}

fn not_calculable_error(error: StatsError) -> Diagnostic {
    Diagnostic::error(codes::NOT_CALCULABLE, error.to_string())
}

fn push_count(result: &mut SampleResult, statistic: Statistic, count: usize) {
    result.statistics.push((statistic, Ok(count as f64)));
}

/// The first value of the sample. The other values are analyzed as offsets from it.
fn sample_origin(sample: &StudySample) -> Decimal {
    sample.numeric_trials().next().map(|(_, first)| first.clone()).unwrap_or_default()
}

fn divide_by_tolerance(sample: &StudySample, value: StatsResult) -> StatsResult {
    Ok(value? / sample.tolerance_width().ok_or(StatsError::NoTolerance)?)
}

/// Joins the first few names, as in `a, b, c, d, e and 2 more`.
fn first_few_names(names: &[String]) -> String {
    abbreviated_list(names.iter(), MAX_LISTED_NAMES)
}

/// Groups the items by key. The groups are in the order in which their keys first appear.
fn group_by_key<K: Hash + Eq + Clone, T>(items: impl Iterator<Item = (K, T)>) -> Vec<(K, Vec<T>)> {
    let mut index_by_key = FxHashMap::default();
    let mut groups = Vec::new();
    for (key, item) in items {
        let index = *index_by_key.entry(key.clone()).or_insert(groups.len());
        if index == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[index].1.push(item);
    }
    groups
}
