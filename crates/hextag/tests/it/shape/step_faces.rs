//! Trimmed faces: seams, poles and holes, mesh accuracy, and faces that fail to mesh.

use std::f64::consts::{FRAC_PI_2, PI};

use hextag_geometry::{MeshTolerance, Vector};

use super::measure::*;
use super::step_kinds::{
    extrusion, meridian, rational_circle, rational_sphere, revolution, trimmed,
};
use super::step_text::*;
use super::{FINE, SurfaceCase, read};

fn level(height: f64, normal: f64) -> String {
    item("PLANE", &[&frame([0.0, 0.0, height], [0.0, 0.0, normal], X)])
}

fn along(edge: &str) -> String {
    bound(&[(edge, true)])
}

fn against(edge: &str) -> String {
    bound(&[(edge, false)])
}

/// A closed ⌀10 × 8 cylinder whose side is the surface `wall`.
pub fn can(wall: &str, has_seam: bool) -> String {
    let (bottom, top, seam) =
        (ring(5.0, 0.0), ring(5.0, 8.0), straight([5., 0., 0.], [5., 0., 8.]));
    let wall = match has_seam {
        true => {
            face(wall, &[&bound(&[(&bottom, true), (&seam, true), (&top, false), (&seam, false)])])
        }
        false => face(wall, &[&along(&bottom), &against(&top)]),
    };
    let ends =
        [face(&level(0.0, -1.0), &[&against(&bottom)]), face(&level(8.0, 1.0), &[&along(&top)])];
    shell(&[&wall, &ends[0], &ends[1]])
}

/// A ⌀10 ball, cut off 3 above its center.
fn cut_ball(surface: &str) -> String {
    let rim = ring(4.0, 3.0);
    shell(&[&face(surface, &[&against(&rim)]), &face(&level(3.0, 1.0), &[&along(&rim)])])
}

