//! The reasons why a statistic cannot be computed, and the checks that give them.

/// A statistic, or the reason that it cannot be computed.
pub type StatsResult<T = f64> = Result<T, StatsError>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum StatsError {
    #[error("it needs at least {0} values")]
    TooFewValues(usize),
    #[error("it needs at least {0} subgroups")]
    TooFewSubgroups(usize),
    #[error("the values do not vary: the gauge may be too coarse")]
    NoVariation,
    #[error("there are no limits")]
    NoLimits,
    #[error("the tolerance is one-sided")]
    OneSided,
    #[error("the numbers are too large to work with")]
    Overflow,
    #[error("{0}")]
    Other(&'static str),
}

pub(crate) fn require_finite(number: f64) -> StatsResult {
    if number.is_finite() { Ok(number) } else { Err(StatsError::Overflow) }
}

pub(crate) fn require_count(min_count: usize, count: usize) -> StatsResult<()> {
    if count < min_count { Err(StatsError::TooFewValues(min_count)) } else { Ok(()) }
}

/// Rejects a standard deviation of 0, which cannot be divided by.
pub(crate) fn require_variation(sigma: StatsResult) -> StatsResult {
    sigma.and_then(|sigma| if sigma > 0.0 { Ok(sigma) } else { Err(StatsError::NoVariation) })
}
