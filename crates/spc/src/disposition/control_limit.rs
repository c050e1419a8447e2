//! Applies a statistical control limit to a characteristic (MBC §8.4.8.5, Annex K).

use std::fmt::Display;
use std::num::NonZeroU32;

use hextag_mbc::{ControlLimit, ControlVariable};
use hextag_measurement::{
    MIN_RELIABLE_SAMPLE_SIZE, MeasurementSeries, ProcessStatistics, SampledPart,
};
use hextag_model::Characteristic;
use hextag_stats::LotSamplingPlan;
use rustc_hash::{FxHashMap, FxHashSet};

use super::decision::{LotDecision, PlanDecision};
use super::findings::{LotFindings, PartResults};
use super::limit_test::{ControlLimitTest, StatisticValue};
use crate::plan_selection::required_instances;
use crate::sampling::SamplingRequirement;

/// The lot's statistics for the tolerances of the lot's revision.
pub(super) struct CurrentStatistics<'a> {
    parts: &'a [SampledPart],
    series_by_uuid: FxHashMap<&'a str, Vec<&'a MeasurementSeries>>,
}

impl<'a> CurrentStatistics<'a> {
    pub fn new(statistics: &'a ProcessStatistics) -> Self {
        let mut series_by_uuid: FxHashMap<&str, Vec<_>> = FxHashMap::default();
        for series in statistics.series.iter().filter(|series| series.is_requirement_current) {
            series_by_uuid.entry(&series.uuid).or_default().push(series);
        }
        Self { parts: &statistics.parts, series_by_uuid }
    }
}

/// Everything that is known about one characteristic in the lot.
pub(super) struct CharacteristicInLot<'a> {
    pub characteristic: &'a Characteristic,
    pub parts: &'a [PartResults<'a>],
    pub findings: &'a LotFindings<'a>,
    pub statistics: &'a CurrentStatistics<'a>,
    pub lot_size: NonZeroU32,
}

impl CharacteristicInLot<'_> {
    /// `acceptance_plans` are the characteristic's plans that count defectives.
    pub fn apply_control_limit(
        &self,
        limit: &ControlLimit,
        requirement: &SamplingRequirement,
        acceptance_plans: &[LotSamplingPlan],
    ) -> PlanDecision {
        let needs_review = |reason| PlanDecision::new(LotDecision::NeedsReview, reason);
        let Some(test) = ControlLimitTest::new(limit) else {
            return needs_review("its control limit is user-defined or is not a number");
        };
        let decisions = if *requirement == SamplingRequirement::LimitOnOtherPlan {
            acceptance_plans.iter().map(|plan| self.test_plan(&test, plan)).collect()
        } else {
            let instances = required_instances(self.characteristic);
            instances.map(|(index, _)| self.test_instance(&test, index)).collect()
        };
        let Some(mut worst_decision) = test.worst_decision(decisions) else {
            return needs_review("this limit also needs an AQL, LAS or 100% plan");
        };
        // A control limit does not say how many defectives a lot may have.
        if worst_decision.decision == LotDecision::Accepted && acceptance_plans.is_empty() {
            let defective_count = self.findings.nonconforming_serials.len();
            let undecided_count = self.findings.undecided_part_count;
            if defective_count > 0 {
                worst_decision.decision = LotDecision::NeedsReview;
                worst_decision.reason +=
                    &format!(", but no acceptance plan allows {defective_count} defective");
            } else if undecided_count > 0 {
                worst_decision.decision = LotDecision::NeedsReview;
                worst_decision.reason += &format!(", but {undecided_count} could not be judged");
            }
        }
        worst_decision
    }

    /// Tests the AOQ, AOQL or LQL of an acceptance plan.
    fn test_plan(&self, test: &ControlLimitTest, plan: &LotSamplingPlan) -> PlanDecision {
        let LotFindings { measured_part_count: measured_count, nonconforming_serials, .. } =
            self.findings;
        let fraction_defective = match (test.variable, self.findings.missing_part_count(plan)) {
            (ControlVariable::Aoql, _) => plan.aoql(),
            (ControlVariable::Lql, _) => plan.limiting_quality_level(),
            (_, 0) => {
                plan.aoq((nonconforming_serials.len() as f64 / *measured_count as f64).min(1.0))
            }
            (_, missing_count) => {
                let decision = LotDecision::MeasureMore(missing_count);
                return PlanDecision::new(
                    decision,
                    "AOQ cannot be calculated until the sample is complete",
                );
            }
        };
        let sample_description = format!("the sample of {}", plan.single_plan().sample_size);
        test.decide(StatisticValue::percent(100.0 * fraction_defective), &sample_description)
    }

    /// Tests a statistic of one instance's values.
    fn test_instance(&self, test: &ControlLimitTest, instance_index: usize) -> PlanDecision {
        let instance = &self.characteristic.instances[instance_index];
        let tag = self.characteristic.instance_tag(instance);
        let uuid = self.characteristic.instance_uuid(instance).to_string();
        let variable = test.variable;
        let no_statistic = |reason: &dyn Display| {
            PlanDecision::new(LotDecision::NeedsReview, format!("no {variable} of {tag}: {reason}"))
        };
        let too_few_values = |count: usize, needed_count: usize| {
            let reason =
                format!("{variable} of {tag} needs {needed_count} values, but has {count}");
            PlanDecision::new(LotDecision::MeasureMore(needed_count - count), reason)
        };
        let lot_size = self.lot_size.get() as usize;
        let series = match self.statistics.series_by_uuid.get(uuid.as_str()).map(Vec::as_slice) {
            None => return too_few_values(0, MIN_RELIABLE_SAMPLE_SIZE.min(lot_size)),
            Some([series]) => series,
            Some(_) => {
                return no_statistic(
                    &"some values are signed deviations, and others are zone widths",
                );
            }
        };
        let value_count = series.numeric_observations().count();
        let excluded_count = series.excluded_observations.len();
        let needed_count = MIN_RELIABLE_SAMPLE_SIZE.min(lot_size.saturating_sub(excluded_count));
        let outdated_count = self.count_outdated_values(series, instance_index);
        let mut decision = if outdated_count > 0 {
            let reason =
                format!("{tag} has changed since {outdated_count} of its values were measured");
            let missing_count = outdated_count + needed_count.saturating_sub(value_count);
            PlanDecision::new(LotDecision::MeasureMore(missing_count), reason)
        } else if value_count == 0 && !series.observations.is_empty() {
            no_statistic(&"its results have no measured values")
        } else if value_count < needed_count {
            too_few_values(value_count, needed_count)
        } else {
            let mut decision = match test.statistic_for(series) {
                Ok(value) => test.decide(value, &tag.to_string()),
                Err(error) => no_statistic(&error),
            };
            decision.warnings =
                series.warnings().iter().map(|warning| format!("{tag}: {warning}")).collect();
            decision
        };
        if excluded_count > 0 {
            decision.warnings.push(format!("{tag}: {excluded_count} excluded"));
        }
        decision
    }

    /// A series is defined by its tolerance, so it keeps values from before its feature changed.
    fn count_outdated_values(&self, series: &MeasurementSeries, instance_index: usize) -> usize {
        let current_serials: FxHashSet<_> = self
            .parts
            .iter()
            .filter(|part| {
                part.results
                    .get(instance_index)
                    .is_some_and(|result| !result.measurements.is_empty())
            })
            .map(|part| part.serial)
            .collect();
        series
            .observations
            .iter()
            .map(|observation| &self.statistics.parts[observation.part_index as usize])
            .filter(|part| !current_serials.contains(part.serial.as_str()))
            .count()
    }
}
