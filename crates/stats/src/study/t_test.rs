//! Student's t test of whether an estimate is 0, such as a bias, a mean difference or a slope.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::describe::{mean, std_dev};
use crate::distributions::t_quantile;
use crate::error::{
    StatsError, StatsResult, require_finite, require_value_count, require_variation,
};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TTest {
    pub estimate: f64,
    pub t_statistic: f64,
    pub degrees_of_freedom: usize,
    /// The p-value is two-sided.
    pub p_value: f64,
    pub confidence_interval: [f64; 2],
}

impl TTest {
    pub fn for_mean(values: &[f64], confidence: f64) -> StatsResult<Self> {
        require_value_count(2, values.len())?;
        let standard_error = std_dev(values) / (values.len() as f64).sqrt();
        Self::new(mean(values), standard_error, values.len() - 1, confidence)
    }

    pub(super) fn new(
        estimate: f64,
        standard_error: f64,
        degrees_of_freedom: usize,
        confidence: f64,
    ) -> StatsResult<Self> {
        let t = require_finite(estimate / require_variation(require_finite(standard_error))?)?;
        let distribution = StudentsT::new(0.0, 1.0, degrees_of_freedom as f64)
            .or(Err(StatsError::TooFewValues(2)))?;
        let margin =
            standard_error * t_quantile((1.0 + confidence) / 2.0, degrees_of_freedom as f64);
        Ok(Self {
            estimate,
            t_statistic: t,
            degrees_of_freedom,
            p_value: 2.0 * distribution.sf(t.abs()),
            confidence_interval: [
                require_finite(estimate - margin)?,
                require_finite(estimate + margin)?,
            ],
        })
    }

    /// Whether 0 is outside the interval.
    pub fn is_significant(&self) -> bool {
        self.confidence_interval[0] > 0.0 || self.confidence_interval[1] < 0.0
    }
}
