//! What a study must show to pass (QIF 12.5.4).

use hextag_stats::{GaugeMethod, Rule};

use super::statistic::Statistic;
use hextag_model::{Unit};

/// The quantity that a criterion limits.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quality {
    Statistic(Statistic),
    /// How often M of N consecutive points show a run rule's pattern. The fields are the rule, M
    /// and N.
    Run(Rule, usize, usize),
    /// How often M of N consecutive points alternate above and below the center line. The fields
    /// are M and N.
    Alternation(usize, usize),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bound {
    AtLeast,
    AtMost,
}

/// How many characteristics may miss a limit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Exceptions {
    Count(usize),
    Fraction(f64),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Criterion {
    pub quality: Quality,
    pub bound: Bound,
    pub limit: f64,
    pub exceptions: Exceptions,
    /// A further limit that even the allowed exceptions must meet.
    pub extreme: Option<f64>,
    /// The unit of the limits. If it is set, the criterion applies only to characteristics of the
    /// same kind of quantity.
    pub unit: Option<Unit>,
}

#[derive(Debug, Clone, Default)]
pub struct StudyPlan {
    pub subgroup: Option<usize>,
    /// Only this many of the last values are used.
    pub window: Option<usize>,
    pub method: Option<GaugeMethod>,
    pub criteria: Vec<Criterion>,
    pub wanted: Vec<Statistic>,
    /// Notes on the parts of the plan that are not supported, and on how unclear parts were
    /// interpreted.
    pub notes: Vec<String>,
}

impl Criterion {
    pub fn new(statistic: Statistic, bound: Bound, limit: f64) -> Self {
        Self {
            quality: Quality::Statistic(statistic),
            bound,
            limit,
            exceptions: Exceptions::Count(0),
            extreme: None,
            unit: None,
        }
    }

    pub fn none_of(statistic: Statistic) -> Self {
        Self::new(statistic, Bound::AtMost, 0.0)
    }
}
