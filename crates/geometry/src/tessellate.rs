//! Meshing a body. Each edge is divided into chords once, and every face that uses the edge takes
//! exactly those points, so the mesh has no cracks.

mod boundary;
mod chart;
mod fill;
mod orient;
mod parallel;
#[cfg(test)]
mod tests;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::discretize::discretize;
use crate::{
    Brep, Course, Cover, EdgeLine, Face, FaceFacts, FaceMesh, Fineness, Mesh, Triangles, Vector,
};

/// How often the edges of a face are divided more finely because their chords cross.
const MAX_RETRIES: usize = 3;

/// Why a face has no triangles.
#[derive(Debug, Clone, Copy)]
enum MeshFailure {
    NoArea,
    OpenBoundary,
    Unbounded,
    OutOfRange,
    SelfIntersecting,
    BadIndex,
}

impl MeshFailure {
    fn reason(self) -> &'static str {
        match self {
            Self::NoArea => "it has no area",
            Self::OpenBoundary => "its edges do not join up",
            Self::Unbounded => "its edges do not enclose a part of its surface",
            Self::OutOfRange => "it has a point that is too far away, or is no number",
            Self::SelfIntersecting => "its edges cross each other",
            Self::BadIndex => "a triangle has a corner that is not among its points",
        }
    }
}

/// A problem with a face's boundary that a later step may be able to repair.
#[derive(Debug, Clone, Copy, PartialEq)]
enum BoundaryProblem {
    /// The chords cross or disagree. Finer edges might give better triangles.
    SelfIntersecting,
    /// The loops and the surface disagree about which side is out. The triangles follow the
    /// surface.
    OrientationConflict,
}

struct FaceTriangulation {
    triangles: Triangles,
    problem: Option<BoundaryProblem>,
    warning: Option<&'static str>,
}

/// The mesh of a face, before any repair.
struct MeshedFace {
    mesh: FaceMesh,
    problem: Option<BoundaryProblem>,
}

impl Fineness {
    /// This tolerance, limited to what can be met on a body of this size. An angle under 45° keeps
    /// every chord well short of half a turn, so that it is clear which way around a seam it goes.
    fn clamped_for_size(self, diagonal: f64) -> Self {
        let angle = if self.angle.is_nan() { 0.5 } else { self.angle.clamp(0.01, 0.78) };
        Self { deviation: self.deviation.max(diagonal * 1e-6).max(1e-7), angle }
    }

    /// A tolerance that needs about twice as many chords.
    fn refined(self) -> Self {
        Self { deviation: self.deviation / 4.0, angle: self.angle / 2.0 }
    }
}

impl Brep {
    /// Meshes every face and edge. The result does not depend on the number of `threads`.
    pub fn mesh(&self, tolerance: Fineness, threads: usize) -> Mesh {
        let tolerance = tolerance.clamped_for_size(self.diagonal());
        let mut edge_tolerances = vec![tolerance; self.edges.len()];
        let mut polylines =
            parallel::map(&self.edges, threads, |edge| edge.course.polyline(tolerance));
        let mut faces =
            parallel::map(&self.faces, threads, |face| face.triangulate(&polylines, tolerance));
        for _ in 0..MAX_RETRIES {
            let mut is_refined = vec![false; polylines.len()];
            for face in &faces {
                if face.problem == Some(BoundaryProblem::SelfIntersecting) {
                    for &edge in &face.mesh.edges {
                        is_refined[edge] = true;
                    }
                }
            }
            for edge in (0..polylines.len()).filter(|&edge| is_refined[edge]) {
                edge_tolerances[edge] = edge_tolerances[edge].refined();
                polylines[edge] = self.edges[edge].course.polyline(edge_tolerances[edge]);
            }
            let is_stale =
                |&face: &usize| faces[face].mesh.edges.iter().any(|&edge| is_refined[edge]);
            let stale_faces: Vec<_> = (0..faces.len()).filter(is_stale).collect();
            let remeshed = parallel::map(&stale_faces, threads, |&face| {
                self.faces[face].triangulate(&polylines, tolerance)
            });
            for (face, meshed) in stale_faces.into_iter().zip(remeshed) {
                faces[face] = meshed;
            }
        }
        orient::flip_inverted_faces(self, &mut faces);
        let edges = self
            .edges
            .iter()
            .zip(polylines)
            .map(|(edge, points)| EdgeLine { id: edge.id.clone(), points });
        Mesh { faces: faces.into_iter().map(|face| face.mesh).collect(), edges: edges.collect() }
    }
}

