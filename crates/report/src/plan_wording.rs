//! The wording that every format of a measurement plan shares.

use hextag_diagnostic::list_some;
use hextag_plan::planned::{EquipmentChoice, MeasurementPlan, MeasurementStep, ProbedFeature};

/// In a longer list, the remaining names are only counted.
const MAX_NAMED: usize = 6;

pub(crate) fn short_list(names: impl ExactSizeIterator<Item = impl ToString>) -> String {
    list_some(names, MAX_NAMED)
}

/// Each warning about the plan, after the tags of the instances that it concerns.
pub fn plan_warnings(plan: &MeasurementPlan) -> Vec<String> {
    let warnings = plan.warnings().into_iter();
    warnings.map(|(warning, tags)| format!("{}: {warning}", short_list(tags.iter()))).collect()
}

/// Explains how a step's method and device were chosen.
pub(crate) fn choice_reasons(step: &MeasurementStep) -> String {
    let method_rule = &step.method.rule;
    match &step.equipment {
        EquipmentChoice::Chosen(device, Some(ratio)) => {
            format!(
                "{method_rule}; device: {}; the tolerance is {ratio:.1} times its error",
                device.rule
            )
        }
        EquipmentChoice::Chosen(device, None) => format!("{method_rule}; device: {}", device.rule),
        EquipmentChoice::NoDeviceClass => {
            format!("{method_rule}; no class of device is known for it")
        }
        EquipmentChoice::NoEquipmentList | EquipmentChoice::NoCapableDevice => method_rule.clone(),
    }
}

/// Explains why each device that was rejected cannot measure a step.
pub(crate) fn rejection_reasons(plan: &MeasurementPlan, step: &MeasurementStep) -> Vec<String> {
    step.rejected_devices
        .iter()
        .map(|rejection| format!("{}: {}", plan.devices[rejection.value].name, rejection.rule))
        .collect()
}

/// Lists the rules that chose a feature's points, strategies and algorithms, without repeats.
pub(crate) fn probing_rules(ProbedFeature { probing, .. }: &ProbedFeature) -> String {
    let point_rule = probing.points.iter().map(|points| points.rule.as_str());
    let choices = probing.strategies.iter().chain(&probing.algorithms);
    let mut rules = Vec::new();
    for rule in point_rule.chain(choices.map(|choice| choice.rule.as_str())) {
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    rules.join("; ")
}
