//! A body's shells, faces, loops, edges and vertices (QIF 3.0 §7.5.3).

use std::rc::Rc;

use hextag_geometry::{Brep, Edge, EdgeGeometry, EdgeUse, Face, FaceGeometry, Vector};
use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity_index::{EntityIndex, EntitySet};
use super::{ReadResult, ShapeReader, curve, mesh, surface};
use crate::elements::{is_attribute_true, required_child};

/// A curve's end may miss its vertex by this fraction of the curve's size.
const MAX_VERTEX_GAP_FRACTION: f64 = 0.01;

struct BrepBuilder<'r, 'a> {
    reader: &'r mut ShapeReader<'a>,
    brep: Brep,
    added_faces: FxHashSet<Node<'a>>,
    edge_index_by_node: FxHashMap<Node<'a>, ReadResult<usize>>,
    mesh_by_node: FxHashMap<Node<'a>, ReadResult<Rc<mesh::Mesh>>>,
}

pub(super) fn read_brep<'a>(reader: &mut ShapeReader<'a>, body: Node<'a>) -> Brep {
    let mut builder = BrepBuilder::new(reader);
    for shell in builder.resolve_list(body, "ShellIds", EntitySet::Shell) {
        for face in builder.resolve_list(shell, "FaceIds", EntitySet::Face) {
            builder.add_face(face, is_attribute_true(shell, "turned"));
        }
    }
    for face in builder.resolve_list(body, "FaceIds", EntitySet::Face) {
        builder.add_face(face, false);
    }
    for edge in builder.resolve_list(body, "EdgeIds", EntitySet::Edge) {
        if !builder.edge_index_by_node.contains_key(&edge) {
            let result = builder.add_edge(edge, None);
            builder.reader.ok_or_warn(edge, "an edge is not drawn", result);
        }
    }
    if builder.brep.edges.is_empty() && builder.brep.faces.is_empty() {
        for vertex in builder.resolve_list(body, "VertexIds", EntitySet::Vertex) {
            let id = builder.reader.entity_index.files.qualified_id(vertex);
            let point = builder.read_vertex(vertex);
            if let Some(point) = builder.reader.ok_or_warn(vertex, "a point is not drawn", point) {
                builder.brep.edges.push(Edge { id, geometry: EdgeGeometry::Polyline(vec![point]) });
            }
        }
    }
    builder.brep
}

/// The faces of a body that can be found, each with whether its shell is turned.
pub(super) fn faces_of_body<'a>(
    entity_index: &EntityIndex<'a>,
    body: Node<'a>,
) -> Vec<(Node<'a>, bool)> {
    let members = |parent: Node<'a>, list: &'static str, set| {
        parent.children_at(list).filter_map(move |id| entity_index.resolve(id, set).ok())
    };
    let mut faces = Vec::new();
    for shell in members(body, "ShellIds", EntitySet::Shell) {
        let is_turned = is_attribute_true(shell, "turned");
        faces.extend(members(shell, "FaceIds", EntitySet::Face).map(|face| (face, is_turned)));
    }
    faces.extend(members(body, "FaceIds", EntitySet::Face).map(|face| (face, false)));
    let mut seen_faces = FxHashSet::default();
    faces.retain(|&(face, _)| seen_faces.insert(face));
    faces
}

/// Some faces of one body, each with whether its shell is turned.
pub(super) fn read_faces<'a>(
    reader: &mut ShapeReader<'a>,
    faces: impl Iterator<Item = (Node<'a>, bool)>,
) -> Brep {
    let mut builder = BrepBuilder::new(reader);
    for (face, is_shell_turned) in faces {
        builder.add_face(face, is_shell_turned);
    }
    builder.brep
}

/// Every face of a document that has no body.
pub(super) fn read_faces_without_body<'a>(reader: &mut ShapeReader<'a>, root: Node<'a>) -> Brep {
    let mut builder = BrepBuilder::new(reader);
    for face in root.children_at(EntitySet::Face.element_path()) {
        builder.add_face(face, false);
    }
    builder.brep
}

impl<'r, 'a> BrepBuilder<'r, 'a> {
    fn new(reader: &'r mut ShapeReader<'a>) -> Self {
        Self {
            reader,
            brep: Brep::default(),
            added_faces: FxHashSet::default(),
            edge_index_by_node: FxHashMap::default(),
            mesh_by_node: FxHashMap::default(),
        }
    }

