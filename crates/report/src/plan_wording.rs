//! The wording that every format of a measurement plan shares.

use hextag_diagnostic::{Diagnostic, abbreviated_list};
use hextag_plan::planned::{EquipmentChoice, MeasurementPlan, MeasurementStep, ProbedFeature};

/// In a longer list, the remaining names are only counted.
const MAX_LISTED_NAMES: usize = 6;

pub(crate) fn first_few_names(names: impl ExactSizeIterator<Item = impl ToString>) -> String {
    abbreviated_list(names, MAX_LISTED_NAMES)
}

/// Returns the warnings about the plan. Each message begins with the tags of the instances that it
/// concerns.
pub fn plan_warnings(plan: &MeasurementPlan) -> Vec<Diagnostic> {
    let warnings = plan.warnings_with_tags().into_iter();
    warnings
        .map(|(warning, tags)| warning.clone().with_message_prefix(first_few_names(tags.iter())))
        .collect()
}

pub(crate) fn warning_messages(warnings: &[Diagnostic]) -> Vec<String> {
    warnings.iter().map(|warning| warning.message().to_string()).collect()
}

/// Explains how a step's method and device were chosen.
pub(crate) fn method_and_device_reasons(step: &MeasurementStep) -> String {
    let method_reason = &step.method.reason;
    match &step.equipment {
        EquipmentChoice::Chosen(device, Some(ratio)) => {
            format!(
                "{method_reason}; device: {}; the tolerance is {ratio:.1} times its error",
                device.reason
            )
        }
        EquipmentChoice::Chosen(device, None) => {
            format!("{method_reason}; device: {}", device.reason)
        }
        EquipmentChoice::NoDeviceClass => {
            format!("{method_reason}; this method has no device class")
        }
        EquipmentChoice::NoEquipmentList | EquipmentChoice::NoCapableDevice => {
            method_reason.clone()
        }
    }
}

/// Explains why each device that was rejected cannot measure a step.
pub(crate) fn rejection_reasons(plan: &MeasurementPlan, step: &MeasurementStep) -> Vec<String> {
    step.rejected_devices
        .iter()
        .map(|rejection| format!("{}: {}", plan.devices[rejection.value].name, rejection.reason))
        .collect()
}

/// Lists the rules that chose a feature's points, strategies and algorithms, without repeats.
pub(crate) fn probing_rules(ProbedFeature { probing, .. }: &ProbedFeature) -> String {
    let point_rule = probing.point_count.iter().map(|points| points.rule_name.as_str());
    let choices = probing.strategies.iter().chain(&probing.algorithms);
    let mut rules = Vec::new();
    for rule in point_rule.chain(choices.map(|choice| choice.rule_name.as_str())) {
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    rules.join("; ")
}
