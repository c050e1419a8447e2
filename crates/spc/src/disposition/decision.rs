//! What a sampling plan decides about a lot.

use hextag_mbc::SamplingPlan;
use hextag_stats::SingleSamplingPlan;

/// The variants are in order of severity. The most severe decision is the one that applies to a
/// characteristic, and to the lot.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum LotDecision {
    NotRequired,
    Accepted,
    /// This many more parts have to be measured.
    MeasureMore(usize),
    /// A person has to decide.
    NeedsReview,
    Rejected,
}

/// The result of applying one sampling plan, or one entry of an AQL list.
#[derive(Debug, Clone)]
pub struct PlanDecision {
    pub plan: Option<SamplingPlan>,
    /// Whether the plan is the lot's default, and not the characteristic's own.
    pub is_default_plan: bool,
    pub decision: LotDecision,
    pub reason: String,
    /// The sample size, and the acceptance and rejection numbers.
    pub acceptance_plan: Option<SingleSamplingPlan>,
    /// The value that was compared with a control limit.
    pub statistic_value: Option<f64>,
    pub warnings: Vec<String>,
}

impl LotDecision {
    pub fn name(self) -> &'static str {
        match self {
            Self::NotRequired => "not_required",
            Self::Accepted => "accepted",
            Self::MeasureMore(_) => "measure_more",
            Self::NeedsReview => "needs_person",
            Self::Rejected => "rejected",
        }
    }
}

impl PlanDecision {
    pub(super) fn new(decision: LotDecision, reason: impl Into<String>) -> Self {
        Self {
            plan: None,
            is_default_plan: false,
            decision,
            reason: reason.into(),
            acceptance_plan: None,
            statistic_value: None,
            warnings: Vec::new(),
        }
    }
}
