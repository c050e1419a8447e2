//! The graphic that is being built for one display, and helpers for its 2D coordinates.

use std::f64::consts::TAU;

use hextag_diagnostic::Diagnostic;
use hextag_presentation::{AnnotationGraphic, PlaneBounds, PlanePoint};
use hextag_xml::Node;

use crate::codes;
use crate::elements::{element_error, is_attribute_true, required_child};
use crate::units::{MAX_COORDINATE_MM, parse_floats};

const SEGMENTS_PER_CIRCLE: f64 = 48.0;

pub(super) struct Canvas {
    pub graphic: AnnotationGraphic,
    /// Millimeters per length unit of the file.
    pub mm_per_unit: f64,
    /// The rectangular frames that have been drawn so far.
    pub frame_rectangles: Vec<PlaneBounds>,
}

impl Canvas {
    /// Adds a line outside the label, such as a leader.
    pub fn add_line(&mut self, points: impl IntoIterator<Item = PlanePoint>) {
        let plane = self.graphic.plane;
        self.graphic
            .polylines
            .push(points.into_iter().map(|point| plane.to_model_point(point)).collect());
    }

    /// Breaks the lines where they cross `label`. QIF stores a dimension line unbroken, even where
    /// text lies on it.
    pub fn break_lines_around(&mut self, label: PlaneBounds, margin: f64) {
        let plane = self.graphic.plane;
        let mut kept_lines = Vec::new();
        for line in std::mem::take(&mut self.graphic.polylines) {
            let mut unbroken_line = Vec::from_iter(line.first().copied());
            for segment in line.windows(2) {
                let [start, end] = [segment[0], segment[1]].map(|point| plane.project(point));
                let (mut entry_fraction, mut exit_fraction) = (0.0_f64, 1.0_f64);
                for axis in 0..2 {
                    // A line along a frame's edge stays.
                    let sides = [label.min[axis] - margin + 1e-9, label.max[axis] + margin - 1e-9];
                    let [to_min_side, to_max_side] =
                        sides.map(|side| (side - start[axis]) / (end[axis] - start[axis]));
                    (entry_fraction, exit_fraction) = (
                        entry_fraction.max(to_min_side.min(to_max_side)),
                        exit_fraction.min(to_min_side.max(to_max_side)),
                    );
                }
                let point_at = |fraction: f64| segment[0] + (segment[1] - segment[0]) * fraction;
                if exit_fraction - entry_fraction > 1e-6 {
                    if entry_fraction > 0.0 {
                        unbroken_line.push(point_at(entry_fraction));
                    }
                    kept_lines.push(std::mem::take(&mut unbroken_line));
                    if exit_fraction < 1.0 {
                        unbroken_line.push(point_at(exit_fraction));
                    }
                }
                unbroken_line.push(segment[1]);
            }
            kept_lines.push(unbroken_line);
        }
        kept_lines.retain(|line| line.len() > 1);
        self.graphic.polylines = kept_lines;
    }

    /// Fills a convex shape outside the label, such as an arrowhead.
    pub fn fill_convex(&mut self, corners: &[PlanePoint]) {
        let plane = self.graphic.plane;
        let fan = corners.windows(2).skip(1).map(|pair| [corners[0], pair[0], pair[1]]);
        self.graphic
            .triangles
            .extend(fan.map(|corners| corners.map(|point| plane.to_model_point(point))));
    }
}

pub(super) fn is_valid_coordinate(number: f64) -> bool {
    number.abs() < MAX_COORDINATE_MM
}

pub(super) fn read_scaled_numbers<const N: usize>(
    node: Node,
    mm_per_unit: f64,
) -> Result<[f64; N], Diagnostic> {
    (parse_floats(node).map(|numbers| numbers.map(|number| number * mm_per_unit)))
        .filter(|numbers| numbers.iter().copied().all(is_valid_coordinate))
        .ok_or_else(|| {
            element_error(
                codes::INVALID_VALUE,
                node,
                "lacks a number, or has one that is out of range",
            )
        })
}

pub(super) fn read_point(
    parent: Node,
    name: &str,
    mm_per_unit: f64,
) -> Result<PlanePoint, Diagnostic> {
    read_scaled_numbers(required_child(parent, name)?, mm_per_unit)
}

pub(super) fn read_length(parent: Node, name: &str, mm_per_unit: f64) -> Result<f64, Diagnostic> {
    read_scaled_numbers(required_child(parent, name)?, mm_per_unit).map(|[length]| length)
}

/// A frame's boolean attributes are true unless the file says otherwise.
pub(super) fn is_attribute_true_or_absent(node: Node, attribute: &str) -> bool {
    node.attribute(attribute).is_none() || is_attribute_true(node, attribute)
}

pub(super) fn distance(a: PlanePoint, b: PlanePoint) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The direction from one point to another, in radians.
pub(super) fn angle_towards(from: PlanePoint, to: PlanePoint) -> f64 {
    (to[1] - from[1]).atan2(to[0] - from[0])
}

pub(super) fn arc_points(
    center: PlanePoint,
    radius: f64,
    start_radians: f64,
    sweep_radians: f64,
) -> Vec<PlanePoint> {
    let step_count =
        (sweep_radians.abs() / TAU * SEGMENTS_PER_CIRCLE).ceil().clamp(1.0, SEGMENTS_PER_CIRCLE);
    let point = |step| {
        let (sine, cosine) =
            (start_radians + sweep_radians * f64::from(step) / step_count).sin_cos();
        [center[0] + radius * cosine, center[1] + radius * sine]
    };
    (0..=step_count as u32).map(point).collect()
}

pub(super) fn circle_points(center: PlanePoint, radius: f64) -> Vec<PlanePoint> {
    arc_points(center, radius, 0.0, TAU)
}
