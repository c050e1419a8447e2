//! The inputs and results of QIF's nine statistical studies (QIF 3.0 §12.5.2).

mod plan;
mod statistic;

use std::fmt::Display;

use hextag_diagnostic::{ActionWording, Advice, Diagnostic};
use hextag_model::{CharacteristicKind, Decimal, Unit};
use hextag_stats::{
    ControlChart, DescriptiveStatistics, GageVariation, LinearityFit, ProcessAnalysis, StatsResult,
};

use crate::inspected::Verdict;
pub use plan::{AllowedExceptions, Criterion, CriterionBound, StudyMetric, StudyPlan};
pub use statistic::Statistic;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StudyKind {
    Simple,
    FirstArticle,
    Capability,
    Production,
    ProcessDifference,
    GageRr,
    Bias,
    Linearity,
    Stability,
}

/// What the values of an attribute study count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CountKind {
    /// Units that fail.
    Defectives,
    /// Defects, of which a unit may have several.
    Defects,
}

/// One measurement of a study, or an empty cell where a measurement is expected.
#[derive(Debug, Clone, Default)]
pub struct Trial {
    /// Where the value comes from, such as `cell C7` or `part 1001`.
    pub source_location: String,
    pub part: Option<String>,
    pub appraiser: Option<String>,
    /// The label of the repetition. In a process difference study, it is [`Trial::BEFORE`] or
    /// [`Trial::AFTER`].
    pub repeat_label: Option<String>,
    pub subgroup: Option<String>,
    pub value: Option<Decimal>,
    pub reference_value: Option<Decimal>,
    /// The number of units inspected, if the value is a count.
    pub inspected_unit_count: Option<Decimal>,
    /// If this is `None`, the value is judged against the sample's limits.
    pub verdict: Option<Verdict>,
    /// The value as a fraction of its tolerance including the bonus.
    pub tolerance_fraction: Option<f64>,
    pub exclusion_reason: Option<String>,
}

/// All the measurements of one characteristic.
#[derive(Debug, Clone, Default)]
pub struct StudySample {
    pub name: String,
    pub uuid: Option<String>,
    pub characteristic_kind: Option<CharacteristicKind>,
    pub unit: Option<Unit>,
    pub lower_limit: Option<Decimal>,
    pub upper_limit: Option<Decimal>,
    pub target: Option<Decimal>,
    /// The width of the tolerance, if it cannot be calculated from the limits.
    pub stated_tolerance_width: Option<Decimal>,
    pub count_kind: Option<CountKind>,
    /// The trials, in order of time.
    pub trials: Vec<Trial>,
}

/// The results of a study for one sample.
#[derive(Debug, Clone)]
pub struct SampleResult {
    pub sample: StudySample,
    /// Why the study's main statistics could not be computed.
    pub incomplete_reason: Option<Diagnostic>,
    pub statistics: Vec<(Statistic, StatsResult)>,
    /// An interpretation of the statistics by the usual guidelines.
    pub conclusion: Option<String>,
    pub notes: Vec<String>,
    pub status: StudyStatus,
    /// The sizes of the subgroups of the values that were used.
    pub subgroup_sizes: Vec<usize>,
    pub detail: StudyDetail,
}

#[derive(Debug, Clone)]
pub enum StudyDetail {
    None,
    /// Descriptive statistics of the values, and a capability analysis, which may use fractions of
    /// the tolerance instead.
    Process(StatsResult<DescriptiveStatistics>, Box<ProcessAnalysis>),
    AttributeChart(StatsResult<ControlChart>),
    Gage(Box<GageVariation>),
    Linearity(LinearityFit),
}

/// Whether a study meets its criteria. The maximum of several statuses is the overall status.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum StudyStatus {
    /// There is no criterion.
    Informational,
    Pass,
    Undecided,
    Fail,
}

/// The result of checking one acceptance criterion.
#[derive(Debug, Clone)]
pub struct CriterionResult {
    pub metric: Option<StudyMetric>,
    /// The criterion in words.
    pub criterion_text: String,
    pub status: StudyStatus,
    pub reason: String,
    /// What to do if the criterion is undecided.
    pub advice: Option<Advice>,
}

#[derive(Debug, Clone)]
pub struct Study {
    pub kind: StudyKind,
    pub confidence_level: f64,
    pub sample_results: Vec<SampleResult>,
    pub criterion_results: Vec<CriterionResult>,
    /// Notes on how the source was read, and on the parts of the plan that were not carried out.
    pub notes: Vec<String>,
}

