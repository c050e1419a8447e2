//! Evaluates a rule's queries about a requirement, its feature, the part and a device. Results are
//! in the units of the rules.

use std::f64::consts::PI;

use hextag_model::{
    CharacteristicKind, Control, Decimal, FeatureType, MaterialSide, QuantityKind, Tolerance, Unit,
};

use super::RuleSet;
use crate::equipment::{Device, RuleInputs};
use crate::expression::{ExpressionQuery, ExpressionValue, ParameterOwner};
use crate::planned::FeatureExtent;

/// A circle that is shorter than this fraction of its circumference is an arc.
const MIN_FULL_CIRCLE_FRACTION: f64 = 0.99;
/// Computed values keep fewer digits than a double holds, so that 0.254 mm is exactly 0.01 in.
const SIGNIFICANT_DIGITS: i32 = 13;

const FEATURE_TYPES: &str = "PLANE OPPOSITEPARALLELPLANES CYLINDER CYLINDRICALSEGMENT CONE CIRCLE \
    CIRCULARARC TORUS SPHERE LINE POINT OTHERSURFACE";
const FEATURE_PARAMETERS: &str =
    "Diameter Radius Width Length HalfAngle FullAngle MinorDiameter MajorDiameter";
const CHARACTERISTIC_PARAMETERS: &str = "Tolerance ToleranceValue TargetValue Tolerance/MaxValue \
    Tolerance/MinValue MaxValue MinValue MaximumToleranceValue ProjectedToleranceZoneValue";

/// Whether hextag ever classifies a feature as this QIF feature type.
pub fn is_supported_feature_type(feature_type: &str) -> bool {
    FEATURE_TYPES.split(' ').any(|supported_type| supported_type == feature_type)
}

/// Whether hextag can ever supply a value for this query.
pub fn is_supported_query(query: &ExpressionQuery) -> bool {
    let ExpressionQuery::Parameter { owner, path, .. } = query else {
        return !matches!(query, ExpressionQuery::Variable(_));
    };
    let lists_path = |names: &str| names.split(' ').any(|name| name == path);
    match owner {
        ParameterOwner::Feature(_) => lists_path(FEATURE_PARAMETERS),
        ParameterOwner::Characteristic(_) => lists_path(CHARACTERISTIC_PARAMETERS),
        ParameterOwner::Part => bounding_box_side(path).is_some() || is_mass_path(path),
        ParameterOwner::Device(_) => true,
        ParameterOwner::Object { .. } => false,
    }
}

pub(super) struct QueryEvaluator<'a> {
    pub rules: &'a RuleSet,
    pub inputs: &'a RuleInputs<'a>,
    pub device: Option<&'a Device>,
}

