//! What each dimension, tolerance, note, hole and texture asks for.

use super::*;

fn note(id: u32, text: &str) -> String {
    format!("#{id}=DESCRIPTIVE_REPRESENTATION_ITEM('dimensional note','{text}');\n")
}

fn qualified(id: u32, qualifier: &str) -> String {
    format!("#{id}1=MEASURE_QUALIFICATION('','',#{id},(#{id}2));\n#{id}2={qualifier};\n")
}

#[test]
fn every_form_of_a_dimension_is_read() {
    let nominal = |value, unit| measure(110, "nominal value", value, unit);
    let fit =
        |fit| format!("#103=PLUS_MINUS_TOLERANCE(#104,#100);\n#104=LIMITS_AND_FITS({fit},'');\n");
    let limits = measure(111, "lower limit", "7.9", 1) + &measure(112, "upper limit", "8.25", 1);
    let modifiers =
        "#111=COMPOUND_REPRESENTATION_ITEM('modifiers',SET_REPRESENTATION_ITEM((#112,#113)));"
            .to_owned();
    let places = |places| qualified(110, &format!("VALUE_FORMAT_TYPE_QUALIFIER('NR2 1.{places}')"));
    let cases: [(&str, &[u32], String, &str); 15] = [
        (
            "diameter",
            &[110],
            nominal("8.", 1) + &plus_minus("-5.E-2", "1.E-1", 1),
            "⌀8 +0.10/-0.05",
        ),
        (
            "diameter",
            &[110],
            nominal("0.25", 3) + &places(3) + &plus_minus("0.", "0.003000000000012", 3),
            "⌀.250 +.003/-.000",
        ),
        (
            "diameter",
            &[110],
            nominal("0.8125", 3) + &places(3) + &plus_minus("-0.02", "0.02", 3),
            "⌀.812 ±.020",
        ),
        (
            "diameter",
            &[110],
            nominal("12.5", 1) + &places(0) + &plus_minus("-0.1", "0.1", 1),
            "⌀12.5 ±0.1",
        ),
        ("diameter", &[110], nominal("1.", 3) + &plus_minus("-0.1", "0.1", 1), "⌀25.4 ±0.1"),
        ("diameter", &[110, 111, 112], nominal("8.", 1) + &limits, "⌀7.90 - 8.25"),
        ("diameter", &[110], nominal("8.", 1) + &fit("'H','hole','7'"), "⌀8 H7"),
        ("width", &[110], nominal("8.", 1) + &fit("'G6','shaft',''"), "8 g6"),
        (
            "radius",
            &[110],
            nominal("4.", 1) + &qualified(110, "TYPE_QUALIFIER('maximum')"),
            "R4 MAX",
        ),
        (
            "radius",
            &[110],
            nominal("4.", 1) + &qualified(110, "TYPE_QUALIFIER('minimum')"),
            "R4 MIN",
        ),
        ("spherical radius", &[110, 111], nominal("4.", 1) + &note(111, "theoretical"), "[SR4]"),
        ("curve length", &[110, 111], nominal("4.", 1) + &note(111, "auxiliary"), "(⌒4)"),
        ("toroidal minor diameter", &[110], nominal("4.", 1), "⌀4 TOROIDAL MINOR DIAMETER"),
        (
            "diameter",
            &[110, 111],
            nominal("8.", 1)
                + &modifiers
                + &note(112, "two point size")
                + &note(113, "statistical"),
            "⌀8 ⟨ST⟩ LP",
        ),
        (
            "diameter",
            &[110],
            "#110=MEASURE_REPRESENTATION_ITEM('nominal value',LENGTH_MEASURE(2.),#3);".to_owned(),
            "⌀2",
        ),
    ];
    for (name, items, extra_records, callout) in cases {
        assert_eq!(
            callouts(&dimension(&format!("DIMENSIONAL_SIZE(#31,'{name}')"), items, &extra_records)),
            [callout]
        );
    }
    let fitted = read(&dimension(
        "DIMENSIONAL_SIZE(#31,'diameter')",
        &[110],
        &(nominal("8.", 1) + &fit("'H','hole','7'")),
    ));
    // IT7 is 15 µm over 6 up to 10 mm (ISO 286-1, Table 1).
    assert_eq!(
        [&instances(&fitted)[0]["lower"], &instances(&fitted)[0]["upper"]],
        ["8.000", "8.015"]
    );
}

