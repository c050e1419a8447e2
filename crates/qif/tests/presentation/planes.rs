//! Where a display is, and what it shows.

use hextag_presentation::DepictedObject;

use super::*;

fn on_side_view(placement: &str) -> TestDocument {
    let content =
        texts_element(r#"lineHeight="4""#, &[("A", "20 30")]) + &plain_leader("0 0", "2 3", "NONE");
    TestDocument::with_displays(display_on(42, placement, 21, &content))
}

#[test]
fn a_plane_has_the_directions_of_its_view() {
    let graphic =
        on_side_view("<Origin>100 10 1</Origin>").read_without_warnings().graphics.remove(0);
    assert_eq!(graphic.polylines, [[Vector([100.0, 10.0, 1.0]), Vector([100.0, 12.0, 4.0])]]);
    assert!(!graphic.is_flat_to_screen);
}

#[test]
fn a_planes_direction_overrides_its_views() {
    let plane =
        on_side_view("<Direction>0 0 1</Direction>").read_without_warnings().graphics[0].plane;
    assert_near(&[plane.right.0, plane.up.0], &[[0.0, 0.0, 1.0], [0.0, -1.0, 0.0]]);
}

/// Lengths in the file are divided by the scale coefficient (QIF 3.0 §5.10.3).
#[test]
fn lengths_are_scaled_to_millimeters() {
    for (header, scale) in [("", 25.4), ("<ScaleCoefficient>2</ScaleCoefficient>", 12.7)] {
        let document = TestDocument {
            unit: ("inch", "0.0254"),
            header,
            ..on_side_view("<Origin>1 0 0</Origin>")
        };
        let graphic = document.read_without_warnings().graphics.remove(0);
        assert_near(&[graphic.polylines[0][1].0], &[[scale, 2.0 * scale, 3.0 * scale]]);
        let text = &graphic.label.text_lines[0];
        assert_near(
            &[[text.baseline_start[0], text.baseline_start[1], text.letter_height]],
            &[[20.0 * scale, 30.0 * scale, 4.0 * scale]],
        );
    }
}

#[test]
fn a_display_is_tied_to_what_it_refers_to() {
    let presentation =
        TestDocument::with_displays([21, 23, 11, 12, 31].map(|id| display(id, "")).concat())
            .read_without_warnings();
    let names_and_depicted_objects: Vec<_> = presentation
        .graphics
        .iter()
        .map(|graphic| (graphic.name.as_deref().unwrap(), graphic.depicted_objects.clone()))
        .collect();
    let top = ("Top", vec![DepictedObject::Annotation("21".into())]);
    let (datum, target) =
        (vec![DepictedObject::Datum("A".into())], vec![DepictedObject::DatumTarget("12".into())]);
    assert_eq!(names_and_depicted_objects[..4], [top.clone(), top, ("A", datum), ("A1", target)]);
    assert_eq!(
        (names_and_depicted_objects[4].0, &presentation.graphics[4].face_and_edge_ids),
        ("Finish", &vec!["35".to_owned()])
    );
}

#[test]
fn a_screen_note_or_a_display_with_no_plane_faces_the_reader() {
    let bare = "<PMIDisplay><Reference><Id>21</Id></Reference></PMIDisplay>";
    let presentation = TestDocument::with_displays(display(31, "") + &display(32, "") + bare)
        .read_without_warnings();
    let on_screen: Vec<_> =
        presentation.graphics.iter().map(|graphic| graphic.is_flat_to_screen).collect();
    assert_eq!(on_screen, [false, true, true]);
}
