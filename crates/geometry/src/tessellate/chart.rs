//! The chart of a face: the flat rectangle of parameters in which the face is triangulated.
//!
//! Each parameter is scaled so that one unit is as long as a chord may be. A closed surface is cut
//! open where no point of the boundary lies, whatever seam the file had. A pole is a whole side.

use std::f64::consts::FRAC_PI_2;

use super::MeshFailure;
use super::boundary::{Chord, ChordEnd};
use crate::chord::project_onto_chord;
use crate::discretize::discretize;
use crate::surface::ParameterExtent;
use crate::{MeshTolerance, ParameterDomain, Surface, Vector};

/// The maximum number of units along one side.
const MAX_UNITS_PER_SIDE: usize = 400;
/// How far apart the rows of a grid should be, in multiples of the sag of their chords.
const MIN_ROW_SPACING_PER_SAG: f64 = 10.0;

/// How one parameter of the surface maps to one coordinate of the chart.
pub(super) struct ChartAxis {
    pub extent: ParameterExtent,
    /// The parameter's values at the chart coordinates 0 and `unit_count`.
    span: [f64; 2],
    pub unit_count: usize,
}

impl ChartAxis {
    /// Whether what lies beyond this end is sure to be outside the face.
    pub fn has_margin_at(&self, side: usize) -> bool {
        !self.extent.is_closed && self.extent.poles[side].is_none()
    }

    /// The chart coordinates of the rectangle's two sides. An open side is one unit clear of the
    /// face.
    pub fn limits(&self) -> [f64; 2] {
        let margin = |side| f64::from(u8::from(self.has_margin_at(side)));
        [0.0 - margin(0), self.unit_count as f64 + margin(1)]
    }

    fn coordinate_for(&self, t: f64) -> f64 {
        let fraction = (t - self.span[0]) / (self.span[1] - self.span[0]);
        let fraction = if self.extent.is_closed { fraction.rem_euclid(1.0) } else { fraction };
        // The triangulation refuses numbers that are all but zero.
        if fraction < 1e-30 { 0.0 } else { fraction * self.unit_count as f64 }
    }

    fn parameter_at(&self, x: f64) -> f64 {
        let fraction = x / self.unit_count as f64;
        // Both sides of the cut must give the very same points.
        let fraction = if self.extent.is_closed { fraction.fract() } else { fraction };
        self.extent.wrap_or_clamp(self.span[0] + (self.span[1] - self.span[0]) * fraction)
    }

    /// The signed distance between two chart coordinates, the shorter way around if the axis is
    /// closed.
    fn shortest_step(&self, from: f64, to: f64) -> f64 {
        let unit_count = self.unit_count as f64;
        if self.extent.is_closed {
            to - from - unit_count * ((to - from) / unit_count).round()
        } else {
            to - from
        }
    }
}

/// How the isocurves along one parameter divide into chords. Each value is the greatest over a few
/// isocurves.
#[derive(Clone, Copy, Default)]
struct IsocurveDivision {
    chord_count: usize,
    length: f64,
    /// How far the middle of a chord is from its curve.
    sag: f64,
}

impl IsocurveDivision {
    fn measure(
        surface: &Surface,
        domain: ParameterDomain,
        axis_index: usize,
        tolerance: MeshTolerance,
    ) -> Self {
        // The diagonal of a grid cell deviates by the sum of the deviations of its two sides.
        let tolerance =
            MeshTolerance { max_deviation_mm: tolerance.max_deviation_mm / 2.0, ..tolerance };
        let breakpoints = surface.breakpoints(axis_index, domain[axis_index]);
        let [low, high] = domain[1 - axis_index];
        let mut division = Self::default();
        for other_parameter in [0.02, 0.5, 0.98].map(|fraction| low + (high - low) * fraction) {
            let point = |t| {
                surface.point_at(if axis_index == 0 {
                    [t, other_parameter]
                } else {
                    [other_parameter, t]
                })
            };
            let parameters = discretize(point, &breakpoints, tolerance);
            let mut length = 0.0;
            for ends in parameters.windows(2) {
                let [start, middle, end] = [ends[0], ends[0].midpoint(ends[1]), ends[1]].map(point);
                length += start.distance(end);
                division.sag = division.sag.max(project_onto_chord(middle, start, end).distance);
            }
            division.chord_count = division.chord_count.max(parameters.len() - 1);
            division.length = division.length.max(length);
        }
        division
    }
}

