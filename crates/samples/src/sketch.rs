//! A QIF 3.0 document written section by section.

use crate::fragments::{
    axis_element, datum_definition, datum_reference_frame, feature_nominal, hole_definition,
    plane_definition, plane_placement,
};
use crate::markup::{counted_list, element, element_with_id, max_id};

/// The id of the standard, ASME Y14.5-2018, that every document cites.
const STANDARD_ID: usize = 1;

pub(crate) const DEGREE_UNIT: &str = "<AngularUnit><SIUnitName>radian</SIUnitName>\
    <UnitName>degree</UnitName>\
    <UnitConversion><Factor>0.017453292519943295</Factor></UnitConversion></AngularUnit>";
pub(crate) const MILLIMETER_UNIT: &str = "<LinearUnit><SIUnitName>meter</SIUnitName>\
    <UnitName>mm</UnitName><UnitConversion><Factor>0.001</Factor></UnitConversion></LinearUnit>";

/// The sections of a QIF 3.0 document, each as the XML *inside* the element that its comment names.
///
/// The default is a 10 mm plate with no characteristics. It leaves ids from 50 up free:
///
/// | Id | Is |
/// |---|---|
/// | 1 | The standard, ASME Y14.5-2018 |
/// | 11, 12, 13 | Datums A, B and C, on Bottom, Hole 1 and Hole 2 |
/// | 21, 22 | Frames A and A\|B\|C |
/// | 30; 31, 32 | A plane definition; "Top" (z = 10) and "Bottom" (z = 0) |
/// | 40; 41 to 44 | A ⌀8 definition; "Hole 1" to "Hole 4" at (10, 30), (50, 30), (50, 10), (10, 10) |
#[derive(Clone, Debug)]
pub struct QifSketch {
    /// `FileUnits`
    pub units: String,
    /// `DatumDefinitions`
    pub datums: String,
    /// `DatumReferenceFrames`
    pub datum_frames: String,
    /// `MeasurementDevices`
    pub devices: String,
    /// `ThreadSpecifications`
    pub threads: String,
    /// `Product`
    pub product: String,
    /// `FeatureDefinitions`
    pub feature_definitions: String,
    /// `FeatureNominals`
    pub feature_nominals: String,
    /// `FeatureItems`
    pub feature_items: String,
    /// `FeatureZones`
    pub feature_zones: String,
    /// `CharacteristicDefinitions`
    pub characteristic_definitions: String,
    /// `DefaultCharacteristicDefinitions`
    pub default_definitions: String,
    /// `DefaultToleranceDefinitions`
    pub default_tolerances: String,
    /// `CharacteristicNominals`
    pub characteristic_nominals: String,
    /// `CharacteristicItems`
    pub characteristic_items: String,
    /// Whole elements that follow `Characteristics`, such as `Plan` and `Results`.
    pub trailing_elements: String,
}

impl Default for QifSketch {
    fn default() -> Self {
        Self {
            units: element("PrimaryUnits", format!("{DEGREE_UNIT}{MILLIMETER_UNIT}")),
            datums: datum_definition(11, "A", 32)
                + &datum_definition(12, "B", 41)
                + &datum_definition(13, "C", 42),
            datum_frames: datum_reference_frame(21, &[(11, "NONE")])
                + &datum_reference_frame(22, &[(11, "NONE"), (12, "NONE"), (13, "NONE")]),
            devices: String::new(),
            threads: String::new(),
            product: String::new(),
            feature_definitions: plane_definition(30) + &hole_definition(40, "8", "10"),
            feature_nominals: [
                feature_nominal("Plane", 31, "Top", 30, &plane_placement("0 0 10", "0 0 1")),
                feature_nominal("Plane", 32, "Bottom", 30, &plane_placement("0 0 0", "0 0 -1")),
                feature_nominal("Cylinder", 41, "Hole 1", 40, &axis_element("10 30 0", "0 0 1")),
                feature_nominal("Cylinder", 42, "Hole 2", 40, &axis_element("50 30 0", "0 0 1")),
                feature_nominal("Cylinder", 43, "Hole 3", 40, &axis_element("50 10 0", "0 0 1")),
                feature_nominal("Cylinder", 44, "Hole 4", 40, &axis_element("10 10 0", "0 0 1")),
            ]
            .concat(),
            feature_items: String::new(),
            feature_zones: String::new(),
            characteristic_definitions: String::new(),
            default_definitions: String::new(),
            default_tolerances: String::new(),
            characteristic_nominals: String::new(),
            characteristic_items: String::new(),
            trailing_elements: String::new(),
        }
    }
}

impl QifSketch {
    /// Builds the document. Sections keep their text, empty ones are left out, and their `n` and
    /// the document's `idMax` are worked out. A list inside a section states its own `n`.
    pub fn to_qif(&self) -> String {
        self.to_qif_with_qpid("3d6f1c52-8a47-4b0e-9c35-71e2a4d8b690")
    }

    /// A sketch that has the default units, and nothing else.
    pub(crate) fn empty() -> Self {
        Self {
            datums: String::new(),
            datum_frames: String::new(),
            feature_definitions: String::new(),
            feature_nominals: String::new(),
            ..Self::default()
        }
    }

    pub(crate) fn to_qif_with_qpid(&self, qpid: &str) -> String {
        let features = [
            optional_list("FeatureDefinitions", &self.feature_definitions),
            optional_list("FeatureNominals", &self.feature_nominals),
            optional_list("FeatureItems", &self.feature_items),
        ];
        let mut characteristics = [
            optional_list("CharacteristicDefinitions", &self.characteristic_definitions),
            optional_list("DefaultCharacteristicDefinitions", &self.default_definitions),
            optional_list("DefaultToleranceDefinitions", &self.default_tolerances),
            optional_list("CharacteristicNominals", &self.characteristic_nominals),
            optional_list("CharacteristicItems", &self.characteristic_items),
        ]
        .concat();
        if !characteristics.is_empty() {
            characteristics.insert_str(0, &(element("FormalStandardId", STANDARD_ID) + "\n"));
        }
        let standard = "<Organization><StandardsOrganizationEnum>ASME</StandardsOrganizationEnum>\
            </Organization><Designator>Y14.5</Designator><Year>2018</Year>";
        let body = [
            optional_list(
                "StandardsDefinitions",
                &element_with_id("Standard", STANDARD_ID, standard),
            ),
            optional_element("FileUnits", &self.units),
            optional_list("DatumDefinitions", &self.datums),
            optional_list("DatumReferenceFrames", &self.datum_frames),
            optional_element(
                "MeasurementResources",
                &optional_list("MeasurementDevices", &self.devices),
            ),
            optional_list("ThreadSpecifications", &self.threads),
            optional_element("Product", &self.product),
            optional_element("Features", &features.concat()),
            optional_list("FeatureZones", &self.feature_zones),
            optional_element("Characteristics", &characteristics),
            self.trailing_elements.clone(),
        ]
        .concat();
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<QIFDocument xmlns="http://qifstandards.org/xsd/qif3" versionQIF="3.0.0" idMax="{}">
<QPId>{qpid}</QPId>
{body}</QIFDocument>
"#,
            max_id(&body)
        )
    }
}

fn optional_element(name: &str, content: &str) -> String {
    if content.trim().is_empty() { String::new() } else { element(name, content) + "\n" }
}

fn optional_list(name: &str, children: &str) -> String {
    if children.trim().is_empty() { String::new() } else { counted_list(name, children) + "\n" }
}
