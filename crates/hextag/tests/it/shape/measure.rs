//! Measurements of meshes, and the analytic values to compare them with.

use std::collections::HashMap;
use std::f64::consts::TAU;

use hextag_geometry::{EdgePolyline, FaceMesh, Mesh, Vector};

pub fn triangles(face: &FaceMesh) -> impl Iterator<Item = [Vector; 3]> {
    face.triangles.iter().map(|corners| corners.map(|corner| face.positions[corner as usize]))
}

pub fn length(edge: &EdgePolyline) -> f64 {
    edge.points.windows(2).map(|chord| chord[0].distance(chord[1])).sum()
}

pub fn area(face: &FaceMesh) -> f64 {
    triangles(face).map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

/// The volume between the mesh and the origin. It is negative where the mesh faces the origin.
pub fn volume(mesh: &Mesh) -> f64 {
    mesh.faces.iter().flat_map(triangles).map(|[a, b, c]| a.dot(b.cross(c)) / 6.0).sum()
}

/// The number of triangle edges with no opposite edge between exactly the same points.
pub fn cracks(mesh: &Mesh) -> usize {
    let mut balances = HashMap::<_, isize>::new();
    for [a, b, c] in
        mesh.faces.iter().flat_map(triangles).map(|triangle| triangle.map(Vector::to_bits))
    {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *balances.entry((from.min(to), from.max(to))).or_default() += from.cmp(&to) as isize;
        }
    }
    balances.values().map(|balance| balance.unsigned_abs()).sum()
}

/// The share of a face's area that is wound against the normals at its corners.
pub fn folded_share(face: &FaceMesh) -> f64 {
    let folded = triangles(face).zip(&face.triangles).map(|([a, b, c], corners)| {
        let [x, y, z] = corners.map(|corner| face.normals[corner as usize]);
        let across = (b - a).cross(c - a);
        if across.dot(x + y + z) > 0.0 { 0.0 } else { across.length() / 2.0 }
    });
    folded.sum::<f64>() / area(face)
}

pub fn assert_near(found: f64, expected: f64, relative_tolerance: f64, label: &str) {
    let allowed = relative_tolerance * expected.abs() + 1e-9;
    assert!((found - expected).abs() <= allowed, "{label}: {found} is not {expected}");
}

/// The length of y = x² from 0 to `x`.
pub fn parabola_length(x: f64) -> f64 {
    x * (2.0 * x).hypot(1.0) / 2.0 + (2.0 * x).asinh() / 4.0
}

/// The length of x² − y² = 1 from y = 0 to 1, by the midpoint rule.
pub fn hyperbola_length() -> f64 {
    let ys = (0..1000).map(|i| (f64::from(i) + 0.5) / 1000.0);
    ys.map(|y| (1.0 + y * y / (1.0 + y * y)).sqrt() / 1000.0).sum()
}

/// Ramanujan's perimeter of an ellipse.
pub fn ellipse_length(a: f64, b: f64) -> f64 {
    TAU / 2.0 * (3.0 * (a + b) - ((3.0 * a + b) * (a + 3.0 * b)).sqrt())
}

/// The area and the volume of a surface whose every tangent plane is `distance` from the origin.
pub fn at_distance(area: f64, distance: f64) -> [f64; 2] {
    [area, area * distance / 3.0]
}

/// The area and the volume of a torus about the origin, between two latitudes.
pub fn torus_band(major: f64, minor: f64, [low, high]: [f64; 2]) -> [f64; 2] {
    let area = |v: f64| major * v + minor * v.sin();
    let flux = |v: f64| {
        (major * major + minor * minor) * v.sin()
            + major * minor * (1.5 * v + (2.0 * v).sin() / 4.0)
    };
    [TAU * minor * (area(high) - area(low)).abs(), TAU * minor * (flux(high) - flux(low)) / 3.0]
}

/// The knots of a unit circle as a quadratic NURBS, with each control point's x, y and weight.
pub fn nurbs_circle() -> ([u8; 12], [[f64; 3]; 9]) {
    let (xs, ys) = ([1, 1, 0, -1, -1, -1, 0, 1, 1], [0, 1, 1, 1, 0, -1, -1, -1, 0]);
    let weight = |i: usize| [1.0, 0.5f64.sqrt()][i % 2];
    let points = std::array::from_fn(|i| [xs[i].into(), ys[i].into(), weight(i)]);
    ([0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4], points)
}

/// The control points and weights of a sphere: five circles, from its south pole to its north.
pub fn nurbs_sphere(radius: f64) -> [[([f64; 3], f64); 9]; 5] {
    let (_, circle) = nurbs_circle();
    std::array::from_fn(|row| {
        let [down, out, outer] = circle[row];
        circle.map(|[x, y, inner]| ([x * out, y * out, -down].map(|c| c * radius), inner * outer))
    })
}
