//! Curves in space.

use std::f64::consts::TAU;
use std::sync::Arc;

use crate::chord::project_onto_chord;
use crate::discretize::{breakpoints_within, sample_parameters};
use crate::{Spline, Vector};

/// Two ends count as one point if their gap is under this fraction of the curve's or surface's
/// size.
pub(crate) const MAX_CLOSURE_GAP_FRACTION: f64 = 1e-5;

/// A conic is `center + a·x + b·y`. Each variant gives its `a` and `b` as functions of `t`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ConicType {
    /// cos t and sin t.
    Ellipse,
    /// t and t².
    Parabola,
    /// √(1 + t²) and t.
    Hyperbola,
}

#[derive(Debug)]
enum BasisCurve {
    Line {
        origin: Vector,
        step: Vector,
    },
    Conic {
        conic: ConicType,
        center: Vector,
        x: Vector,
        y: Vector,
    },
    Spline(Spline<1>),
    /// Curves joined end to end. Segment `i` takes the parameters from `breaks[i]` to
    /// `breaks[i + 1]`.
    Composite {
        breaks: Vec<f64>,
        segments: Vec<Curve>,
    },
}

/// A curve, or a trimmed part of one, with a direction. It is cheap to clone.
#[derive(Debug, Clone)]
pub struct Curve {
    basis: Arc<BasisCurve>,
    /// The parameter domain, in ascending order. It is infinite where the curve has no end.
    domain: [f64; 2],
    /// 1, or -1 if the curve is reversed. The basis curve's parameter is this sign times that of
    /// this curve.
    direction_sign: f64,
    /// One full period of the basis curve's parameter, if that curve is closed.
    period_range: Option<[f64; 2]>,
}

pub(crate) const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

impl Curve {
    fn new(basis: BasisCurve, domain: [f64; 2]) -> Self {
        let curve =
            Self { basis: Arc::new(basis), domain, direction_sign: 1.0, period_range: None };
        Self { period_range: curve.is_closed().then_some(domain), ..curve }
    }

    pub fn line(origin: Vector, step: Vector) -> Self {
        Self::new(BasisCurve::Line { origin, step }, UNBOUNDED)
    }

    pub fn conic(conic: ConicType, center: Vector, x: Vector, y: Vector) -> Self {
        let domain = if conic == ConicType::Ellipse { [0.0, TAU] } else { UNBOUNDED };
        Self::new(BasisCurve::Conic { conic, center, x, y }, domain)
    }

    pub fn spline(spline: Spline<1>) -> Self {
        let domain = spline.knots[0].range();
        Self::new(BasisCurve::Spline(spline), domain)
    }

    /// Joins curves end to end. Each comes with the length of the parameter interval that it takes.
    pub fn composite(segments: Vec<(Self, f64)>) -> Option<Self> {
        let mut breaks = vec![0.0];
        let mut end = 0.0;
        for (segment, interval) in &segments {
            let is_valid = *interval >= 0.0 && segment.is_bounded();
            if !is_valid {
                return None;
            }
            end += interval;
            breaks.push(end);
        }
        let segments = segments.into_iter().map(|(segment, _)| segment).collect();
        (end > 0.0 && end.is_finite())
            .then(|| Self::new(BasisCurve::Composite { breaks, segments }, [0.0, end]))
    }

    pub fn domain(&self) -> [f64; 2] {
        self.domain
    }

    pub fn is_bounded(&self) -> bool {
        self.domain.iter().all(|end| end.is_finite())
    }

    pub(crate) fn is_closed(&self) -> bool {
        let [start, inner, middle, end] =
            [0.0, 0.3, 0.5, 1.0].map(|fraction| self.point_at_fraction(fraction));
        start.distance(end)
            < MAX_CLOSURE_GAP_FRACTION * Vector::bounding_diagonal([start, inner, middle])
    }

    /// The origin and the step per unit of parameter, if this is a straight line.
    pub(crate) fn as_line(&self) -> Option<(Vector, Vector)> {
        match *self.basis {
            BasisCurve::Line { origin, step } => Some((origin, step * self.direction_sign)),
            _ => None,
        }
    }

    pub fn reversed(&self) -> Self {
        Self {
            domain: [-self.domain[1], -self.domain[0]],
            direction_sign: -self.direction_sign,
            ..self.clone()
        }
    }

    /// The part from one parameter up to another. A closed curve continues past its end to get
    /// there, but never around more than once. An open curve is reversed if `to` is less than
    /// `from`.
    pub fn trimmed(&self, from: f64, to: f64) -> Option<Self> {
        if !(from.abs() < 1e15 && to.abs() < 1e15) {
            return None;
        }
        let Some(period) = self.period_range.map(|[start, end]| end - start) else {
            let curve = Self { domain: [from.min(to), from.max(to)], ..self.clone() };
            return Some(if from <= to { curve } else { curve.reversed() });
        };
        let forward_length =
            if to > from { (to - from).min(period) } else { (to - from).rem_euclid(period) };
        let length = if forward_length < period * 1e-9 { period } else { forward_length };
        Some(Self { domain: [from, from + length], ..self.clone() })
    }

