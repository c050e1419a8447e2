//! Writes the solid with the geometry and topology entities of ISO 10303-42.

use super::records::{RecordId, Records, Z, boolean, list, real};
use crate::flange::solid::{Edge, Face, HalfCircle, Solid, Surface};

/// Returns the body and its faces.
pub fn write(file: &mut Records, name: &str, solid: &Solid) -> (RecordId, Vec<RecordId>) {
    let points: Vec<RecordId> =
        solid.vertices.iter().map(|&position| file.add_point(position)).collect();
    let vertices: Vec<RecordId> =
        points.iter().map(|point| file.add(format!("VERTEX_POINT('',{point})"))).collect();
    let mut edges = Vec::new();
    for &Edge { start, end, arc } in &solid.edges {
        let curve = match arc {
            Some(arc) => write_circular(file, "CIRCLE", arc),
            None => write_line(file, points[start], solid.vertices[start], solid.vertices[end]),
        };
        edges.push(
            file.add(format!("EDGE_CURVE('',{},{},{curve},.T.)", vertices[start], vertices[end])),
        );
    }
    let faces: Vec<RecordId> =
        solid.faces.iter().map(|face| write_face(file, face, &edges)).collect();
    let shell = file.add(format!("CLOSED_SHELL('',{})", list(&faces)));
    (file.add(format!("MANIFOLD_SOLID_BREP('{name}',{shell})")), faces)
}

fn write_line(file: &mut Records, start: RecordId, from: [f64; 3], to: [f64; 3]) -> RecordId {
    let span = [0, 1, 2].map(|axis| to[axis] - from[axis]);
    let length = span.iter().map(|component| component * component).sum::<f64>().sqrt();
    let direction = file.add_direction(span.map(|component| component / length));
    let vector = file.add(format!("VECTOR('',{direction},1.)"));
    file.add(format!("LINE('',{start},{vector})"))
}

/// Writes a circle or a cylinder whose angle is 0 where the half circle starts.
fn write_circular(
    file: &mut Records,
    entity: &str,
    HalfCircle { center, radius, side }: HalfCircle,
) -> RecordId {
    let placement = file.add_placement(center, Z, [side, 0.0, 0.0]);
    file.add(format!("{entity}('',{placement},{})", real(radius)))
}

fn write_face(file: &mut Records, face: &Face, edges: &[RecordId]) -> RecordId {
    let surface = match face.surface {
        Surface::Plane { z, .. } => file.add_plane([0.0, 0.0, z]),
        Surface::HalfCylinder { base, .. } => write_circular(file, "CYLINDRICAL_SURFACE", base),
    };
    // The design's loops follow the surface, but a STEP bound follows the face. So on a reversed
    // face the bounds are reversed too.
    let sense = boolean(!face.is_reversed);
    let mut bounds = Vec::new();
    for (index, co_edges) in face.loops.iter().enumerate() {
        let oriented_edges = list(co_edges.iter().map(|co_edge| {
            let (edge, sense) = (edges[co_edge.edge], boolean(!co_edge.is_reversed));
            file.add(format!("ORIENTED_EDGE('',*,*,{edge},{sense})"))
        }));
        let edge_loop = file.add(format!("EDGE_LOOP('',{oriented_edges})"));
        let entity = if index == 0 { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
        bounds.push(file.add(format!("{entity}('',{edge_loop},{sense})")));
    }
    let bounds = list(bounds);
    file.add(format!("ADVANCED_FACE('',{bounds},{surface},{sense})"))
}
