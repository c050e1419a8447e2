//! The solid as QIF geometry and topology (QIF 3.0 §7.5.2, §7.5.3).

use std::f64::consts::PI;

use super::id;
use crate::flange::solid::{Edge, HalfCircle, Solid, Surface, TrimCurve};
use crate::fragments::axis_element;
use crate::markup::{
    counted_list, element, element_with_id, format_numbers, id_list, numeric_element,
    reference_element,
};

pub fn geometry_and_topology(solid: &Solid) -> String {
    element("GeometrySet", geometry(solid)) + &element("TopologySet", topology(solid))
}

fn geometry(solid: &Solid) -> String {
    let co_edges = solid.faces.iter().flat_map(|face| &face.loops).flatten();
    [
        numbered_list("PointSet", id::POINT, &solid.vertices, |id, position| {
            element_with_id("Point", id, numeric_element("XYZ", position))
        }),
        numbered_list("Curve12Set", id::TRIM, co_edges, |id, co_edge| {
            trim_entity(id, &co_edge.trim)
        }),
        numbered_list("Curve13Set", id::CURVE, &solid.edges, |id, edge| {
            curve_entity(id, edge, &solid.vertices)
        }),
        numbered_list("SurfaceSet", id::SURFACE, &solid.faces, |id, face| {
            surface_entity(id, &face.surface)
        }),
    ]
    .concat()
}

