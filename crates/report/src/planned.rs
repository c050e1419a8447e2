//! A measurement plan in the terminal and as JSON.

use std::io::{self, Write};

use hextag_mbc::Code;
use hextag_plan::equipment::{Ruled};
use hextag_plan::planned::{Equipment, Plan, Probed, SampleSize, Step};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::terminal::first_of;
use crate::{Table, count, printable, title};

/// More names than this are counted.
const MAX_NAMED: usize = 6;

pub struct PlanJson<'a> {
    pub plan: &'a Plan<'a>,
    /// What a reader must know of the whole.
    pub cautions: &'a [String],
}

pub(crate) fn some_of(names: impl ExactSizeIterator<Item = impl ToString>) -> String {
    first_of(names, MAX_NAMED)
}

/// Each doubt, with the instances that it is about.
pub fn plan_doubts(plan: &Plan) -> Vec<String> {
    let each = plan.doubts().into_iter();
    each.map(|(doubt, tags)| format!("{}: {doubt}", some_of(tags.iter()))).collect()
}

/// What the steps of the operation that begins with `first` share.
pub(crate) fn heading(plan: &Plan, first: &Step) -> String {
    let method = first.method.value;
    let device = match (plan.device(first), &first.equipment) {
        (Some(device), _) => match &device.serial {
            Some(serial) => format!(" with {} ({serial})", device.name),
            None => format!(" with {}", device.name),
        },
        (_, Equipment::Lacking) => ", for which there is NO DEVICE".to_owned(),
        _ => String::new(),
    };
    let datums = if first.datum.is_some() { ", on datum features" } else { "" };
    format!("{} ({method}){device}{datums}", method.meaning())
}

/// Why it has its method and its device.
pub(crate) fn reasons(step: &Step) -> String {
    let method = &step.method.rule;
    match &step.equipment {
        Equipment::Chosen(device, Some(ratio)) => {
            format!(
                "{method}; device: {}; the tolerance is {ratio:.1} times its error",
                device.rule
            )
        }
        Equipment::Chosen(device, None) => format!("{method}; device: {}", device.rule),
        Equipment::Classless => format!("{method}; no class of device is known for it"),
        Equipment::Unlisted | Equipment::Lacking => method.clone(),
    }
}

pub(crate) fn refusals(plan: &Plan, step: &Step) -> Vec<String> {
    let each = step.refusals.iter();
    each.map(|it| format!("{}: {}", plan.devices[it.value].name, it.rule)).collect()
}

/// The rules behind a feature's points, strategies and algorithms, each once.
pub(crate) fn probing_rules(Probed { probing, .. }: &Probed) -> String {
    let words = probing.strategies.iter().chain(&probing.algorithms).map(|it| it.rule.as_str());
    let mut rules = Vec::new();
    for rule in probing.points.iter().map(|it| it.rule.as_str()).chain(words) {
        if !rules.contains(&rule) {
            rules.push(rule);
        }
    }
    rules.join("; ")
}

pub fn write_plan(plan: &Plan, out: &mut impl Write) -> io::Result<()> {
    let (part, occasion) = (&plan.bill.part, plan.occasion);
    let lot = occasion.lot_size.map_or(String::new(), |size| format!(", for a lot of {size}"));
    let scope = format!("{} plan{lot}", occasion.context.meaning());
    for line in part.marking.iter().chain([&title(part), &scope]).filter(|line| !line.is_empty()) {
        writeln!(out, "{}", printable(line))?;
    }
    let names =
        |features: &[usize]| some_of(features.iter().map(|&i| &plan.features[i].feature.name));
    if !plan.datums.is_empty() {
        let rows = plan.datums.iter().map(|it| {
            [it.letter.to_owned(), it.target_list().unwrap_or_else(|| names(&it.features))]
        });
        writeln!(out)?;
        Table { headings: ["Datum", "Feature"], rows: rows.collect() }.write(out)?;
    }
    for (number, steps) in (1..).zip(plan.operations()) {
        writeln!(out, "\n{number}. {}\n", printable(&heading(plan, &steps[0])))?;
        let row = |step: &Step| {
            let features = some_of(step.instance.features.iter().map(|it| &it.name));
            let (tag, requirement) = (step.tag(), step.requirement().to_string());
            [tag, requirement, features, step.sample.value.to_string(), reasons(step)]
        };
        let headings = ["Tag", "Requirement", "Feature", "Parts", "Decided by"];
        Table { headings, rows: steps.iter().map(row).collect() }.write(out)?;
    }
    if !plan.features.is_empty() {
        let row = |it: &Probed| [it.feature.name.clone(), it.summary(), probing_rules(it)];
        let rows = plan.features.iter().map(row).collect();
        writeln!(out)?;
        Table { headings: ["Feature", "Probing", "Decided by"], rows }.write(out)?;
    }
    for step in plan.unmeasurable() {
        let what = format!("<{}>, {}", step.tag(), step.requirement());
        writeln!(out, "\nNo device can measure {}", printable(&what))?;
        refusals(plan, step).iter().try_for_each(|it| writeln!(out, "  {}", printable(it)))?;
    }
    if !plan.waived.is_empty() {
        let tags = some_of(plan.waived.iter().map(|it| &it.tag));
        writeln!(out, "\nLeft out, since their method is NVMR: {tags}")?;
    }
    let operations = count(plan.operations().count(), "operation");
    writeln!(out, "\n{} in {operations}", count(plan.steps.len(), "instance"))
}