#[test]
fn an_angle_in_radians_is_shown_in_the_degrees_that_were_typed() {
    let values =
        measure(110, "nominal value", "1.0471975511966", 2) + &plus_minus("-0.5", "0.5", 4);
    assert_eq!(
        callouts(&dimension("ANGULAR_LOCATION('','',#20,#31,.SMALL.)", &[110], &values)),
        ["60° ±0.5°"]
    );
    assert_eq!(
        callouts(&dimension("ANGULAR_SIZE(#31,'',.SMALL.)", &[110], &values)),
        ["60° ±0.5°"]
    );
}

#[test]
fn every_part_of_a_frame_is_read() {
    let zone = |form| {
        format!(
            "#210=TOLERANCE_ZONE('','',#11,.F.,(#200),#211);\n#211=TOLERANCE_ZONE_FORM('{form}');\n"
        )
    };
    let with = |name, values| format!("GEOMETRIC_TOLERANCE_WITH_{name}({values})");
    let on_a = with("DATUM_REFERENCE", "(#44)");
    let projected = zone("within a cylinder") + "#212=PROJECTED_ZONE_DEFINITION(#210,(),#20,#202);";
    let cases = [
        ("POSITION", on_a.clone(), zone("spherical"), "⌖ | S⌀0.5 | A"),
        ("POSITION", on_a.clone(), projected, "⌖ | ⌀0.5 Ⓟ 2 | A"),
        (
            "PERPENDICULARITY",
            on_a.clone()
                + &with("MAXIMUM_TOLERANCE", "#202")
                + &with("MODIFIERS", "(.MAXIMUM_MATERIAL_REQUIREMENT.)"),
            zone("cylindrical or circular"),
            "⟂ | ⌀0.5 Ⓜ ⌀2 MAX | A",
        ),
        (
            "PARALLELISM",
            on_a.clone()
                + &with("MODIFIERS", "(.TANGENT_PLANE.,.FREE_STATE.,.EACH_RADIAL_ELEMENT.)"),
            String::new(),
            "∥ | 0.5 Ⓕ Ⓣ | A EACH RADIAL ELEMENT",
        ),
        (
            "SURFACE_PROFILE",
            "UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE(#202)".to_owned(),
            String::new(),
            "⌓ | 0.5 Ⓤ 2",
        ),
        ("STRAIGHTNESS", with("DEFINED_UNIT", "#202"), String::new(), "⏤ | 0.5 / 2"),
        (
            "FLATNESS",
            with("DEFINED_AREA_UNIT", ".SQUARE.,$") + &with("DEFINED_UNIT", "#202"),
            String::new(),
            "⏥ | 0.5 / 2 X 2",
        ),
        (
            "FLATNESS",
            with("DEFINED_AREA_UNIT", ".CIRCULAR.,$") + &with("DEFINED_UNIT", "#202"),
            String::new(),
            "⏥ | 0.5 / ⌀2",
        ),
        (
            "FLATNESS",
            with("DEFINED_AREA_UNIT", ".CIRCULAR.,#202") + &with("DEFINED_UNIT", "#202"),
            String::new(),
            "⏥ | 0.5 / ⌀2",
        ),
        (
            "POSITION",
            on_a.clone(),
            zone("cylindrical or circular") + "#212=RUNOUT_ZONE_DEFINITION(#210,());",
            "⌖ | ⌀0.5 | A",
        ),
        ("ROUNDNESS", String::new(), String::new(), "○ | 0.5"),
        ("TOTAL_RUNOUT", on_a.clone(), String::new(), "⌰ | 0.5 | A"),
        ("FLATNESS", on_a, String::new(), "⏥ | 0.5 | A"),
    ];
    for (kind, parts, extra_records, callout) in cases {
        assert_eq!(
            callouts(&(tolerance(kind, 31, &parts) + &measure(202, "", "2.", 1) + &extra_records)),
            [callout]
        );
    }
    assert_eq!(callouts(&tolerance("SURFACE_PROFILE", 11, "")), ["⌓ | 0.5 ALL OVER"]);
}