pub(super) struct ParameterChart<'a> {
    pub surface: &'a Surface,
    pub axes: [ChartAxis; 2],
}

impl<'a> ParameterChart<'a> {
    pub fn new(
        surface: &'a Surface,
        extents: [ParameterExtent; 2],
        chords: &[Chord],
        tolerance: MeshTolerance,
    ) -> Result<Self, MeshFailure> {
        let spans = [
            face_parameter_range(&extents[0], chords, 0)?,
            face_parameter_range(&extents[1], chords, 1)?,
        ];
        if surface.is_plane() {
            // One scale for both parameters keeps the triangles well shaped.
            let lengths = [[1.0, 0.0], [0.0, 1.0]]
                .map(|uv| surface.point_at(uv).distance(surface.point_at([0.0; 2])));
            let size = (0..2)
                .map(|axis_index| {
                    (spans[axis_index][1] - spans[axis_index][0]) * lengths[axis_index]
                })
                .fold(0.0, f64::max);
            let span = |axis_index: usize| {
                [spans[axis_index][0], spans[axis_index][0] + size / lengths[axis_index]]
            };
            return Ok(Self {
                surface,
                axes: [0, 1].map(|axis_index| ChartAxis {
                    extent: extents[axis_index],
                    span: span(axis_index),
                    unit_count: 1,
                }),
            });
        }
        let domain = [0, 1].map(|axis_index| {
            if extents[axis_index].is_closed {
                extents[axis_index].range
            } else {
                spans[axis_index]
            }
        });
        let divisions = [0, 1]
            .map(|axis_index| IsocurveDivision::measure(surface, domain, axis_index, tolerance));
        let axes = [0, 1].map(|axis_index| {
            let IsocurveDivision { chord_count: mut count, length, .. } = divisions[axis_index];
            // Rows that are closer together than the sag of their chords would fold, as on a thin
            // ring.
            let max_rows = length / (MIN_ROW_SPACING_PER_SAG * divisions[1 - axis_index].sag);
            if count as f64 > max_rows {
                let relaxed_tolerance = MeshTolerance { max_angle_radians: FRAC_PI_2, ..tolerance };
                count = IsocurveDivision::measure(surface, domain, axis_index, relaxed_tolerance)
                    .chord_count
                    .max(max_rows as usize);
            }
            let min_units = if extents[axis_index].is_closed { 4 } else { 1 };
            ChartAxis {
                extent: extents[axis_index],
                span: spans[axis_index],
                unit_count: count.clamp(min_units, MAX_UNITS_PER_SIDE),
            }
        });
        Ok(Self { surface, axes })
    }

    /// The surface's parameters at a point of the chart.
    pub fn parameters_at(&self, chart_point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis_index| self.axes[axis_index].parameter_at(chart_point[axis_index]))
    }

    /// The point of the chart for the surface's parameters.
    pub fn coordinates_for(&self, parameters: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis_index| self.axes[axis_index].coordinate_for(parameters[axis_index]))
    }

    /// The point in space for a point of the chart.
    pub fn point_at(&self, chart_point: [f64; 2]) -> Vector {
        let pole = self.axes.iter().zip(chart_point).find_map(|(axis, x)| {
            axis.extent.poles[axis.limits().iter().position(|&limit| limit == x)?]
        });
        pole.unwrap_or_else(|| self.surface.point_at(self.parameters_at(chart_point)))
    }

    /// The chords in chart coordinates. A chord that crosses a cut becomes two.
    pub fn chords_in_chart(&self, chords: &[Chord]) -> Vec<Chord> {
        let to_chart = |end: ChordEnd| ChordEnd { uv: self.coordinates_for(end.uv), ..end };
        let chords = chords.iter().map(|chord| chord.map(to_chart));
        chords
            .flat_map(|chord| self.split_at_cut(chord, 0))
            .flat_map(|chord| self.split_at_cut(chord, 1))
            .collect()
    }

    fn split_at_cut(
        &self,
        [from, to]: Chord,
        axis_index: usize,
    ) -> impl Iterator<Item = Chord> + use<> {
        let (axis, other_axis) = (&self.axes[axis_index], &self.axes[1 - axis_index]);
        let unit_count = axis.unit_count as f64;
        let step = axis.shortest_step(from.uv[axis_index], to.uv[axis_index]);
        if !axis.extent.is_closed
            || (to.uv[axis_index] - from.uv[axis_index]).abs() <= unit_count / 2.0
        {
            return [Some([from, to]), None].into_iter().flatten();
        }
        let exit = if step > 0.0 { unit_count } else { 0.0 };
        let fraction = (exit - from.uv[axis_index]) / step;
        let other_coordinate = from.uv[1 - axis_index]
            + other_axis.shortest_step(from.uv[1 - axis_index], to.uv[1 - axis_index]) * fraction;
        // A new point on the edge would leave a crack beside it, so in space the crossing is one of
        // the ends.
        let mut exit_end = if step > 0.0 { from } else { to };
        exit_end.uv[axis_index] = exit;
        exit_end.uv[1 - axis_index] = if other_axis.extent.is_closed {
            other_coordinate.rem_euclid(other_axis.unit_count as f64)
        } else {
            other_coordinate
        };
        let mut entry_end = exit_end;
        entry_end.uv[axis_index] = unit_count - exit;
        [Some([from, exit_end]), Some([entry_end, to])].into_iter().flatten()
    }
}

