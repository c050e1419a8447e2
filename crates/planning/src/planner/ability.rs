//! Which methods a class of device serves (MBC Annexes G and J), and which requirements it
//! can measure.

use hextag_mbc::VerificationMethod::{self, *};
use hextag_model::{
    CharacteristicFamily, CharacteristicKind, FeatureType, MaterialSide, QuantityKind,
};
use hextag_plan::equipment::{Device, RuleInputs};

use super::rejection::Rejection;

/// What a class of device can measure.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum MeasuringAbility {
    /// Points in space, as with a CMM.
    Coordinates,
    /// Edges in a plane, as with an optical comparator.
    Outline,
    /// Inside and outside sizes, and depths.
    Caliper,
    /// Sizes between two opposed points, but no depths.
    Micrometer,
    /// Sizes and threads, as with a length measuring machine.
    LengthMachine,
    Angles,
    /// Angles, and the straightness, flatness and orientation that are derived from angles.
    Autocollimator,
    /// The one requirement for which the gage was made.
    Gage,
}

/// Each of QIF's device classes, with the methods that it serves and what it can measure.
const DEVICE_CLASSES: [(&str, &[VerificationMethod], MeasuringAbility); 13] = [
    ("CMM", &[CoordinateMeasurement, Probing], MeasuringAbility::Coordinates),
    ("LASER_RADAR", &[CoordinateMeasurement, Scanning], MeasuringAbility::Coordinates),
    ("UNIVERSAL_LENGTH_MEASURING", &[CoordinateMeasurement], MeasuringAbility::LengthMachine),
    ("AUTOCOLLIMATOR", &[CoordinateMeasurement], MeasuringAbility::Autocollimator),
    ("COMPUTED_TOMOGRAPHY", &[Scanning], MeasuringAbility::Coordinates),
    ("LASER_TRACKER", &[Scanning], MeasuringAbility::Coordinates),
    ("THEODOLITE", &[Scanning], MeasuringAbility::Coordinates),
    ("MICROSCOPE", &[Optical], MeasuringAbility::Outline),
    ("OPTICAL_COMPARATOR", &[Optical], MeasuringAbility::Outline),
    ("CALIPER", &[Handheld], MeasuringAbility::Caliper),
    ("MICROMETER", &[Handheld], MeasuringAbility::Micrometer),
    ("SINE_BAR", &[Handheld], MeasuringAbility::Angles),
    ("GAGE", &[FunctionalGage], MeasuringAbility::Gage),
];

#[derive(Clone, Copy)]
pub(super) struct DeviceClassProperties {
    pub methods: &'static [VerificationMethod],
    pub ability: MeasuringAbility,
}

pub(super) fn device_class_properties(device: &Device) -> Option<DeviceClassProperties> {
    let &(_, methods, ability) =
        DEVICE_CLASSES.iter().find(|(class, ..)| device.belongs_to_class(class))?;
    Some(DeviceClassProperties { methods, ability })
}

pub(super) fn has_device_class(method: VerificationMethod) -> bool {
    DEVICE_CLASSES.iter().any(|(_, methods, _)| methods.contains(&method))
}

/// Whether the requirement is a length between two opposed points.
pub(super) fn is_length_between_two_points(rule_inputs_by_feature: &[RuleInputs]) -> bool {
    use CharacteristicKind::*;
    let mut feature_types = rule_inputs_by_feature
        .iter()
        .filter_map(|rule_inputs| rule_inputs.feature)
        .map(|feature| feature.feature_type);
    // A fillet has no opposed points, and a cone has no single size.
    let lacks_two_point_size =
        |feature_type| matches!(feature_type, FeatureType::PartialCylinder | FeatureType::Cone);
    match rule_inputs_by_feature[0].requirement.kind {
        Diameter if rule_inputs_by_feature.len() == 1 => !feature_types.any(lacks_two_point_size),
        Diameter | SphericalDiameter | Square | Width | Length | Height | Thickness | Depth => true,
        DistanceBetween | DistanceFrom => {
            feature_types.all(|feature_type| feature_type == FeatureType::Plane)
        }
        _ => false,
    }
}

/// Whether the measured feature is internal or external.
pub(super) fn feature_side(rule_inputs_by_feature: &[RuleInputs]) -> Option<MaterialSide> {
    rule_inputs_by_feature.iter().find_map(|rule_inputs| rule_inputs.feature?.material_side)
}

impl MeasuringAbility {
    /// Why `device`, which has this ability, cannot measure the requirement.
    pub fn why_unsuitable(
        self,
        device: &Device,
        rule_inputs_by_feature: &[RuleInputs],
    ) -> Option<Rejection> {
        use CharacteristicKind::*;
        let kind = rule_inputs_by_feature[0].requirement.kind;
        let family = kind.family();
        let is_dimension =
            matches!(family.quantity_kind(), Some(QuantityKind::Length | QuantityKind::Angle));
        let is_angle = family.quantity_kind() == Some(QuantityKind::Angle)
            || matches!(kind, Angularity | ConicalTaper | FlatTaper);
        let can_measure = match self {
            // Only a person can tell what a note or a weld needs, so no device is ruled out.
            _ if matches!(family, CharacteristicFamily::Attribute | CharacteristicFamily::Weld) => {
                true
            }
            Self::Coordinates => is_dimension || family.is_geometric(),
            Self::Outline => {
                is_dimension && kind != Depth
                    || matches!(
                        family,
                        CharacteristicFamily::Orientation
                            | CharacteristicFamily::Location
                            | CharacteristicFamily::Thread
                    )
                    || matches!(kind, Straightness | Circularity | LineProfile)
            }
            Self::Caliper => is_length_between_two_points(rule_inputs_by_feature),
            Self::Micrometer => {
                is_length_between_two_points(rule_inputs_by_feature) && kind != Depth
            }
            Self::LengthMachine => {
                is_length_between_two_points(rule_inputs_by_feature) && kind != Depth
                    || kind == Thread
            }
            Self::Angles => is_angle,
            Self::Autocollimator => {
                is_angle
                    || family == CharacteristicFamily::Orientation
                    || matches!(kind, Straightness | Flatness)
            }
            Self::Gage => family != CharacteristicFamily::SurfaceTexture,
        };
        if !can_measure {
            return Some(Rejection::CannotMeasure(kind));
        }
        match (device.measurable_side, feature_side(rule_inputs_by_feature)) {
            (Some(device_side), Some(side)) if device_side != side => {
                Some(Rejection::MeasuresOnly(device_side))
            }
            _ => None,
        }
    }
}
