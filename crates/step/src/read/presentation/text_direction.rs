//! Which way a picture's text runs. Many texts may share an annotation plane, so the plane's
//! direction need not be that of the text.

use std::f64::consts::{FRAC_PI_2, PI};

use hextag_presentation::{
    AnnotationPlane, GraphicLabel, PlaneBounds, PlanePoint, estimate_letter_height, group_strokes,
};

use super::strokes::Strokes;

/// The size of the largest decimal point, in letter heights. A degree sign is a little larger.
const MAX_DOT_SIZE_IN_LETTER_HEIGHTS: f64 = 0.25;
/// The size of the largest decimal point in a frame, which has no degree signs.
const MAX_FRAMED_DOT_SIZE_IN_LETTER_HEIGHTS: f64 = 0.4;

/// `plane`, rotated about its normal if the letters clearly stand another way.
pub(super) fn aligned_with_text(plane: AnnotationPlane, strokes: &Strokes) -> AnnotationPlane {
    let slant = text_slant_radians(&flattened_shapes(plane, strokes));
    let mut aligned_plane = slant.map_or(plane, |angle| rotated(plane, angle));
    let is_sideways = is_text_sideways(&flattened_shapes(aligned_plane, strokes));
    if is_sideways {
        aligned_plane = rotated(aligned_plane, FRAC_PI_2);
    }
    if is_sideways || slant.is_some() {
        turned_right_way_up(aligned_plane, strokes, MAX_DOT_SIZE_IN_LETTER_HEIGHTS)
    } else {
        aligned_plane
    }
}

/// `plane` rotated by 90°, if `label` is a frame that stands on its end. A few letters may not show
/// that, but a frame's cells always run along its text.
pub(super) fn aligned_with_frame(
    plane: AnnotationPlane,
    label: &GraphicLabel,
    strokes: &Strokes,
) -> Option<AnnotationPlane> {
    let bounds = PlaneBounds::from_points(label.polylines.iter().flatten().copied());
    let has_side_at = |x: f64| {
        let side = PlaneBounds::from_points([[x, bounds.min[1]], [x, bounds.max[1]]]);
        let segments = strokes.lines.iter().flat_map(|line| line.windows(2));
        let segment_bounds = segments
            .map(|ends| PlaneBounds::from_points([ends[0], ends[1]].map(|end| plane.project(end))));
        let side_segments =
            segment_bounds.filter(|segment| side.encloses(segment, bounds.length_along(0) / 100.0));
        side_segments.map(|segment| segment.length_along(1)).sum::<f64>()
            > bounds.length_along(1) / 2.0
    };
    let is_on_end = bounds.length_along(1) > 2.0 * bounds.length_along(0)
        && has_side_at(bounds.min[0])
        && has_side_at(bounds.max[0])
        && group_strokes(&label.polylines).len() > 3;
    is_on_end.then(|| {
        turned_right_way_up(
            rotated(plane, FRAC_PI_2),
            strokes,
            MAX_FRAMED_DOT_SIZE_IN_LETTER_HEIGHTS,
        )
    })
}

fn rotated(plane: AnnotationPlane, angle: f64) -> AnnotationPlane {
    let right = plane.right * angle.cos() + plane.up * angle.sin();
    AnnotationPlane::from_normal(plane.origin, plane.normal(), right).unwrap_or(plane)
}

fn turned_right_way_up(
    plane: AnnotationPlane,
    strokes: &Strokes,
    max_dot_size: f64,
) -> AnnotationPlane {
    if is_upside_down(&flattened_shapes(plane, strokes), max_dot_size) {
        rotated(plane, PI)
    } else {
        plane
    }
}

fn flattened_shapes(plane: AnnotationPlane, strokes: &Strokes) -> Vec<Vec<PlanePoint>> {
    strokes
        .shapes()
        .map(|shape| shape.iter().map(|&point| plane.project(point)).collect())
        .collect()
}

