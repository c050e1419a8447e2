//! Shewhart's control charts, with limits at three sigma.

use std::ops::Range;

use crate::constants::{c4, d2_and_d3};
use crate::describe::{mean, range, std_dev};
use crate::error::{
    StatsError, StatsResult, require_finite, require_value_count, require_variation,
};
use crate::rules::{RunRule, RunRules};
use crate::track::{CenterLine, ChartTrack};

/// For larger subgroups, the range is a much poorer estimate of sigma than the standard deviation.
const MAX_SIZE_FOR_RANGE_CHART: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChartKind {
    Individuals,
    MeanAndRange,
    MeanAndStdDev,
    /// The p chart.
    FractionDefective,
    /// The np chart.
    Defectives,
    /// The c chart.
    Defects,
    /// The u chart.
    DefectsPerUnit,
}

/// One subgroup of an attribute chart: how many units, and how many defectives or defects.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AttributeSubgroup {
    pub size: f64,
    pub nonconforming_count: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ControlChart {
    pub kind: ChartKind,
    /// The indexes of the values behind each point of the location track. Moving ranges start at the second
    /// subgroup.
    pub value_indexes_by_subgroup: Vec<Range<usize>>,
    /// The track of the values, subgroup means or counts.
    pub location_track: ChartTrack,
    /// The track of the ranges or standard deviations. An attribute chart has no such track.
    pub spread_track: Option<ChartTrack>,
    /// The within sigma of a chart of variables.
    pub within_sigma: Option<f64>,
}

const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
const NON_NEGATIVE: [f64; 2] = [0.0, f64::INFINITY];

impl ChartKind {
    pub const ALL: [Self; 7] = [
        Self::Individuals,
        Self::MeanAndRange,
        Self::MeanAndStdDev,
        Self::FractionDefective,
        Self::Defectives,
        Self::Defects,
        Self::DefectsPerUnit,
    ];

    pub fn name(self) -> &'static str {
        ["individuals", "xbar-r", "xbar-s", "p", "np", "c", "u"][self as usize]
    }

    pub fn is_attribute_chart(self) -> bool {
        self as usize >= Self::FractionDefective as usize
    }

    pub(crate) fn for_subgroup_sizes(subgroup_sizes: &[usize]) -> Self {
        match subgroup_sizes.iter().max() {
            None | Some(..=1) => Self::Individuals,
            Some(..=MAX_SIZE_FOR_RANGE_CHART) => Self::MeanAndRange,
            Some(_) => Self::MeanAndStdDev,
        }
    }
}

/// The index ranges of consecutive subgroups that have these sizes.
fn subgroup_ranges(subgroup_sizes: impl Iterator<Item = usize>) -> Vec<Range<usize>> {
    let mut ranges = Vec::with_capacity(subgroup_sizes.size_hint().0);
    let mut start = 0;
    for size in subgroup_sizes {
        ranges.push(start..start + size);
        start += size;
    }
    ranges
}

/// The range or the standard deviation of one subgroup.
struct SubgroupSpread {
    statistic: f64,
    /// The mean of the statistic for a process whose sigma is 1: d₂ or c₄.
    unit_mean: f64,
    /// The standard deviation of the statistic for the same process.
    unit_sigma: f64,
}

impl SubgroupSpread {
    fn new(kind: ChartKind, values: &[f64]) -> StatsResult<Self> {
        if kind == ChartKind::MeanAndRange {
            let (d2, d3) = d2_and_d3(values.len()).ok_or(StatsError::RangeSubgroupTooLarge)?;
            Ok(Self { statistic: range(values), unit_mean: d2, unit_sigma: d3 })
        } else {
            let c4 = c4(values.len());
            Ok(Self {
                statistic: std_dev(values),
                unit_mean: c4,
                unit_sigma: (1.0 - c4 * c4).sqrt(),
            })
        }
    }
}

impl ControlChart {
    /// Charts the values `origin + offset`, in subgroups of `subgroup_sizes`. A chart of means leaves out
    /// any subgroup that has only one value.
    pub fn from_variables(
        kind: ChartKind,
        origin: f64,
        offsets: &[f64],
        subgroup_sizes: &[usize],
        rules: &RunRules,
    ) -> StatsResult<Self> {
        let chart = match kind {
            ChartKind::MeanAndRange | ChartKind::MeanAndStdDev => {
                Self::from_subgroups(kind, offsets, subgroup_sizes, rules)
            }
            _ => Self::from_individuals(offsets, rules),
        }?;
        Ok(Self { location_track: chart.location_track.shifted_by(origin), ..chart })
    }

    fn from_individuals(values: &[f64], rules: &RunRules) -> StatsResult<Self> {
        require_value_count(2, values.len())?;
        let moving_ranges: Vec<_> =
            values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect();
        let (d2, d3) = d2_and_d3(2).unwrap_or_default();
        let sigma = require_variation(require_finite(mean(&moving_ranges) / d2))?;
        Ok(Self {
            kind: ChartKind::Individuals,
            value_indexes_by_subgroup: subgroup_ranges(values.iter().map(|_| 1)),
            location_track: ChartTrack::new(
                values.to_vec(),
                vec![CenterLine { center: mean(values), sigma }],
                UNBOUNDED,
                rules,
                RunRule::Mixture,
            ),
            spread_track: Some(ChartTrack::new(
                moving_ranges,
                vec![CenterLine { center: d2 * sigma, sigma: d3 * sigma }],
                NON_NEGATIVE,
                rules,
                RunRule::BeyondLimits,
            )),
            within_sigma: Some(sigma),
        })
    }

