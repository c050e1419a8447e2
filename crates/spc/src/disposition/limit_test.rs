//! Compares one statistic with a limit, as in `Cpk ≥ 1.33`.

use hextag_mbc::{CodeOrUserDefined, ControlLimit, ControlLimitOperator, ControlVariable};
use hextag_measurement::{EvaluatedMeasurement, MeasurementSeries};
use hextag_stats::{
    AnalysisInput, AnalysisOptions, CapabilityIndex, ProcessAnalysis, StatsError, StatsResult,
};

use super::decision::{LotDecision, PlanDecision};

/// A control limit whose variable is listed in MBC, and whose limit is a number.
pub(super) struct ControlLimitTest<'a> {
    pub variable: ControlVariable,
    comparison: ControlLimitOperator,
    limit: f64,
    /// The limit as the plan writes it.
    limit_text: &'a str,
}

pub(super) struct StatisticValue {
    pub number: f64,
    /// What is written after the number, such as ` mm` or `%`.
    pub unit_suffix: String,
}

impl StatisticValue {
    pub fn percent(number: f64) -> Self {
        Self { number, unit_suffix: "%".to_owned() }
    }
}

impl<'a> ControlLimitTest<'a> {
    /// `None` if the variable is user-defined, or the limit is not a number.
    pub fn new(limit: &'a ControlLimit) -> Option<Self> {
        let CodeOrUserDefined::Listed(variable) = limit.variable else { return None };
        Some(Self {
            variable,
            comparison: limit.comparison,
            limit: limit.limit.parse().ok()?,
            limit_text: &limit.limit,
        })
    }

    fn is_lower_limit(&self) -> bool {
        matches!(self.comparison, ControlLimitOperator::Above | ControlLimitOperator::AtLeast)
    }

    fn is_met_by(&self, value: f64) -> bool {
        match self.comparison {
            ControlLimitOperator::Above => value > self.limit,
            ControlLimitOperator::Below => value < self.limit,
            ControlLimitOperator::AtLeast => value >= self.limit,
            ControlLimitOperator::AtMost => value <= self.limit,
        }
    }

    /// `source_description` says what the statistic was calculated from, such as a tag.
    pub fn decide(&self, value: StatisticValue, source_description: &str) -> PlanDecision {
        let StatisticValue { number, unit_suffix } = value;
        let (decision, negation) = if self.is_met_by(number) {
            (LotDecision::Accepted, "")
        } else {
            (LotDecision::Rejected, "not ")
        };
        let value_text = self.format_value(number);
        let Self { variable, comparison, limit_text, .. } = self;
        let reason = format!(
            "{variable} of {source_description} is {value_text}{unit_suffix}, {negation}{comparison} {limit_text}"
        );
        PlanDecision { statistic_value: Some(number), ..PlanDecision::new(decision, reason) }
    }

    /// Rounds to more places than the limit has, and never so that 1.3296 seems to meet 1.33.
    fn format_value(&self, value: f64) -> String {
        let limit_decimal_places =
            self.limit_text.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        for places in limit_decimal_places.clamp(2, 12) + 1..=17 {
            let text = format!("{value:.places$}");
            if text
                .parse()
                .is_ok_and(|rounded_value| self.is_met_by(rounded_value) == self.is_met_by(value))
            {
                return text;
            }
        }
        value.to_string()
    }

    /// The most severe decision, with the warnings of all decisions. Among equally severe
    /// decisions, the first with the worst statistic is chosen.
    pub fn worst_decision(&self, decisions: Vec<PlanDecision>) -> Option<PlanDecision> {
        let warnings = decisions.iter().flat_map(|decision| decision.warnings.clone()).collect();
        let distance_toward_failing = |decision: &PlanDecision| match decision.statistic_value {
            Some(value) if self.is_lower_limit() => -value,
            Some(value) => value,
            None => 0.0,
        };
        let worst = decisions.into_iter().rev().max_by(|a, b| {
            a.decision
                .cmp(&b.decision)
                .then_with(|| distance_toward_failing(a).total_cmp(&distance_toward_failing(b)))
        })?;
        Some(PlanDecision { warnings, ..worst })
    }

    /// The series' value of the variable that is limited.
    pub fn statistic_for(&self, series: &MeasurementSeries) -> StatsResult<StatisticValue> {
        use ControlVariable::*;
        let ProcessAnalysis { capability, performance, qk_percent: qk, .. } = &series.analysis;
        let unitless = |index: StatsResult<CapabilityIndex>| {
            Ok(StatisticValue { number: index?.value, unit_suffix: String::new() })
        };
        let with_unit = |number| {
            let unit = series.requirement.unit();
            let unit_suffix = unit.map_or(String::new(), |unit| format!(" {}", unit.name()));
            Ok(StatisticValue { number, unit_suffix })
        };
        match self.variable {
            Cp => unitless(capability.potential),
            Cpk => unitless(capability.for_nearer_limit),
            CpkL => unitless(capability.for_lower_limit),
            CpkU => unitless(capability.for_upper_limit),
            Pp | Pm => unitless(performance.potential),
            Ppk | Pmk => unitless(performance.for_nearer_limit),
            PpkL | PmkL => unitless(performance.for_lower_limit),
            PpkU | PmkU => unitless(performance.for_upper_limit),
            Qk => Ok(StatisticValue::percent((*qk)?)),
            Lcl | Ucl | Lcu => {
                let [lower, upper] =
                    analysis_of_values(series).chart?.location_track.common_control_limits()?;
                with_unit(if self.variable == Lcl { lower } else { upper })
            }
            // Without subgroups, the acceptance control limit would always equal the tolerance
            // limit.
            Acl if series.analysis.input.subgroup_sizes.is_empty() => Err(StatsError::NoSubgroups),
            Acl => match analysis_of_values(series).acceptance_limits? {
                [Some(lower), Some(upper)] if lower > upper => Err(StatsError::ProcessTooWide),
                [lower, upper] => {
                    let limit =
                        if self.is_lower_limit() { lower.or(upper) } else { upper.or(lower) };
                    with_unit(limit.ok_or(StatsError::NoLimits)?)
                }
            },
            Aoq | Aoql | Lql => Err(StatsError::NeedsAcceptancePlan),
        }
    }
}

/// An analysis in the requirement's unit. A series with bonus is otherwise analyzed as fractions of
/// its zone, which have no unit.
fn analysis_of_values(series: &MeasurementSeries) -> ProcessAnalysis {
    if !series.uses_tolerance_fraction {
        return series.analysis.clone();
    }
    let offsets = series
        .numeric_observations()
        .filter_map(|observation| observation.offset_from_origin)
        .collect();
    let mut input = AnalysisInput { values_less_origin: offsets, ..series.analysis.input.clone() };
    let zone_size = EvaluatedMeasurement::default().acceptance_limits(&series.requirement).upper;
    input.specification.upper = zone_size.map(|size| size.to_f64() - series.subtracted_origin);
    ProcessAnalysis::from_input(input, &AnalysisOptions::default())
}
