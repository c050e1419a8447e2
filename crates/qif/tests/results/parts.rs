//! The part that each inspection belongs to, and its report header.

use hextag_measurement::ReportedStatus;

use super::*;

fn actual_component(id: u32, serial: &str, extra: &str) -> String {
    format!(
        r#"<ActualComponent id="{id}"><SerialNumber>{serial}</SerialNumber>{extra}</ActualComponent>"#
    )
}

fn with_actual_components(measurements: &[String], cited: &[u32], actuals: &[String]) -> QifSketch {
    let set = format!(
        "<ActualComponentSets><ActualComponentSet>{}</ActualComponentSet></ActualComponentSets>",
        actuals.concat()
    );
    let extra = results_section(
        &measurement_run(measurements, &id_list("ActualComponentIds", cited)),
        &set,
    );
    QifSketch { trailing_elements: extra, ..plate("Diameter", SIZE_TOLERANCE, "") }
}

fn measurement_on_component(component: u32) -> String {
    measurement("Diameter", &[], &format!("<ActualComponentId>{component}</ActualComponentId>"))
}

#[test]
fn the_example_has_its_traceability() {
    let results = read_results(&hextag_samples::flange_results(1001..1003));
    let [first, second] = &results.inspections[..] else { panic!() };
    assert_eq!(
        (first.reported_status, second.reported_status),
        (Some(ReportedStatus::Pass), Some(ReportedStatus::Fail))
    );
    let (report_header, traceability) = (&first.report_header, &first.traceability);
    for (field, text) in [
        (&first.serial, "1001"),
        (&first.lot, "L20"),
        (&first.revision, "A"),
        (&traceability.time, "2025-01-21T07:10:00Z"),
        (&traceability.device, "CMM 2"),
        (&traceability.operator, "Inspector 7"),
        (&report_header.part_number, "1A3456"),
        (&report_header.report_number, "FAIR-1001"),
        (&report_header.drawing_revision, "A"),
        (&report_header.process_reference, "WO-5120"),
        (&report_header.organization, "Example Machining"),
        (&report_header.supplier_code, "S-0417"),
        (&report_header.purchase_order, "PO-88213"),
    ] {
        assert_eq!(field.as_deref(), Some(text));
    }
    // 2 × √(0.608² + 0.456²), which is within 1.4 only with the bonus of 16.15 − 15.9.
    let position = &first.measurements[9];
    assert_eq!(results.items[position.item_index].balloon_labels, ["PC005.3"]);
    let MeasurementDetails { feature_size: size, bonus, .. } = details(position);
    assert_eq!([position.value.clone(), size, bonus], ["1.52", "16.15", "0.25"].map(number));
    assert_eq!(results.items.len(), 11);
}

#[test]
fn parts_that_were_measured_together_are_told_apart() {
    let measurements = [
        measurement_on_component(82),
        measurement_on_component(81),
        measurement_on_component(82),
        measurement("Diameter", &[], ""),
    ];
    let sketch = with_actual_components(
        &measurements,
        &[81, 82],
        &[actual_component(81, "A1", ""), actual_component(82, "A2", "")],
    );
    let results = read_results(&sketch.to_qif());
    let counts = results
        .inspections
        .iter()
        .map(|inspection| (inspection.serial.as_deref(), inspection.measurements.len()));
    assert_eq!(counts.collect::<Vec<_>>(), [(None, 1), (Some("A2"), 2), (Some("A1"), 1)]);
    assert!(results.warnings[0].has_code(hextag_qif::codes::PART_NOT_IDENTIFIED));
}

#[test]
fn an_assembly_lists_its_actual_components() {
    let actuals = [
        actual_component(
            81,
            "P-9",
            "<Traceability><ReportNumber>R-2</ReportNumber></Traceability><AsmPathId>96</AsmPathId>",
        ),
        actual_component(82, "U-1", "<AsmPathId>95</AsmPathId>"),
    ];
    let mut sketch = with_actual_components(
        &[measurement_on_component(81), measurement_on_component(82)],
        &[81, 82],
        &actuals,
    );
    sketch.product = r#"<PartSet><Part id="90" label="Pin"><ModelNumber>200</ModelNumber></Part></PartSet>
        <AssemblySet><Assembly id="91" label="Unit"><ModelNumber>100</ModelNumber>
          <ComponentIds><Id>93</Id><Id>94</Id></ComponentIds></Assembly></AssemblySet>
        <ComponentSet><Component id="92"><Assembly><Id>91</Id></Assembly></Component>
          <Component id="93"><Part><Id>90</Id></Part></Component>
          <Component id="94"><Part><Id>90</Id></Part></Component></ComponentSet>
        <AsmPaths><AsmPath id="95"><ComponentIds><Id>92</Id></ComponentIds></AsmPath>
          <AsmPath id="96"><ComponentIds><Id>92</Id><Id>94</Id></ComponentIds></AsmPath></AsmPaths>"#
        .into();
    let results = read_results(&sketch.to_qif());
    let [unit] = &results.inspections[..] else { panic!() };
    assert_eq!((unit.serial.as_deref(), unit.measurements.len()), (Some("U-1"), 2));
    assert_eq!(unit.report_header.part_number.as_deref(), Some("100"));
    let rows = unit.report_header.component.iter();
    let rows =
        rows.map(|row| format!("{} {} {} {}", row.number, row.name, row.serial, row.report_number));
    assert_eq!(rows.collect::<Vec<_>>(), ["200 Pin  ", "200 Pin P-9 R-2"]);
}

#[test]
fn a_measurement_has_a_device_only_if_the_devices_differ() {
    let measured_with =
        |device| measurement("Diameter", &[], &id_list("MeasurementDeviceIds", &[device]));
    let devices = r#"<Caliper id="85"><Name>Caliper</Name><SerialNumber>4</SerialNumber></Caliper>
        <MeasurementDevice id="86"><Name>Plug</Name></MeasurementDevice>"#;
    let devices_read = |second| {
        let sketch = with_measurements(
            plate("Diameter", SIZE_TOLERANCE, ""),
            &[measured_with(85), measured_with(second)],
        );
        let inspection = read_results(&QifSketch { devices: devices.into(), ..sketch }.to_qif())
            .inspections
            .remove(0);
        [inspection.traceability.device, details(&inspection.measurements[1]).traceability.device]
    };
    assert_eq!(devices_read(85), [Some("Caliper (4)".into()), None]);
    assert_eq!(devices_read(86), [None, Some("Plug".into())]);
}
