use DevicePermission::{May, Must, MustNot, Unspecified};

use super::*;
use hextag_qif::codes;

fn class_decision(verb: &str, class: &str) -> String {
    xml_element("DMEDecisionClass", &format!("<{verb}/>{}", xml_element("DMEClassName", class)))
}

fn constrained_decision(
    verb: &str,
    name: &str,
    path: &str,
    comparison: &str,
    value: &str,
) -> String {
    let constraint =
        xml_element("ParameterName", path) + &xml_element("Comparison", comparison) + value;
    let constraints =
        xml_element("ParameterConstraints", &xml_element("DMEParameterConstraint", &constraint));
    class_decision(verb, name).replace("</DMEClassName>", &format!("</DMEClassName>{constraints}"))
}

fn id_decision(verb: &str, id: &str) -> String {
    xml_element("DMEDecisionId", &format!("<{verb}/>{}", xml_element("DMEId", id)))
}

/// Makes each decision a rule on a line of its own.
fn selection_rules(decisions: &[String]) -> String {
    let rules: Vec<_> = decisions
        .iter()
        .map(|decision| xml_element("DMEDecisionRule", &xml_element("DMEThen", decision)))
        .collect();
    xml_element("DMESelectionRules defaultDesirability=\"0.4\"", &rules.join("\n"))
}

fn permissions<const N: usize>(
    decisions: &[String],
    devices: [Device; N],
) -> [DevicePermission; N] {
    let rules = read_rules(&selection_rules(decisions));
    devices.map(|device| Scenario::hole().permission(&rules, &device))
}

fn device_with_id(class: &str, id: u32) -> Device {
    Device { id: Some(id), ..device(class) }
}

#[test]
fn a_class_covers_those_below_it() {
    let decisions = [
        class_decision("May", "UNIVERSAL_DEVICE"),
        class_decision("May desirability=\"0.9\"", "CARTESIAN_CMM"),
        class_decision("MustNot", "CALIPER"),
        class_decision("May", "DIAL_CALIPER"),
    ];
    let devices =
        ["AACMM", "MULTIPLE_CARRIAGE_CARTESIAN_CMM", "DIAL_CALIPER", "MICROMETER"].map(device);
    assert_eq!(permissions(&decisions, devices), [May(0.4), May(0.9), MustNot, Unspecified]);
}

#[test]
fn a_must_rules_out_other_devices_with_the_same_role() {
    let devices = || ["AACMM", "CALIPER", "SIMPLE_TACTILE_PROBE_SENSOR"].map(device);
    assert_eq!(
        permissions(&[class_decision("Must", "CMM")], devices()),
        [Must, MustNot, Unspecified]
    );
    assert_eq!(
        permissions(&[class_decision("Must", "TACTILE_PROBE_SENSOR")], devices()),
        [Unspecified, Unspecified, Must]
    );
    let rules = read_rules(&selection_rules(&[
        class_decision("May", "CALIPER"),
        class_decision("Must", "CMM"),
    ]));
    let permission =
        rules.device_permission(&Scenario::hole().rule_context(), &device("CALIPER")).unwrap();
    assert_eq!(permission.rule_name, "DMEDecisionRule (line 2)");
}

#[test]
fn constraints_compare_in_the_units_of_the_rules() {
    let caliper =
        |inches| with_parameters(device("CALIPER"), &[("MaxMeasuringDistance", inches, "in")]);
    for (comparison, expected) in [
        ("LESS", [true, false, false]),
        ("LESSOREQUAL", [true, true, false]),
        ("EQUAL", [false, true, false]),
        ("GREATEROREQUAL", [false, true, true]),
        ("GREATER", [false, false, true]),
    ] {
        let ban = constrained_decision(
            "MustNot",
            "CALIPER",
            "MaxMeasuringDistance",
            comparison,
            &constant("152.4"),
        );
        assert_eq!(
            permissions(&[ban], ["4", "6", "8"].map(caliper))
                .map(|permission| permission == MustNot),
            expected
        );
    }
}

#[test]
fn a_constraint_needs_both_its_sides() {
    let tenth = xml_element("Times", &(constant("0.1") + "<CharacteristicTolerance/>"));
    let fine =
        |value: &str| [constrained_decision("Must", "ALLDMES", "Resolution", "LESSOREQUAL", value)];
    let devices = || {
        [Some(0.01), Some(0.02), None]
            .map(|resolution| Device { resolution_mm: resolution, ..device("CALIPER") })
    };
    assert_eq!(permissions(&fine(&tenth), devices()), [Must, MustNot, MustNot]);
    assert_eq!(permissions(&fine(&parameter("Feature", "Width")), devices()), [Unspecified; 3]);
}