fn feature_json(Probed { feature, extent, probing }: &Probed) -> Value {
    let words = |all: &[Ruled<String>]| -> Value {
        all.iter().map(|it| json!({ "name": it.value, "rule": it.rule })).collect()
    };
    json!({
        "id": feature.id, "name": feature.name, "area": extent.area, "length": extent.length,
        "points": probing.points.as_ref().map(|it| it.value),
        "points_rule": probing.points.as_ref().map(|it| &it.rule),
        "strategies": words(&probing.strategies), "algorithms": words(&probing.algorithms),
        "doubts": probing.doubts,
    })
}

fn step_json(plan: &Plan, operation: usize, step: &Step) -> Value {
    let (reason, ratio) = match &step.equipment {
        Equipment::Chosen(device, ratio) => (device.rule.as_str(), *ratio),
        Equipment::Unlisted => ("no equipment is listed", None),
        Equipment::Classless => ("no class of device is known for its method", None),
        Equipment::Lacking => ("no listed device can measure it", None),
    };
    let refusal =
        |it: &Ruled<usize>| json!({ "device": plan.devices[it.value].name, "reason": it.rule });
    let size = if let SampleSize::Parts(size) = step.sample.value { Some(size) } else { None };
    json!({
        "operation": operation, "tag": step.tag(),
        "uuid": step.characteristic.instance_uuid(step.instance).to_string(),
        "kind": step.requirement().kind.name(), "requirement": step.requirement().to_string(),
        "datum": step.datum.map(|index| plan.datums[index].letter),
        "method": step.method.value.code(), "method_reason": step.method.rule, "detail": step.detail,
        "device": plan.device(step).map(|device| &device.name), "device_reason": reason, "ratio": ratio,
        "refused": step.refusals.iter().map(refusal).collect::<Value>(),
        "sample_size": size, "sample_reason": step.sample.rule,
        "features": step.instance.features.iter().map(|it| it.name.as_str()).collect::<Value>(),
        "probing": step.features.iter().map(|&i| feature_json(&plan.features[i])).collect::<Value>(),
        "doubts": step.doubts,
    })
}

impl Serialize for PlanJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plan = self.plan;
        let operations = (1..).zip(plan.operations());
        let steps =
            operations.flat_map(|(n, all)| all.iter().map(move |it| step_json(plan, n, it)));
        let datums = plan.datums.iter().map(|datum| {
            let probing = datum.features.iter().map(|&i| feature_json(&plan.features[i]));
            json!({ "letter": datum.letter, "targets": datum.targets, "probing": probing.collect::<Value>() })
        });
        let proposals = plan.proposals.iter().map(|it| {
            json!({
                "tag": it.characteristic.tag, "plan": it.plan.value.to_string(),
                "designator": it.designator(), "reason": it.plan.rule,
            })
        });
        let mut whole = json!({
            "context": plan.occasion.context.code(), "lot_size": plan.occasion.lot_size,
            "date": plan.occasion.day, "ratio": plan.occasion.ratio,
            "datums": datums.collect::<Value>(), "steps": null,
            "unmeasurable": plan.unmeasurable().map(Step::tag).collect::<Value>(),
            "not_required": plan.waived.iter().map(|it| it.tag.to_string()).collect::<Value>(),
            "proposals": proposals.collect::<Value>(), "cautions": self.cautions,
        });
        whole["steps"] = steps.collect();
        whole.serialize(serializer)
    }
}
