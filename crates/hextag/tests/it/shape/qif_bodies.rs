//! QIF's meshes, binary arrays, units and assemblies.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use base64::prelude::{BASE64_STANDARD, Engine};
use hextag_geometry::Vector;

use super::measure::*;
use super::qif_kinds::sphere;
use super::qif_text::*;
use super::{SurfaceCase, mesh_only_body, read};

/// The corner of a 1 × 2 × 3 box. Its last triangle is the slanting one, of area 3.5.
const VERTICES: [f64; 12] = [0., 0., 0., 1., 0., 0., 0., 2., 0., 0., 0., 3.];
const TRIANGLES: [u32; 12] = [0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3];
const FACE_OF_ALL_TRIANGLES: &str = "<FaceMesh id='2'><Mesh><Id>1</Id></Mesh></FaceMesh>";
const BODY: &str = "<Body id='3'><FaceIds><Id>2</Id></FaceIds></Body>";

fn binary<const N: usize>(numbers: &[[u8; N]]) -> String {
    BASE64_STANDARD.encode(numbers.as_flattened())
}

fn text_mesh() -> String {
    core("MeshTriangle", &[("Triangles", &words(TRIANGLES)), ("Vertices", &words(VERTICES))])
}

fn with_mesh(mesh: &str, face: &str) -> String {
    let geometry = fields(&[("SurfaceMeshSet", &owner(1, mesh))]);
    document("", &geometry, &fields(&[("FaceSet", face), ("BodySet", BODY)]), "")
}

pub fn surface_cases() -> Vec<SurfaceCase> {
    let triangles = binary(&TRIANGLES.map(u32::to_le_bytes));
    let mut vertices = binary(&VERTICES.map(f64::to_le_bytes));
    vertices.insert_str(76, "\r\n  ");
    let packed =
        core("MeshTriangle", &[("TrianglesBinary", &triangles), ("VerticesBinary", &vertices)]);
    let slant =
        "<FaceMesh id='2' turned='true'><Mesh><Id>1</Id></Mesh><Triangles>3</Triangles></FaceMesh>";
    let net = [0., 0., 1., 2., 0., 1., 0., 3., 1., 2., 3., 1.].map(f64::to_le_bytes);
    let (orders, knots) =
        ([("OrderU", "2"), ("OrderV", "2")], [("KnotsU", "0 0 1 1"), ("KnotsV", "0 0 1 1")]);
    let patch = core("Nurbs23", &[&orders[..], &knots, &[("CPsBinary", &binary(&net))]].concat());
    let inches = sheet(&sphere("", [-FRAC_PI_2, FRAC_PI_2], [0.0, TAU]))
        .replace(">mm<", ">inch<")
        .replace(">0.001<", ">0.0254<")
        .replace(">10<", ">0.5<");
    vec![
        SurfaceCase::closed("mesh", with_mesh(&text_mesh(), FACE_OF_ALL_TRIANGLES), [9.0, 1.0]),
        SurfaceCase::closed("binary mesh", with_mesh(&packed, FACE_OF_ALL_TRIANGLES), [9.0, 1.0]),
        SurfaceCase::open("turned part of a mesh", with_mesh(&text_mesh(), slant), [3.5, -1.0]),
        SurfaceCase::open("binary control points", sheet(&patch), at_distance(6.0, 1.0)),
        SurfaceCase::closed("inches", inches, at_distance(PI * 12.7 * 12.7, 6.35)),
    ]
}

#[test]
fn meshes_and_binary_arrays_have_their_area_and_side() {
    surface_cases().iter().for_each(SurfaceCase::check);
}

#[test]
fn a_path_runs_along_the_sides_opposite_its_corners() {
    let path = "<CurveMeshSet><PathTriangulation id='4'>
        <PathTriangulationCore><Edges>3 2  3 0  3 1</Edges></PathTriangulationCore>
        <MeshTriangle><Id>1</Id></MeshTriangle></PathTriangulation></CurveMeshSet><SurfaceMeshSet>";
    let bound =
        "<EdgeSet><Edge id='5'/></EdgeSet><LoopSet><LoopMesh id='6'><CoEdgesMesh><CoEdgeMesh>
        <EdgeOriented><Id>5</Id></EdgeOriented><CurveMesh><Id>4</Id></CurveMesh>
        </CoEdgeMesh></CoEdgesMesh></LoopMesh></LoopSet><FaceSet>";
    let face = FACE_OF_ALL_TRIANGLES.replace("</Mesh>", "</Mesh><LoopIds><Id>6</Id></LoopIds>");
    let text = with_mesh(&text_mesh(), &face)
        .replace("<SurfaceMeshSet>", path)
        .replace("<FaceSet>", bound);
    let corners = [[1., 0., 0.], [0., 2., 0.], [0., 0., 3.], [1., 0., 0.]];
    assert_eq!(mesh_only_body(&text).edges[0].points, corners.map(Vector));
}

