//! Chooses a device that suits the requirement, is allowed by the rules, is in calibration, has the
//! reach and is accurate enough.

use hextag_mbc::Method;
use hextag_model::{Side};
use hextag_plan::equipment::{Calibration, Device, Duty, Leave, Ruled, Situation};
use hextag_plan::rules::{RuleError};

use super::Planner;
use super::capability::{Capability, class_properties, feature_side};
use super::measuring_task::MeasuringTask;

/// A device that can measure the requirement.
pub(super) struct DeviceCandidate {
    /// The device's index in the equipment list, and why it is allowed.
    pub device: Ruled<usize>,
    pub method: Method,
    pub accuracy_ratio: Option<f64>,
    pub warnings: Vec<String>,
    desirability: f64,
}

pub(super) struct DeviceChoice {
    pub best: Option<DeviceCandidate>,
    /// The index of each device that cannot measure the requirement, and why it cannot.
    pub rejections: Vec<Ruled<usize>>,
}

/// What a device is wanted for.
struct DeviceRequest<'a> {
    methods: &'a [Method],
    /// The device that the verification plan names, which rules out all others.
    required_name: Option<&'a str>,
    situations: &'a [Situation<'a>],
    task: MeasuringTask,
}

impl Planner<'_> {
    /// Chooses the best device for any of `methods`. `detail` is the free text of the verification plan.
    pub(super) fn choose_device(
        &self,
        methods: &[Method],
        detail: Option<&str>,
        situations: &[Situation],
    ) -> Result<DeviceChoice, RuleError> {
        let devices = self.devices.unwrap_or_default();
        // A functional gage is made for one job, so no other can replace the one that is named.
        let required_name = detail
            .filter(|name| self.is_listed_device(name) || methods == [Method::FunctionalGauge]);
        let request = DeviceRequest {
            methods,
            required_name,
            situations,
            task: MeasuringTask::new(situations),
        };
        let mut candidates = Vec::new();
        let mut rejections = Vec::new();
        for (index, device) in devices.iter().enumerate() {
            if device.duty() != Duty::Instrument {
                continue;
            }
            let permission = self.strictest_permission(situations, device)?;
            match self.check_device(index, device, &permission, &request) {
                Ok(candidate) => candidates.push(candidate),
                Err(reason) => rejections.push(Ruled { value: index, rule: reason }),
            }
        }
        let is_calibration_unknown = |candidate: &DeviceCandidate| {
            !matches!(
                devices[candidate.device.value].calibration(&self.parameters.day),
                Calibration::Valid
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
        permission: &Ruled<Leave>,
        request: &DeviceRequest,
    ) -> Result<DeviceCandidate, String> {
        let mut warnings = Vec::new();
        let method = method_for_device(device, request, &mut warnings)?;
        let rule = &permission.rule;
        let (desirability, reason) = match permission.value {
            Leave::MustNot => return Err(format!("{rule} rules it out")),
            Leave::Must => (f64::INFINITY, format!("{rule} demands it")),
            Leave::May(desirability) => {
                (desirability, format!("{rule} allows it, with desirability {desirability}"))
            }
            Leave::Unruled if request.required_name.is_some() => (-1.0, "its plan names it".into()),
            Leave::Unruled => (-1.0, "it suits, and no rule speaks of it".into()),
        };
        check_calibration(device, &self.parameters.day, &mut warnings)?;
        request.task.check_reach(device, request.situations[0].part_size, &mut warnings)?;
        let accuracy_ratio =
            request.task.check_accuracy(device, self.parameters.ratio, &mut warnings)?;
        let device = Ruled { value: index, rule: reason };
        Ok(DeviceCandidate { device, method, accuracy_ratio, warnings, desirability })
    }

    /// Whether a rule demands one of the listed instruments.
    pub(super) fn rules_demand_device(&self, situations: &[Situation]) -> Result<bool, RuleError> {
        for device in self.devices.unwrap_or_default() {
            if device.duty() == Duty::Instrument
                && self.strictest_permission(situations, device)?.value == Leave::Must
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
        situations: &[Situation],
        device: &Device,
    ) -> Result<Ruled<Leave>, RuleError> {
        let strictness = |permission: &Ruled<Leave>| match permission.value {
            Leave::MustNot => 3.0,
            Leave::Must => 2.0,
            Leave::May(desirability) => 1.0 - desirability,
            Leave::Unruled => f64::NEG_INFINITY,
        };
        let mut strictest = self.rules.leave(&situations[0], device)?;
        for situation in &situations[1..] {
            let permission = self.rules.leave(situation, device)?;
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
) -> Result<Method, String> {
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
        None => class.capability == Capability::Micrometer && side == Some(Side::Internal),
        Some(device_side) => device_side == Side::Internal && side.is_none(),
    };
    if is_side_uncertain {
        warnings.push(format!("check whether {} is for inside or outside sizes", device.name));
    }
    Ok(method)
}

fn check_calibration(device: &Device, day: &str, warnings: &mut Vec<String>) -> Result<(), String> {
    match device.calibration(day) {
        Calibration::Withdrawn => return Err("it is out of service".to_owned()),
        Calibration::Expired => {
            let due_date = device.calibration_due.as_deref().unwrap_or_default();
            return Err(format!("its calibration ran out on {due_date}"));
        }
        Calibration::Unknown => {
            warnings.push(format!("{} is not known to be in calibration on {day}", device.name))
        }
        Calibration::Valid => {}
    }
    Ok(())
}
