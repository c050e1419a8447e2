//! A face's boundary as chords with their parameters on its surface.

use rustc_hash::FxHashMap;

use super::MeshFailure;
use crate::discretize::discretize;
use crate::surface::{ParameterExtent, SurfaceProjector};
use crate::{MeshTolerance, ParameterDomain, Surface, Vector};

/// A point this near to a pole, as a fraction of the face's size, is on the pole.
const MAX_POLE_DISTANCE_FRACTION: f64 = 1e-4;
/// The widest gap between edges that is bridged, as a fraction of the face's size.
const MAX_GAP_FRACTION: f64 = 0.01;
const MAX_LOOSE_ENDS: usize = 2000;

#[derive(Debug, Clone, Copy)]
pub(super) struct ChordEnd {
    pub position: Vector,
    /// The surface's parameters there. After `ParameterChart::chords_in_chart`, the chart's
    /// coordinates.
    pub uv: [f64; 2],
}

/// A chord of the boundary. Seen from outside, the face lies to its left.
pub(super) type Chord = [ChordEnd; 2];

/// The sides of a parameter domain that are neither a seam nor a pole, as polylines.
pub(super) fn domain_sides(
    surface: &Surface,
    domain: ParameterDomain,
    tolerance: MeshTolerance,
) -> Vec<Vec<Vector>> {
    let extents = surface.extents();
    let is_full_period = |i: usize| {
        extents[i].is_closed && domain[i][1] - domain[i][0] > extents[i].length() * (1.0 - 1e-6)
    };
    let mut paths = Vec::new();
    for (i, end) in
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|&(i, _)| !is_full_period(i))
    {
        let fixed_parameter = domain[i][end];
        let point =
            |t| surface.point_at(if i == 0 { [fixed_parameter, t] } else { [t, fixed_parameter] });
        let parameters = discretize(point, &surface.breakpoints(1 - i, domain[1 - i]), tolerance);
        let mut path: Vec<_> = parameters.into_iter().map(point).collect();
        if is_full_period(1 - i) {
            path.pop();
            path.push(path[0]);
        }
        if (i == end) != surface.is_reversed() {
            path.reverse();
        }
        paths.push(path);
    }
    // At a pole a side shrinks to a point, which would only mislead the choice of a sphere's axis.
    let size = Vector::bounding_diagonal(paths.iter().flatten().copied());
    paths.retain(|path| {
        let length = Vector::bounding_diagonal(path.iter().copied());
        length.is_nan() || length > 1e-9 * size.max(1.0)
    });
    paths
}

/// The chords of `paths`. A pole that a path reaches is moved in `extents` to that path's exact
/// point.
pub(super) fn project_paths(
    surface: &Surface,
    extents: &mut [ParameterExtent; 2],
    paths: &[Vec<Vector>],
) -> Result<Vec<Chord>, MeshFailure> {
    if paths
        .iter()
        .any(|path| path.is_empty() || !path.iter().all(|point| point.is_plausible_point()))
    {
        return Err(MeshFailure::OutOfRange);
    }
    let size = Vector::bounding_diagonal(paths.iter().flatten().copied());
    let mut projector = SurfaceProjector::new(surface, *extents);
    let mut index_by_position = FxHashMap::default();
    let mut ends = Vec::new();
    let mut chord_indexes = Vec::new();
    for path in paths {
        let mut index_of = |&position: &Vector| {
            *index_by_position.entry(position.to_bits()).or_insert_with(|| {
                ends.push(ChordEnd { position, uv: projector.project(position) });
                ends.len() - 1
            })
        };
        let indexes: Vec<_> = path.iter().map(&mut index_of).collect();
        chord_indexes.extend(
            indexes.windows(2).map(|pair| [pair[0], pair[1]]).filter(|[from, to]| from != to),
        );
    }
    if ends.iter().any(|end| !end.uv.iter().all(|t| t.is_finite())) {
        return Err(MeshFailure::OutOfRange);
    }
    bridge_gaps(&ends, &mut chord_indexes, size)?;
    let chords = chord_indexes.into_iter().map(|pair| pair.map(|i| ends[i]));
    Ok(chords
        .filter_map(|chord| snap_to_poles(chord, extents, size * MAX_POLE_DISTANCE_FRACTION))
        .collect())
}

/// Joins each loose end to the nearest other, for edges that meet without sharing a vertex.
fn bridge_gaps(
    ends: &[ChordEnd],
    chord_indexes: &mut Vec<[usize; 2]>,
    size: f64,
) -> Result<(), MeshFailure> {
    let mut is_end_unconnected = vec![false; ends.len()];
    for &end in chord_indexes.iter().flatten() {
        is_end_unconnected[end] ^= true;
    }
    let mut loose_ends: Vec<_> = (0..ends.len()).filter(|&end| is_end_unconnected[end]).collect();
    if loose_ends.len() > MAX_LOOSE_ENDS {
        return Err(MeshFailure::OpenBoundary);
    }
    let mut has_incoming_chord = vec![false; ends.len()];
    for &[_, to] in chord_indexes.iter() {
        has_incoming_chord[to] = true;
    }
    while let Some(end) = loose_ends.pop() {
        let gaps =
            loose_ends.iter().map(|&other| ends[other].position.distance(ends[end].position));
        let nearest_gap = gaps.enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b));
        let (nearest_index, gap) = nearest_gap
            .filter(|(_, gap)| *gap <= size * MAX_GAP_FRACTION)
            .ok_or(MeshFailure::OpenBoundary)?;
        let other = loose_ends.swap_remove(nearest_index);
        if gap > size * 1e-7 {
            chord_indexes.push(if has_incoming_chord[end] { [end, other] } else { [other, end] });
        } else {
            // So short a chord would point anywhere, and might cross its neighbors.
            for index in chord_indexes.iter_mut().flatten() {
                if *index == end {
                    *index = other;
                }
            }
        }
    }
    Ok(())
}

/// Moves each end of `chord` that is at a pole onto it. `None` if both ends are at the same pole.
///
/// One parameter is arbitrary at a pole, so there the chord keeps the value of its other end.
fn snap_to_poles(
    mut chord: Chord,
    extents: &mut [ParameterExtent; 2],
    max_distance: f64,
) -> Option<Chord> {
    let poles = [0, 1].map(|end| {
        let (this_end, other_end) = (chord[end], chord[1 - end]);
        let is_at_pole = |&(i, side): &(usize, usize)| {
            extents[i].poles[side]
                .is_some_and(|pole| pole.distance(this_end.position) <= max_distance)
        };
        // Both poles of a horn torus are one point.
        let parameter_distance =
            |&(i, side): &(usize, usize)| (extents[i].range[side] - other_end.uv[i]).abs();
        [(0, 0), (0, 1), (1, 0), (1, 1)]
            .into_iter()
            .filter(is_at_pole)
            .min_by(|a, b| parameter_distance(a).total_cmp(&parameter_distance(b)))
    });
    if poles[0].is_some() && poles[0] == poles[1] {
        return None;
    }
    for (end, pole) in poles.into_iter().enumerate() {
        if let Some((i, side)) = pole {
            chord[end].uv[i] = extents[i].range[side];
            chord[end].uv[1 - i] = chord[1 - end].uv[1 - i];
            extents[i].poles[side] = Some(chord[end].position);
        }
    }
    Some(chord)
}
