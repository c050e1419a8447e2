//! A boundary representation (B-rep): a body as the faces and edges that bound it, in millimeters.

use crate::discretize::sample_parameters;
use crate::{Curve, Surface, Vector, Window};

#[derive(Debug, Default)]
pub struct Brep {
    pub faces: Vec<Face>,
    pub edges: Vec<Edge>,
}

#[derive(Debug)]
pub struct Edge {
    pub id: String,
    pub course: Course,
}

#[derive(Debug)]
pub enum Course {
    /// A curve between two vertices. Other edges that meet there have exactly the same points.
    Curve { curve: Curve, ends: [Vector; 2] },
    /// A polyline, or a single point. It is empty if the edge could not be read.
    Points(Vec<Vector>),
}

impl Course {
    /// An edge along the whole of `curve`, for a curve that the file gives no vertices.
    pub fn free(curve: Curve) -> Self {
        let start = curve.along(0.0);
        let ends = [start, if curve.is_closed() { start } else { curve.along(1.0) }];
        Self::Curve { curve, ends }
    }
}

#[derive(Debug)]
pub struct Face {
    pub id: String,
    /// The edges of all the face's loops, in any order.
    pub edges: Vec<EdgeUse>,
    pub cover: Cover,
}

/// An edge as one face uses it. Seen from outside, the face lies to the left of the edge.
#[derive(Debug, Clone, Copy)]
pub struct EdgeUse {
    /// An index into the body's edges.
    pub edge: usize,
    pub is_reversed: bool,
}

/// The geometry of a face.
#[derive(Debug)]
pub enum Cover {
    /// A surface whose normal points out of the material. If there is a parameter domain, its sides
    /// bound the face just as edges do.
    Surface(Surface, Option<Window>),
    Triangles(Triangles),
    /// The reason why the face could not be read.
    Unread(String),
}

/// A face that its file has already meshed.
#[derive(Debug, Default)]
pub struct Triangles {
    pub positions: Vec<Vector>,
    /// One normal for each position. Empty if the file gives none.
    pub normals: Vec<Vector>,
    /// Each triangle as three indexes into `positions`, counterclockwise from outside.
    pub corners: Vec<[u32; 3]>,
}

impl Triangles {
    /// Makes the triangles face the other way.
    pub fn turn_over(&mut self) {
        for normal in &mut self.normals {
            *normal = *normal * -1.0;
        }
        for triangle in &mut self.corners {
            triangle.swap(1, 2);
        }
    }
}

impl Brep {
    /// The approximate length of the diagonal of the body's bounding box.
    pub fn diagonal(&self) -> f64 {
        let edge_points = self.edges.iter().flat_map(|edge| match &edge.course {
            Course::Curve { curve, .. } => {
                (0..=8).map(|i| curve.along(f64::from(i) / 8.0)).collect()
            }
            Course::Points(points) => points.clone(),
        });
        let face_points = self.faces.iter().flat_map(|face| match &face.cover {
            // A sphere or a torus may have a seam for its only edge, or none.
            Cover::Surface(surface, domain) if domain.is_some() || face.has_only_seams() => {
                let [u_samples, v_samples] =
                    domain.unwrap_or(surface.ranges()).map(|range| sample_parameters(&range));
                u_samples
                    .iter()
                    .flat_map(|&u| v_samples.iter().map(move |&v| surface.point([u, v])))
                    .collect()
            }
            Cover::Triangles(triangles) => triangles.positions.clone(),
            _ => Vec::new(),
        });
        Vector::bounding_diagonal(
            edge_points.chain(face_points).filter(|point| point.is_in_reach()),
        )
    }
}

impl Face {
    /// The edges that have the face on one side only. One that it uses twice is a seam or a slit.
    pub(crate) fn boundary_edges(&self) -> Vec<EdgeUse> {
        let mut uses = self.edges.clone();
        uses.sort_by_key(|edge_use| edge_use.edge);
        uses.chunk_by(|a, b| a.edge == b.edge)
            .filter(|uses_of_edge| uses_of_edge.len() % 2 == 1)
            .map(|uses_of_edge| uses_of_edge[0])
            .collect()
    }

    fn has_only_seams(&self) -> bool {
        self.boundary_edges().is_empty()
    }
}
