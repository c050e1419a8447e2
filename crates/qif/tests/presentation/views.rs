use hextag_presentation::SavedView;

use super::*;

/// Saved views of three displays: of 21, 22 and datum A.
pub fn with_views(views: &[&str], sets: &str) -> TestDocument {
    let elements = (0..)
        .zip(views)
        .map(|(index, content)| format!("<SavedView label='V{index}'>{content}</SavedView>"));
    TestDocument {
        views: format!("<SavedViewSet>{}</SavedViewSet>{sets}", elements.collect::<String>()),
        ..TestDocument::with_displays([21, 22, 11].map(|id| display(id, "")).concat())
    }
}

pub fn with_camera(quaternion: &str) -> TestDocument {
    let camera = format!(
        "<CameraSet><Camera id='50'><Orientation><Value>{quaternion}</Value></Orientation></Camera></CameraSet>"
    );
    with_views(&["<CameraIds><Id>50</Id></CameraIds>"], &camera)
}

/// Cut by planes through (1, 2, 3) across X, Y and Z, as many as `actions` can join.
pub fn with_section(actions: &[&str]) -> TestDocument {
    let plane = |normal: &&str| {
        let plane = element("Plane", &[("Point", "1 2 3"), ("Normal", normal)]);
        format!("<SectionPlane>{plane}</SectionPlane>")
    };
    let planes: String = ["1 0 0", "0 1 0", "0 0 1"][..=actions.len()].iter().map(plane).collect();
    let operations: String =
        actions.iter().map(|action| element("LogicalOperation", &[("Action", action)])).collect();
    let zone = format!(
        "<ZoneSectionSet><ZoneSection id='60'><SectionPlanes>{planes}</SectionPlanes>\
         <LogicalOperations>{operations}</LogicalOperations></ZoneSection></ZoneSectionSet>"
    );
    with_views(&["<ZoneSectionId>60</ZoneSectionId>"], &zone)
}

fn shown_graphics(views: &[&str]) -> Vec<Vec<usize>> {
    with_views(views, "")
        .read_without_warnings()
        .views
        .into_iter()
        .map(|view| view.graphic_indexes)
        .collect()
}

#[test]
fn a_view_lists_what_it_shows_or_what_it_hides() {
    let visible = "<AnnotationVisibleIds><Id>11</Id><Id>23</Id></AnnotationVisibleIds>";
    let hidden = "<AnnotationHiddenIds><Id>21</Id></AnnotationHiddenIds>";
    let both = format!("{visible}{hidden}");
    assert_eq!(shown_graphics(&[visible, hidden, &both]), [vec![0, 2], vec![1, 2], vec![2]]);
}

#[test]
fn a_view_with_no_list_shows_nothing_if_another_view_has_a_list() {
    let visible = "<AnnotationVisibleIds><Id>22</Id></AnnotationVisibleIds>";
    assert_eq!(shown_graphics(&[""]), [[0, 1, 2]]);
    assert_eq!(
        shown_graphics(&[visible, "", "<ActiveView>true</ActiveView>"]),
        [vec![1], vec![], vec![0, 1, 2]]
    );
}

#[test]
fn a_quaternion_is_scalar_first_and_turns_the_model() {
    let [a, b] = [3.0, 6.0].map(|square: f64| square.sqrt().recip());
    for (quaternion, towards_reader, up) in [
        ("1 0 0 0", [0.0, 0.0, 1.0], [0.0, 1.0, 0.0]),
        // A quarter turn about X brings Y to the reader. Its length does not count.
        ("2 2 0 0", [0.0, 1.0, 0.0], [0.0, 0.0, -1.0]),
        // 45° about Y, then atan(1/√2) about X: an isometric view with Y upright.
        ("0.880476 0.279848 0.364705 0.115917", [-a, a, a], [b, 2.0 * b, -b]),
    ] {
        let camera = with_camera(quaternion).read_without_warnings().views[0].camera.unwrap();
        assert_near(&[camera.toward_reader.0, camera.up.0], &[towards_reader, up]);
    }
}

#[test]
fn a_section_has_its_planes_and_how_they_join() {
    let section =
        |actions| -> SavedView { with_section(actions).read_without_warnings().views.remove(0) };
    let planes = section(&[]).section_planes;
    assert_eq!(planes.len(), 1);
    assert_near(&[planes[0].origin.0, planes[0].normal().0], &[[1.0, 2.0, 3.0], [1.0, 0.0, 0.0]]);
    for (view, is_corner) in [(section(&["LOGICAL_AND"]), false), (section(&["LOGICAL_OR"]), true)]
    {
        assert_near(&[view.section_planes[1].normal().0], &[[0.0, 1.0, 0.0]]);
        assert_eq!(view.cuts_only_intersection, is_corner);
    }
}
