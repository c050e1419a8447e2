//! Which of the faces that a size is attached to have that size.

use std::ops::RangeInclusive;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    CharacteristicKind, Decimal, Feature, FeatureType, QuantityKind, Requirement, group_into_sites,
};

use super::Reader;
use super::aspect::AspectGeometry;
use super::feature_of_size::{
    CONTACT_TOLERANCE, MAX_PAIRED, adjoins_bore, bore_faces, is_hole_end,
};
use super::geometry_item::GeometryItem;
use super::layout::{ItemGroup, LENGTH_TOLERANCE, group_by_surface, prefer_faces};
use crate::codes;

/// The values that a dimension states, in millimeters or degrees.
pub(super) struct DimensionRange {
    /// From the least of the nominal and the limits to the greatest. The model may be anywhere
    /// between.
    pub stated: RangeInclusive<f64>,
    /// Like `stated`, but open on the side where a `MAX` or a `MIN` has no limit.
    pub allowed: RangeInclusive<f64>,
}

impl DimensionRange {
    pub fn from_requirement(requirement: &Requirement) -> Option<Self> {
        // A range or a standard deviation of sizes is no size of the feature (ISO 14405-1).
        let is_spread =
            requirement.modifiers.iter().any(|modifier| matches!(modifier.code(), "SR" | "SQ"));
        if is_spread {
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
        let slack = CONTACT_TOLERANCE + if low == high { high / 100.0 } else { 0.0 };
        let (low, high) = (low - slack, high + slack);
        let allowed = match (lower, upper) {
            (None, Some(_)) => 0.0..=high,
            (Some(_), None) => low..=f64::MAX,
            _ => low..=high,
        };
        Some(Self { stated: low..=high, allowed })
    }
}

/// Each diameter that a round face has, or each radius if that is what `kind` measures.
pub(super) fn round_sizes(
    kind: CharacteristicKind,
    size: Option<f64>,
    ring: Option<f64>,
) -> impl Iterator<Item = f64> {
    let factor = if matches!(kind, CharacteristicKind::Radius | CharacteristicKind::SphericalRadius)
    {
        0.5
    } else {
        1.0
    };
    let ring_diameters =
        size.zip(ring).into_iter().flat_map(|(tube, ring)| [ring, ring - tube, ring + tube]);
    size.into_iter().chain(ring_diameters).map(move |diameter| diameter * factor)
}

/// The groups that have the stated diameter or radius, if any do. A hole may be listed with its
/// bottom or its counterbore, which do not.
pub(super) fn groups_with_round_size(
    requirement: &Requirement,
    groups: Vec<ItemGroup>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<ItemGroup> {
    let Some(stated_range) = DimensionRange::from_requirement(requirement) else { return groups };
    // A cone has every size, somewhere.
    let has_size_in = |group: &ItemGroup, range: &RangeInclusive<f64>| {
        let size = if group[0].form == FeatureType::Cone { None } else { group[0].size };
        round_sizes(requirement.kind, size, group[0].ring_size).any(|size| range.contains(&size))
    };
    let mut ranges = [&stated_range.stated, &stated_range.allowed].into_iter();
    let Some(range) = ranges.find(|range| groups.iter().any(|group| has_size_in(group, range)))
    else {
        return groups_without_matching_size(&stated_range, requirement.kind, groups);
    };
    // `R0.2 MAX` is meant for every smaller fillet, but `⌀8 MIN` not for the hole's counterbore.
    let range =
        if requirement.kind == CharacteristicKind::Radius { &stated_range.allowed } else { range };
    let (mut kept, others): (Vec<_>, Vec<_>) =
        groups.into_iter().partition(|group| has_size_in(group, range));
    let sized_items: ItemGroup = kept.iter().flatten().take(MAX_PAIRED).cloned().collect();
    let mut left_out_count = 0;
    for other in others {
        let adjoins = |sized_item: &GeometryItem| {
            other[0].is_coaxial(sized_item) && !sized_item.has_axial_gap_to(&other[0])
                || adjoins_bore(&other[0], sized_item)
        };
        if sized_items.iter().any(|sized_item| adjoins(sized_item)) {
            continue;
        }
        // A blend that is a spline has a radius too, though the file does not give it.
        if other[0].form == FeatureType::Other || has_size_in(&other, &stated_range.allowed) {
            kept.push(other);
        } else {
            left_out_count += 1;
        }
    }
    if left_out_count > 0 {
        let message = format!(
            "{left_out_count} of the features that it is attached to do not have its size, and were left out"
        );
        warnings.push(Diagnostic::warning(codes::SIZE_MISMATCH, message));
    }
    kept
}

/// The groups to keep when none has the size: the cones whose rims may have it, or else the holes
/// without their bottoms.
fn groups_without_matching_size(
    stated_range: &DimensionRange,
    kind: CharacteristicKind,
    mut groups: Vec<ItemGroup>,
) -> Vec<ItemGroup> {
    let has_rim = |cone: &GeometryItem| {
        let radii = cone.origin.zip(cone.axis).into_iter().flat_map(|(origin, axis)| {
            cone.points().map(move |point| (point - origin).perpendicular_component(axis).length())
        });
        radii
            .flat_map(|radius| round_sizes(kind, Some(2.0 * radius), None))
            .any(|size| stated_range.stated.contains(&size))
    };
    let cones =
        groups.iter().flatten().filter(|item| item.form == FeatureType::Cone && has_rim(item));
    let cones: ItemGroup = cones.take(MAX_PAIRED).cloned().collect();
    if cones.is_empty() {
        let bores = bore_faces(&groups);
        groups.retain(|group| !is_hole_end(group, &bores));
    } else {
        groups.retain(|group| {
            group[0].form == FeatureType::Cone
                || !cones.iter().any(|cone| adjoins_bore(&group[0], cone))
        });
    }
    groups
}

impl Reader<'_> {
    /// The groups for a width, length or depth: each slot or pair of planes that has the size, or
    /// else each face.
    pub(super) fn groups_for_linear_size(
        &self,
        requirement: &Requirement,
        aspect_geometry: &AspectGeometry,
    ) -> Vec<ItemGroup> {
        let mut groups = group_by_surface(prefer_faces(aspect_geometry.all_items()));
        let Some(stated_range) = DimensionRange::from_requirement(requirement) else {
            return groups;
        };
        if matches!(
            requirement.kind,
            CharacteristicKind::Length | CharacteristicKind::Width | CharacteristicKind::Height
        ) {
            let slots = self.take_slots_of_size(&stated_range, &mut groups);
            if !slots.is_empty() {
                return [slots, self.between_planes(requirement, &stated_range, groups)].concat();
            }
        }
        self.between_planes(requirement, &stated_range, groups)
    }

    /// Removes and returns the slots in `groups`, if the stated size is the length or the width of
    /// each.
    fn take_slots_of_size(
        &self,
        stated_range: &DimensionRange,
        groups: &mut Vec<ItemGroup>,
    ) -> Vec<ItemGroup> {
        let is_stated = self.slot_ends(groups).iter().all(|ends| {
            let width = groups[ends.group_indexes[0]][0].size.unwrap_or(0.0);
            let pitch = ends.pitch.length();
            [pitch + width, pitch, width].iter().any(|size| stated_range.allowed.contains(size))
        });
        if is_stated { self.take_slots(groups) } else { Vec::new() }
    }

    fn between_planes(
        &self,
        requirement: &Requirement,
        stated_range: &DimensionRange,
        groups: Vec<ItemGroup>,
    ) -> Vec<ItemGroup> {
        let bores = bore_faces(&groups);
        let (planes, mut non_planes): (Vec<_>, Vec<_>) =
            groups.into_iter().partition(|group| group[0].form == FeatureType::Plane);
        let Some(pairs) =
            self.plane_pairs(requirement, stated_range, &planes, non_planes.is_empty())
        else {
            return planes
                .into_iter()
                .chain(non_planes)
                .filter(|group| !is_hole_end(group, &bores))
                .collect();
        };
        // The wall of a hole adds nothing to the two faces that its depth lies between.
        let ends: ItemGroup = pairs.iter().flatten().take(MAX_PAIRED).cloned().collect();
        non_planes.retain(|group| !ends.iter().any(|end| adjoins_bore(end, &group[0])));
        [pairs, non_planes].concat()
    }

    /// The pairs of `planes` that the size lies between. `None` if they cannot be paired with
    /// certainty.
    fn plane_pairs(
        &self,
        requirement: &Requirement,
        stated_range: &DimensionRange,
        planes: &[ItemGroup],
        has_only_planes: bool,
    ) -> Option<Vec<ItemGroup>> {
        match planes {
            [] | [_] => return None,
            [a, b] => {
                let gap = (a[0].origin? - b[0].origin?).dot(a[0].axis?).abs();
                return (gap > LENGTH_TOLERANCE
                    && (has_only_planes || stated_range.allowed.contains(&gap)))
                .then(|| vec![planes.concat()]);
            }
            _ => {}
        }
        let features = self.features_for(planes.to_vec());
        let distance =
            Requirement { kind: CharacteristicKind::DistanceBetween, ..requirement.clone() };
        let paired = group_into_sites(&distance, vec![features.clone()]);
        let items_of = |feature: &Arc<Feature>| {
            features
                .iter()
                .position(|candidate| candidate.id == feature.id)
                .map(|index| planes[index].clone())
        };
        let pairs = paired
            .sites
            .iter()
            .map(|site| site.features.iter().filter_map(items_of).flatten().collect());
        paired.warning.is_none().then(|| pairs.collect())
    }
}