/// Where to cut a closed parameter open: in a wide gap between the boundary's sorted
/// `parameter_values`.
///
/// In space, a crossing of the cut is put at an end of its chord. That would flip a triangle if it
/// moved the crossing past a chord that runs along the cut, so the cut keeps away from such chords.
fn choose_cut(
    extent: &ParameterExtent,
    chords: &[Chord],
    axis_index: usize,
    mut parameter_values: Vec<f64>,
) -> f64 {
    let period = extent.length();
    let parameter_advance = |[from, to]: &Chord| {
        let step = (to.uv[axis_index] - from.uv[axis_index]).abs();
        step.min(period - step)
    };
    let longest_advance = chords.iter().map(parameter_advance).fold(period * 1e-6, f64::max);
    let along_cut = chords.iter().filter(|chord| parameter_advance(chord) < longest_advance / 4.0);
    let mut along_cut: Vec<_> = along_cut
        .flat_map(|[from, _]| [-period, 0.0, period].map(|shift| from.uv[axis_index] + shift))
        .collect();
    along_cut.sort_by(f64::total_cmp);
    let score_gap = |gap: &[f64]| {
        let middle = gap[0].midpoint(gap[1]);
        let neighbors = &along_cut[along_cut.partition_point(|&t| t < middle).saturating_sub(1)..];
        let clearance =
            neighbors.iter().take(2).map(|t| (t - middle).abs()).fold(longest_advance, f64::min);
        (middle, (gap[1] - gap[0]) * clearance * clearance)
    };
    parameter_values.extend(parameter_values.first().map(|first| first + period));
    let best_gap =
        parameter_values.windows(2).map(score_gap).max_by(|(_, a), (_, b)| a.total_cmp(b));
    best_gap.map_or(extent.range[0], |(middle, _)| middle)
}

/// The range of parameter `axis_index` that holds the face.
fn face_parameter_range(
    extent: &ParameterExtent,
    chords: &[Chord],
    axis_index: usize,
) -> Result<[f64; 2], MeshFailure> {
    let mut parameter_values: Vec<_> =
        chords.iter().flatten().map(|end| end.uv[axis_index]).collect();
    parameter_values.sort_by(f64::total_cmp);
    if extent.is_closed {
        let cut = choose_cut(extent, chords, axis_index, parameter_values);
        return Ok([cut, cut + extent.length()]);
    }
    let end = |side: usize, value: Option<&f64>| {
        if extent.poles[side].is_some() {
            Ok(extent.range[side])
        } else {
            value.copied().ok_or(MeshFailure::Unbounded)
        }
    };
    let (low, high) = (end(0, parameter_values.first())?, end(1, parameter_values.last())?);
    if high - low > 1e-12 * low.abs().max(high.abs()) {
        Ok([low, high])
    } else {
        Err(MeshFailure::NoArea)
    }
}
