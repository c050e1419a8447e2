//! QIF's seven kinds of curve and eleven of surface (7.5.2), with the formulas that it gives for them.

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};

use super::measure::*;
use super::qif_text::*;
use super::{CurveCase, SurfaceCase};

const ORIGIN: &str = "0 0 0";
const UP: &str = "0 0 1";
const DOWN: &str = "0 0 -1";
const AXIS: &str = "<AxisPoint>0 0 0</AxisPoint><Direction>0 0 1</Direction>";
const ROUND: [f64; 2] = [0.0, TAU];
const POLES: [f64; 2] = [-FRAC_PI_2, FRAC_PI_2];

fn conic(form: &str, [a, b]: [&str; 2], normal: &str, domain: [f64; 2]) -> String {
    core(
        &format!("ArcConic13 form='{form}' domain='{}'", words(domain)),
        &[("A", a), ("B", b), ("Center", ORIGIN), ("DirBeg", "1 0 0"), ("Normal", normal)],
    )
}

#[rustfmt::skip]
pub fn curve_cases() -> Vec<CurveCase> {
    let case = |name, core: String, length, ends| CurveCase { name, document: wire(&core), length, ends };
    let polyline = |domain| core(&format!("Polyline13 domain='{domain}'"), &[("Points", "0 0 0  3 4 0  3 4 12")]);
    // Both are y = x² from 0 to 2, and then a line up to y = 7.
    let spline = |head, coefficients| core(head, &[("Knots", "0 2 5"), ("Orders", "3 2"), ("Coefficients", coefficients)]);
    let (knots, points) = nurbs_circle();
    let nurbs = |domain| core(&format!("Nurbs13 domain='{domain}'"), &[
        ("Order", "3"),
        ("Knots", &words(knots)),
        ("CPs", &words(points.iter().flat_map(|[x, y, _]| [5.0 * x, 5.0 * y, 0.0]))),
        ("Weights", &words(points.map(|[.., weight]| weight))),
    ]);
    let links = format!(
        "<SubCurve turned='true'>{}</SubCurve><SubCurve>{}</SubCurve>",
        segment("5 0 0", "5 -4 0"),
        arc("5", ORIGIN, UP, [0.0, PI])
    );
    let aggregate = core(&format!("Aggregate13 domain='0.5 {}'", 1.0 + FRAC_PI_2), &[("SubCurves", &links)]);
    let hook = parabola_length(2.0) + 3.0;
    vec![
        case("segment", segment("1 1 1", "3 4 7"), 7.0, [[1., 1., 1.], [3., 4., 7.]]),
        case("polyline", polyline("0 2"), 17.0, [[0.; 3], [3., 4., 12.]]),
        case("part of a polyline", polyline("0.5 1.25"), 5.5, [[1.5, 2., 0.], [3., 4., 3.]]),
        case("circle", arc("5", UP, UP, ROUND), 10.0 * PI, [[5., 0., 1.]; 2]),
        case("arc over its start", arc("5", ORIGIN, DOWN, POLES), 5.0 * PI, [[0., 5., 0.], [0., -5., 0.]]),
        case("ellipse", conic("ELLIPSE", ["5", "3"], UP, [0.0, FRAC_PI_2]), ellipse_length(5.0, 3.0) / 4.0, [[5., 0., 0.], [0., 3., 0.]]),
        case("parabola", conic("PARABOLA", ["2", "4"], UP, [0.0, 1.0]), parabola_length(2.0), [[0.; 3], [2., 4., 0.]]),
        case("hyperbola", conic("HYPERBOLA", ["3", "3"], UP, [0.0, 3.0]), 3.0 * hyperbola_length(), [[3., 0., 0.], [3.0 * SQRT_2, 3., 0.]]),
        case("spline", spline("Spline13 domain='0 5'", "0 0 0 1 0 0 0 1 0  2 4 0 0 1 0"), hook, [[0.; 3], [2., 7., 0.]]),
        case("normalized spline", spline("Spline13 domain='0 5' normalized='true'", "0 0 0 2 0 0 0 4 0  2 4 0 0 3 0"), hook, [[0.; 3], [2., 7., 0.]]),
        case("NURBS", nurbs("0 4"), 10.0 * PI, [[5., 0., 0.]; 2]),
        case("part of a NURBS", nurbs("1 4"), 7.5 * PI, [[0., 5., 0.], [5., 0., 0.]]),
        case("aggregate", aggregate, 2.0 + 2.5 * PI, [[5., -2., 0.], [0., 5., 0.]]),
    ]
}

fn sweep(angles: [f64; 2]) -> String {
    fields(&[("DirBeg", "1 0 0"), ("DomainAngle", &words(angles))])
}

