//! Chords: the straight segments that stand in for a curve.

use crate::Vector;

/// The point of a chord that is nearest to some other point.
pub(crate) struct ChordProjection {
    /// How far along the chord the point is, from 0 at the start to 1 at the end.
    pub fraction: f64,
    /// How far the point is from the other point.
    pub distance: f64,
}

pub(crate) fn project_onto_chord(point: Vector, start: Vector, end: Vector) -> ChordProjection {
    let chord = end - start;
    let fraction =
        ((point - start).dot(chord) / chord.dot(chord).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    ChordProjection { fraction, distance: point.distance(start + chord * fraction) }
}
