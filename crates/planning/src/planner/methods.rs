//! Chooses each instance's method: from its verification plan, from the alternative plan, or by default.

use hextag_mbc::VerificationMethod::{self, *};
use hextag_mbc::{CodeOrUserDefined, VerificationContext, VerificationPlan};
use hextag_model::{Characteristic, CharacteristicFamily, Instance, QuantityKind};
use hextag_plan::equipment::{RuleContext, WithRule};
use hextag_plan::planned::{EquipmentChoice, MeasurementStep, ProposedVerificationPlan};
use hextag_plan::rules::RuleError;
use hextag_spc::applicable_plans;

use super::Planner;
use super::capability::{has_device_class, is_two_point};
use super::sample_size::{is_critical, propose_sampling};

/// The verification plans that apply in a context.
pub(super) struct ApplicablePlans {
    preferred: Vec<VerificationPlan>,
    alternative: Vec<VerificationPlan>,
    is_proposed: bool,
}

impl ApplicablePlans {
    pub fn is_empty(&self) -> bool {
        self.preferred.is_empty() && self.alternative.is_empty()
    }

    pub fn adopt(&mut self, proposed: VerificationPlan) {
        self.preferred = vec![proposed];
        self.is_proposed = true;
    }

    /// Whether the plans say that no verification is required.
    pub fn are_waived(&self) -> bool {
        !self.preferred.is_empty() && self.preferred.iter().all(|plan| plan.method == NotRequired)
    }

    /// The plans that need a measurement, in the order in which they are tried.
    fn by_preference(&self) -> impl Iterator<Item = &VerificationPlan> {
        self.preferred.iter().chain(&self.alternative).filter(|plan| plan.method != NotRequired)
    }

    fn describe(&self, plan: &VerificationPlan) -> String {
        let qualifier = match (self.is_proposed, plan.is_alternative) {
            (true, _) => "the proposed",
            (_, true) => "its alternative",
            _ => "its",
        };
        format!("{qualifier} plan /{plan}/")
    }
}

/// The methods that can verify a kind of requirement, the usual one first.
fn default_methods(situations: &[RuleContext]) -> &'static [VerificationMethod] {
    let family = situations[0].requirement.kind.family();
    match (family, family.quantity_kind()) {
        (CharacteristicFamily::Thread, _) => &[FunctionalGage, Optical],
        (CharacteristicFamily::SurfaceTexture, _) => &[SurfaceAnalysis],
        (CharacteristicFamily::Weld | CharacteristicFamily::Attribute, _) => &[Visual],
        (_, None) => &[CoordinateMeasurement, Scanning, Optical],
        (_, Some(QuantityKind::Length | QuantityKind::Angle)) => {
            &[CoordinateMeasurement, Handheld, Scanning, Optical]
        }
        _ => &[Laboratory],
    }
}

/// Whether the plan leaves the choice of method to someone else.
fn is_left_open(method: VerificationMethod) -> bool {
    matches!(method, UserDiscretion | SupplierDiscretion | ToBeDetermined)
}

impl<'a> Planner<'a> {
    pub(super) fn plans_for(&self, characteristic: &Characteristic) -> ApplicablePlans {
        let select = |is_alternative| {
            let plans = &characteristic.augmentations.plans;
            let applicable = applicable_plans(plans, &self.parameters.context, is_alternative);
            applicable
                .into_iter()
                .filter(|plan| plan.is_alternative == is_alternative)
                .cloned()
                .collect()
        };
        ApplicablePlans { preferred: select(false), alternative: select(true), is_proposed: false }
    }

