//! Capability and performance indices, which differ only in their sigma.

use crate::distributions::{chi_squared_quantile, normal_cdf, normal_quantile};
use crate::error::{
    StatsError, StatsResult, require_finite, require_value_count, require_variation,
};

/// An index that is computed from fewer values than this is meaningless.
const MIN_VALUE_COUNT: usize = 5;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct SpecificationLimits {
    pub lower: Option<f64>,
    pub upper: Option<f64>,
    pub target: Option<f64>,
    /// A geometric tolerance has no Cp or Pp, even where its deviations have two limits.
    pub is_geometric: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CapabilityIndex {
    pub value: f64,
    pub confidence_interval: [f64; 2],
}

/// With the within sigma these are Cp, Cpk, CpkL and CpkU. With the overall sigma they are Pp, Ppk,
/// PpkL and PpkU.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CapabilityIndices {
    /// Cp or Pp, which compares the spread with the tolerance and ignores the mean.
    pub potential: StatsResult<CapabilityIndex>,
    /// Cpk or Ppk: the index for the limit that is nearer to the mean.
    pub for_nearer_limit: StatsResult<CapabilityIndex>,
    pub for_lower_limit: StatsResult<CapabilityIndex>,
    pub for_upper_limit: StatsResult<CapabilityIndex>,
}

/// The numbers from which the indices are computed.
#[derive(Clone, Copy)]
pub(crate) struct IndexInput {
    pub value_count: usize,
    pub mean: f64,
    pub sigma: StatsResult,
    pub specification: SpecificationLimits,
    pub confidence_level: f64,
}

impl CapabilityIndex {
    pub fn scaled_by(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            confidence_interval: self.confidence_interval.map(|bound| bound * factor),
        }
    }

    fn require_finite_bounds(value: f64, [low, high]: [f64; 2]) -> StatsResult<Self> {
        Ok(Self {
            value: require_finite(value)?,
            confidence_interval: [require_finite(low)?, require_finite(high)?],
        })
    }
}

impl IndexInput {
    /// Returns the sigma if it is usable for an index.
    fn usable_sigma(&self) -> StatsResult {
        let SpecificationLimits { lower, upper, .. } = self.specification;
        lower.or(upper).ok_or(StatsError::NoLimits)?;
        require_value_count(MIN_VALUE_COUNT, self.value_count).and(require_variation(self.sigma))
    }

    fn tolerance_width(&self) -> StatsResult {
        let SpecificationLimits { lower, upper, is_geometric, .. } = self.specification;
        match (lower, upper) {
            (None, None) => Err(StatsError::NoLimits),
            (Some(lower), Some(upper)) if !is_geometric => Ok(upper - lower),
            _ => Err(StatsError::OneSided),
        }
    }

    fn with_chi_squared_interval(
        &self,
        value: f64,
        degrees_of_freedom: f64,
    ) -> StatsResult<CapabilityIndex> {
        CapabilityIndex::require_finite_bounds(
            value,
            [-self.confidence_level, self.confidence_level].map(|signed_confidence| {
                value
                    * (chi_squared_quantile((1.0 + signed_confidence) / 2.0, degrees_of_freedom)
                        / degrees_of_freedom)
                        .sqrt()
            }),
        )
    }

    /// The index for a limit that is `distance` from the mean, with Bissell's confidence interval.
    fn one_sided_index(&self, distance: Option<f64>) -> StatsResult<CapabilityIndex> {
        let sigma = self.usable_sigma()?;
        let n = self.value_count as f64;
        let value = distance.ok_or(StatsError::OneSided)? / (3.0 * sigma);
        let margin = normal_quantile((1.0 + self.confidence_level) / 2.0)
            * (1.0 / (9.0 * n) + value * value / (2.0 * (n - 1.0))).sqrt();
        CapabilityIndex::require_finite_bounds(value, [value - margin, value + margin])
    }

    /// How far the mean is inside the lower limit and inside the upper limit.
    fn distances_to_limits(&self) -> [Option<f64>; 2] {
        [
            self.specification.lower.map(|lower| self.mean - lower),
            self.specification.upper.map(|upper| upper - self.mean),
        ]
    }

    pub fn indices(&self) -> CapabilityIndices {
        let [to_lower, to_upper] = self.distances_to_limits();
        CapabilityIndices {
            potential: self.tolerance_width().and_then(|width| {
                self.with_chi_squared_interval(
                    width / (6.0 * self.usable_sigma()?),
                    self.value_count as f64 - 1.0,
                )
            }),
            for_nearer_limit: self
                .one_sided_index(to_lower.into_iter().chain(to_upper).reduce(f64::min)),
            for_lower_limit: self.one_sided_index(to_lower),
            for_upper_limit: self.one_sided_index(to_upper),
        }
    }

    /// The nominal value, or the middle of the limits if the nominal is not between them, as in
    /// `88 +0.15/0`.
    pub fn target(&self) -> Option<f64> {
        let SpecificationLimits { lower, upper, target, .. } = self.specification;
        let is_inside = |target: &f64| {
            lower.is_none_or(|lower| lower < *target) && upper.is_none_or(|upper| *target < upper)
        };
        target.filter(is_inside).or(lower.zip(upper).map(|(lower, upper)| lower.midpoint(upper)))
    }

    /// Cpm, with Boyles's interval.
    pub fn taguchi_index(&self) -> StatsResult<CapabilityIndex> {
        let width = self.tolerance_width()?;
        let sigma = self.usable_sigma()?;
        let offset_squared =
            ((self.mean - self.target().ok_or(StatsError::OneSided)?) / sigma).powi(2);
        self.with_chi_squared_interval(
            width / (6.0 * sigma * (1.0 + offset_squared).sqrt()),
            self.value_count as f64 * (1.0 + offset_squared).powi(2) / (1.0 + 2.0 * offset_squared),
        )
    }

    /// The fraction of a normal process that would be outside the limits.
    pub fn fraction_outside(&self) -> StatsResult {
        let sigma = self.usable_sigma()?;
        Ok(self
            .distances_to_limits()
            .into_iter()
            .flatten()
            .map(|distance| normal_cdf(-distance / sigma))
            .sum())
    }
}
