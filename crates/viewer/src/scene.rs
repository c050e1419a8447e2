//! The shape, the annotations' graphics and the saved views. No edit of the ledger changes them.

use hextag_geometry::{FaceMesh, Vector};
use hextag_mesh_export::MeshedBody;
use hextag_presentation::{self as presentation, AnnotationPlane, DepictedObject, GraphicLabel};
use serde::Serialize;

use crate::coordinates::{Point2, Point3};
use crate::page::ViewerPage;

/// The decimal places of points that are only drawn.
const DRAWN_DECIMAL_PLACES: i32 = 4;
/// The decimal places of values that the page shows or measures with.
const MEASURED_DECIMAL_PLACES: i32 = 9;
const NORMAL_VECTOR_DECIMAL_PLACES: i32 = 2;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub(crate) struct Scene {
    bodies: Vec<Body>,
    #[serde(rename = "drawings")]
    graphics: Vec<AnnotationGraphic>,
    views: Vec<SavedView>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct Body {
    part: Option<String>,
    is_supplemental: bool,
    /// A 4 × 4 matrix for each occurrence, column by column.
    placements: Vec<Vec<f64>>,
    faces: Vec<Face>,
    edges: Vec<Edge>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Edge {
    id: String,
    points: Vec<f64>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct Face {
    id: String,
    surface: &'static str,
    origin: Option<Point3>,
    axis: Option<Point3>,
    diameter: Option<f64>,
    half_angle: Option<f64>,
    positions: Vec<f64>,
    normals: Vec<f64>,
    triangles: Vec<u32>,
    /// Indexes into its body's edges.
    #[serde(rename = "edges")]
    edge_indexes: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Plane {
    origin: Point3,
    right: Point3,
    up: Point3,
}

/// How the model draws an annotation.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct AnnotationGraphic {
    name: Option<String>,
    part: Option<String>,
    /// The ids of the annotations that it shows.
    annotations: Vec<String>,
    /// The letters of the datums that it shows.
    datums: Vec<String>,
    /// The ids of the datum targets that it shows.
    targets: Vec<String>,
    /// The ids of the faces and edges that it points at.
    #[serde(rename = "entities")]
    face_and_edge_ids: Vec<String>,
    plane: Plane,
    /// Whether it is fixed to the screen, and so does not turn with the model.
    is_on_screen: bool,
    label: Label,
    /// Leaders and extension lines.
    lines: Vec<Vec<Point3>>,
    /// Arrowheads.
    triangles: Vec<Vec<Point3>>,
}

/// An annotation's text, symbols and frames, in the coordinates of its plane.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct Label {
    lines: Vec<Vec<Point2>>,
    triangles: Vec<Vec<Point2>>,
    texts: Vec<LabelText>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
struct LabelText {
    text: String,
    start: Point2,
    height: f64,
    /// The width that it must fit in, if the model limits it.
    width: Option<f64>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct SavedView {
    name: String,
    camera: Option<ViewDirection>,
    /// Indexes into the scene's `drawings`.
    #[serde(rename = "drawings")]
    graphic_indexes: Vec<usize>,
    #[serde(rename = "section")]
    section_planes: Vec<Plane>,
    /// Whether the section removes only what all of its planes cut away.
    cuts_intersection: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
struct ViewDirection {
    towards_reader: Point3,
    up: Point3,
}

impl Scene {
    pub fn new(page: &ViewerPage) -> Self {
        Self {
            bodies: page.meshed_bodies.iter().map(to_body).collect(),
            graphics: page.presentation.graphics.iter().map(to_annotation_graphic).collect(),
            views: page.presentation.views.iter().map(to_saved_view).collect(),
        }
    }
}

fn rounded_points(points: &[Vector]) -> Vec<Point3> {
    points.iter().map(|point| point.rounded_to_places(DRAWN_DECIMAL_PLACES).into()).collect()
}

fn flat_coordinates(points: &[Vector], decimal_places: i32) -> Vec<f64> {
    points.iter().flat_map(|point| point.rounded_to_places(decimal_places).0).collect()
}

fn to_body(solid: &MeshedBody) -> Body {
    let edges = solid.mesh.edges.iter();
    Body {
        part: solid.part_key.clone(),
        is_supplemental: solid.is_supplemental,
        placements: solid.placement_matrices(),
        faces: solid.mesh.faces.iter().map(to_face).collect(),
        edges: edges
            .map(|edge| Edge {
                id: edge.id.clone(),
                points: flat_coordinates(&edge.points, DRAWN_DECIMAL_PLACES),
            })
            .collect(),
    }
}

fn to_face(mesh: &FaceMesh) -> Face {
    let surface = &mesh.surface_properties;
    Face {
        id: mesh.id.clone(),
        surface: surface.surface_type,
        origin: surface
            .origin
            .map(|origin| origin.rounded_to_places(MEASURED_DECIMAL_PLACES).into()),
        axis: surface.axis.map(|axis| axis.rounded_to_places(MEASURED_DECIMAL_PLACES).into()),
        diameter: surface.diameter_mm,
        half_angle: surface.half_angle_degrees,
        positions: flat_coordinates(&mesh.positions, DRAWN_DECIMAL_PLACES),
        normals: flat_coordinates(&mesh.normals, NORMAL_VECTOR_DECIMAL_PLACES),
        triangles: mesh.triangles.as_flattened().to_vec(),
        edge_indexes: mesh.edge_indexes.clone(),
    }
}

fn to_plane(plane: &AnnotationPlane) -> Plane {
    Plane { origin: plane.origin.into(), right: plane.right.into(), up: plane.up.into() }
}

fn to_label(label: &GraphicLabel) -> Label {
    let round_points = |points: &[[f64; 2]]| {
        points.iter().map(|point| Point2(point.map(|x| (x * 1e3).round() / 1e3))).collect()
    };
    let text = |text: &presentation::LabelText| LabelText {
        text: text.text.clone(),
        start: Point2(text.baseline_start),
        height: text.letter_height,
        width: text.max_width,
    };
    Label {
        lines: label.polylines.iter().map(|line| round_points(line)).collect(),
        triangles: label.triangles.iter().map(|triangle| round_points(triangle)).collect(),
        texts: label.text_lines.iter().map(text).collect(),
    }
}

fn to_annotation_graphic(graphic: &presentation::AnnotationGraphic) -> AnnotationGraphic {
    let (mut annotations, mut datums, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    for object in &graphic.depicted_objects {
        match object {
            DepictedObject::Annotation(id) => annotations.push(id.clone()),
            DepictedObject::Datum(letter) => datums.push(letter.clone()),
            DepictedObject::DatumTarget(id) => targets.push(id.clone()),
        }
    }
    AnnotationGraphic {
        name: graphic.name.clone(),
        part: graphic.part_key.clone(),
        annotations,
        datums,
        targets,
        face_and_edge_ids: graphic.face_and_edge_ids.clone(),
        plane: to_plane(&graphic.plane),
        is_on_screen: graphic.is_flat_to_screen,
        label: to_label(&graphic.label),
        lines: graphic.polylines.iter().map(|line| rounded_points(line)).collect(),
        triangles: graphic.triangles.iter().map(|triangle| rounded_points(triangle)).collect(),
    }
}

fn to_saved_view(view: &presentation::SavedView) -> SavedView {
    SavedView {
        name: view.name.clone(),
        camera: view.camera.map(|camera| ViewDirection {
            towards_reader: camera.toward_reader.into(),
            up: camera.up.into(),
        }),
        graphic_indexes: view.graphic_indexes.clone(),
        section_planes: view.section_planes.iter().map(to_plane).collect(),
        cuts_intersection: view.cuts_only_intersection,
    }
}