    fn from_subgroups(
        kind: ChartKind,
        values: &[f64],
        subgroup_sizes: &[usize],
        rules: &RunRules,
    ) -> StatsResult<Self> {
        let mut subgroups = subgroup_ranges(subgroup_sizes.iter().copied());
        subgroups.retain(|subgroup| subgroup.len() > 1 && subgroup.end <= values.len());
        if subgroups.len() < 2 {
            return Err(StatsError::TooFewSubgroups(2));
        }
        let subgroup_values = || subgroups.iter().map(|subgroup| &values[subgroup.clone()]);
        let spreads: Vec<_> = subgroup_values()
            .map(|values| SubgroupSpread::new(kind, values))
            .collect::<StatsResult<_>>()?;
        let sigma_estimates: Vec<_> =
            spreads.iter().map(|spread| spread.statistic / spread.unit_mean).collect();
        let sigma = require_variation(require_finite(mean(&sigma_estimates)))?;
        let center = mean(&subgroup_values().flatten().copied().collect::<Vec<_>>());

        let means = subgroup_values().map(mean).collect();
        let mean_lines = subgroups
            .iter()
            .map(|subgroup| CenterLine { center, sigma: sigma / (subgroup.len() as f64).sqrt() })
            .collect();
        let spread_points = spreads.iter().map(|spread| spread.statistic).collect();
        let spread_lines = spreads
            .iter()
            .map(|spread| CenterLine {
                center: spread.unit_mean * sigma,
                sigma: spread.unit_sigma * sigma,
            })
            .collect();
        Ok(Self {
            kind,
            value_indexes_by_subgroup: subgroups,
            location_track: ChartTrack::new(means, mean_lines, UNBOUNDED, rules, RunRule::Mixture),
            spread_track: Some(ChartTrack::new(
                spread_points,
                spread_lines,
                NON_NEGATIVE,
                rules,
                RunRule::Oscillation,
            )),
            within_sigma: Some(sigma),
        })
    }

    /// The index range of each point covers one of the given subgroups.
    pub fn from_attributes(
        kind: ChartKind,
        subgroups: &[AttributeSubgroup],
        rules: &RunRules,
    ) -> StatsResult<Self> {
        let is_binomial = !matches!(kind, ChartKind::Defects | ChartKind::DefectsPerUnit);
        let plots_counts = matches!(kind, ChartKind::Defectives | ChartKind::Defects);
        if subgroups.len() < 2 {
            return Err(StatsError::TooFewSubgroups(2));
        } else if !subgroups.iter().all(|subgroup| {
            subgroup.size > 0.0
                && subgroup.nonconforming_count >= 0.0
                && (!is_binomial || subgroup.nonconforming_count <= subgroup.size)
        }) {
            return Err(StatsError::InvalidCount);
        } else if plots_counts
            && subgroups.iter().any(|subgroup| subgroup.size != subgroups[0].size)
        {
            return Err(StatsError::ChartNeedsEqualSubgroups);
        }
        let rate = require_finite(
            subgroups.iter().map(|subgroup| subgroup.nonconforming_count).sum::<f64>()
                / subgroups.iter().map(|subgroup| subgroup.size).sum::<f64>(),
        )?;
        let variance = if is_binomial { rate * (1.0 - rate) } else { rate };
        if variance == 0.0 {
            return Err(if rate == 0.0 {
                StatsError::NothingFailed
            } else {
                StatsError::EverythingFailed
            });
        }
        let scale = |subgroup: &AttributeSubgroup| if plots_counts { subgroup.size } else { 1.0 };
        let points = subgroups
            .iter()
            .map(|subgroup| subgroup.nonconforming_count * scale(subgroup) / subgroup.size)
            .collect();
        let lines = subgroups
            .iter()
            .map(|subgroup| CenterLine {
                center: rate * scale(subgroup),
                sigma: (variance / subgroup.size).sqrt() * scale(subgroup),
            })
            .collect();
        let bounds = if is_binomial { [0.0, scale(&subgroups[0])] } else { NON_NEGATIVE };
        Ok(Self {
            kind,
            value_indexes_by_subgroup: subgroup_ranges(subgroups.iter().map(|_| 1)),
            location_track: ChartTrack::new(points, lines, bounds, rules, RunRule::Oscillation),
            spread_track: None,
            within_sigma: None,
        })
    }

    /// How many points of either track are beyond their limits.
    pub fn out_of_control_count(&self) -> usize {
        [&self.location_track]
            .into_iter()
            .chain(&self.spread_track)
            .map(|track| track.signal_count(RunRule::BeyondLimits))
            .sum()
    }
}
