//! Meshed bodies, as STL and as binary glTF.

use std::io::{self, Write};

use hextag_geometry::{Mesh, Motion, Vector};
use serde_json::{Value, json};

pub struct Solid {
    pub mesh: Mesh,
    /// The key of its component, in an assembly.
    pub part: Option<String>,
    pub placements: Vec<Motion>,
    /// Whether it only marks something, and is no part of the product.
    pub is_supplemental: bool,
}

impl Solid {
    /// Each placement as a 4 × 4 matrix, column by column.
    pub fn matrices(&self) -> Vec<Vec<f64>> {
        let matrix = |motion: &Motion| {
            let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
                .map(|axis| (motion.direction(Vector(axis)), 0.0));
            axes.into_iter()
                .chain([(motion.shift, 1.0)])
                .flat_map(|(Vector([x, y, z]), w)| [x, y, z, w])
                .collect()
        };
        self.placements.iter().map(matrix).collect()
    }

    /// Of one occurrence.
    pub fn triangle_count(&self) -> usize {
        if self.is_supplemental {
            0
        } else {
            self.mesh.faces.iter().map(|face| face.triangles.len()).sum()
        }
    }
}

fn bytes(vector: Vector) -> impl Iterator<Item = u8> {
    vector.0.into_iter().flat_map(|x| (x as f32).to_le_bytes())
}

fn size(count: usize) -> io::Result<[u8; 4]> {
    u32::try_from(count)
        .map(u32::to_le_bytes)
        .map_err(|_| io::Error::other("the mesh is too large for this format"))
}

/// Binary STL, in millimetres.
pub fn write_stl(solids: &[Solid], mut out: impl Write) -> io::Result<()> {
    write!(out, "{:80}", "hextag, millimetres")?;
    out.write_all(&size(
        solids.iter().map(|solid| solid.triangle_count() * solid.placements.len()).sum(),
    )?)?;
    for solid in solids.iter().filter(|solid| !solid.is_supplemental) {
        for (motion, face) in solid
            .placements
            .iter()
            .flat_map(|motion| solid.mesh.faces.iter().map(move |face| (motion, face)))
        {
            for triangle in &face.triangles {
                let [a, b, c] =
                    triangle.map(|corner| motion.point(face.positions[corner as usize]));
                let normal = (b - a).cross(c - a).unit().unwrap_or_default();
                out.write_all(
                    &[normal, a, b, c]
                        .into_iter()
                        .flat_map(bytes)
                        .chain([0, 0])
                        .collect::<Vec<_>>(),
                )?;
            }
        }
    }
    Ok(())
}

#[derive(Default)]
struct Buffer {
    bytes: Vec<u8>,
    views: Vec<Value>,
    accessors: Vec<Value>,
}

impl Buffer {
    /// Returns the index of the accessor.
    fn add(&mut self, mut accessor: Value, target: u32, bytes: impl Iterator<Item = u8>) -> usize {
        let (index, start) = (self.views.len(), self.bytes.len());
        self.bytes.extend(bytes);
        let length = self.bytes.len() - start;
        let view =
            json!({ "buffer": 0, "byteOffset": start, "byteLength": length, "target": target });
        self.views.push(view);
        accessor["bufferView"] = index.into();
        self.accessors.push(accessor);
        index
    }
}

/// glTF 2.0, which has metres and Y up. Each face is a primitive, with its id in `extras`.
pub fn write_glb(solids: &[Solid], mut out: impl Write) -> io::Result<()> {
    const FLOAT: u32 = 5126;
    const UNSIGNED_INT: u32 = 5125;
    const VERTICES: u32 = 34962;
    const INDEXES: u32 = 34963;
    let (mut buffer, mut meshes, mut nodes) = (Buffer::default(), Vec::new(), Vec::new());
    for solid in solids.iter().filter(|solid| solid.triangle_count() > 0) {
        let mut primitives = Vec::new();
        for face in solid.mesh.faces.iter().filter(|face| !face.triangles.is_empty()) {
            let extreme = |pick: fn(f32, f32) -> f32| {
                [0, 1, 2].map(|axis| {
                    face.positions.iter().map(|point| point.0[axis] as f32).reduce(pick)
                })
            };
            let vectors =
                json!({ "componentType": FLOAT, "type": "VEC3", "count": face.positions.len() });
            let mut bounded = vectors.clone();
            (bounded["min"], bounded["max"]) = (json!(extreme(f32::min)), json!(extreme(f32::max)));
            let corners = face.triangles.as_flattened();
            let indexes =
                json!({ "componentType": UNSIGNED_INT, "type": "SCALAR", "count": corners.len() });
            let normals =
                face.normals.iter().map(|normal| normal.unit().unwrap_or(Vector([0.0, 0.0, 1.0])));
            let positions = face.positions.iter().copied().flat_map(bytes);
            let corners = corners.iter().flat_map(|corner| corner.to_le_bytes());
            primitives.push(json!({
                "attributes": {
                    "POSITION": buffer.add(bounded, VERTICES, positions),
                    "NORMAL": buffer.add(vectors, VERTICES, normals.flat_map(bytes)),
                },
                "indices": buffer.add(indexes, INDEXES, corners),
                "material": 0,
                "extras": { "face": face.id },
            }));
        }
        let name = solid.part.as_deref().unwrap_or("part");
        nodes.extend(
            solid
                .matrices()
                .iter()
                .map(|matrix| json!({ "name": name, "mesh": meshes.len(), "matrix": matrix })),
        );
        meshes.push(json!({ "primitives": primitives }));
    }
    let (root, half) = (nodes.len(), std::f64::consts::FRAC_1_SQRT_2);
    nodes.push(json!({
        "children": (0..root).collect::<Value>(),
        "scale": [0.001, 0.001, 0.001], "rotation": [-half, 0.0, 0.0, half],
    }));
    let finish = json!({
        "baseColorFactor": [0.56, 0.6, 0.66, 1.0], "metallicFactor": 0.1, "roughnessFactor": 0.6,
    });
    let whole = json!({
        "asset": { "version": "2.0", "generator": "hextag" },
        "scene": 0, "scenes": [{ "nodes": [root] }], "nodes": nodes, "meshes": meshes,
        "materials": [{ "pbrMetallicRoughness": finish }],
        "accessors": buffer.accessors, "bufferViews": buffer.views,
        "buffers": [{ "byteLength": buffer.bytes.len() }],
    });
    let mut text = whole.to_string().into_bytes();
    text.resize(text.len().next_multiple_of(4), b' ');
    let total = 28 + text.len() + buffer.bytes.len();
    let pieces: [&[u8]; 9] = [
        b"glTF",
        &size(2)?,
        &size(total)?,
        &size(text.len())?,
        b"JSON",
        &text,
        &size(buffer.bytes.len())?,
        b"BIN\0",
        &buffer.bytes,
    ];
    pieces.iter().try_for_each(|piece| out.write_all(piece))
}
