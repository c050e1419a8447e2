//! Measured flanges, in the QIF that a CMM's program returns.

use std::ops::Range;

use super::{add_characteristics, add_datums, add_features, id};
use crate::QifSketch;
use crate::flange::callouts::{self, Feature, FeatureShape, Instance, Requirement};
use crate::flange::design::Design;
use crate::flange::deviations::{FeatureDeviations, simulate_part};
use crate::flange::solid::Region;
use crate::fragments::{axis_element, plane_placement};
use crate::markup::{
    counted_list, element, element_with_id, format_numbers, id_list, indented, reference_element,
};

const COMPONENT_ID: usize = 3;
const ASSEMBLY_PATH_ID: usize = 4;
const DEVICE_ID: usize = 5;
const DRAWINGS_ID: usize = 6;
const PROCESS_ID: usize = 8;
const FIRST_FEATURE_ITEM_ID: usize = 121;
const FIRST_CHARACTERISTIC_ITEM_ID: usize = 141;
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
    sketch.product = product_content(design);
    sketch.devices = element_with_id("MeasurementDevice", DEVICE_ID, element("Name", "CMM 2"));

    // Each range of serial numbers is a different document, with its own QPId.
    let qpid = format!("{:08x}-6b1d-4c8e-a45f-{:012x}", serials.start, serials.end);
    let mut measurement_results = String::new();
    let mut actual_components = String::new();
    let ids_per_part = 2 + features.len() + instances.len();
    for (first_id, serial) in (FIRST_RESULT_ID..).step_by(ids_per_part).zip(serials) {
        let part = part_elements(design, &features, &instances, serial, first_id);
        measurement_results += &part.measurement_results;
        actual_components += &counted_list("ActualComponentSet", &part.actual_component);
    }
    if !measurement_results.is_empty() {
        let traceability = "<InspectionTraceability>\
            <InspectingOrganization><Name>Example Machining</Name></InspectingOrganization>\
            <SupplierCode>S-0417</SupplierCode><PurchaseOrderNumber>PO-88213</PurchaseOrderNumber>\
            <InspectionScope>DETAIL</InspectionScope></InspectionTraceability>";
        let lists = counted_list("MeasurementResultsSet", &measurement_results)
            + &counted_list("ActualComponentSets", &actual_components);
        let process = element_with_id(
            "ManufacturingProcessTraceability",
            PROCESS_ID,
            element("Job", "WO-5120"),
        );
        sketch.trailing_elements = element("Results", lists + traceability)
            + &counted_list("ManufacturingProcessTraceabilities", &process);
    }
    indented(&sketch.to_qif_with_qpid(&qpid))
}

fn add_items(sketch: &mut QifSketch, features: &[Feature], instances: &[Instance]) {
    for (index, Feature { name, shape, .. }) in features.iter().enumerate() {
        let content = element("FeatureNominalId", id::FEATURE + index)
            + &element("FeatureName", name)
            + "<DeterminationMode><Checked/></DeterminationMode>";
        let element_name = format!("{}FeatureItem", feature_type_name(shape));
        sketch.feature_items +=
            &element_with_id(&element_name, FIRST_FEATURE_ITEM_ID + index, content);
    }
    for (id, Instance { tag, callout_index, requirement, feature_index }) in
        (FIRST_CHARACTERISTIC_ITEM_ID..).zip(instances)
    {
        let content = element("CharacteristicDesignator", element("Designator", tag))
            + &id_list("FeatureItemIds", [FIRST_FEATURE_ITEM_ID + feature_index])
            + &element("CharacteristicNominalId", id::CHARACTERISTIC_NOMINAL + callout_index);
        sketch.characteristic_items += &element_with_id(
            &format!("{}CharacteristicItem", characteristic_type_name(requirement)),
            id,
            content,
        );
    }
}

