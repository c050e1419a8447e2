//! The features that requirements control.

use hextag_geometry::{Motion, Vector};
use hextag_mbc::Uuid;
use serde::{Deserialize, Serialize};

/// What a feature's position, direction and size mean.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    /// The direction is the normal.
    Plane,
    /// Two opposed faces. The direction is the normal of the plane midway; the size is the width.
    Slab,
    /// For this and the next four, the direction is the axis and the size a diameter.
    Cylinder,
    /// Part of a cylinder: a fillet, or half of a hole.
    PartialCylinder,
    Cone,
    Circle,
    /// The size is the tube's diameter.
    Torus,
    Sphere,
    Line,
    Point,
    #[default]
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Side {
    /// A hole or a slot.
    Internal,
    /// A pin or a tab.
    External,
}

/// One feature, however many faces it has. Its geometry is in millimetres.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Feature {
    /// How the model's file refers to it.
    pub id: String,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uuid: Option<Uuid>,
    pub form: Form,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub side: Option<Side>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub direction: Option<Vector>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<f64>,
    /// A cylinder's extent along its axis, centred on its position.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<f64>,
    /// A cone's, in degrees.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub half_angle: Option<f64>,
    /// The diameter of a torus's centre line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub ring_size: Option<f64>,
    /// The middle of a face that is only part of a round surface. It tells two such parts apart.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub face_middle: Option<Vector>,
    /// How far a plane's boundary gets from its position. It tells a face from one around it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reach: Option<f64>,
}

/// Lengths closer than this, in millimetres, are the same.
pub(crate) const COINCIDENT: f64 = 1e-3;

impl Feature {
    /// The id of a feature that someone has picked: one face, or the halves of one hole.
    pub fn id_of_faces(faces: &[&str]) -> String {
        format!("face {}", faces.join("+"))
    }

    /// The ids of its faces, joined by `+`, if it is such a feature of the present model.
    pub fn faces(&self) -> Option<&str> {
        self.id.strip_prefix("face ")
    }

    /// Whether it was picked on an earlier model, and is still to be found in this one.
    pub fn was_picked(&self) -> bool {
        self.id.contains(" face ")
    }

    pub fn carry(&mut self, motion: &Motion) {
        for point in [&mut self.position, &mut self.face_middle].into_iter().flatten() {
            *point = motion.point(*point).rounded(6);
        }
        self.direction = self.direction.map(|direction| motion.direction(direction).rounded(9));
    }
    /// Whether the two are pieces of one cylinder, side by side around its axis.
    pub(crate) fn completes(&self, other: &Self) -> bool {
        let test = || {
            let (axis, gap) = (self.direction?, other.position? - self.position?);
            let reach = (self.length.unwrap_or(0.0) + other.length.unwrap_or(0.0)) / 2.0;
            Some(
                axis.is_parallel(other.direction?)
                    && (self.size? - other.size?).abs() < COINCIDENT
                    && gap.across(axis).length() < COINCIDENT
                    && gap.dot(axis).abs() < (reach - COINCIDENT).max(COINCIDENT),
            )
        };
        self.form == Form::PartialCylinder && other.form == self.form && test() == Some(true)
    }

    /// The distance that a dimension between the two would state, if they have one.
    pub(crate) fn distance_to(&self, other: &Self) -> Option<f64> {
        let gap = other.position? - self.position?;
        let is_flat = |feature: &Self| matches!(feature.form, Form::Plane | Form::Slab);
        let axis = |feature: &Self| {
            let has_axis = matches!(
                feature.form,
                Form::Cylinder | Form::PartialCylinder | Form::Cone | Form::Line
            );
            feature.direction.filter(|_| has_axis)
        };
        let (plane, rest) = if is_flat(other) { (other, self) } else { (self, other) };
        if is_flat(plane) {
            let normal = plane.direction?;
            let is_parallel = !is_flat(rest) || normal.is_parallel(rest.direction?);
            return is_parallel.then(|| gap.dot(normal).abs());
        }
        Some(axis(self).or(axis(other)).map_or(gap, |axis| gap.across(axis)).length())
    }
}
