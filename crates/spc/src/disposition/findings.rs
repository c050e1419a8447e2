//! Counts a lot's defective parts, and compares the count with an acceptance plan.

use hextag_measurement::{InstanceResult, Verdict};
use hextag_stats::{LotSamplingPlan, SingleSamplingPlan};

use super::decision::{LotDecision, PlanDecision};

/// One part's results for one characteristic, with one result for each instance.
#[derive(Clone, Copy)]
pub(super) struct PartResults<'a> {
    pub serial: &'a str,
    pub results: &'a [InstanceResult<'a>],
}

/// What was found for one characteristic on the parts of a lot.
#[derive(Debug, Clone, Default)]
pub struct LotFindings<'a> {
    /// How many parts have a verdict for every instance.
    pub measured_part_count: usize,
    /// The parts with a failed instance, whether or not their other instances were measured.
    pub nonconforming_serials: Vec<&'a str>,
    /// The parts that have some result, but not a verdict for every instance.
    pub incomplete_serials: Vec<&'a str>,
    /// How many parts have no failure, but a result that could not be judged.
    pub undecided_part_count: usize,
    /// Serial numbers, each with a remark on its result, such as that it was measured again.
    pub remarks: Vec<(&'a str, &'a str)>,
}

impl<'a> LotFindings<'a> {
    pub(super) fn from_part_results(parts: &[PartResults<'a>]) -> Self {
        let mut findings = Self::default();
        for &PartResults { serial, results } in parts {
            let required_results =
                || results.iter().filter(|plan_decision| plan_decision.is_required());
            let results_without_verdict = || {
                required_results()
                    .filter(|plan_decision| plan_decision.verdict() == Verdict::NoVerdict)
            };
            let has_result =
                |plan_decision: &InstanceResult| !plan_decision.measurements.is_empty();
            let has_failed =
                required_results().any(|plan_decision| plan_decision.verdict() == Verdict::Fail);
            if has_failed {
                findings.nonconforming_serials.push(serial);
            }
            if results_without_verdict().next().is_some() {
                if required_results().any(has_result) {
                    findings.incomplete_serials.push(serial);
                }
                if !has_failed && results_without_verdict().any(has_result) {
                    findings.undecided_part_count += 1;
                }
            } else if required_results().next().is_some() {
                findings.measured_part_count += 1;
            }
            if let Some(remark) =
                required_results().find_map(|plan_decision| plan_decision.remark.as_deref())
            {
                findings.remarks.push((serial, remark));
            }
        }
        findings
    }

    /// How many more parts the plan's sample needs.
    pub(super) fn missing_part_count(&self, plan: &LotSamplingPlan) -> usize {
        (plan.single_plan().sample_size as usize).saturating_sub(self.measured_part_count)
    }

    pub(super) fn apply_plan(&self, plan: &LotSamplingPlan) -> PlanDecision {
        let acceptance_plan @ SingleSamplingPlan { sample_size, accept_number, reject_number } =
            plan.single_plan();
        let measured_count = self.measured_part_count;
        let defective_count = self.nonconforming_serials.len();
        let missing_count = self.missing_part_count(plan);
        let (decision, rule_text) = if defective_count >= reject_number as usize {
            (LotDecision::Rejected, format!("reject on {reject_number}"))
        } else if missing_count > 0 {
            (LotDecision::MeasureMore(missing_count), format!("reject on {reject_number}"))
        } else if defective_count + self.undecided_part_count >= reject_number as usize {
            // Other parts must not take the place of sampled ones that may be defective.
            let rule_text = format!(
                "{} more could not be judged, and could reject the lot",
                self.undecided_part_count
            );
            (LotDecision::NeedsReview, rule_text)
        } else if defective_count > accept_number as usize {
            let rule_text =
                format!("between {accept_number} and {reject_number}: return to normal inspection");
            (LotDecision::Accepted, rule_text)
        } else {
            (LotDecision::Accepted, format!("accept on {accept_number}"))
        };
        let is_oversampled = measured_count > sample_size as usize;
        let progress = if is_oversampled {
            format!("{measured_count} measured for a sample of {sample_size}")
        } else {
            format!("{measured_count} of {sample_size} measured")
        };
        let mut plan_decision = PlanDecision::new(
            decision,
            format!("{progress}, {defective_count} defective; {rule_text}"),
        );
        plan_decision.acceptance_plan = Some(acceptance_plan);
        // The results do not say which parts were the random sample.
        if is_oversampled && defective_count > 0 {
            plan_decision.warnings.push(format!(
                "defectives among all {measured_count} measured parts count against the sample of {sample_size}"
            ));
        }
        plan_decision
    }
}

#[cfg(test)]
mod tests {
    use hextag_ledger::{Ledger, ModelFile, Numbering};
    use hextag_measurement::EvaluatedMeasurement;
    use hextag_model::{Annotation, CharacteristicKind, Control, Model, Requirement};

    use super::*;

    #[test]
    fn an_undecided_part_is_counted_after_a_failed_part_with_the_same_serial_number() {
        let note = Requirement::new(CharacteristicKind::Note, Control::Text("DEBURR".to_owned()));
        let mut model = Model::default();
        model.annotations.push(Annotation::new("1".to_owned(), 1, vec![note], Vec::new()));
        let ledger = Ledger::from_model(model, ModelFile::default(), Numbering::default());
        let characteristic = &ledger.bill.characteristics[0];
        let results = [Verdict::Fail, Verdict::NoVerdict].map(|verdict| {
            [InstanceResult {
                characteristic,
                instance: &characteristic.instances[0],
                measurements: vec![EvaluatedMeasurement { verdict, ..Default::default() }],
                remark: None,
            }]
        });
        let parts = results.each_ref().map(|results| PartResults { serial: "1", results });
        let findings = LotFindings::from_part_results(&parts);
        assert_eq!((findings.nonconforming_serials.len(), findings.undecided_part_count), (1, 1));
    }
}
