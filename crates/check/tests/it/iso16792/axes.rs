//! Coordinate systems and units.

use hextag_samples::QifSketch;

use super::*;

const RIGHT_HANDED: [&str; 3] = ["0 1 0", "-1 0 0", "0 0 1"];
const LEFT_HANDED: [&str; 3] = ["0 1 0", "1 0 0", "0 0 1"];

#[test]
pub(super) fn a_coordinate_system_is_right_handed_unless_otherwise_specified() {
    let [bad, good] =
        [LEFT_HANDED, RIGHT_HANDED].map(|axes| design(&coordinate_system("Main", axes)));
    let finding = expect_finding("iso16792/left-handed", &bad, &good);
    assert_eq!(finding.message, "coordinate system `Main` (id 800) is left-handed");
    assert_eq!(finding.value.unwrap(), "X = (0, 1, 0), Y = (1, 0, 0), Z = (0, 0, 1)");
    assert_eq!(findings(&bad, "iso16792/skew-axes"), []);

    let with_note = |note| insert_before(&bad, "<CoordinateSystemSet", &qif_note(note));
    expect_finding(
        "iso16792/left-handed",
        &with_note("LEFT-HAND THREAD"),
        &with_note("LEFT-HANDED COORDINATES"),
    );
    expect_finding(
        "iso16792/left-handed",
        &bad,
        &replace_first(&bad, "\"Main\"", "\"left_handed\""),
    );
}

#[test]
pub(super) fn an_inspection_has_its_coordinate_systems_checked_too() {
    let [bad, good] = [LEFT_HANDED, RIGHT_HANDED].map(|axes| {
        let system = coordinate_system("", axes)
            .replace("CoordinateSystemCore", "NominalTransform")
            .replace("CoordinateSystemSet", "CoordinateSystemDefinitions");
        let systems = format!("<CoordinateSystems>{system}</CoordinateSystems>");
        insert_before(&QifSketch::default().to_qif(), "<DatumReferenceFrames", &systems)
    });
    expect_finding("iso16792/left-handed", &bad, &good);
}

#[test]
pub(super) fn axes_are_perpendicular() {
    let with_axes = |axes| design(&coordinate_system("Main", axes));
    let design_with_rounded_axes =
        with_axes(["0.5774 0.5774 0.5774", "-0.7071 0.7071 0", "-0.4082 -0.4082 0.8165"]);
    let finding = expect_finding(
        "iso16792/skew-axes",
        &with_axes(["1 0 0", "0.5 0.866025 0", "0 0 1"]),
        &design_with_rounded_axes,
    );
    assert!(finding.message.ends_with("has X and Y at 60.00°, not 90°"), "{}", finding.message);
    expect_finding(
        "iso16792/skew-axes",
        &with_axes(["1 0 0", "0 0 0", "0 0 1"]),
        &with_axes(RIGHT_HANDED),
    );
}

#[test]
pub(super) fn a_step_placement_fails_only_if_its_x_lies_along_its_z() {
    let with_x_axis = |x| replace_first(&step(""), "(1.,0.,0.)", x);
    expect_finding("iso16792/skew-axes", &with_x_axis("(0.,0.,-1.)"), &with_x_axis("(1.,0.,1.)"));
    assert_eq!(findings(&with_x_axis("(-1.,0.,0.)"), "iso16792/"), []);
    assert_eq!(findings(&replace_first(&step(""), "#13,#14", "#14,$"), "iso16792/"), []);
}

#[test]
pub(super) fn a_design_declares_its_unit_of_length() {
    let good = design("");
    let bad = good.replace("LinearUnit>", "PMILinearUnit>");
    assert_eq!(expect_finding("iso16792/no-unit", &bad, &good).value.unwrap(), "length");
    let as_in_qif_2 =
        "<Header><Units><LinearUnit><UnitName>mm</UnitName></LinearUnit></Units></Header>";
    expect_finding("iso16792/no-unit", &bad, &insert_before(&bad, "<GeometrySet", as_in_qif_2));
    expect_finding("iso16792/no-unit", &replace_first(&step(""), "(#1,#2)", "(#2)"), &step(""));
}

#[test]
pub(super) fn a_unit_of_angle_is_needed_only_for_angles() {
    let without_angular_unit = |kind, value: &str| {
        let basic = "<NonTolerance>MEASURED</NonTolerance>";
        single_characteristic_qif(kind, basic, &[], value).replace("AngularUnit>", "AreaUnit>")
    };
    let bad = without_angular_unit("Angle", "<TargetValue>60</TargetValue>");
    let qif_with_named_unit =
        without_angular_unit("Angle", "<TargetValue angularUnit=\"degree\">60</TargetValue>");
    assert_eq!(
        expect_finding("iso16792/no-unit", &bad, &qif_with_named_unit).value.unwrap(),
        "angle"
    );
    expect_finding(
        "iso16792/no-unit",
        &bad,
        &without_angular_unit("Length", "<TargetValue>60</TargetValue>"),
    );
}

#[test]
pub(super) fn a_design_has_a_coordinate_system() {
    expect_documentation_finding(
        "no-coordinate-system",
        &design(""),
        &design(&coordinate_system("", RIGHT_HANDED)),
    );
    expect_documentation_finding(
        "no-coordinate-system",
        &replace_first(&step(""), "(#15)", "()"),
        &step(""),
    );
}

#[test]
pub(super) fn each_datum_system_has_a_coordinate_system() {
    let position_in_frame = |frame| {
        single_characteristic_qif("Position", &zone_definition("0.1", Some(frame), ""), &[43], "")
    };
    let association = "</Datums><CoordinateSystemId>800</CoordinateSystemId>";
    let finding = expect_documentation_finding(
        "datum-coordinate-system",
        &position_in_frame(22),
        &position_in_frame(22).replace("</Datums>", association),
    );
    assert_eq!(finding.value.unwrap(), "A | B | C");
    // A single datum is not a datum system (ISO 16792 §3.1.2).
    expect_documentation_finding(
        "datum-coordinate-system",
        &position_in_frame(22),
        &position_in_frame(21),
    );

    let repeated_system = "#41=DATUM('',$,#11,.F.,'A');\n#42=DATUM('',$,#11,.F.,'B');
        #43=DATUM_REFERENCE_COMPARTMENT('',$,#11,.F.,#41,$);
        #44=DATUM_REFERENCE_COMPARTMENT('',$,#11,.F.,#42,$);
        #45=DATUM_SYSTEM('',$,#11,.F.,(#43,#44));\n#46=DATUM_SYSTEM('',$,#11,.F.,(#43,#44));";
    let associated_system =
        format!("{repeated_system}\n#47=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#46,#12,#15);");
    assert_eq!(
        expect_documentation_finding(
            "datum-coordinate-system",
            &step(repeated_system),
            &step(&associated_system)
        )
        .value
        .unwrap(),
        "A | B"
    );
}