#[test]
fn a_device_is_named_by_id_or_by_make() {
    assert_eq!(
        permissions(&[id_decision("Must", "7")], [7, 8].map(|id| device_with_id("CMM", id))),
        [Must, MustNot]
    );
    let make = |serial: &str| {
        xml_element(
            "DMEDecisionMakeModel",
            &format!(
                "<MustNot/><Manufacturer>Acme</Manufacturer><ModelNumber>M1</ModelNumber>{serial}"
            ),
        )
    };
    let devices = || {
        [("M1", "1"), ("M1", "2"), ("M2", "1")].map(|(model, serial)| Device {
            manufacturer: Some("ACME".into()),
            model_name: Some(model.into()),
            serial_number: Some(serial.into()),
            ..device("CMM")
        })
    };
    assert_eq!(permissions(&[make("")], devices()), [MustNot, MustNot, Unspecified]);
    assert_eq!(
        permissions(&[make(&xml_element("SerialNumber", "2"))], devices()),
        [Unspecified, MustNot, Unspecified]
    );
}

#[test]
fn an_id_in_the_rules_file_does_not_match_a_device_of_another_file() {
    let resources = "<MeasurementResources><MeasurementDevices><Caliper id=\"7\"><Name>caliper</Name></Caliper></MeasurementDevices></MeasurementResources>";
    let source = document(
        &(resources.to_owned()
            + &xml_element("Rules", &selection_rules(&[id_decision("Must", "7")]))),
    );
    let rules = hextag_qif::read_rules(&source).unwrap();
    let devices = [device_with_id("CALIPER", 7), device("CALIPER"), device_with_id("CMM", 7)];
    assert_eq!(
        devices.map(|device| Scenario::hole().permission(&rules, &device)),
        [Must, Must, MustNot]
    );
}

#[test]
fn rules_that_cannot_both_be_kept_are_an_error() {
    for (first, second, element) in [
        (class_decision("Must", "CMM"), class_decision("MustNot", "CMM"), "MustNot"),
        (class_decision("Must", "AACMM"), class_decision("MustNot", "UNIVERSAL_DEVICE"), "MustNot"),
        (id_decision("Must", "7"), class_decision("MustNot", "CMM"), "MustNot"),
        (class_decision("Must", "CMM"), class_decision("Must", "CALIPER"), "Must"),
        (id_decision("Must", "7"), id_decision("Must", "8"), "Must"),
    ] {
        let rules = read_rules(&selection_rules(&[first, second]));
        let error = rules
            .device_permission(&Scenario::hole().rule_context(), &device_with_id("AACMM", 7))
            .unwrap_err();
        let mentions = |part: &str| error.message().to_string().contains(part);
        assert!(
            error.has_code(hextag_plan::codes::CONTRADICTORY_RULES)
                && error.line() == Some(1)
                && mentions("<Must> on line 1")
                && mentions(&format!("<{element}> on line 2")),
            "{error}"
        );
    }
}

#[test]
fn a_narrower_ban_is_an_exception() {
    let devices = || [device_with_id("AACMM", 7), device_with_id("CARTESIAN_CMM", 8)];
    assert_eq!(
        permissions(&[class_decision("Must", "CMM"), id_decision("MustNot", "7")], devices()),
        [MustNot, Must]
    );
    assert_eq!(
        permissions(
            &[class_decision("Must", "CMM"), class_decision("MustNot", "AACMM")],
            devices()
        ),
        [MustNot, Must]
    );
    assert_eq!(
        permissions(&[class_decision("Must", "CMM"), id_decision("Must", "8")], devices()),
        [MustNot, Must]
    );
}

#[test]
fn a_wrong_decision_is_refused() {
    for (decision, code) in [
        (class_decision("May desirability=\"2\"", "CMM"), codes::INVALID_VALUE),
        (class_decision("Should", "CMM"), codes::UNEXPECTED_ELEMENT),
        (id_decision("Must", "seven"), codes::INVALID_VALUE),
        (constrained_decision("May", "CMM", "Mass", "ABOUT", &constant("1")), codes::INVALID_VALUE),
    ] {
        let error =
            hextag_qif::read_rules(&document(&xml_element("Rules", &selection_rules(&[decision]))))
                .unwrap_err();
        assert!(error.has_code(code), "{error}");
    }
}
