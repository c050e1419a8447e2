//! Adding points where triangles deviate too far from their surface.

use rustc_hash::FxHashSet;
use spade::handles::FixedVertexHandle;
use spade::{PositionInTriangulation, Triangulation};

use super::{MeshFailure, Triangulator};
use crate::Vector;
use crate::chord::project_onto_chord;

const MAX_PASSES: usize = 12;
/// No more points are added to a face that has this many.
const MAX_POINTS: usize = 200_000;
/// An edge or triangle that is smaller than this, in the chart's units, is not split.
const MIN_SPLIT_SIZE: f64 = 0.01;

/// The edges (`N` is 2) or triangles (`N` is 3) that have been checked already.
type CheckedCornerSets<const N: usize> = FxHashSet<[FixedVertexHandle; N]>;

/// Records an edge or triangle as checked. Returns false if it was checked before.
fn mark_checked<const N: usize>(
    checked_set: &mut CheckedCornerSets<N>,
    mut corners: [FixedVertexHandle; N],
) -> bool {
    corners.sort_unstable();
    checked_set.insert(corners)
}

/// The longer side of the box around two points of the chart.
fn chebyshev_distance(from: [f64; 2], to: [f64; 2]) -> f64 {
    (to[0] - from[0]).abs().max((to[1] - from[1]).abs())
}

impl Triangulator<'_> {
    /// Adds points until the triangles are within `max_deviation` of the surface. `is_in_face`
    /// comes from [`Self::classify_triangles`], and is returned up to date.
    pub(super) fn refine(
        &mut self,
        mut is_in_face: Vec<bool>,
        max_deviation: f64,
    ) -> Result<Vec<bool>, MeshFailure> {
        let mut checked_edges = CheckedCornerSets::default();
        let mut checked_triangles = CheckedCornerSets::default();
        for _ in 0..MAX_PASSES {
            let mut new_points =
                self.edge_split_points(&is_in_face, &mut checked_edges, max_deviation);
            if new_points.is_empty() {
                // On a dome, a triangle's center deviates a third more than its edges.
                new_points =
                    self.triangle_split_points(&is_in_face, &mut checked_triangles, max_deviation);
            }
            let remaining_point_count =
                MAX_POINTS.saturating_sub(self.triangulation.num_vertices());
            if new_points.len() > remaining_point_count {
                new_points.truncate(remaining_point_count);
                self.warning = Some("it would take too many triangles to meet the tolerance");
            }
            if new_points.is_empty() {
                break;
            }
            for uv in new_points {
                match self.triangulation.locate(uv.into()) {
                    PositionInTriangulation::OnVertex(_) => {}
                    PositionInTriangulation::OnEdge(edge)
                        if self.triangulation.is_constraint_edge(edge.as_undirected()) => {}
                    _ => _ = self.add_vertex(uv, None)?,
                }
            }
            is_in_face = self.classify_triangles()?;
        }
        Ok(is_in_face)
    }

    /// The midpoints of the inner edges that are too long or deviate too far.
    fn edge_split_points(
        &self,
        is_in_face: &[bool],
        checked_edges: &mut CheckedCornerSets<2>,
        max_deviation: f64,
    ) -> Vec<[f64; 2]> {
        let edges = self.triangulation.undirected_edges().filter(|edge| {
            let side = edge.as_directed();
            let is_inner = is_in_face[side.face().index()] && is_in_face[side.rev().face().index()];
            is_inner
                && !edge.is_constraint_edge()
                && mark_checked(checked_edges, edge.vertices().map(|end| end.fix()))
        });
        let split_point = |[from, to]: [[f64; 2]; 2]| {
            let middle = [0, 1].map(|i| from[i].midpoint(to[i]));
            let deviates = || {
                let [start, point, end] = [from, middle, to].map(|uv| self.chart.point_at(uv));
                let fraction = project_onto_chord(point, start, end).fraction;
                self.exceeds_deviation(
                    middle,
                    start + (end - start) * fraction - point,
                    max_deviation,
                )
            };
            (chebyshev_distance(from, to) > 2.0
                || chebyshev_distance(from, to) > MIN_SPLIT_SIZE && deviates())
            .then_some(middle)
        };
        edges.map(|edge| edge.vertices().map(|end| end.data().uv)).filter_map(split_point).collect()
    }

    /// The centroids of the triangles that deviate too far.
    fn triangle_split_points(
        &self,
        is_in_face: &[bool],
        checked_triangles: &mut CheckedCornerSets<3>,
        max_deviation: f64,
    ) -> Vec<[f64; 2]> {
        let triangles = self.triangulation.inner_faces().filter(|face| {
            is_in_face[face.index()]
                && mark_checked(checked_triangles, face.vertices().map(|corner| corner.fix()))
        });
        let split_point = |corners @ [a, b, c]: [[f64; 2]; 3]| {
            let center = [0, 1].map(|i| (a[i] + b[i] + c[i]) / 3.0);
            let [x, y, z] = corners.map(|uv| self.chart.point_at(uv));
            let offset = (x + y + z) * (1.0 / 3.0) - self.chart.point_at(center);
            let is_large = chebyshev_distance(a, b).max(chebyshev_distance(a, c)) > MIN_SPLIT_SIZE;
            (is_large && self.exceeds_deviation(center, offset, max_deviation)).then_some(center)
        };
        triangles
            .map(|face| face.vertices().map(|vertex| vertex.data().uv))
            .filter_map(split_point)
            .collect()
    }

    /// Whether `offset` leads too far from the surface. Only its part along the normal counts.
    fn exceeds_deviation(&self, uv: [f64; 2], offset: Vector, max_deviation: f64) -> bool {
        let normal = || self.chart.surface.normal_at(self.chart.parameters_at(uv));
        offset.length() > max_deviation && offset.dot(normal()).abs() > max_deviation
    }
}
