//! Evaluates the flange's QIF file with the formulas of QIF 3.0 §7.5.2, and not with the
//! generator's formulas.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::LazyLock;

use roxmltree::Document;

type Node = roxmltree::Node<'static, 'static>;
type Point = [f64; 3];

static XML: LazyLock<String> = LazyLock::new(hextag_samples::flange);
static DOCUMENT: LazyLock<Document> = LazyLock::new(|| Document::parse(&XML).unwrap());

fn descendants_named(node: Node, name: &str) -> Vec<Node> {
    node.descendants().filter(|node| node.tag_name().name() == name).collect()
}

fn elements_named(name: &str) -> Vec<Node> {
    descendants_named(DOCUMENT.root(), name)
}

fn parse_point(text: &str) -> Point {
    let mut numbers = text.split(' ').map(|number| number.parse().unwrap());
    [(); 3].map(|()| numbers.next().unwrap_or(0.0))
}

fn point_in(node: Node, name: &str) -> Point {
    parse_point(descendants_named(node, name)[0].text().unwrap())
}

fn referenced_nodes(node: Node, name: &str) -> Vec<Node> {
    let find = |id: Node| DOCUMENT.descendants().find(|node| node.attribute("id") == id.text());
    descendants_named(descendants_named(node, name)[0], "Id")
        .into_iter()
        .map(|id| find(id).unwrap())
        .collect()
}

fn referenced_node(node: Node, name: &str) -> Node {
    referenced_nodes(node, name)[0]
}

fn is_turned(node: Node) -> bool {
    node.attribute("turned") == Some("true")
}

fn add_scaled(origin: Point, terms: &[(f64, Point)]) -> Point {
    [0, 1, 2].map(|i| {
        origin[i] + terms.iter().map(|(scale, direction)| scale * direction[i]).sum::<f64>()
    })
}

