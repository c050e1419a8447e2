//! What a study must show to pass (QIF 3.0 §12.5.4).

use hextag_model::Unit;
use hextag_stats::{GageMethod, RunRule};

use super::statistic::Statistic;

/// The quantity that a criterion limits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StudyMetric {
    Statistic(Statistic),
    /// How often M of N consecutive points show a run rule's pattern. The fields are the rule, M
    /// and N.
    RunRuleSignals(RunRule, usize, usize),
    /// How often M of N consecutive points alternate above and below the center line. The fields
    /// are M and N.
    AlternationSignals(usize, usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CriterionBound {
    AtLeast,
    AtMost,
}

/// How many characteristics may miss a limit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum AllowedExceptions {
    Count(usize),
    Fraction(f64),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Criterion {
    pub metric: StudyMetric,
    pub bound: CriterionBound,
    pub limit: f64,
    pub allowed_exceptions: AllowedExceptions,
    /// A further limit that even the allowed exceptions must meet.
    pub extreme_limit: Option<f64>,
    /// The unit of the limits. If it is set, the criterion applies only to characteristics of the
    /// same kind of quantity.
    pub unit: Option<Unit>,
}

#[derive(Debug, Clone, Default)]
pub struct StudyPlan {
    pub subgroup_size: Option<usize>,
    /// How many of the latest values the study uses. `None` means all.
    pub window_size: Option<usize>,
    pub gage_method: Option<GageMethod>,
    pub criteria: Vec<Criterion>,
    pub requested_statistics: Vec<Statistic>,
    /// Notes on the parts of the plan that are not supported, and on how unclear parts were
    /// interpreted.
    pub notes: Vec<String>,
}

impl Criterion {
    pub fn new(statistic: Statistic, bound: CriterionBound, limit: f64) -> Self {
        Self {
            metric: StudyMetric::Statistic(statistic),
            bound,
            limit,
            allowed_exceptions: AllowedExceptions::Count(0),
            extreme_limit: None,
            unit: None,
        }
    }

    pub fn requiring_zero(statistic: Statistic) -> Self {
        Self::new(statistic, CriterionBound::AtMost, 0.0)
    }
}