    fn resolve_list(&mut self, parent: Node<'a>, list: &str, set: EntitySet) -> Vec<Node<'a>> {
        let resolve = |id| {
            let node = self.reader.entity_index.resolve(id, set);
            self.reader.ok_or_warn(id, "part of a body is not drawn", node)
        };
        parent.children_at(list).filter_map(resolve).collect()
    }

    fn add_face(&mut self, node: Node<'a>, is_shell_turned: bool) {
        if !self.added_faces.insert(node) {
            return;
        }
        // A loop's direction follows the normal of its surface, so it is reversed with its face
        // (QIF 3.0 §7.5.3.10).
        let is_turned = is_attribute_true(node, "turned") != is_shell_turned;
        let mut edges = Vec::new();
        let mut last_error = None;
        for id in node.children_at("LoopIds") {
            let face_loop = match self.reader.entity_index.resolve(id, EntitySet::Loop) {
                Ok(face_loop) => face_loop,
                Err(error) => {
                    last_error = Some(error);
                    continue;
                }
            };
            for coedge in
                face_loop.children_at("CoEdges").chain(face_loop.children_at("CoEdgesMesh"))
            {
                match self.read_coedge(coedge, is_turned) {
                    Ok(edge_use) => edges.push(edge_use),
                    Err(error) => last_error = Some(error),
                }
            }
        }
        let mut geometry = self.read_face_geometry(node, is_turned);
        // A mesh needs no edges.
        if let Some(error) = last_error
            && node.name() != "FaceMesh"
        {
            geometry = Err(error);
        }
        let id = self.reader.entity_index.files.qualified_id(node);
        let geometry = geometry.unwrap_or_else(|error| {
            let cause = error.message().to_string();
            self.reader.warn(node, error.with_message_prefix(format!("face {id} cannot be read")));
            FaceGeometry::Unreadable(cause)
        });
        self.brep.faces.push(Face { id, edge_uses: edges, geometry });
    }

    fn read_face_geometry(&mut self, face: Node<'a>, is_turned: bool) -> ReadResult<FaceGeometry> {
        let entity_index = &self.reader.entity_index;
        if face.name() == "FaceMesh" {
            let mut triangles = self
                .cached_mesh(entity_index.resolve_child(face, "Mesh", EntitySet::Mesh)?)?
                .face_triangles(face)?;
            if is_turned {
                triangles.reverse_orientation();
            }
            return Ok(FaceGeometry::Triangles(triangles));
        }
        let node = entity_index.resolve_child(face, "Surface", EntitySet::Surface)?;
        let (surface, domain) =
            surface::read_surface(&entity_index.coordinate_reader(node)?, node)?;
        let has_outer_loop = (face.attribute("hasOuter").is_none()
            || is_attribute_true(face, "hasOuter"))
            && face.children_at("LoopIds").next().is_some();
        Ok(FaceGeometry::Surface(
            surface.reversed_if(is_turned),
            (!has_outer_loop).then_some(domain),
        ))
    }

    fn cached_mesh(&mut self, node: Node<'a>) -> ReadResult<Rc<mesh::Mesh>> {
        let read_mesh = || mesh::Mesh::read(&self.reader.entity_index, node).map(Rc::new);
        self.mesh_by_node.entry(node).or_insert_with(read_mesh).clone()
    }

    fn read_coedge(&mut self, coedge: Node<'a>, is_turned: bool) -> ReadResult<EdgeUse> {
        let edge_index = self.add_edge(
            self.reader.entity_index.resolve_child(coedge, "EdgeOriented", EntitySet::Edge)?,
            Some(coedge),
        )?;
        Ok(EdgeUse {
            edge_index,
            is_reversed: is_attribute_true(required_child(coedge, "EdgeOriented")?, "turned")
                != is_turned,
        })
    }

    /// Adds the edge unless it has been added, and returns its index.
    fn add_edge(&mut self, node: Node<'a>, coedge: Option<Node<'a>>) -> ReadResult<usize> {
        if let Some(cached_index) = self.edge_index_by_node.get(&node) {
            return cached_index.clone();
        }
        let geometry = match coedge.filter(|coedge| coedge.child("CurveMesh").is_some()) {
            Some(coedge) => self.read_mesh_path(coedge),
            None => self.read_edge_geometry(node),
        };
        let index = geometry.map(|geometry| {
            self.brep
                .edges
                .push(Edge { id: self.reader.entity_index.files.qualified_id(node), geometry });
            self.brep.edges.len() - 1
        });
        self.edge_index_by_node.entry(node).or_insert(index).clone()
    }

    fn read_mesh_path(&mut self, coedge: Node<'a>) -> ReadResult<EdgeGeometry> {
        let path =
            self.reader.entity_index.resolve_child(coedge, "CurveMesh", EntitySet::MeshPath)?;
        let mut points = self
            .cached_mesh(mesh::mesh_of_path(&self.reader.entity_index, path)?)?
            .path_points(path)?;
        if is_attribute_true(required_child(coedge, "EdgeOriented")?, "turned") {
            points.reverse();
        }
        Ok(EdgeGeometry::Polyline(points))
    }

    fn read_edge_geometry(&self, edge: Node<'a>) -> ReadResult<EdgeGeometry> {
        let entity_index = &self.reader.entity_index;
        let node = entity_index.resolve_child(edge, "Curve", EntitySet::Curve)?;
        let curve = curve::read_curve(&entity_index.coordinate_reader(node)?, node)?;
        if edge.child("VertexBeg").is_none() {
            return Ok(EdgeGeometry::from_curve(curve));
        }
        let vertex =
            |name| self.read_vertex(entity_index.resolve_child(edge, name, EntitySet::Vertex)?);
        let ends @ [start, end] = [vertex("VertexBeg")?, vertex("VertexEnd")?];
        let [first, middle, last] =
            [0.0, 0.5, 1.0].map(|fraction| curve.point_at_fraction(fraction));
        let max_gap = MAX_VERTEX_GAP_FRACTION * (first.distance(middle) + middle.distance(last));
        let forward_gap = first.distance(start) + last.distance(end);
        let reversed_gap = first.distance(end) + last.distance(start);
        let curve = match (forward_gap <= max_gap, reversed_gap <= max_gap) {
            (true, _) => curve,
            (_, true) => curve.reversed(),
            _ => curve.trimmed_between_points(start, end).unwrap_or(curve),
        };
        Ok(EdgeGeometry::Curve { curve, vertices: ends })
    }

    fn read_vertex(&self, vertex: Node<'a>) -> ReadResult<Vector> {
        let point = self.reader.entity_index.resolve_child(vertex, "Point", EntitySet::Point)?;
        self.reader.entity_index.coordinate_reader(point)?.read_point(point, "XYZ")
    }
}
