use super::*;

/// A leader from the origin, with a filled arrow 6 long and 2 wide.
fn leader(name: &str, end: &str, extra_leaves: &[(&str, &str)]) -> AnnotationGraphic {
    let common = [
        ("StartPoint", "0 0"),
        ("EndPoint", end),
        ("HeadForm", "ARROW_FILLED"),
        ("HeadHeight", "6"),
    ];
    draw_display(&element(name, &[&common, extra_leaves].concat()))
}

const SECOND_HEAD: (&str, &str) = ("HeadForm2", "ARROW_FILLED");

#[test]
fn the_head_is_at_the_start() {
    // Along (0.6, 0.8) the base is at (3.6, 4.8), and its corners ±(0.8, -0.6) from there.
    let graphic = leader("Leader", "30 40", &[]);
    assert_near(&xy_points(&graphic.polylines.concat()), &[[0.0, 0.0], [30.0, 40.0]]);
    assert_near(&xy_points(&graphic.triangles.concat()), &[[0.0, 0.0], [4.4, 4.2], [2.8, 5.4]]);
    assert!(graphic.label.polylines.is_empty() && graphic.label.triangles.is_empty());
}

#[test]
fn an_extended_leader_has_its_modifier_at_the_knee() {
    let extended = |modifier| {
        leader("LeaderExtend", "30 40", &[("PointExtension", "40 40"), ("Modifier", modifier)])
    };
    let around = extended("ALL_AROUND");
    assert_near(&xy_points(&around.polylines[0]), &[[0.0, 0.0], [30.0, 40.0], [40.0, 40.0]]);
    assert_on_circle(&xy_points(&around.polylines[1]), [30.0, 40.0], 3.0);
    assert_eq!(around.polylines.len(), 2);
    assert_on_circle(&xy_points(&extended("ALL_OVER").polylines[2]), [30.0, 40.0], 4.5);
    for (modifier, lines) in [("FLAG", 2), ("ALL_AROUND_FLAG", 3)] {
        let flag = extended(modifier);
        assert_eq!((flag.polylines.len(), flag.triangles.len()), (lines, 2));
        assert_near(&xy_points(&flag.polylines[lines - 1]), &[[30.0, 40.0], [30.0, 52.0]]);
    }
}

#[test]
fn two_heads_point_away_from_each_other() {
    let connection = ("PointConnection", "35 0");
    let graphic = leader("LeaderDoubleHead", "50 0", &[SECOND_HEAD, connection]);
    assert_near(&xy_points(&graphic.polylines.concat()), &[[0.0, 0.0], [35.0, 0.0], [50.0, 0.0]]);
    assert_near(&xy_points(&graphic.triangles[0]), &[[0.0, 0.0], [6.0, -1.0], [6.0, 1.0]]);
    assert_near(&xy_points(&graphic.triangles[1]), &[[35.0, 0.0], [29.0, 1.0], [29.0, -1.0]]);

    let more = [SECOND_HEAD, connection, ("PointExtension", "60 9")];
    let line = xy_points(&leader("LeaderDoubleHeadExtend", "50 0", &more).polylines.concat());
    assert_near(&line, &[[0.0, 0.0], [35.0, 0.0], [50.0, 0.0], [60.0, 9.0]]);
}

#[test]
fn a_circular_leader_takes_the_short_way() {
    for (end, low, high) in [("50 50", 0.0, 50.0), ("50 -50", -50.0, 0.0)] {
        let line =
            xy_points(&leader("LeaderCircular", end, &[("Center", "50 0")]).polylines.concat());
        assert_on_circle(&line, [50.0, 0.0], 50.0);
        assert_bounds(&line, [0.0, low], [50.0, high]);
    }
}

#[test]
fn an_angle_goes_on_past_its_second_head() {
    let more = [SECOND_HEAD, ("PointConnection", "50 50"), ("Center", "50 0")];
    let graphic = leader("LeaderDoubleHeadCircular", "90 30", &more);
    let line = xy_points(&graphic.polylines.concat());
    assert_on_circle(&line, [50.0, 0.0], 50.0);
    assert_bounds(&line, [0.0, 0.0], [90.0, 50.0]);
    let second = xy_points(&graphic.triangles[1]);
    assert_near(&second[..1], &[[50.0, 50.0]]);
    assert!(second[1][0] < 45.0 && second[2][0] < 45.0, "{second:?}");
}

#[test]
fn every_head_of_table_8_is_drawn() {
    for (form, low, high) in [
        ("ARROW_OPEN", [0.0, -1.0], [6.0, 1.0]),
        ("ARROW_UNFILLED", [0.0, -1.0], [6.0, 1.0]),
        ("ARROW_BLANKED", [0.0, -1.0], [6.0, 1.0]),
        ("ARROW_FILLED", [0.0, -1.0], [6.0, 1.0]),
        ("TRIANGLE_BLANKED", [0.0, -3.0], [6.0, 3.0]),
        ("TRIANGLE_FILLED", [0.0, -3.0], [6.0, 3.0]),
        ("DOT_BLANKED", [-1.5; 2], [1.5; 2]),
        ("DOT_FILLED", [-1.5; 2], [1.5; 2]),
        ("BOX_BLANKED", [-1.5; 2], [1.5; 2]),
        ("BOX_FILLED", [-1.5; 2], [1.5; 2]),
        ("DIMENSION_ORIGIN", [-3.0; 2], [3.0; 2]),
        ("SYMBOL_SLASH", [-3.0; 2], [3.0; 2]),
        ("SYMBOL_CROSS", [-3.0; 2], [3.0; 2]),
        ("SYMBOL_INTEGRAL", [-1.8, -3.0], [1.8, 3.0]),
    ] {
        let graphic = draw_display(&plain_leader("0 0", "50 0", form));
        let is_filled = form.ends_with("_FILLED");
        assert_eq!(graphic.polylines.len() == 1, is_filled, "{form}");
        let head =
            if is_filled { graphic.triangles.concat() } else { graphic.polylines[1].clone() };
        assert_bounds(&xy_points(&head), low, high);
    }
    let bare = draw_display(&plain_leader("0 0", "50 0", "NONE"));
    assert_eq!((bare.polylines.len(), bare.triangles.len()), (1, 0));
}

#[test]
fn a_witness_line_may_leave_the_plane() {
    let segment = |x| format!("<StartPoint>{x} 30</StartPoint><EndPoint>{x} -1</EndPoint>");
    let leaves =
        [("Segment1", &*segment(0)), ("ZextensionPoint1", "0 30 -7"), ("Segment2", &segment(35))];
    let points = draw_display(&element("WitnessLines", &leaves)).polylines.concat();
    let expected = [[0, 30, 0], [0, -1, 0], [0, 30, -7], [0, 30, 0], [35, 30, 0], [35, -1, 0]];
    assert_eq!(points, expected.map(|point| Vector(point.map(f64::from))));
}

#[test]
fn a_circular_witness_line_has_its_own_radius() {
    let leaves = [
        ("BeginPoint", "0 0"),
        ("EndPoint", "8 8"),
        ("CircleCenter", "8 0"),
        ("CircleRadius", "3"),
    ];
    let line = xy_points(&draw_display(&element("WitnessLines", &leaves)).polylines.concat());
    assert_on_circle(&line, [8.0, 0.0], 3.0);
    assert_bounds(&line, [5.0, 0.0], [8.0, 3.0]);
}
