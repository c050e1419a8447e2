//! Makes a measurement plan from a bill (the list of a part's characteristics), a company's rules
//! and its equipment (QIF 3.0 §5.2).

mod capability;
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
use hextag_plan::equipment::{Device, RuleContext};
use hextag_plan::planned::{
    DatumStep, FeatureExtent, MeasurementPlan, PlanParameters, ProbedFeature,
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
    pub bounding_box: Option<[f64; 3]>,
    /// Each feature's extent, by the feature's id.
    pub features: FxHashMap<String, FeatureExtent>,
}

pub struct Planner<'a> {
    pub bill: &'a Bill,
    pub datum_features: &'a [DatumFeature],
    pub extents: &'a PartExtents,
    /// `None` if there is no equipment list. Then no device is chosen.
    pub devices: Option<&'a [Device]>,
    pub rules: &'a RuleSet,
    pub parameters: &'a PlanParameters,
    pub severity: InspectionSeverity,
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
    pub fn plan(&self) -> Result<MeasurementPlan<'a>, Diagnostic> {
        let planned_characteristics: Vec<_> = self
            .bill
            .active()
            .filter(|characteristic| !self.plans_for(characteristic).are_waived())
            .collect();
        let datum_order = DatumOrder::new(&planned_characteristics, self.datum_features);
        let mut probed_features = ProbedFeatures::default();
        let mut steps = Vec::new();
        let mut waived_characteristics = Vec::new();
        let mut proposals = Vec::new();
        for characteristic in self.bill.active() {
            let instances: Vec<_> = required_instances(characteristic)
                .map(|(_, instance)| {
                    let requirement = characteristic.requirement_for(instance);
                    (instance, self.rule_contexts(requirement, instance, &datum_order))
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
                waived_characteristics.push(characteristic);
                continue;
            }
            for (instance, rule_contexts) in instances {
                let mut step = self.plan_step(characteristic, instance, &plans, &rule_contexts)?;
                step.datum_index = datum_order.last_datum_of(&instance.features);
                if takes_points(step.method.value) {
                    for rule_context in &rule_contexts {
                        step.feature_indexes.extend(probed_features.add(rule_context, self.rules)?);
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
                let rule_context = self.rule_context(datum.first_requirement, Some(feature), true);
                feature_indexes.extend(probed_features.add(&rule_context, self.rules)?);
            }
            feature_indexes.dedup();
            let definitions =
                self.datum_features.iter().filter(|definition| definition.letter == datum.letter);
            let targets = definitions
                .flat_map(|definition| &definition.targets)
                .map(|target_use| target_use.target.label.as_str())
                .collect();
            datum_steps.push(DatumStep { letter: datum.letter, feature_indexes, targets });
        }
        Ok(MeasurementPlan {
            bill: self.bill,
            parameters: self.parameters,
            rules_uuid: self.rules.uuid,
            devices: self.devices.unwrap_or_default(),
            datums: datum_steps,
            steps,
            features: probed_features.features,
            waived: waived_characteristics,
            proposals,
        })
    }

    /// One context for each of the instance's features, or a single one if it has no features.
    fn rule_contexts(
        &self,
        requirement: &'a Requirement,
        instance: &'a Instance,
        datum_order: &DatumOrder,
    ) -> Vec<RuleContext<'a>> {
        if instance.features.is_empty() {
            return vec![self.rule_context(requirement, None, false)];
        }
        instance
            .features
            .iter()
            .map(|feature| {
                let is_datum = datum_order.index_of(feature).is_some();
                self.rule_context(requirement, Some(feature), is_datum)
            })
            .collect()
    }

    fn rule_context(
        &self,
        requirement: &'a Requirement,
        feature: Option<&'a Feature>,
        is_datum: bool,
    ) -> RuleContext<'a> {
        let mesh_extent =
            feature.and_then(|feature| self.extents.features.get(&feature.id)).copied();
        let FeatureExtent { area, length } =
            mesh_extent.or_else(|| FeatureExtent::from_nominal_size(feature?)).unwrap_or_default();
        RuleContext {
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
    /// Adds the context's feature, or merges its probing into the existing entry. Returns the
    /// feature's index, or `None` if the context has no feature.
    fn add(
        &mut self,
        rule_context: &RuleContext<'a>,
        rules: &RuleSet,
    ) -> Result<Option<usize>, Diagnostic> {
        let Some(feature) = rule_context.feature else { return Ok(None) };
        let probing = rules.probing_for(rule_context)?;
        Ok(Some(match self.index_by_id.entry(&feature.id) {
            Entry::Occupied(entry) => {
                self.features[*entry.get()].probing.merge(probing);
                *entry.get()
            }
            Entry::Vacant(entry) => {
                let extent = FeatureExtent { area: rule_context.area, length: rule_context.length };
                self.features.push(ProbedFeature { feature, extent, probing });
                *entry.insert(self.features.len() - 1)
            }
        }))
    }
}

fn takes_points(method: VerificationMethod) -> bool {
    use VerificationMethod::*;
    matches!(method, CoordinateMeasurement | Probing | Scanning | Optical)
}