    /// The part from one point of the curve to another, or the full loop if they are the same.
    pub fn trimmed_between_points(&self, start: Vector, end: Vector) -> Option<Self> {
        if start == end && self.period_range.is_none() && self.is_bounded() {
            return Some(self.clone());
        }
        self.trimmed(self.nearest_parameter(start), self.nearest_parameter(end))
    }

    /// The point at a fraction of the way from the curve's start to its end.
    pub fn point_at_fraction(&self, fraction: f64) -> Vector {
        self.point_at(self.domain[0] + (self.domain[1] - self.domain[0]) * fraction)
    }

    pub fn point_at(&self, t: f64) -> Vector {
        let t = match (t * self.direction_sign, self.period_range) {
            (t, Some([start, end])) if t < start || t > end => {
                start + (t - start).rem_euclid(end - start)
            }
            (t, _) => t,
        };
        match &*self.basis {
            BasisCurve::Line { origin, step } => *origin + *step * t,
            BasisCurve::Conic { conic, center, x, y } => {
                let (a, b) = match conic {
                    ConicType::Ellipse => (t.cos(), t.sin()),
                    ConicType::Parabola => (t, t * t),
                    ConicType::Hyperbola => (t.hypot(1.0), t),
                };
                *center + *x * a + *y * b
            }
            BasisCurve::Spline(spline) => spline.point_at(t),
            BasisCurve::Composite { breaks, segments } => {
                let i = breaks.partition_point(|&start| start <= t).clamp(1, segments.len()) - 1;
                let length = (breaks[i + 1] - breaks[i]).max(f64::MIN_POSITIVE);
                segments[i].point_at_fraction(((t - breaks[i]) / length).clamp(0.0, 1.0))
            }
        }
    }

    /// The parameters between which the curve is smooth, in order and including both ends. An
    /// unbounded curve gets powers of two instead.
    pub(crate) fn breakpoints(&self) -> Vec<f64> {
        let low = self.domain[0];
        if !self.is_bounded() {
            let powers = (-4..24).map(|power| 2f64.powi(power));
            return powers.clone().rev().map(|t| -t).chain(powers).collect();
        }
        let mut candidates = match &*self.basis {
            BasisCurve::Line { .. } | BasisCurve::Conic { .. } => Vec::new(),
            BasisCurve::Spline(spline) => spline.knots[0].breakpoints(),
            BasisCurve::Composite { breaks, segments } => (segments.iter().zip(breaks.windows(2)))
                .flat_map(|(segment, ends)| {
                    segment
                        .breakpoint_fractions()
                        .map(|fraction| ends[0] + (ends[1] - ends[0]) * fraction)
                })
                .collect(),
        };
        for t in &mut candidates {
            *t *= self.direction_sign;
            if let Some([start, end]) = self.period_range {
                *t = low + (*t - low).rem_euclid(end - start);
            }
        }
        breakpoints_within(candidates, self.domain)
    }

    /// The breakpoints as fractions of the way along the curve.
    pub(crate) fn breakpoint_fractions(&self) -> impl Iterator<Item = f64> + use<> {
        let [low, high] = self.domain;
        self.breakpoints().into_iter().map(move |t| (t - low) / (high - low))
    }

    /// The parameter of the curve's point that is nearest to `point`.
    pub fn nearest_parameter(&self, point: Vector) -> f64 {
        let coordinate_along =
            |axis: Vector, origin: Vector| (point - origin).dot(axis) / axis.dot(axis);
        let basis_parameter = match *self.basis {
            BasisCurve::Line { origin, step } => coordinate_along(step, origin),
            BasisCurve::Conic { conic: ConicType::Ellipse, center, x, y } => {
                coordinate_along(y, center).atan2(coordinate_along(x, center))
            }
            BasisCurve::Conic { conic: ConicType::Parabola, center, x, .. } => {
                coordinate_along(x, center)
            }
            BasisCurve::Conic { conic: ConicType::Hyperbola, center, y, .. } => {
                coordinate_along(y, center)
            }
            BasisCurve::Spline(_) | BasisCurve::Composite { .. } => {
                return self.search_nearest_parameter(point);
            }
        };
        basis_parameter * self.direction_sign
    }

    fn search_nearest_parameter(&self, point: Vector) -> f64 {
        let mut parameters = sample_parameters(&self.breakpoints());
        let mut best_parameter = self.domain[0];
        // Each round keeps the nearest chord and its neighbors, and divides them again.
        for _ in 0..12 {
            let points: Vec<_> = parameters.iter().map(|&t| self.point_at(t)).collect();
            let projections =
                points.windows(2).map(|chord| project_onto_chord(point, chord[0], chord[1]));
            let nearest_chord =
                projections.enumerate().min_by(|(_, a), (_, b)| a.distance.total_cmp(&b.distance));
            let Some((i, projection)) = nearest_chord else { break };
            best_parameter =
                parameters[i] + (parameters[i + 1] - parameters[i]) * projection.fraction;
            if self.point_at(best_parameter).distance(point) < 1e-9 {
                break;
            }
            let (low, high) =
                (parameters[i.saturating_sub(1)], parameters[(i + 2).min(parameters.len() - 1)]);
            parameters = (0..=12).map(|step| low + (high - low) * f64::from(step) / 12.0).collect();
        }
        best_parameter
    }
}
