//! Which of the faces that a size is attached to have that size.

use std::ops::RangeInclusive;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    CharacteristicKind, Decimal, Feature, FeatureType, QuantityKind, Requirement, group_into_sites,
};

use super::StepReader;
use super::aspect::AspectGeometry;
use super::feature_of_size::{
    CONTACT_TOLERANCE_MM, MAX_FEATURES_TO_PAIR, adjoins_bore, bore_faces, is_hole_end,
};
use super::geometry_item::GeometryItem;
use super::layout::{ItemGroup, LENGTH_TOLERANCE_MM, group_by_surface, without_edges_if_any_face};
use crate::codes;

/// The values that a dimension states, in millimeters or degrees.
pub(super) struct DimensionRange {
    /// The range that spans the nominal and the limits. The model may have any value in it.
    pub stated_values: RangeInclusive<f64>,
    /// Like `stated_values`, but open on the side where a `MAX` or a `MIN` has no limit.
    pub allowed_values: RangeInclusive<f64>,
}

impl DimensionRange {
    pub fn from_requirement(requirement: &Requirement) -> Option<Self> {
        // A range or a standard deviation of sizes is no size of the feature (ISO 14405-1).
        let is_range_of_sizes =
            requirement.modifiers.iter().any(|modifier| matches!(modifier.code(), "SR" | "SQ"));
        if is_range_of_sizes {
            return None;
        }
        let dimension = requirement.dimension()?;
        let factor = dimension.unit.si_factor().to_f64();
        let scale = if dimension.unit.quantity_kind() == QuantityKind::Angle {
            factor.to_degrees()
        } else {
            factor * 1000.0
        };
        let (lower, upper) = dimension.limits();
        let values =
            [&lower, &dimension.nominal, &upper].map(|value| value.as_ref().map(Decimal::to_f64));
        let values = || values.iter().flatten().map(|value| value.abs() * scale);
        let (low, high) = (values().reduce(f64::min)?, values().reduce(f64::max)?);
        // A lone value may have been rounded for its callout.
        let slack = CONTACT_TOLERANCE_MM + if low == high { high / 100.0 } else { 0.0 };
        let (low, high) = (low - slack, high + slack);
        let allowed_values = match (lower, upper) {
            (None, Some(_)) => 0.0..=high,
            (Some(_), None) => low..=f64::MAX,
            _ => low..=high,
        };
        Some(Self { stated_values: low..=high, allowed_values })
    }
}

/// Each diameter that a round face has, or each radius if that is what `kind` measures.
pub(super) fn diameters_or_radii(
    kind: CharacteristicKind,
    size: Option<f64>,
    major_diameter: Option<f64>,
) -> impl Iterator<Item = f64> {
    let factor = if matches!(kind, CharacteristicKind::Radius | CharacteristicKind::SphericalRadius)
    {
        0.5
    } else {
        1.0
    };
    let ring_diameters =
        size.zip(major_diameter).into_iter().flat_map(|(tube_diameter, major_diameter)| {
            [major_diameter, major_diameter - tube_diameter, major_diameter + tube_diameter]
        });
    size.into_iter().chain(ring_diameters).map(move |diameter| diameter * factor)
}

