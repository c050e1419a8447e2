//! Lists of measuring equipment.

use hextag_model::{MaterialSide, Unit};
use hextag_plan::equipment::Device;
use hextag_table::read_devices;

/// Reads a list of one device, with the given headings and cells after its name.
fn read_device(heading: &str, cell: &str) -> Result<Device, String> {
    let table = format!("Name;{heading}\nG-1;{cell}\n");
    read_devices(table.as_bytes())
        .map(|mut devices| devices.remove(0))
        .map_err(|error| error.message().to_string())
}

#[test]
fn classes_are_in_everyday_words() {
    for (words, class) in [
        ("Coordinate measuring machine", "CMM"),
        ("Bridge CMM with touch probe", "CARTESIAN_CMM"),
        ("Portable CMM arm", "AACMM"),
        ("Calipers, digital", "DIGITAL_CALIPER"),
        ("Vernier calliper", "CALIPER"),
        ("Bügelmessschraube", "MICROMETER"),
        ("Gage pins", "GAGE"),
        ("Profile projector", "OPTICAL_COMPARATOR"),
        ("sine bar", "SINE_BAR"),
        ("LIGHT_PEN_CMM", "LIGHT_PEN_CMM"),
        ("Depth micrometer", "DEPTH_MICROMETER"),
        ("Height gauge", "HEIGHT_GAUGE"),
        ("Roughness tester", "ROUGHNESS_TESTER"),
    ] {
        assert_eq!(read_device("Type", words).unwrap().qif_class, class);
    }
    let sides = ["Bore micrometer", "Outside mic", "Caliper"]
        .map(|class| read_device("Type", class).unwrap().measurable_side);
    assert_eq!(sides, [Some(MaterialSide::Internal), Some(MaterialSide::External), None]);
}

#[test]
fn ranges_are_in_millimeters() {
    for (heading, cell, min_length, axis_ranges) in [
        ("Range", "0-150mm", Some(0.0), &[150.0][..]),
        ("Range", "1 to 2\"", Some(25.4), &[50.8]),
        ("Range (in)", "6", None, &[152.4]),
        ("Messbereich in mm", "12,5 – 16", Some(12.5), &[16.0]),
        ("Working volume", "700x1000x600 mm", None, &[1000.0, 700.0, 600.0]),
        ("Working volume", "1.2 m × 900 mm × 0.5 m", None, &[1200.0, 900.0, 500.0]),
        ("Range;Unit", "25-50;mm", Some(25.0), &[50.0]),
    ] {
        let device = read_device(heading, cell).unwrap();
        assert_eq!(
            (device.min_length_mm, &device.axis_ranges_mm[..]),
            (min_length, axis_ranges),
            "{cell}"
        );
    }
}

#[test]
fn accuracies_are_as_data_sheets_write_them() {
    // Each accuracy is paired with its error over 300 mm, in micrometers.
    for (cell, error) in [
        ("±0.02 mm", 20.0),
        ("+/- .001 in", 25.4),
        ("1.9 + L/300 µm", 2.9),
        ("MPE = (1,5 + 3L/1000) um", 2.4),
        ("2 µm + L/100", 5.0),
        ("15 µm + 6 µm/m", 16.8),
        ("0.01 mm + 5 ppm", 11.5),
        ("(100 + 5L) µin", 2.54 + 1.5),
    ] {
        let actual =
            read_device("Accuracy", cell).unwrap().accuracy.unwrap().error_at(300.0) * 1000.0;
        assert!((actual - error).abs() < 1e-9, "{cell}: {actual}");
    }
}

#[test]
fn specifications_are_stored_under_qif_paths() {
    let cmm = read_device("Class;Range;Resolution", "CMM;700 x 1000 x 600 mm;0.5 µm").unwrap();
    let millimeters = |value: &str| (value.parse().unwrap(), Unit::from_name("mm"));
    assert_eq!(cmm.qif_class, "CARTESIAN_CMM");
    assert_eq!(cmm.parameters["CartesianWorkingVolume/XAxisLength"], millimeters("700"));
    assert_eq!(
        cmm.parameters["CartesianResolution/CombinedCartesianResolution"],
        millimeters("0.0005")
    );
}

#[test]
fn a_due_date_is_given_or_follows_from_an_interval() {
    for (heading, cells, due) in [
        ("Cal due", "31.03.2027", "2027-03-31"),
        ("Last cal;Next due", "3/31/2026;4/5/2027", "2027-04-05"),
        ("Calibrated;Interval", "2026-08-31;6", "2027-02-28"),
        ("Calibrated;Interval (days)", "2026-01-01;90", "2026-04-01"),
        ("Calibrated;Interval", "2026-01-01;2 years", "2028-01-01"),
    ] {
        assert_eq!(read_device(heading, cells).unwrap().calibration_due_date.as_deref(), Some(due));
    }
    assert_eq!(
        ["Out of service", "Active"]
            .map(|status| read_device("Status", status).unwrap().is_out_of_service),
        [true, false]
    );
}

#[test]
fn an_ambiguous_value_is_refused_with_its_cell() {
    for (heading, cell, cause) in [
        ("Range", "0-150", "has no unit"),
        ("Range", "50-25 mm", "is not a range"),
        ("Range", "1,200 mm", "may be 1.200 or 1200"),
        ("Resolution", "fine", "is not one length"),
        ("Accuracy", "2 %", "is not an accuracy"),
        ("Accuracy", "1.5 + 3L µm", "grows too fast"),
        ("Accuracy", "1.5 + L/0 µm", "grows too fast"),
        ("Due", "4/5/2027", "cannot be told apart"),
        ("Due;Calibrated", "2025-01-01;2026-01-01", "before the calibration"),
        ("Status", "maybe", "not a known status"),
    ] {
        let error = read_device(heading, cell).unwrap_err();
        assert!(error.starts_with("cell B2") && error.contains(cause), "{error}");
    }
    assert!(
        read_devices(b"a,b\n1,2\n").unwrap_err().message().to_string().contains("no equipment")
    );
}

#[test]
fn every_sheet_of_a_workbook_is_read() {
    let mut book = rust_xlsxwriter::Workbook::new();
    for name in ["Lab", "Floor"] {
        let sheet = book.add_worksheet().set_name(name).unwrap();
        sheet.write(0, 0, "Gauge register").unwrap();
        sheet.write_row(2, 0, ["Gage ID", "Description", "Resolution (mm)"]).unwrap();
        sheet.write_row(3, 0, [name, "Dial caliper"]).unwrap().write(3, 2, 0.02).unwrap();
    }
    let devices = read_devices(&book.save_to_buffer().unwrap()).unwrap();
    let actual: Vec<_> = devices
        .iter()
        .map(|device| (&*device.source_location, &*device.qif_class, device.resolution_mm))
        .collect();
    assert_eq!(actual, ["Lab!A4", "Floor!A4"].map(|place| (place, "DIAL_CALIPER", Some(0.02))));
}
