//! `hextag resources`.

use crate::support::{Folder, texts};

#[test]
fn equipment_is_listed_with_its_calibration_on_a_day() {
    let folder = Folder::new();
    folder.write("e.csv", include_str!("../../../../examples/equipment.csv"));
    let on = |day| folder.json(&["resources", "e.csv", "--on", day])["devices"].clone();
    assert_eq!(texts(&on("2026-01-01"), "calibration"), ["valid", "valid", "valid", "expired"]);
    assert_eq!(texts(&on("2040-01-16"), "calibration"), ["expired", "valid", "valid", "expired"]);
    let text = folder.ok(&["resources", "e.csv", "--on", "2026-01-01"]).out;
    assert!(text.contains("1.9 + L/300") && text.contains("EXPIRED after 2024-05-10"), "{text}");
}

#[test]
fn warnings_and_errors_have_a_location() {
    let folder = Folder::new();
    folder.write("twice.csv", "Name,Class\nA,Caliper\nA,Torque wrench\n");
    let warnings = folder.ok(&["resources", "twice.csv"]).err;
    assert!(
        warnings.contains("[plan/unknown-device-class]: `A` at A3 has the class TORQUE_WRENCH")
            && warnings.contains("[plan/duplicate-device]: `A` at A3")
            && warnings.contains("the one at A2"),
        "{warnings}"
    );
    folder.write("bare.csv", "Name,Class,Range\nA,Caliper,150\n");
    assert!(folder.error(&["resources", "bare.csv"]).contains("bare.csv:2"));
    folder.write("rules", include_str!("../../../../examples/rules.qif"));
    assert!(
        folder.error(&["resources", "rules"]).contains("no equipment in <MeasurementResources>")
    );
}