fn product_content(design: &Design) -> String {
    let drawing = element("Name", design.name)
        + &element("Version", design.revision)
        + &element("DrawingNumber", design.number);
    let drawing = element_with_id("PrintedDrawing", DRAWINGS_ID + 1, drawing);
    let part = element("Header", element("Name", design.name))
        + &element("ModelNumber", design.number)
        + &element("Version", design.revision)
        + &format!(
            r#"<DefinitionExternal n="1" id="{DRAWINGS_ID}">{drawing}</DefinitionExternal>"#
        );
    counted_list("PartSet", &element_with_id("Part", id::PART, part))
        + &counted_list(
            "ComponentSet",
            &element_with_id("Component", COMPONENT_ID, reference_element("Part", id::PART)),
        )
        + &reference_element("RootComponent", COMPONENT_ID)
        + &counted_list(
            "AsmPaths",
            &element_with_id("AsmPath", ASSEMBLY_PATH_ID, id_list("ComponentIds", [COMPONENT_ID])),
        )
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
        let lower_deviation_um =
            parse_as_micrometers(if is_bore { design.bore.lower } else { design.hole.lower });
        let measured = measured_value(
            instance.requirement,
            &deviations[instance.feature_index],
            lower_deviation_um,
        );
        conforms &= measured.conforms;
        let content = status_element("Status", "CharacteristicStatusEnum", measured.conforms)
            + &element("CharacteristicItemId", FIRST_CHARACTERISTIC_ITEM_ID + index)
            + &id_list("FeatureMeasurementIds", [first_feature_id + instance.feature_index])
            + &measured.elements;
        let name =
            format!("{}CharacteristicMeasurement", characteristic_type_name(instance.requirement));
        measurements += &element_with_id(&name, first_feature_id + features.len() + index, content);
    }
    let results = counted_list("MeasuredFeatures", &measured_features.collect::<String>())
        + &element(
            "MeasuredCharacteristics",
            counted_list("CharacteristicMeasurements", &measurements),
        )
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
        + &element("AsmPathId", ASSEMBLY_PATH_ID);
    PartElements {
        measurement_results: element_with_id("MeasurementResults", first_id, results),
        actual_component: element_with_id("ActualComponent", first_id + 1, component),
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
            plane_placement(&format_numbers(&[0.0, 0.0, z]), &format_numbers(&[0.0, 0.0, normal]))
        }
        FeatureShape::Hole { center, diameter, .. } => {
            let [x, y] = [0, 1].map(|i| center[i] + deviations.shift_um[i] as f64 / 1e3);
            axis_element(&format!("{x:.3} {y:.3} 0"), "0 0 1")
                + &length_element("Diameter", diameter, deviations.oversize_um)
        }
    };
    let name = format!("{}FeatureMeasurement", feature_type_name(&feature.shape));
    element_with_id(&name, id, element("FeatureItemId", FIRST_FEATURE_ITEM_ID + index) + &geometry)
}

/// `lower_deviation_um` is the lower deviation of the hole's diameter. The bonus is counted from it.
fn measured_value(
    requirement: &Requirement,
    deviations: &FeatureDeviations,
    lower_deviation_um: i64,
) -> MeasuredValue {
    let at_mmc = |value, zone| {
        let bonus = (deviations.oversize_um - lower_deviation_um).max(0);
        MeasuredValue {
            elements: length_element("Value", 0.0, value) + &length_element("Bonus", 0.0, bonus),
            conforms: value <= parse_as_micrometers(zone) + bonus,
        }
    };
    match requirement {
        Requirement::Flatness(width) | Requirement::Parallelism { width, .. } => MeasuredValue {
            elements: length_element("Value", 0.0, deviations.geometric_error_um),
            conforms: deviations.geometric_error_um <= parse_as_micrometers(width),
        },
        Requirement::Diameter(size) => MeasuredValue {
            elements: length_element("Value", size.nominal, deviations.oversize_um),
            conforms: (lower_deviation_um..=parse_as_micrometers(size.upper))
                .contains(&deviations.oversize_um),
        },
        Requirement::Perpendicularity(zone) => at_mmc(deviations.geometric_error_um, zone.diameter),
        Requirement::Position(zone) => at_mmc(deviations.position_um(), zone.diameter),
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

fn feature_type_name(shape: &FeatureShape) -> &'static str {
    if matches!(shape, FeatureShape::Plane { .. }) { "Plane" } else { "Cylinder" }
}

fn characteristic_type_name(requirement: &Requirement) -> &'static str {
    match requirement {
        Requirement::Flatness(_) => "Flatness",
        Requirement::Diameter(_) => "Diameter",
        Requirement::Perpendicularity(_) => "Perpendicularity",
        Requirement::Position(_) => "Position",
        Requirement::Parallelism { .. } => "Parallelism",
    }
}
