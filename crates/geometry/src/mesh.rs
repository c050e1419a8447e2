//! A body as triangles and lines, in millimeters.

use crate::Vector;

#[derive(Debug, Default)]
pub struct Mesh {
    pub faces: Vec<FaceMesh>,
    /// Each edge once, including those that bound no face.
    pub edges: Vec<EdgePolyline>,
}

#[derive(Debug, Default)]
pub struct FaceMesh {
    /// The id by which the model's file refers to the face.
    pub id: String,
    pub positions: Vec<Vector>,
    /// One normal for each position, pointing out of the material.
    pub normals: Vec<Vector>,
    /// Each triangle as three indexes into `positions`, counterclockwise from outside.
    pub triangles: Vec<[u32; 3]>,
    /// Indexes into the mesh's edges.
    pub edge_indexes: Vec<usize>,
    pub surface_properties: SurfaceProperties,
    /// The reason why the face has no triangles.
    pub failure_reason: Option<String>,
    /// The reason why the triangles may deviate from the face by more than the tolerance.
    pub warning: Option<&'static str>,
}

/// The exact values of a face's surface, taken from the model and not from the triangles.
#[derive(Debug, Clone, Default)]
pub struct SurfaceProperties {
    /// `plane`, `cylinder`, `cone`, `sphere`, `torus`, or another word for its surface.
    pub surface_type: &'static str,
    /// A point on a plane or on an axis, or the center of a sphere or torus.
    pub origin: Option<Vector>,
    /// A plane's outward normal, or an axis.
    pub axis: Option<Vector>,
    /// The diameter of a cylinder, a sphere or a torus's tube.
    pub diameter_mm: Option<f64>,
    /// A cone's half angle, in degrees.
    pub half_angle_degrees: Option<f64>,
}

#[derive(Debug, Default)]
pub struct EdgePolyline {
    pub id: String,
    pub points: Vec<Vector>,
}
