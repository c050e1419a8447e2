//! The constants d₂, d₃ and d₂* for any sample size, to the five places of the MSA manual's
//! appendix C.

use crate::distributions::normal_cdf;

/// The step of the numerical integration, in standard deviations.
const STEP_IN_SIGMAS: f64 = 0.05;
const STEPS_PER_SIDE: i32 = 170;

/// d₂ and d₃: the mean and the deviation of the range of `sample_size` standard normal values.
pub(super) fn range_moments(sample_size: usize) -> (f64, f64) {
    let sample_size = i32::try_from(sample_size).unwrap_or(i32::MAX);
    let cdf: Vec<_> = (-STEPS_PER_SIDE..=STEPS_PER_SIDE)
        .map(|step| normal_cdf(f64::from(step) * STEP_IN_SIGMAS))
        .collect();
    // The expected amount by which the range exceeds `gap` steps.
    let excess = |gap: usize| {
        let probability_spanned = |(low, high): (&f64, &f64)| {
            1.0 - high.powi(sample_size) - (1.0 - low).powi(sample_size)
                + (high - low).powi(sample_size)
        };
        cdf.iter().zip(&cdf[gap..]).map(probability_spanned).sum::<f64>() * STEP_IN_SIGMAS
    };
    let mean = excess(0);
    // The trapezoid rule, with Euler and Maclaurin's term for a slope of -1 at 0.
    let area = STEP_IN_SIGMAS
        * (mean / 2.0 + (1..cdf.len()).map(excess).sum::<f64>() - STEP_IN_SIGMAS / 12.0);
    (mean, (2.0 * area - mean * mean).sqrt())
}

/// d₂*, for the mean of `range_count` ranges of `sample_size` values each.
pub(super) fn d2_star(sample_size: usize, range_count: usize) -> f64 {
    let (d2, d3) = range_moments(sample_size);
    (d2 * d2 + d3 * d3 / range_count as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_constants_match_the_msa_manual() {
        for (sample_size, range_count, published_value) in
            [(2, 2, 1.27931), (3, 1, 1.91155), (10, 1, 3.17905), (20, 1, 3.80537), (4, 5, 2.09601)]
        {
            assert!(
                (d2_star(sample_size, range_count) - published_value).abs() < 2e-5,
                "{sample_size} {range_count}"
            );
        }
    }
}
