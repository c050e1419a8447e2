//! The Anderson–Darling test of normality, with D'Agostino and Stephens's p-value.

use crate::describe::{mean, std_dev};
use crate::distributions::normal_cdf;
use crate::error::{StatsResult, require_finite, require_value_count, require_variation};

/// The approximation of the p-value needs at least this many values.
const MIN_VALUE_COUNT: usize = 8;
const SIGNIFICANCE_LEVEL: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NormalityTest {
    /// A², before its adjustment for the sample's size.
    pub a_squared: f64,
    pub p_value: f64,
}

impl NormalityTest {
    pub fn from_values(values: &[f64]) -> StatsResult<Self> {
        require_value_count(MIN_VALUE_COUNT, values.len())?;
        let n = values.len() as f64;
        let mean = mean(values);
        let sigma = require_variation(require_finite(std_dev(values)))?;
        let mut sorted_values = values.to_vec();
        sorted_values.sort_unstable_by(f64::total_cmp);
        let mut sum = 0.0;
        let mut smaller_count = 0.0;
        // Measurements often repeat, so each distinct value is handled once, with the weights of
        // all its ranks.
        for equal_values in sorted_values.chunk_by(|a, b| a == b) {
            let z = (equal_values[0] - mean) / sigma;
            let equal_count = equal_values.len() as f64;
            let tail = normal_cdf(-z.abs()).max(f64::MIN_POSITIVE);
            let (ln_below, ln_above) =
                if z < 0.0 { (tail.ln(), (-tail).ln_1p()) } else { ((-tail).ln_1p(), tail.ln()) };
            let weight = equal_count * (2.0 * smaller_count + equal_count);
            sum += weight * ln_below + (2.0 * n * equal_count - weight) * ln_above;
            smaller_count += equal_count;
        }
        let statistic = require_finite(-n - sum / n)?;
        Ok(Self {
            a_squared: statistic,
            p_value: p_value(statistic * (1.0 + 0.75 / n + 2.25 / (n * n))),
        })
    }

    pub fn rejects_normality(&self) -> bool {
        self.p_value < SIGNIFICANCE_LEVEL
    }
}

/// `a` is the statistic A², adjusted for the sample's size.
fn p_value(a: f64) -> f64 {
    match a {
        // The fitted formula would turn upward for a much larger A², so it is cut off here.
        13.0.. => 0.0,
        0.6.. => (1.2937 - 5.709 * a + 0.0186 * a * a).exp(),
        0.34.. => (0.9177 - 4.279 * a - 1.38 * a * a).exp(),
        0.2.. => 1.0 - (-8.318 + 42.796 * a - 59.938 * a * a).exp(),
        _ => 1.0 - (-13.436 + 101.14 * a - 223.73 * a * a).exp(),
    }
}
