use super::views::{with_camera, with_section, with_views};
use super::*;

#[track_caller]
fn read_with_warning(document: &TestDocument, expected_message: &str) -> Presentation {
    let presentation = document.read();
    let [warning] = &presentation.warnings[..] else {
        panic!("{expected_message}: {:?}", presentation.warnings)
    };
    assert!(
        warning.message().to_string().contains(expected_message) && warning.line().is_some(),
        "{warning:?}"
    );
    presentation
}

#[test]
fn a_bad_element_is_named_and_the_rest_is_drawn() {
    let frames = |frame: String| format!("<Frames>{frame}</Frames>");
    let line = |points| {
        format!("<Graphics><Polylines>{}</Polylines></Graphics>", element("Polyline", &[points]))
    };
    let mesh = |triangles| {
        let mesh =
            element("Triangulation", &[("Vertices", "0 0 1 0 0 1"), ("Triangles", triangles)]);
        format!("<Graphics><Areas><Area>{mesh}</Area></Areas></Graphics>")
    };
    for (bad_element, expected_message) in [
        (plain_leader("NaN 0", "1 1", "NONE"), "<StartPoint> on line 16 lacks a number"),
        (plain_leader("0 0", "1e300 1", "NONE"), "out of range"),
        (plain_leader("0 0", "1 1", "STAR"), "`STAR`, which is not a known type of arrowhead"),
        ("<LeaderExtend/>".into(), "has no <StartPoint>"),
        (element("WitnessLines", &[("CircleCenter", "0 0")]), "has no <BeginPoint>"),
        (frames(rectangular_frame("0 0", "INF", "1")), "<Width>"),
        (frames("<FrameOval/>".into()), "is not a known type of frame"),
        (frames("<FrameTriangle/>".into()), "has no <Point>"),
        (texts_element(r#"lineHeight="NaN""#, &[("A", "0 0")]), "has no line height"),
        (line(("Points", "0 0 1")), "not in groups of 2"),
        (line(("Points", "0 0 1 NaN")), "not finite"),
        (line(("PointsBinary", "AAAA")), "ends in the middle of a number"),
        (line(("PointsBinary", "!")), "Base64"),
        (mesh("0 1 3"), "not in its list"),
        (mesh("0 1 -1"), "`-1`"),
    ] {
        let content = bad_element + &frames(rectangular_frame("0 0", "9", "4"));
        let presentation = read_with_warning(
            &TestDocument::with_displays(display(21, &content)),
            expected_message,
        );
        assert_eq!(presentation.graphics[0].label.polylines.len(), 1, "{expected_message}");
    }
}

#[test]
fn a_bad_text_leaves_the_others() {
    let text_elements =
        texts_element(r#"lineHeight="4""#, &[("A", "0 0"), ("B", "x"), ("C", "9 0")]);
    let presentation =
        read_with_warning(&TestDocument::with_displays(display(21, &text_elements)), "<XY>");
    let kept: Vec<_> =
        presentation.graphics[0].label.text_lines.iter().map(|text| &text.text).collect();
    assert_eq!(kept, ["A", "C"]);
}

#[test]
fn a_display_with_an_invalid_plane_is_left_out() {
    let zero_normal = TestDocument::with_displays(display(21, ""))
        .text()
        .replace("<Normal>0 0 1", "<Normal>0 0 0");
    let presentation = hextag_qif::read_presentation(&open(Path::new("part.qif"), zero_normal));
    assert!(
        presentation.graphics.is_empty()
            && presentation.warnings[0].message().to_string().contains("not a valid direction")
    );
    for (display, expected_message) in [
        (display_on(99, "", 21, ""), "annotation view 99, which is not in the file"),
        (display_on(41, "<Origin>0 NaN 0</Origin>", 21, ""), "is not a valid point"),
    ] {
        assert!(
            read_with_warning(&TestDocument::with_displays(display), expected_message)
                .graphics
                .is_empty()
        );
    }
}

#[test]
fn a_display_with_a_broken_reference_is_still_drawn() {
    let document = TestDocument::with_displays(display(99, &plain_leader("0 0", "1 1", "NONE")));
    let graphic = read_with_warning(&document, "refers to 99").graphics.remove(0);
    assert_eq!((graphic.polylines.len(), graphic.depicted_objects.len()), (1, 0));
}

#[test]
fn shapes_of_no_size_stay_finite() {
    let leaves = [
        ("StartPoint", "1 1"),
        ("EndPoint", "1 1"),
        ("HeadForm", "DOT_FILLED"),
        ("HeadHeight", "0"),
        ("Center", "1 1"),
    ];
    let text_elements = texts_element(r#"lineHeight="4""#, &[("A", "9 9")]);
    let graphic = draw_display(&(text_elements + &element("LeaderCircular", &leaves)));
    assert_bounds(
        &xy_points(&[graphic.polylines.concat(), graphic.triangles.concat()].concat()),
        [1.0; 2],
        [1.0; 2],
    );
}

#[test]
fn a_faulty_view_is_kept_without_its_fault() {
    for (document, expected_message) in [
        (with_views(&["<CameraIds><Id>99</Id></CameraIds>"], ""), "refers to 99"),
        (with_views(&["<ZoneSectionId>99</ZoneSectionId>"], ""), "refers to 99"),
        (
            with_views(&["<AnnotationHiddenIds><Id>99</Id></AnnotationHiddenIds>"], ""),
            "refers to 99",
        ),
        (with_views(&["<ExplodedViewId>70</ExplodedViewId>"], ""), "is not supported"),
        (with_camera("0 0 0 0"), "is not a valid rotation"),
        (with_camera("1 NaN 0 0"), "is not a valid rotation"),
        (with_camera("1e200 0 0 0"), "is not a valid rotation"),
        (with_section(&["LOGICAL_AND", "LOGICAL_OR"]), "the part is shown unsectioned"),
    ] {
        let view = read_with_warning(&document, expected_message).views.remove(0);
        assert!(view.camera.is_none() && view.section_planes.is_empty(), "{expected_message}");
        assert_eq!(view.graphic_indexes, [0, 1, 2]);
    }
}
