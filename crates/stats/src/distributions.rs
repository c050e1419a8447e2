//! The normal, chi-squared and t distributions.

use std::f64::consts::SQRT_2;

use statrs::distribution::{ChiSquared, ContinuousCDF, StudentsT};
use statrs::function::erf::{erfc, erfc_inv};

/// Beyond this many degrees of freedom, the expansions below are right to eight digits, and much quicker.
const MAX_EXACT_DEGREES_OF_FREEDOM: f64 = 5000.0;

/// The fraction of a standard normal distribution that is below `z`.
pub(crate) fn normal_cdf(z: f64) -> f64 {
    erfc(-z / SQRT_2) / 2.0
}

pub(crate) fn normal_quantile(probability: f64) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * probability)
}

pub(crate) fn chi_squared_quantile(probability: f64, degrees_of_freedom: f64) -> f64 {
    if degrees_of_freedom > MAX_EXACT_DEGREES_OF_FREEDOM {
        // This is the Wilson–Hilferty approximation.
        let variance = 2.0 / (9.0 * degrees_of_freedom);
        return degrees_of_freedom
            * (1.0 - variance + normal_quantile(probability) * variance.sqrt()).powi(3);
    }
    ChiSquared::new(degrees_of_freedom)
        .map_or(f64::NAN, |distribution| distribution.inverse_cdf(probability))
}

pub(crate) fn t_quantile(probability: f64, degrees_of_freedom: f64) -> f64 {
    if degrees_of_freedom > MAX_EXACT_DEGREES_OF_FREEDOM {
        let z = normal_quantile(probability);
        return z + (z.powi(3) + z) / (4.0 * degrees_of_freedom);
    }
    StudentsT::new(0.0, 1.0, degrees_of_freedom)
        .map_or(f64::NAN, |distribution| distribution.inverse_cdf(probability))
}
