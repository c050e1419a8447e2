//! Polyline and tessellated presentation.

use super::*;

const CORNERS: &str = "#110=CARTESIAN_POINT('',(0.,0.,0.));#111=CARTESIAN_POINT('',(10.,0.,0.));
#112=CARTESIAN_POINT('',(10.,6.,0.));#113=CARTESIAN_POINT('',(0.,6.,0.));";
const COORDINATES_LIST: &str =
    "#110=COORDINATES_LIST('',5,((0.,0.,0.),(8.,0.,0.),(0.,5.,0.),(8.,5.,0.),(0.,9.,0.)));";

fn area(graphic: &AnnotationGraphic) -> f64 {
    let label = graphic
        .label
        .triangles
        .iter()
        .map(|triangle| triangle.map(|point| graphic.plane.to_model_point(point)));
    let triangles = label.chain(graphic.triangles.iter().copied());
    triangles.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

#[test]
fn an_occurrence_needs_no_callout_and_no_plane() {
    let presentation = read_without_warnings(&format!(
        "{CORNERS}#100=(ANNOTATION_CURVE_OCCURRENCE()ANNOTATION_OCCURRENCE()GEOMETRIC_REPRESENTATION_ITEM()
         REPRESENTATION_ITEM('Old')STYLED_ITEM((),#103));
         #103=GEOMETRIC_CURVE_SET('',(#104));#104=POLYLINE('',(#110,#111,#112));"
    ));
    assert_eq!(presentation.graphics[0].name.as_deref(), Some("Old"));
    let expected = [[0.0; 3], [10.0, 0.0, 0.0], [10.0, 6.0, 0.0]];
    assert_near(&all_lines(&presentation.graphics[0]).concat(), &expected);
}

#[test]
fn an_arc_runs_between_its_trims() {
    let graphic = graphic_of(
        "#103=TRIMMED_CURVE('',#104,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(1.570796327)),.T.,.PARAMETER.);
         #104=CIRCLE('',#24,5.);",
    );
    let arc = all_lines(&graphic).concat();
    assert_near(&[arc[0], arc[arc.len() - 1]], &[[5.0, 0.0, 0.0], [0.0, 5.0, 0.0]]);
    assert!(
        arc.len() > 4
            && arc.iter().all(|[x, y, _]| (x.hypot(*y) - 5.0).abs() < 1e-6 && x + y > 4.9)
    );
}

#[test]
fn a_fill_area_has_its_holes_and_follows_each_segments_sense() {
    let graphic = graphic_of(&format!(
        "{CORNERS}#103=ANNOTATION_FILL_AREA('',(#104,#120));#104=COMPOSITE_CURVE('',(#105,#106),.F.);
         #105=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#107);#107=POLYLINE('',(#110,#111));
         #106=COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,#108);#108=POLYLINE('',(#113,#112,#111));
         #120=POLYLINE('',(#121,#122,#123,#121));#121=CARTESIAN_POINT('',(2.,1.,0.));
         #122=CARTESIAN_POINT('',(4.,5.,0.));#123=CARTESIAN_POINT('',(6.,1.,0.));"
    ));
    assert_near(&[[area(&graphic)]], &[[60.0 - 8.0]]);
}

#[test]
fn line_strips_count_from_one() {
    let graphic = graphic_of(&format!(
        "{COORDINATES_LIST}#103=TESSELLATED_CURVE_SET('',#110,((1,2),(5,4)));"
    ));
    let lines = all_lines(&graphic);
    assert_eq!(lines.len(), 2);
    assert_near(&lines.concat(), &[[0.0; 3], [8.0, 0.0, 0.0], [0.0, 9.0, 0.0], [8.0, 5.0, 0.0]]);
}

#[test]
fn triangles_come_singly_in_strips_and_in_fans() {
    // The rectangle is 8 × 5, and the triangle on it 8 × 4 / 2.
    for (set, expected) in [
        ("TRIANGULATED_SURFACE_SET('',#110,5,(),(),((1,2,3),(3,4,5)))", 20.0 + 16.0),
        ("TRIANGULATED_SURFACE_SET('',#110,3,(),(5,4,3),((1,2,3)))", 16.0),
        ("COMPLEX_TRIANGULATED_SURFACE_SET('',#110,5,(),(),((1,2,3,4,5)),())", 56.0),
        ("COMPLEX_TRIANGULATED_SURFACE_SET('',#110,5,(),(),(),((1,2,4,5)))", 20.0 + 36.0),
    ] {
        assert_near(
            &[[area(&graphic_of(&format!("{COORDINATES_LIST}#103={set};")))]],
            &[[expected]],
        );
    }
}

#[test]
fn a_repositioned_set_is_moved_in_the_unit_of_its_model() {
    for (context, scale) in [(10, 1.0), (11, 25.4)] {
        // Its Z is the model's X and its X the model's Y, so its Y is the model's Z.
        let graphic = graphic_of(&format!(
            "{COORDINATES_LIST}#103=(GEOMETRIC_REPRESENTATION_ITEM()REPOSITIONED_TESSELLATED_ITEM(#105)
             REPRESENTATION_ITEM('')TESSELLATED_GEOMETRIC_SET((#104))TESSELLATED_ITEM());
             #104=TESSELLATED_CURVE_SET('',#110,((1,4)));#105=AXIS2_PLACEMENT_3D('',#106,#21,#22);
             #106=CARTESIAN_POINT('',(100.,0.,1.));#200=DRAUGHTING_MODEL('',(#102),#{context});"
        ));
        let expected = [[100.0 * scale, 0.0, scale], [100.0 * scale, 8.0 * scale, 6.0 * scale]];
        assert_near(&all_lines(&graphic).concat(), &expected);
    }
}

#[test]
fn a_planar_box_is_on_the_screen() {
    let records =
        one_line_callout(100, "note") + &one_line_callout(200, "note").replace("#25", "#26");
    let presentation = read_without_warnings(&(records + "#26=PLANAR_BOX('',10.,10.,#24);"));
    assert_eq!(
        [presentation.graphics[0].is_flat_to_screen, presentation.graphics[1].is_flat_to_screen],
        [false, true]
    );
}