fn cross(a: Point, b: Point) -> Point {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

fn point_on_circle(center: Point, radius: f64, start: Point, axis: Point, angle: f64) -> Point {
    add_scaled(center, &[(radius * angle.cos(), start), (radius * angle.sin(), cross(axis, start))])
}

/// The point a fraction of the way along a 2D or 3D curve.
fn point_on_curve(curve: Node, fraction: f64) -> Point {
    let core = curve.first_element_child().unwrap();
    let [from, to, _] = parse_point(core.attribute("domain").unwrap());
    let t = from + fraction * (to - from);
    let axis = match curve.tag_name().name() {
        "ArcCircular13" => point_in(core, "Normal"),
        "ArcCircular12" => [0.0, 0.0, if is_turned(core) { -1.0 } else { 1.0 }],
        _ => {
            return add_scaled(
                [0.0; 3],
                &[(1.0 - t, point_in(core, "StartPoint")), (t, point_in(core, "EndPoint"))],
            );
        }
    };
    point_on_circle(
        point_in(core, "Center"),
        point_in(core, "Radius")[0],
        point_in(core, "DirBeg"),
        axis,
        t,
    )
}

fn point_on_surface(surface: Node, [u, v, _]: Point) -> Point {
    let vector = |name| point_in(surface, name);
    if surface.has_tag_name("Plane23") {
        return add_scaled(vector("Origin"), &[(u, vector("DirU")), (v, vector("DirV"))]);
    }
    let center = add_scaled(vector("AxisPoint"), &[(v, vector("Direction"))]);
    point_on_circle(center, vector("Diameter")[0] / 2.0, vector("DirBeg"), vector("Direction"), u)
}

fn co_edges(face: Node) -> Vec<Node> {
    referenced_nodes(face, "LoopIds")
        .into_iter()
        .flat_map(|edge_loop| descendants_named(edge_loop, "CoEdge"))
        .collect()
}

fn runs_against_edge(co_edge: Node) -> bool {
    is_turned(descendants_named(co_edge, "EdgeOriented")[0])
}

#[track_caller]
fn assert_same_point(a: Point, b: Point) {
    assert!((0..3).all(|i| (a[i] - b[i]).abs() < 1e-9), "{a:?} is not {b:?}");
}

#[test]
fn each_edge_is_used_once_in_each_sense() {
    let mut senses_by_edge: HashMap<_, Vec<bool>> = HashMap::new();
    for face in referenced_nodes(elements_named("Shell")[0], "FaceIds") {
        for co_edge in co_edges(face) {
            let edge = referenced_node(co_edge, "EdgeOriented").id();
            senses_by_edge
                .entry(edge)
                .or_default()
                .push(runs_against_edge(co_edge) != is_turned(face));
        }
    }
    assert_eq!(senses_by_edge.len(), elements_named("Edge").len());
    assert!(senses_by_edge.values().all(|senses| matches!(senses[..], [a, b] if a != b)));
}

#[test]
fn the_solid_has_five_through_holes() {
    let [vertices, edges, faces, loops] =
        ["Vertex", "Edge", "Face", "Loop"].map(|name| elements_named(name).len() as i32);
    // Euler-Poincaré: V - E + F - inner loops = 2 (shells - genus)
    assert_eq!(vertices - edges + faces - (loops - faces), 2 * (1 - 5));
}

#[test]
fn curves_end_at_their_vertices() {
    for edge in elements_named("Edge") {
        for (vertex, fraction) in [("VertexBeg", 0.0), ("VertexEnd", 1.0)] {
            let point = point_in(referenced_node(referenced_node(edge, vertex), "Point"), "XYZ");
            assert_same_point(point_on_curve(referenced_node(edge, "Curve"), fraction), point);
        }
    }
}

#[test]
fn trimming_curves_land_on_their_edges() {
    for face in elements_named("Face") {
        for co_edge in co_edges(face) {
            let curve = referenced_node(referenced_node(co_edge, "EdgeOriented"), "Curve");
            for fraction in [0.0, 0.3, 0.5, 1.0] {
                let uv = point_on_curve(referenced_node(co_edge, "Curve12"), fraction);
                let edge_fraction =
                    if runs_against_edge(co_edge) { 1.0 - fraction } else { fraction };
                assert_same_point(
                    point_on_surface(referenced_node(face, "Surface"), uv),
                    point_on_curve(curve, edge_fraction),
                );
            }
        }
    }
}

#[test]
fn loops_close() {
    for edge_loop in elements_named("Loop") {
        let trims: Vec<_> = descendants_named(edge_loop, "CoEdge")
            .into_iter()
            .map(|co_edge| referenced_node(co_edge, "Curve12"))
            .collect();
        for (&trim, &next) in trims.iter().zip(trims.iter().cycle().skip(1)) {
            assert_same_point(point_on_curve(trim, 1.0), point_on_curve(next, 0.0));
        }
    }
}

/// By the divergence theorem the volume is the sum of z times the area seen from above, which comes
/// out right only if the faces look outward. The walls are vertical and add nothing.
#[test]
fn the_faces_enclose_the_designed_volume() {
    const STEPS: u32 = 200;
    let mut volume = 0.0;
    for face in elements_named("Face")
        .into_iter()
        .filter(|&face| referenced_node(face, "Surface").has_tag_name("Plane23"))
    {
        let surface = referenced_node(face, "Surface");
        let sign = if is_turned(face) { -1.0 } else { 1.0 };
        for trim in co_edges(face).into_iter().map(|co_edge| referenced_node(co_edge, "Curve12")) {
            let point_at = |step| {
                point_on_surface(surface, point_on_curve(trim, f64::from(step) / f64::from(STEPS)))
            };
            let points: Vec<_> = (0..=STEPS).map(point_at).collect();
            let area: f64 = points.windows(2).map(|pair| cross(pair[0], pair[1])[2] / 2.0).sum();
            volume += sign * area * points[0][2];
        }
    }
    let cylinder = |diameter: f64, length: f64| PI / 4.0 * diameter * diameter * length;
    let design_volume = cylinder(200.0, 18.0) + cylinder(116.0, 20.0)
        - cylinder(88.0, 38.0)
        - 4.0 * cylinder(16.0, 18.0);
    assert!((volume / design_volume - 1.0).abs() < 1e-4, "{volume} is not {design_volume}");
}

#[test]
fn cylinder_features_match_their_faces() {
    for feature in elements_named("CylinderFeatureNominal") {
        let faces = referenced_nodes(feature, "EntityInternalIds");
        assert_eq!(faces.len(), 2);
        for face in faces {
            assert!(is_turned(face), "a hole faces its axis");
            assert_same_point(
                point_in(referenced_node(face, "Surface"), "AxisPoint"),
                point_in(feature, "AxisPoint"),
            );
        }
    }
}

#[test]
fn holes_count_clockwise_from_the_leader() {
    let size = elements_named("DiameterCharacteristicNominal")[1];
    let holes = referenced_nodes(size, "FeatureNominalIds");
    let names: Vec<_> =
        holes.iter().map(|&hole| descendants_named(hole, "Name")[0].text().unwrap()).collect();
    assert_eq!(names, ["Hole 1", "Hole 2", "Hole 3", "Hole 4"]);

    assert_same_point(point_in(elements_named("AnnotationView")[0], "Normal"), [0.0, 0.0, 1.0]);
    let centers: Vec<_> = holes.iter().map(|&hole| point_in(hole, "AxisPoint")).collect();
    assert!(centers.windows(2).all(|pair| cross(pair[0], pair[1])[2] < 0.0));

    let display = elements_named("PMIDisplay")
        .into_iter()
        .find(|&display| referenced_node(display, "Reference") == size)
        .unwrap();
    let [x, y, _] = add_scaled(
        point_in(display, "Origin"),
        &[(1.0, point_in(display, "StartPoint")), (-1.0, centers[0])],
    );
    assert!((x.hypot(y) - 8.0).abs() < 1e-9);
}
