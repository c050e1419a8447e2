//! Finds the sites of an annotation. A site is the feature, or the group of features, that one
//! instance applies to.
//!
//! Exporters group faces as they please, so geometry counts for more than their grouping.

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    CharacteristicFamily, CharacteristicKind, Feature, FeatureType, MeasurementSite, Requirement,
};

use super::aspect::AspectGeometry;
use super::feature_of_size::{merge_groups, merge_opposed_planes};
use super::geometry_item::GeometryItem;
use super::layout::{
    ItemGroup, LENGTH_TOLERANCE_MM, group_by_surface, is_same_length, without_edges_if_any_face,
};
use super::size::groups_with_stated_diameter_or_radius;
use super::{RepeatedSize, StepReader};
use crate::part21::EntityId;

impl StepReader<'_> {
    pub(super) fn features_for(&self, groups: Vec<ItemGroup>) -> Vec<Arc<Feature>> {
        groups.into_iter().map(|group| self.feature_for(group)).collect()
    }

    /// One feature for each surface, which is how a datum lists its features.
    pub(super) fn surface_features(&self, aspect_geometry: &AspectGeometry) -> Vec<Arc<Feature>> {
        self.features_for(group_by_surface(without_edges_if_any_face(aspect_geometry.all_items())))
    }

    /// The sites of `requirement` on the given geometry, each with its features.
    pub(super) fn resolve_sites(
        &self,
        requirement: &Requirement,
        aspect_geometry: &AspectGeometry,
        warnings: &mut Vec<Diagnostic>,
    ) -> Vec<MeasurementSite> {
        let surfaces = || group_by_surface(without_edges_if_any_face(aspect_geometry.all_items()));
        let groups = match requirement.kind {
            _ if is_on_feature_of_size(requirement, aspect_geometry) => {
                self.features_of_size(&aspect_geometry.groups, &aspect_geometry.ungrouped_items)
            }
            CharacteristicKind::Diameter
            | CharacteristicKind::Radius
            | CharacteristicKind::SphericalDiameter
            | CharacteristicKind::SphericalRadius => {
                groups_with_stated_diameter_or_radius(requirement, surfaces(), warnings)
            }
            CharacteristicKind::Thickness
            | CharacteristicKind::Width
            | CharacteristicKind::Length
            | CharacteristicKind::Height
            | CharacteristicKind::Depth => {
                self.groups_for_linear_size(requirement, aspect_geometry)
            }
            CharacteristicKind::Angle | CharacteristicKind::CurveLength
                if aspect_geometry.all_items().len() <= 2 =>
            {
                vec![without_edges_if_any_face(aspect_geometry.all_items())]
            }
            _ if requirement.zone().is_some() => merge_connected(
                aspect_geometry.groups.iter().cloned().map(without_edges_if_any_face).chain(
                    group_by_surface(without_edges_if_any_face(
                        aspect_geometry.ungrouped_items.clone(),
                    )),
                ),
            ),
            _ => surfaces(),
        };
        let groups: Vec<_> = groups.into_iter().filter(|group| !group.is_empty()).collect();
        if requirement.treats_features_as_one() && !groups.is_empty() {
            return vec![MeasurementSite::from_features(self.features_for(groups))];
        }
        let split = |group| {
            if requirement.dimension().is_some() {
                split_by_plane_height(group)
            } else {
                vec![group]
            }
        };
        groups
            .into_iter()
            .map(|group| MeasurementSite::from_features(self.features_for(split(group))))
            .collect()
    }

    /// Extends a size to the other features that its count covers. Older exporters attach `2X ⌀52`
    /// to one hole, and associate only its picture with the others.
    pub(super) fn repeat_by_count(
        &self,
        id: EntityId,
        size: &Requirement,
        sites: Vec<MeasurementSite>,
        count: Option<usize>,
    ) -> Vec<MeasurementSite> {
        let (Some(attached_feature), Some(count @ 2..)) = (only_feature(&sites), count) else {
            return sites;
        };
        let is_aspect = |&other: &EntityId| {
            self.file.read_entity(other).is_ok_and(|other| other.has_type("SHAPE_ASPECT"))
        };
        let pictured_aspects: Vec<_> =
            self.ids_sharing_picture_with(id).into_iter().filter(is_aspect).collect();
        let mut pictured_sites =
            self.aspect_geometry(&pictured_aspects).map_or(Vec::new(), |aspect_geometry| {
                self.resolve_sites(size, &aspect_geometry, &mut Vec::new())
            });
        pictured_sites.retain(|other| {
            other.features[0].size_mm.zip(attached_feature.size_mm).is_some_and(
                |(size, attached_size)| (size - attached_size).abs() < LENGTH_TOLERANCE_MM,
            )
        });
        let feature_id = attached_feature.id.clone();
        let sites = if pictured_sites.len() == count { pictured_sites } else { sites };
        self.repeated_size_by_feature
            .borrow_mut()
            .insert(feature_id, RepeatedSize { sites: sites.clone(), callout_count: count });
        sites
    }

    /// The sites and the count for a frame. A frame on just the one hole that stands for a repeated
    /// size is repeated with that size.
    pub(super) fn repeat_with_size(
        &self,
        sites: Vec<MeasurementSite>,
    ) -> (Vec<MeasurementSite>, Option<usize>) {
        let repeated_size_by_feature = self.repeated_size_by_feature.borrow();
        match only_feature(&sites).and_then(|feature| repeated_size_by_feature.get(&feature.id)) {
            Some(repetition) => (repetition.sites.clone(), Some(repetition.callout_count)),
            None => (sites, None),
        }
    }
}

/// Whether `requirement` controls an axis or a center plane rather than a surface. Flatness
/// controls a center plane when it has a modifier and is on one pair of opposed planes.
fn is_on_feature_of_size(requirement: &Requirement, geometry: &AspectGeometry) -> bool {
    let is_one_width = || merge_opposed_planes(group_by_surface(geometry.all_items())).len() == 1;
    matches!(
        requirement.kind.family(),
        CharacteristicFamily::Orientation | CharacteristicFamily::Location
    ) && !geometry.is_all_around
        || requirement.kind == CharacteristicKind::Flatness
            && !requirement.modifiers.is_empty()
            && is_one_width()
}

/// Splits parallel planes that face the same way into the first one's level and the others. The two
/// levels of a step are not one feature.
fn split_by_plane_height(group: ItemGroup) -> Vec<ItemGroup> {
    let first = group[0].clone();
    let height = |item: &GeometryItem| {
        if item.feature_type != FeatureType::Plane {
            return None;
        }
        let (normal, item_normal) = first.axis.zip(item.axis)?;
        (normal.is_parallel(item_normal) && normal.dot(item_normal) > 0.0)
            .then_some((item.origin? - first.origin?).dot(normal))
    };
    if group.iter().any(|item| height(item).is_none()) {
        return vec![group];
    }
    let (level, other_levels): (ItemGroup, ItemGroup) =
        group.into_iter().partition(|item| is_same_length(height(item), None));
    [level, other_levels].into_iter().filter(|level| !level.is_empty()).collect()
}

fn only_feature(sites: &[MeasurementSite]) -> Option<&Feature> {
    let [site] = sites else { return None };
    if let [feature] = &site.features[..] { Some(feature) } else { None }
}

/// Merges groups that the file lists apart, but that share a round surface or a face.
fn merge_connected(groups: impl Iterator<Item = ItemGroup>) -> Vec<ItemGroup> {
    merge_groups(groups.collect(), |a, b| {
        a.iter().any(|a| b.iter().any(|b| a.id == b.id || a.is_same_feature(b)))
    })
}
