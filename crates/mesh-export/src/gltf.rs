//! Binary glTF.

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::{self, Write};

use hextag_geometry::{FaceMesh, Vector};
use serde_json::{Value, json};

use crate::body::MeshedBody;
use crate::bytes::{u32_bytes, vector_bytes};

#[derive(Default)]
struct GltfBuffer {
    bytes: Vec<u8>,
    buffer_views: Vec<Value>,
    accessors: Vec<Value>,
}

// glTF's codes for component types and for the targets of buffer views.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;

impl GltfBuffer {
    /// Returns the index of the accessor.
    fn add_accessor(
        &mut self,
        mut accessor: Value,
        target: u32,
        bytes: impl Iterator<Item = u8>,
    ) -> usize {
        let index = self.buffer_views.len();
        let start = self.bytes.len();
        self.bytes.extend(bytes);
        let length = self.bytes.len() - start;
        let view =
            json!({ "buffer": 0, "byteOffset": start, "byteLength": length, "target": target });
        self.buffer_views.push(view);
        accessor["bufferView"] = index.into();
        self.accessors.push(accessor);
        index
    }

    /// Stores a face's positions, normals and triangles, and returns its glTF primitive.
    fn add_face(&mut self, face: &FaceMesh) -> Value {
        let bounding_corner = |min_or_max: fn(f32, f32) -> f32| {
            [0, 1, 2].map(|axis| {
                face.positions.iter().map(|point| point.0[axis] as f32).reduce(min_or_max)
            })
        };
        let normal_accessor =
            json!({ "componentType": FLOAT, "type": "VEC3", "count": face.positions.len() });
        let mut position_accessor = normal_accessor.clone();
        position_accessor["min"] = json!(bounding_corner(f32::min));
        position_accessor["max"] = json!(bounding_corner(f32::max));
        let indexes = face.triangles.as_flattened();
        let index_accessor =
            json!({ "componentType": UNSIGNED_INT, "type": "SCALAR", "count": indexes.len() });

        let position_bytes = face.positions.iter().copied().flat_map(vector_bytes);
        let normals = face
            .normals
            .iter()
            .map(|normal| normal.normalized().unwrap_or(Vector([0.0, 0.0, 1.0])));
        let normal_bytes = normals.flat_map(vector_bytes);
        let index_bytes = indexes.iter().flat_map(|index| index.to_le_bytes());
        json!({
            "attributes": {
                "POSITION": self.add_accessor(position_accessor, ARRAY_BUFFER, position_bytes),
                "NORMAL": self.add_accessor(normal_accessor, ARRAY_BUFFER, normal_bytes),
            },
            "indices": self.add_accessor(index_accessor, ELEMENT_ARRAY_BUFFER, index_bytes),
            "material": 0,
            "extras": { "face": face.id },
        })
    }
}

/// Writes binary glTF 2.0, which is in meters with Y up. Each face is a primitive, with its id in
/// `extras`.
pub fn write_glb(bodies: &[MeshedBody], out: &mut dyn Write) -> io::Result<()> {
    let mut buffer = GltfBuffer::default();
    let mut meshes = Vec::new();
    let mut nodes = Vec::new();
    for body in bodies.iter().filter(|body| body.triangle_count() > 0) {
        let faces = body.mesh.faces.iter().filter(|face| !face.triangles.is_empty());
        let primitives: Vec<_> = faces.map(|face| buffer.add_face(face)).collect();
        let name = body.part_key.as_deref().unwrap_or("part");
        for matrix in body.placement_matrices() {
            nodes.push(json!({ "name": name, "mesh": meshes.len(), "matrix": matrix }));
        }
        meshes.push(json!({ "primitives": primitives }));
    }
    // The root node scales millimeters to meters, and turns Z up into Y up.
    let root_index = nodes.len();
    nodes.push(json!({
        "children": (0..root_index).collect::<Value>(),
        "scale": [0.001, 0.001, 0.001], "rotation": [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2],
    }));
    let material = json!({
        "baseColorFactor": [0.56, 0.6, 0.66, 1.0], "metallicFactor": 0.1, "roughnessFactor": 0.6,
    });
    let gltf = json!({
        "asset": { "version": "2.0", "generator": "hextag" },
        "scene": 0, "scenes": [{ "nodes": [root_index] }], "nodes": nodes, "meshes": meshes,
        "materials": [{ "pbrMetallicRoughness": material }],
        "accessors": buffer.accessors, "bufferViews": buffer.buffer_views,
        "buffers": [{ "byteLength": buffer.bytes.len() }],
    });
    let mut json_chunk = gltf.to_string().into_bytes();
    json_chunk.resize(json_chunk.len().next_multiple_of(4), b' ');
    // The file's header has 12 bytes, and each of the two chunks has a header of 8.
    let file_length = 28 + json_chunk.len() + buffer.bytes.len();
    let pieces: [&[u8]; 9] = [
        b"glTF",
        &u32_bytes(2)?,
        &u32_bytes(file_length)?,
        &u32_bytes(json_chunk.len())?,
        b"JSON",
        &json_chunk,
        &u32_bytes(buffer.bytes.len())?,
        b"BIN\0",
        &buffer.bytes,
    ];
    pieces.iter().try_for_each(|piece| out.write_all(piece))
}
