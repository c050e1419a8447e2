//! Filling a boundary with triangles: a constrained Delaunay triangulation of the face's chart.

mod refine;

use rustc_hash::FxHashSet;
use spade::handles::{FixedVertexHandle, VertexHandle};
use spade::{
    ConstrainedDelaunayTriangulation, HasPosition, Point2, PositionInTriangulation, Triangulation,
};

use super::boundary::{self, Chord};
use super::chart::ParameterChart;
use super::{FaceTriangulation, MeshFailure, RepairableProblem};
use crate::surface::SurfaceProjector;
use crate::{MeshTolerance, Surface, TriangleMesh, Vector};

/// A face whose boundary crosses itself more often than this is given up.
const MAX_CROSSINGS: usize = 500;
/// How far the grid keeps from the boundary, in the chart's units.
const MIN_GRID_CLEARANCE: f64 = 0.4;

struct ChartVertex {
    /// The coordinates in the chart.
    uv: [f64; 2],
    /// The exact position in space, for a point of the boundary. The neighboring face has the same
    /// point.
    position: Option<Vector>,
}

impl HasPosition for ChartVertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.uv.into()
    }
}

/// The triangulation of one face's chart, while it is being built.
struct Triangulator<'a> {
    chart: ParameterChart<'a>,
    triangulation: ConstrainedDelaunayTriangulation<ChartVertex>,
    /// The segments of the boundary, each in the boundary's direction.
    boundary: Vec<[FixedVertexHandle; 2]>,
    /// A point of the chart that is known to be in the face.
    inner_point: Option<[f64; 2]>,
    is_chosen_by_loops: bool,
    problem: Option<RepairableProblem>,
    warning: Option<&'static str>,
}

/// `seam_point` is a point on an edge that has the face on both sides.
pub(super) fn fill(
    surface: &Surface,
    paths: &[Vec<Vector>],
    seam_point: Option<Vector>,
    tolerance: MeshTolerance,
) -> Result<FaceTriangulation, MeshFailure> {
    let mut extents = surface.extents();
    let chords = boundary::project_paths(surface, &mut extents, paths)?;
    let chart = ParameterChart::new(surface, extents, &chords, tolerance)?;
    let chords = chart.chords_in_chart(&chords);
    let is_closed_surface =
        chart.axes.iter().all(|axis| !axis.has_margin_at(0) && !axis.has_margin_at(1));
    let inner_point = seam_point
        .filter(|_| is_closed_surface)
        .map(|point| chart.coordinates_for(SurfaceProjector::new(surface, extents).project(point)))
        .filter(|uv| uv.iter().all(|x| x.is_finite()));
    let mut triangulator = Triangulator {
        chart,
        inner_point,
        is_chosen_by_loops: false,
        triangulation: Triangulation::new(),
        boundary: Vec::new(),
        problem: None,
        warning: None,
    };
    triangulator.add_boundary(&chords)?;
    let mut is_in_face = triangulator.classify_triangles()?;
    if !surface.is_plane() {
        if triangulator.add_grid(&chords, &is_in_face)? {
            is_in_face = triangulator.classify_triangles()?;
        }
        is_in_face = triangulator.refine(is_in_face, tolerance.max_deviation_mm)?;
    }
    Ok(FaceTriangulation {
        triangles: triangulator.to_triangles(&is_in_face)?,
        problem: triangulator.problem,
        warning: triangulator.warning,
        is_chosen_by_loops: triangulator.is_chosen_by_loops,
    })
}