/// ⌀10 × 8.
fn cylinder(attributes: &str, sweep: &str) -> String {
    let content = [("Diameter", "10"), ("Length", "8"), ("Axis", AXIS), ("Sweep", sweep)];
    core(&format!("Cylinder23 {attributes}"), &content)
}

/// A cone of height 4.
fn cone(bottom: &str, top: &str) -> String {
    let sizes = [("DiameterBottom", bottom), ("DiameterTop", top), ("Length", "4")];
    core("Cone23", &[&sizes[..], &[("Axis", AXIS), ("Sweep", &sweep(ROUND))]].concat())
}

fn globe(latitudes: [f64; 2], longitudes: [f64; 2]) -> String {
    let domains = [("DomainLatitude", &*words(latitudes)), ("DomainLongitude", &words(longitudes))];
    fields(&[("DirMeridianPrime", "1 0 0")]) + &fields(&domains)
}

/// ⌀10.
pub fn sphere(attributes: &str, latitudes: [f64; 2], longitudes: [f64; 2]) -> String {
    let sweep = globe(latitudes, longitudes) + &fields(&[("DirNorthPole", UP)]);
    let content = [("Diameter", "10"), ("Location", ORIGIN), ("LatitudeLongitudeSweep", &sweep)];
    core(&format!("Sphere23 {attributes}"), &content)
}

/// A torus with a minor diameter of 4.
fn torus(attributes: &str, major: &str, latitudes: [f64; 2]) -> String {
    let sweep = globe(latitudes, ROUND);
    let sizes = [("DiameterMinor", "4"), ("DiameterMajor", major)];
    let places = [("Axis", AXIS), ("LatitudeLongitudeSweep", &sweep)];
    core(&format!("Torus23 {attributes}"), &[sizes, places].concat())
}

fn revolution(generatrix: &str, angle: f64) -> String {
    core(&format!("Revolution23 angle='0 {angle}'"), &[("Axis", AXIS), ("Generatrix", generatrix)])
}

fn offset(distance: &str, base: &str) -> String {
    core("Offset23", &[("Distance", distance), ("Surface", base)])
}

/// ⌀10.
fn nurbs_ball() -> String {
    let net = nurbs_sphere(5.0).concat();
    let points = words(net.iter().flat_map(|(point, _)| *point));
    let weights = words(net.iter().map(|(_, weight)| weight));
    let knots = [("KnotsU", &*words(nurbs_circle().0)), ("KnotsV", "0 0 0 1 1 2 2 2")];
    let orders = [("OrderU", "3"), ("OrderV", "3")];
    core("Nurbs23", &[orders, knots, [("CPs", &points), ("Weights", &weights)]].concat())
}

