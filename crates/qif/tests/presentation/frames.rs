use hextag_presentation::GraphicLabel;

use super::*;

fn frame_label(frame: &str) -> GraphicLabel {
    let graphic = draw_display(&format!("<Frames>{frame}</Frames>"));
    assert!(graphic.polylines.is_empty());
    graphic.label
}

#[test]
fn a_rectangle_starts_at_its_lower_left_corner() {
    let corners = [[1.0, 2.0], [11.0, 2.0], [11.0, 6.0], [1.0, 6.0], [1.0, 2.0]];
    assert_eq!(frame_label(&rectangular_frame("1 2", "10", "4")).polylines, [corners]);
}

#[test]
fn a_circle_is_crossed_unless_it_says_not() {
    for (attribute, is_crossed) in [("", true), (" crossed='1'", true), (" crossed='false'", false)]
    {
        let frame =
            element(&format!("FrameCircular{attribute}"), &[("XY", "3 4"), ("Radius", "5")]);
        let lines = frame_label(&frame).polylines;
        assert_on_circle(&lines[0], [3.0, 4.0], 5.0);
        assert_bounds(&lines[0], [-2.0, -1.0], [8.0, 9.0]);
        assert_eq!(lines.get(1), is_crossed.then_some(&vec![[-2.0, 4.0], [8.0, 4.0]]));
    }
}

#[test]
fn a_flag_points_right_unless_it_says_not() {
    let flag =
        |name| frame_label(&element(name, &[("XY", "0 0"), ("Width", "10"), ("Height", "4")]));
    let right = [[0.0, 0.0], [10.0, 0.0], [12.0, 2.0], [10.0, 4.0], [0.0, 4.0], [0.0, 0.0]];
    let left = [[0.0, 0.0], [10.0, 0.0], [10.0, 4.0], [0.0, 4.0], [-2.0, 2.0], [0.0, 0.0]];
    assert_eq!(flag("FrameFlag").polylines, [right]);
    assert_eq!(flag("FrameFlag right='0'").polylines, [left]);
}

#[test]
fn polygons_are_closed() {
    for (name, count) in
        [("FrameTriangle", 3), ("FramePentagonal", 5), ("FrameHexagonal", 6), ("FrameOctagonal", 8)]
    {
        let mut corners: Vec<_> = (0..count).map(|i| [i, i * i].map(f64::from)).collect();
        let points: String =
            corners.iter().map(|[x, y]| format!("<Point>{x} {y}</Point>")).collect();
        corners.push([0.0, 0.0]);
        assert_eq!(frame_label(&format!("<{name}>{points}</{name}>")).polylines, [corners]);
    }
}

#[test]
fn an_irregular_frame_stays_open() {
    let frame = element("FrameIrregularForm", &[("Points", "0 0 4 0 4 3")]);
    assert_eq!(frame_label(&frame).polylines, [[[0.0, 0.0], [4.0, 0.0], [4.0, 3.0]]]);
}

#[test]
fn a_weld_has_the_arrow_side_below_its_line() {
    let symbol = |origin, name| format!("<Origin>{origin}</Origin><Symbol>{name}</Symbol>");
    let label = frame_label(&element(
        "FrameWeldSymbol",
        &[
            ("ReferenceLineBeginPoint", "0 0"),
            ("ReferenceLineEndPoint", "24 0"),
            ("Tail", "<UpperPoint>27 3</UpperPoint><LowerPoint>27 -3</LowerPoint>"),
            ("MainSymbol", &symbol("10 0", "WELD_V_BOTH")),
            ("ArrowSideContourSymbol", &symbol("10 -5", "WELD_CONTOUR_CONVEX")),
            ("OtherSideContourSymbol", &symbol("10 5", "WELD_CONTOUR_CONVEX")),
        ],
    ));
    assert_eq!(label.polylines[0], [[0.0, 0.0], [24.0, 0.0]]);
    assert_eq!(label.polylines[1], [[27.0, 3.0], [24.0, 0.0], [27.0, -3.0]]);
    // With no text to go by, a symbol is a sixth of the line high. A convex face bulges away from
    // it.
    let symbols: Vec<_> =
        label.text_lines.iter().map(|text| (text.text.as_str(), text.baseline_start[1])).collect();
    assert_eq!(symbols, [("∨", 0.0), ("∧", -4.0), ("◡", -9.0), ("◠", 5.0)]);
}
