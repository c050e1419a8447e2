//! The features that requirements control.

use std::sync::Arc;

use hextag_geometry::{Transform, Vector};
use hextag_mbc::Uuid;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::derived::Derived;

/// The ids of the faces and edges of each feature or annotation whose own id does not list them.
pub type EntityIdsByObject = FxHashMap<String, Vec<String>>;

/// The type of a feature, which determines what its position, direction and size mean.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum FeatureType {
    /// The direction is the normal.
    Plane,
    /// Two opposed faces. The direction is the normal of the plane midway; the size is the width.
    Slab,
    /// For this type and the next four types, the direction is the axis and the size a diameter.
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

/// Whether a feature of size is a void in the material, or is made of material.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MaterialSide {
    /// A hole or a slot.
    Internal,
    /// A pin or a tab.
    External,
}

impl MaterialSide {
    pub fn name(self) -> &'static str {
        match self {
            Self::Internal => "internal",
            Self::External => "external",
        }
    }
}

/// What people are told of a feature beyond its name.
#[derive(Debug, Clone)]
pub struct FeatureLabel {
    /// It replaces the name, as `Datum A plane` replaces `Plane #3221`.
    pub text: Option<String>,
    /// `Datum B`, for a feature that keeps the name that the designer gave it.
    pub datum_note: Option<String>,
}

/// One feature, however many faces it has. Its geometry is in millimeters.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Feature {
    /// The feature's id in the model file.
    pub id: String,
    /// The name in the model file, or else one made from the id. Results are matched by it.
    pub name: String,
    pub label: Derived<Option<Box<FeatureLabel>>>,
    pub uuid: Option<Uuid>,
    pub feature_type: FeatureType,
    pub material_side: Option<MaterialSide>,
    pub position: Option<Vector>,
    pub direction: Option<Vector>,
    pub size_mm: Option<f64>,
    /// A cylinder's extent along its axis, centered on its position.
    pub length_mm: Option<f64>,
    /// Half the angle of a cone, or of two opposed faces that are not parallel, in degrees.
    pub half_angle_degrees: Option<f64>,
    /// The diameter of a torus's center line.
    pub major_diameter_mm: Option<f64>,
    /// The center of a face that covers only part of a round surface. It distinguishes two such
    /// faces.
    pub face_center: Option<Vector>,
    /// The greatest distance from a plane's position to its boundary. It distinguishes a face from
    /// a coplanar face that surrounds it.
    pub boundary_radius_mm: Option<f64>,
}

/// Lengths closer than this, in millimeters, are the same.
pub(crate) const COINCIDENCE_TOLERANCE_MM: f64 = 1e-3;

impl Feature {
    /// What to call the feature in anything that a person reads.
    pub fn label(&self) -> &str {
        self.label.0.as_ref().and_then(|label| label.text.as_deref()).unwrap_or(&self.name)
    }

    /// The STEP faces and edges that the feature consists of. Any other feature has only its own id.
    pub fn face_ids(&self) -> impl Iterator<Item = &str> {
        let step_ids =
            Some(self.picked_face_ids().unwrap_or(&self.id)).filter(|ids| ids.starts_with('#'));
        let ids = step_ids.unwrap_or(&self.id);
        ids.split(move |c| c == '+' && step_ids.is_some())
    }

    /// The id for a feature that a user picked on the model: one face, or the two halves of a hole.
    pub fn id_for_picked_faces(faces: &[&str]) -> String {
        format!("face {}", faces.join("+"))
    }

    /// The face ids joined by `+`, if a user picked this feature on the current model.
    pub fn picked_face_ids(&self) -> Option<&str> {
        self.id.strip_prefix("face ")
    }

    /// Whether a user picked this feature on an earlier model, and it has yet to be found in the
    /// current one.
    pub fn was_picked_on_earlier_model(&self) -> bool {
        self.id.contains(" face ")
    }

