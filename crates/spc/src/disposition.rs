//! Decides whether a lot is accepted, by each characteristic's own verification plans.

mod control_limit;
mod decision;
mod findings;
mod limit_test;

use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{
    CodeOrUserDefined, SamplingPlan, VerificationContext, VerificationMethod, VerificationPlan,
};
use hextag_measurement::{HoldKind, InspectedPart, ProcessStatistics};
use hextag_model::{Bill, Characteristic};
use hextag_stats::InspectionSeverity;
use rustc_hash::FxHashMap;

use crate::codes;
use crate::plan_selection::{applicable_plans, required_instances, samples_for_criticality};
use crate::sampling::SamplingRequirement;
use control_limit::{CharacteristicInLot, CurrentStatistics};
pub use decision::{LotDecision, PlanDecision};
pub use findings::LotFindings;
use findings::PartResults;

/// How a lot is to be judged.
#[derive(Debug, Clone)]
pub struct LotCriteria {
    pub lot_size: NonZeroU32,
    pub verification_context: CodeOrUserDefined<VerificationContext>,
    pub severity: InspectionSeverity,
    /// Whether to use the alternative (`ALT`) plans, where there are any.
    pub uses_alternative_plans: bool,
    /// The plans for characteristics that have no sampling plan.
    pub default_plans: Vec<VerificationPlan>,
}

#[derive(Debug, Clone)]
pub struct LotDisposition<'a> {
    pub characteristics: Vec<CharacteristicDisposition<'a>>,
    /// The reasons why the lot is on hold, even if every characteristic is accepted.
    pub hold_reasons: Vec<Diagnostic>,
    pub warnings: Vec<String>,
}

#[derive(Debug, Clone)]
pub struct CharacteristicDisposition<'a> {
    pub characteristic: &'a Characteristic,
    pub findings: LotFindings<'a>,
    /// The decision of each plan that applies. The list is never empty.
    pub decisions: Vec<PlanDecision>,
}

struct SelectedPlan<'a> {
    /// `None` if the characteristic needs a plan, but no plan applies.
    plan: Option<&'a VerificationPlan>,
    is_default: bool,
}

impl LotDisposition<'_> {
    pub fn decision(&self) -> LotDecision {
        let decisions = self.characteristics.iter().map(CharacteristicDisposition::decision);
        let hold = (!self.hold_reasons.is_empty()).then_some(LotDecision::NeedsReview);
        decisions.chain(hold).max().unwrap_or(LotDecision::NeedsReview)
    }
}

impl CharacteristicDisposition<'_> {
    /// The first of the plans with the most severe decision.
    pub fn deciding_plan(&self) -> &PlanDecision {
        self.decisions
            .iter()
            .fold(&self.decisions[0], |a, b| if b.decision > a.decision { b } else { a })
    }

    fn decision(&self) -> LotDecision {
        self.deciding_plan().decision
    }
}

