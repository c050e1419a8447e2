//! Compares the feature that a geometric tolerance controls with the feature that a size is on.

use std::sync::Arc;

use crate::bill_instance::BillInstance;
use crate::feature::{Feature, FeatureType, MaterialSide};
use crate::kind::CharacteristicKind;
use crate::modifier::Modifier;
use crate::requirement::{DimensionRole, Tolerance};

/// Axes and sizes that differ by less than this, in millimeters, are the same. Programs round them.
pub(crate) const SAME_FEATURE_TOLERANCE_MM: f64 = 0.01;

/// Why a size cannot be that of a tolerance's feature.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SizeConflict {
    /// The model has the two in different places.
    OtherFeature,
    /// The geometry, or the size's ISO 286 class, gives this side instead of the stated one.
    OtherSide(MaterialSide),
}

impl BillInstance<'_> {
    /// Whether this is a geometric tolerance at Ⓜ or Ⓛ.
    pub fn takes_bonus(self) -> bool {
        let requirement = self.requirement();
        requirement.zone().is_some()
            && (requirement.has_modifier(&Modifier::MaximumMaterial)
                || requirement.has_modifier(&Modifier::LeastMaterial))
    }

    /// Whether this is the size of a feature of size. It may still lack limits.
    pub fn is_size(self) -> bool {
        let requirement = self.requirement();
        // A range or a standard deviation of sizes is no size of the feature (ISO 14405-1).
        let is_range_of_sizes = |modifier: &Modifier| matches!(modifier.code(), "SR" | "SQ");
        requirement.dimension().is_some_and(|dimension| dimension.role == DimensionRole::Required)
            && requirement.kind.is_size_dimension_for(self.features())
            && !requirement.modifiers.iter().any(is_range_of_sizes)
    }

    /// Whether this is a dimension with a limit to meet.
    pub fn has_usable_limits(self) -> bool {
        let requirement = self.requirement();
        requirement.dimension().is_some_and(|dimension| dimension.limits() != (None, None))
            && requirement.definition_problem_text().is_none()
    }

    pub(crate) fn is_diameter(self) -> bool {
        matches!(
            self.requirement().kind,
            CharacteristicKind::Diameter | CharacteristicKind::SphericalDiameter
        )
    }

    /// Whether its features are internal or external. `None` unless they all agree.
    pub fn material_side(self) -> Option<MaterialSide> {
        let features = self.features();
        let side = features.first()?.material_side;
        if features.iter().all(|feature| feature.material_side == side) { side } else { None }
    }

    /// The side of a size, from its features or else its ISO 286 class: `H7` is a hole and `h7` a shaft.
    pub fn side_of_size(self) -> Option<MaterialSide> {
        self.material_side().or_else(|| {
            let Some(Tolerance::Fit(class)) = &self.requirement().dimension()?.tolerance else {
                return None;
            };
            match (class.contains(char::is_uppercase), class.contains(char::is_lowercase)) {
                (true, false) => Some(MaterialSide::Internal),
                (false, true) => Some(MaterialSide::External),
                _ => None,
            }
        })
    }

    /// What speaks against `size` giving this tolerance its bonus on `stated_side`.
    pub fn conflict_with_size(
        self,
        size: BillInstance,
        stated_side: Option<MaterialSide>,
    ) -> Option<SizeConflict> {
        let are_elsewhere = !self.features().is_empty()
            && !size.features().is_empty()
            && self.features().iter().all(|feature| {
                size.features()
                    .iter()
                    .all(|size_feature| is_away_from_size_feature(feature, size_feature))
            });
        if are_elsewhere {
            return Some(SizeConflict::OtherFeature);
        }
        let known_sides = [self.material_side(), size.side_of_size()];
        match (stated_side, known_sides) {
            (Some(stated_side), _) => {
                let other_side =
                    known_sides.into_iter().flatten().find(|&side| side != stated_side);
                other_side.map(SizeConflict::OtherSide)
            }
            (None, [Some(a), Some(b)]) if a != b => Some(SizeConflict::OtherFeature),
            (None, _) => None,
        }
    }
}

pub(crate) fn has_axis(feature: &Feature) -> bool {
    matches!(
        feature.feature_type,
        FeatureType::Cylinder | FeatureType::PartialCylinder | FeatureType::Circle
    )
}

/// Whether every feature has a diameter. A cone does not count, since it has every diameter.
pub(crate) fn are_round(features: &[Arc<Feature>]) -> bool {
    features.iter().all(|feature| has_axis(feature) || feature.feature_type == FeatureType::Sphere)
}

pub(crate) fn have_same_size(a: &Feature, b: &Feature) -> bool {
    a.size_mm.zip(b.size_mm).is_some_and(|(a, b)| (a - b).abs() < SAME_FEATURE_TOLERANCE_MM)
}

/// Whether two features have the same axis, center plane or center. `None` if that is not known.
pub(crate) fn have_same_center(a: &Feature, b: &Feature) -> Option<bool> {
    let offset = b.position? - a.position?;
    let distance = match (a.feature_type, b.feature_type) {
        (FeatureType::Sphere, FeatureType::Sphere) => offset.length(),
        (FeatureType::Slab, FeatureType::Slab) => offset.dot(a.direction?).abs(),
        _ if has_axis(a) && has_axis(b) => offset.perpendicular_component(a.direction?).length(),
        _ => return None,
    };
    let is_aligned =
        a.feature_type == FeatureType::Sphere || a.direction?.is_parallel(b.direction?);
    Some(is_aligned && distance < SAME_FEATURE_TOLERANCE_MM)
}

/// Whether two features with different ids are one surface, such as a hole and its edge.
pub(crate) fn is_same_surface(a: &Feature, b: &Feature) -> bool {
    let Some((a_position, b_position)) = a.position.zip(b.position) else { return false };
    let [a_length, b_length] = [a, b].map(|feature| feature.length_mm.unwrap_or(0.0));
    // An edge is at the end of its cylinder, but two cylinders that only meet are two features.
    let margin = if a_length > 0.0 && b_length > 0.0 { -1.0 } else { 1.0 };
    let max_distance = (a_length + b_length) / 2.0 + margin * SAME_FEATURE_TOLERANCE_MM;
    have_same_size(a, b)
        && have_same_center(a, b) == Some(true)
        && a_position.distance(b_position) < max_distance
        && a.material_side.zip(b.material_side).is_none_or(|(a, b)| a == b)
}

fn is_away_from_size_feature(feature: &Feature, size_feature: &Feature) -> bool {
    let is_flat = matches!(size_feature.feature_type, FeatureType::Plane | FeatureType::Slab);
    feature.feature_type == FeatureType::Cylinder && is_flat
        || have_same_center(feature, size_feature) == Some(false)
}
