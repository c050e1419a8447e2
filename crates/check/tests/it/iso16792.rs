//! ISO 16792: contradictions in the data, and what a data set must carry.

mod axes;
mod corpus;
mod documentation;
mod values;

use hextag_check::CheckSettings;

use crate::support::*;

/// The findings of one rule when the user asks for the standard.
fn documentation_findings(text: &str, rule: &str) -> Vec<Finding> {
    let only = vec![format!("iso16792/{rule}")];
    let settings = CheckSettings {
        selected_codes: only,
        always_apply_iso16792: true,
        ..CheckSettings::default()
    };
    assert_eq!(settings.find_unknown_code(), None);
    findings_with_settings(text, &settings)
}

/// Asserts that `bad` has one finding of a documentation rule, but only if the user asks for the
/// standard, and that `good` has none. Returns the finding.
#[track_caller]
fn expect_documentation_finding(rule: &str, bad: &str, good: &str) -> Finding {
    assert_eq!(documentation_findings(good, rule), []);
    assert_eq!(findings(bad, &format!("iso16792/{rule}")), []);
    single_finding(documentation_findings(bad, rule))
}

/// `text` with `added` in front of the first `anchor`.
#[track_caller]
fn insert_before(text: &str, anchor: &str, insertion: &str) -> String {
    replace_first(text, anchor, &format!("{insertion}{anchor}"))
}

/// A STEP file of part `P-100`, revision B.
///
/// | Instance | Is |
/// |---|---|
/// | `#1`, `#2`, `#3`, `#4` | Millimeter, radian, inch, degree |
/// | `#9`, `#10`, `#11`, `#12` | The product's definition, the context, its shape, its representation |
/// | `#15` | The coordinate system, with Z `#13` and X `#14` |
fn step(records: &str) -> String {
    format!(
        "ISO-10303-21;
HEADER;
FILE_NAME('p','',(''),(''),'','','');
FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));
ENDSEC;
DATA;
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#2=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
#3=(CONVERSION_BASED_UNIT('INCH',#5)LENGTH_UNIT()NAMED_UNIT(*));
#4=(CONVERSION_BASED_UNIT('DEGREE',#6)NAMED_UNIT(*)PLANE_ANGLE_UNIT());
#5=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#1);
#6=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745329252),#2);
#7=PRODUCT('P-100','Plate','',());
#8=PRODUCT_DEFINITION_FORMATION('B','',#7);
#9=PRODUCT_DEFINITION('design','',#8,$);
#10=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1,#2))REPRESENTATION_CONTEXT('',''));
#11=PRODUCT_DEFINITION_SHAPE('','',#9);
#12=SHAPE_REPRESENTATION('',(#15),#10);
#13=DIRECTION('',(0.,0.,1.));
#14=DIRECTION('',(1.,0.,0.));
#15=AXIS2_PLACEMENT_3D('Main',#16,#13,#14);
#16=CARTESIAN_POINT('',(0.,0.,0.));
{records}
ENDSEC;
END-ISO-10303-21;
"
    )
}

/// A STEP file's note, or its parameter of another name.
fn step_text(name: &str, text: &str) -> String {
    format!(
        "#900=PROPERTY_DEFINITION('{name}','',#9);\n#901=PROPERTY_DEFINITION_REPRESENTATION(#900,#902);\n\
         #902=REPRESENTATION('',(#903),#10);\n#903=DESCRIPTIVE_REPRESENTATION_ITEM('','{text}');\n"
    )
}

fn qif_note(text: &str) -> String {
    format!("<NoteSet n=\"1\"><Note id=\"900\"><Text>{text}</Text></Note></NoteSet>")
}

/// A QIF design with a shape, and with `product` in its `Product`.
fn design(product: &str) -> String {
    let part = "<PartSet n=\"1\"><Part id=\"2\" label=\"Plate\"><ModelNumber>P-100</ModelNumber>\
        <Version>B</Version></Part></PartSet>";
    let product = format!("<GeometrySet/>{product}{part}");
    hextag_samples::QifSketch { product, ..Default::default() }.to_qif()
}

/// A note in each format.
fn designs_with_note(text: &str) -> [String; 2] {
    [design(&qif_note(text)), step(&step_text("semantic text", text))]
}

fn coordinate_system(label: &str, [x, y, z]: [&str; 3]) -> String {
    format!(
        "<CoordinateSystemSet n=\"1\"><CoordinateSystem id=\"800\" label=\"{label}\">\
         <CoordinateSystemCore><Rotation><XDirection>{x}</XDirection><YDirection>{y}</YDirection>\
         <ZDirection>{z}</ZDirection></Rotation></CoordinateSystemCore></CoordinateSystem>\
         </CoordinateSystemSet>"
    )
}

#[test]
fn findings_match_the_snapshot() {
    crate::snapshot::assert_family_snapshot(
        "iso16792",
        &[
            axes::a_coordinate_system_is_right_handed_unless_otherwise_specified,
            axes::an_inspection_has_its_coordinate_systems_checked_too,
            axes::axes_are_perpendicular,
            axes::a_step_placement_fails_only_if_its_x_lies_along_its_z,
            axes::a_design_declares_its_unit_of_length,
            axes::a_unit_of_angle_is_needed_only_for_angles,
            axes::a_design_has_a_coordinate_system,
            axes::each_datum_system_has_a_coordinate_system,
            documentation::an_identifier_has_no_spaces,
            documentation::management_data_is_found_in_the_fields_of_qif,
            documentation::management_data_is_found_in_the_records_of_step,
            documentation::a_classification_code_is_stated,
            documentation::a_classification_code_fits_the_data_set,
            documentation::a_design_states_its_precision,
            documentation::a_displayed_annotation_is_on_a_plane,
            documentation::a_semantic_annotation_is_displayed,
            documentation::a_local_annotation_is_tied_to_geometry_and_a_general_note_need_not_be,
            documentation::a_saved_view_has_a_name,
            values::every_row_of_table_1_resolves_as_the_standard_says,
            values::a_half_may_round_to_even_or_upwards,
            values::a_unilateral_size_is_the_model_value_but_limits_only_enclose_it,
            values::a_whole_number_does_not_hide_a_model_outside_the_limits,
            values::a_size_is_compared_in_its_own_unit_and_at_true_scale,
            values::a_pattern_has_one_finding_and_a_thickness_is_a_size,
            values::a_distance_between_holes_may_be_to_their_walls_or_along_a_direction,
            values::step_values_agree_with_the_faces,
            values::a_dimension_has_no_more_places_than_the_model_is_precise_to,
            values::a_coded_tolerance_needs_its_standard_cited,
            documentation::documentation_is_asked_only_of_a_file_that_cites_the_standard,
        ],
    );
}