impl QueryEvaluator<'_> {
    pub fn evaluate(&self, query: &ExpressionQuery) -> Option<ExpressionValue> {
        let RuleInputs { requirement, feature, .. } = *self.inputs;
        let to_value = |number: Option<Decimal>| number.map(ExpressionValue::Number);
        Some(ExpressionValue::Boolean(match query {
            ExpressionQuery::SamplingCategoryIs(category) => {
                *category == self.inputs.sampling_category
            }
            ExpressionQuery::CharacteristicIs(name) => has_qif_name(requirement.kind, name),
            ExpressionQuery::FeatureTypeIs(name) => self.qif_feature_type() == Some(name),
            ExpressionQuery::ShapeClassIs(name) => {
                self.inputs.shape_class?.eq_ignore_ascii_case(name)
            }
            ExpressionQuery::FeatureIsDatum => self.inputs.is_datum,
            ExpressionQuery::FeatureIsInternal => {
                feature.and_then(|feature| feature.material_side) == Some(MaterialSide::Internal)
            }
            ExpressionQuery::Tolerance => {
                return to_value(self.characteristic_parameter("Tolerance"));
            }
            ExpressionQuery::FeatureLength => return to_value(to_decimal(self.feature_length()?)),
            ExpressionQuery::FeatureArea => return to_value(to_decimal(self.feature_area()?)),
            ExpressionQuery::FeatureSize => return to_value(self.feature_size()),
            ExpressionQuery::Parameter { owner, path, .. } => {
                return to_value(self.parameter_value(owner, path));
            }
            ExpressionQuery::Variable(_) => return None,
        }))
    }

    pub fn qif_feature_type(&self) -> Option<&'static str> {
        let feature = self.inputs.feature?;
        let is_arc = |(length, size): (f64, f64)| length < MIN_FULL_CIRCLE_FRACTION * PI * size;
        Some(match feature.feature_type {
            FeatureType::Plane => "PLANE",
            FeatureType::Slab => "OPPOSITEPARALLELPLANES",
            FeatureType::Cylinder => "CYLINDER",
            FeatureType::PartialCylinder => "CYLINDRICALSEGMENT",
            FeatureType::Cone => "CONE",
            FeatureType::Circle
                if self.inputs.feature_length_mm.zip(feature.size_mm).is_some_and(is_arc) =>
            {
                "CIRCULARARC"
            }
            FeatureType::Circle => "CIRCLE",
            FeatureType::Torus => "TORUS",
            FeatureType::Sphere => "SPHERE",
            FeatureType::Line => "LINE",
            FeatureType::Point => "POINT",
            FeatureType::Other => "OTHERSURFACE",
        })
    }

    /// The feature's length. If the model has no faces, that of a full cylinder or circle is
    /// computed from its nominal size.
    pub fn feature_length(&self) -> Option<f64> {
        let nominal_length = || FeatureExtent::from_nominal_size(self.inputs.feature?)?.length_mm;
        Some(
            self.inputs.feature_length_mm.or_else(nominal_length)?
                / 1000.0
                / self.si_factor(QuantityKind::Length),
        )
    }

    pub fn feature_area(&self) -> Option<f64> {
        let nominal_area = || FeatureExtent::from_nominal_size(self.inputs.feature?)?.area_mm2;
        Some(
            self.inputs.feature_area_mm2.or_else(nominal_area)?
                / 1e6
                / self.si_factor(QuantityKind::Area),
        )
    }

    /// QIF does not define a feature's size. This uses a linear dimension's nominal, otherwise the
    /// feature's diameter or width, otherwise its length.
    fn feature_size(&self) -> Option<Decimal> {
        if let Some(dimension) = self.inputs.requirement.dimension()
            && dimension.unit.quantity_kind() == QuantityKind::Length
            && let Some(nominal) = dimension.nominal.clone().or_else(|| dimension.limits().1)
            && let Some(size) = self.to_rule_unit(&nominal, &dimension.unit, false)
        {
            return Some(size);
        }
        let size = self.inputs.feature.and_then(|feature| feature.size_mm);
        size.and_then(|size| self.millimeters_to_rule_unit(size))
            .or_else(|| to_decimal(self.feature_length()?))
    }

    fn parameter_value(&self, owner: &ParameterOwner, path: &str) -> Option<Decimal> {
        match owner {
            ParameterOwner::Feature(Some(name)) if self.qif_feature_type() != Some(name) => None,
            ParameterOwner::Feature(_) => self.feature_parameter(path),
            ParameterOwner::Characteristic(Some(name))
                if !has_qif_name(self.inputs.requirement.kind, name) =>
            {
                None
            }
            ParameterOwner::Characteristic(_) => self.characteristic_parameter(path),
            ParameterOwner::Device(class) => {
                self.device?.belongs_to_class(class).then(|| self.device_parameter(path))?
            }
            ParameterOwner::Part if is_mass_path(path) => self
                .inputs
                .part_mass
                .and_then(|mass| self.to_rule_unit(&mass.value, &mass.unit, false)),
            ParameterOwner::Part => {
                self.millimeters_to_rule_unit(self.inputs.part_size_mm?[bounding_box_side(path)?])
            }
            ParameterOwner::Object { .. } => None,
        }
    }

    fn feature_parameter(&self, path: &str) -> Option<Decimal> {
        use FeatureType::*;
        let feature = self.inputs.feature?;
        let angle =
            |degrees: f64| to_decimal(degrees.to_radians() / self.si_factor(QuantityKind::Angle));
        self.millimeters_to_rule_unit(match (path, feature.feature_type) {
            ("Diameter", Cylinder | PartialCylinder | Cone | Circle | Sphere)
            | ("Width", Slab)
            | ("MinorDiameter", Torus) => feature.size_mm?,
            ("Radius", Cylinder | PartialCylinder | Circle | Sphere) => feature.size_mm? / 2.0,
            ("MajorDiameter", _) => feature.major_diameter_mm?,
            ("Length", Line) => self.inputs.feature_length_mm?,
            ("Length", _) => feature.length_mm?,
            ("HalfAngle", _) => return angle(feature.half_angle_degrees?),
            ("FullAngle", _) => return angle(2.0 * feature.half_angle_degrees?),
            _ => return None,
        })
    }

    /// QIF's own examples use `Tolerance` and `ToleranceValue` alike for the width of any tolerance.
    fn characteristic_parameter(&self, path: &str) -> Option<Decimal> {
        let asks_for_width = matches!(path, "Tolerance" | "ToleranceValue");
        match &self.inputs.requirement.control {
            Control::Zone(zone) if asks_for_width => {
                self.to_rule_unit(&zone.size, &zone.unit, true)
            }
            Control::Zone(zone) => {
                let quantity = match path {
                    "MaximumToleranceValue" => zone.max_size.as_ref()?,
                    "ProjectedToleranceZoneValue" => zone.projected_height.as_ref()?,
                    _ => return None,
                };
                self.to_rule_unit(&quantity.value, &quantity.unit, true)
            }
            Control::Dimension(dimension) if asks_for_width => {
                let width = match dimension.tolerance.as_ref()? {
                    Tolerance::Fit(_) => {
                        let (lower, upper) = dimension.limits();
                        &upper? - &lower?
                    }
                    Tolerance::Deviations { lower, upper } | Tolerance::Limits { lower, upper } => {
                        upper.as_ref()? - lower.as_ref()?
                    }
                };
                self.to_rule_unit(&width, &dimension.unit, true)
            }
            Control::Dimension(dimension) => {
                if path == "TargetValue" {
                    return self.to_rule_unit(dimension.nominal.as_ref()?, &dimension.unit, false);
                }
                let (lower, upper, is_deviation) = match dimension.tolerance.as_ref()? {
                    Tolerance::Deviations { lower, upper } => (lower.clone(), upper.clone(), true),
                    _ => {
                        let (lower, upper) = dimension.limits();
                        (lower, upper, false)
                    }
                };
                match path.strip_prefix("Tolerance/").unwrap_or(path) {
                    "MaxValue" => self.to_rule_unit(&upper?, &dimension.unit, is_deviation),
                    "MinValue" => self.to_rule_unit(&lower?, &dimension.unit, is_deviation),
                    _ => None,
                }
            }
            Control::Text(_) => None,
        }
    }

    pub fn device_parameter(&self, path: &str) -> Option<Decimal> {
        let device = self.device?;
        match (device.parameters.get(path), path) {
            (Some((value, Some(unit))), _) => self.to_rule_unit(value, unit, false),
            (Some((value, None)), _) => Some(value.clone()),
            // Rules query resolution and accuracy as single numbers, though in QIF each is an
            // element with children.
            (None, "Resolution" | "LinearResolution") => {
                self.millimeters_to_rule_unit(device.resolution_mm?)
            }
            (None, "Accuracy") => self.millimeters_to_rule_unit(
                device.accuracy?.error_at(device.axis_ranges_mm.first().copied().unwrap_or(0.0)),
            ),
            _ => None,
        }
    }

    fn rule_unit(&self, quantity_kind: QuantityKind) -> Option<&Unit> {
        self.rules.units.iter().find(|unit| unit.quantity_kind() == quantity_kind)
    }

    /// The size of the rules' unit for this quantity, in SI units.
    fn si_factor(&self, quantity_kind: QuantityKind) -> f64 {
        match self.rule_unit(quantity_kind) {
            Some(unit) => unit.si_factor().to_f64(),
            None if quantity_kind == QuantityKind::Area => {
                self.si_factor(QuantityKind::Length).powi(2)
            }
            None => 1.0,
        }
    }

    fn millimeters_to_rule_unit(&self, length: f64) -> Option<Decimal> {
        to_decimal(length / 1000.0 / self.si_factor(QuantityKind::Length))
    }

    fn to_rule_unit(
        &self,
        value: &Decimal,
        source_unit: &Unit,
        is_difference: bool,
    ) -> Option<Decimal> {
        let quantity_kind = source_unit.quantity_kind();
        match self.rule_unit(quantity_kind) {
            rule_unit if rule_unit == Some(source_unit) || quantity_kind == QuantityKind::Other => {
                Some(value.clone())
            }
            rule_unit if quantity_kind == QuantityKind::Temperature && !is_difference => {
                let kelvin =
                    Unit::custom("K", quantity_kind, Decimal::new(1, 0), Decimal::default());
                source_unit.convert(value, rule_unit.unwrap_or(&kelvin))
            }
            _ => to_decimal(
                value.to_f64() * source_unit.si_factor().to_f64() / self.si_factor(quantity_kind),
            ),
        }
    }
}