#[test]
fn datums_keep_their_order_and_modifiers() {
    let system = "#210=DATUM_SYSTEM('',$,#11,.F.,(#211,#212));
        #211=DATUM_REFERENCE_COMPARTMENT('',$,#11,.F.,COMMON_DATUM_LIST((#213,#214)),$);
        #212=DATUM_REFERENCE_COMPARTMENT('',$,#11,.F.,#41,(SIMPLE_DATUM_REFERENCE_MODIFIER(.TRANSLATION.),
          SIMPLE_DATUM_REFERENCE_MODIFIER(.DEGREE_OF_FREEDOM_CONSTRAINT_U.),SIMPLE_DATUM_REFERENCE_MODIFIER(.DEGREE_OF_FREEDOM_CONSTRAINT_Z.)));
        #213=DATUM_REFERENCE_ELEMENT('',$,#11,.F.,#43,(SIMPLE_DATUM_REFERENCE_MODIFIER(.MAXIMUM_MATERIAL_REQUIREMENT.)));
        #214=DATUM_REFERENCE_ELEMENT('',$,#11,.F.,#42,(#215));
        #215=DATUM_REFERENCE_MODIFIER_WITH_VALUE(.CIRCULAR_OR_CYLINDRICAL.,#201);";
    let frame = tolerance("POSITION", 31, "GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#210))");
    assert_eq!(callouts(&(frame + system)), ["⌖ | 0.5 | C Ⓜ-B [⌀0.5 mm] | A ▷ [z,u]"]);

    let before_ap242 = "#200=PARALLELISM_TOLERANCE('','',#201,#31,(#210,#211));
        #210=REFERENCED_MODIFIED_DATUM(2,#41,.LEAST_MATERIAL_CONDITION.);#211=DATUM_REFERENCE(1,#43);";
    assert_eq!(callouts(&(measure(201, "", "0.5", 1) + before_ap242)), ["∥ | 0.5 | C | A Ⓛ"]);
}

#[test]
fn a_composite_frame_is_one_qif_definition_with_its_segments_in_order() {
    let lower = |id: u32, size| {
        format!("#{id}=(GEOMETRIC_TOLERANCE('','',#{id}1,#31)POSITION_TOLERANCE());\n")
            + &measure(id * 10 + 1, "", size, 1)
    };
    let relations = "#230=GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',#200,#151);#231=GEOMETRIC_TOLERANCE_RELATIONSHIP('composite tolerance','',#151,#150);";
    let folder = Folder::with_model(file(
        &(lower(150, "0.1") + &lower(151, "0.2") + &tolerance("POSITION", 31, "") + relations),
    ));
    let bill = folder.tag("m.qif");
    assert_eq!(
        column(&bill, "requirement"),
        ["⌖ | 0.5", "⌖ | 0.2 (composite segment 2)", "⌖ | 0.1 (composite segment 3)"]
    );
    assert_eq!(column(&bill, "annotation_id"), ["#200", "#151", "#150"]);
    let tagged = folder.read("m.tagged.qif");
    assert!(
        tagged.contains("<ThirdCompositeSegmentPositionDefinition>")
            && !tagged.contains("HEXTAG_AMENDMENT")
    );
}

