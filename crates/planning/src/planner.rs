//! Makes a measurement plan from a bill, a company's rules and its equipment (QIF 5.2).

mod capability;
mod datums;
mod devices;
mod measuring_task;
mod methods;
mod sample_size;

use std::collections::hash_map::Entry;

use hextag_mbc::Method;
use hextag_plan::equipment::{Device, Situation};
use hextag_plan::planned::{DatumStep, Extent, Occasion, Plan, Probed};
use hextag_plan::rules::{RuleError, Rules};
use hextag_model::{Bill, DatumFeature, Feature, Form, Instance, Requirement};
use hextag_spc::required_instances;
use hextag_stats::Severity;
use rustc_hash::FxHashMap;

use datums::DatumOrder;

/// The sizes of a part and its features, taken from its shape. Lengths are in millimeters.
#[derive(Debug, Default)]
pub struct PartExtents {
    /// The sides of the part's bounding box, longest first.
    pub bounding_box: Option<[f64; 3]>,
    /// By the feature's id.
    pub features: FxHashMap<String, Extent>,
}

pub struct Planner<'a> {
    pub bill: &'a Bill,
    pub datum_features: &'a [DatumFeature],
    pub extents: &'a PartExtents,
    /// `None` if there is no equipment list. Then no device is chosen.
    pub devices: Option<&'a [Device]>,
    pub rules: &'a Rules,
    pub parameters: &'a Occasion,
    pub severity: Severity,
    /// A category that the user chooses, and that rules can ask for.
    pub sampling_category: u32,
    /// Whether a characteristic with no verification plan gets one proposed.
    pub proposes_plans: bool,
}

/// The features on which points are taken. Each is probed once, for all its requirements.
#[derive(Default)]
struct ProbedFeatures<'a> {
    features: Vec<Probed<'a>>,
    index_by_id: FxHashMap<&'a str, usize>,
}

impl<'a> Planner<'a> {
    pub fn plan(&self) -> Result<Plan<'a>, RuleError> {
        let planned: Vec<_> = self
            .bill
            .active()
            .filter(|characteristic| !self.plans_for(characteristic).are_waived())
            .collect();
        let datums = DatumOrder::new(&planned, self.datum_features);
        let mut probed = ProbedFeatures::default();
        let mut steps = Vec::new();
        let mut waived = Vec::new();
        let mut proposals = Vec::new();
        for characteristic in self.bill.active() {
            let instances: Vec<_> = required_instances(characteristic)
                .map(|(_, instance)| {
                    let requirement = characteristic.requirement_of(instance);
                    (instance, self.situations(requirement, instance, &datums))
                })
                .collect();
            if instances.is_empty() {
                continue;
            }
            let mut plans = self.plans_for(characteristic);
            if self.proposes_plans && plans.is_empty() {
                let proposal = self.propose_plan(characteristic, &instances)?;
                plans.adopt(proposal.plan.value.clone());
                proposals.push(proposal);
            }
            if plans.are_waived() {
                waived.push(characteristic);
                continue;
            }
            for (instance, situations) in instances {
                let mut step = self.plan_step(characteristic, instance, &plans, &situations)?;
                step.datum = datums.last_datum_of(&instance.features);
                if takes_points(step.method.value) {
                    for situation in &situations {
                        step.features.extend(probed.add(situation, self.rules)?);
                    }
                }
                steps.push(step);
            }
        }
        steps.sort_by_key(|step| (step.datum.unwrap_or(usize::MAX), step.group()));
        let mut datum_steps = Vec::new();
        for datum in &datums.ordered {
            let mut features = Vec::new();
            for feature in &datum.features {
                let situation = self.situation(datum.first_requirement, Some(feature), true);
                features.extend(probed.add(&situation, self.rules)?);
            }
            features.dedup();
            let definitions =
                self.datum_features.iter().filter(|definition| definition.letter == datum.letter);
            let targets = definitions
                .flat_map(|definition| &definition.targets)
                .map(|target_use| target_use.target.label.as_str())
                .collect();
            datum_steps.push(DatumStep { letter: datum.letter, features, targets });
        }
        Ok(Plan {
            bill: self.bill,
            occasion: self.parameters,
            rules: self.rules.uuid,
            devices: self.devices.unwrap_or_default(),
            datums: datum_steps,
            steps,
            features: probed.features,
            waived,
            proposals,
        })
    }

    /// What the rules are asked about: one situation for each of the instance's features, and at least one.
    fn situations(
        &self,
        requirement: &'a Requirement,
        instance: &'a Instance,
        datums: &DatumOrder,
    ) -> Vec<Situation<'a>> {
        if instance.features.is_empty() {
            return vec![self.situation(requirement, None, false)];
        }
        instance
            .features
            .iter()
            .map(|feature| {
                let is_datum = datums.index_of(feature).is_some();
                self.situation(requirement, Some(feature), is_datum)
            })
            .collect()
    }

    fn situation(
        &self,
        requirement: &'a Requirement,
        feature: Option<&'a Feature>,
        is_datum: bool,
    ) -> Situation<'a> {
        let from_mesh = feature.and_then(|feature| self.extents.features.get(&feature.id)).copied();
        let Extent { area, length } =
            from_mesh.or_else(|| nominal_extent(feature?)).unwrap_or_default();
        Situation {
            requirement,
            feature,
            is_datum,
            area,
            length,
            part_size: self.extents.bounding_box,
            part_mass: None,
            shape_class: None,
            sampling_category: self.sampling_category,
        }
    }
}

impl<'a> ProbedFeatures<'a> {
    /// Returns the index of the situation's feature, if it has one.
    fn add(
        &mut self,
        situation: &Situation<'a>,
        rules: &Rules,
    ) -> Result<Option<usize>, RuleError> {
        let Some(feature) = situation.feature else { return Ok(None) };
        let probing = rules.probing(situation)?;
        Ok(Some(match self.index_by_id.entry(&feature.id) {
            Entry::Occupied(entry) => {
                self.features[*entry.get()].probing.join(probing);
                *entry.get()
            }
            Entry::Vacant(entry) => {
                let extent = Extent { area: situation.area, length: situation.length };
                self.features.push(Probed { feature, extent, probing });
                *entry.insert(self.features.len() - 1)
            }
        }))
    }
}

fn takes_points(method: Method) -> bool {
    use Method::*;
    matches!(method, CoordinateMeasurement | Probing | Scanning | Optical)
}

/// The extent of a feature that has no faces, calculated from its nominal sizes.
fn nominal_extent(feature: &Feature) -> Option<Extent> {
    let size = feature.size?;
    let circumference = std::f64::consts::PI * size;
    let (area, length) = match feature.form {
        Form::Cylinder => (Some(circumference * feature.length?), size.hypot(feature.length?)),
        Form::Circle => (None, circumference),
        _ => return None,
    };
    Some(Extent { area, length: Some(length) })
}