fn to_decimal(number: f64) -> Option<Decimal> {
    let places = (SIGNIFICANT_DIGITS - number.abs().max(1e-6).log10().ceil() as i32).max(0);
    let digits = (number * 10f64.powi(places)).round();
    (digits.abs() < 1e18).then(|| Decimal::new(digits as i64, places as u32))
}

fn has_qif_name(kind: CharacteristicKind, name: &str) -> bool {
    // The schema's enumeration spells these kinds differently from its type names.
    let name = match name {
        "DISTANCE" => "DistanceBetween",
        "ANGLECOORDINATE" => "AngularCoordinate",
        "LENGTHCOORDINATE" => "LinearCoordinate",
        "SPHERICALDIAMTER" => "SphericalDiameter",
        "CONCENTRICITY" if kind == CharacteristicKind::Coaxiality => return true,
        name => name,
    };
    kind.camel_name().eq_ignore_ascii_case(name)
}

/// The index of the side that the path names, among the sides sorted longest first.
fn bounding_box_side(path: &str) -> Option<usize> {
    let side = path.split_once("MinimumBoundingBox")?.1.trim_start_matches('/');
    ["Length", "Width", "Height"].iter().position(|name| *name == side)
}

fn is_mass_path(path: &str) -> bool {
    path.ends_with("Mass") || path.ends_with("Weight")
}