#[rustfmt::skip]
pub fn surface_cases() -> Vec<SurfaceCase> {
    let (cylinder, sphere) = (upright("CYLINDRICAL_SURFACE", 0.0, "5."), upright("SPHERICAL_SURFACE", 0.0, "5."));
    let (can_measures, cut_ball_measures) = ([130.0 * PI, 200.0 * PI], [96.0 * PI, 448.0 * PI / 3.0]);
    let offset = |base: String, distance| item("OFFSET_SURFACE", &[&base, distance, ".F."]);

    let cone = item("CONICAL_SURFACE", &[&frame(ORIGIN, [0., 0., -1.], X), &format!("3.,{}", 0.75f64.atan())]);
    let (base, slant) = (ring(3.0, 0.0), straight([3., 0., 0.], [0., 0., 4.]));
    let spike = |bounds: &[&str]| shell(&[&face(&cone, bounds), &face(&level(0.0, -1.0), &[&against(&base)])]);
    let apex = item("FACE_BOUND", &[&item("VERTEX_LOOP", &[&item("VERTEX_POINT", &[&point([0., 0., 4.])])]), ".T."]);

    let date_line = edge(&meridian(0.0, "5."), [[0., 0., -5.], [0., 0., 5.]]);
    let quarter = |from: Point, normal, to| edge(&item("CIRCLE", &[&frame(ORIGIN, normal, from), "5."]), [from, to]);
    let [x, y, z] = [[5., 0., 0.], [0., 5., 0.], [0., 0., 5.]];
    let octant = bound(&[(&quarter(x, z, y), true), (&quarter(y, x, z), true), (&quarter(z, y, x), true)]);

    let torus = upright("TOROIDAL_SURFACE", 0.0, "10.,2.");
    let (upper, lower) = (ring(10.0, 2.0), ring(10.0, -2.0));
    let halves = [face(&torus, &[&along(&lower), &against(&upper)]), face(&torus, &[&against(&lower), &along(&upper)])];
    let lemon = upright("DEGENERATE_TOROIDAL_SURFACE", 0.0, "1.,2.,.F.");
    let [lemon_area, lemon_volume] = torus_band(1.0, 2.0, [PI, 4.0 * PI / 3.0]);

    // A window from -37° to 37° and 2 high, across the seam of the surface.
    let arc = |z| edge(&upright("CIRCLE", z, "5."), [[4., -3., z], [4., 3., z]]);
    let upwards = |y| straight([4., y, 3.], [4., y, 5.]);
    let window = bound(&[(&arc(3.0), false), (&upwards(-3.0), true), (&arc(5.0), true), (&upwards(3.0), false)]);
    let pierced = |wall: &str| shell(&[&face(wall, &[&along(&ring(5.0, 0.0)), &against(&ring(5.0, 8.0)), &window])]);
    let pierced_measures = at_distance(80.0 * PI - 20.0 * 0.75f64.atan(), 5.0);

    let square = polygon(&[[-5., -5., 1.], [5., -5., 1.], [5., 5., 1.], [-5., 5., 1.]]);
    let touching = edge(&item("CIRCLE", &[&frame([3., 0., 1.], UP, X), "2."]), [[5., 0., 1.]; 2]);
    let plate = |bounds: &[&str]| shell(&[&face(&level(1.0, 1.0), bounds)]);
    vec![
        SurfaceCase::closed("cylinder with a seam", can(&cylinder, true), can_measures),
        SurfaceCase::closed("cylinder with none", can(&cylinder, false), can_measures),
        SurfaceCase::closed("extruded spline", can(&extrusion(&rational_circle()), true), can_measures),
        SurfaceCase::closed("revolved line", can(&revolution(&line([5., 0., 0.], UP)), false), can_measures),
        SurfaceCase::closed("offset extrusion", can(&offset(extrusion(&upright("CIRCLE", 0.0, "4.")), "1."), false), can_measures),
        SurfaceCase::closed("cone with a seam", spike(&[&bound(&[(&base, true), (&slant, true), (&slant, false)])]), [24.0 * PI, 12.0 * PI]),
        SurfaceCase::closed("cone with a vertex loop", spike(&[&along(&base), &apex]), [24.0 * PI, 12.0 * PI]),
        SurfaceCase::closed("sphere with a seam", shell(&[&face(&sphere, &[&bound(&[(&date_line, true), (&date_line, false)])])]), at_distance(100.0 * PI, 5.0)),
        SurfaceCase::closed("sphere round a pole", cut_ball(&sphere), cut_ball_measures),
        SurfaceCase::closed("spline round a pole", cut_ball(&rational_sphere()), cut_ball_measures),
        SurfaceCase::closed("revolved arc round a pole", cut_ball(&revolution(&trimmed(&meridian(0.0, "5."), [-FRAC_PI_2, FRAC_PI_2], ".T."))), cut_ball_measures),
        SurfaceCase::open("sphere to a pole", shell(&[&face(&sphere, &[&octant])]), at_distance(12.5 * PI, 5.0)),
        SurfaceCase::open("spline to a pole", shell(&[&face(&rational_sphere(), &[&octant])]), at_distance(12.5 * PI, 5.0)),
        SurfaceCase::open("outside of a torus", shell(&[&halves[0]]), torus_band(10.0, 2.0, [-FRAC_PI_2, FRAC_PI_2])),
        SurfaceCase::closed("torus in halves", shell(&[&halves[0], &halves[1]]), [80.0 * PI * PI; 2]),
        SurfaceCase::open("half a lemon", shell(&[&face(&lemon, &[&along(&ring(1.0, 0.0))])]), [lemon_area, -lemon_volume]),
        SurfaceCase::open("hole across a seam", pierced(&cylinder), pierced_measures),
        SurfaceCase::open("hole across a spline's seam", pierced(&extrusion(&rational_circle())), pierced_measures),
        SurfaceCase::open("hole before its outer loop", plate(&[&against(&ring(2.0, 1.0)), &square]), at_distance(100.0 - 4.0 * PI, 1.0)),
        SurfaceCase::open("hole that runs the wrong way", plate(&[&square, &along(&ring(2.0, 1.0))]), at_distance(100.0 - 4.0 * PI, 1.0)),
        SurfaceCase::open("hole that touches the rim", plate(&[&along(&ring(5.0, 1.0)), &against(&touching)]), at_distance(21.0 * PI, 1.0)),
    ]
}

#[test]
fn seams_poles_and_holes_leave_no_crack() {
    surface_cases().iter().for_each(SurfaceCase::check);
}

