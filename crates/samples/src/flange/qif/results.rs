//! Measured flanges, in the QIF that a CMM's program returns.

use std::ops::Range;

use super::{add_characteristics, add_datums, add_features, id};
use crate::QifSketch;
use crate::flange::callouts::{self, Feature, FeatureShape, Instance, Requirement};
use crate::flange::design::Design;
use crate::flange::measured::{FeatureDeviations, simulate_part};
use crate::flange::solid::Region;
use crate::fragments::{axis, plane};
use crate::markup::{element, entity, id_list, indented, list, numbers, reference};

const COMPONENT_ID: usize = 3;
const PATH_ID: usize = 4;
const DEVICE_ID: usize = 5;
const DRAWINGS_ID: usize = 6;
const PROCESS_ID: usize = 8;
const FIRST_FEATURE_ITEM_ID: usize = 121;
const FIRST_ITEM_ID: usize = 141;
const FIRST_RESULT_ID: usize = 201;

/// The elements that record one measured part.
struct PartElements {
    measurement_results: String,
    actual_component: String,
}

/// The elements that hold a measurement's numbers, and whether the measurement conforms.
struct MeasuredValue {
    elements: String,
    conforms: bool,
}

pub fn write_results(design: &Design, serials: Range<u32>) -> String {
    let features = callouts::features(design);
    let callouts = callouts::callouts(design);
    let instances = callouts::instances(&callouts, &features);
    let mut sketch = QifSketch::empty();
    add_features(&mut sketch, &features, None);
    add_datums(&mut sketch, &features);
    add_characteristics(&mut sketch, &callouts, &features);
    add_items(&mut sketch, &features, &instances);
    sketch.product = product(design);
    sketch.devices = entity("MeasurementDevice", DEVICE_ID, element("Name", "CMM 2"));

    // Each range of serial numbers is a different document, with its own QPId.
    let qpid = format!("{:08x}-6b1d-4c8e-a45f-{:012x}", serials.start, serials.end);
    let mut measurement_results = String::new();
    let mut actual_components = String::new();
    let ids_per_part = 2 + features.len() + instances.len();
    for (first_id, serial) in (FIRST_RESULT_ID..).step_by(ids_per_part).zip(serials) {
        let part = part_elements(design, &features, &instances, serial, first_id);
        measurement_results += &part.measurement_results;
        actual_components += &list("ActualComponentSet", &part.actual_component);
    }
    if !measurement_results.is_empty() {
        let traceability = "<InspectionTraceability>\
            <InspectingOrganization><Name>Example Machining</Name></InspectingOrganization>\
            <SupplierCode>S-0417</SupplierCode><PurchaseOrderNumber>PO-88213</PurchaseOrderNumber>\
            <InspectionScope>DETAIL</InspectionScope></InspectionTraceability>";
        let lists = list("MeasurementResultsSet", &measurement_results)
            + &list("ActualComponentSets", &actual_components);
        let process =
            entity("ManufacturingProcessTraceability", PROCESS_ID, element("Job", "WO-5120"));
        sketch.trailing_elements = element("Results", lists + traceability)
            + &list("ManufacturingProcessTraceabilities", &process);
    }
    indented(&sketch.document(&qpid))
}

fn add_items(sketch: &mut QifSketch, features: &[Feature], instances: &[Instance]) {
    for (index, Feature { name, shape, .. }) in features.iter().enumerate() {
        let content = element("FeatureNominalId", id::FEATURE + index)
            + &element("FeatureName", name)
            + "<DeterminationMode><Checked/></DeterminationMode>";
        let element_name = format!("{}FeatureItem", shape_name(shape));
        sketch.feature_items += &entity(&element_name, FIRST_FEATURE_ITEM_ID + index, content);
    }
    for (id, Instance { tag, callout_index, requirement, feature_index }) in
        (FIRST_ITEM_ID..).zip(instances)
    {
        let content = element("CharacteristicDesignator", element("Designator", tag))
            + &id_list("FeatureItemIds", [FIRST_FEATURE_ITEM_ID + feature_index])
            + &element("CharacteristicNominalId", id::NOMINAL + callout_index);
        sketch.items +=
            &entity(&format!("{}CharacteristicItem", kind_name(requirement)), id, content);
    }
}

fn product(design: &Design) -> String {
    let drawing = element("Name", design.name)
        + &element("Version", design.revision)
        + &element("DrawingNumber", design.number);
    let drawing = entity("PrintedDrawing", DRAWINGS_ID + 1, drawing);
    let part = element("Header", element("Name", design.name))
        + &element("ModelNumber", design.number)
        + &element("Version", design.revision)
        + &format!(
            r#"<DefinitionExternal n="1" id="{DRAWINGS_ID}">{drawing}</DefinitionExternal>"#
        );
    list("PartSet", &entity("Part", id::PART, part))
        + &list("ComponentSet", &entity("Component", COMPONENT_ID, reference("Part", id::PART)))
        + &reference("RootComponent", COMPONENT_ID)
        + &list("AsmPaths", &entity("AsmPath", PATH_ID, id_list("ComponentIds", [COMPONENT_ID])))
}

