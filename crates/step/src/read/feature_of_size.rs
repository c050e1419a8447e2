//! Features of size: which faces make one hole, pin, slot or tab, and so have one axis or center
//! plane.

use hextag_geometry::Vector;
use hextag_model::FeatureType;

use super::Reader;
use super::geometry_item::GeometryItem;
use super::layout::{ItemGroup, LENGTH_TOLERANCE, centroid, group_by_surface, prefer_faces};

/// The most features that are paired up, since pairing compares every feature with every other.
pub(super) const MAX_PAIRED: usize = 1000;
/// Faces closer than this, in millimeters, meet. It is generous because their outlines are only
/// sampled.
pub(super) const CONTACT_TOLERANCE: f64 = 10.0 * LENGTH_TOLERANCE;

impl Reader<'_> {
    /// Groups items into features that have an axis or a center plane: a hole without its bottom, a
    /// slot with its walls and ends.
    pub(super) fn features_of_size(
        &self,
        declared: &[ItemGroup],
        ungrouped: &ItemGroup,
    ) -> Vec<ItemGroup> {
        let mut groups = Vec::new();
        let mut ungrouped = ungrouped.clone();
        for group in declared {
            let pieces = prefer_faces(group.clone());
            let is_pattern = pieces.iter().all(|piece| piece.form == FeatureType::Cylinder);
            if is_pattern { ungrouped.extend(pieces) } else { groups.push(pieces) }
        }
        let mut ungrouped = group_by_surface(prefer_faces(ungrouped));
        let bores = bore_faces(&[&groups[..], &ungrouped[..]].concat());
        for some_groups in [&mut groups, &mut ungrouped] {
            some_groups.retain(|candidate| !is_hole_end(candidate, &bores));
        }
        groups.extend(self.take_slots(&mut ungrouped));
        groups.extend(merge_opposed_planes(ungrouped));
        // A counterbore is located with its hole.
        let has_one_axis =
            |group: &ItemGroup| cylinders(group).all(|a| cylinders(group).all(|b| a.is_coaxial(b)));
        merge_groups(groups, |a, b| {
            cylinders(a).any(|a| cylinders(b).any(|b| a.is_coaxial(b) && !a.has_axial_gap_to(b)))
                && has_one_axis(a)
                && has_one_axis(b)
        })
    }

    /// The features that an axis or a center plane is derived from: those of a pattern, or else
    /// one.
    pub(super) fn base_features(
        &self,
        declared: &[ItemGroup],
        ungrouped: &ItemGroup,
    ) -> Vec<ItemGroup> {
        let has_center = |group: &ItemGroup| {
            group.len() > 1
                || matches!(
                    group[0].form,
                    FeatureType::Cylinder
                        | FeatureType::Cone
                        | FeatureType::Sphere
                        | FeatureType::Circle
                )
        };
        let features = self.features_of_size(declared, ungrouped);
        if features.iter().all(has_center) {
            // The flats of a hexagon make three widths, but they have one axis.
            let features = merge_groups(features, |a, b| {
                centroid(a)
                    .zip(centroid(b))
                    .is_some_and(|(a, b)| (a - b).length() < CONTACT_TOLERANCE)
            });
            if features.len() > 1 {
                return features;
            }
        }
        vec![declared.iter().flatten().chain(ungrouped).cloned().collect()]
    }
}

fn cylinders(group: &ItemGroup) -> impl Iterator<Item = &GeometryItem> {
    group.iter().map(|item| &**item).filter(|item| item.form == FeatureType::Cylinder)
}

/// Whether `item` shares the axis of `bore` and touches it, as a hole's bottom or its countersink
/// does.
pub(super) fn adjoins_bore(item: &GeometryItem, bore: &GeometryItem) -> bool {
    let Some((origin, axis)) = bore.origin.zip(bore.axis) else { return false };
    let off_axis = |point: Vector| (point - origin).perpendicular_component(axis).length();
    let is_aligned = match item.form {
        FeatureType::Plane | FeatureType::Line => {
            item.axis.is_some_and(|item_axis| item_axis.is_parallel(axis))
        }
        FeatureType::Sphere => {
            item.origin.is_some_and(|center| off_axis(center) < LENGTH_TOLERANCE)
        }
        _ => item.is_coaxial(bore),
    };
    if !is_aligned || item.axis.is_some() && bore.has_axial_gap_to(item) {
        return false;
    }
    let (low, high) = bore.axial_range(axis);
    let radius = match (bore.form, bore.size) {
        (FeatureType::Cylinder, Some(diameter)) => diameter / 2.0,
        _ => bore.points().map(off_axis).fold(0.0, f64::max),
    };
    item.points().any(|point| {
        off_axis(point) < radius + CONTACT_TOLERANCE
            && (low - CONTACT_TOLERANCE..high + CONTACT_TOLERANCE).contains(&point.dot(axis))
    })
}

/// The cylinders of `groups`, and the chamfers and fillets that lead from them to another face.
pub(super) fn bore_faces(groups: &[ItemGroup]) -> ItemGroup {
    let with_forms = |forms: &'static [FeatureType]| {
        groups.iter().flatten().filter(|item| forms.contains(&item.form)).take(MAX_PAIRED).cloned()
    };
    let mut bores: ItemGroup = with_forms(&[FeatureType::Cylinder]).collect();
    let blends = with_forms(&[FeatureType::Cone, FeatureType::Torus])
        .filter(|blend| bores.iter().any(|bore| adjoins_bore(blend, bore)));
    bores.extend(blends.collect::<ItemGroup>());
    bores
}

/// Whether `group` is only where a hole ends: its bottom, its countersink or the face around it.
pub(super) fn is_hole_end(group: &ItemGroup, bores: &ItemGroup) -> bool {
    group.iter().all(|item| {
        item.form != FeatureType::Cylinder && bores.iter().any(|bore| adjoins_bore(item, bore))
    })
}

/// Merges the groups that `belong_together` links, directly or through others.
pub(super) fn merge_groups(
    groups: Vec<ItemGroup>,
    belong_together: impl Fn(&ItemGroup, &ItemGroup) -> bool,
) -> Vec<ItemGroup> {
    if groups.len() > MAX_PAIRED {
        return groups;
    }
    let mut merged: Vec<ItemGroup> = Vec::new();
    for mut group in groups {
        let others: Vec<_> =
            merged.extract_if(.., |other| belong_together(other, &group)).collect();
        group.extend(others.concat());
        merged.push(group);
    }
    merged
}

/// Merges each two planes that are each other's nearest opposite.
pub(super) fn merge_opposed_planes(mut groups: Vec<ItemGroup>) -> Vec<ItemGroup> {
    if groups.len() > MAX_PAIRED {
        return groups;
    }
    let centroids: Vec<_> =
        groups.iter().map(|group| centroid(group).unwrap_or_default()).collect();
    let partner = |i: usize| {
        let opposed =
            (0..groups.len()).filter_map(|j| Some((groups[i][0].width_to(&groups[j][0])?, j)));
        // The walls of one slot face each other squarely, so distance along them counts for more.
        let cost = |(width, j): (f64, usize)| {
            (2.0 * (centroids[j] - centroids[i]).length() - width.abs(), j)
        };
        opposed.map(cost).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, j)| j)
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
