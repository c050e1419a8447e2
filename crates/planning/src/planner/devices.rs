//! Chooses a device that suits the requirement, is allowed by the rules, is in calibration, has the
//! reach and is accurate enough.

use hextag_diagnostic::Diagnostic;
use hextag_mbc::VerificationMethod;
use hextag_model::MaterialSide;
use hextag_plan::equipment::{
    CalibrationStatus, Device, DevicePermission, ResourceRole, RuleInputs, WithRule,
};
use hextag_plan::planned::WithReason;

use super::Planner;
use super::ability::{MeasuringAbility, device_class_properties, feature_side};
use super::measuring_task::MeasuringTask;
use super::rejection::{RejectedDevice, Rejection};
use crate::codes;

/// A device that can measure the requirement.
pub(super) struct DeviceCandidate {
    /// The device's index in the equipment list, and why it is allowed.
    pub device_index: WithReason<usize>,
    pub method: VerificationMethod,
    pub accuracy_ratio: Option<f64>,
    pub warnings: Vec<Diagnostic>,
    desirability: f64,
}

pub(super) struct DeviceChoice {
    pub best: Option<DeviceCandidate>,
    pub rejections: Vec<RejectedDevice>,
}

/// The measurement for which a device is being chosen.
struct DeviceRequest<'a> {
    methods: &'a [VerificationMethod],
    /// The device that the verification plan names, which rules out all others.
    required_name: Option<&'a str>,
    rule_inputs_by_feature: &'a [RuleInputs<'a>],
    task: MeasuringTask,
}