#[test]
fn a_text_is_a_note_unless_it_is_in_a_dimensions_callout() {
    let text =
        property(300, "semantic text", 31, &[("", "2X"), ("", r"\X\D8 8"), ("", "AFTER PLATING")]);
    let drawn = "#310=DRAUGHTING_CALLOUT('Size',());#311=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#100,#12,#310);
                 #312=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#300,#12,#310);";
    assert_eq!(callouts(&(diameter(31) + &text + drawn)), ["2X ⌀8 ±0.1 AFTER PLATING"]);
    let notes = property(
        300,
        "semantic text",
        11,
        &[("", r"BREAK EDGES \X2\00B1\X0\"), ("", "DON''T PAINT")],
    );
    assert_eq!(
        callouts(&(notes + &property(320, "Modeled By", 9, &[("", "Drawing office")]))),
        ["BREAK EDGES ±\nDON'T PAINT"]
    );
}

#[test]
fn a_surface_texture_has_a_facet_for_each_element() {
    let texture = property(
        300,
        "surface texture",
        20,
        &[("material removal condition", "material removal required")],
    ) + &property(310, "surface_condition", 20, &[("measuring method", "Ra")])
        .replace("(#313)", "(#313,#320)")
        + &measure(320, "characteristic value", "1.6", 321)
        + "#321=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MICRO.,.METRE.));#322=PROPERTY_DEFINITION_RELATIONSHIP('','',#300,#310);";
    assert_eq!(callouts(&texture), ["Ra 1.6 um MAX; material removal required"]);
    assert_eq!(
        callouts(&texture.replace("'Ra'", "'Rz'")),
        ["Rz 1.6 um MAX; material removal required"]
    );
}

#[test]
fn each_size_of_a_defined_hole_is_a_characteristic() {
    let sizes = [
        (310, "8.", 1),
        (311, "14.", 1),
        (312, "3.", 1),
        (313, "-0.2", 1),
        (314, "0.2", 1),
        (315, "90.", 4),
    ];
    let common: String =
        sizes.iter().map(|&(id, value, unit)| measure(id, "", value, unit)).collect();
    let hole = |kind: &str, definition: &str| {
        let occurrence = |n| {
            format!(
                "#33{n}={kind}_OCCURRENCE('','',#11,.T.,#300);#34{n}=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#33{n},#12,#3{n}00);"
            )
        };
        let extra_records =
            "#320=TOLERANCE_VALUE(#313,#314);#322=LIMITS_AND_FITS('H','hole','11','');";
        callouts(&format!(
            "{common}{extra_records}#300={definition};{}{}",
            occurrence(1),
            occurrence(2)
        ))
    };
    assert_eq!(
        hole("BASIC_ROUND_HOLE", "BASIC_ROUND_HOLE('','',#312,#320,#310,#322,$,.F.)"),
        ["2X ⌀8 H11", "2X ↧3 ±0.2"]
    );
    assert_eq!(
        hole(
            "COUNTERBORE_HOLE",
            "SIMPLIFIED_COUNTERBORE_HOLE_DEFINITION('','',$,(#321),$,$,#310,#320,.T.);
             #321=EXPLICIT_ROUND_HOLE('','',#312,#320,#311,#320,$)"
        ),
        ["2X ⌀14 ±0.2 COUNTERBORE", "2X ⌀8 ±0.2 THRU", "2X ↧3 ±0.2 COUNTERBORE"]
    );
    assert_eq!(
        hole(
            "COUNTERSINK_HOLE",
            "COUNTERSINK_HOLE_DEFINITION('','',$,#315,$,#311,#320,$,$,#310,#320,.T.)"
        ),
        ["2X ⌀14 ±0.2 COUNTERSINK", "2X ⌀8 ±0.2 THRU", "2X 90° COUNTERSINK"]
    );
}

#[test]
fn rounding_to_the_stated_places_never_distorts_a_limit() {
    let value = |id, name, value, unit, places: u32| {
        measure(id, name, value, unit) + &qualified(id, &format!("PRECISION_QUALIFIER({places})"))
    };
    let limits = |lower, upper, unit, places| {
        value(110, "lower limit", lower, unit, places)
            + &value(111, "upper limit", upper, unit, places)
    };
    let fit = "#103=PLUS_MINUS_TOLERANCE(#104,#100);#104=LIMITS_AND_FITS('H','hole','7','');";
    // Neither the nominal nor the deviation moves by a quarter, but together they do.
    let both = value(110, "", "8.0345", 1, 1)
        + &plus_minus("-0.035", "0.1045", 1)
        + &qualified(106, "PRECISION_QUALIFIER(2)");
    let cases: [(&[u32], String, &str); 6] = [
        (&[110, 111], limits("0.2495", "0.2505", 3, 3), "⌀.2495 - .2505"),
        (&[110, 111], limits("8.01", "8.03", 1, 1), "⌀8.01 - 8.03"),
        (&[110, 111], limits("7.901", "8.099", 1, 1), "⌀7.9 - 8.1"),
        (&[110], both, "⌀8.0345 +0.1045/-0.0350"),
        (&[110], value(110, "", "12.5", 1, 0) + fit, "⌀12.5 H7"),
        (&[110], value(110, "", "8.", 1, 1) + fit, "⌀8.0 H7"),
    ];
    for (items, extra_records, callout) in cases {
        assert_eq!(
            callouts(&dimension("DIMENSIONAL_SIZE(#31,'diameter')", items, &extra_records)),
            [callout]
        );
    }
    let angle =
        dimension("ANGULAR_SIZE(#31,'',.SMALL.)", &[110], &value(110, "", "0.5817764", 2, 1));
    assert_eq!(callouts(&angle), ["0.5817764 rad"]);
}

#[test]
fn simultaneous_requirements_are_one_group_however_they_are_linked() {
    let frame = |n: u32| format!("#20{n}=POSITION_TOLERANCE('','',#210,#3{n});");
    let tie = |(a, b)| {
        format!("#3{a}{b}=GEOMETRIC_TOLERANCE_RELATIONSHIP('simultaneity','',#20{a},#20{b});")
    };
    let frames = (1..=4).map(frame).collect::<String>() + &measure(210, "", "0.5", 1);
    let apart = frames + &tie((1, 2)) + &tie((3, 4));
    assert_eq!(callouts(&apart), [1, 1, 2, 2].map(|group| format!("⌖ | 0.5 SIM REQT {group}")));
    assert_eq!(callouts(&(apart + &tie((2, 3)))), ["⌖ | 0.5 SIM REQT 1"; 4]);
}

#[test]
fn a_basic_datum_is_written_as_the_schema_spells_it() {
    let frame = tolerance("POSITION", 31, "GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#44))");
    let folder = Folder::with_model(
        file(&frame).replace("#41,$)", "#41,(SIMPLE_DATUM_REFERENCE_MODIFIER(.BASIC.)))"),
    );
    folder.tag("m.qif");
    assert!(folder.read("m.tagged.qif").contains("<BasicSize>BASIC</BasicSize>"));
}

#[test]
fn different_units_have_different_names() {
    let flatness = |(n, (name, size)): (u32, (&str, u32))| {
        format!(
            "#{n}0=FLATNESS_TOLERANCE('','',#{n}1,#20);#{n}2=(CONVERSION_BASED_UNIT('{name}',#{n}3)LENGTH_UNIT()NAMED_UNIT(*));
             #{n}3=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({size}.),#1);"
        ) + &measure(n * 10 + 1, "", "1.", n * 10 + 2)
    };
    let units = [("ELL", 2), ("ELL", 3), ("", 4), ("", 5)];
    let bill = read(&(50..).zip(units).map(flatness).collect::<String>());
    let mut names: Vec<_> =
        instances(&bill).iter().filter_map(|instance| instance["unit"].as_str()).collect();
    names.sort_unstable();
    assert_eq!(names, ["ell", "ell ×3 mm", "×4 mm", "×5 mm"]);
}