/// The short strokes that run at one angle, to the nearest degree, or at right angles to it.
#[derive(Clone, Copy, Default)]
struct AngleBin {
    /// The total length of the strokes at the angle, and of those at right angles to it.
    lengths: [f64; 2],
    /// The sum of each stroke's length times its exact angle, in degrees.
    weighted_angle: f64,
}

impl AngleBin {
    fn total_length(&self) -> f64 {
        self.lengths[0] + self.lengths[1]
    }
}

/// The angle of the letters' stems and bars, if hardly any are level or upright.
fn text_slant_radians(shapes: &[Vec<PlanePoint>]) -> Option<f64> {
    let height = estimate_letter_height(&group_strokes(shapes));
    let mut bin_by_degree = [AngleBin::default(); 90];
    for segment in shapes.iter().flat_map(|shape| shape.windows(2)) {
        let (x, y) = (segment[1][0] - segment[0][0], segment[1][1] - segment[0][1]);
        let length = x.hypot(y);
        if length < 1.5 * height {
            let angle = (y.atan2(x).to_degrees() + 45.5).rem_euclid(180.0);
            let bin = &mut bin_by_degree[angle as usize % 90];
            bin.lengths[usize::from(angle >= 90.0)] += length;
            bin.weighted_angle += length * (angle % 90.0 - 45.5);
        }
    }
    // Hatching runs in one direction, but letters have strokes in two.
    let two_way_bins =
        bin_by_degree.iter().filter(|bin| bin.lengths[0].min(bin.lengths[1]) > height / 2.0);
    let best_bin = two_way_bins.max_by(|a, b| a.total_length().total_cmp(&b.total_length()))?;
    let level_length: f64 = bin_by_degree[44..=46].iter().map(AngleBin::total_length).sum();
    (best_bin.total_length() > 2.0 * level_length)
        .then(|| (best_bin.weighted_angle / best_bin.total_length()).to_radians())
}

/// Whether most letters are wider than they are tall. Upright digits and capitals are taller than
/// they are wide.
fn is_text_sideways(shapes: &[Vec<PlanePoint>]) -> bool {
    let stroke_groups = group_strokes(shapes);
    let height = estimate_letter_height(&stroke_groups);
    let letters = stroke_groups
        .iter()
        .filter(|group| group.corner_count > 6 && group.bounds.longest_side() < 2.4 * height);
    let count_elongated = |axis: usize| {
        let ratios = letters
            .clone()
            .map(|group| group.bounds.length_along(axis) / group.bounds.length_along(1 - axis));
        ratios.filter(|ratio| (1.2..2.2).contains(ratio)).count()
    };
    count_elongated(0) >= 3 && count_elongated(0) > 4 * count_elongated(1)
}

/// Whether the dots are mostly at the top of the letters beside them. Decimal points belong on the
/// baseline.
fn is_upside_down(shapes: &[Vec<PlanePoint>], max_dot_size: f64) -> bool {
    let stroke_groups = group_strokes(shapes);
    let height = estimate_letter_height(&stroke_groups);
    // Single strokes, such as those that fill a leader's dot, are left out.
    let outlines: Vec<_> = stroke_groups
        .into_iter()
        .filter(|group| group.corner_count > 2)
        .map(|group| group.bounds)
        .collect();
    let mut upside_down_score = 0;
    for dot in
        outlines.iter().filter(|outline| outline.longest_side() < max_dot_size * height).take(16)
    {
        for letter in &outlines {
            let has_letter_height = (letter.length_along(1) / height - 1.0).abs() < 0.2;
            if has_letter_height
                && letter.gap_along(dot, 0) < height
                && letter.gap_along(dot, 1) <= height / 10.0
            {
                upside_down_score += if dot.min[1] > letter.min[1] + height / 2.0 { 1 } else { -1 };
            }
        }
    }
    upside_down_score > 0
}
