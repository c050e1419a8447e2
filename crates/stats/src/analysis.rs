//! The full analysis of one series of measured values.

use crate::capability::IndexInput;
use crate::describe::mean;
use crate::error::{Figure, Lack, require_finite};
use crate::{Chart, ChartKind, Description, Index, Indices, Normality, Rules, Specification};

/// QIF's Cm and Cmk take eight sigma where Cp and Cpk take six (QIF Table 9).
const MACHINE_INDEX_FACTOR: f64 = 6.0 / 8.0;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Data {
    /// This number has been subtracted exactly from the values and the limits, so that a small
    /// spread keeps its digits.
    pub origin: f64,
    /// Each value less `origin`, in order of time.
    pub offsets: Vec<f64>,
    pub specification: Specification,
    /// The size of each subgroup, in order. If this is empty, the values are individuals.
    pub subgroups: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Method {
    /// `None` picks the usual chart for the size of the subgroups.
    pub chart: Option<ChartKind>,
    pub rules: Rules,
    /// The confidence level of each two-sided interval, such as 0.95.
    pub confidence: f64,
}

impl Default for Method {
    fn default() -> Self {
        Self { chart: None, rules: Rules::default(), confidence: 0.95 }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Analysis {
    pub data: Data,
    pub description: Figure<Description>,
    pub normality: Figure<Normality>,
    pub chart: Figure<Chart>,
    /// The within-subgroup sigma, estimated from the chart's ranges or standard deviations.
    pub within_sigma: Figure,
    /// Cp and Cpk, from the within sigma.
    pub capability: Indices,
    /// Pp and Ppk, from the overall sigma. On a short run of one machine they are ISO 22514-3's Pm and Pmk.
    pub performance: Indices,
    pub cpm: Figure<Index>,
    pub cm: Figure<Index>,
    pub cmk: Figure<Index>,
    /// ISO 3534-2's process variation index, in percent.
    pub qk: Figure,
    /// How far a subgroup's mean may go while the process stays three sigma inside each limit (ISO 7870-3).
    pub acceptance_limits: Figure<[Option<f64>; 2]>,
    /// The fraction of parts that a normal process with the overall sigma would have outside the
    /// limits.
    pub expected_outside: Figure,
}

impl Analysis {
    pub fn of(data: Data, method: &Method) -> Self {
        let Data { origin, offsets, specification, subgroups } = &data;
        let kind = method
            .chart
            .filter(|kind| !kind.is_of_attributes())
            .unwrap_or_else(|| ChartKind::for_sizes(subgroups));
        let description = Description::of(*origin, offsets);
        let chart = Chart::of_variables(kind, *origin, offsets, subgroups, &method.rules);
        let within_sigma =
            chart.as_ref().map(|chart| chart.sigma.unwrap_or_default()).map_err(|error| *error);
        let within = IndexInput {
            count: offsets.len(),
            mean: mean(offsets),
            sigma: within_sigma,
            specification: *specification,
            confidence: method.confidence,
        };
        let overall =
            IndexInput { sigma: description.and_then(|description| description.std_dev), ..within };
        let capability = within.indices();
        let acceptance_limits = capability
            .least
            .and(chart.as_ref().map_err(|error| *error))
            .and_then(|chart| acceptance_limits(chart, within_sigma?, &data));
        Self {
            normality: Normality::of(offsets),
            performance: overall.indices(),
            cpm: within.taguchi_index(),
            cm: capability.potential.map(|cp| cp.scaled(MACHINE_INDEX_FACTOR)),
            cmk: capability.least.map(|cpk| cpk.scaled(MACHINE_INDEX_FACTOR)),
            qk: process_variation_index(&overall, *origin),
            expected_outside: overall.fraction_outside(),
            acceptance_limits,
            capability,
            within_sigma,
            description,
            chart,
            data,
        }
    }
}

/// The acceptance control limits of ISO 7870-3, which need subgroups of one size.
fn acceptance_limits(chart: &Chart, within_sigma: f64, data: &Data) -> Figure<[Option<f64>; 2]> {
    chart.location.common_limits()?;
    let margin = 3.0 * (within_sigma - chart.location.sigma(0));
    Ok([
        data.specification.lower.map(|lower| data.origin + lower + margin),
        data.specification.upper.map(|upper| data.origin + upper - margin),
    ])
}

/// Qk of ISO 3534-2, in percent.
fn process_variation_index(overall: &IndexInput, origin: f64) -> Figure {
    match overall.target() {
        Some(target) if origin + target != 0.0 && !overall.specification.is_geometric => {
            require_finite(
                100.0 * overall.sigma?.hypot(overall.mean - target) / (origin + target).abs(),
            )
        }
        _ => Err(Lack::Other("it needs a target that is not zero")),
    }
}
