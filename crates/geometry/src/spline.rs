//! Rational B-splines of one or two parameters. Polylines and piecewise polynomials are converted
//! to such splines too.

use crate::Vector;

/// Open CASCADE's greatest degree is 25, and no exporter is known to go beyond it.
pub const MAX_SPLINE_ORDER: usize = 26;

/// The knot vector and the order (degree plus one), which define the basis functions of one
/// parameter.
#[derive(Debug, Clone)]
pub struct KnotVector {
    order: usize,
    values: Vec<f64>,
}

impl KnotVector {
    /// `values` has each knot as often as its multiplicity.
    pub fn new(order: usize, values: Vec<f64>) -> Option<Self> {
        let is_valid = (2..=MAX_SPLINE_ORDER).contains(&order)
            && values.len() >= 2 * order
            && values.is_sorted()
            && values.iter().all(|value| value.abs() < 1e15);
        if !is_valid {
            return None;
        }
        let knots = Self { order, values };
        let [low, high] = knots.range();
        (low < high).then_some(knots)
    }

    /// How many control points a spline with these knots has.
    pub fn control_point_count(&self) -> usize {
        self.values.len() - self.order
    }

    pub(crate) fn range(&self) -> [f64; 2] {
        [self.values[self.order - 1], self.values[self.control_point_count()]]
    }

    /// The distinct knots within the domain, including both ends.
    pub(crate) fn breakpoints(&self) -> Vec<f64> {
        let mut breaks = self.values[self.order - 1..=self.control_point_count()].to_vec();
        breaks.dedup();
        breaks
    }

    /// The index of the first control point that has an effect at `t`, and the values of the basis
    /// functions from there on (the Cox-de Boor recursion).
    fn basis_functions(&self, t: f64) -> (usize, [f64; MAX_SPLINE_ORDER]) {
        let [low, high] = self.range();
        let knots = &self.values;
        let t = t.max(low).min(high);
        let span = knots.partition_point(|&knot| knot <= t && knot < high) - 1;
        let mut basis = [0.0; MAX_SPLINE_ORDER];
        basis[0] = 1.0;
        for degree in 1..self.order {
            let mut carry = 0.0;
            for (i, basis_value) in basis[..degree].iter_mut().enumerate() {
                let (left, right) = (knots[span + 1 + i - degree], knots[span + 1 + i]);
                let scaled_value = *basis_value / (right - left);
                *basis_value = carry + (right - t) * scaled_value;
                carry = (t - left) * scaled_value;
            }
            basis[degree] = carry;
        }
        (span + 1 - self.order, basis)
    }
}

/// The polynomial segments along one parameter, in the power basis (QIF 3.0 §7.5.2.3.5).
pub struct PolynomialSegments {
    pub breakpoints: Vec<f64>,
    pub orders: Vec<usize>,
    /// Whether each segment's local parameter runs to 1, rather than to the segment's length.
    pub is_normalized: bool,
}

impl PolynomialSegments {
    /// Knots that make each segment a Bézier curve of the greatest order among them.
    fn knots(&self) -> Option<KnotVector> {
        let order = self.orders.iter().copied().max()?.max(2);
        let is_valid = order <= MAX_SPLINE_ORDER
            && self.breakpoints.len() == self.orders.len() + 1
            && !self.orders.contains(&0);
        let values = self.breakpoints.iter().flat_map(|&knot| std::iter::repeat_n(knot, order));
        if is_valid { KnotVector::new(order, values.collect()) } else { None }
    }

    /// The `order` Bézier control points of a segment with these coefficients.
    fn bezier_points(&self, segment: usize, coefficients: &[Vector], order: usize) -> Vec<Vector> {
        let length = if self.is_normalized {
            1.0
        } else {
            self.breakpoints[segment + 1] - self.breakpoints[segment]
        };
        let point = |i: usize| {
            let (mut sum, mut factor) = (coefficients[0], 1.0);
            for (power, &coefficient) in coefficients.iter().enumerate().take(i + 1).skip(1) {
                factor *= length * (i + 1 - power) as f64 / (order - power) as f64;
                sum = sum + coefficient * factor;
            }
            sum
        };
        (0..order).map(point).collect()
    }
}

/// A curve if `N` is 1, and a surface if it is 2.
#[derive(Debug)]
pub struct Spline<const N: usize> {
    pub(crate) knots: [KnotVector; N],
    /// The control points in homogeneous form: each point times its weight, and the weight. The
    /// first parameter varies fastest.
    points: Vec<(Vector, f64)>,
}