impl StudyKind {
    pub const ALL: [Self; 9] = [
        Self::Simple,
        Self::FirstArticle,
        Self::Capability,
        Self::Production,
        Self::ProcessDifference,
        Self::GageRr,
        Self::Bias,
        Self::Linearity,
        Self::Stability,
    ];

    pub fn name(self) -> &'static str {
        [
            "simple",
            "first-article",
            "capability",
            "production",
            "process-difference",
            "gauge-rr",
            "bias",
            "linearity",
            "stability",
        ][self as usize]
    }

    /// Whether the study measures each part several times, so that a later measurement does not
    /// supersede an earlier one.
    pub fn uses_repeated_measurements(self) -> bool {
        self as usize >= Self::ProcessDifference as usize
    }

    pub fn has_chart(self) -> bool {
        matches!(self, Self::Simple | Self::Capability | Self::Production | Self::Stability)
    }
}

impl StudyStatus {
    pub fn name(self) -> &'static str {
        ["informational", "pass", "undecided", "fail"][self as usize]
    }
}

impl Trial {
    pub const BEFORE: &str = "before";
    pub const AFTER: &str = "after";
}

impl StudySample {
    pub fn included_trials(&self) -> impl Iterator<Item = &Trial> {
        self.trials.iter().filter(|trial| trial.exclusion_reason.is_none())
    }

    /// The included trials that have a number, each with that number.
    pub fn numeric_trials(&self) -> impl Iterator<Item = (&Trial, &Decimal)> {
        self.included_trials().filter_map(|trial| Some((trial, trial.value.as_ref()?)))
    }

    pub fn is_geometric(&self) -> bool {
        self.characteristic_kind.is_some_and(|kind| kind.family().is_geometric())
    }

    /// The width of the tolerance. A geometric tolerance starts at 0.
    pub fn tolerance_width(&self) -> Option<f64> {
        let lower = self.lower_limit.clone().or(self.is_geometric().then(Decimal::default));
        let between_limits = || Some(self.upper_limit.as_ref()? - &lower?);
        let width = self.stated_tolerance_width.clone().or_else(between_limits)?.to_f64();
        (width > 0.0).then_some(width)
    }
}

fn reason_with_advice(
    reason: impl Display,
    advice: Option<&Advice>,
    wording: ActionWording,
) -> String {
    match advice {
        Some(advice) => format!("{reason}; {}", advice.text_with_action_names(wording, None)),
        None => reason.to_string(),
    }
}

impl CriterionResult {
    /// The reason, followed by any advice.
    pub fn reason_text(&self, wording: ActionWording) -> String {
        reason_with_advice(&self.reason, self.advice.as_ref(), wording)
    }
}

impl SampleResult {
    /// Why the study has no result for this sample, followed by any advice.
    pub fn incomplete_reason_text(&self, wording: ActionWording) -> Option<String> {
        let reason = self.incomplete_reason.as_ref()?;
        Some(reason_with_advice(reason.message(), reason.advice(), wording))
    }

    pub fn find_statistic(&self, wanted_statistic: Statistic) -> Option<StatsResult> {
        self.statistics
            .iter()
            .find(|(statistic, _)| *statistic == wanted_statistic)
            .map(|(_, value)| *value)
    }

    pub fn statistic_value(&self, wanted_statistic: Statistic) -> Option<f64> {
        self.find_statistic(wanted_statistic)?.ok()
    }

    pub fn chart(&self) -> Option<&StatsResult<ControlChart>> {
        match &self.detail {
            StudyDetail::Process(_, analysis) => Some(&analysis.chart),
            StudyDetail::AttributeChart(chart) => Some(chart),
            _ => None,
        }
    }
}

impl Study {
    pub fn status(&self) -> StudyStatus {
        let is_incomplete =
            self.sample_results.iter().any(|result| result.incomplete_reason.is_some());
        let least_status =
            if is_incomplete { StudyStatus::Undecided } else { StudyStatus::Informational };
        self.criterion_results.iter().map(|criterion| criterion.status).fold(least_status, Ord::max)
    }

    /// The fraction of characteristics with no failure, among those that could be judged.
    pub fn in_spec_ratio(&self) -> Option<f64> {
        let failure_counts: Vec<_> = self
            .sample_results
            .iter()
            .filter_map(|result| result.statistic_value(Statistic::FailedCount))
            .collect();
        let conforming_count =
            failure_counts.iter().filter(|failure_count| **failure_count == 0.0).count();
        (!failure_counts.is_empty()).then(|| conforming_count as f64 / failure_counts.len() as f64)
    }
}