impl Triangulator<'_> {
    fn add_vertex(
        &mut self,
        uv: [f64; 2],
        position: Option<Vector>,
    ) -> Result<FixedVertexHandle, MeshFailure> {
        self.triangulation.insert(ChartVertex { uv, position }).map_err(|_| MeshFailure::OutOfRange)
    }

    /// Adds the corners of the chart, and the boundary's chords as constraints.
    fn add_boundary(&mut self, chords: &[Chord]) -> Result<(), MeshFailure> {
        let [x_limits, y_limits] = self.chart.axes.each_ref().map(|axis| axis.limits());
        for corner in [
            [x_limits[0], y_limits[0]],
            [x_limits[1], y_limits[0]],
            [x_limits[1], y_limits[1]],
            [x_limits[0], y_limits[1]],
        ] {
            self.add_vertex(corner, None)?;
        }
        // Two chords between the same points enclose nothing, and cancel.
        let mut unpaired_sides = FxHashSet::default();
        let undirected_side = |[from, to]: [FixedVertexHandle; 2]| [from.min(to), from.max(to)];
        for [from, to] in chords {
            let side = [
                self.add_vertex(from.uv, Some(from.position))?,
                self.add_vertex(to.uv, Some(to.position))?,
            ];
            if side[0] != side[1] && !unpaired_sides.remove(&undirected_side(side)) {
                unpaired_sides.insert(undirected_side(side));
                self.boundary.push(side);
            }
        }
        self.boundary.retain(|&side| unpaired_sides.remove(&undirected_side(side)));
        let mut pending_sides = self.boundary.clone();
        let mut crossing_count = 0;
        while let Some([from, to]) = pending_sides.pop() {
            if from != to && self.triangulation.try_add_constraint(from, to).is_empty() {
                self.problem = Some(RepairableProblem::SelfIntersecting);
                self.warning = Some(MeshFailure::SelfIntersecting.reason());
                crossing_count += 1;
                if crossing_count > MAX_CROSSINGS {
                    return Err(MeshFailure::SelfIntersecting);
                }
                pending_sides
                    .extend(self.split_at_crossing(from, to).ok_or(MeshFailure::SelfIntersecting)?);
            }
        }
        Ok(())
    }

    /// Removes the first constraint that crosses the segment between `from` and `to`. Returns the
    /// four halves of the two segments, which meet at the crossing.
    ///
    /// Spade's own `add_constraint_and_split` panics where crossings all but coincide.
    fn split_at_crossing(
        &mut self,
        from: FixedVertexHandle,
        to: FixedVertexHandle,
    ) -> Option<[[FixedVertexHandle; 2]; 4]> {
        let conflicting_edge =
            self.triangulation.get_conflicting_edges_between_vertices(from, to).next()?;
        let edge = conflicting_edge.fix();
        let [other_from, other_to] = conflicting_edge.vertices().map(|end| end.fix());
        let [a, b, c, d] =
            [from, to, other_from, other_to].map(|end| self.triangulation.vertex(end).data().uv);
        let signed_area =
            |p: [f64; 2]| (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]);
        let fraction = signed_area(c) / (signed_area(c) - signed_area(d));
        if !fraction.is_finite() {
            return None;
        }
        let uv = [0, 1].map(|i| c[i] + (d[i] - c[i]) * fraction.clamp(0.0, 1.0));
        self.triangulation.remove_constraint_edge(edge.as_undirected());
        let existing_vertex =
            self.triangulation.locate_vertex(uv.into()).map(|vertex| vertex.fix());
        let crossing = existing_vertex.or_else(|| self.add_vertex(uv, None).ok())?;
        Some([from, to, other_from, other_to].map(|end| [end, crossing]))
    }

    /// For each triangle by its index, whether it is part of the face.
    fn classify_triangles(&mut self) -> Result<Vec<bool>, MeshFailure> {
        // Triangles get one of two colors, which changes wherever the boundary is crossed.
        let mut colors = vec![None; self.triangulation.num_all_faces()];
        let mut pending_triangles: Vec<_> =
            self.triangulation.inner_faces().take(1).map(|first| (first, false)).collect();
        while let Some((triangle, color)) = pending_triangles.pop() {
            match colors[triangle.index()].replace(color) {
                Some(earlier_color) if earlier_color != color => {
                    return Err(MeshFailure::SelfIntersecting);
                }
                Some(_) => {}
                None => pending_triangles.extend(triangle.adjacent_edges().into_iter().filter_map(
                    |side| {
                        Some((side.rev().face().as_inner()?, color != side.is_constraint_edge()))
                    },
                )),
            }
        }
        // For each color, the length of boundary whose direction says that this color is the face.
        let mut boundary_length_by_color = [0.0; 2];
        for side in self
            .boundary
            .iter()
            .filter_map(|&[from, to]| self.triangulation.get_edge_from_neighbors(from, to))
        {
            if let Some(left_color) = colors[side.face().index()] {
                boundary_length_by_color
                    [usize::from(left_color != self.chart.surface.is_reversed())] +=
                    side.length_2().sqrt();
            }
        }
        // Files get the direction of loops wrong, so the votes decide only where the chart has no
        // open side, as on a sphere or a torus, and no seam shows where the face is.
        let is_on_open_side =
            |vertex: VertexHandle<ChartVertex, _, _, _>, i: usize, side: usize| {
                self.chart.axes[i].has_margin_at(side)
                    && vertex.data().uv[i] == self.chart.axes[i].limits()[side]
            };
        let open_border = self.triangulation.convex_hull().filter(|edge| {
            (0..4).any(|n| {
                edge.vertices().into_iter().all(|vertex| is_on_open_side(vertex, n / 2, n % 2))
            })
        });
        let mut border_colors = open_border.filter_map(|edge| colors[edge.rev().face().index()]);
        let known_outside_color =
            border_colors.next().or_else(|| Some(!colors[self.inner_triangle_index()?]?));
        self.is_chosen_by_loops = known_outside_color.is_none();
        let outside_color = known_outside_color
            .unwrap_or(boundary_length_by_color[0] >= boundary_length_by_color[1]);
        if border_colors.any(|color| color != outside_color) {
            return Err(MeshFailure::Unbounded);
        }
        if boundary_length_by_color[0].min(boundary_length_by_color[1]) > 0.01 {
            self.problem = Some(RepairableProblem::SelfIntersecting);
        } else if boundary_length_by_color[usize::from(outside_color)]
            > boundary_length_by_color[usize::from(!outside_color)]
        {
            self.problem.get_or_insert(RepairableProblem::OrientationConflict);
        }
        Ok(colors.into_iter().map(|color| color == Some(!outside_color)).collect())
    }

    /// The index of a triangle that is known to be in the face.
    fn inner_triangle_index(&self) -> Option<usize> {
        let side = match self.triangulation.locate(self.inner_point?.into()) {
            PositionInTriangulation::OnFace(triangle) => return Some(triangle.index()),
            PositionInTriangulation::OnEdge(edge) => self.triangulation.directed_edge(edge),
            PositionInTriangulation::OnVertex(vertex) => {
                let vertex = self.triangulation.vertex(vertex);
                if vertex.out_edges().any(|side| side.is_constraint_edge()) {
                    return None;
                }
                vertex.out_edge()?
            }
            _ => return None,
        };
        let triangle = side.face().as_inner().or(side.rev().face().as_inner())?;
        (!side.is_constraint_edge()).then(|| triangle.index())
    }

    /// Adds the points with integer chart coordinates in the face's bounding box, except those
    /// close to the boundary. Returns false if the box has no such points.
    fn add_grid(&mut self, chords: &[Chord], is_in_face: &[bool]) -> Result<bool, MeshFailure> {
        let mut face_bounds = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        for vertex in self
            .triangulation
            .inner_faces()
            .filter(|face| is_in_face[face.index()])
            .flat_map(|face| face.vertices())
        {
            for ([low, high], x) in face_bounds.iter_mut().zip(vertex.data().uv) {
                (*low, *high) = (low.min(x), high.max(x));
            }
        }
        let [columns, rows] = [0, 1].map(|i| {
            let axis = &self.chart.axes[i];
            let [low, high] = face_bounds[i];
            let first = usize::from(axis.has_margin_at(0));
            let last = axis.unit_count - usize::from(axis.has_margin_at(1));
            (low.ceil() as usize).max(first)..=(high.floor() as usize).min(last)
        });
        if columns.is_empty() || rows.is_empty() {
            return Ok(false);
        }
        // On a closed axis, the last grid line is the first one again.
        let distinct_lines = self
            .chart
            .axes
            .each_ref()
            .map(|axis| axis.unit_count + usize::from(!axis.extent.is_closed));
        let wrap = |uv: [usize; 2]| [uv[0] % distinct_lines[0], uv[1] % distinct_lines[1]];
        let mut points_near_boundary = FxHashSet::default();
        for [from, to] in chords.iter().map(|chord| chord.map(|end| end.uv)) {
            let steps =
                ((to[0] - from[0]).hypot(to[1] - from[1]) / MIN_GRID_CLEARANCE).ceil().max(1.0);
            for step in 0..=steps as usize {
                let uv = [0, 1].map(|i| from[i] + (to[i] - from[i]) * step as f64 / steps);
                if uv.iter().all(|x| (x - x.round()).abs() < MIN_GRID_CLEARANCE) {
                    points_near_boundary.insert(wrap(uv.map(|x| x.round() as usize)));
                }
            }
        }
        // The coarsest grid is added first, because filling a long strip row by row would flip its
        // triangles over and over.
        let mut grid: Vec<_> = rows.flat_map(|y| columns.clone().map(move |x| [x, y])).collect();
        grid.retain(|&uv| !points_near_boundary.contains(&wrap(uv)));
        grid.sort_by_key(|[x, y]| std::cmp::Reverse((x | y).trailing_zeros()));
        for uv in grid {
            self.add_vertex(uv.map(|x| x as f64), None)?;
        }
        Ok(true)
    }

    fn to_triangles(&self, is_in_face: &[bool]) -> Result<TriangleMesh, MeshFailure> {
        let surface = self.chart.surface;
        let mut mesh = TriangleMesh::default();
        let mut indexes = vec![None; self.triangulation.num_vertices()];
        for triangle in self.triangulation.inner_faces().filter(|face| is_in_face[face.index()]) {
            let corners = triangle.vertices().map(|vertex| {
                *indexes[vertex.index()].get_or_insert_with(|| {
                    let ChartVertex { uv, position } = *vertex.data();
                    mesh.positions.push(position.unwrap_or_else(|| self.chart.point_at(uv)));
                    mesh.normals.push(surface.normal_at(self.chart.parameters_at(uv)));
                    mesh.positions.len() as u32 - 1
                })
            });
            // At a pole or a cut, two corners may be one point.
            let [a, b, c] = corners.map(|corner| mesh.positions[corner as usize]);
            if a != b && b != c && c != a {
                let [first, second, third] = corners;
                mesh.triangles.push(if surface.is_reversed() {
                    [first, third, second]
                } else {
                    corners
                });
            }
        }
        if !mesh.positions.iter().all(|point| point.is_plausible_point()) {
            return Err(MeshFailure::OutOfRange);
        }
        if mesh.triangles.is_empty() { Err(MeshFailure::NoArea) } else { Ok(mesh) }
    }
}
