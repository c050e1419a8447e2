//! A measurement plan: what is measured, how, with what and in which order (QIF 3.0 §8).

use std::num::NonZeroU32;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::{CodeOrUserDefined, VerificationContext, VerificationMethod, VerificationPlan};
use hextag_model::{Bill, Characteristic, Feature, FeatureType, Instance, Requirement};
use rustc_hash::FxHashMap;

use crate::equipment::{Device, ProbingPlan};

/// A choice that the planner made, with its reason in words.
#[derive(Debug, Clone, PartialEq)]
pub struct WithReason<T> {
    pub value: T,
    pub reason: String,
}

/// The settings with which a plan is generated.
#[derive(Debug, Clone)]
pub struct PlanSettings {
    pub verification_context: CodeOrUserDefined<VerificationContext>,
    pub lot_size: Option<NonZeroU32>,
    /// The ISO 8601 date on which a device must be in calibration.
    pub inspection_date: String,
    /// The smallest acceptable ratio of a tolerance to a device's error, such as 10 for 10:1.
    pub min_accuracy_ratio: f64,
}

#[derive(Debug)]
pub struct MeasurementPlan<'a> {
    pub bill: &'a Bill,
    pub settings: &'a PlanSettings,
    /// The UUID of the rule set that the plan was generated with.
    pub rules_uuid: Option<hextag_mbc::Uuid>,
    pub devices: &'a [Device],
    /// The datums, in the order in which they are established.
    pub datum_steps: Vec<DatumStep<'a>>,
    /// One step for each instance that must be verified, in working order.
    pub steps: Vec<MeasurementStep<'a>>,
    /// The features on which points are taken, without duplicates.
    pub probed_features: Vec<ProbedFeature<'a>>,
    /// The characteristics whose method is NVMR, which means that no verification is required.
    pub waived_characteristics: Vec<&'a Characteristic>,
    pub proposed_plans: Vec<ProposedVerificationPlan<'a>>,
}

#[derive(Debug)]
pub struct DatumStep<'a> {
    pub letter: &'a str,
    /// Indexes into the plan's features.
    pub feature_indexes: Vec<usize>,
    /// The labels of the datum's targets. A target may have no feature.
    pub target_labels: Vec<&'a str>,
}

impl DatumStep<'_> {
    /// The targets as text, such as `targets A1, A2`.
    pub fn targets_text(&self) -> Option<String> {
        (!self.target_labels.is_empty())
            .then(|| format!("targets {}", self.target_labels.join(", ")))
    }
}

#[derive(Debug)]
pub struct MeasurementStep<'a> {
    pub characteristic: &'a Characteristic,
    pub instance: &'a Instance,
    /// An index into the plan's datums, if the instance is on a datum feature.
    pub datum_index: Option<usize>,
    pub method: WithReason<VerificationMethod>,
    /// The gage, machine or procedure that the characteristic's verification plan names.
    pub method_detail: Option<String>,
    /// The other methods that the characteristic's verification plans allow.
    pub alternative_methods: Vec<VerificationMethod>,
    pub equipment: EquipmentChoice,
    /// The index of each device that cannot measure the instance, with the reason.
    pub rejected_devices: Vec<WithReason<usize>>,
    pub sample_size: WithReason<SampleSize>,
    /// Indexes into the plan's features. A method that takes no points has none.
    pub feature_indexes: Vec<usize>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum EquipmentChoice {
    /// An index into the plan's devices, and the ratio of the tolerance to that device's error.
    Chosen(WithReason<usize>, Option<f64>),
    /// There is no list of equipment.
    NoEquipmentList,
    /// The method has no class of device.
    NoDeviceClass,
    /// No listed device can measure the instance.
    NoCapableDevice,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SampleSize {
    PartCount(u32),
    /// Every part of a lot whose size is not given.
    WholeLot,
    /// The sample size cannot be computed, so a person must decide it.
    Undetermined,
}

#[derive(Debug)]
pub struct ProbedFeature<'a> {
    pub feature: &'a Feature,
    pub extent: FeatureExtent,
    pub probing: ProbingPlan,
}

/// The area and length of a feature as rules see them, in millimeters.
#[derive(Debug, Clone, Copy, Default)]
pub struct FeatureExtent {
    pub area_mm2: Option<f64>,
    pub length_mm: Option<f64>,
}