fn topology(solid: &Solid) -> String {
    let vertices = numbered_list("VertexSet", 0, &solid.vertices, |index, _| {
        element_with_id("Vertex", id::VERTEX + index, reference_element("Point", id::POINT + index))
    });
    let edges = numbered_list("EdgeSet", 0, &solid.edges, |index, edge| {
        let content = reference_element("Curve", id::CURVE + index)
            + &reference_element("VertexBeg", id::VERTEX + edge.start_vertex)
            + &reference_element("VertexEnd", id::VERTEX + edge.end_vertex);
        element_with_id("Edge", id::EDGE + index, content)
    });
    let mut loops = String::new();
    let mut next_loop = id::LOOP;
    let mut next_trim = id::TRIM;
    let faces = numbered_list("FaceSet", 0, &solid.faces, |index, face| {
        let first_loop = next_loop;
        for co_edges in &face.loops {
            let form = if next_loop == first_loop { "OUTER" } else { "INNER" };
            let content = numbered_list("CoEdges", next_trim, co_edges, |trim, co_edge| {
                let turned_text = turned_attribute(co_edge.is_reversed);
                let edge_id = id::EDGE + co_edge.edge_index;
                let edge = format!("<EdgeOriented{turned_text}><Id>{edge_id}</Id></EdgeOriented>");
                element("CoEdge", edge + &reference_element("Curve12", trim))
            });
            loops += &format!(r#"<Loop id="{next_loop}" form="{form}">{content}</Loop>"#);
            next_loop += 1;
            next_trim += co_edges.len();
        }
        let content = reference_element("Surface", id::SURFACE + index)
            + &id_list("LoopIds", first_loop..next_loop);
        format!(
            r#"<Face id="{}"{}>{content}</Face>"#,
            id::FACE + index,
            turned_attribute(face.is_reversed)
        )
    });

    let face_ids = id_list("FaceIds", (id::FACE..).take(solid.faces.len()));
    let shell =
        format!(r#"<Shell id="{}" closed="true" form="OUTER">{face_ids}</Shell>"#, id::SHELL);
    let members = [
        id_list("ShellIds", [id::SHELL]),
        face_ids,
        id_list("LoopIds", id::LOOP..next_loop),
        id_list("EdgeIds", (id::EDGE..).take(solid.edges.len())),
        id_list("VertexIds", (id::VERTEX..).take(solid.vertices.len())),
    ];
    let body = format!(r#"<Body id="{}" form="SOLID">{}</Body>"#, id::BODY, members.concat());
    [
        vertices,
        edges,
        counted_list("LoopSet", &loops),
        faces,
        counted_list("ShellSet", &shell),
        counted_list("BodySet", &body),
    ]
    .concat()
}

fn trim_entity(id: usize, trim: &TrimCurve) -> String {
    match *trim {
        TrimCurve::Segment(start, end) => segment_entity("Segment12", id, &start, &end),
        TrimCurve::HalfCircle { center, radius, start_x_sign, is_clockwise } => {
            let attributes =
                format!(r#"domain="{}"{}"#, half_turn_domain(), turned_attribute(is_clockwise));
            entity_with_core(
                "ArcCircular12",
                id,
                &attributes,
                &arc_content(radius, &center, &[start_x_sign, 0.0]),
            )
        }
    }
}

fn curve_entity(id: usize, edge: &Edge, vertices: &[[f64; 3]]) -> String {
    match edge.arc {
        None => segment_entity(
            "Segment13",
            id,
            &vertices[edge.start_vertex],
            &vertices[edge.end_vertex],
        ),
        Some(HalfCircle { center, radius, start_x_sign }) => {
            let content =
                arc_content(radius, &center, &[start_x_sign, 0.0, 0.0]) + "<Normal>0 0 1</Normal>";
            entity_with_core(
                "ArcCircular13",
                id,
                &format!(r#"domain="{}""#, half_turn_domain()),
                &content,
            )
        }
    }
}

fn surface_entity(id: usize, surface: &Surface) -> String {
    match *surface {
        Surface::Plane { z, half_width } => {
            let domains = format!(
                r#"domainU="{0}" domainV="{0}""#,
                format_numbers(&[-half_width, half_width])
            );
            let content =
                numeric_element("Origin", &[0.0, 0.0, z]) + "<DirU>1 0 0</DirU><DirV>0 1 0</DirV>";
            entity_with_core("Plane23", id, &domains, &content)
        }
        Surface::HalfCylinder { base, length } => {
            // The sweep is in radians, whatever the file's angular unit (QIF 3.0 §7.5.2.4.2).
            let sweep = numeric_element("DirBeg", &[base.start_x_sign, 0.0, 0.0])
                + &element("DomainAngle", half_turn_domain());
            let content = numeric_element("Diameter", &[2.0 * base.radius])
                + &numeric_element("Length", &[length])
                + &axis_element(&format_numbers(&base.center), "0 0 1")
                + &element("Sweep", sweep);
            element_with_id("Cylinder23", id, element("Cylinder23Core", content))
        }
    }
}

fn segment_entity(name: &str, id: usize, start: &[f64], end: &[f64]) -> String {
    let content = numeric_element("StartPoint", start) + &numeric_element("EndPoint", end);
    entity_with_core(name, id, r#"domain="0 1""#, &content)
}

fn arc_content(radius: f64, center: &[f64], start: &[f64]) -> String {
    numeric_element("Radius", &[radius])
        + &numeric_element("Center", center)
        + &numeric_element("DirBeg", start)
}

/// An entity whose geometry is in a child element that is named after it, such as `Plane23Core`.
fn entity_with_core(name: &str, id: usize, attributes: &str, content: &str) -> String {
    element_with_id(name, id, format!("<{name}Core {attributes}>{content}</{name}Core>"))
}

/// A list of `members`, numbered from `first`.
fn numbered_list<T>(
    name: &str,
    first: usize,
    members: impl IntoIterator<Item = T>,
    mut format_member: impl FnMut(usize, T) -> String,
) -> String {
    counted_list(
        name,
        &(first..).zip(members).map(|(id, member)| format_member(id, member)).collect::<String>(),
    )
}

fn half_turn_domain() -> String {
    format_numbers(&[0.0, PI])
}

fn turned_attribute(is_turned: bool) -> &'static str {
    if is_turned { r#" turned="true""# } else { "" }
}
