//! Meshes of triangles, and the paths along them (QIF 3.0 §7.5.2.5, §7.5.2.6).

use hextag_geometry::{TriangleMesh, Vector};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::curve::core_element;
use super::entity_index::{EntityIndex, EntitySet};
use super::{ReadResult, array};
use crate::codes;
use crate::elements::element_error;
use crate::units::parse_floats;

/// A triangle, and one of its three corners.
type TriangleCorner = [u32; 2];

pub(super) struct Mesh {
    triangle_mesh: TriangleMesh,
    /// The normals that apply to only one triangle at a vertex.
    crease_normal_by_corner: FxHashMap<TriangleCorner, Vector>,
}

impl Mesh {
    pub fn read<'a>(entity_index: &EntityIndex<'a>, node: Node<'a>) -> ReadResult<Self> {
        let coordinates = entity_index.coordinate_reader(node)?;
        let core = core_element(node)?;
        let positions = coordinates.read_points(core, "Vertices")?;
        let corners: Vec<[u32; 3]> =
            array::into_groups(core, "Triangles", &array::read_integers(core, "Triangles")?)?;
        if corners.iter().flatten().any(|&corner| corner as usize >= positions.len()) {
            return Err(element_error(
                codes::INVALID_GEOMETRY,
                core,
                "has a triangle with a vertex that is not in its list",
            ));
        }
        let normals = if array::has_array(core, "Normals") {
            array::read_vectors(core, "Normals")?
        } else {
            Vec::new()
        };
        Ok(Self {
            triangle_mesh: TriangleMesh { positions, normals, triangles: corners },
            crease_normal_by_corner: read_crease_normals(node)?,
        })
    }

    /// The triangles of a `FaceMesh`: those that it lists, or else all.
    pub fn face_triangles(&self, face: Node) -> ReadResult<TriangleMesh> {
        let triangle_indexes = if array::has_array(face, "Triangles") {
            array::read_integers(face, "Triangles")?
        } else {
            (0..self.triangle_mesh.triangles.len() as u32).collect()
        };
        let (mut triangles, mut index_by_vertex_and_normal) =
            (TriangleMesh::default(), FxHashMap::default());
        for triangle in triangle_indexes {
            let corners = self.triangle_mesh.triangles.get(triangle as usize);
            let corners = corners.ok_or_else(|| {
                element_error(
                    codes::INVALID_GEOMETRY,
                    face,
                    "lists a triangle that is not in the mesh",
                )
            })?;
            let corners = [0, 1, 2].map(|corner| {
                let vertex = corners[corner as usize] as usize;
                let normal = self
                    .crease_normal_by_corner
                    .get(&[triangle, corner])
                    .or(self.triangle_mesh.normals.get(vertex));
                let normal = normal.copied().unwrap_or_default();
                *index_by_vertex_and_normal.entry((vertex, normal.to_bits())).or_insert_with(|| {
                    triangles.positions.push(self.triangle_mesh.positions[vertex]);
                    triangles.normals.push(normal);
                    triangles.positions.len() as u32 - 1
                })
            });
            triangles.triangles.push(corners);
        }
        Ok(triangles)
    }

    /// The points of a `PathTriangulation`, which names each side by the corner opposite.
    pub fn path_points(&self, path: Node) -> ReadResult<Vec<Vector>> {
        let core = core_element(path)?;
        let mut points = Vec::new();
        for [triangle, opposite] in
            array::into_groups(core, "Edges", &array::read_integers(core, "Edges")?)?
        {
            let corners = match self.triangle_mesh.triangles.get(triangle as usize) {
                Some(corners) if opposite < 3 => corners,
                _ => {
                    return Err(element_error(
                        codes::INVALID_GEOMETRY,
                        core,
                        "refers to a triangle side that is not in the mesh",
                    ));
                }
            };
            let end = |step: u32| {
                self.triangle_mesh.positions[corners[(opposite + step) as usize % 3] as usize]
            };
            if points.is_empty() {
                points.push(end(1));
            }
            points.push(end(2));
        }
        Ok(points)
    }
}

/// The mesh that a `PathTriangulation` runs along.
pub(super) fn mesh_of_path<'a>(
    entity_index: &EntityIndex<'a>,
    path: Node<'a>,
) -> ReadResult<Node<'a>> {
    entity_index.resolve_child(path, "MeshTriangle", EntitySet::Mesh)
}

fn read_crease_normals(mesh: Node) -> ReadResult<FxHashMap<TriangleCorner, Vector>> {
    if let Some(binary) = mesh.child("NormalsSpecialBinary") {
        // Each entry is two integers and then three floats.
        let corner_and_normal = |bytes: &[u8; 32]| {
            let (integers, floats) = (bytes[..8].as_chunks().0, bytes[8..].as_chunks().0);
            (
                [0, 1].map(|i| u32::from_le_bytes(integers[i])),
                Vector([0, 1, 2].map(|i| f64::from_le_bytes(floats[i]))),
            )
        };
        return Ok(array::decode_base64(binary)?
            .as_chunks()
            .0
            .iter()
            .map(corner_and_normal)
            .collect());
    }
    let corner_and_normal = |normal: Node| {
        let vertex = normal.attribute("vertex")?;
        let mut words = vertex.split_ascii_whitespace().map(|word| word.parse().ok());
        Some(([words.next()??, words.next()??], Vector(parse_floats(normal)?)))
    };
    Ok(mesh.children_at("NormalsSpecial").filter_map(corner_and_normal).collect())
}
