use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::*;

fn filled_area(area: &str) -> f64 {
    let graphic = draw_display(&format!("<Graphics><Areas><Area>{area}</Area></Areas></Graphics>"));
    let outside_label = graphic.triangles.iter().map(|corners| xy_points(corners));
    let triangles =
        outside_label.chain(graphic.label.triangles.iter().map(|corners| corners.to_vec()));
    triangles
        .map(|triangle| {
            let [[a, b], [c, d]] =
                [triangle[1], triangle[2]].map(|[x, y]| [x - triangle[0][0], y - triangle[0][1]]);
            (a * d - b * c).abs() / 2.0
        })
        .sum()
}

#[test]
fn a_polyline_is_text_or_binary() {
    let bytes = [1.5, 0.0, 1.5, 40.0_f64].map(f64::to_le_bytes).concat();
    for points in [("Points", "1.5 0\n1.5 40"), ("PointsBinary", &STANDARD.encode(bytes))] {
        let line = element("Polyline", &[points]);
        let graphic = draw_display(&format!("<Graphics><Polylines>{line}</Polylines></Graphics>"));
        assert_eq!(xy_points(&graphic.polylines.concat()), [[1.5, 0.0], [1.5, 40.0]]);
    }
}

#[test]
fn an_inner_loop_is_a_hole() {
    let ring = |points| element("Loop", &[("Points", points)]);
    let loops = ring("0 0 10 0 10 6 0 6 0 0") + &ring("2 1 4 5 6 1 2 1");
    assert_near(&[[filled_area(&format!("<Loops>{loops}</Loops>"))]], &[[60.0 - 8.0]]);
}

#[test]
fn a_triangulation_counts_from_zero() {
    let bytes = [0, 1, 2, 0, 2, 3].map(u32::to_le_bytes).concat();
    for triangles in [("Triangles", "0 1 2 0 2 3"), ("TrianglesBinary", &STANDARD.encode(bytes))] {
        let mesh = element("Triangulation", &[("Vertices", "0 0 8 0 8 5 0 3"), triangles]);
        assert_near(&[[filled_area(&mesh)]], &[[20.0 + 12.0]]);
    }
}