#[rustfmt::skip]
pub fn surface_cases() -> Vec<SurfaceCase> {
    let open = |name, core: String, measures| SurfaceCase::open(name, sheet(&core), measures);
    let closed = |name, core: String, measures| SurfaceCase::closed(name, sheet(&core), measures);
    let plane = core("Plane23 domainU='0 4' domainV='1 3'", &[("Origin", "0 0 5"), ("DirU", "2 0 0"), ("DirV", "1 3 0")]);
    let degrees = "<DirBeg>1 0 0</DirBeg><DomainAngle angularUnit='degree'>-45 45</DomainAngle>";
    let in_degrees = sheet(&cylinder("", degrees)).replace("<LinearUnit>", &format!(
        "<AngularUnit><UnitName>degree</UnitName><UnitConversion><Factor>{}</Factor></UnitConversion></AngularUnit><LinearUnit>",
        PI / 180.0
    ));
    let tube = core("Extrude23", &[("TerminationPoint", "5 0 8"), ("Curve", &arc("5", ORIGIN, UP, ROUND))]);
    let corner = core("Polyline13 domain='0 2'", &[("Points", "2 -1 0  2 2 0  -3 2 0")]);
    let ruled = |head, normal| core(head, &[("Curve", &arc("6", ORIGIN, UP, ROUND)), ("Curve", &arc("3", "0 0 4", normal, ROUND))]);
    // z = x², in two patches from x = 0 to 2, and 3 wide.
    let trough = core("Spline23", &[
        ("KnotsU", "0 0.5 2"), ("KnotsV", "0 3"), ("OrdersU", "3 3"), ("OrdersV", "2"),
        ("Coefficients", "0 0 0 1 0 0 0 0 1  0 1 0 0 0 0 0 0 0   0.5 0 0.25 1 0 1 0 0 1  0 1 0 0 0 0 0 0 0"),
    ]);
    let (ball, frustum, crossing) = (at_distance(100.0 * PI, 5.0), at_distance(45.0 * PI, 4.8), TAU / 3.0);
    let inwards = |[area, volume]: [f64; 2]| [area, -volume];
    // QIF's surface of revolution faces the axis where its generatrix rises.
    let (meridian, bowl) = (arc("5", ORIGIN, "0 -1 0", POLES), conic("PARABOLA", ["1", "1"], "0 -1 0", [0.0, 1.0]));
    let (hole, parallel) = (arc("1", "6 6 5", DOWN, ROUND), arc("4", "0 0 3", UP, ROUND));
    vec![
        open("plane", plane.clone(), at_distance(48.0, 5.0)),
        SurfaceCase::open("plane with a hole and no outer loop", face(&plane, false, &[&hole]), at_distance(48.0 - PI, 5.0)),
        open("cylinder", cylinder("scaleU='2' scaleV='3'", &sweep(ROUND)), at_distance(80.0 * PI, 5.0)),
        open("cylinder with a rounded turn", cylinder("", &sweep([0.0, TAU - 2e-4])), at_distance(80.0 * PI, 5.0)),
        open("turned half cylinder", cylinder("turnedV='true'", &sweep(POLES)), at_distance(40.0 * PI, -5.0)),
        SurfaceCase::open("cylinder in degrees", in_degrees, at_distance(20.0 * PI, 5.0)),
        open("frustum", cone("12", "6"), frustum),
        open("cone to its apex", cone("6", "0"), [15.0 * PI, 12.0 * PI]),
        closed("sphere", sphere("", POLES, ROUND), ball),
        open("lune", sphere("", POLES, [1.0, 2.0]), at_distance(50.0, 5.0)),
        open("turned zone", sphere("turnedV='true'", [0.0, PI / 6.0], ROUND), at_distance(25.0 * PI, -5.0)),
        open("hemisphere", sphere("", [0.0, FRAC_PI_2], ROUND), at_distance(50.0 * PI, 5.0)),
        SurfaceCase::open("sphere with a hole", face(&sphere("", POLES, ROUND), false, &[&arc("4", "0 0 3", DOWN, ROUND)]), at_distance(80.0 * PI, 5.0)),
        closed("torus", torus("", "20", ROUND), [80.0 * PI * PI, 80.0 * PI * PI]),
        open("inside of a torus", torus(&format!("offsetV='{PI}'"), "20", POLES), torus_band(10.0, 2.0, [FRAC_PI_2, 1.5 * PI])),
        open("turned torus", torus("turnedV='true' offsetV='1'", "20", [0.0, 0.5]), inwards(torus_band(10.0, 2.0, [0.5, 1.0]))),
        closed("apple", torus("", "2", [-crossing, crossing]), torus_band(1.0, 2.0, [-crossing, crossing])),
        closed("lemon", torus("", "2", [crossing, 2.0 * crossing]), torus_band(1.0, 2.0, [crossing, 2.0 * crossing])),
        open("extruded circle", tube.clone(), at_distance(80.0 * PI, 5.0)),
        open("extruded corner", core("Extrude23", &[("TerminationPoint", "2 -1 3"), ("Curve", &corner)]), at_distance(24.0, 2.0)),
        open("ruled", ruled("Ruled23", UP), frustum),
        open("ruled to a turned curve", ruled("Ruled23 turnedSecondCurve='true'", DOWN), frustum),
        open("revolved line", revolution(&segment("6 0 0", "3 0 4"), TAU), inwards(frustum)),
        open("revolved radius", revolution(&segment("0 0 2", "3 0 2"), PI), at_distance(4.5 * PI, 2.0)),
        closed("revolved arc", revolution(&meridian, TAU), inwards(ball)),
        open("paraboloid", revolution(&bowl, TAU), [PI / 6.0 * (5f64.powf(1.5) - 1.0), -PI / 6.0]),
        open("spline", trough, [3.0 * parabola_length(2.0), -8.0 / 3.0]),
        closed("NURBS", nurbs_ball(), ball),
        SurfaceCase::open("cap of a NURBS", face(&nurbs_ball(), true, &[&parallel]), at_distance(20.0 * PI, 5.0)),
        closed("offset NURBS", offset("1", &nurbs_ball()), at_distance(144.0 * PI, 6.0)),
        open("offset extrusion, twice", offset("-3", &offset("1", &tube)), at_distance(48.0 * PI, 3.0)),
        open("offset frustum", offset("5", &cone("12", "6")), at_distance(85.0 * PI, 9.8)),
        open("offset turned cylinder", offset("1", &cylinder("turnedV='true'", &sweep(ROUND))), at_distance(64.0 * PI, -4.0)),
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
