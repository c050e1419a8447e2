//! A warning for instances that may be pieces of one feature, where the surface of a face is
//! unknown.

use hextag_diagnostic::Diagnostic;
use hextag_geometry::Vector;
use hextag_model::{Feature, FeatureType, MeasurementSite};
use rustc_hash::{FxHashMap, FxHashSet};

use super::StepReader;
use super::geometry_item::GeometryItem;
use super::layout::{ItemGroup, LENGTH_TOLERANCE_MM};
use crate::codes;

/// Neighboring faces meet at two corners, and the halves of a hole meet at four.
const HALVES_SHARED_CORNER_COUNT: usize = 4;

/// A point, rounded to a grid so that the same corner of two faces compares equal.
type Corner = [i64; 3];

/// A feature that is not a plane, with the instance that it belongs to.
struct CurvedFeature<'a> {
    site_index: usize,
    feature: &'a Feature,
    items: &'a ItemGroup,
}

/// Whether `item` is a face that is neither flat nor round with a size: it is free-form, or its
/// record is broken.
fn has_unknown_surface(item: &GeometryItem) -> bool {
    item.is_face && item.feature_type != FeatureType::Plane && item.diameter.is_none()
}

fn outline_corners(items: &ItemGroup) -> FxHashSet<Corner> {
    let edges = items.iter().flat_map(|item| &item.outline);
    let ends = edges.flat_map(|edge| edge.first().into_iter().chain(edge.last()));
    ends.map(|Vector(point)| {
        point.map(|coordinate| (coordinate / LENGTH_TOLERANCE_MM).round() as i64)
    })
    .collect()
}

impl StepReader<'_> {
    /// A warning if a face of unknown surface closes up with a curved feature of another instance.
    ///
    /// The two are not joined, since the flat of a D-shaped hole has the same corners as a half.
    pub(super) fn split_feature_warning(&self, sites: &[MeasurementSite]) -> Option<Diagnostic> {
        if sites.len() < 2 {
            return None;
        }
        let feature_by_id = self.feature_by_id.borrow();
        let mut seen_ids = FxHashSet::default();
        let mut curved_features = Vec::new();
        for (site_index, site) in sites.iter().enumerate() {
            for feature in &site.features {
                if feature.feature_type != FeatureType::Plane
                    && seen_ids.insert(&feature.id)
                    && let Some(cached_feature) = feature_by_id.get(&feature.id)
                {
                    curved_features.push(CurvedFeature {
                        site_index,
                        feature,
                        items: &cached_feature.items,
                    });
                }
            }
        }
        let has_any_unknown_surface = |candidate: &&CurvedFeature| {
            candidate.items.iter().any(|item| has_unknown_surface(item))
        };
        let mut unknown_surface_features =
            curved_features.iter().filter(has_any_unknown_surface).peekable();
        unknown_surface_features.peek()?;
        let mut feature_indexes_by_corner: FxHashMap<Corner, Vec<usize>> = FxHashMap::default();
        for (index, candidate) in curved_features.iter().enumerate() {
            for corner in outline_corners(candidate.items) {
                feature_indexes_by_corner.entry(corner).or_default().push(index);
            }
        }
        unknown_surface_features.find_map(|unknown_surface_feature| {
            let feature_corners = outline_corners(unknown_surface_feature.items);
            // Each other feature is listed once for every corner that it shares.
            let mut neighbors: Vec<_> = feature_corners
                .iter()
                .flat_map(|corner| &feature_indexes_by_corner[corner])
                .collect();
            neighbors.retain(|&&neighbor| {
                curved_features[neighbor].site_index != unknown_surface_feature.site_index
            });
            neighbors.sort_unstable();
            let min_shared_corners = feature_corners.len().min(HALVES_SHARED_CORNER_COUNT);
            let other_half = neighbors
                .chunk_by(|a, b| a == b)
                .find(|shared_corners| shared_corners.len() >= min_shared_corners)?[0];
            let message = format!(
                "{} and {} are two instances, but may be pieces of one feature: \
                 the surface of the first is free-form or could not be read",
                unknown_surface_feature.feature.name, curved_features[*other_half].feature.name
            );
            Some(Diagnostic::warning(codes::SPLIT_FEATURE, message))
        })
    }
}
