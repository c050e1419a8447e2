use hextag_plan::equipment::{
    CalibrationStatus, DeviceAccuracy, ResourceRole, class_from_element_name,
};

use super::*;

fn document_with_device(element: &str, body: &str) -> QifSource {
    let device = xml_element(&format!("{element} id=\"3\""), &format!("<Name>Unit 3</Name>{body}"));
    document(&xml_element("MeasurementResources", &xml_element("MeasurementDevices", &device)))
}

fn read_device(element: &str, body: &str) -> Device {
    hextag_qif::read_devices(&document_with_device(element, body)).unwrap().0.remove(0)
}

fn calibrations(days: &[(&str, &str)]) -> String {
    let calibration = |(date, due): &(&str, &str)| {
        xml_element(
            "Calibration",
            &format!(
                "<CalibrationDate>{date}T08:00:00</CalibrationDate><ExpirationDate>{due}T08:00:00</ExpirationDate>"
            ),
        )
    };
    xml_element("Calibrations", &days.iter().map(calibration).collect::<String>())
}

#[test]
fn a_cmm_has_its_volume_resolution_and_accuracy() {
    let cmm = read_device(
        "CartesianCMM",
        "<CartesianResolution><XYZResolution><XResolution>0.001</XResolution><YResolution>0.002</YResolution>\
         <ZResolution>0.001</ZResolution></XYZResolution></CartesianResolution><CartesianWorkingVolume>\
         <XAxisLength>500</XAxisLength><YAxisLength linearUnit=\"in\">30</YAxisLength><ZAxisLength>400</ZAxisLength>\
         </CartesianWorkingVolume><Accuracies><CartesianCMMAccuracy><CartesianCMMISO10360Test><LesserError>\
         <MaxErrorConstant>0.004</MaxErrorConstant><LinearError><BaseError>0.002</BaseError><ErrorRate>0.000004</ErrorRate>\
         </LinearError></LesserError></CartesianCMMISO10360Test></CartesianCMMAccuracy></Accuracies>",
    );
    assert_eq!(
        (cmm.id, &*cmm.qif_class, cmm.resolution_mm),
        (Some(3), "CARTESIAN_CMM", Some(0.002))
    );
    assert_eq!(cmm.axis_ranges_mm, [762.0, 500.0, 400.0]);
    assert_eq!(
        cmm.accuracy,
        Some(DeviceAccuracy {
            base_error_mm: 0.002,
            error_per_length: 0.000004,
            max_error_mm: Some(0.004)
        })
    );
    assert_eq!(
        cmm.parameters["CartesianWorkingVolume/YAxisLength"],
        ("30".parse().unwrap(), Unit::from_name("in"))
    );
}

#[test]
fn a_hand_tool_has_a_range_and_a_side() {
    let tool = read_device(
        "MicrometerDigital",
        "<MinMeasuringDistance>25</MinMeasuringDistance><MaxMeasuringDistance>50</MaxMeasuringDistance>\
         <LinearResolution><LinearValue>0.001</LinearValue></LinearResolution>\
         <Accuracy><AccuracyValue>0.003</AccuracyValue></Accuracy><InternalExternal>EXTERNAL</InternalExternal>",
    );
    assert_eq!(
        (tool.min_length_mm, &tool.axis_ranges_mm[..], tool.measurable_side),
        (Some(25.0), &[50.0][..], Some(MaterialSide::External))
    );
    assert_eq!(
        (tool.resolution_mm, tool.accuracy.map(|accuracy| accuracy.error_at(40.0))),
        (Some(0.001), Some(0.003))
    );
    assert!(tool.belongs_to_class("MICROMETER") && !tool.belongs_to_class("ANALOG_MICROMETER"));
}

#[test]
fn the_effective_volume_is_preferred_to_the_full_one() {
    let full = xml_element("SphericalWorkingVolume", &xml_element("RadialAxisLength", "1000"));
    let effective = "<EffectiveCartesianWorkingVolume><MinPoint>-100 0 0</MinPoint><MaxPoint>100 300 50</MaxPoint></EffectiveCartesianWorkingVolume>";
    assert_eq!(read_device("AACMM", &full).axis_ranges_mm, [2000.0; 3]);
    assert_eq!(read_device("AACMM", &(full + effective)).axis_ranges_mm, [300.0, 200.0, 50.0]);
}

#[test]
fn the_latest_calibration_counts_to_its_last_day() {
    let gage = read_device(
        "GageDevice",
        &calibrations(&[("2026-03-01", "2026-09-01"), ("2025-01-01", "2027-01-01")]),
    );
    let states = ["2026-02-28", "2026-03-01", "2026-09-01", "2026-09-02"]
        .map(|day| gage.calibration_status(day));
    assert_eq!(
        states,
        [
            CalibrationStatus::Unknown,
            CalibrationStatus::Valid,
            CalibrationStatus::Valid,
            CalibrationStatus::Expired
        ]
    );
    assert_eq!(
        read_device("GageDevice", "").calibration_status("2026-01-01"),
        CalibrationStatus::Unknown
    );
}

#[test]
fn elements_have_the_classes_that_rules_name() {
    for (element, class, role) in [
        ("AACMM", "AACMM", ResourceRole::Instrument),
        ("CaliperDial", "DIAL_CALIPER", ResourceRole::Instrument),
        ("LightPenCMM", "LIGHT_PEN_CMM", ResourceRole::Instrument),
        ("DetachableLVDTSensor", "LVDT_SENSOR", ResourceRole::Sensor),
        ("ToolWithCCDCameraSensor", "TOOL_WITH_CCD_CAMERA_SENSOR", ResourceRole::Tool),
        ("MeasurementRoom", "MEASUREMENT_ROOM", ResourceRole::Room),
    ] {
        assert_eq!(
            (&*class_from_element_name(element), ResourceRole::from_class(class)),
            (class, role)
        );
    }
}

#[test]
fn a_wrong_figure_is_refused_with_its_line() {
    for (body, problem) in [
        (
            xml_element("MaxMeasuringDistance", "long"),
            "<MaxMeasuringDistance> on line 2 is invalid",
        ),
        (xml_element("MaxMeasuringDistance", "-1"), "on line 2 is below zero"),
        (xml_element("MaxMeasuringDistance linearUnit=\"ell\"", "1"), "on line 2 is in `ell`"),
        (calibrations(&[("2026-02-30", "2027-01-01")]), "<CalibrationDate> on line 2"),
    ] {
        let error =
            hextag_qif::read_devices(&document_with_device("Caliper", &format!("\n{body}")))
                .unwrap_err();
        assert!(error.message().to_string().contains(problem), "{error}");
    }
}

#[test]
fn an_error_rate_that_looks_like_one_per_meter_gives_a_warning() {
    let error =
        xml_element("DistanceAccuracy", "<BaseError>0.01</BaseError><ErrorRate>0.006</ErrorRate>");
    let (devices, warnings) =
        hextag_qif::read_devices(&document_with_device("LaserTracker", &error)).unwrap();
    assert_eq!(devices[0].accuracy.map(|accuracy| accuracy.error_per_length), Some(0.006));
    assert!(warnings[0].message().to_string().contains("6 mm of error per meter"));
}
