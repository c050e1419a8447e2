//! The inputs and results of QIF's nine statistical studies (QIF 12.5.2).

mod plan;
mod statistic;

use hextag_stats::{Analysis, Chart, Description, Figure, Gauge, Linearity};

use hextag_model::{Decimal, Kind, Unit};
use crate::inspected::{Verdict};
pub use plan::{Bound, Criterion, Exceptions, Quality, StudyPlan};
pub use statistic::Statistic;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StudyKind {
    Simple,
    FirstArticle,
    Capability,
    Production,
    ProcessDifference,
    GaugeRr,
    Bias,
    Linearity,
    Stability,
}

/// What the values of an attribute study count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Counted {
    /// Units that fail.
    Defectives,
    /// Defects, of which a unit may have several.
    Defects,
}

/// One measurement, or the place where one is missing.
#[derive(Debug, Clone, Default)]
pub struct Trial {
    /// Where the value comes from, such as `cell C7` or `part 1001`.
    pub place: String,
    pub part: Option<String>,
    pub appraiser: Option<String>,
    /// The label of the repetition. In a process difference study, it is [`Trial::BEFORE`] or
    /// [`Trial::AFTER`].
    pub repeat: Option<String>,
    pub subgroup: Option<String>,
    pub value: Option<Decimal>,
    pub reference: Option<Decimal>,
    /// The number of units inspected, if the value is a count.
    pub size: Option<Decimal>,
    /// If this is `None`, the value is judged against the sample's limits.
    pub verdict: Option<Verdict>,
    /// The value as a fraction of its tolerance including the bonus.
    pub share: Option<f64>,
    pub excluded: Option<String>,
}

/// All the measurements of one characteristic.
#[derive(Debug, Clone, Default)]
pub struct Sample {
    pub name: String,
    pub uuid: Option<String>,
    pub kind: Option<Kind>,
    pub unit: Option<Unit>,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    pub target: Option<Decimal>,
    /// The width of the tolerance, where the limits do not give it.
    pub tolerance: Option<Decimal>,
    pub counted: Option<Counted>,
    /// In order of time.
    pub trials: Vec<Trial>,
}

/// The results of a study for one sample.
#[derive(Debug, Clone)]
pub struct Studied {
    pub sample: Sample,
    /// Why the study's main statistics could not be computed.
    pub reason: Option<String>,
    pub figures: Vec<(Statistic, Figure)>,
    /// An interpretation of the statistics by the usual guidelines.
    pub conclusion: Option<String>,
    pub notes: Vec<String>,
    pub status: StudyStatus,
    /// The sizes of the subgroups of the values that were used.
    pub subgroups: Vec<usize>,
    pub detail: Detail,
}

#[derive(Debug, Clone)]
pub enum Detail {
    None,
    /// Descriptive statistics of the values, and a capability analysis, which may use fractions of
    /// the tolerance instead.
    Process(Figure<Description>, Box<Analysis>),
    Counts(Figure<Chart>),
    Gauge(Box<Gauge>),
    Linearity(Linearity),
}

/// Ordered so that the maximum of several statuses is the overall one.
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
pub struct Ruling {
    pub quality: Option<Quality>,
    /// The criterion in words.
    pub criterion: String,
    pub status: StudyStatus,
    pub reason: String,
}

#[derive(Debug, Clone)]
pub struct Study {
    pub kind: StudyKind,
    pub confidence: f64,
    pub samples: Vec<Studied>,
    pub rulings: Vec<Ruling>,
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
        Self::GaugeRr,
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
    pub fn takes_repeats(self) -> bool {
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

impl Sample {
    pub fn included(&self) -> impl Iterator<Item = &Trial> {
        self.trials.iter().filter(|trial| trial.excluded.is_none())
    }

    /// The included trials that have a number, each with that number.
    pub fn measured(&self) -> impl Iterator<Item = (&Trial, &Decimal)> {
        self.included().filter_map(|trial| Some((trial, trial.value.as_ref()?)))
    }

    pub fn is_geometric(&self) -> bool {
        self.kind.is_some_and(|kind| kind.family().is_geometric())
    }

    /// The width of the tolerance. A geometric tolerance starts at 0.
    pub fn width(&self) -> Option<f64> {
        let lower = self.lower.clone().or(self.is_geometric().then(Decimal::default));
        let between_limits = || Some(self.upper.as_ref()? - &lower?);
        let width = self.tolerance.clone().or_else(between_limits)?.to_f64();
        (width > 0.0).then_some(width)
    }
}

impl Studied {
    pub fn figure(&self, wanted: Statistic) -> Option<Figure> {
        self.figures.iter().find(|(statistic, _)| *statistic == wanted).map(|(_, figure)| *figure)
    }

    pub fn number(&self, wanted: Statistic) -> Option<f64> {
        self.figure(wanted)?.ok()
    }

    pub fn chart(&self) -> Option<&Figure<Chart>> {
        match &self.detail {
            Detail::Process(_, analysis) => Some(&analysis.chart),
            Detail::Counts(chart) => Some(chart),
            _ => None,
        }
    }
}

impl Study {
    pub fn status(&self) -> StudyStatus {
        let is_incomplete = self.samples.iter().any(|result| result.reason.is_some());
        let baseline =
            if is_incomplete { StudyStatus::Undecided } else { StudyStatus::Informational };
        self.rulings.iter().map(|criterion| criterion.status).fold(baseline, Ord::max)
    }

    /// The fraction of characteristics with no failure, among those that could be judged.
    pub fn in_spec_ratio(&self) -> Option<f64> {
        let failures: Vec<_> =
            self.samples.iter().filter_map(|result| result.number(Statistic::Failed)).collect();
        let conforming = failures.iter().filter(|failed| **failed == 0.0).count();
        (!failures.is_empty()).then(|| conforming as f64 / failures.len() as f64)
    }
}
