//! Compares displayed values with the values of the model's geometry.

use hextag_samples::{QifSketch, flange, flange_step};

use super::*;

const SIZE_CONFLICT: &str = "iso16792/size-conflict";
const DIMENSION_CONFLICT: &str = "iso16792/dimension-conflict";
const BASIC: &str =
    "<DimensionType>BASIC_OR_TED</DimensionType><NonTolerance>MEASURED</NonTolerance>";
const AUXILIARY: &str =
    "<DimensionType>REFERENCE_OR_AUXILIARY</DimensionType><NonTolerance>MEASURED</NonTolerance>";
const H7: &str = "<LimitsAndFitsSpecification zoneVariance=\"SHAFT\"><FormVariance>H</FormVariance>\
    <Grade>7</Grade></LimitsAndFitsSpecification>";

fn tolerance_xml(lower: &str, upper: &str, is_limit: bool) -> String {
    let bound = |name, value: &str| {
        if value.is_empty() { String::new() } else { format!("<{name}>{value}</{name}>") }
    };
    let (upper, lower) = (bound("MaxValue", upper), bound("MinValue", lower));
    format!("<Tolerance>{upper}{lower}<DefinedAsLimit>{is_limit}</DefinedAsLimit></Tolerance>")
}

fn plus_minus(deviation: &str) -> String {
    tolerance_xml(&format!("-{deviation}"), deviation, false)
}

fn target_value(displayed_value: &str) -> String {
    if displayed_value.is_empty() {
        String::new()
    } else {
        format!("<TargetValue>{displayed_value}</TargetValue>")
    }
}

/// A dimension of this kind, on geometry that has the value `model`.
fn dimension_qif(kind: &str, model: f64, displayed_value: &str, definition: &str) -> String {
    let (sine, cosine) = model.to_radians().sin_cos();
    let (features, from, to) = match kind {
        "Diameter" => (&[41][..], "<Diameter>8<", format!("<Diameter>{model}<")),
        "Radius" => (&[41][..], "<Diameter>8<", format!("<Diameter>{}<", 2.0 * model)),
        "AngleBetween" => (&[31, 32][..], "<Normal>0 0 1<", format!("<Normal>{sine} 0 {cosine}<")),
        _ => (&[31, 32][..], ">0 0 10<", format!(">0 0 {model}<")),
    };
    replace_first(
        &single_characteristic_qif(kind, definition, features, &target_value(displayed_value)),
        from,
        &to,
    )
}

#[test]
pub(super) fn every_row_of_table_1_resolves_as_the_standard_says() {
    let loose_tolerance = plus_minus("0.5");
    for (kind, model, resolved_value, neighbors, definition) in [
        ("DistanceBetween", 88.41, "88.4", ["88.3", "88.5"], BASIC),
        ("AngleBetween", 28.591_827_3, "28.6", ["28.5", "28.7"], BASIC),
        ("Diameter", 7.0, "7.0", ["6.9", "7.1"], &loose_tolerance),
        ("Diameter", 45.7, "45.7", ["45.6", "45.8"], H7),
        ("DistanceBetween", 19.666_666_6, "19.67", ["19.66", "19.68"], &loose_tolerance),
        ("Radius", 3.15, "3.2", ["3.1", "3.3"], &loose_tolerance),
        ("AngleBetween", 28.591_827_3, "28.6", ["28.5", "28.7"], &loose_tolerance),
        ("DistanceBetween", 21.601_804_3, "21.6", ["21.5", "21.7"], AUXILIARY),
    ] {
        let code = if kind == "Diameter" { SIZE_CONFLICT } else { DIMENSION_CONFLICT };
        for wrong_value in neighbors {
            expect_finding(
                code,
                &dimension_qif(kind, model, wrong_value, definition),
                &dimension_qif(kind, model, resolved_value, definition),
            );
        }
    }
    // This case has a unilateral limit.
    let at_least =
        |least| dimension_qif("DistanceBetween", 12.0, "", &tolerance_xml(least, "", true));
    expect_finding(DIMENSION_CONFLICT, &at_least("13"), &at_least("12"));
}

#[test]
pub(super) fn a_half_may_round_to_even_or_upwards() {
    let radius =
        |displayed_value| dimension_qif("Radius", 3.25, displayed_value, &plus_minus("0.5"));
    expect_finding(DIMENSION_CONFLICT, &radius("3.1"), &radius("3.2"));
    expect_finding(DIMENSION_CONFLICT, &radius("3.4"), &radius("3.3"));
}

