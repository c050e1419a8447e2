//! Every dimension of the flange, in millimeters.

use std::f64::consts::TAU;

/// A disc about the Z axis with its back at z = 0. The hub rises from the mounting face.
pub struct Design {
    pub number: &'static str,
    pub name: &'static str,
    pub revision: &'static str,
    /// Distinguishes this revision's document from any other.
    pub uuid: &'static str,
    /// This is added to every entity's id, since an export numbers its entities afresh.
    pub id_offset: usize,
    pub disc_diameter: f64,
    pub disc_thickness: f64,
    pub hub_diameter: f64,
    /// The distance from the back to the end of the hub.
    pub length: f64,
    pub bore: TolerancedSize,
    pub hole: TolerancedSize,
    /// The number of evenly spaced positions on the bolt circle.
    pub hole_position_count: usize,
    /// A position that has no hole.
    pub omitted_hole_index: Option<usize>,
    pub bolt_circle_diameter: f64,
    /// The angle is counterclockwise from X.
    pub first_hole_angle_degrees: f64,
    pub flatness: &'static str,
    pub perpendicularity: &'static str,
    pub position: &'static str,
    /// The parallelism of the back face to the mounting face.
    pub parallelism: Option<&'static str>,
}

/// A diameter with signed deviations. Tolerances are text so that they keep their digits.
#[derive(Clone, Copy)]
pub struct TolerancedSize {
    pub nominal: f64,
    pub upper: &'static str,
    pub lower: &'static str,
}

pub const REVISION_A: Design = Design {
    number: "1A3456",
    name: "Flange",
    revision: "A",
    uuid: "7c0a95e3-41d8-4e6b-b2f7-5d93c8a1e064",
    id_offset: 0,
    disc_diameter: 200.0,
    disc_thickness: 18.0,
    hub_diameter: 116.0,
    length: 38.0,
    bore: TolerancedSize { nominal: 88.0, upper: "0.15", lower: "0" },
    hole: TolerancedSize { nominal: 16.0, upper: "0.3", lower: "-0.1" },
    hole_position_count: 4,
    omitted_hole_index: None,
    bolt_circle_diameter: 160.0,
    first_hole_angle_degrees: -45.0,
    flatness: "0.12",
    perpendicularity: "0.05",
    position: "1.4",
    parallelism: None,
};

pub const REVISION_B: Design = Design {
    revision: "B",
    uuid: "e2b64f18-9c53-4a7d-8e01-36fa7d20c5b9",
    id_offset: 2000,
    bore: TolerancedSize { upper: "0.1", ..REVISION_A.bore },
    omitted_hole_index: Some(2),
    parallelism: Some("0.2"),
    ..REVISION_A
};

impl Design {
    /// The indexes of the positions that have a hole.
    pub fn hole_indexes(&self) -> impl Iterator<Item = usize> {
        (0..self.hole_position_count).filter(|&index| Some(index) != self.omitted_hole_index)
    }

    /// The holes count from 0, clockwise as seen from the hub's side.
    pub fn hole_center(&self, index: usize) -> [f64; 2] {
        let angle = self.first_hole_angle_degrees.to_radians()
            - TAU * index as f64 / self.hole_position_count as f64;
        [angle.cos(), angle.sin()].map(|coordinate| coordinate * self.bolt_circle_diameter / 2.0)
    }
}
