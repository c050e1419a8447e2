//! Dividing a curve into as few chords as a mesh tolerance allows.

use crate::chord::project_onto_chord;
use crate::{MeshTolerance, Vector};

/// The maximum number of chords in one smooth span of a curve, not counting later splits of those
/// that deviate.
const MAX_CHORDS: f64 = 4096.0;
/// A tangent that jumps by more radians than this makes a corner, which is kept.
const MIN_CORNER_RADIANS: f64 = 0.02;
/// How many times the tolerance a chord's middle may deviate. Curvature is estimated from samples,
/// which can put every chord of a circle 0.3% over; splitting them all would double their number.
const MAX_DEVIATION_RATIO: f64 = 1.005;

/// Parameters that are close enough together to show the shape of a curve with these breakpoints.
pub(crate) fn sample_parameters(breakpoints: &[f64]) -> Vec<f64> {
    let samples_per_span = (24 / breakpoints.len().saturating_sub(1).max(1)).max(4);
    let sample_span = |span: &[f64]| {
        let (start, step) = (span[0], (span[1] - span[0]) / samples_per_span as f64);
        (0..samples_per_span).map(move |i| start + step * i as f64)
    };
    breakpoints.windows(2).flat_map(sample_span).chain(breakpoints.last().copied()).collect()
}

/// Returns, in ascending order, `low`, the distinct `candidates` that lie clearly between `low` and
/// `high`, and `high`.
pub(crate) fn breakpoints_within(mut candidates: Vec<f64>, [low, high]: [f64; 2]) -> Vec<f64> {
    let margin = (high - low) * 1e-7;
    candidates.retain(|&t| low + margin < t && t < high - margin);
    candidates.sort_by(f64::total_cmp);
    candidates.dedup_by(|next, previous| *next - *previous < margin);
    [vec![low], candidates, vec![high]].concat()
}

fn angle_between(a: Vector, b: Vector) -> f64 {
    a.cross(b).length().atan2(a.dot(b) + 0.0)
}

/// Divides `curve` into chords, and returns the parameters of their ends. The curve must be smooth
/// between its `breakpoints`, of which there must be at least two.
pub(crate) fn discretize(
    curve: impl Fn(f64) -> Vector,
    breakpoints: &[f64],
    tolerance: MeshTolerance,
) -> Vec<f64> {
    let is_corner = |i: usize| {
        let point = curve(breakpoints[i]);
        let point_toward =
            |neighbor: f64| curve(breakpoints[i] + (neighbor - breakpoints[i]) * 1e-3);
        angle_between(
            point - point_toward(breakpoints[i - 1]),
            point_toward(breakpoints[i + 1]) - point,
        ) > MIN_CORNER_RADIANS
    };
    let mut chord_ends = vec![breakpoints[0]];
    let mut first = 0;
    for last in (1..breakpoints.len()).filter(|&i| i + 1 == breakpoints.len() || is_corner(i)) {
        let parameters = sample_parameters(&breakpoints[first..=last]);
        let points: Vec<_> = parameters.iter().map(|&t| curve(t)).collect();
        let mut pending_ends =
            distribute_chords(&parameters, &chords_needed_per_span(&points, tolerance));
        pending_ends.reverse();
        // Even distribution lets a chord deviate where a straight span runs into a bend, so each
        // chord is checked, and split at its worst sample.
        let mut start = breakpoints[first];
        while let Some(&end) = pending_ends.last() {
            let (from, to) = (curve(start), curve(end));
            let inner_samples = parameters.partition_point(|&t| t <= start)
                ..parameters.partition_point(|&t| t < end);
            let worst_sample = inner_samples
                .map(|i| (parameters[i], project_onto_chord(points[i], from, to).distance))
                .filter(|(_, deviation)| *deviation > tolerance.max_deviation_mm)
                .max_by(|(_, a), (_, b)| a.total_cmp(b));
            match worst_sample {
                Some((t, _)) => pending_ends.push(t),
                None => {
                    // A chord's worst point is near its middle, which may lie between samples. One
                    // split is enough: each half deviates about a quarter as much.
                    let middle = start.midpoint(end);
                    let deviation = project_onto_chord(curve(middle), from, to).distance;
                    if deviation > tolerance.max_deviation_mm * MAX_DEVIATION_RATIO {
                        chord_ends.push(middle);
                    }
                    chord_ends.extend(pending_ends.pop());
                    start = end;
                }
            }
        }
        first = last;
    }
    chord_ends
}

/// How many chords, as a fraction, the curve needs between each two consecutive `points`.
fn chords_needed_per_span(points: &[Vector], tolerance: MeshTolerance) -> Vec<f64> {
    let chords: Vec<_> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let curvature = |pair: &[Vector]| {
        let length = (pair[0].length() + pair[1].length()) / 2.0;
        // Between points that all but coincide, a direction is only noise.
        if length > 1e-8 { angle_between(pair[0], pair[1]) / length } else { 0.0 }
    };
    let curvatures: Vec<_> = chords.windows(2).map(curvature).collect();
    let count_for_chord = |(i, chord): (usize, &Vector)| {
        let neighbors = [i.saturating_sub(1), i.min(curvatures.len() - 1)];
        let curvature = (curvatures[neighbors[0]] + curvatures[neighbors[1]]) / 2.0;
        // An arc of length l lies l²κ/8 from its chord.
        chord.length()
            * (curvature / tolerance.max_angle_radians)
                .max((curvature / (8.0 * tolerance.max_deviation_mm)).sqrt())
    };
    chords.iter().enumerate().map(count_for_chord).collect()
}

/// The end parameters of chords that each cover an equal part of the total of `chords_per_span`.
fn distribute_chords(parameters: &[f64], chords_per_span: &[f64]) -> Vec<f64> {
    let total: f64 = chords_per_span.iter().sum();
    // Two shallow arcs with the same ends must still enclose something.
    let min_count = if total > 0.05 { 2.0 } else { 1.0 };
    let count =
        if total.is_finite() { (total - 1e-6).ceil().clamp(min_count, MAX_CHORDS) } else { 1.0 };
    let mut ends = Vec::new();
    let mut chords_before = 0.0;
    for (span, span_chords) in parameters.windows(2).zip(chords_per_span) {
        for chord_number in ends.len() + 1..count as usize {
            let chords_into_span = total * chord_number as f64 / count - chords_before;
            if chords_into_span >= *span_chords {
                break;
            }
            ends.push(span[0] + (span[1] - span[0]) * chords_into_span / span_chords);
        }
        chords_before += span_chords;
    }
    ends.extend(parameters.last());
    ends
}