#[test]
pub(super) fn a_unilateral_size_is_the_model_value_but_limits_only_enclose_it() {
    let unilateral =
        |model| dimension_qif("Diameter", model, "8.0", &tolerance_xml("0", "0.2", false));
    let finding = expect_finding(SIZE_CONFLICT, &unilateral(8.1), &unilateral(8.0));
    assert!(finding.message.ends_with("which measures 8.1 mm at Hole 1"), "{}", finding.message);
    assert_eq!((finding.value.unwrap().as_str(), finding.clause), ("8.1 mm", "ISO 16792 9.3.3"));

    let limits =
        |model| dimension_qif("Diameter", model, "8.0", &tolerance_xml("8.0", "8.2", true));
    for value_within_limits in [8.0, 8.1, 8.24] {
        expect_finding(SIZE_CONFLICT, &limits(8.26), &limits(value_within_limits));
    }
}

#[test]
pub(super) fn a_whole_number_does_not_hide_a_model_outside_the_limits() {
    let hole = |model| dimension_qif("Diameter", model, "8", &plus_minus("0.1"));
    expect_finding(SIZE_CONFLICT, &hole(8.3), &hole(8.05));
    let hole_above_nominal =
        |model| dimension_qif("Diameter", model, "8", &tolerance_xml("0.1", "0.2", false));
    expect_finding(SIZE_CONFLICT, &hole_above_nominal(8.3), &hole_above_nominal(8.0));
}

#[test]
pub(super) fn a_size_is_compared_in_its_own_unit_and_at_true_scale() {
    let inches = |displayed_value| {
        dimension_qif("Diameter", 7.9375, displayed_value, BASIC)
            .replace("<TargetValue>", "<TargetValue linearUnit=\"inch\">")
    };
    assert_eq!(
        expect_finding(SIZE_CONFLICT, &inches("0.315"), &inches("0.312")).value.unwrap(),
        "0.3125 in"
    );

    let at_double_scale = |displayed_value| {
        let product = "<Header><ScaleCoefficient>2</ScaleCoefficient></Header>".to_owned();
        with_characteristic(
            QifSketch { product, ..QifSketch::default() },
            "Diameter",
            101,
            BASIC,
            &[41],
            &target_value(displayed_value),
        )
        .to_qif()
    };
    expect_finding(SIZE_CONFLICT, &at_double_scale("8"), &at_double_scale("4"));
}

#[test]
pub(super) fn a_pattern_has_one_finding_and_a_thickness_is_a_size() {
    let holes = |displayed_value| {
        single_characteristic_qif(
            "Diameter",
            BASIC,
            &[41, 42, 43, 44],
            &target_value(displayed_value),
        )
    };
    assert!(
        expect_finding(SIZE_CONFLICT, &holes("9"), &holes("8"))
            .message
            .ends_with(", and at 3 other places")
    );
    expect_finding(
        SIZE_CONFLICT,
        &dimension_qif("Thickness", 10.0, "12", BASIC),
        &dimension_qif("Thickness", 10.0, "10", BASIC),
    );
}

#[test]
pub(super) fn a_distance_between_holes_may_be_to_their_walls_or_along_a_direction() {
    let distance_between = |holes, displayed_value, extra: &str| {
        single_characteristic_qif(
            "DistanceBetween",
            BASIC,
            holes,
            &(target_value(displayed_value) + extra),
        )
    };
    for reading in ["40", "32", "48", "36"] {
        expect_finding(
            DIMENSION_CONFLICT,
            &distance_between(&[41, 42], "39", ""),
            &distance_between(&[41, 42], reading, ""),
        );
    }
    let along_y = "<AnalysisVector>0 1 0</AnalysisVector>";
    expect_finding(
        DIMENSION_CONFLICT,
        &distance_between(&[41, 43], "40", along_y),
        &distance_between(&[41, 43], "20", along_y),
    );
    // With no direction, a diagonal pair may be dimensioned along any line.
    assert_eq!(findings(&distance_between(&[41, 43], "20", ""), DIMENSION_CONFLICT), []);
    // An axis that pierces a plane has no distance from it.
    assert_eq!(findings(&distance_between(&[31, 41], "3", ""), DIMENSION_CONFLICT), []);
}