/// The groups that have the stated diameter or radius, if there are any. A hole may be listed with
/// its bottom or its counterbore, which do not have that size.
pub(super) fn groups_with_stated_diameter_or_radius(
    requirement: &Requirement,
    groups: Vec<ItemGroup>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<ItemGroup> {
    let Some(dimension_range) = DimensionRange::from_requirement(requirement) else {
        return groups;
    };
    // A cone has every diameter at some height, so its size is ignored.
    let has_size_in = |group: &ItemGroup, range: &RangeInclusive<f64>| {
        let size =
            if group[0].feature_type == FeatureType::Cone { None } else { group[0].diameter };
        diameters_or_radii(requirement.kind, size, group[0].major_diameter)
            .any(|size| range.contains(&size))
    };
    let mut ranges = [&dimension_range.stated_values, &dimension_range.allowed_values].into_iter();
    let Some(range) = ranges.find(|range| groups.iter().any(|group| has_size_in(group, range)))
    else {
        return groups_without_matching_size(&dimension_range, requirement.kind, groups);
    };
    // `R0.2 MAX` is meant for every smaller fillet, but `⌀8 MIN` does not cover a counterbore.
    let range = if requirement.kind == CharacteristicKind::Radius {
        &dimension_range.allowed_values
    } else {
        range
    };
    let (mut kept_groups, other_groups): (Vec<_>, Vec<_>) =
        groups.into_iter().partition(|group| has_size_in(group, range));
    let sized_items: ItemGroup =
        kept_groups.iter().flatten().take(MAX_FEATURES_TO_PAIR).cloned().collect();
    let mut left_out_count = 0;
    for other in other_groups {
        let adjoins = |sized_item: &GeometryItem| {
            other[0].is_coaxial(sized_item) && !sized_item.has_axial_gap_to(&other[0])
                || adjoins_bore(&other[0], sized_item)
        };
        if sized_items.iter().any(|sized_item| adjoins(sized_item)) {
            continue;
        }
        // A blend that is a spline has a radius too, though the file does not give it.
        if other[0].feature_type == FeatureType::Other
            || has_size_in(&other, &dimension_range.allowed_values)
        {
            kept_groups.push(other);
        } else {
            left_out_count += 1;
        }
    }
    if left_out_count > 0 {
        let message = format!(
            "{left_out_count} of the features that it is attached to do not have its size, and were left out"
        );
        warnings.push(Diagnostic::warning(codes::DOUBTFUL_ATTACHMENT, message));
    }
    kept_groups
}

/// The groups to keep when none has the size: the cones whose rims may have it, or else the holes
/// without their bottoms.
fn groups_without_matching_size(
    dimension_range: &DimensionRange,
    kind: CharacteristicKind,
    mut groups: Vec<ItemGroup>,
) -> Vec<ItemGroup> {
    let has_rim = |cone: &GeometryItem| {
        let radii = cone.origin.zip(cone.axis).into_iter().flat_map(|(origin, axis)| {
            cone.outline_points()
                .map(move |point| (point - origin).perpendicular_component(axis).length())
        });
        radii
            .flat_map(|radius| diameters_or_radii(kind, Some(2.0 * radius), None))
            .any(|size| dimension_range.stated_values.contains(&size))
    };
    let cones = groups
        .iter()
        .flatten()
        .filter(|item| item.feature_type == FeatureType::Cone && has_rim(item));
    let cones: ItemGroup = cones.take(MAX_FEATURES_TO_PAIR).cloned().collect();
    if cones.is_empty() {
        let bores = bore_faces(&groups);
        groups.retain(|group| !is_hole_end(group, &bores));
    } else {
        groups.retain(|group| {
            group[0].feature_type == FeatureType::Cone
                || !cones.iter().any(|cone| adjoins_bore(&group[0], cone))
        });
    }
    groups
}

impl StepReader<'_> {
    /// The groups for a width, length or depth: each slot or pair of planes that has the size, or
    /// else each face.
    pub(super) fn groups_for_linear_size(
        &self,
        requirement: &Requirement,
        aspect_geometry: &AspectGeometry,
    ) -> Vec<ItemGroup> {
        let mut groups = group_by_surface(without_edges_if_any_face(aspect_geometry.all_items()));
        let Some(dimension_range) = DimensionRange::from_requirement(requirement) else {
            return groups;
        };
        // Some exporters call every linear size a thickness, even the length of a slot.
        if matches!(
            requirement.kind,
            CharacteristicKind::Length
                | CharacteristicKind::Width
                | CharacteristicKind::Height
                | CharacteristicKind::Thickness
        ) {
            let slots = self.extract_slots_of_size(&dimension_range, &mut groups);
            if !slots.is_empty() {
                return [slots, self.groups_between_planes(requirement, &dimension_range, groups)]
                    .concat();
            }
        }
        self.groups_between_planes(requirement, &dimension_range, groups)
    }

    /// Removes and returns the slots in `groups`, if the stated size is the length or the width of
    /// each.
    fn extract_slots_of_size(
        &self,
        dimension_range: &DimensionRange,
        groups: &mut Vec<ItemGroup>,
    ) -> Vec<ItemGroup> {
        let all_have_size = self.slot_ends(groups).iter().all(|ends| {
            let width = groups[ends.group_indexes[0]][0].diameter.unwrap_or(0.0);
            let pitch = ends.pitch.length();
            [pitch + width, pitch, width]
                .iter()
                .any(|size| dimension_range.allowed_values.contains(size))
        });
        if all_have_size { self.extract_slots(groups) } else { Vec::new() }
    }

    fn groups_between_planes(
        &self,
        requirement: &Requirement,
        dimension_range: &DimensionRange,
        groups: Vec<ItemGroup>,
    ) -> Vec<ItemGroup> {
        let bores = bore_faces(&groups);
        let (planes, mut non_planes): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|group| group[0].feature_type == FeatureType::Plane);
        let Some(pairs) =
            self.plane_pairs(requirement, dimension_range, &planes, non_planes.is_empty())
        else {
            return planes
                .into_iter()
                .chain(non_planes)
                .filter(|group| !is_hole_end(group, &bores))
                .collect();
        };
        // The wall of a hole adds nothing to the two faces that its depth lies between.
        let ends: ItemGroup = pairs.iter().flatten().take(MAX_FEATURES_TO_PAIR).cloned().collect();
        non_planes.retain(|group| !ends.iter().any(|end| adjoins_bore(end, &group[0])));
        [pairs, non_planes].concat()
    }

    /// The pairs of `planes` that the size lies between. `None` if they cannot be paired with
    /// certainty.
    fn plane_pairs(
        &self,
        requirement: &Requirement,
        dimension_range: &DimensionRange,
        planes: &[ItemGroup],
        has_only_planes: bool,
    ) -> Option<Vec<ItemGroup>> {
        match planes {
            [] | [_] => return None,
            [a, b] => {
                let gap = (a[0].origin? - b[0].origin?).dot(a[0].axis?).abs();
                return (gap > LENGTH_TOLERANCE_MM
                    && (has_only_planes || dimension_range.allowed_values.contains(&gap)))
                .then(|| vec![planes.concat()]);
            }
            _ => {}
        }
        let features = self.features_for(planes.to_vec());
        let distance =
            Requirement { kind: CharacteristicKind::DistanceBetween, ..requirement.clone() };
        let pairing = group_into_sites(&distance, vec![features.clone()]);
        let items_of = |feature: &Arc<Feature>| {
            features
                .iter()
                .position(|candidate| candidate.id == feature.id)
                .map(|index| planes[index].clone())
        };
        let pairs = pairing
            .sites
            .iter()
            .map(|site| site.features.iter().filter_map(items_of).flatten().collect());
        pairing.warning.is_none().then(|| pairs.collect())
    }
}
