//! The constants of control charts. d₂ and d₃ have the decimal places of the usual tables, so that
//! results agree with calculations by hand.

use statrs::function::gamma::ln_gamma;

/// The mean and the standard deviation of the range of 2 to 25 standard normal values.
const D2_AND_D3: [(f64, f64); 24] = [
    (1.128, 0.8525),
    (1.693, 0.8884),
    (2.059, 0.8798),
    (2.326, 0.8641),
    (2.534, 0.8480),
    (2.704, 0.8332),
    (2.847, 0.8198),
    (2.970, 0.8078),
    (3.078, 0.7971),
    (3.173, 0.7873),
    (3.258, 0.7785),
    (3.336, 0.7704),
    (3.407, 0.7630),
    (3.472, 0.7562),
    (3.532, 0.7499),
    (3.588, 0.7441),
    (3.640, 0.7386),
    (3.689, 0.7335),
    (3.735, 0.7287),
    (3.778, 0.7242),
    (3.819, 0.7199),
    (3.858, 0.7159),
    (3.895, 0.7121),
    (3.931, 0.7085),
];

pub(crate) fn d2_and_d3(subgroup_size: usize) -> Option<(f64, f64)> {
    D2_AND_D3.get(subgroup_size.checked_sub(2)?).copied()
}

/// The mean of the standard deviation of `subgroup_size` standard normal values.
pub(crate) fn c4(subgroup_size: usize) -> f64 {
    let n = subgroup_size as f64;
    (2.0 / (n - 1.0)).sqrt() * (ln_gamma(n / 2.0) - ln_gamma((n - 1.0) / 2.0)).exp()
}