/// The aspect `id`, on a surface whose origin is at height `z`.
fn step_face(id: u32, surface: &str, z: &str) -> String {
    let surface = surface.replace('@', &format!("'',#{id}2"));
    format!(
        "#{id}1=CARTESIAN_POINT('',(0.,0.,{z}));\n#{id}2=AXIS2_PLACEMENT_3D('',#{id}1,#13,#14);
        #{id}3={surface};\n#{id}4=ADVANCED_FACE('',(#{id}6),#{id}3,.T.);
        #{id}6=FACE_BOUND('',#{id}7,.T.);\n#{id}7=VERTEX_LOOP('',#{id}8);\n#{id}8=VERTEX_POINT('',#{id}1);
        #{id}=SHAPE_ASPECT('','',#11,.T.);\n#{id}5=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#{id},#12,#{id}4);\n"
    )
}

/// A dimension of ⌀8 pin `#30`, or of planes `#31` and `#32`, which are 10 apart.
pub fn step_dimension(entity: &str, value: &str, unit: u32, extra: &str) -> String {
    let faces = step_face(30, "CYLINDRICAL_SURFACE(@,4.)", "0.")
        + &step_face(31, "PLANE(@)", "0.")
        + &step_face(32, "PLANE(@)", "10.");
    step(&format!(
        "{faces}#100={entity};\n#101=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#100,#102);
        #102=SHAPE_DIMENSION_REPRESENTATION('',(#103),#10);
        #103=MEASURE_REPRESENTATION_ITEM('nominal value',LENGTH_MEASURE({value}),#{unit});\n{extra}"
    ))
}

pub const STEP_DIAMETER: &str = "DIMENSIONAL_SIZE(#30,'diameter')";

#[test]
pub(super) fn step_values_agree_with_the_faces() {
    let step_with = |entity, value, unit| step_dimension(entity, value, unit, "");
    expect_finding(
        SIZE_CONFLICT,
        &step_with(STEP_DIAMETER, "8.1", 1),
        &step_with(STEP_DIAMETER, "8.", 1),
    );
    expect_finding(
        SIZE_CONFLICT,
        &step_with(STEP_DIAMETER, "0.314", 3),
        &step_with(STEP_DIAMETER, "0.315", 3),
    );
    let radius = "DIMENSIONAL_SIZE(#30,'radius')";
    expect_finding(DIMENSION_CONFLICT, &step_with(radius, "8.", 1), &step_with(radius, "4.", 1));
    let distance = "DIMENSIONAL_LOCATION('linear distance','',#31,#32)";
    expect_finding(
        DIMENSION_CONFLICT,
        &step_with(distance, "10.5", 1),
        &step_with(distance, "10.", 1),
    );
    expect_finding(
        DIMENSION_CONFLICT,
        &step_with(distance, "-10.5", 1),
        &step_with(distance, "-10.", 1),
    );
}

#[test]
fn the_example_flange_contradicts_nothing() {
    for model in [flange(), flange_step()] {
        assert_eq!(findings(&model, "iso16792/"), []);
    }
}

#[test]
pub(super) fn a_dimension_has_no_more_places_than_the_model_is_precise_to() {
    let qif_with = |displayed_value| {
        let product = "<Header><ModelTolerance>0.01</ModelTolerance></Header>".to_owned();
        with_characteristic(
            QifSketch { product, ..QifSketch::default() },
            "Diameter",
            101,
            BASIC,
            &[41],
            &target_value(displayed_value),
        )
        .to_qif()
    };
    expect_documentation_finding("beyond-precision", &qif_with("8.001"), &qif_with("8.010"));
    let accuracy = "#200=UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.01),#1,'','');";
    let step_with = |displayed_value| step_dimension(STEP_DIAMETER, displayed_value, 3, accuracy);
    expect_documentation_finding("beyond-precision", &step_with("0.3151"), &step_with("0.315"));
}

#[test]
pub(super) fn a_coded_tolerance_needs_its_standard_cited() {
    let qif_with = |note| {
        let sketch = QifSketch { product: qif_note(note), ..QifSketch::default() };
        with_characteristic(sketch, "Diameter", 101, H7, &[41], &target_value("8")).to_qif()
    };
    let finding = expect_documentation_finding(
        "fit-not-cited",
        &qif_with("SEE ISO 2860"),
        &qif_with("FITS TO ISO 286-1"),
    );
    assert_eq!(finding.value.unwrap(), "h7");
    let step_with = |note| {
        let fit =
            "#104=PLUS_MINUS_TOLERANCE(#105,#100);\n#105=LIMITS_AND_FITS('h','shaft','7','');\n";
        step_dimension(
            STEP_DIAMETER,
            "8.",
            1,
            &(fit.to_owned() + &step_text("semantic text", note)),
        )
    };
    expect_documentation_finding("fit-not-cited", &step_with("DEBURR"), &step_with("ISO286"));
}
