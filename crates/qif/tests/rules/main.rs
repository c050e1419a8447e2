//! Equipment, and the rules for choosing it and for probing features (QIF 3.0 §9, §10).

mod corpus;
mod expressions;
mod points;
mod resources;
mod selection;

use std::path::Path;

use hextag_model::{
    CharacteristicKind, Control, Dimension, Feature, FeatureType, MaterialSide, Quantity,
    Requirement, Tolerance, ToleranceZone, Unit, ZoneShape,
};
use hextag_plan::equipment::{Device, DevicePermission, ProbingPlan, RuleInputs};
use hextag_plan::rules::RuleSet;
use hextag_qif::QifSource;

const MILLIMETER_UNIT: &str = "<LinearUnit><UnitName>mm</UnitName><UnitConversion><Factor>0.001</Factor></UnitConversion></LinearUnit>";

fn open(bytes: Vec<u8>) -> QifSource {
    QifSource::open_with_loader(Path::new("r.qif"), bytes, &|_| {
        Err(std::io::ErrorKind::NotFound.into())
    })
    .unwrap()
}

/// A document in millimeters. `body` starts on line 1.
fn document(body: &str) -> QifSource {
    let text = format!(
        "<QIFDocument xmlns=\"http://qifstandards.org/xsd/qif3\"><FileUnits><PrimaryUnits>{MILLIMETER_UNIT}</PrimaryUnits></FileUnits>{body}</QIFDocument>"
    );
    open(text.into_bytes())
}

fn read_rules(body: &str) -> RuleSet {
    hextag_qif::read_rules(&document(&xml_element("Rules", body))).unwrap()
}

fn xml_element(name: &str, body: &str) -> String {
    format!("<{name}>{body}</{}>", name.split(' ').next().unwrap())
}

fn constant(value: &str) -> String {
    format!("<ArithmeticConstant val=\"{value}\"/>")
}

fn parameter(owner: &str, path: &str) -> String {
    xml_element(&format!("Arithmetic{owner}Parameter"), &xml_element("Parameter", path))
}

fn device(class: &str) -> Device {
    Device { name: class.to_lowercase(), qif_class: class.to_owned(), ..Device::default() }
}

fn with_parameters(mut device: Device, parameters: &[(&str, &str, &str)]) -> Device {
    for (path, value, unit) in parameters {
        device
            .parameters
            .insert((*path).to_owned(), (value.parse().unwrap(), Unit::from_name(unit)));
    }
    device
}

#[derive(Clone)]
struct Scenario {
    requirement: Requirement,
    feature: Option<Feature>,
    is_datum: bool,
    area: Option<f64>,
    length: Option<f64>,
    part_size: Option<[f64; 3]>,
    category: u32,
}

impl Scenario {
    fn new(kind: CharacteristicKind, control: Control, feature: Feature) -> Self {
        let (requirement, feature) = (Requirement::new(kind, control), Some(feature));
        Self {
            requirement,
            feature,
            is_datum: false,
            area: None,
            length: None,
            part_size: None,
            category: 1,
        }
    }

    fn zone(kind: CharacteristicKind, size: &str, feature_type: FeatureType) -> Self {
        let size = Quantity { value: size.parse().unwrap(), unit: Unit::from_name("mm").unwrap() };
        let zone = ToleranceZone::new(size, ZoneShape::Width, Default::default());
        Self::new(kind, Control::Zone(zone.into()), Feature { feature_type, ..Feature::default() })
    }

    /// The diameter of a cylinder 20 mm long, with a tolerance of `+upper/0`.
    fn diameter(size: &str, upper: &str, side: MaterialSide) -> Self {
        let tolerance =
            Tolerance::Deviations { lower: "0".parse().ok(), upper: upper.parse().ok() };
        let dimension =
            Dimension::new(Unit::from_name("mm").unwrap(), size.parse().ok(), Some(tolerance));
        let (side, size, length) = (Some(side), size.parse().ok(), Some(20.0));
        let feature = Feature {
            feature_type: FeatureType::Cylinder,
            material_side: side,
            size_mm: size,
            length_mm: length,
            ..Feature::default()
        };
        Self::new(CharacteristicKind::Diameter, Control::Dimension(dimension.into()), feature)
    }

    fn hole() -> Self {
        Self::diameter("30", "0.1", MaterialSide::Internal)
    }

    fn position_on(feature_type: FeatureType) -> Self {
        Self::zone(CharacteristicKind::Position, "0.5", feature_type)
    }

    fn with_area(self, area: f64) -> Self {
        Self { area: Some(area), ..self }
    }

    fn with_length(self, length: f64) -> Self {
        Self { length: Some(length), ..self }
    }

    /// A quarter of a circle of ⌀40, which is 31.4 mm long.
    fn arc() -> Self {
        let feature = Feature {
            feature_type: FeatureType::Circle,
            size_mm: Some(40.0),
            ..Feature::default()
        };
        Self { feature: Some(feature), ..Self::position_on(FeatureType::Circle).with_length(31.4) }
    }

    fn rule_context(&self) -> RuleInputs<'_> {
        RuleInputs {
            requirement: &self.requirement,
            feature: self.feature.as_ref(),
            is_datum: self.is_datum,
            feature_area_mm2: self.area,
            feature_length_mm: self.length,
            part_size_mm: self.part_size,
            part_mass: None,
            shape_class: Some("ROTATIONAL"),
            sampling_category: self.category,
        }
    }

    fn probing(&self, rules: &RuleSet) -> ProbingPlan {
        rules.probing_for(&self.rule_context()).unwrap()
    }

    fn points(&self, rules: &RuleSet) -> u32 {
        self.probing(rules).point_count.unwrap().value
    }

    fn permission(&self, rules: &RuleSet, device: &Device) -> DevicePermission {
        rules.device_permission(&self.rule_context(), device).unwrap().value
    }
}
