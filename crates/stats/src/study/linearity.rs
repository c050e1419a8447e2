//! How a gage's bias changes over its range.

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use super::MAX_ROUNDING_FRACTION;
use super::t_test::TTest;
use crate::describe::{mean, sum_of_squares};
use crate::distributions::t_quantile;
use crate::error::{StatsError, StatsResult, require_finite, require_value_count};

/// The measurements of one reference value.
#[derive(Debug, Clone, PartialEq)]
pub struct ReferenceLevel {
    pub reference_value: f64,
    pub measurement_count: usize,
    pub mean_bias: f64,
    pub bias_test: StatsResult<TTest>,
    /// The confidence band of the fitted line at this reference value.
    pub confidence_band: [f64; 2],
}

/// The line of bias against reference value.
#[derive(Debug, Clone, PartialEq)]
pub struct LinearityFit {
    pub slope: TTest,
    pub intercept: TTest,
    pub r_squared: f64,
    /// The standard deviation of the biases about the line.
    pub residual_std_dev: f64,
    /// The distance from the smallest reference value to the largest.
    pub reference_span: f64,
    /// The p-value of the test that a line fits at all.
    pub lack_of_fit_p_value: StatsResult,
    /// Whether a bias of 0 is inside the confidence band over the whole span.
    pub is_zero_in_band: bool,
    pub reference_levels: Vec<ReferenceLevel>,
}

/// The biases of all measurements of one reference value.
struct BiasGroup {
    /// The reference value less the origin.
    offset: f64,
    biases: Vec<f64>,
}

impl LinearityFit {
    /// Each point is a reference value less `origin`, and the bias of one measurement of it.
    pub fn from_points(
        origin: f64,
        mut points: Vec<(f64, f64)>,
        confidence: f64,
    ) -> StatsResult<Self> {
        require_value_count(3, points.len())?;
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let groups: Vec<_> = points
            .chunk_by(|a, b| a.0 == b.0)
            .map(|group| BiasGroup {
                offset: group[0].0,
                biases: group.iter().map(|&(_, bias)| bias).collect(),
            })
            .collect();
        if groups.len() < 2 {
            return Err(StatsError::TooFewReferences);
        }
        let (xs, ys): (Vec<_>, Vec<_>) = points.iter().copied().unzip();
        let n = xs.len() as f64;
        let degrees_of_freedom = xs.len() - 2;
        let (mean_x, mean_y) = (mean(&xs), mean(&ys));
        let centered_sum = |term: &dyn Fn(f64, f64) -> f64| {
            require_finite(points.iter().map(|(x, y)| term(x - mean_x, y - mean_y)).sum())
        };
        let (sxx, syy) = (centered_sum(&|x, _| x * x)?, centered_sum(&|_, y| y * y)?);
        let slope = centered_sum(&|x, y| x * y)? / sxx;
        let residual_squares = centered_sum(&|x, y| (y - slope * x).powi(2))?;
        if residual_squares <= syy * MAX_ROUNDING_FRACTION {
            return Err(StatsError::NoVariation);
        }
        let residual_std_dev = (residual_squares / degrees_of_freedom as f64).sqrt();
        let fitted_bias = |x: f64| mean_y + slope * (x - mean_x);
        let standard_error =
            |x: f64| residual_std_dev * (1.0 / n + (x - mean_x).powi(2) / sxx).sqrt();
        let critical_t = t_quantile((1.0 + confidence) / 2.0, degrees_of_freedom as f64);
        let band = |x| [-critical_t, critical_t].map(|t| fitted_bias(x) + t * standard_error(x));
        let (min_x, max_x) = (xs[0], xs[xs.len() - 1]);
        // The line is the most standard errors from 0 either at an end or at this peak.
        let peak = mean_x + slope * sxx / (n * mean_y);
        let inner_peak = (min_x..max_x).contains(&peak).then_some(peak);
        let level = |BiasGroup { offset, biases }: &BiasGroup| ReferenceLevel {
            reference_value: origin + offset,
            measurement_count: biases.len(),
            mean_bias: mean(biases),
            bias_test: TTest::for_mean(biases, confidence),
            confidence_band: band(*offset),
        };
        Ok(Self {
            slope: TTest::new(
                slope,
                residual_std_dev / sxx.sqrt(),
                degrees_of_freedom,
                confidence,
            )?,
            intercept: TTest::new(
                fitted_bias(-origin),
                standard_error(-origin),
                degrees_of_freedom,
                confidence,
            )?,
            r_squared: (1.0 - residual_squares / syy).max(0.0),
            residual_std_dev,
            reference_span: max_x - min_x,
            lack_of_fit_p_value: lack_of_fit(&groups, residual_squares, xs.len()),
            is_zero_in_band: [min_x, max_x]
                .into_iter()
                .chain(inner_peak)
                .map(band)
                .all(|[low, high]| low <= 0.0 && 0.0 <= high),
            reference_levels: groups.iter().map(level).collect(),
        })
    }
}

/// The p-value of the F test for lack of fit. `residual_squares` is the sum of squares about the line.
fn lack_of_fit(groups: &[BiasGroup], residual_squares: f64, value_count: usize) -> StatsResult {
    let pure_error: f64 =
        groups.iter().map(|group| sum_of_squares(&group.biases, mean(&group.biases))).sum();
    let fit_degrees = (groups.len() - 2) as f64;
    let error_degrees = (value_count - groups.len()) as f64;
    let untestable_error = StatsError::LackOfFitUntestable;
    let f_ratio = require_finite(
        (residual_squares - pure_error) / fit_degrees / (pure_error / error_degrees),
    )
    .or(Err(untestable_error))?;
    Ok(FisherSnedecor::new(fit_degrees, error_degrees)
        .or(Err(untestable_error))?
        .sf(f_ratio.max(0.0)))
}
