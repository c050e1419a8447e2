//! What a DIMENSION measures, from its definition points.

use std::f64::consts::{PI, TAU};

use kurbo::{Line, Point, Vec2};

use crate::curves::{elliptic_arc, polyline};
use crate::leaders::add_arrowhead;
use crate::plot::{Plot, THIN_LINE};
use crate::record::Record;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum DimensionType {
    Length,
    Angle,
    Diameter,
    Radius,
}

pub(crate) struct DimensionGeometry {
    pub dimension_type: DimensionType,
    /// In drawing units, or in degrees.
    pub measurement: f64,
    /// The points of the part that are measured.
    pub anchors: Vec<Point>,
    /// The lines and arrows, for a file that does not draw them.
    pub lines: Plot,
    pub text_direction: Vec2,
}

impl DimensionGeometry {
    /// `None` for a type that is known only by its picture, such as an arc's length.
    pub fn from_record(record: &Record, arrow_size: f64) -> Option<Self> {
        let [p10, p13, p14, p15] = [10, 13, 14, 15].map(|code| record.point(code));
        if record.type_name != "DIMENSION" {
            return None;
        }
        Some(match record.integer(70) & 7 {
            0 => Self::linear([p13, p14], Vec2::from_angle(record.radians(50)), p10, arrow_size),
            1 => Self::linear([p13, p14], Vec2::from_angle((p14 - p13).atan2()), p10, arrow_size),
            2 => {
                let vertex = Line::new(p13, p14).crossing_point(Line::new(p15, p10))?;
                let (a, b) = (p14 - p13, p10 - p15);
                Self::angular(vertex, &[a, -a, b, -b], record.point(16), vec![p14, p10], arrow_size)
            }
            3 => Self::radial(DimensionType::Diameter, [p10, p15], arrow_size),
            4 => Self::radial(DimensionType::Radius, [p10, p15], arrow_size),
            5 => Self::angular(p15, &[p13 - p15, p14 - p15], p10, vec![p13, p14], arrow_size),
            6 => {
                let is_x_ordinate = record.has_flag(70, 64);
                // Group 51 is the negative of the angle of the ordinates' x axis.
                let x_axis = Vec2::from_angle(-record.radians(51));
                let axis = if is_x_ordinate { x_axis } else { x_axis.turn_90() };
                let mut lines = Plot::default();
                lines.add_stroke(polyline(&[p13, p14]), THIN_LINE);
                let measurement = (p13 - p10).dot(axis).abs();
                Self {
                    dimension_type: DimensionType::Length,
                    measurement,
                    anchors: vec![p13],
                    lines,
                    text_direction: axis.turn_90(),
                }
            }
            _ => return None,
        })
    }

    fn linear(
        anchors: [Point; 2],
        direction: Vec2,
        on_dimension_line: Point,
        arrow_size: f64,
    ) -> Self {
        let ends = anchors.map(|anchor| {
            on_dimension_line + direction * (anchor - on_dimension_line).dot(direction)
        });
        let mut lines = Plot::default();
        for line in [[anchors[0], ends[0]], ends, [anchors[1], ends[1]]] {
            lines.add_stroke(polyline(&line), THIN_LINE);
        }
        add_arrowhead(&mut lines, ends[0], ends[1], arrow_size);
        add_arrowhead(&mut lines, ends[1], ends[0], arrow_size);
        let measurement = ends[0].distance(ends[1]);
        Self {
            dimension_type: DimensionType::Length,
            measurement,
            anchors: anchors.into(),
            lines,
            text_direction: direction,
        }
    }

    fn radial(
        dimension_type: DimensionType,
        [far_point, on_circle]: [Point; 2],
        arrow_size: f64,
    ) -> Self {
        let mut lines = Plot::default();
        lines.add_stroke(polyline(&[far_point, on_circle]), THIN_LINE);
        add_arrowhead(&mut lines, on_circle, far_point, arrow_size);
        // The center stays the same when the dimension is turned around its circle.
        let center = if dimension_type == DimensionType::Diameter {
            far_point.midpoint(on_circle)
        } else {
            far_point
        };
        let measurement = far_point.distance(on_circle);
        Self {
            dimension_type,
            measurement,
            anchors: vec![center],
            lines,
            text_direction: Vec2::new(1.0, 0.0),
        }
    }

    /// The angle is the sector between two of `rays` that has `on_arc` in it.
    fn angular(
        vertex: Point,
        rays: &[Vec2],
        on_arc: Point,
        anchors: Vec<Point>,
        arrow_size: f64,
    ) -> Self {
        let middle = (on_arc - vertex).atan2();
        let turn_to_nearest_ray = |sense: f64| {
            rays.iter()
                .map(|ray| (sense * (ray.atan2() - middle)).rem_euclid(TAU))
                .fold(TAU, f64::min)
        };
        let (start, end) = (middle - turn_to_nearest_ray(-1.0), middle + turn_to_nearest_ray(1.0));
        let radius = vertex.distance(on_arc);
        let mut lines = Plot::default();
        lines.add_stroke(elliptic_arc(vertex, Vec2::new(radius, 0.0), 1.0, start, end), THIN_LINE);
        for (angle, turn) in [(start, PI / 2.0), (end, -PI / 2.0)] {
            let tip = vertex + Vec2::from_angle(angle) * radius;
            add_arrowhead(&mut lines, tip, tip + Vec2::from_angle(angle + turn), arrow_size);
        }
        let measurement = (end - start).to_degrees();
        Self {
            dimension_type: DimensionType::Angle,
            measurement,
            anchors,
            lines,
            text_direction: Vec2::new(1.0, 0.0),
        }
    }
}
