//! Writes the solid with the geometry and topology entities of ISO 10303-42.

use super::records::{DataSection, RecordId, Z_AXIS, format_boolean, format_list, format_real};
use crate::flange::solid::{Edge, Face, HalfCircle, Solid, Surface};

/// Returns the body and its faces.
pub fn write(section: &mut DataSection, name: &str, solid: &Solid) -> (RecordId, Vec<RecordId>) {
    let points: Vec<RecordId> =
        solid.vertices.iter().map(|&position| section.add_point(position)).collect();
    let vertices: Vec<RecordId> =
        points.iter().map(|point| section.add(format!("VERTEX_POINT('',{point})"))).collect();
    let mut edges = Vec::new();
    for &Edge { start_vertex: start, end_vertex: end, arc } in &solid.edges {
        let curve = match arc {
            Some(arc) => write_circular(section, "CIRCLE", arc),
            None => write_line(section, points[start], solid.vertices[start], solid.vertices[end]),
        };
        edges.push(
            section
                .add(format!("EDGE_CURVE('',{},{},{curve},.T.)", vertices[start], vertices[end])),
        );
    }
    let faces: Vec<RecordId> =
        solid.faces.iter().map(|face| write_face(section, face, &edges)).collect();
    let shell = section.add(format!("CLOSED_SHELL('',{})", format_list(&faces)));
    (section.add(format!("MANIFOLD_SOLID_BREP('{name}',{shell})")), faces)
}

fn write_line(
    section: &mut DataSection,
    start: RecordId,
    from: [f64; 3],
    to: [f64; 3],
) -> RecordId {
    let span = [0, 1, 2].map(|axis| to[axis] - from[axis]);
    let length = span.iter().map(|component| component * component).sum::<f64>().sqrt();
    let direction = section.add_direction(span.map(|component| component / length));
    let vector = section.add(format!("VECTOR('',{direction},1.)"));
    section.add(format!("LINE('',{start},{vector})"))
}

/// Writes a circle or a cylinder whose angle is 0 where the half circle starts.
fn write_circular(
    section: &mut DataSection,
    entity: &str,
    HalfCircle { center, radius, start_x_sign }: HalfCircle,
) -> RecordId {
    let placement = section.add_placement(center, Z_AXIS, [start_x_sign, 0.0, 0.0]);
    section.add(format!("{entity}('',{placement},{})", format_real(radius)))
}

fn write_face(section: &mut DataSection, face: &Face, edges: &[RecordId]) -> RecordId {
    let surface = match face.surface {
        Surface::Plane { z, .. } => section.add_plane([0.0, 0.0, z]),
        Surface::HalfCylinder { base, .. } => write_circular(section, "CYLINDRICAL_SURFACE", base),
    };
    // The design's loops follow the surface, but a STEP bound follows the face. So on a reversed
    // face the bounds are reversed too.
    let sense = format_boolean(!face.is_reversed);
    let mut bounds = Vec::new();
    for (index, co_edges) in face.loops.iter().enumerate() {
        let oriented_edges = format_list(co_edges.iter().map(|co_edge| {
            let (edge, sense) = (edges[co_edge.edge_index], format_boolean(!co_edge.is_reversed));
            section.add(format!("ORIENTED_EDGE('',*,*,{edge},{sense})"))
        }));
        let edge_loop = section.add(format!("EDGE_LOOP('',{oriented_edges})"));
        let entity = if index == 0 { "FACE_OUTER_BOUND" } else { "FACE_BOUND" };
        bounds.push(section.add(format!("{entity}('',{edge_loop},{sense})")));
    }
    let bounds = format_list(bounds);
    section.add(format!("ADVANCED_FACE('',{bounds},{surface},{sense})"))
}
