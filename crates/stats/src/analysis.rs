//! The full analysis of one series of measured values.

use crate::capability::IndexInput;
use crate::describe::mean;
use crate::error::{StatsError, StatsResult, require_finite};
use crate::{
    CapabilityIndex, CapabilityIndices, ChartKind, ControlChart, DescriptiveStatistics,
    NormalityTest, RunRules, SpecificationLimits,
};

/// QIF's Cm and Cmk take eight sigma where Cp and Cpk take six (QIF 3.0, Table 9).
const MACHINE_INDEX_FACTOR: f64 = 6.0 / 8.0;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct AnalysisInput {
    /// This number has been subtracted exactly from the values and the limits, so that a small
    /// spread keeps its digits.
    pub origin: f64,
    /// Each value less `origin`, in order of time.
    pub values_less_origin: Vec<f64>,
    pub specification: SpecificationLimits,
    /// The size of each subgroup, in order. If this is empty, the values are individuals.
    pub subgroup_sizes: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct AnalysisOptions {
    /// `None` picks the usual chart for the size of the subgroups.
    pub chart_kind: Option<ChartKind>,
    pub run_rules: RunRules,
    /// The confidence level of each two-sided interval, such as 0.95.
    pub confidence_level: f64,
}

impl Default for AnalysisOptions {
    fn default() -> Self {
        Self { chart_kind: None, run_rules: RunRules::default(), confidence_level: 0.95 }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct ProcessAnalysis {
    pub input: AnalysisInput,
    pub descriptive_statistics: StatsResult<DescriptiveStatistics>,
    pub normality: StatsResult<NormalityTest>,
    pub chart: StatsResult<ControlChart>,
    /// The within-subgroup sigma, estimated from the chart's ranges or standard deviations.
    pub within_sigma: StatsResult,
    /// Cp and Cpk, from the within sigma.
    pub capability: CapabilityIndices,
    /// Pp and Ppk, from the overall sigma. On a short run of one machine they are ISO 22514-3's Pm and Pmk.
    pub performance: CapabilityIndices,
    pub cpm: StatsResult<CapabilityIndex>,
    pub cm: StatsResult<CapabilityIndex>,
    pub cmk: StatsResult<CapabilityIndex>,
    /// ISO 3534-2's process variation index, in percent.
    pub qk_percent: StatsResult,
    /// How far a subgroup's mean may go while the process stays three sigma inside each limit (ISO 7870-3).
    pub acceptance_limits: StatsResult<[Option<f64>; 2]>,
    /// The fraction of parts that a normal process with the overall sigma would have outside the
    /// limits.
    pub expected_fraction_outside: StatsResult,
}

impl ProcessAnalysis {
    pub fn from_input(input: AnalysisInput, options: &AnalysisOptions) -> Self {
        let AnalysisInput { origin, values_less_origin: offsets, specification, subgroup_sizes } =
            &input;
        let kind = options
            .chart_kind
            .filter(|kind| !kind.is_attribute_chart())
            .unwrap_or_else(|| ChartKind::for_subgroup_sizes(subgroup_sizes));
        let description = DescriptiveStatistics::from_offsets(*origin, offsets);
        let chart = ControlChart::from_variables(
            kind,
            *origin,
            offsets,
            subgroup_sizes,
            &options.run_rules,
        );
        let within_sigma = chart
            .as_ref()
            .map(|chart| chart.within_sigma.unwrap_or_default())
            .map_err(|error| *error);
        let within_input = IndexInput {
            value_count: offsets.len(),
            mean: mean(offsets),
            sigma: within_sigma,
            specification: *specification,
            confidence_level: options.confidence_level,
        };
        let overall_input = IndexInput {
            sigma: description.and_then(|description| description.std_dev),
            ..within_input
        };
        let capability = within_input.indices();
        let acceptance_limits = capability
            .for_nearer_limit
            .and(chart.as_ref().map_err(|error| *error))
            .and_then(|chart| acceptance_limits(chart, within_sigma?, &input));
        Self {
            normality: NormalityTest::from_values(offsets),
            performance: overall_input.indices(),
            cpm: within_input.taguchi_index(),
            cm: capability.potential.map(|cp| cp.scaled_by(MACHINE_INDEX_FACTOR)),
            cmk: capability.for_nearer_limit.map(|cpk| cpk.scaled_by(MACHINE_INDEX_FACTOR)),
            qk_percent: process_variation_index(&overall_input, *origin),
            expected_fraction_outside: overall_input.fraction_outside(),
            acceptance_limits,
            capability,
            within_sigma,
            descriptive_statistics: description,
            chart,
            input,
        }
    }
}

/// The acceptance control limits of ISO 7870-3, which need subgroups of one size.
fn acceptance_limits(
    chart: &ControlChart,
    within_sigma: f64,
    input: &AnalysisInput,
) -> StatsResult<[Option<f64>; 2]> {
    chart.location_track.common_control_limits()?;
    let margin = 3.0 * (within_sigma - chart.location_track.sigma_at(0));
    Ok([
        input.specification.lower.map(|lower| input.origin + lower + margin),
        input.specification.upper.map(|upper| input.origin + upper - margin),
    ])
}

/// Qk of ISO 3534-2, in percent.
fn process_variation_index(overall_input: &IndexInput, origin: f64) -> StatsResult {
    match overall_input.target() {
        Some(target) if origin + target != 0.0 && !overall_input.specification.is_geometric => {
            require_finite(
                100.0 * overall_input.sigma?.hypot(overall_input.mean - target)
                    / (origin + target).abs(),
            )
        }
        _ => Err(StatsError::NoNonzeroTarget),
    }
}
