//! The little-endian numbers that STL and glTF both use.

use std::io;

use hextag_geometry::Vector;

pub(crate) fn vector_bytes(vector: Vector) -> impl Iterator<Item = u8> {
    vector.0.into_iter().flat_map(|x| (x as f32).to_le_bytes())
}

pub(crate) fn u32_bytes(count: usize) -> io::Result<[u8; 4]> {
    u32::try_from(count)
        .map(u32::to_le_bytes)
        .map_err(|_| io::Error::other("the mesh is too large for this format"))
}
