//! Descriptive statistics.

use crate::distributions::{chi_squared_quantile, t_quantile};
use crate::error::{StatsResult, require_finite, require_value_count, require_variation};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DescriptiveStatistics {
    pub value_count: usize,
    pub mean: f64,
    pub min: f64,
    pub max: f64,
    pub range: f64,
    pub root_mean_square: f64,
    /// The sample standard deviation, with n − 1. This is the overall sigma.
    pub std_dev: StatsResult,
    pub skewness: StatsResult,
    /// The excess kurtosis, which is 0 for a normal distribution.
    pub excess_kurtosis: StatsResult,
}

/// Sums differences from the first value, so that equal values have exactly that value as their
/// mean.
pub(crate) fn mean(values: &[f64]) -> f64 {
    let first = values.first().copied().unwrap_or(f64::NAN);
    first + values.iter().map(|value| value - first).sum::<f64>() / values.len() as f64
}

pub(crate) fn sum_of_squares(values: &[f64], center: f64) -> f64 {
    values.iter().map(|value| (value - center).powi(2)).sum()
}

pub(crate) fn std_dev(values: &[f64]) -> f64 {
    (sum_of_squares(values, mean(values)) / (values.len() as f64 - 1.0)).sqrt()
}

pub(crate) fn range(values: &[f64]) -> f64 {
    let (min, max) = min_and_max(values);
    max - min
}

fn min_and_max(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(min, max), &value| {
        (min.min(value), max.max(value))
    })
}

impl DescriptiveStatistics {
    /// Describes the values `origin + offset`. Subtracting a large origin beforehand keeps a small
    /// spread exact.
    pub fn from_offsets(origin: f64, offsets: &[f64]) -> StatsResult<Self> {
        let count = offsets.len();
        let n = count as f64;
        require_value_count(1, count)?;
        let mean_offset = require_finite(mean(offsets))?;
        let (min, max) = min_and_max(offsets);
        // The sums of powers of the deviations from the mean.
        let [mut squares, mut cubes, mut fourths] = [0.0_f64; 3];
        for offset in offsets {
            let deviation = offset - mean_offset;
            squares += deviation.powi(2);
            cubes += deviation.powi(3);
            fourths += deviation.powi(4);
        }
        let std_dev = require_value_count(2, count)
            .and_then(|()| require_finite((squares / (n - 1.0)).sqrt()));
        let shape_statistic = |min_count, formula: &dyn Fn(f64) -> f64| {
            require_value_count(min_count, count)
                .and(require_variation(std_dev))
                .and_then(|sigma| require_finite(formula(sigma)))
        };
        Ok(Self {
            value_count: count,
            mean: require_finite(origin + mean_offset)?,
            min: origin + min,
            max: origin + max,
            range: require_finite(max - min)?,
            root_mean_square: require_finite((origin + mean_offset).hypot((squares / n).sqrt()))?,
            std_dev,
            skewness: shape_statistic(3, &|sigma| {
                n / ((n - 1.0) * (n - 2.0)) * cubes / sigma.powi(3)
            }),
            excess_kurtosis: shape_statistic(4, &|sigma| {
                (n * (n + 1.0) / (n - 1.0) * fourths / sigma.powi(4) - 3.0 * (n - 1.0).powi(2))
                    / ((n - 2.0) * (n - 3.0))
            }),
        })
    }

    pub fn mean_confidence_interval(&self, confidence: f64) -> StatsResult<[f64; 2]> {
        let n = self.value_count as f64;
        let margin = require_finite(
            require_variation(self.std_dev)? * t_quantile((1.0 + confidence) / 2.0, n - 1.0)
                / n.sqrt(),
        )?;
        Ok([self.mean - margin, self.mean + margin])
    }

    pub fn std_dev_confidence_interval(&self, confidence: f64) -> StatsResult<[f64; 2]> {
        let sigma = require_variation(self.std_dev)?;
        let degrees_of_freedom = self.value_count as f64 - 1.0;
        let bound = |probability: f64| {
            require_finite(
                sigma
                    * (degrees_of_freedom / chi_squared_quantile(probability, degrees_of_freedom))
                        .sqrt(),
            )
        };
        Ok([bound((1.0 + confidence) / 2.0)?, bound((1.0 - confidence) / 2.0)?])
    }
}
