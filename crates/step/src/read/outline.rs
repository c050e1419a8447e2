//! The totals of a face's or a curve's outline, which place it without going through every point.

use hextag_geometry::Vector;

pub(super) struct OutlineSummary {
    pub length: f64,
    /// The sum of each segment's midpoint times its length.
    pub first_moment: Vector,
    /// How far the outline gets from its centroid.
    pub radius_about_centroid: f64,
    /// The outline's first and last points along the axis, projected onto the axis.
    pub axial_ends: Option<[Vector; 2]>,
}

impl OutlineSummary {
    /// `origin` and `axis` are those of the surface or curve, if it has them.
    pub fn new(outline: &[Vec<Vector>], origin: Option<Vector>, axis: Option<Vector>) -> Self {
        let mut length = 0.0;
        let mut first_moment = Vector::default();
        for segment in outline.iter().flat_map(|polyline| polyline.windows(2)) {
            let segment_length = (segment[1] - segment[0]).length();
            length += segment_length;
            first_moment = first_moment + (segment[0] + segment[1]) * (segment_length / 2.0);
        }
        let centroid =
            if length > 0.0 { first_moment * length.recip() } else { origin.unwrap_or_default() };
        let points = || outline.iter().flatten().copied();
        let axial_ends = origin.zip(axis).and_then(|(origin, axis)| {
            let (low, high) = range_along(points(), axis)?;
            Some([low, high].map(|height| origin.perpendicular_component(axis) + axis * height))
        });
        let radius = points().map(|point| (point - centroid).length()).fold(0.0, f64::max);
        Self { length, first_moment, radius_about_centroid: radius, axial_ends }
    }
}

/// The least and the greatest coordinate of `points` along `axis`.
pub(super) fn range_along(
    points: impl Iterator<Item = Vector>,
    axis: Vector,
) -> Option<(f64, f64)> {
    let mut heights = points.map(|point| point.dot(axis));
    let first = heights.next()?;
    Some(heights.fold((first, first), |(low, high), height| (low.min(height), high.max(height))))
}
