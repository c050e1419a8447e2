//! The bins of a histogram.

use hextag_stats::SpecificationLimits;

use super::axis::{min_and_max, round_step_up};

const MIN_BIN_COUNT: f64 = 6.0;
const MAX_BIN_COUNT: f64 = 50.0;
/// A value that is within this fraction of a bin's width from an edge counts as on the edge.
const EDGE_TOLERANCE_BIN_WIDTHS: f64 = 1e-6;

pub(super) struct Bins {
    pub start: f64,
    pub width: f64,
    pub value_counts: Vec<usize>,
}

impl Bins {
    /// Puts an edge on the limit that is nearer to the values, and counts a value on a limit as
    /// inside it. So a bar beyond that limit holds only nonconforming values. `values` is not empty.
    pub fn from_values(values: &[f64], limits: SpecificationLimits) -> Self {
        let [min, max] = min_and_max(values.iter().copied());
        if min == max {
            return Self::single_bin(min, values.len(), limits);
        }
        // Bins that are finer than the gage's resolution would be alternately full and empty.
        let resolution = gage_resolution(values, max - min);
        let bin_count = (1.6 * (values.len() as f64).sqrt()).clamp(MIN_BIN_COUNT, MAX_BIN_COUNT);
        let width = round_step_up(((max - min) / bin_count).max(resolution));
        let fixed_edge = match (limits.lower, limits.upper) {
            (Some(lower), Some(upper)) if upper - max < min - lower => upper,
            (lower, upper) => lower.or(upper).unwrap_or(0.0),
        };
        let bin_of = |value: f64| {
            let is_on_upper_limit = limits
                .upper
                .is_some_and(|upper| (value - upper).abs() < EDGE_TOLERANCE_BIN_WIDTHS * width);
            let nudge = if is_on_upper_limit {
                -EDGE_TOLERANCE_BIN_WIDTHS
            } else {
                EDGE_TOLERANCE_BIN_WIDTHS
            };
            ((value - fixed_edge) / width + nudge).floor()
        };
        let [first_bin, last_bin] = min_and_max(values.iter().map(|value| bin_of(*value)));
        let mut counts =
            vec![0; (last_bin - first_bin).clamp(0.0, 2.0 * MAX_BIN_COUNT) as usize + 1];
        for value in values {
            let index = ((bin_of(*value) - first_bin) as usize).min(counts.len() - 1);
            counts[index] += 1;
        }
        Self { start: fixed_edge + first_bin * width, width, value_counts: counts }
    }

    /// One narrow bin for `count` equal values. It is centered on the value, or lies inside a limit
    /// that the value is on.
    fn single_bin(value: f64, count: usize, limits: SpecificationLimits) -> Self {
        let lower = limits.lower.or((limits.is_geometric && value >= 0.0).then_some(0.0));
        let [low, high] = min_and_max([value].into_iter().chain(lower).chain(limits.upper));
        let width = if high > low { (high - low) / 50.0 } else { 0.001 };
        let fraction_below = match (lower == Some(value), limits.upper == Some(value)) {
            (true, false) => 0.0,
            (false, true) => 1.0,
            _ => 0.5,
        };
        Self { start: value - fraction_below * width, width, value_counts: vec![count] }
    }

    pub fn edge_at(&self, index: usize) -> f64 {
        self.start + index as f64 * self.width
    }
}

/// Estimates the resolution as the smallest gap between values. Returns 0 for fewer than ten
/// values, which are too few for an estimate.
fn gage_resolution(values: &[f64], range: f64) -> f64 {
    if values.len() < 10 {
        return 0.0;
    }
    let mut sorted_values = values.to_vec();
    sorted_values.sort_unstable_by(f64::total_cmp);
    let gaps = sorted_values.windows(2).map(|pair| pair[1] - pair[0]).filter(|gap| *gap > 0.0);
    let [smallest_gap, _] = min_and_max(gaps);
    smallest_gap.min(range / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_values_beyond_a_limit_are_drawn_beyond_it() {
        let limits =
            SpecificationLimits { lower: Some(-0.1), upper: Some(0.3), ..Default::default() };
        for (values, limit, counts) in [
            ([0.05, 0.2, 0.3, 0.3, 0.31], 0.3, [4, 1]),
            ([-0.11, -0.1, -0.1, 0.0, 0.15], -0.1, [1, 4]),
        ] {
            let bins = Bins::from_values(&values, limits);
            let edge = (0..bins.value_counts.len())
                .find(|&index| (bins.edge_at(index) - limit).abs() < 1e-9);
            let (below, above) = bins.value_counts.split_at(edge.unwrap());
            assert_eq!([below, above].map(|side| side.iter().sum::<usize>()), counts);
        }
    }
}
