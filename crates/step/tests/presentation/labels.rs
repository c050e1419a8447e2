//! Which strokes are the label, and which way it runs.

use std::f64::consts::TAU;

use super::*;

type Lines = Vec<Vec<PlanePoint>>;

/// The strokes of a text. Each character is 2 wide and 4 high, at a pitch of 3. A `.` is a dot, and
/// any other character is a square 5.
fn text(figures: &str, [x, y]: PlanePoint) -> Lines {
    let five = [
        [0.0, 0.0],
        [1.5, 0.0],
        [2.0, 0.5],
        [2.0, 1.5],
        [1.5, 2.0],
        [0.0, 2.0],
        [0.0, 4.0],
        [2.0, 4.0],
    ];
    let point = [[0.8, 0.0], [1.2, 0.0], [1.0, 0.4], [0.8, 0.0]];
    let figure = |(n, figure): (u8, char)| {
        let shape = if figure == '.' { &point[..] } else { &five };
        shape.iter().map(|point| [x + 3.0 * f64::from(n) + point[0], y + point[1]]).collect()
    };
    (0..).zip(figures.chars()).map(figure).collect()
}

fn circle([x, y]: PlanePoint, radius: f64, sides: u8) -> Vec<PlanePoint> {
    let angles = (0..=sides).map(|n| TAU * f64::from(n) / f64::from(sides));
    angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

/// Two cells from (0, 0) to (22, 8), with their text.
fn frame() -> Lines {
    let outline = vec![[0.0, 0.0], [22.0, 0.0], [22.0, 8.0], [0.0, 8.0], [0.0, 0.0]];
    [vec![outline, vec![[8.0, 0.0], [8.0, 8.0]]], text("5", [3.0, 2.0]), text("5.5", [11.0, 2.0])]
        .concat()
}

fn callout_placed_by(lines: &Lines, place: impl Fn(PlanePoint) -> [f64; 3]) -> String {
    let lines = lines.iter().map(|line| line.iter().map(|&point| place(point)).collect());
    polyline_callout(100, "", &lines.collect::<Vec<_>>())
}

fn callout_in_xy_plane(parts: &[Lines]) -> String {
    callout_placed_by(&parts.concat(), |[x, y]| [x, y, 0.0])
}

#[track_caller]
fn assert_label(records: &str, low: PlanePoint, high: PlanePoint) -> AnnotationGraphic {
    let graphic = read_without_warnings(records).graphics.remove(0);
    let bounds = label_bounds(&graphic);
    assert_near(&[bounds.min, bounds.max], &[low, high]);
    graphic
}

#[test]
fn a_leader_that_goes_on_from_a_frames_edge_is_cut_from_it() {
    let edge = vec![vec![[0.0, 0.0], [40.0, 0.0], [60.0, -30.0]]];
    let graphic = assert_label(&callout_in_xy_plane(&[frame(), edge]), [0.0, 0.0], [22.0, 8.0]);
    assert_near(&[graphic.polylines[0][0].0], &[[22.0, 0.0, 0.0]]);
}

#[test]
fn a_dot_filled_with_strokes_is_no_part_of_the_label() {
    for (radius, is_level) in [(0.3, false), (0.3, true), (1.8, false), (1.8, true)] {
        let leader = vec![vec![[0.0, 4.0], [-10.0, 4.0], [-20.0, -40.0]]];
        let rims = [22, 24].map(|sides| circle([-20.0, -40.0], radius, sides));
        let stroke = |n: i8| {
            let across = radius * f64::from(n) / 15.0;
            let along = (radius * radius - across * across).sqrt();
            let ends = [-along, along].map(|t| if is_level { [t, across] } else { [across, t] });
            ends.map(|[x, y]| [x - 20.0, y - 40.0]).to_vec()
        };
        for rim in rims {
            let parts = [frame(), leader.clone(), vec![rim], (-14..=14).map(stroke).collect()];
            assert_label(&callout_in_xy_plane(&parts), [0.0, 0.0], [22.0, 8.0]);
        }
    }
}

#[test]
fn a_solid_dot_on_a_short_leader_is_no_letter() {
    let rim: Vec<_> = circle([-6.0, 0.0], 1.5, 24)[..24]
        .iter()
        .map(|[x, y]| format!("({x:.6},{y:.6},0.)"))
        .collect();
    let fan: Vec<_> = (1..=24).map(|n| n.to_string()).collect();
    let dot = format!(
        "#110=COMPLEX_TRIANGULATED_SURFACE_SET('',#111,24,(),(),(),(({})));#111=COORDINATES_LIST('',24,({}));",
        fan.join(","),
        rim.join(",")
    );
    let lines = callout_in_xy_plane(&[
        text("555", [0.0, 0.0]),
        vec![vec![[-6.0, 0.0], [-3.0, 2.0], [-1.0, 2.0]]],
    ]);
    let graphic =
        assert_label(&(lines.replace("(#104)", "(#104,#110)") + &dot), [0.0, 0.0], [8.0, 4.0]);
    assert_eq!(graphic.triangles.len(), 22);
}

#[test]
fn short_curved_arrows_between_witness_lines_are_no_letters() {
    let side = |tip: f64, inward: f64| {
        let arc =
            (0..8).map(|n| f64::from(n) / 2.0).map(|t| [tip + inward * t, 2.0 - t * t / 20.0]);
        let head = vec![[tip + inward * 2.0, 2.3], [tip, 2.0], [tip + inward * 2.0, 1.3]];
        vec![arc.collect(), head, vec![[tip + inward * 20.0, 42.0], [tip - inward * 2.0, -2.0]]]
    };
    assert_label(
        &callout_in_xy_plane(&[text("555", [0.0, 0.0]), side(-5.0, 1.0), side(13.0, -1.0)]),
        [0.0, 0.0],
        [8.0, 4.0],
    );
}

#[test]
fn text_may_stand_on_its_dimension_line() {
    let line = vec![vec![[-30.0, 0.0], [40.0, 0.0]]];
    assert_label(&callout_in_xy_plane(&[text("5555", [0.0, 0.0]), line]), [0.0, 0.0], [11.0, 4.0]);
}

#[test]
fn a_target_has_its_circle_though_its_letters_are_bare_strokes() {
    let symbol = vec![circle([0.0, 0.0], 7.0, 48), vec![[-7.0, 0.0], [7.0, 0.0]]];
    let letters =
        vec![vec![[-3.0, -5.0], [-3.0, -1.0]], vec![[1.0, -2.0], [2.0, -1.0], [2.0, -5.0]]];
    let leader = vec![vec![[4.2, 5.6], [30.0, 40.0], [27.0, 38.0]]];
    assert_label(&callout_in_xy_plane(&[symbol, letters, leader]), [-7.0, -7.0], [7.0, 7.0]);
}

#[test]
fn a_hatched_area_has_no_label() {
    let chord = |n: i8| {
        let across = 5.0 * f64::from(n);
        let along = (1600.0 - across * across).sqrt();
        [-along, 0.0, along].map(|t| [0.6 * t - 0.8 * across, 0.8 * t + 0.6 * across]).to_vec()
    };
    let records =
        callout_in_xy_plane(&[vec![circle([0.0, 0.0], 40.0, 60)], (-7..=7).map(chord).collect()]);
    let graphic = read_without_warnings(&records).graphics.remove(0);
    assert_eq!((graphic.label.polylines.len(), graphic.polylines.len()), (0, 16));
}

#[test]
fn the_plane_moves_to_where_the_text_is() {
    let records = callout_placed_by(&frame(), |[x, y]| [x, y, 25.0]);
    let graphic = assert_label(&records, [0.0, 0.0], [22.0, 8.0]);
    assert_near(&[graphic.plane.origin.0], &[[0.0, 0.0, 25.0]]);
}

#[test]
fn the_plane_turns_with_its_text() {
    for lines in [frame(), text("55.55", [0.0, 0.0])] {
        for [cosine, sine] in [[0.0, 1.0], [0.0, -1.0], [0.8, 0.6]] {
            let records = callout_placed_by(&lines, |[x, y]| {
                [x * cosine - y * sine, x * sine + y * cosine, 0.0]
            });
            let plane = read_without_warnings(&records).graphics[0].plane;
            assert_near(
                &[plane.right.0, plane.normal().0],
                &[[cosine, sine, 0.0], [0.0, 0.0, 1.0]],
            );
        }
    }
}

#[test]
fn a_frame_with_few_letters_is_turned_by_its_cells() {
    let mut lines = frame();
    lines.remove(2);
    lines.push(vec![[2.0, 4.0], [6.0, 4.0]]);
    let graphic =
        assert_label(&callout_placed_by(&lines, |[x, y]| [y, -x, 0.0]), [0.0, 0.0], [22.0, 8.0]);
    assert_near(&[graphic.plane.right.0], &[[0.0, -1.0, 0.0]]);
}
