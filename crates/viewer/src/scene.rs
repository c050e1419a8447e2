//! The shape, the annotations' pictures and the saved views, as `web/src/shared/pageTypes.ts` reads them.

use hextag_geometry::{FaceMesh, Vector};
use hextag_presentation::{
    AnnotationGraphic, AnnotationPlane, DepictedObject, GraphicLabel, SavedView,
};
use hextag_mesh_export::MeshedBody;
use serde_json::{Value, json};

use crate::Page;

/// The places that points are drawn to. Values that the page shows keep more.
const DRAWN: i32 = 4;
const SHOWN: i32 = 9;

fn points(points: &[Vector]) -> Vec<Vector> {
    points.iter().map(|point| point.rounded(DRAWN)).collect()
}

fn flat(points: &[Vector], places: i32) -> Vec<f64> {
    points.iter().flat_map(|point| point.rounded(places).0).collect()
}

fn face(
    FaceMesh {
        id,
        positions,
        normals,
        triangles,
        edge_indexes: edges,
        surface_properties: facts,
        ..
    }: &FaceMesh,
) -> Value {
    json!({
        "id": id, "surface": facts.surface_type, "origin": facts.origin.map(|origin| origin.rounded(SHOWN)),
        "axis": facts.axis.map(|axis| axis.rounded(SHOWN)), "diameter": facts.diameter, "halfAngle": facts.half_angle,
        "positions": flat(positions, DRAWN), "normals": flat(normals, 2), "triangles": triangles.as_flattened(), "edges": edges,
    })
}

fn body(solid: &MeshedBody) -> Value {
    let edges = solid
        .mesh
        .edges
        .iter()
        .map(|edge| json!({ "id": edge.id, "points": flat(&edge.points, DRAWN) }));
    json!({
        "part": solid.part_key, "isSupplemental": solid.is_supplemental, "placements": solid.placement_matrices(),
        "faces": solid.mesh.faces.iter().map(face).collect::<Value>(), "edges": edges.collect::<Value>(),
    })
}

fn plane(AnnotationPlane { origin, right, up }: &AnnotationPlane) -> Value {
    json!({ "origin": origin, "right": right, "up": up })
}

fn label(GraphicLabel { lines, triangles, texts, .. }: &GraphicLabel) -> Value {
    let rounded = |points: &[[f64; 2]]| {
        points.iter().map(|point| json!(point.map(|x| (x * 1e3).round() / 1e3))).collect::<Value>()
    };
    let texts = texts.iter().map(|one| json!({ "text": one.text, "start": one.start, "height": one.height, "width": one.width }));
    json!({
        "lines": lines.iter().map(|line| rounded(line)).collect::<Value>(),
        "triangles": triangles.iter().map(|triangle| rounded(triangle)).collect::<Value>(),
        "texts": texts.collect::<Value>(),
    })
}

fn drawing(drawing: &AnnotationGraphic) -> Value {
    let (mut annotations, mut datums, mut targets) = (Vec::new(), Vec::new(), Vec::new());
    for subject in &drawing.depicts {
        match subject {
            DepictedObject::Annotation(id) => annotations.push(id),
            DepictedObject::Datum(letter) => datums.push(letter),
            DepictedObject::DatumTarget(id) => targets.push(id),
        }
    }
    json!({
        "name": drawing.name, "part": drawing.part_key, "annotations": annotations, "datums": datums, "targets": targets,
        "entities": drawing.entity_ids, "plane": plane(&drawing.plane), "isOnScreen": drawing.is_flat_to_screen, "label": label(&drawing.label),
        "lines": drawing.lines.iter().map(|line| points(line)).collect::<Vec<_>>(),
        "triangles": drawing.triangles.iter().map(|triangle| points(triangle)).collect::<Vec<_>>(),
    })
}

fn view(view: &SavedView) -> Value {
    json!({
        "name": view.name, "drawings": view.graphic_indexes, "cutsIntersection": view.cuts_intersection,
        "camera": view.camera.map(|camera| json!({ "towardsReader": camera.toward_reader, "up": camera.up })),
        "section": view.section_planes.iter().map(plane).collect::<Value>(),
    })
}

pub(crate) fn scene(page: &Page) -> Value {
    json!({
        "bodies": page.solids.iter().map(body).collect::<Value>(),
        "drawings": page.presentation.graphics.iter().map(drawing).collect::<Value>(),
        "views": page.presentation.views.iter().map(view).collect::<Value>(),
    })
}