impl<const N: usize> Spline<N> {
    /// The first parameter varies fastest in `points`. With no `weights`, all weigh the same.
    pub fn new(knots: [KnotVector; N], points: Vec<Vector>, weights: &[f64]) -> Option<Self> {
        let count = knots
            .iter()
            .try_fold(1usize, |count, knots| count.checked_mul(knots.control_point_count()))?;
        let is_valid = points.len() == count
            && (weights.is_empty() || weights.len() == count)
            && weights.iter().all(|weight| weight.is_finite() && *weight > 0.0);
        let weights = weights.iter().copied().chain(std::iter::repeat(1.0));
        let points =
            points.into_iter().zip(weights).map(|(point, weight)| (point * weight, weight));
        is_valid.then(|| Self { knots, points: points.collect() })
    }
}

fn weighted_sum(points: impl Iterator<Item = (Vector, f64)>, basis: &[f64]) -> (Vector, f64) {
    basis.iter().zip(points).fold(
        (Vector::default(), 0.0),
        |(sum, total_weight), (&basis_value, (point, weight))| {
            (sum + point * basis_value, total_weight + weight * basis_value)
        },
    )
}

impl Spline<1> {
    /// A polyline, whose parameter is 0 at the first point, 1 at the second, and so on.
    pub fn polyline(points: Vec<Vector>) -> Option<Self> {
        let last = points.len().checked_sub(1)?;
        let knots = [0].into_iter().chain(0..=last).chain([last]).map(|knot| knot as f64);
        Self::new([KnotVector::new(2, knots.collect())?], points, &[])
    }

    pub fn from_polynomial_segments(
        segments: &PolynomialSegments,
        mut coefficients: &[Vector],
    ) -> Option<Self> {
        let knots = segments.knots()?;
        let mut points = Vec::new();
        for (segment, &order) in segments.orders.iter().enumerate() {
            points.extend(segments.bezier_points(
                segment,
                coefficients.split_off(..order)?,
                knots.order,
            ));
        }
        Self::new([knots], points, &[])
    }

    pub(crate) fn point_at(&self, t: f64) -> Vector {
        let [knots] = &self.knots;
        let (first, basis) = knots.basis_functions(t);
        let (sum, weight) =
            weighted_sum(self.points[first..].iter().copied(), &basis[..knots.order]);
        sum * weight.recip()
    }
}

impl Spline<2> {
    /// The first parameter varies fastest, among the patches and within each (QIF 3.0 §7.5.2.4.9).
    pub fn from_polynomial_patches(
        [u, v]: &[PolynomialSegments; 2],
        mut coefficients: &[Vector],
    ) -> Option<Self> {
        let knots = [u.knots()?, v.knots()?];
        let sum_of_orders = |segments: &PolynomialSegments| segments.orders.iter().sum::<usize>();
        if sum_of_orders(u).checked_mul(sum_of_orders(v))? != coefficients.len() {
            return None;
        }
        let [u_order, v_order] = knots.each_ref().map(|knots| knots.order);
        let width = knots[0].control_point_count();
        let mut points = vec![Vector::default(); width * knots[1].control_point_count()];
        for (v_segment, &rows) in v.orders.iter().enumerate() {
            for (u_segment, &column_count) in u.orders.iter().enumerate() {
                let patch = coefficients.split_off(..rows * column_count)?;
                let rows: Vec<_> = patch
                    .chunks(column_count)
                    .map(|row| u.bezier_points(u_segment, row, u_order))
                    .collect();
                for i in 0..u_order {
                    let column: Vec<_> = rows.iter().map(|row| row[i]).collect();
                    for (j, point) in
                        v.bezier_points(v_segment, &column, v_order).into_iter().enumerate()
                    {
                        points[(v_segment * v_order + j) * width + u_segment * u_order + i] = point;
                    }
                }
            }
        }
        Self::new(knots, points, &[])
    }

    pub(crate) fn point_at(&self, [u, v]: [f64; 2]) -> Vector {
        let [u_knots, v_knots] = &self.knots;
        let (column, u_basis) = u_knots.basis_functions(u);
        let (row, v_basis) = v_knots.basis_functions(v);
        let rows = self.points[row * u_knots.control_point_count()..]
            .chunks(u_knots.control_point_count());
        let rows =
            rows.map(|row| weighted_sum(row[column..].iter().copied(), &u_basis[..u_knots.order]));
        let (sum, weight) = weighted_sum(rows, &v_basis[..v_knots.order]);
        sum * weight.recip()
    }
}
