//! Geometry on plain numbers, knowing nothing of tolerances or file formats.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod brep;
mod chord;
mod curve;
mod discretize;
mod mesh;
mod mesh_tolerance;
mod spline;
mod surface;
mod tessellate;
mod transform;
mod vector;

pub use brep::{Brep, Course, Cover, Edge, EdgeUse, Face, Triangles};
pub use curve::{Conic, Curve};
pub use mesh::{EdgeLine, FaceFacts, FaceMesh, Mesh};
pub use mesh_tolerance::Fineness;
pub use spline::{Knots, MAX_ORDER, Pieces, Spline};
pub use surface::{Surface, Window};
pub use transform::Motion;
pub use vector::Vector;