    /// Plans an instance by the first plan that some device serves, or else by the first plan.
    pub(super) fn plan_step(
        &self,
        characteristic: &'a Characteristic,
        instance: &'a Instance,
        plans: &ApplicablePlans,
        situations: &[RuleContext],
    ) -> Result<MeasurementStep<'a>, RuleError> {
        let mut remaining_plans = plans.by_preference();
        let mut step = self.step_for_plan(
            characteristic,
            instance,
            plans,
            remaining_plans.next(),
            situations,
        )?;
        for plan in remaining_plans {
            if step.equipment != EquipmentChoice::NoCapableDevice {
                break;
            }
            let next =
                self.step_for_plan(characteristic, instance, plans, Some(plan), situations)?;
            let mut rejections = std::mem::take(&mut step.rejected_devices);
            if next.equipment == EquipmentChoice::NoCapableDevice {
                for (earlier, later) in rejections.iter_mut().zip(&next.rejected_devices) {
                    if earlier.rule != later.rule {
                        earlier.rule += &format!("; for /{plan}/, {}", later.rule);
                    }
                }
            } else {
                let unserved = step.method.value;
                step = next;
                step.method.rule += &format!(", since no device serves {unserved}");
                rejections.retain(|rejection| Some(rejection.value) != step.device_index());
            }
            step.rejected_devices = rejections;
        }
        step.warnings.extend(situations[0].requirement.definition_problem().map(String::from));
        Ok(step)
    }

    fn step_for_plan(
        &self,
        characteristic: &'a Characteristic,
        instance: &'a Instance,
        plans: &ApplicablePlans,
        plan: Option<&VerificationPlan>,
        situations: &[RuleContext],
    ) -> Result<MeasurementStep<'a>, RuleError> {
        let (methods, rule) = match plan {
            None => (default_methods(situations), "the default for its kind".to_owned()),
            Some(plan) if is_left_open(plan.method) => {
                let rule =
                    format!("the default for its kind, which {} leaves open", plans.describe(plan));
                (default_methods(situations), rule)
            }
            Some(plan) => (std::slice::from_ref(&plan.method), plans.describe(plan)),
        };
        let detail = plan.and_then(|plan| plan.detail.as_ref()).map(|text| text.as_str());
        let is_listed = detail.is_some_and(|detail| self.is_listed_device(detail));
        let mut method = methods[0];
        let mut rejections = Vec::new();
        let mut warnings = Vec::new();
        let equipment = if self.devices.is_none() {
            EquipmentChoice::NoEquipmentList
        } else if !is_listed
            && !has_device_class(method)
            && !self.rules_demand_device(situations)?
        {
            EquipmentChoice::NoDeviceClass
        } else {
            let choice = self.choose_device(methods, detail, situations)?;
            rejections = choice.rejections;
            match choice.best {
                None => EquipmentChoice::NoCapableDevice,
                Some(best) => {
                    method = best.method;
                    warnings = best.warnings;
                    if !is_listed && let Some(detail) = detail {
                        warnings
                            .push(format!("its plan says \"{detail}\", which is no listed device"));
                    }
                    EquipmentChoice::Chosen(best.device, best.accuracy_ratio)
                }
            }
        };
        let is_alternative = plan.is_some_and(|plan| plan.is_alternative);
        let peers = if is_alternative { &plans.alternative } else { &plans.preferred };
        // An instance gets one step, but lot disposition holds it to all of these plans.
        for peer in peers {
            if peer.method != NotRequired && plan.is_some_and(|plan| plan.method != peer.method) {
                warnings.push(format!("/{peer}/ applies too, and has no step of its own"));
            }
        }
        if plan.is_some_and(|plan| plan.method == ToBeDetermined) {
            warnings.push("its method is still to be determined".to_owned());
        }
        let alternative_methods = plans.alternative.iter().map(|plan| plan.method);
        Ok(MeasurementStep {
            characteristic,
            instance,
            datum_index: None,
            method: WithRule { value: method, rule },
            method_detail: detail.map(String::from),
            alternative_methods: alternative_methods
                .filter(|alternative| {
                    !is_alternative && ![method, NotRequired].contains(alternative)
                })
                .collect(),
            equipment,
            rejected_devices: rejections,
            sample_size: self.sample_size(characteristic, peers),
            feature_indexes: Vec::new(),
            warnings,
        })
    }

    /// Proposes a plan: the first method that serves all the instances, and a sample that fits the
    /// criticality.
    pub(super) fn propose_plan(
        &self,
        characteristic: &'a Characteristic,
        instances: &[(&Instance, Vec<RuleContext>)],
    ) -> Result<ProposedVerificationPlan<'a>, RuleError> {
        let usual_methods = default_methods(&instances[0].1);
        let is_simple = !is_critical(characteristic)
            && instances.iter().all(|(_, situations)| is_two_point(situations));
        let mut chosen = (usual_methods[0], "the default for its kind");
        for &method in is_simple.then_some(&Handheld).into_iter().chain(usual_methods) {
            let mut serves_all = self.devices.is_some();
            for (_, situations) in instances {
                serves_all =
                    serves_all && self.choose_device(&[method], None, situations)?.best.is_some();
            }
            if serves_all {
                chosen = (method, "a listed device can measure every instance");
                break;
            }
        }
        let (method, reason) = chosen;
        let context = &self.parameters.context;
        let sampling = propose_sampling(characteristic, context);
        let is_general = *context == CodeOrUserDefined::Listed(VerificationContext::Production)
            && characteristic.augmentations.plans.is_empty();
        let value = VerificationPlan {
            context: (!is_general).then(|| context.clone()),
            is_alternative: false,
            method,
            detail: None,
            sampling: Some(sampling.value),
        };
        let rule = format!("{method}: {reason}; {}", sampling.rule);
        Ok(ProposedVerificationPlan { characteristic, plan: WithRule { value, rule } })
    }
}
