//! Chooses a device that suits the requirement, is allowed by the rules, is in calibration, has the
//! reach and is accurate enough.

use hextag_mbc::VerificationMethod;
use hextag_model::MaterialSide;
use hextag_plan::equipment::{
    CalibrationStatus, Device, DevicePermission, ResourceRole, RuleContext, WithRule,
};
use hextag_plan::rules::RuleError;

use super::Planner;
use super::capability::{Capability, class_properties, feature_side};
use super::measuring_task::MeasuringTask;

/// A device that can measure the requirement.
pub(super) struct DeviceCandidate {
    /// The device's index in the equipment list, and why it is allowed.
    pub device: WithRule<usize>,
    pub method: VerificationMethod,
    pub accuracy_ratio: Option<f64>,
    pub warnings: Vec<String>,
    desirability: f64,
}

pub(super) struct DeviceChoice {
    pub best: Option<DeviceCandidate>,
    /// The index of each device that cannot measure the requirement, and why it cannot.
    pub rejections: Vec<WithRule<usize>>,
}

/// What a device is wanted for.
struct DeviceRequest<'a> {
    methods: &'a [VerificationMethod],
    /// The device that the verification plan names, which rules out all others.
    required_name: Option<&'a str>,
    situations: &'a [RuleContext<'a>],
    task: MeasuringTask,
}

impl Planner<'_> {
    /// Chooses the best device for any of `methods`. `detail` is the free text of the verification plan.
    pub(super) fn choose_device(
        &self,
        methods: &[VerificationMethod],
        detail: Option<&str>,
        situations: &[RuleContext],
    ) -> Result<DeviceChoice, RuleError> {
        let devices = self.devices.unwrap_or_default();
        // A functional gage is made for one job, so no other can replace the one that is named.
        let required_name = detail.filter(|name| {
            self.is_listed_device(name) || methods == [VerificationMethod::FunctionalGage]
        });
        let request = DeviceRequest {
            methods,
            required_name,
            situations,
            task: MeasuringTask::new(situations),
        };
        let mut candidates = Vec::new();
        let mut rejections = Vec::new();
        for (index, device) in devices.iter().enumerate() {
            if device.role() != ResourceRole::Instrument {
                continue;
            }
            let permission = self.strictest_permission(situations, device)?;
            match self.check_device(index, device, &permission, &request) {
                Ok(candidate) => candidates.push(candidate),
                Err(reason) => rejections.push(WithRule { value: index, rule: reason }),
            }
        }
        let is_calibration_unknown = |candidate: &DeviceCandidate| {
            !matches!(
                devices[candidate.device.value].calibration_status(&self.parameters.date),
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
    ) -> Result<DeviceCandidate, String> {
        let mut warnings = Vec::new();
        let method = method_for_device(device, request, &mut warnings)?;
        let rule = &permission.rule;
        let (desirability, reason) = match permission.value {
            DevicePermission::MustNot => return Err(format!("{rule} rules it out")),
            DevicePermission::Must => (f64::INFINITY, format!("{rule} demands it")),
            DevicePermission::May(desirability) => {
                (desirability, format!("{rule} allows it, with desirability {desirability}"))
            }
            DevicePermission::Unspecified if request.required_name.is_some() => {
                (-1.0, "its plan names it".into())
            }
            DevicePermission::Unspecified => (-1.0, "it suits, and no rule speaks of it".into()),
        };
        check_calibration(device, &self.parameters.date, &mut warnings)?;
        request.task.check_reach(device, request.situations[0].part_size, &mut warnings)?;
        let accuracy_ratio = request.task.check_accuracy(
            device,
            self.parameters.min_accuracy_ratio,
            &mut warnings,
        )?;
        let device = WithRule { value: index, rule: reason };
        Ok(DeviceCandidate { device, method, accuracy_ratio, warnings, desirability })
    }

    /// Whether a rule demands one of the listed instruments.
    pub(super) fn rules_demand_device(
        &self,
        situations: &[RuleContext],
    ) -> Result<bool, RuleError> {
        for device in self.devices.unwrap_or_default() {
            if device.role() == ResourceRole::Instrument
                && self.strictest_permission(situations, device)?.value == DevicePermission::Must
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

    /// The strictest thing that the rules say about the device for any of the features.
    fn strictest_permission(
        &self,
        situations: &[RuleContext],
        device: &Device,
    ) -> Result<WithRule<DevicePermission>, RuleError> {
        let strictness = |permission: &WithRule<DevicePermission>| match permission.value {
            DevicePermission::MustNot => 3.0,
            DevicePermission::Must => 2.0,
            DevicePermission::May(desirability) => 1.0 - desirability,
            DevicePermission::Unspecified => f64::NEG_INFINITY,
        };
        let mut strictest = self.rules.device_permission(&situations[0], device)?;
        for situation in &situations[1..] {
            let permission = self.rules.device_permission(situation, device)?;
            if strictness(&permission) > strictness(&strictest) {
                strictest = permission;
            }
        }
        Ok(strictest)
    }
}

fn has_name_or_serial(device: &Device, wanted: &str) -> bool {
    let mut names = [&device.name].into_iter().chain(&device.serial);
    names.any(|name| name.trim().eq_ignore_ascii_case(wanted.trim()))
}

/// The method by which the device would measure the requirement, or the reason why it cannot.
fn method_for_device(
    device: &Device,
    request: &DeviceRequest,
    warnings: &mut Vec<String>,
) -> Result<VerificationMethod, String> {
    let DeviceRequest { methods, required_name, situations, .. } = *request;
    let class = class_properties(device);
    let served_method = class
        .and_then(|class| methods.iter().copied().find(|method| class.methods.contains(method)));
    let why_unsuitable =
        class.and_then(|class| class.capability.why_unsuitable(device, situations));
    if let Some(name) = required_name {
        if !has_name_or_serial(device, name) {
            return Err(format!("the plan names \"{name}\""));
        }
        if let Some(reason) = why_unsuitable {
            warnings.push(format!("its plan names {}, but {reason}", device.name));
        }
        return Ok(served_method.unwrap_or(methods[0]));
    }
    let Some((method, class)) = served_method.zip(class) else {
        let codes: Vec<_> = methods.iter().map(ToString::to_string).collect();
        return Err(format!("its class, {}, does not serve {}", device.class, codes.join(" or ")));
    };
    if let Some(reason) = why_unsuitable {
        return Err(reason);
    }
    if class.capability == Capability::Gage {
        warnings.push(format!("check that {} is made for this requirement", device.name));
    }
    let side = feature_side(situations);
    let is_side_uncertain = match device.side {
        None => class.capability == Capability::Micrometer && side == Some(MaterialSide::Internal),
        Some(device_side) => device_side == MaterialSide::Internal && side.is_none(),
    };
    if is_side_uncertain {
        warnings.push(format!("check whether {} is for inside or outside sizes", device.name));
    }
    Ok(method)
}

fn check_calibration(device: &Device, day: &str, warnings: &mut Vec<String>) -> Result<(), String> {
    match device.calibration_status(day) {
        CalibrationStatus::OutOfService => return Err("it is out of service".to_owned()),
        CalibrationStatus::Expired => {
            let due_date = device.calibration_due.as_deref().unwrap_or_default();
            return Err(format!("its calibration ran out on {due_date}"));
        }
        CalibrationStatus::Unknown => {
            warnings.push(format!("{} is not known to be in calibration on {day}", device.name))
        }
        CalibrationStatus::Valid => {}
    }
    Ok(())
}
