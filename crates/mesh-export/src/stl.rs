//! Binary STL.

use std::io::{self, Write};

use crate::body::MeshedBody;
use crate::bytes::{u32_bytes, vector_bytes};

/// Writes binary STL, in millimeters.
pub fn write_stl(bodies: &[MeshedBody], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{:80}", "hextag, millimetres")?;
    let triangle_count =
        bodies.iter().map(|body| body.triangle_count() * body.placements.len()).sum();
    out.write_all(&u32_bytes(triangle_count)?)?;
    for body in bodies.iter().filter(|body| !body.is_supplemental) {
        for placement in &body.placements {
            for face in &body.mesh.faces {
                for triangle in &face.triangles {
                    let [a, b, c] = triangle
                        .map(|corner| placement.transform_point(face.positions[corner as usize]));
                    let normal = (b - a).cross(c - a).normalized().unwrap_or_default();
                    let vectors = [normal, a, b, c].into_iter().flat_map(vector_bytes);
                    // Each record ends with an attribute count of 0, in two bytes.
                    out.write_all(&vectors.chain([0, 0]).collect::<Vec<_>>())?;
                }
            }
        }
    }
    Ok(())
}
