//! How far a surface's parameters go, and where it closes on itself or shrinks to a point.

use std::f64::consts::{PI, TAU};

use super::{ParameterDomain, Surface, SurfaceKind};
use crate::Vector;
use crate::curve::{MAX_CLOSURE_GAP_FRACTION, UNBOUNDED};
use crate::discretize::breakpoints_within;

/// The range of one parameter of a surface, and what the surface does at the ends of that range.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ParameterExtent {
    pub range: [f64; 2],
    /// Whether the two ends of the range meet in a seam.
    pub is_closed: bool,
    /// For each end of the range, the point that the surface shrinks to there, if it does.
    pub poles: [Option<Vector>; 2],
}

impl ParameterExtent {
    pub fn length(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    /// Brings `t` into the range: by whole periods if the parameter is closed, or else by clamping.
    pub fn wrap_or_clamp(&self, t: f64) -> f64 {
        let [low, high] = self.range;
        if self.is_closed { low + (t - low).rem_euclid(high - low) } else { t.max(low).min(high) }
    }
}

impl Surface {
    pub fn domain(&self) -> ParameterDomain {
        const FULL_TURN: [f64; 2] = [0.0, TAU];
        match &self.kind {
            SurfaceKind::Plane { .. } => [UNBOUNDED; 2],
            SurfaceKind::Cone { slope: 0.0, .. } => [FULL_TURN, UNBOUNDED],
            SurfaceKind::Cone { radius, slope, .. } if *slope > 0.0 => {
                [FULL_TURN, [-radius / slope, f64::INFINITY]]
            }
            SurfaceKind::Cone { radius, slope, .. } => {
                [FULL_TURN, [f64::NEG_INFINITY, -radius / slope]]
            }
            SurfaceKind::Torus { major_radius, minor_radius, .. } => {
                let limit = if major_radius < minor_radius {
                    (-major_radius / minor_radius).acos()
                } else {
                    PI
                };
                [FULL_TURN, [-limit, limit]]
            }
            SurfaceKind::Extrusion { curve, .. } => [curve.domain(), UNBOUNDED],
            SurfaceKind::Ruled(_) => [[0.0, 1.0]; 2],
            SurfaceKind::Revolution { curve, .. } => [FULL_TURN, curve.domain()],
            SurfaceKind::Spline(spline) => spline.knots.each_ref().map(|knots| knots.range()),
            SurfaceKind::Offset { base, .. } => base.domain(),
        }
    }

    pub(crate) fn extents(&self) -> [ParameterExtent; 2] {
        let ranges = self.domain();
        if let SurfaceKind::Offset { base, .. } = &self.kind {
            // The base surface says where seams and poles are, since normals there agree only
            // roughly.
            let mut extents = base.extents();
            for (i, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                if extents[i].poles[end].is_some() {
                    extents[i].poles[end] =
                        Vector::bounding_box_center(self.isocurve_points(i, ranges[i][end]));
                }
            }
            return extents;
        }
        [0, 1].map(|i| {
            let range = ranges[i];
            let [start, end] = range.map(|t| self.isocurve_points(i, t));
            let inner_isocurves = uneven_samples(range).map(|t| self.isocurve_points(i, t));
            let max_gap = MAX_CLOSURE_GAP_FRACTION
                * Vector::bounding_diagonal(inner_isocurves.into_iter().flatten());
            let pole_at = |t: f64, points: [Vector; 4]| {
                let is_point = match self.kind {
                    SurfaceKind::Cone { .. } => i == 1,
                    _ => Vector::bounding_diagonal(points) < max_gap,
                };
                (t.is_finite() && is_point).then_some(points[0])
            };
            let poles = [pole_at(range[0], start), pole_at(range[1], end)];
            let is_closed =
                poles == [None; 2] && start.iter().zip(end).all(|(a, b)| a.distance(b) < max_gap);
            ParameterExtent { range, is_closed, poles }
        })
    }

    /// A few of the points where parameter `i` is `t`.
    fn isocurve_points(&self, i: usize, t: f64) -> [Vector; 4] {
        uneven_samples(self.domain()[1 - i])
            .map(|other| self.point_at(if i == 0 { [t, other] } else { [other, t] }))
    }

    /// The values of parameter `i` between which the surface is smooth, from `low` to `high`.
    pub(crate) fn breakpoints(&self, i: usize, [low, high]: [f64; 2]) -> Vec<f64> {
        let candidates = match &self.kind {
            SurfaceKind::Extrusion { curve, .. } if i == 0 => curve.breakpoints(),
            SurfaceKind::Revolution { curve, .. } if i == 1 => curve.breakpoints(),
            SurfaceKind::Ruled(curves) if i == 0 => {
                curves.iter().flat_map(|curve| curve.breakpoint_fractions()).collect()
            }
            SurfaceKind::Spline(spline) => spline.knots[i].breakpoints(),
            SurfaceKind::Offset { base, .. } => return base.breakpoints(i, [low, high]),
            _ => Vec::new(),
        };
        breakpoints_within(candidates, [low, high])
    }
}

/// Four values in a range. They are spaced unevenly, so that a symmetric shape cannot look the same
/// at all of them.
fn uneven_samples([low, high]: [f64; 2]) -> [f64; 4] {
    let length = high - low;
    [0.0, 0.29, 0.62, 0.9]
        .map(|fraction| if length.is_finite() { low + length * fraction } else { fraction })
}
