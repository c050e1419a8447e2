//! Finding the parameters of a point that lies on a surface, or very near it.

use std::cell::OnceCell;

use super::{ParameterExtent, Surface, SurfaceKind};
use crate::discretize::sample_parameters;
use crate::{Transform, Vector};

/// The maximum number of starting points along one parameter.
const MAX_SEEDS_PER_PARAMETER: usize = 48;
/// How many of the nearest starting points are tried.
const MAX_SEEDS_TRIED: usize = 4;
const MAX_NEWTON_STEPS: usize = 24;

/// Projects the points of one boundary in turn. Each search starts from the previous result.
pub(crate) struct SurfaceProjector<'a> {
    surface: &'a Surface,
    extents: [ParameterExtent; 2],
    previous_point: Option<SurfacePoint>,
    /// Starting points for a search, made when they are first needed.
    seeds: OnceCell<Vec<SurfacePoint>>,
}

#[derive(Clone, Copy)]
struct SurfacePoint {
    position: Vector,
    uv: [f64; 2],
}

/// Parameters that may be the answer, and how far the surface is from the wanted point there.
struct ProjectionCandidate {
    distance: f64,
    uv: [f64; 2],
}

/// The multiples of `x` and `y` whose sum is nearest to `offset`.
fn least_squares_coordinates(offset: Vector, [x, y]: [Vector; 2]) -> [f64; 2] {
    // The slight excess keeps the answer finite where the two are parallel.
    let xx = x.dot(x) * (1.0 + 1e-12) + 1e-60;
    let xy = x.dot(y);
    let yy = y.dot(y) * (1.0 + 1e-12) + 1e-60;
    let (a, b) = (offset.dot(x), offset.dot(y));
    [a * yy - b * xy, b * xx - a * xy].map(|numerator| numerator / (xx * yy - xy * xy))
}

/// The angle about the frame's Z, the distance from it, and the height along it.
fn cylindrical_coordinates(frame: &Transform, point: Vector) -> [f64; 3] {
    let [x, y, z] = frame.axes().map(|axis| axis.dot(point - frame.translation));
    [y.atan2(x), x.hypot(y), z]
}

impl<'a> SurfaceProjector<'a> {
    pub fn new(surface: &'a Surface, extents: [ParameterExtent; 2]) -> Self {
        Self { surface, extents, previous_point: None, seeds: OnceCell::new() }
    }

    pub fn project(&mut self, point: Vector) -> [f64; 2] {
        let uv = match &self.surface.kind {
            SurfaceKind::Plane { origin, u, v } => {
                least_squares_coordinates(point - *origin, [*u, *v])
            }
            SurfaceKind::Cone { frame, radius, slope } => {
                let [angle, distance, height] = cylindrical_coordinates(frame, point);
                [angle, (height + slope * (distance - radius)) / (1.0 + slope * slope)]
            }
            SurfaceKind::Torus { frame, major_radius, .. } => {
                let [angle, distance, height] = cylindrical_coordinates(frame, point);
                [angle, height.atan2(distance - major_radius)]
            }
            _ => self.search(point),
        };
        self.previous_point = Some(SurfacePoint { position: point, uv });
        self.wrap_or_clamp(uv)
    }

