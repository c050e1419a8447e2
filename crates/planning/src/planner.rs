//! Makes a measurement plan from a bill (the list of a part's characteristics), a company's rules
//! and its equipment (QIF 3.0 §5.2).

mod ability;
mod datums;
mod devices;
mod measuring_task;
mod methods;
mod rejection;
mod sample_size;

use std::collections::hash_map::Entry;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::VerificationMethod;
use hextag_model::{Bill, DatumFeature, Feature, Instance, Requirement};
use hextag_plan::equipment::{Device, RuleInputs};
use hextag_plan::planned::{
    DatumStep, FeatureExtent, MeasurementPlan, PlanSettings, ProbedFeature,
};
use hextag_plan::rules::RuleSet;
use hextag_spc::required_instances;
use hextag_stats::InspectionSeverity;
use rustc_hash::FxHashMap;

use datums::DatumOrder;

/// The sizes of a part and its features, taken from its shape. Lengths are in millimeters.
#[derive(Debug, Default)]
pub struct PartExtents {
    /// The sides of the part's bounding box, longest first.
    pub bounding_box_mm: Option<[f64; 3]>,
    /// Each feature's extent, by the feature's id.
    pub extent_by_feature_id: FxHashMap<String, FeatureExtent>,
}

pub struct Planner<'a> {
    pub bill: &'a Bill,
    pub datum_features: &'a [DatumFeature],
    pub extents: &'a PartExtents,
    /// `None` if there is no equipment list. Then no device is chosen.
    pub devices: Option<&'a [Device]>,
    pub rules: &'a RuleSet,
    pub settings: &'a PlanSettings,
    pub inspection_severity: InspectionSeverity,
    /// A category that the user chooses, and that rules can query.
    pub sampling_category: u32,
    /// Whether a characteristic with no verification plan gets a proposed plan.
    pub proposes_plans: bool,
}

/// The features on which points are taken. Each is probed once, for all its requirements.
#[derive(Default)]
struct ProbedFeatures<'a> {
    features: Vec<ProbedFeature<'a>>,
    index_by_id: FxHashMap<&'a str, usize>,
}

impl<'a> Planner<'a> {
    pub fn make_plan(&self) -> Result<MeasurementPlan<'a>, Diagnostic> {
        let planned_characteristics: Vec<_> = self
            .bill
            .active_characteristics()
            .filter(|characteristic| !self.applicable_plans_for(characteristic).are_waived())
            .collect();
        let datum_order = DatumOrder::new(&planned_characteristics, self.datum_features);
        let mut probed_features = ProbedFeatures::default();
        let mut steps = Vec::new();
        let mut waived_characteristics = Vec::new();
        let mut proposals = Vec::new();
        for characteristic in self.bill.active_characteristics() {
            let instances: Vec<_> = required_instances(characteristic)
                .map(|(_, instance)| {
                    let requirement = characteristic.requirement_for(instance);
                    (instance, self.rule_inputs_by_feature(requirement, instance, &datum_order))
                })
                .collect();
            if instances.is_empty() {
                continue;
            }
            let mut plans = self.applicable_plans_for(characteristic);
            if self.proposes_plans && plans.is_empty() {
                let proposal = self.propose_plan(characteristic, &instances)?;
                plans.adopt(proposal.plan.value.clone());
                proposals.push(proposal);
            }
            if plans.are_waived() {
                waived_characteristics.push(characteristic);
                continue;
            }
            for (instance, rule_inputs_by_feature) in instances {
                let mut step =
                    self.plan_step(characteristic, instance, &plans, &rule_inputs_by_feature)?;
                step.datum_index = datum_order.last_datum_index(&instance.features);
                if probes_points(step.method.value) {
                    for rule_inputs in &rule_inputs_by_feature {
                        step.feature_indexes.extend(probed_features.add(rule_inputs, self.rules)?);
                    }
                }
                steps.push(step);
            }
        }
        steps.sort_by_key(|step| (step.datum_index.unwrap_or(usize::MAX), step.operation_key()));
        let mut datum_steps = Vec::new();
        for datum in &datum_order.datums {
            let mut feature_indexes = Vec::new();
            for feature in &datum.features {
                let rule_inputs = self.rule_inputs(datum.first_requirement, Some(feature), true);
                feature_indexes.extend(probed_features.add(&rule_inputs, self.rules)?);
            }
            feature_indexes.dedup();
            let definitions =
                self.datum_features.iter().filter(|definition| definition.letter == datum.letter);
            let targets = definitions
                .flat_map(|definition| &definition.target_uses)
                .map(|target_use| target_use.target.label.as_str())
                .collect();
            datum_steps.push(DatumStep {
                letter: datum.letter,
                feature_indexes,
                target_labels: targets,
            });
        }
        Ok(MeasurementPlan {
            bill: self.bill,
            settings: self.settings,
            rules_uuid: self.rules.uuid,
            devices: self.devices.unwrap_or_default(),
            datum_steps,
            steps,
            probed_features: probed_features.features,
            waived_characteristics,
            proposed_plans: proposals,
        })
    }

    /// The inputs for each of the instance's features. An instance with no features has one set.
    fn rule_inputs_by_feature(
        &self,
        requirement: &'a Requirement,
        instance: &'a Instance,
        datum_order: &DatumOrder,
    ) -> Vec<RuleInputs<'a>> {
        if instance.features.is_empty() {
            return vec![self.rule_inputs(requirement, None, false)];
        }
        instance
            .features
            .iter()
            .map(|feature| {
                let is_datum = datum_order.first_datum_index(feature).is_some();
                self.rule_inputs(requirement, Some(feature), is_datum)
            })
            .collect()
    }

    fn rule_inputs(
        &self,
        requirement: &'a Requirement,
        feature: Option<&'a Feature>,
        is_datum: bool,
    ) -> RuleInputs<'a> {
        let mesh_extent =
            feature.and_then(|feature| self.extents.extent_by_feature_id.get(&feature.id)).copied();
        let FeatureExtent { area_mm2: area, length_mm: length } =
            mesh_extent.or_else(|| FeatureExtent::from_nominal_size(feature?)).unwrap_or_default();
        RuleInputs {
            requirement,
            feature,
            is_datum,
            feature_area_mm2: area,
            feature_length_mm: length,
            part_size_mm: self.extents.bounding_box_mm,
            part_mass: None,
            shape_class: None,
            sampling_category: self.sampling_category,
        }
    }
}

impl<'a> ProbedFeatures<'a> {
    /// Adds the feature of `rule_inputs`, or merges its probing into the existing entry. Returns the
    /// feature's index, or `None` if there is no feature.
    fn add(
        &mut self,
        rule_inputs: &RuleInputs<'a>,
        rules: &RuleSet,
    ) -> Result<Option<usize>, Diagnostic> {
        let Some(feature) = rule_inputs.feature else { return Ok(None) };
        let probing = rules.probing_for(rule_inputs)?;
        Ok(Some(match self.index_by_id.entry(&feature.id) {
            Entry::Occupied(entry) => {
                self.features[*entry.get()].probing.merge(probing);
                *entry.get()
            }
            Entry::Vacant(entry) => {
                let extent = FeatureExtent {
                    area_mm2: rule_inputs.feature_area_mm2,
                    length_mm: rule_inputs.feature_length_mm,
                };
                self.features.push(ProbedFeature { feature, extent, probing });
                *entry.insert(self.features.len() - 1)
            }
        }))
    }
}

fn probes_points(method: VerificationMethod) -> bool {
    use VerificationMethod::*;
    matches!(method, CoordinateMeasurement | Probing | Scanning | Optical)
}
