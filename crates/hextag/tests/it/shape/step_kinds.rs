//! STEP's counterparts of QIF's curves and surfaces, as ISO 10303-42 gives their parameters.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use super::measure::*;
use super::step_text::*;
use super::{CurveCase, SurfaceCase};

pub fn trimmed(basis: &str, [from, to]: [f64; 2], sense: &str) -> String {
    let [from, to] = [from, to].map(|end| format!("(PARAMETER_VALUE({}))", real(end)));
    item("TRIMMED_CURVE", &[basis, &from, &to, sense, ".PARAMETER."])
}

/// ⌀10, about Z.
pub fn rational_circle() -> String {
    let (_, points) = nurbs_circle();
    format!(
        "{{(BOUNDED_CURVE()B_SPLINE_CURVE(2,{},.UNSPECIFIED.,.T.,.F.)\
         B_SPLINE_CURVE_WITH_KNOTS((3,2,2,2,3),(0.,1.,2.,3.,4.),.UNSPECIFIED.)CURVE()\
         GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_CURVE({})REPRESENTATION_ITEM(''))}}",
        list(points.map(|[x, y, _]| point([5.0 * x, 5.0 * y, 0.0]))),
        list(points.map(|[.., weight]| real(weight)))
    )
}

/// ⌀10, facing outward.
pub fn rational_sphere() -> String {
    let net = nurbs_sphere(5.0);
    format!(
        "{{(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,2,{},.UNSPECIFIED.,.T.,.F.,.F.)\
         B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),(3,2,3),(0.,1.,2.,3.,4.),(0.,1.,2.),.UNSPECIFIED.)\
         GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE({})REPRESENTATION_ITEM('')SURFACE())}}",
        list((0..9).map(|u| list(net.map(|row| point(row[u].0))))),
        list((0..9).map(|u| list(net.map(|row| real(row[u].1)))))
    )
}

pub fn revolution(curve: &str) -> String {
    item("SURFACE_OF_REVOLUTION", &[curve, &item("AXIS1_PLACEMENT", &[&point(ORIGIN), "$"])])
}

pub fn extrusion(curve: &str) -> String {
    item("SURFACE_OF_LINEAR_EXTRUSION", &[curve, &item("VECTOR", &[&direction(UP), "2."])])
}

/// A circle in the XZ plane, which runs upward where X is greatest.
pub fn meridian(x: f64, radius: &str) -> String {
    item("CIRCLE", &[&frame([x, 0.0, 0.0], [0.0, -1.0, 0.0], X), radius])
}

#[rustfmt::skip]
pub fn curve_cases() -> Vec<CurveCase> {
    let case = |name, curve: String, length, ends| {
        CurveCase { name, document: part(&[&item("GEOMETRIC_CURVE_SET", &[&list([curve])])]), length, ends }
    };
    let between = |name, curve: String, length, ends| CurveCase { name, document: part(&[&edge(&curve, ends)]), length, ends };
    let circle = upright("CIRCLE", 0.0, "5.");
    // Each is y = x² from 0 to 2.
    let spline = |kind, points: [Point; 3], knots| item(kind, &["2", &list(points.map(point)), &format!(".UNSPECIFIED.,.F.,.F.{knots}")]);
    let (bezier, bow, tips) = ([ORIGIN, X, [2., 4., 0.]], parabola_length(2.0), [ORIGIN, [2., 4., 0.]]);
    let link = |sense, curve: String| format!("{{COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,{sense},{curve})}}");
    let links = [link(".F.", trimmed(&line([5., 0., 0.], [0., -1., 0.]), [0.0, 4.0], ".T.")), link(".T.", trimmed(&circle, [0.0, PI], ".T."))];
    let hyperbola = (upright("HYPERBOLA", 0.0, "3.,3."), 3.0 * hyperbola_length(), [[3., 0., 0.], [3.0 * SQRT_2, 3., 0.]]);
    vec![
        case("line", trimmed(&line(X, UP), [2.0, 9.0], ".T."), 7.0, [[1., 0., 2.], [1., 0., 9.]]),
        case("polyline", item("POLYLINE", &[&list([ORIGIN, [3., 4., 0.], [3., 4., 12.]].map(point))]), 17.0, [ORIGIN, [3., 4., 12.]]),
        case("circle", circle.clone(), 10.0 * PI, [[5., 0., 0.]; 2]),
        case("arc the long way", trimmed(&circle, [0.0, FRAC_PI_2], ".F."), 7.5 * PI, [[5., 0., 0.], [0., 5., 0.]]),
        between("arc over its start", circle.clone(), 5.0 * PI, [[0., -5., 0.], [0., 5., 0.]]),
        between("ellipse", upright("ELLIPSE", 0.0, "5.,3."), ellipse_length(5.0, 3.0) * 0.75, [[0., 3., 0.], [5., 0., 0.]]),
        case("parabola", trimmed(&upright("PARABOLA", 0.0, "0.25"), [0.0, 4.0], ".T."), bow, [ORIGIN, [4., 2., 0.]]),
        between("edge on a parabola", upright("PARABOLA", 0.0, "0.25"), 2.0 * bow, [[4., -2., 0.], [4., 2., 0.]]),
        case("hyperbola", trimmed(&hyperbola.0, [0.0, 1f64.asinh()], ".T."), hyperbola.1, hyperbola.2),
        between("edge on a hyperbola", hyperbola.0, hyperbola.1, hyperbola.2),
        case("B-spline", spline("B_SPLINE_CURVE_WITH_KNOTS", bezier, ",(3,3),(1.,4.),.UNSPECIFIED."), bow, tips),
        case("Bézier", spline("BEZIER_CURVE", bezier, ""), bow, tips),
        case("quasi-uniform", spline("QUASI_UNIFORM_CURVE", bezier, ""), bow, tips),
        case("uniform", spline("UNIFORM_CURVE", [[-1., 0., 0.], X, [3., 8., 0.]], ""), bow, tips),
        between("rational, over its seam", rational_circle(), 5.0 * PI, [[3., -4., 0.], [-3., 4., 0.]]),
        between("surface curve", item("SURFACE_CURVE", &[&circle, "(),.CURVE_3D."]), 10.0 * PI, [[0., 5., 0.]; 2]),
        case("composite", item("COMPOSITE_CURVE", &[&list(links), ".F."]), 4.0 + 5.0 * PI, [[5., -4., 0.], [-5., 0., 0.]]),
    ]
}