#[test]
fn no_part_of_a_triangle_strays_beyond_the_tolerance() {
    let ball = |position: Vector| position.length() - 5.0;
    let tube = |Vector([x, y, z])| (x.hypot(y) - 10.0).hypot(z) - 2.0;
    let surfaces: [(_, &dyn Fn(Vector) -> f64); 3] = [
        (upright("SPHERICAL_SURFACE", 0.0, "5."), &ball),
        (rational_sphere(), &ball),
        (upright("TOROIDAL_SURFACE", 0.0, "10.,2."), &tube),
    ];
    for (surface, distance) in surfaces {
        let brep = &read(shell(&[&face(&surface, &[])])).unwrap().bodies[0].brep;
        for deviation in [0.2, 0.05, 0.01] {
            let mesh = brep.tessellate(
                MeshTolerance { max_deviation_mm: deviation, max_angle_radians: 0.7 },
                1,
            );
            let samples = triangles(&mesh.faces[0]).flat_map(|[a, b, c]| {
                [(a + b + c) * (1.0 / 3.0), (a + b) * 0.5, (b + c) * 0.5, (c + a) * 0.5]
            });
            let worst = samples.map(|position| distance(position).abs()).fold(0.0, f64::max);
            assert!(deviation / 4.0 < worst && worst <= deviation * 1.01, "{worst} at {deviation}");
        }
    }
}

#[test]
fn a_face_that_fails_keeps_its_outline_and_says_why() {
    let (rim, flat) = (along(&ring(5.0, 0.0)), level(0.0, 1.0));
    for (surface, bound, outline, cause) in [
        (upright("CYLINDRICAL_SURFACE", 0.0, "0."), &rim, 10.0 * PI, "not valid for its shape"),
        (upright("DUPIN_CYCLIDE_SURFACE", 0.0, "3.,2.,1."), &rim, 10.0 * PI, "DUPIN_CYCLIDE"),
        (upright("CYLINDRICAL_SURFACE", 0.0, "5."), &rim, 10.0 * PI, "no area"),
        (flat, &along(&straight(ORIGIN, X)), 1.0, "do not join up"),
    ] {
        let valid = face(&level(1.0, 1.0), &[&along(&ring(1.0, 1.0))]);
        let shape = read(shell(&[&face(&surface, &[bound]), &valid])).unwrap();
        let mesh = shape.bodies[0].brep.tessellate(FINE, 1);
        let [failed, valid] = &mesh.faces[..] else { panic!("{mesh:?}") };
        assert!(
            failed.failure_reason.as_ref().is_some_and(|failure| failure.contains(cause)),
            "{failed:?}"
        );
        assert!(failed.triangles.is_empty());
        assert_near(length(&mesh.edges[failed.edge_indexes[0]]), outline, 1e-3, cause);
        assert_near(area(valid), PI, 3e-3, cause);
    }
}

#[test]
fn a_loop_that_crosses_itself_is_filled_and_reported() {
    let bow_tie = polygon(&[ORIGIN, [4., 3., 0.], [4., 0., 0.], [0., 3., 0.]]);
    let shape = read(shell(&[&face(&level(0.0, 1.0), &[&bow_tie])])).unwrap();
    let face = &shape.bodies[0].brep.tessellate(FINE, 1).faces[0];
    assert_eq!(face.warning, Some("its edges cross each other"));
    assert_near(area(face), 6.0, 1e-9, "bow tie");
}

#[test]
fn a_thin_ring_is_not_pleated() {
    let fillet = upright("TOROIDAL_SURFACE", 0.0, "20.,0.1");
    let bounds = [along(&ring(20.1, 0.0)), against(&ring(20.0, 0.1))];
    let shape = read(shell(&[&face(&fillet, &[&bounds[0], &bounds[1]])])).unwrap();
    let face = &shape.bodies[0]
        .brep
        .tessellate(MeshTolerance { max_deviation_mm: 0.05, max_angle_radians: 0.3 }, 1)
        .faces[0];
    assert_eq!(folded_share(face), 0.0);
    // One flat band would have 90% of the area.
    assert_near(area(face), torus_band(20.0, 0.1, [0.0, FRAC_PI_2])[0], 0.11, "fillet");
}