    fn wrap_or_clamp(&self, uv: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|i| self.extents[i].wrap_or_clamp(uv[i]))
    }

    fn search(&self, point: Vector) -> [f64; 2] {
        let mut candidates = Vec::new();
        if let Some(previous) = self.previous_point {
            let candidate = self.gauss_newton(point, previous.uv);
            if candidate.distance < 0.01 * point.distance(previous.position) {
                return candidate.uv;
            }
            candidates.push(candidate);
        }
        let by_distance =
            |a: &ProjectionCandidate, b: &ProjectionCandidate| a.distance.total_cmp(&b.distance);
        let seeds = self.seeds.get_or_init(|| self.make_seeds());
        let mut starts: Vec<_> = seeds
            .iter()
            .map(|seed| sweep_seed_toward(self.surface, seed.position, seed.uv, point))
            .collect();
        if starts.len() > MAX_SEEDS_TRIED {
            starts.select_nth_unstable_by(MAX_SEEDS_TRIED, by_distance);
        }
        for start in starts.iter().take(MAX_SEEDS_TRIED) {
            candidates.push(self.gauss_newton(point, self.wrap_or_clamp(start.uv)));
        }
        candidates.into_iter().min_by(by_distance).map_or([f64::NAN; 2], |best| best.uv)
    }

    /// Starting points all over the surface, or along the curve of one that is swept.
    fn make_seeds(&self) -> Vec<SurfacePoint> {
        let swept_index = swept_parameter_index(self.surface);
        let [u_values, v_values] = [0, 1].map(|i| {
            if swept_index == Some(i) {
                return vec![0.0];
            }
            let range = self.extents[i]
                .range
                .map(|end| if end.is_finite() { end } else { end.signum() * 1e7 });
            let parameters = sample_parameters(&self.surface.breakpoints(i, range));
            let max_count = if swept_index.is_some() {
                MAX_SEEDS_PER_PARAMETER * MAX_SEEDS_PER_PARAMETER
            } else {
                MAX_SEEDS_PER_PARAMETER
            };
            // A seed midway between two samples is never on a pole, where the search could not
            // move.
            parameters
                .windows(2)
                .step_by(parameters.len().div_ceil(max_count))
                .map(|pair| pair[0].midpoint(pair[1]))
                .collect()
        });
        let grid = u_values.iter().flat_map(|&u| v_values.iter().map(move |&v| [u, v]));
        grid.map(|uv| SurfacePoint { position: self.surface.point_at(uv), uv }).collect()
    }

    /// Improves `uv` by the Gauss-Newton method, shortening any step that does not help.
    fn gauss_newton(&self, point: Vector, mut uv: [f64; 2]) -> ProjectionCandidate {
        let mut offset = point - self.surface.point_at(uv);
        for _ in 0..MAX_NEWTON_STEPS {
            let distance = offset.length();
            let tangents = self.surface.tangents_at(uv);
            let mut step = least_squares_coordinates(offset, tangents);
            // A step that would leave the parameter domain follows its border instead.
            for (i, ParameterExtent { range: [low, high], is_closed, .. }) in
                self.extents.into_iter().enumerate()
            {
                if !is_closed && (uv[i] <= low && step[i] < 0.0 || uv[i] >= high && step[i] > 0.0) {
                    let border_tangent = tangents[1 - i];
                    (step[i], step[1 - i]) = (
                        0.0,
                        offset.dot(border_tangent) / (border_tangent.dot(border_tangent) + 1e-60),
                    );
                    break;
                }
            }
            if (tangents[0] * step[0] + tangents[1] * step[1]).length() < 1e-8 + distance * 1e-3 {
                break;
            }
            let trials = [1.0, 0.5, 0.2, 0.05, 0.005].into_iter();
            let trials = trials
                .map(|fraction| self.wrap_or_clamp([0, 1].map(|i| uv[i] + step[i] * fraction)));
            let mut trials =
                trials.map(|next_uv| (next_uv, point - self.surface.point_at(next_uv)));
            let Some(better_trial) = trials.find(|(_, offset)| offset.length() < distance) else {
                break;
            };
            (uv, offset) = better_trial;
        }
        ProjectionCandidate { distance: offset.length(), uv }
    }
}

/// The index of the parameter along which a curve is extruded or revolved to make `surface`.
fn swept_parameter_index(surface: &Surface) -> Option<usize> {
    match &surface.kind {
        SurfaceKind::Extrusion { .. } => Some(1),
        SurfaceKind::Revolution { .. } => Some(0),
        SurfaceKind::Offset { base, .. } => swept_parameter_index(base),
        _ => None,
    }
}

/// Moves `seed` along the surface's extrusion or revolution, to where it is nearest to `point`.
fn sweep_seed_toward(
    surface: &Surface,
    seed: Vector,
    [u, v]: [f64; 2],
    point: Vector,
) -> ProjectionCandidate {
    match &surface.kind {
        SurfaceKind::Extrusion { step, .. } => {
            let v = (point - seed).dot(*step) / step.dot(*step);
            ProjectionCandidate { distance: point.distance(seed + *step * v), uv: [u, v] }
        }
        SurfaceKind::Revolution { origin, axis, .. } => {
            let [from, to] =
                [seed, point].map(|point| (point - *origin).perpendicular_component(*axis));
            let distance = (to.length() - from.length()).hypot((point - seed).dot(*axis));
            ProjectionCandidate { distance, uv: [from.cross(to).dot(*axis).atan2(from.dot(to)), v] }
        }
        SurfaceKind::Offset { base, .. } => sweep_seed_toward(base, seed, [u, v], point),
        _ => ProjectionCandidate { distance: point.distance(seed), uv: [u, v] },
    }
}
