//! Features of size: which faces make one hole, pin, slot or tab, and so have one axis or center
//! plane.

use hextag_geometry::Vector;
use hextag_model::FeatureType;

use super::StepReader;
use super::geometry_item::GeometryItem;
use super::layout::{
    ItemGroup, LENGTH_TOLERANCE_MM, centroid, group_by_surface, without_edges_if_any_face,
};

/// The maximum number of features that are paired up, since pairing compares every feature with
/// every other.
pub(super) const MAX_FEATURES_TO_PAIR: usize = 1000;
/// Faces closer than this, in millimeters, meet. It is generous because their outlines are only
/// sampled.
pub(super) const CONTACT_TOLERANCE_MM: f64 = 10.0 * LENGTH_TOLERANCE_MM;

impl StepReader<'_> {
    /// Groups items into features that have an axis or a center plane: a hole without its bottom, a
    /// slot with its walls and ends.
    pub(super) fn features_of_size(
        &self,
        declared_groups: &[ItemGroup],
        ungrouped_items: &ItemGroup,
    ) -> Vec<ItemGroup> {
        let mut groups = Vec::new();
        let mut ungrouped_items = ungrouped_items.clone();
        for group in declared_groups {
            let pieces = without_edges_if_any_face(group.clone());
            let has_only_cylinders =
                pieces.iter().all(|piece| piece.feature_type == FeatureType::Cylinder);
            if has_only_cylinders { ungrouped_items.extend(pieces) } else { groups.push(pieces) }
        }
        let mut surfaces = group_by_surface(without_edges_if_any_face(ungrouped_items));
        let bores = bore_faces(&[&groups[..], &surfaces[..]].concat());
        for some_groups in [&mut groups, &mut surfaces] {
            some_groups.retain(|candidate| !is_hole_end(candidate, &bores));
        }
        groups.extend(self.extract_slots(&mut surfaces));
        groups.extend(merge_opposed_planes(surfaces));
        // A counterbore is located with its hole.
        let has_one_axis =
            |group: &ItemGroup| cylinders(group).all(|a| cylinders(group).all(|b| a.is_coaxial(b)));
        merge_groups(groups, |a, b| {
            cylinders(a).any(|a| cylinders(b).any(|b| a.is_coaxial(b) && !a.has_axial_gap_to(b)))
                && has_one_axis(a)
                && has_one_axis(b)
        })
    }

    /// The features that an axis or a center plane is derived from: each member of a pattern, or
    /// else a single feature.
    pub(super) fn base_features(
        &self,
        declared_groups: &[ItemGroup],
        ungrouped_items: &ItemGroup,
    ) -> Vec<ItemGroup> {
        let has_center = |group: &ItemGroup| {
            group.len() > 1
                || matches!(
                    group[0].feature_type,
                    FeatureType::Cylinder
                        | FeatureType::Cone
                        | FeatureType::Sphere
                        | FeatureType::Circle
                )
        };
        let features = self.features_of_size(declared_groups, ungrouped_items);
        if features.iter().all(has_center) {
            // The flats of a hexagon make three widths, but they have one axis.
            let features = merge_groups(features, |a, b| {
                centroid(a)
                    .zip(centroid(b))
                    .is_some_and(|(a, b)| (a - b).length() < CONTACT_TOLERANCE_MM)
            });
            if features.len() > 1 {
                return features;
            }
        }
        vec![declared_groups.iter().flatten().chain(ungrouped_items).cloned().collect()]
    }
}

fn cylinders(group: &ItemGroup) -> impl Iterator<Item = &GeometryItem> {
    group.iter().map(|item| &**item).filter(|item| item.feature_type == FeatureType::Cylinder)
}