#[test]
fn a_broken_array_is_named() {
    for (array, cause) in [
        (("VerticesBinary", "not base64!"), "is not valid Base64"),
        (("VerticesBinary", "AAAA"), "ends in the middle of a number"),
        (("Vertices", "0 0 0 1"), "not in groups of 3"),
        (("Vertices", "0 0 NaN"), "not finite"),
        (("Vertices", "0 0 0"), "a vertex that is not in its list"),
    ] {
        let shape = read(with_mesh(
            &core("MeshTriangle", &[("Triangles", "0 1 2"), array]),
            FACE_OF_ALL_TRIANGLES,
        ));
        let warning = &shape.unwrap().warnings[0];
        assert!(
            warning.message().to_string().contains(cause) && warning.line().is_some(),
            "{warning:?}"
        );
    }
}

/// The body is raised by 1. Subassembly 11 has the part twice: in place, and shifted 10 along X.
/// The root, 12, has the assembly `inner`, rotated 90° about Z and raised by 100.
pub fn assembly(inner: u32) -> String {
    let transforms = "<Transform id='20'><Origin>0 0 1</Origin></Transform>
        <Transform id='21'><Origin>10 0 0</Origin></Transform>
        <Transform id='22'><Rotation><XDirection>0 1 0</XDirection><YDirection>-1 0 0</YDirection>
        <ZDirection>0 0 1</ZDirection></Rotation><Origin>0 0 100</Origin></Transform>";
    let products = format!(
        "<PartSet><Part id='10'><BodyIds><Id>3</Id></BodyIds></Part></PartSet>
        <AssemblySet><Assembly id='11'><ComponentIds><Id>30</Id><Id>31</Id></ComponentIds></Assembly>
        <Assembly id='12'><ComponentIds><Id>32</Id></ComponentIds></Assembly></AssemblySet>
        <ComponentSet><Component id='30'><Part><Id>10</Id></Part></Component>
        <Component id='31'><Transform><Id>21</Id></Transform><Part><Id>10</Id></Part></Component>
        <Component id='32'><Transform><Id>22</Id></Transform><Assembly><Id>{inner}</Id></Assembly></Component>
        </ComponentSet><RootAssembly><Id>12</Id></RootAssembly>"
    );
    let body = BODY.replace("<FaceIds>", "<Transform><Id>20</Id></Transform><FaceIds>");
    let geometry = fields(&[("SurfaceMeshSet", &owner(1, &text_mesh()))]);
    document(
        transforms,
        &geometry,
        &fields(&[("FaceSet", FACE_OF_ALL_TRIANGLES), ("BodySet", &body)]),
        &products,
    )
}

#[test]
fn transforms_apply_from_the_body_to_the_root() {
    let shape = read(assembly(11)).unwrap();
    let placed = shape.bodies.iter().flat_map(|body| &body.placements);
    let places: Vec<_> = placed
        .map(|placement| placement.transform_point(Vector([1., 2., 3.])).rounded_to_places(9).0)
        .collect();
    assert_eq!(places, [[-2., 1., 104.], [-2., 11., 104.]]);
}

#[test]
fn an_assembly_within_itself_is_reported() {
    assert!(
        read(assembly(12)).unwrap().warnings[0].message().to_string().contains("contains itself")
    );
}

#[test]
fn a_curve_is_moved_by_its_own_transform() {
    let spline = core(
        "Spline13 domain='0 1'",
        &[("Knots", "0 1"), ("Orders", "2"), ("Coefficients", "1 0 0  2 0 0")],
    );
    let transform = "<Transforms><Transform id='9'><Rotation><XDirection>0 1 0</XDirection>
        <YDirection>-1 0 0</YDirection><ZDirection>0 0 1</ZDirection></Rotation><Origin>0 0 7</Origin></Transform>";
    let text =
        wire(&(spline + "<Transform><Id>9</Id></Transform>")).replace("<Transforms>", transform);
    assert_eq!(mesh_only_body(&text).edges[0].points, [[0., 1., 7.], [0., 3., 7.]].map(Vector));
}