#[rustfmt::skip]
pub fn surface_cases() -> Vec<SurfaceCase> {
    let untrimmed = |surface: &str| part(&[&item("GEOMETRIC_SET", &[&list([surface])])]);
    let window = |surface: String, limits: [f64; 4]| {
        untrimmed(&item("RECTANGULAR_TRIMMED_SURFACE", &[&surface, &limits.map(real).join(","), ".T.,.T."]))
    };
    let cone = upright("CONICAL_SURFACE", 0.0, &format!("3.,{}", 0.75f64.atan()));
    let hyperbola = upright("HYPERBOLA", 0.0, "3.,3.");
    // z = x² from 0 to 2, and 3 wide.
    let rows = [[0., 0.], [1., 0.], [2., 4.]].map(|[x, z]| list([0., 3.].map(|y| point([x, y, z]))));
    let trough = |kind, knots| item(kind, &["2,1", &list(&rows), &format!(".UNSPECIFIED.,.F.,.F.,.F.{knots}")]);
    let trough_measures = [3.0 * parabola_length(2.0), -8.0 / 3.0];
    let rim = item("COMPOSITE_CURVE_SEGMENT", &[".T.", &upright("CIRCLE", 2.0, "3.")]).replacen("''", ".CONTINUOUS.", 1);
    let disc = item("CURVE_BOUNDED_SURFACE", &[&item("PLANE", &[&frame([0., 0., 2.], UP, X)]), &list([item("OUTER_BOUNDARY_CURVE", &[&list([rim]), ".F."])]), ".F."]);
    vec![
        SurfaceCase::open("plane", window(item("PLANE", &[&frame([0., 0., 5.], UP, X)]), [0.0, 4.0, 1.0, 3.0]), at_distance(8.0, 5.0)),
        SurfaceCase::open("curve-bounded plane", untrimmed(&disc), at_distance(9.0 * PI, 2.0)),
        SurfaceCase::open("cylinder over its seam", window(upright("CYLINDRICAL_SURFACE", 0.0, "5."), [TAU - 1.0, 1.0, 0.0, 8.0]), at_distance(80.0, 5.0)),
        SurfaceCase::open("cone", window(cone, [0.0, TAU, 0.0, 4.0]), at_distance(45.0 * PI, 2.4)),
        SurfaceCase::open("sphere", window(upright("SPHERICAL_SURFACE", 0.0, "5."), [0.0, PI, 0.0, FRAC_PI_2]), at_distance(25.0 * PI, 5.0)),
        SurfaceCase::open("torus", window(upright("TOROIDAL_SURFACE", 0.0, "10.,2."), [0.0, TAU, 1.0, 4.0]), torus_band(10.0, 2.0, [1.0, 4.0])),
        SurfaceCase::open("extrusion", window(extrusion(&rational_circle()), [1.0, 3.0, 0.0, 4.0]), at_distance(40.0 * PI, 5.0)),
        // The volume is two thirds of a prism on the sector, whose area is a·b·t/2.
        SurfaceCase::open("extruded hyperbola", window(extrusion(&hyperbola), [0.0, 1f64.asinh(), 0.0, 1.0]), [6.0 * hyperbola_length(), 6.0 * 1f64.asinh()]),
        SurfaceCase::closed("revolution", window(revolution(&meridian(10.0, "2.")), [0.0, TAU, 0.0, TAU]), [80.0 * PI * PI; 2]),
        SurfaceCase::open("B-spline", untrimmed(&trough("B_SPLINE_SURFACE_WITH_KNOTS", ",(3,3),(2,2),(0.,1.),(5.,7.),.UNSPECIFIED.")), trough_measures),
        SurfaceCase::open("Bézier", untrimmed(&trough("BEZIER_SURFACE", "")), trough_measures),
        SurfaceCase::closed("rational", untrimmed(&rational_sphere()), at_distance(100.0 * PI, 5.0)),
        SurfaceCase::open("offset", window(item("OFFSET_SURFACE", &[&rational_sphere(), "-1.,.F."]), [0.0, 4.0, 1.0, 2.0]), at_distance(32.0 * PI, 4.0)),
        SurfaceCase::open("offset cylinder in centimeters", window(item("OFFSET_SURFACE", &[&upright("CYLINDRICAL_SURFACE", 0.0, "4."), "1.,.F."]), [0.0, 2.0, 0.0, 8.0]).replace(".MILLI.", ".CENTI."), at_distance(8000.0, 50.0)),
    ]
}

#[test]
fn each_kind_of_curve_has_its_length_and_ends() {
    curve_cases().iter().for_each(CurveCase::check);
}

#[test]
fn each_kind_of_surface_has_its_area_and_side() {
    surface_cases().iter().for_each(SurfaceCase::check);
}
