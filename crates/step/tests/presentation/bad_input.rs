//! Broken pictures and views, each of which must give one warning.

use super::views::{section_view, view, with_two_callouts};
use super::*;

#[track_caller]
fn read_with_warning(records: &str, expected_text: &str) -> Presentation {
    let presentation = read(records);
    let [warning] = &presentation.warnings[..] else {
        panic!("{expected_text}: {:?}", presentation.warnings)
    };
    assert!(
        warning.message().to_string().contains(expected_text) && warning.line().is_some(),
        "{warning:?}"
    );
    presentation
}

#[test]
fn a_bad_member_is_named_and_the_rest_is_drawn_once() {
    for (member, expected_text) in [
        ("POLYLINE('',(#20,#999))", "#999"),
        ("POLYLINE('',(#20,#25))", "is not a point"),
        ("POLYLINE('',(#20,#111));#111=CARTESIAN_POINT('',(1.E400,0.,0.))", "#111"),
        ("POLYLINE('',(#20,#111));#111=CARTESIAN_POINT('',(NaN,0.,0.))", "#111"),
        ("TESSELLATED_CURVE_SET('',#110,((0,1)))", "not in its list"),
        ("TESSELLATED_CURVE_SET('',#110,((1,3)))", "not in its list"),
        ("TESSELLATED_CURVE_SET('',$,((1,2)))", "has no coordinates"),
        ("TRIANGULATED_SURFACE_SET('',#110,2,(),(),((1,2,-1)))", "not in its list"),
        ("TEXT_LITERAL('','A',#24,'',.RIGHT.,$)", "TEXT_LITERAL, which cannot be drawn"),
        ("TESSELLATED_GEOMETRIC_SET('',(#103,#103,#105))", "contains itself"),
        ("ANNOTATION_FILL_AREA('',(#105))", "contains itself"),
    ] {
        let records = format!(
            "#103=TESSELLATED_GEOMETRIC_SET('',(#104,#105));#104=TESSELLATED_CURVE_SET('',#110,((1,2)));
             #110=COORDINATES_LIST('',2,((0.,0.,0.),(9.,0.,0.)));\n#105={member};\n"
        );
        let presentation = read_with_warning(
            &(callout(100) + &records + &one_line_callout(200, "")),
            expected_text,
        );
        assert_eq!(presentation.graphics.len(), 2, "{member}");
        assert_near(&all_lines(&presentation.graphics[0]).concat(), &[[0.0; 3], [9.0, 0.0, 0.0]]);
    }
}

#[test]
fn a_callout_with_nothing_to_draw_is_reported() {
    assert!(read_with_warning(&callout(100), "#103").graphics.is_empty());
    let empty = callout(100) + "#103=TESSELLATED_GEOMETRIC_SET('',());";
    assert!(read_with_warning(&empty, "has nothing to draw").graphics.is_empty());
}

#[test]
fn sets_that_multiply_their_members_come_to_an_end() {
    // The sets expand to 20^9 lines.
    let set = |id: u32| {
        format!("#{id}=GEOMETRIC_SET('',({}));", vec![format!("#{}", id + 1); 20].join(","))
    };
    let sets: String = (103..112).map(set).collect();
    read_with_warning(&format!("{}{sets}#112=POLYLINE('',(#20,#20));", callout(100)), "too often");
}

#[test]
fn a_picture_with_no_unit_is_not_guessed() {
    let records =
        one_line_callout(100, "").replace("#25", "#999") + "#50=DRAUGHTING_MODEL('',(#102),#998);";
    assert!(read_with_warning(&records, "unit of length").graphics.is_empty());
}

#[test]
fn a_faulty_view_is_kept_without_its_fault() {
    let presentation = read_with_warning(&with_two_callouts(&view(50, "A", 999, ",#200")), "#999");
    assert!(presentation.views[0].camera.is_none() && presentation.views[0].graphic_indexes == [1]);
    for (clipping, expected_text) in [
        ("#999", "#999"),
        ("#54", "shown whole"),
        ("#52,#53", "shown whole"),
        ("#20", "is not a plane"),
    ] {
        let view = read_with_warning(&section_view(clipping), expected_text).views.remove(0);
        assert!(view.camera.is_some() && view.section_planes.is_empty());
    }
}
