//! Choosing a device: it suits, is allowed, is in calibration, reaches and is accurate enough.

use hextag_mbc::Method;
use hextag_model::Side;
use hextag_model::equipment::{Calibration, Device, Duty, Leave, Ruled, Situation};
use hextag_model::rules::RuleError;

use super::Planner;
use super::ability::{self, Ability};
use super::demand::Demand;

/// A device that can do it.
pub(super) struct Fit {
    pub device: Ruled<usize>,
    pub method: Method,
    pub ratio: Option<f64>,
    pub doubts: Vec<String>,
    desirability: f64,
}

impl Planner<'_> {
    /// The best device for any of `methods`, and why others cannot do it.
    pub(super) fn choose(
        &self,
        methods: &[Method],
        detail: Option<&str>,
        situations: &[Situation],
    ) -> Result<(Option<Fit>, Vec<Ruled<usize>>), RuleError> {
        let devices = self.devices.unwrap_or_default();
        let demand = Demand::of(situations);
        // A gauge is made for one job, so no other stands in for the one that is named.
        let named = detail.filter(|it| self.lists(it) || methods == [Method::FunctionalGauge]);
        let (mut fits, mut refusals) = (Vec::new(), Vec::new());
        for (index, device) in devices.iter().enumerate() {
            if device.duty() != Duty::Instrument {
                continue;
            }
            let leave = self.leave(situations, device)?;
            let fit = || {
                let mut doubts = Vec::new();
                let method = suit(device, methods, named, situations, &mut doubts)?;
                let (desirability, allowed) = match leave.value {
                    Leave::MustNot => return Err(format!("{} rules it out", leave.rule)),
                    Leave::Must => (f64::INFINITY, format!("{} demands it", leave.rule)),
                    Leave::May(by) => {
                        (by, format!("{} allows it, with desirability {by}", leave.rule))
                    }
                    Leave::Unruled if named.is_some() => (-1.0, "its plan names it".into()),
                    Leave::Unruled => (-1.0, "it suits, and no rule speaks of it".into()),
                };
                calibration(device, &self.occasion.day, &mut doubts)?;
                demand.reach(device, situations[0].part_size, &mut doubts)?;
                let ratio = demand.accuracy(device, self.occasion.ratio, &mut doubts)?;
                let device = Ruled { value: index, rule: allowed };
                Ok(Fit { device, method, ratio, doubts, desirability })
            };
            match fit() {
                Ok(fit) => fits.push(fit),
                Err(rule) => refusals.push(Ruled { value: index, rule }),
            }
        }
        let rest = |fit: &Fit| (fit.doubts.len(), methods.iter().position(|it| *it == fit.method));
        let is_unsure = |fit: &Fit| {
            !matches!(devices[fit.device.value].calibration(&self.occasion.day), Calibration::Valid)
        };
        let best = fits.into_iter().min_by(|a, b| {
            is_unsure(a)
                .cmp(&is_unsure(b))
                .then(b.desirability.total_cmp(&a.desirability))
                .then(rest(a).cmp(&rest(b)))
        });
        Ok((best, refusals))
    }

    /// Whether a rule demands one of the listed instruments.
    pub(super) fn is_ruled(&self, situations: &[Situation]) -> Result<bool, RuleError> {
        for device in self
            .devices
            .unwrap_or_default()
            .iter()
            .filter(|device| device.duty() == Duty::Instrument)
        {
            if self.leave(situations, device)?.value == Leave::Must {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether `detail` is the name or serial number of a device.
    pub(super) fn lists(&self, detail: &str) -> bool {
        self.devices.unwrap_or_default().iter().any(|device| is_called(device, detail))
    }

    /// The strictest over all the features.
    fn leave(&self, situations: &[Situation], device: &Device) -> Result<Ruled<Leave>, RuleError> {
        let strictness = |leave: &Ruled<Leave>| match leave.value {
            Leave::MustNot => 3.0,
            Leave::Must => 2.0,
            Leave::May(desirability) => 1.0 - desirability,
            Leave::Unruled => f64::NEG_INFINITY,
        };
        let mut strictest = self.rules.leave(&situations[0], device)?;
        for situation in &situations[1..] {
            let leave = self.rules.leave(situation, device)?;
            if strictness(&leave) > strictness(&strictest) {
                strictest = leave;
            }
        }
        Ok(strictest)
    }
}

fn is_called(device: &Device, name: &str) -> bool {
    let mut own = [&device.name].into_iter().chain(&device.serial);
    own.any(|own| own.trim().eq_ignore_ascii_case(name.trim()))
}

/// The method by which the device measures it.
fn suit(
    device: &Device,
    methods: &[Method],
    named: Option<&str>,
    situations: &[Situation],
    doubts: &mut Vec<String>,
) -> Result<Method, String> {
    let class = ability::of(device);
    let served = class.and_then(|(own, _)| methods.iter().find(|it| own.contains(it)));
    match (named, served, class) {
        (Some(name), ..) if is_called(device, name) => {
            let lack = class.and_then(|(_, ability)| ability.lack(device, situations));
            doubts.extend(lack.map(|lack| format!("its plan names {}, but {lack}", device.name)));
            Ok(*served.unwrap_or(&methods[0]))
        }
        (Some(name), ..) => Err(format!("the plan names \"{name}\"")),
        (None, Some(&method), Some((_, ability))) => {
            if ability == Ability::Gauge {
                doubts.push(format!("check that {} is made for this requirement", device.name));
            }
            let side = ability::side(situations);
            let is_sure = match device.side {
                None => ability != Ability::Anvils || side != Some(Side::Internal),
                Some(own) => own == Side::External || side.is_some(),
            };
            if !is_sure {
                doubts
                    .push(format!("check whether {} is for inside or outside sizes", device.name));
            }
            ability.lack(device, situations).map_or(Ok(method), Err)
        }
        _ => {
            let codes: Vec<_> = methods.iter().map(ToString::to_string).collect();
            Err(format!("its class, {}, does not serve {}", device.class, codes.join(" or ")))
        }
    }
}

fn calibration(device: &Device, day: &str, doubts: &mut Vec<String>) -> Result<(), String> {
    let (name, due) = (&device.name, device.calibration_due.as_deref().unwrap_or_default());
    match device.calibration(day) {
        Calibration::Withdrawn => return Err("it is out of service".to_owned()),
        Calibration::Expired => return Err(format!("its calibration ran out on {due}")),
        Calibration::Unknown => {
            doubts.push(format!("{name} is not known to be in calibration on {day}"))
        }
        Calibration::Valid => {}
    }
    Ok(())
}
