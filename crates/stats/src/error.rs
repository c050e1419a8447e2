//! The reasons why a statistic cannot be computed, and the checks that give them.

/// A statistic, or the reason that it cannot be computed.
pub type StatsResult<T = f64> = Result<T, StatsError>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum StatsError {
    #[error("it needs at least {0} values")]
    TooFewValues(usize),
    #[error("it needs at least {0} subgroups")]
    TooFewSubgroups(usize),
    #[error("the values do not vary: the gage's resolution may be too coarse")]
    NoVariation,
    #[error("there are no limits")]
    NoLimits,
    #[error("the tolerance is one-sided")]
    OneSided,
    #[error("the numbers are too large to calculate with")]
    Overflow,
    #[error("a range chart needs subgroups of 25 or fewer")]
    RangeSubgroupTooLarge,
    #[error("a subgroup is empty, or its count is negative or exceeds its size")]
    InvalidCount,
    #[error("np and c charts need subgroups of equal size, unlike p and u charts")]
    ChartNeedsEqualSubgroups,
    #[error("the subgroups differ in size, so each has its own limits")]
    NoCommonLimits,
    #[error("nothing has failed")]
    NothingFailed,
    #[error("everything has failed")]
    EverythingFailed,
    #[error("it needs subgroups")]
    NoSubgroups,
    #[error("this run rule does not apply to a chart of counts")]
    RunRuleNeedsVariablesChart,
    #[error("the process varies too much for an acceptance control chart")]
    ProcessTooWide,
    #[error("it is calculated from an acceptance sampling plan, not from values")]
    NeedsAcceptancePlan,
    #[error("it needs a target that is not zero")]
    NoNonzeroTarget,
    #[error("it needs a target, or both limits")]
    NoTarget,
    #[error("it needs a tolerance, or both limits")]
    NoTolerance,
    #[error("a part has a tolerance of zero and no bonus")]
    ZeroToleranceZone,
    #[error("some parts have no verdict")]
    PartsWithoutVerdict,
    #[error("the study is unbalanced")]
    Unbalanced,
    #[error("it needs at least 2 parts")]
    TooFewParts,
    #[error("it needs at least 2 appraisers")]
    TooFewAppraisers,
    #[error("it needs each part measured at least twice")]
    NoRepeats,
    #[error("this method needs at least 2 trials; the range method needs only one")]
    TooFewTrials,
    #[error(
        "the repeated values of each part are identical: the gage's resolution may be too coarse"
    )]
    NoVariationWithinParts,
    #[error("this method finds no variation in these values: try ANOVA")]
    NoVariationByMethod,
    #[error("this method cannot estimate it separately")]
    NotSeparable,
    #[error("the gage variation exceeds the specified process sigma")]
    GageExceedsProcess,
    #[error("it needs at least 2 different reference values")]
    TooFewReferences,
    #[error("it needs 3 reference values, and repeated values that vary")]
    LackOfFitUntestable,
}

pub(crate) fn require_finite(number: f64) -> StatsResult {
    if number.is_finite() { Ok(number) } else { Err(StatsError::Overflow) }
}

pub(crate) fn require_value_count(min_count: usize, count: usize) -> StatsResult<()> {
    if count < min_count { Err(StatsError::TooFewValues(min_count)) } else { Ok(()) }
}

/// Rejects a standard deviation of 0, since the formulas divide by the standard deviation.
pub(crate) fn require_variation(sigma: StatsResult) -> StatsResult {
    sigma.and_then(|sigma| if sigma > 0.0 { Ok(sigma) } else { Err(StatsError::NoVariation) })
}