impl LotCriteria {
    /// `parts` and `statistics` must be those of the lot. `bill` must have every characteristic
    /// of the revisions that the parts were made to.
    pub fn decide<'a>(
        &self,
        bill: &'a Bill,
        parts: &'a [InspectedPart<'a>],
        statistics: &ProcessStatistics,
    ) -> LotDisposition<'a> {
        let statistics = CurrentStatistics::new(statistics);
        let mut characteristics = Vec::new();
        let mut results_by_uuid: FxHashMap<_, Vec<PartResults>> = FxHashMap::default();
        for part in parts {
            for results in part
                .instance_results
                .chunk_by(|a, b| std::ptr::eq(a.characteristic, b.characteristic))
            {
                let part_results = PartResults { serial: &part.serial, results };
                results_by_uuid
                    .entry(results[0].characteristic.uuid)
                    .or_default()
                    .push(part_results);
            }
        }
        for characteristic in bill.active_characteristics() {
            let uuids = characteristic.current_and_former_uuids();
            let part_results: Vec<_> =
                uuids.filter_map(|uuid| results_by_uuid.remove(&uuid)).flatten().collect();
            let findings = LotFindings::from_part_results(&part_results);
            let decisions = self.apply_plans(&CharacteristicInLot {
                characteristic,
                parts: &part_results,
                findings: &findings,
                statistics: &statistics,
                lot_size: self.lot_size,
            });
            characteristics.push(CharacteristicDisposition { characteristic, findings, decisions });
        }
        let mut holds = hold_reasons(bill, parts);
        if characteristics
            .iter()
            .all(|disposition| disposition.decision() == LotDecision::NotRequired)
        {
            let message = "no characteristic requires verification";
            holds.push(Diagnostic::warning(codes::NOTHING_TO_VERIFY, message));
        }
        LotDisposition { characteristics, hold_reasons: holds, warnings: lot_warnings(bill, parts) }
    }

    /// The characteristic's own plans, and the default plans where it lacks a sampling plan.
    fn select_plans<'a>(&'a self, characteristic: &'a Characteristic) -> Vec<SelectedPlan<'a>> {
        let applicable_among = |plans| {
            applicable_plans(plans, &self.verification_context, self.uses_alternative_plans)
        };
        let mut selected_plans = Vec::new();
        let mut lacks_sampling = false;
        for plan in applicable_among(&characteristic.augmentations.verification_plans) {
            if plan.sampling.is_some() || plan.method == VerificationMethod::NotRequired {
                selected_plans.push(SelectedPlan { plan: Some(plan), is_default: false });
            } else {
                lacks_sampling = true;
            }
        }
        if selected_plans.is_empty() || lacks_sampling {
            let default_plans = applicable_among(&self.default_plans);
            if default_plans.is_empty() {
                selected_plans.push(SelectedPlan { plan: None, is_default: false });
            }
            for plan in default_plans {
                selected_plans.push(SelectedPlan { plan: Some(plan), is_default: true });
            }
        }
        selected_plans
    }

    fn apply_plans(&self, in_lot: &CharacteristicInLot) -> Vec<PlanDecision> {
        let characteristic = in_lot.characteristic;
        if required_instances(characteristic).next().is_none() {
            let reason = "it is a basic or reference dimension, or has a general tag";
            return vec![PlanDecision::new(LotDecision::NotRequired, reason)];
        }
        let mut decisions = Vec::new();
        let mut acceptance_plans = Vec::new();
        // Control limits are applied last, since they may depend on the acceptance plans.
        let mut control_plans = Vec::new();
        for SelectedPlan { plan, is_default } in self.select_plans(characteristic) {
            let mut push_decision = |plan: Option<&SamplingPlan>, decision| {
                decisions.push(PlanDecision {
                    plan: plan.cloned(),
                    is_default_plan: is_default,
                    ..decision
                })
            };
            if plan.is_some_and(|plan| plan.method == VerificationMethod::NotRequired) {
                push_decision(
                    None,
                    PlanDecision::new(
                        LotDecision::NotRequired,
                        "its method is NVMR (no verification required)",
                    ),
                );
                continue;
            }
            let Some(sampling) = plan.and_then(|plan| plan.sampling.as_ref()) else {
                let reason = "it has no sampling plan for this context";
                push_decision(None, PlanDecision::new(LotDecision::NeedsReview, reason));
                continue;
            };
            match SamplingRequirement::for_lot(sampling, self.lot_size, self.severity) {
                SamplingRequirement::CountDefectives(samples) => {
                    for sample in samples_for_criticality(samples, characteristic) {
                        push_decision(
                            Some(&sample.mbc_plan),
                            in_lot.findings.apply_plan(&sample.plan),
                        );
                        acceptance_plans.push(sample.plan);
                    }
                }
                SamplingRequirement::ManualTask(task) => {
                    push_decision(Some(sampling), PlanDecision::new(LotDecision::NeedsReview, task))
                }
                requirement => control_plans.push((sampling, is_default, requirement)),
            }
        }
        for (sampling, is_default, requirement) in control_plans {
            if let SamplingPlan::StatisticalControl(limit) = sampling {
                let decision = in_lot.apply_control_limit(limit, &requirement, &acceptance_plans);
                decisions.push(PlanDecision {
                    plan: Some(sampling.clone()),
                    is_default_plan: is_default,
                    ..decision
                });
            }
        }
        decisions
    }
}

fn hold_reasons(bill: &Bill, parts: &[InspectedPart]) -> Vec<Diagnostic> {
    let mut reasons = Vec::new();
    for unread_annotation in bill.unresolved_unread_annotations() {
        let message = format!(
            "annotation {} could not be read: {}",
            unread_annotation.annotation_id, unread_annotation.reason
        );
        reasons.push(
            Diagnostic::warning(codes::LOT_HAS_UNREAD_ANNOTATION, message)
                .about_annotation(unread_annotation.annotation_id.clone()),
        );
    }
    for part in parts {
        // The ledger's unread annotations are listed above, once for the whole lot.
        for hold in part.holds.iter().filter(|hold| hold.kind != HoldKind::UnreadRequirement) {
            let message = format!("part {} cannot pass: {hold}", part.serial);
            reasons.push(Diagnostic::warning(codes::LOT_HAS_UNMATCHED_FAILURE, message));
        }
    }
    reasons
}

fn lot_warnings(bill: &Bill, parts: &[InspectedPart]) -> Vec<String> {
    let mut warnings: Vec<_> = parts.iter().flat_map(|part| &part.warnings).cloned().collect();
    warnings.sort();
    warnings.dedup();
    let unmatched_count: usize = parts.iter().map(|part| part.unmatched_count).sum();
    if unmatched_count > 0 {
        warnings.push(format!("measurements that match no instance: {unmatched_count}"));
    }
    if !bill.components.is_empty() {
        warnings.push(
            "the assembly's components have their own ledgers, and are not part of this decision"
                .to_owned(),
        );
    }
    warnings
}