impl Course {
    /// The ends of the edge's chords. Empty if any of them is out of range.
    fn polyline(&self, tolerance: Fineness) -> Vec<Vector> {
        let points = match self {
            Self::Points(points) => points.clone(),
            Self::Curve { curve, ends } if curve.as_line().is_some() => ends.to_vec(),
            Self::Curve { curve, ends: [start, end] } => {
                let parameters = discretize(|t| curve.point(t), &curve.breakpoints(), tolerance);
                let inner = parameters[1..parameters.len() - 1].iter().map(|&t| curve.point(t));
                [*start].into_iter().chain(inner).chain([*end]).collect()
            }
        };
        if points.iter().all(|point| point.is_in_reach()) { points } else { Vec::new() }
    }
}

impl Face {
    /// `polylines` has the points of each edge of the body.
    fn triangulate(&self, polylines: &[Vec<Vector>], tolerance: Fineness) -> MeshedFace {
        let mut edges: Vec<_> = self
            .edges
            .iter()
            .map(|edge_use| edge_use.edge)
            .filter(|&edge| edge < polylines.len())
            .collect();
        edges.sort_unstable();
        edges.dedup();
        let empty_mesh = FaceMesh { id: self.id.clone(), edges, ..FaceMesh::default() };
        let of_type = |surface| FaceFacts { surface, ..FaceFacts::default() };
        let (properties, triangulation) = match &self.cover {
            Cover::Unread(reason) => {
                let mesh = FaceMesh {
                    facts: of_type("unknown"),
                    failure: Some(reason.clone()),
                    ..empty_mesh
                };
                return MeshedFace { mesh, problem: None };
            }
            Cover::Triangles(triangles) => (of_type("mesh"), triangles.validated()),
            Cover::Surface(surface, domain) => {
                let mut paths = Vec::new();
                for edge_use in self.boundary_edges() {
                    let mut path = polylines.get(edge_use.edge).cloned().unwrap_or_default();
                    if edge_use.is_reversed {
                        path.reverse();
                    }
                    paths.push(path);
                }
                if let Some(domain) = *domain {
                    paths.extend(boundary::domain_sides(surface, domain, tolerance));
                }
                let surface = surface.reparameterized_for(&paths.concat());
                // The triangulation library panics if an invariant fails, and one bad face must not
                // cost the others.
                let triangulation =
                    catch_unwind(AssertUnwindSafe(|| fill::fill(&surface, &paths, tolerance)));
                (surface.facts(), triangulation.unwrap_or(Err(MeshFailure::SelfIntersecting)))
            }
        };
        match triangulation {
            Ok(FaceTriangulation {
                triangles: Triangles { positions, normals, corners },
                problem,
                warning,
            }) => {
                let mesh = FaceMesh {
                    positions,
                    normals,
                    triangles: corners,
                    facts: properties,
                    flaw: warning,
                    ..empty_mesh
                };
                MeshedFace { mesh, problem }
            }
            Err(failure) => {
                let may_improve = matches!(
                    failure,
                    MeshFailure::SelfIntersecting | MeshFailure::NoArea | MeshFailure::Unbounded
                );
                let mesh = FaceMesh {
                    facts: properties,
                    failure: Some(failure.reason().to_owned()),
                    ..empty_mesh
                };
                MeshedFace {
                    mesh,
                    problem: may_improve.then_some(BoundaryProblem::SelfIntersecting),
                }
            }
        }
    }
}

impl Triangles {
    /// A checked copy, without degenerate triangles and with a normal at every position.
    fn validated(&self) -> Result<FaceTriangulation, MeshFailure> {
        let positions = self.positions.clone();
        if self.corners.iter().flatten().any(|&corner| corner as usize >= positions.len()) {
            return Err(MeshFailure::BadIndex);
        } else if !positions.iter().all(|point| point.is_in_reach()) {
            return Err(MeshFailure::OutOfRange);
        }
        let mut corners = self.corners.clone();
        corners.retain(|[a, b, c]| a != b && b != c && c != a);
        if corners.is_empty() {
            return Err(MeshFailure::NoArea);
        }
        let mut normals = vec![Vector::default(); positions.len()];
        for triangle in corners.iter().map(|corners| corners.map(|corner| corner as usize)) {
            let [a, b, c] = triangle.map(|corner| positions[corner]);
            let normal = (b - a).cross(c - a);
            for corner in triangle {
                normals[corner] = normals[corner] + normal;
            }
        }
        for (i, normal) in normals.iter_mut().enumerate() {
            *normal = self
                .normals
                .get(i)
                .and_then(|stated_normal| stated_normal.unit())
                .or(normal.unit())
                .unwrap_or_default();
        }
        Ok(FaceTriangulation {
            triangles: Self { positions, normals, corners },
            problem: None,
            warning: None,
        })
    }
}