impl Planner<'_> {
    /// Chooses the best device for any of `methods`. `plan_detail` is the free text of the
    /// verification plan.
    pub(super) fn choose_device(
        &self,
        methods: &[VerificationMethod],
        plan_detail: Option<&str>,
        rule_inputs_by_feature: &[RuleInputs],
    ) -> Result<DeviceChoice, Diagnostic> {
        let devices = self.devices.unwrap_or_default();
        // A functional gage is made for one job, so no other device can replace the named gage.
        let required_name = plan_detail.filter(|name| {
            self.is_listed_device(name) || methods == [VerificationMethod::FunctionalGage]
        });
        let request = DeviceRequest {
            methods,
            required_name,
            rule_inputs_by_feature,
            task: MeasuringTask::new(rule_inputs_by_feature),
        };
        let mut candidates = Vec::new();
        let mut rejections = Vec::new();
        for (index, device) in devices.iter().enumerate() {
            if device.role() != ResourceRole::Instrument {
                continue;
            }
            let permission = self.strictest_permission(rule_inputs_by_feature, device)?;
            match self.check_device(index, device, &permission, &request) {
                Ok(candidate) => candidates.push(candidate),
                Err(rejection) => rejections.push((index, rejection)),
            }
        }
        let is_calibration_unknown = |candidate: &DeviceCandidate| {
            !matches!(
                devices[candidate.device_index.value]
                    .calibration_status(&self.settings.inspection_date),
                CalibrationStatus::Valid
            )
        };
        let method_rank = |candidate: &DeviceCandidate| {
            methods.iter().position(|method| *method == candidate.method)
        };
        let best = candidates.into_iter().min_by(|a, b| {
            is_calibration_unknown(a)
                .cmp(&is_calibration_unknown(b))
                .then(b.desirability.total_cmp(&a.desirability))
                .then(a.warnings.len().cmp(&b.warnings.len()))
                .then(method_rank(a).cmp(&method_rank(b)))
        });
        Ok(DeviceChoice { best, rejections })
    }

    /// An error says why the device cannot be used.
    fn check_device(
        &self,
        index: usize,
        device: &Device,
        permission: &WithRule<DevicePermission>,
        request: &DeviceRequest,
    ) -> Result<DeviceCandidate, Rejection> {
        let mut warnings = Vec::new();
        let method = method_for_device(device, request, &mut warnings)?;
        let rule = &permission.rule_name;
        let (desirability, reason) = match permission.value {
            DevicePermission::MustNot => {
                return Err(Rejection::ForbiddenByRule { rule: rule.clone() });
            }
            DevicePermission::Must => (f64::INFINITY, format!("{rule} requires it")),
            DevicePermission::May(desirability) => {
                (desirability, format!("{rule} allows it, with desirability {desirability}"))
            }
            DevicePermission::Unspecified if request.required_name.is_some() => {
                (-1.0, "the verification plan names it".into())
            }
            DevicePermission::Unspecified => {
                (-1.0, "it is suitable, and no rule applies to it".into())
            }
        };
        check_calibration(device, &self.settings.inspection_date, &mut warnings)?;
        request.task.check_reach(
            device,
            request.rule_inputs_by_feature[0].part_size_mm,
            &mut warnings,
        )?;
        let accuracy_ratio =
            request.task.check_accuracy(device, self.settings.min_accuracy_ratio, &mut warnings)?;
        let index_with_reason = WithReason { value: index, reason };
        Ok(DeviceCandidate {
            device_index: index_with_reason,
            method,
            accuracy_ratio,
            warnings,
            desirability,
        })
    }

    /// Whether a rule requires one of the listed instruments.
    pub(super) fn rules_require_device(
        &self,
        rule_inputs_by_feature: &[RuleInputs],
    ) -> Result<bool, Diagnostic> {
        for device in self.devices.unwrap_or_default() {
            if device.role() == ResourceRole::Instrument
                && self.strictest_permission(rule_inputs_by_feature, device)?.value
                    == DevicePermission::Must
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a listed device has this name or serial number.
    pub(super) fn is_listed_device(&self, name: &str) -> bool {
        self.devices.unwrap_or_default().iter().any(|device| has_name_or_serial(device, name))
    }

    /// The strictest permission that the rules give the device for any of the features.
    fn strictest_permission(
        &self,
        rule_inputs_by_feature: &[RuleInputs],
        device: &Device,
    ) -> Result<WithRule<DevicePermission>, Diagnostic> {
        let strictness = |permission: &WithRule<DevicePermission>| match permission.value {
            DevicePermission::MustNot => 3.0,
            DevicePermission::Must => 2.0,
            DevicePermission::May(desirability) => 1.0 - desirability,
            DevicePermission::Unspecified => f64::NEG_INFINITY,
        };
        let mut strictest_permission =
            self.rules.device_permission(&rule_inputs_by_feature[0], device)?;
        for rule_inputs in &rule_inputs_by_feature[1..] {
            let permission = self.rules.device_permission(rule_inputs, device)?;
            if strictness(&permission) > strictness(&strictest_permission) {
                strictest_permission = permission;
            }
        }
        Ok(strictest_permission)
    }
}

fn has_name_or_serial(device: &Device, wanted_name: &str) -> bool {
    let mut names = [&device.name].into_iter().chain(&device.serial_number);
    names.any(|name| name.trim().eq_ignore_ascii_case(wanted_name.trim()))
}

/// The method by which the device would measure the requirement, or the reason why it cannot.
fn method_for_device(
    device: &Device,
    request: &DeviceRequest,
    warnings: &mut Vec<Diagnostic>,
) -> Result<VerificationMethod, Rejection> {
    let DeviceRequest { methods, required_name, rule_inputs_by_feature, .. } = *request;
    let class_properties = device_class_properties(device);
    let served_method = class_properties.and_then(|class_properties| {
        methods.iter().copied().find(|method| class_properties.methods.contains(method))
    });
    let why_unsuitable = class_properties.and_then(|class_properties| {
        class_properties.ability.why_unsuitable(device, rule_inputs_by_feature)
    });
    if let Some(name) = required_name {
        if !has_name_or_serial(device, name) {
            return Err(Rejection::OtherDeviceNamed { name: name.to_owned() });
        }
        if let Some(reason) = why_unsuitable {
            let message = format!("the verification plan names {}, but {reason}", device.name);
            warnings.push(Diagnostic::warning(codes::DEVICE_MAY_NOT_SUIT, message));
        }
        return Ok(served_method.unwrap_or(methods[0]));
    }
    let Some((method, class_properties)) = served_method.zip(class_properties) else {
        return Err(Rejection::WrongClass {
            class: device.qif_class.clone(),
            methods: methods.to_vec(),
        });
    };
    if let Some(reason) = why_unsuitable {
        return Err(reason);
    }
    if class_properties.ability == MeasuringAbility::Gage {
        let message = format!("check that {} is made for this requirement", device.name);
        warnings.push(Diagnostic::warning(codes::DEVICE_MAY_NOT_SUIT, message));
    }
    let side = feature_side(rule_inputs_by_feature);
    let is_side_uncertain = match device.measurable_side {
        None => {
            class_properties.ability == MeasuringAbility::Micrometer
                && side == Some(MaterialSide::Internal)
        }
        Some(device_side) => device_side == MaterialSide::Internal && side.is_none(),
    };
    if is_side_uncertain {
        let message = format!("check whether {} is for inside or outside sizes", device.name);
        warnings.push(Diagnostic::warning(codes::DEVICE_MAY_NOT_SUIT, message));
    }
    Ok(method)
}

fn check_calibration(
    device: &Device,
    date: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(), Rejection> {
    match device.calibration_status(date) {
        CalibrationStatus::OutOfService => return Err(Rejection::OutOfService),
        CalibrationStatus::Expired => {
            let due_date = device.calibration_due_date.clone().unwrap_or_default();
            return Err(Rejection::CalibrationExpired { due_date });
        }
        CalibrationStatus::Unknown => {
            let message = format!("{} is not known to be in calibration on {date}", device.name);
            warnings.push(Diagnostic::warning(codes::CALIBRATION_UNKNOWN, message));
        }
        CalibrationStatus::Valid => {}
    }
    Ok(())
}