    /// The ids of the faces and edges that the feature is made of.
    pub fn entity_ids<'a>(&'a self, ids_by_object: &'a EntityIdsByObject) -> Vec<&'a str> {
        // What follows an `@` names one occurrence in an assembly.
        let id = self.id.split('@').next().unwrap_or_default();
        match (self.picked_face_ids(), ids_by_object.get(id)) {
            (Some(picked_faces), _) => picked_faces.split('+').collect(),
            (None, Some(ids)) => ids.iter().map(String::as_str).collect(),
            (None, None) => id.split('+').filter(|id| id.starts_with('#')).collect(),
        }
    }

    /// The faces and edges of `features`, or if they have none, those that their annotation points at.
    pub fn entity_ids_of_site<'a>(
        features: &'a [Arc<Self>],
        annotation_id: Option<&str>,
        ids_by_object: &'a EntityIdsByObject,
    ) -> Vec<&'a str> {
        let mut ids: Vec<_> =
            features.iter().flat_map(|feature| feature.entity_ids(ids_by_object)).collect();
        if ids.is_empty()
            && let Some(frame_id) = annotation_id.and_then(|id| id.split('/').next())
        {
            ids.extend(ids_by_object.get(frame_id).into_iter().flatten().map(String::as_str));
        }
        ids
    }

    /// Whether it is a cylinder, or part of one.
    pub fn is_cylinder(&self) -> bool {
        matches!(self.feature_type, FeatureType::Cylinder | FeatureType::PartialCylinder)
    }

    /// The two ends of a cylinder's axis.
    pub(crate) fn axis_ends(&self) -> Option<[Vector; 2]> {
        let half_length = self.direction? * (self.length_mm? / 2.0);
        Some([self.position? - half_length, self.position? + half_length])
    }

    pub fn apply_transform(&mut self, transform: &Transform) {
        for point in [&mut self.position, &mut self.face_center].into_iter().flatten() {
            *point = transform.transform_point(*point).rounded_to_places(6);
        }
        self.direction = self
            .direction
            .map(|direction| transform.transform_direction(direction).rounded_to_places(9));
    }

    /// Whether the two features are pieces of one cylinder, side by side around its axis.
    pub(crate) fn is_piece_of_same_cylinder(&self, other: &Self) -> bool {
        let shares_surface = || {
            let axis = self.direction?;
            let offset = other.position? - self.position?;
            let mean_length =
                (self.length_mm.unwrap_or(0.0) + other.length_mm.unwrap_or(0.0)) / 2.0;
            Some(
                axis.is_parallel(other.direction?)
                    && (self.size_mm? - other.size_mm?).abs() < COINCIDENCE_TOLERANCE_MM
                    && offset.perpendicular_component(axis).length() < COINCIDENCE_TOLERANCE_MM
                    && offset.dot(axis).abs()
                        < (mean_length - COINCIDENCE_TOLERANCE_MM).max(COINCIDENCE_TOLERANCE_MM),
            )
        };
        self.feature_type == FeatureType::PartialCylinder
            && other.feature_type == self.feature_type
            && shares_surface() == Some(true)
    }

    /// The distance that a dimension between the two features would state, if such a distance is
    /// defined.
    pub(crate) fn distance_to(&self, other: &Self) -> Option<f64> {
        let offset = other.position? - self.position?;
        let is_flat =
            |feature: &Self| matches!(feature.feature_type, FeatureType::Plane | FeatureType::Slab);
        let axis_of = |feature: &Self| {
            let has_axis = matches!(
                feature.feature_type,
                FeatureType::Cylinder
                    | FeatureType::PartialCylinder
                    | FeatureType::Cone
                    | FeatureType::Line
            );
            if has_axis { feature.direction } else { None }
        };
        let (plane, other_feature) = if is_flat(other) { (other, self) } else { (self, other) };
        if is_flat(plane) {
            let normal = plane.direction?;
            let is_parallel =
                !is_flat(other_feature) || normal.is_parallel(other_feature.direction?);
            return is_parallel.then(|| offset.dot(normal).abs());
        }
        Some(
            axis_of(self)
                .or(axis_of(other))
                .map_or(offset, |axis| offset.perpendicular_component(axis))
                .length(),
        )
    }
}