impl FeatureExtent {
    /// The extent of a feature that has no faces, calculated from its nominal sizes.
    pub fn from_nominal_size(feature: &Feature) -> Option<Self> {
        let size = feature.size_mm?;
        let circumference = std::f64::consts::PI * size;
        let (area, length) = match feature.feature_type {
            FeatureType::Cylinder => {
                (Some(circumference * feature.length_mm?), size.hypot(feature.length_mm?))
            }
            FeatureType::Circle => (None, circumference),
            _ => return None,
        };
        Some(Self { area_mm2: area, length_mm: Some(length) })
    }
}

/// A verification plan that is suggested for a characteristic.
#[derive(Debug)]
pub struct ProposedVerificationPlan<'a> {
    pub characteristic: &'a Characteristic,
    pub plan: WithReason<VerificationPlan>,
}

impl MeasurementPlan<'_> {
    /// Groups consecutive steps that share a method and a device, and are either all on datum
    /// features or all not.
    pub fn steps_by_operation(&self) -> impl Iterator<Item = &[MeasurementStep<'_>]> {
        let key = |step: &MeasurementStep| (step.datum_index.is_some(), step.operation_key());
        self.steps.chunk_by(move |a, b| key(a) == key(b))
    }

    pub fn device_for(&self, step: &MeasurementStep) -> Option<&Device> {
        step.device_index().map(|index| &self.devices[index])
    }

    pub fn unmeasurable_steps(&self) -> impl Iterator<Item = &MeasurementStep<'_>> {
        self.steps.iter().filter(|step| step.equipment == EquipmentChoice::NoCapableDevice)
    }

    /// Each distinct warning, with the tags of the affected instances.
    pub fn warnings_with_tags(&self) -> Vec<(&Diagnostic, Vec<String>)> {
        let mut warnings: Vec<(&Diagnostic, Vec<String>)> = Vec::new();
        let mut index_by_warning = FxHashMap::default();
        for step in &self.steps {
            let feature_warnings = step
                .feature_indexes
                .iter()
                .flat_map(|&index| &self.probed_features[index].probing.warnings);
            for warning in step.warnings.iter().chain(feature_warnings) {
                let index = *index_by_warning.entry(warning).or_insert(warnings.len());
                if index == warnings.len() {
                    warnings.push((warning, Vec::new()));
                }
                let (_, tags) = &mut warnings[index];
                let tag = step.tag();
                if tags.last() != Some(&tag) {
                    tags.push(tag);
                }
            }
        }
        warnings
    }
}

impl MeasurementStep<'_> {
    pub fn tag(&self) -> String {
        self.characteristic.instance_tag(self.instance).to_string()
    }

    pub fn requirement(&self) -> &Requirement {
        self.characteristic.requirement_for(self.instance)
    }

    pub fn device_index(&self) -> Option<usize> {
        if let EquipmentChoice::Chosen(device, _) = &self.equipment {
            Some(device.value)
        } else {
            None
        }
    }

    /// A sort key that is equal for steps that are done together. Steps with no capable device sort
    /// last.
    pub fn operation_key(&self) -> (bool, usize, usize) {
        let device = self.device_index().unwrap_or(usize::MAX);
        (self.equipment == EquipmentChoice::NoCapableDevice, device, self.method.value as usize)
    }
}

impl ProbedFeature<'_> {
    /// The probing as text, such as `12 points, BIRDCAGE, MINMAX`.
    pub fn probing_summary(&self) -> String {
        let ProbingPlan { point_count: points, strategies, algorithms, .. } = &self.probing;
        let points = points.iter().map(|count| match count.value {
            1 => "1 point".to_owned(),
            number => format!("{number} points"),
        });
        let choices = strategies.iter().chain(algorithms).map(|choice| choice.value.clone());
        points.chain(choices).collect::<Vec<_>>().join(", ")
    }
}

impl ProposedVerificationPlan<'_> {
    /// The designator with the proposed plan added. It includes the existing augmentations, because
    /// setting a designator replaces all augmentations.
    pub fn designator(&self) -> String {
        let mut augmentations = self.characteristic.augmentations.clone();
        augmentations.verification_plans.push(self.plan.value.clone());
        augmentations.designator_for(&self.characteristic.tag)
    }
}

impl std::fmt::Display for SampleSize {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::PartCount(number) => number.fmt(f),
            Self::WholeLot => f.write_str("all"),
            Self::Undetermined => f.write_str("undetermined"),
        }
    }
}
