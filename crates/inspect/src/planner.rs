//! From a bill, a company's rules and its equipment to a measurement plan (QIF 5.2).

mod ability;
mod datums;
mod demand;
mod devices;
mod methods;
mod samples;

use std::collections::hash_map::Entry;

use hextag_mbc::Method;
use hextag_model::equipment::{Device, Situation};
use hextag_model::planned::{DatumStep, Extent, Occasion, Plan, Probed};
use hextag_model::rules::{RuleError, Rules};
use hextag_model::{Bill, DatumFeature, Feature, Form, Requirement};
use hextag_stats::Severity;
use rustc_hash::FxHashMap;

use crate::disposition::choose::required;
use datums::Datums;

/// The sizes of a part and its features, from its shape. Lengths are in millimetres.
#[derive(Debug, Default)]
pub struct Extents {
    /// The sides of the box around it, longest first.
    pub part: Option<[f64; 3]>,
    /// By the feature's id.
    pub features: FxHashMap<String, Extent>,
}

pub struct Planner<'a> {
    pub bill: &'a Bill,
    pub datum_features: &'a [DatumFeature],
    pub extents: &'a Extents,
    /// `None` if there is no list, so that no device is chosen.
    pub devices: Option<&'a [Device]>,
    pub rules: &'a Rules,
    pub occasion: &'a Occasion,
    pub severity: Severity,
    pub sampling_category: u32,
    /// Whether a characteristic with no verification plan gets one proposed.
    pub proposes: bool,
}

/// The features on which points are taken. Each is probed once, for all that is asked of it.
#[derive(Default)]
struct Probes<'a> {
    all: Vec<Probed<'a>>,
    places: FxHashMap<&'a str, usize>,
}

impl<'a> Planner<'a> {
    pub fn plan(&self) -> Result<Plan<'a>, RuleError> {
        let planned: Vec<_> =
            self.bill.active().filter(|whole| !self.plans_of(whole).are_waived()).collect();
        let datums = Datums::of(&planned, self.datum_features);
        let mut probes = Probes::default();
        let (mut steps, mut waived, mut proposals) = (Vec::new(), Vec::new(), Vec::new());
        for whole in self.bill.active() {
            let situations = |(_, instance)| {
                (instance, self.situations(whole.requirement_of(instance), instance, &datums))
            };
            let instances: Vec<_> = required(whole).map(situations).collect();
            if instances.is_empty() {
                continue;
            }
            let mut plans = self.plans_of(whole);
            if self.proposes && plans.is_empty() {
                let proposal = self.propose(whole, &instances)?;
                plans.adopt(proposal.plan.value.clone());
                proposals.push(proposal);
            }
            if plans.are_waived() {
                waived.push(whole);
                continue;
            }
            for (instance, situations) in instances {
                let mut step = self.step(whole, instance, &plans, &situations)?;
                step.datum = datums.under(&instance.features);
                if takes_points(step.method.value) {
                    for situation in &situations {
                        step.features.extend(probes.add(situation, self.rules)?);
                    }
                }
                steps.push(step);
            }
        }
        steps.sort_by_key(|step| (step.datum.unwrap_or(usize::MAX), step.group()));
        let mut established = Vec::new();
        for datum in &datums.ordered {
            let mut features = Vec::new();
            for feature in &datum.features {
                let situation = self.situation(datum.cited_by, Some(feature), true);
                features.extend(probes.add(&situation, self.rules)?);
            }
            features.dedup();
            let stated = self.datum_features.iter().filter(|own| own.letter == datum.letter);
            let targets = stated
                .flat_map(|own| &own.targets)
                .map(|used| used.target.label.as_str())
                .collect();
            established.push(DatumStep { letter: datum.letter, features, targets });
        }
        Ok(Plan {
            bill: self.bill,
            occasion: self.occasion,
            rules: self.rules.uuid,
            devices: self.devices.unwrap_or_default(),
            datums: established,
            steps,
            features: probes.all,
            waived,
            proposals,
        })
    }

    /// One for each feature, and at least one.
    fn situations(
        &self,
        requirement: &'a Requirement,
        instance: &'a hextag_model::Instance,
        datums: &Datums,
    ) -> Vec<Situation<'a>> {
        if instance.features.is_empty() {
            return vec![self.situation(requirement, None, false)];
        }
        let each = instance.features.iter();
        each.map(|it| self.situation(requirement, Some(it), datums.place(it).is_some())).collect()
    }

    fn situation(
        &self,
        requirement: &'a Requirement,
        feature: Option<&'a Feature>,
        is_datum: bool,
    ) -> Situation<'a> {
        let meshed = feature.and_then(|feature| self.extents.features.get(&feature.id)).copied();
        let Extent { area, length } =
            meshed.or_else(|| nominal_extent(feature?)).unwrap_or_default();
        Situation {
            requirement,
            feature,
            is_datum,
            area,
            length,
            part_size: self.extents.part,
            part_mass: None,
            shape_class: None,
            sampling_category: self.sampling_category,
        }
    }
}

impl<'a> Probes<'a> {
    fn add(&mut self, at: &Situation<'a>, rules: &Rules) -> Result<Option<usize>, RuleError> {
        let Some(feature) = at.feature else { return Ok(None) };
        let probing = rules.probing(at)?;
        Ok(Some(match self.places.entry(&feature.id) {
            Entry::Occupied(place) => {
                self.all[*place.get()].probing.join(probing);
                *place.get()
            }
            Entry::Vacant(place) => {
                let extent = Extent { area: at.area, length: at.length };
                self.all.push(Probed { feature, extent, probing });
                *place.insert(self.all.len() - 1)
            }
        }))
    }
}

fn takes_points(method: Method) -> bool {
    use Method::*;
    matches!(method, CoordinateMeasurement | Probing | Scanning | Optical)
}

/// Of a feature that has no faces, where its own sizes say.
fn nominal_extent(feature: &Feature) -> Option<Extent> {
    let size = feature.size?;
    let round = std::f64::consts::PI * size;
    let (area, length) = match feature.form {
        Form::Cylinder => (Some(round * feature.length?), size.hypot(feature.length?)),
        Form::Circle => (None, round),
        _ => return None,
    };
    Some(Extent { area, length: Some(length) })
}