/// Whether `item` shares the axis of `bore` and touches it, like a hole's bottom or its
/// countersink.
pub(super) fn adjoins_bore(item: &GeometryItem, bore: &GeometryItem) -> bool {
    let Some((origin, axis)) = bore.origin.zip(bore.axis) else { return false };
    let distance_from_axis =
        |point: Vector| (point - origin).perpendicular_component(axis).length();
    let is_aligned = match item.feature_type {
        FeatureType::Plane | FeatureType::Line => {
            item.axis.is_some_and(|item_axis| item_axis.is_parallel(axis))
        }
        FeatureType::Sphere => {
            item.origin.is_some_and(|center| distance_from_axis(center) < LENGTH_TOLERANCE_MM)
        }
        _ => item.is_coaxial(bore),
    };
    if !is_aligned || item.axis.is_some() && bore.has_axial_gap_to(item) {
        return false;
    }
    let (low, high) = bore.axial_range(axis);
    let radius = match (bore.feature_type, bore.diameter) {
        (FeatureType::Cylinder, Some(diameter)) => diameter / 2.0,
        _ => bore.outline_points().map(distance_from_axis).fold(0.0, f64::max),
    };
    item.outline_points().any(|point| {
        distance_from_axis(point) < radius + CONTACT_TOLERANCE_MM
            && (low - CONTACT_TOLERANCE_MM..high + CONTACT_TOLERANCE_MM).contains(&point.dot(axis))
    })
}

/// The cylinders of `groups`, and the chamfers and fillets that lead from them to another face.
pub(super) fn bore_faces(groups: &[ItemGroup]) -> ItemGroup {
    let items_of_types = |feature_types: &'static [FeatureType]| {
        groups
            .iter()
            .flatten()
            .filter(|item| feature_types.contains(&item.feature_type))
            .take(MAX_FEATURES_TO_PAIR)
            .cloned()
    };
    let mut bores: ItemGroup = items_of_types(&[FeatureType::Cylinder]).collect();
    let blends = items_of_types(&[FeatureType::Cone, FeatureType::Torus])
        .filter(|blend| bores.iter().any(|bore| adjoins_bore(blend, bore)));
    bores.extend(blends.collect::<ItemGroup>());
    bores
}

/// Whether `group` is only where a hole ends: its bottom, its countersink or the face around it.
pub(super) fn is_hole_end(group: &ItemGroup, bores: &ItemGroup) -> bool {
    group.iter().all(|item| {
        item.feature_type != FeatureType::Cylinder
            && bores.iter().any(|bore| adjoins_bore(item, bore))
    })
}

/// Merges the groups that `belong_together` links, directly or through others.
pub(super) fn merge_groups(
    groups: Vec<ItemGroup>,
    belong_together: impl Fn(&ItemGroup, &ItemGroup) -> bool,
) -> Vec<ItemGroup> {
    if groups.len() > MAX_FEATURES_TO_PAIR {
        return groups;
    }
    let mut merged_groups: Vec<ItemGroup> = Vec::new();
    for mut group in groups {
        let linked_groups: Vec<_> =
            merged_groups.extract_if(.., |other| belong_together(other, &group)).collect();
        group.extend(linked_groups.concat());
        merged_groups.push(group);
    }
    merged_groups
}

/// Merges each two planes that are each other's nearest opposite.
pub(super) fn merge_opposed_planes(mut groups: Vec<ItemGroup>) -> Vec<ItemGroup> {
    if groups.len() > MAX_FEATURES_TO_PAIR {
        return groups;
    }
    let centroids: Vec<_> =
        groups.iter().map(|group| centroid(group).unwrap_or_default()).collect();
    let partner = |i: usize| {
        let opposed_planes =
            (0..groups.len()).filter_map(|j| Some((groups[i][0].width_to(&groups[j][0])?, j)));
        // The walls of one slot face each other squarely, so distance along them counts for more.
        let cost = |(width, j): (f64, usize)| {
            (2.0 * (centroids[j] - centroids[i]).length() - width.abs(), j)
        };
        opposed_planes.map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, j)| j)
    };
    let partners: Vec<_> = (0..groups.len()).map(partner).collect();
    for (i, &partner) in partners.iter().enumerate() {
        if let Some(j) = partner
            && i < j
            && partners[j] == Some(i)
        {
            let other = std::mem::take(&mut groups[j]);
            groups[i].extend(other);
        }
    }
    groups.retain(|group| !group.is_empty());
    groups
}
