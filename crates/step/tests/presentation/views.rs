//! Saved views, their cameras and their sections.

use super::*;

/// Two callouts, `#100` and `#200`. The system `#30` has its Z along -Z and its X along -X, and
/// `#31` along -X and -Y. The plane `#32` is x = 2.
pub fn with_two_callouts(records: &str) -> String {
    one_line_callout(100, "")
        + &one_line_callout(200, "")
        + "#26=DIRECTION('',(-1.,0.,0.));#27=DIRECTION('',(0.,-1.,0.));#28=DIRECTION('',(0.,0.,-1.));
           #30=AXIS2_PLACEMENT_3D('',#20,#28,#26);#31=AXIS2_PLACEMENT_3D('',#20,#26,#27);
           #32=PLANE('',#33);#33=AXIS2_PLACEMENT_3D('',#34,#21,#22);#34=CARTESIAN_POINT('',(2.,0.,0.));
           #40=DRAUGHTING_MODEL('',(#102,#202),#10);"
        + records
}

pub fn view(id: u32, name: &str, system: u32, items: &str) -> String {
    format!(
        "#{id}=CAMERA_MODEL_D3('{name}',#{system},$);#{}=DRAUGHTING_MODEL('Model',(#{id}{items}),#10);",
        id + 1
    )
}

pub fn section_view(clipping: &str) -> String {
    with_two_callouts(&format!(
        "#50=CAMERA_MODEL_D3_MULTI_CLIPPING('Cut',#31,$,({clipping}));#51=DRAUGHTING_MODEL('',(#50),#11);
         #52=CAMERA_MODEL_D3_MULTI_CLIPPING_UNION('',(#32,#25));
         #53=CAMERA_MODEL_D3_MULTI_CLIPPING_INTERSECTION('',(#32,#25));
         #54=CAMERA_MODEL_D3_MULTI_CLIPPING_UNION('',(#54,#54));"
    ))
}

fn names_and_graphic_indexes(views: &[String]) -> Vec<(String, Vec<usize>)> {
    read_without_warnings(&with_two_callouts(&views.concat()))
        .views
        .into_iter()
        .map(|view| (view.name, view.graphic_indexes))
        .collect()
}

#[test]
fn a_view_lists_callouts_occurrences_or_planes() {
    let views =
        [view(50, "A", 30, ",#200"), view(52, "B", 30, ",#101"), view(54, "", 30, ",#102,#202")];
    let expected = [("A".into(), vec![1]), ("B".into(), vec![0]), ("Model".into(), vec![0, 1])];
    assert_eq!(names_and_graphic_indexes(&views), expected);
}

#[test]
fn a_camera_looks_along_its_z() {
    let camera = read_without_warnings(&with_two_callouts(&view(50, "Side", 31, ""))).views[0]
        .camera
        .unwrap();
    assert_near(&[camera.toward_reader.0, camera.up.0], &[[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]);
}

#[test]
fn cameras_that_would_see_the_text_from_behind_are_turned() {
    for system in [30, 24] {
        let camera =
            read_without_warnings(&with_two_callouts(&view(50, "Top", system, ",#100,#200"))).views
                [0]
            .camera
            .unwrap();
        assert_near(&[camera.toward_reader.0, camera.up.0], &[[0.0, 0.0, 1.0], [0.0, 1.0, 0.0]]);
    }
}

#[test]
fn a_repeated_view_is_listed_once() {
    for [first, second] in [[",#100", ",#100"], [",#100", ""], ["", ",#100"]] {
        assert_eq!(
            names_and_graphic_indexes(&[view(50, "A", 30, first), view(52, "A", 30, second)]),
            [("A".into(), vec![0])]
        );
    }
}

#[test]
fn views_that_differ_in_any_way_are_kept() {
    for other in
        [view(52, "B", 30, ",#100"), view(52, "A", 31, ",#100"), view(52, "A", 30, ",#200")]
    {
        assert_eq!(names_and_graphic_indexes(&[view(50, "A", 30, ",#100"), other]).len(), 2);
    }
    assert_eq!(
        read_without_warnings(&(section_view("#32") + &view(60, "Cut", 31, ""))).views.len(),
        2
    );
}

#[test]
fn a_section_has_its_planes_in_millimeters() {
    for (clipping, count, cuts_intersection) in
        [("#32", 1, false), ("#32,#25", 2, false), ("#53", 2, false), ("#52", 2, true)]
    {
        let view = read_without_warnings(&section_view(clipping)).views.remove(0);
        assert_eq!(
            (view.section_planes.len(), view.cuts_only_intersection),
            (count, cuts_intersection)
        );
        let plane = view.section_planes[0];
        assert_near(&[plane.origin.0, plane.normal().0], &[[50.8, 0.0, 0.0], [1.0, 0.0, 0.0]]);
    }
}
