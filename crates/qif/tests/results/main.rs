//! Reading and writing results (QIF 3.0 §11), on small documents.

mod corpus;
mod measured_items;
mod measured_sites;
mod parts;
mod repeated_zeros;
mod values;
mod written;

use std::io;
use std::path::Path;

use hextag_measurement::{MeasurementDetails, ReportedMeasurement, ReportedResults};
use hextag_model::Decimal;
use hextag_qif::QifSource;
use hextag_samples::QifSketch;

fn open(text: &str) -> QifSource {
    let missing = |_: &Path| Err(io::ErrorKind::NotFound.into());
    QifSource::open_with_loader(Path::new("results.qif"), text.into(), &missing).unwrap()
}

fn read_results(text: &str) -> ReportedResults {
    hextag_qif::read_results(&open(text)).unwrap()
}

fn read_measurements(sketch: &QifSketch) -> Vec<ReportedMeasurement> {
    read_results(&sketch.to_qif())
        .inspections
        .into_iter()
        .flat_map(|inspection| inspection.measurements)
        .collect()
}

fn number(text: &str) -> Option<Decimal> {
    Some(text.parse().unwrap())
}

fn details(reported: &ReportedMeasurement) -> MeasurementDetails {
    reported.details.as_deref().cloned().unwrap_or_default()
}

fn id_list(name: &str, ids: &[u32]) -> String {
    let elements: String = ids.iter().map(|id| format!("<Id>{id}</Id>")).collect();
    if ids.is_empty() {
        elements
    } else {
        format!(r#"<{name} n="{}">{elements}</{name}>"#, ids.len())
    }
}

const SIZE_TOLERANCE: &str = "<Tolerance><MaxValue>0.2</MaxValue><MinValue>-0.1</MinValue>\
    <DefinedAsLimit>false</DefinedAsLimit></Tolerance>";
const ZONE_TOLERANCE: &str = "<ToleranceValue>0.5</ToleranceValue>";

/// The default plate with definition 100, nominal 101 and item 102, on Hole 1.
/// The items of holes 1 to 4 are 51 to 54.
fn plate(kind: &str, definition: &str, nominal: &str) -> QifSketch {
    let aspect = |name, id, body: &str| {
        format!(r#"<{kind}Characteristic{name} id="{id}">{body}</{kind}Characteristic{name}>"#)
    };
    let hole = |number| {
        format!(
            r#"<CylinderFeatureItem id="5{number}"><FeatureNominalId>4{number}</FeatureNominalId>
            <FeatureName>CYL{number}</FeatureName></CylinderFeatureItem>"#
        )
    };
    let nominal = format!("<CharacteristicDefinitionId>100</CharacteristicDefinitionId>{nominal}");
    let item = format!(
        "<Name>First</Name><CharacteristicDesignator><Designator>7</Designator></CharacteristicDesignator>\
         {}<CharacteristicNominalId>101</CharacteristicNominalId>",
        id_list("FeatureItemIds", &[51])
    );
    QifSketch {
        feature_items: (1..=4).map(hole).collect(),
        characteristic_definitions: aspect("Definition", 100, definition),
        characteristic_nominals: aspect("Nominal", 101, &nominal),
        characteristic_items: aspect("Item", 102, &item),
        ..QifSketch::default()
    }
}

/// A passing measurement of item 102. The measured holes 1 to 4 are 61 to 64.
fn measurement(kind: &str, holes: &[u32], body: &str) -> String {
    format!(
        r#"<{kind}CharacteristicMeasurement id="70">
        <Status><CharacteristicStatusEnum>PASS</CharacteristicStatusEnum></Status>
        <CharacteristicItemId>102</CharacteristicItemId>{}{body}</{kind}CharacteristicMeasurement>"#,
        id_list("FeatureMeasurementIds", holes)
    )
}

/// A `MeasurementResults` in which hole `number` measures 8.0`number`.
fn measurement_run(measurements: &[String], extra: &str) -> String {
    let hole = |number| {
        format!(
            r#"<CylinderFeatureMeasurement id="6{number}"><FeatureItemId>5{number}</FeatureItemId>
            <Diameter>8.0{number}</Diameter></CylinderFeatureMeasurement>"#
        )
    };
    format!(
        "<MeasurementResults><MeasuredFeatures>{}</MeasuredFeatures><MeasuredCharacteristics>\
         <CharacteristicMeasurements>{}</CharacteristicMeasurements></MeasuredCharacteristics>\
         {extra}</MeasurementResults>",
        (1..=4).map(hole).collect::<String>(),
        measurements.concat()
    )
}

fn results_section(runs: &str, extra: &str) -> String {
    format!("<Results><MeasurementResultsSet>{runs}</MeasurementResultsSet>{extra}</Results>")
}

fn with_measurements(sketch: QifSketch, measurements: &[String]) -> QifSketch {
    QifSketch {
        trailing_elements: results_section(&measurement_run(measurements, ""), ""),
        ..sketch
    }
}
