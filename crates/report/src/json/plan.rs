//! A measurement plan as JSON.

use hextag_mbc::Code;
use hextag_plan::equipment::{Ruled};
use hextag_plan::planned::{Equipment, Plan, Probed, SampleSize, Step};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

pub struct PlanJson<'a> {
    pub plan: &'a Plan<'a>,
    /// Warnings that apply to the whole plan.
    pub cautions: &'a [String],
}

fn feature_json(Probed { feature, extent, probing }: &Probed) -> Value {
    let choices_json = |choices: &[Ruled<String>]| -> Value {
        choices.iter().map(|choice| json!({ "name": choice.value, "rule": choice.rule })).collect()
    };
    json!({
        "id": feature.id,
        "name": feature.name,
        "area": extent.area,
        "length": extent.length,
        "points": probing.points.as_ref().map(|points| points.value),
        "points_rule": probing.points.as_ref().map(|points| &points.rule),
        "strategies": choices_json(&probing.strategies),
        "algorithms": choices_json(&probing.algorithms),
        "doubts": probing.doubts,
    })
}

fn probing_json(plan: &Plan, feature_indexes: &[usize]) -> Value {
    feature_indexes.iter().map(|&index| feature_json(&plan.features[index])).collect()
}

fn step_json(plan: &Plan, operation: usize, step: &Step) -> Value {
    let (device_reason, ratio) = match &step.equipment {
        Equipment::Chosen(device, ratio) => (device.rule.as_str(), *ratio),
        Equipment::Unlisted => ("no equipment is listed", None),
        Equipment::Classless => ("no class of device is known for its method", None),
        Equipment::Lacking => ("no listed device can measure it", None),
    };
    let rejection_json = |rejection: &Ruled<usize>| json!({ "device": plan.devices[rejection.value].name, "reason": rejection.rule });
    let sample_size = if let SampleSize::Parts(sample_size) = step.sample.value {
        Some(sample_size)
    } else {
        None
    };
    json!({
        "operation": operation, "tag": step.tag(),
        "uuid": step.characteristic.instance_uuid(step.instance).to_string(),
        "kind": step.requirement().kind.name(), "requirement": step.requirement().to_string(),
        "datum": step.datum.map(|index| plan.datums[index].letter),
        "method": step.method.value.code(), "method_reason": step.method.rule, "detail": step.detail,
        "device": plan.device(step).map(|device| &device.name), "device_reason": device_reason, "ratio": ratio,
        "refused": step.refusals.iter().map(rejection_json).collect::<Value>(),
        "sample_size": sample_size, "sample_reason": step.sample.rule,
        "features": step.instance.features.iter().map(|feature| feature.name.as_str()).collect::<Value>(),
        "probing": probing_json(plan, &step.features),
        "doubts": step.doubts,
    })
}

impl Serialize for PlanJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plan = self.plan;
        let mut steps = Vec::new();
        for (number, operation) in (1..).zip(plan.operations()) {
            steps.extend(operation.iter().map(|step| step_json(plan, number, step)));
        }
        let datums = plan.datums.iter().map(|datum| {
            let probing = probing_json(plan, &datum.features);
            json!({ "letter": datum.letter, "targets": datum.targets, "probing": probing })
        });
        let proposals = plan.proposals.iter().map(|proposal| {
            json!({
                "tag": proposal.characteristic.tag, "plan": proposal.plan.value.to_string(),
                "designator": proposal.designator(), "reason": proposal.plan.rule,
            })
        });
        let mut plan_json = json!({
            "context": plan.occasion.context.code(), "lot_size": plan.occasion.lot_size,
            "date": plan.occasion.day, "ratio": plan.occasion.ratio,
            "datums": datums.collect::<Value>(), "steps": null,
            "unmeasurable": plan.unmeasurable().map(Step::tag).collect::<Value>(),
            "not_required": plan.waived.iter().map(|waived| waived.tag.to_string()).collect::<Value>(),
            "proposals": proposals.collect::<Value>(), "cautions": self.cautions,
        });
        // The steps are moved in afterward, since `json!` would copy them.
        plan_json["steps"] = Value::Array(steps);
        plan_json.serialize(serializer)
    }
}
