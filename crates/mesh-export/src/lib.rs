//! Writes meshed bodies as STL and as binary glTF.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod body;
mod bytes;
mod gltf;
mod stl;

pub use body::MeshedBody;
pub use gltf::write_glb;
pub use stl::write_stl;