/// The part's elements are numbered from `first_id`.
fn part_elements(
    design: &Design,
    features: &[Feature],
    instances: &[Instance],
    serial: u32,
    first_id: usize,
) -> PartElements {
    let deviations = simulate_part(features, serial);
    let first_feature_id = first_id + 2;
    let measured_features = (0..features.len()).map(|feature_index| {
        measured_feature(
            feature_index,
            &features[feature_index],
            &deviations[feature_index],
            first_feature_id + feature_index,
        )
    });
    let mut measurements = String::new();
    let mut conforms = true;
    for (index, instance) in instances.iter().enumerate() {
        let is_bore = features[instance.feature_index].region == Region::Bore;
        let lower_deviation =
            parse_as_micrometers(if is_bore { design.bore.lower } else { design.hole.lower });
        let value = measured_value(
            instance.requirement,
            &deviations[instance.feature_index],
            lower_deviation,
        );
        conforms &= value.conforms;
        let content = status_element("Status", "CharacteristicStatusEnum", value.conforms)
            + &element("CharacteristicItemId", FIRST_ITEM_ID + index)
            + &id_list("FeatureMeasurementIds", [first_feature_id + instance.feature_index])
            + &value.elements;
        let name = format!("{}CharacteristicMeasurement", kind_name(instance.requirement));
        measurements += &entity(&name, first_feature_id + features.len() + index, content);
    }
    let results = list("MeasuredFeatures", &measured_features.collect::<String>())
        + &element("MeasuredCharacteristics", list("CharacteristicMeasurements", &measurements))
        + &status_element("InspectionStatus", "InspectionStatusEnum", conforms)
        + &id_list("ActualComponentIds", [first_id + 1]);
    let traceability = element("LotNumber", format!("L{}", serial / 50))
        + &element("ReportNumber", format!("FAIR-{serial}"))
        + &element("ManufacturingProcessId", PROCESS_ID)
        + &element("InspectionStart", inspection_time(serial))
        + &element("InspectionOperator", element("Name", "Inspector 7"))
        + &id_list("MeasurementDeviceIds", [DEVICE_ID]);
    let component = element("SerialNumber", serial)
        + &status_element("Status", "InspectionStatusEnum", conforms)
        + &element("Traceability", traceability)
        + &element("AsmPathId", PATH_ID);
    PartElements {
        measurement_results: entity("MeasurementResults", first_id, results),
        actual_component: entity("ActualComponent", first_id + 1, component),
    }
}

fn measured_feature(
    index: usize,
    feature: &Feature,
    deviations: &FeatureDeviations,
    id: usize,
) -> String {
    let geometry = match feature.shape {
        FeatureShape::Plane { z, normal } => {
            plane(&numbers(&[0.0, 0.0, z]), &numbers(&[0.0, 0.0, normal]))
        }
        FeatureShape::Hole { center, diameter, .. } => {
            let [x, y] = [0, 1].map(|i| center[i] + deviations.shift[i] as f64 / 1e3);
            axis(&format!("{x:.3} {y:.3} 0"), "0 0 1")
                + &length_element("Diameter", diameter, deviations.oversize)
        }
    };
    let name = format!("{}FeatureMeasurement", shape_name(&feature.shape));
    entity(&name, id, element("FeatureItemId", FIRST_FEATURE_ITEM_ID + index) + &geometry)
}

/// `lower_deviation` is the lower deviation of the hole's diameter. The bonus is counted from it.
fn measured_value(
    requirement: &Requirement,
    deviations: &FeatureDeviations,
    lower_deviation: i64,
) -> MeasuredValue {
    let at_mmc = |value, zone| {
        let bonus = (deviations.oversize - lower_deviation).max(0);
        MeasuredValue {
            elements: length_element("Value", 0.0, value) + &length_element("Bonus", 0.0, bonus),
            conforms: value <= parse_as_micrometers(zone) + bonus,
        }
    };
    match requirement {
        Requirement::Flatness(width) | Requirement::Parallelism { width, .. } => MeasuredValue {
            elements: length_element("Value", 0.0, deviations.geometric_error),
            conforms: deviations.geometric_error <= parse_as_micrometers(width),
        },
        Requirement::Diameter(size) => MeasuredValue {
            elements: length_element("Value", size.nominal, deviations.oversize),
            conforms: (lower_deviation..=parse_as_micrometers(size.upper))
                .contains(&deviations.oversize),
        },
        Requirement::Perpendicularity(zone) => at_mmc(deviations.geometric_error, zone.diameter),
        Requirement::Position(zone) => at_mmc(deviations.position(), zone.diameter),
    }
}

fn parse_as_micrometers(millimeters: &str) -> i64 {
    millimeters.parse().map_or(0, |length: f64| (length * 1e3).round() as i64)
}

fn length_element(name: &str, millimeters: f64, micrometers: i64) -> String {
    element(name, format_args!("{:.3}", millimeters + micrometers as f64 / 1e3))
}

fn status_element(name: &str, enum_name: &str, passes: bool) -> String {
    element(name, element(enum_name, if passes { "PASS" } else { "FAIL" }))
}

/// One part is inspected every ten minutes of a shift, on 28 days of each month.
fn inspection_time(serial: u32) -> String {
    let day = serial / 50;
    let minutes = 7 * 60 + serial % 50 * 10;
    let date = format!("{}-{:02}-{:02}", 2025 + day / 336, day / 28 % 12 + 1, day % 28 + 1);
    format!("{date}T{:02}:{:02}:00Z", minutes / 60, minutes % 60)
}

fn shape_name(shape: &FeatureShape) -> &'static str {
    if matches!(shape, FeatureShape::Plane { .. }) { "Plane" } else { "Cylinder" }
}

fn kind_name(requirement: &Requirement) -> &'static str {
    match requirement {
        Requirement::Flatness(_) => "Flatness",
        Requirement::Diameter(_) => "Diameter",
        Requirement::Perpendicularity(_) => "Perpendicularity",
        Requirement::Position(_) => "Position",
        Requirement::Parallelism { .. } => "Parallelism",
    }
}
