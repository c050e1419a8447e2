//! Groups the features that an annotation lists into sites. A site is the feature, or the set of
//! features, on which one measurement is made.

use std::sync::Arc;

use hextag_diagnostic::count_with_noun;
use rustc_hash::FxHashMap;

use crate::annotation::MeasurementSite;
use crate::feature::{COINCIDENCE_TOLERANCE_MM, Feature, FeatureType};
use crate::kind::{CharacteristicFamily, CharacteristicKind};
use crate::requirement::Requirement;
use crate::unit::QuantityKind;

/// The maximum number of features that are paired by distance, because pairing takes quadratic
/// time.
const MAX_PAIRED_FEATURES: usize = 1000;
/// The largest count in a callout, such as `4X`, that is expanded into instances.
const MAX_CALLOUT_COUNT: usize = 10_000;

/// Features that belong together, such as the two halves of a hole or the two ends of a distance.
type FeatureSet = Vec<Arc<Feature>>;

pub struct SiteGrouping {
    pub sites: Vec<MeasurementSite>,
    /// Why the features were left together as one site, if they could not be paired.
    pub warning: Option<String>,
}

/// The sites of a requirement. `groups` has one list of features, or one for each repetition.
pub fn group_into_sites(requirement: &Requirement, groups: Vec<Vec<Arc<Feature>>>) -> SiteGrouping {
    let family = requirement.kind.family();
    let is_one_surface = requirement.treats_features_as_one();
    // An angle on two planes is the angle between them, whatever the file calls it.
    let is_two_planes = |features: &FeatureSet| {
        features.len() == 2
            && features.iter().all(|feature| feature.feature_type == FeatureType::Plane)
    };
    let is_angle_between_planes = family == CharacteristicFamily::Size(QuantityKind::Angle)
        && groups.len() == 1
        && is_two_planes(&groups[0]);
    let mut sites = Vec::new();
    let mut warning = None;
    for (group_index, features) in groups.into_iter().enumerate() {
        if features.is_empty() {
            continue;
        }
        let feature_sets = if is_one_surface || is_angle_between_planes {
            vec![features]
        } else if let CharacteristicFamily::BetweenFeatures(_) = family {
            let joined_features = join_cylinder_pieces(features.clone());
            if joined_features.len() <= 2 {
                vec![features]
            } else if let Some(pairs) =
                pair_by_nominal_distance(requirement, &joined_features, Feature::distance_to)
            {
                pairs
            } else {
                warning = Some(format!(
                    "it lists {} features without saying which are pairs, and their geometry \
                     does not show it, so it has one instance",
                    features.len()
                ));
                vec![features]
            }
        } else {
            let joined_features = join_cylinder_pieces(features);
            pair_planes(requirement, &joined_features)
                .or_else(|| pair_slot_ends(requirement, &joined_features))
                .unwrap_or(joined_features)
        };
        sites.extend(feature_sets.into_iter().map(|features| MeasurementSite {
            group_index,
            ..MeasurementSite::from_features(features)
        }));
    }
    SiteGrouping { sites, warning }
}

/// Pairs the planes of a length, such as a thickness or a depth, that lists only planes. Such a
/// length is measured between two planes.
fn pair_planes(requirement: &Requirement, features: &[FeatureSet]) -> Option<Vec<FeatureSet>> {
    let is_between_faces = matches!(
        requirement.kind,
        CharacteristicKind::Thickness
            | CharacteristicKind::Width
            | CharacteristicKind::Length
            | CharacteristicKind::Height
            | CharacteristicKind::Depth
    );
    if !is_between_faces
        || features.iter().any(|pieces| pieces[0].feature_type != FeatureType::Plane)
    {
        return None;
    }
    match features {
        [a, b] => {
            (a[0].distance_to(&b[0])? > COINCIDENCE_TOLERANCE_MM).then(|| vec![features.concat()])
        }
        _ => pair_by_nominal_distance(requirement, features, Feature::distance_to),
    }
}

/// Pairs the round ends of slots, if the size is the length from one end to the other. Exporters
/// call that length a width or a thickness too.
fn pair_slot_ends(requirement: &Requirement, features: &[FeatureSet]) -> Option<Vec<FeatureSet>> {
    let is_overall_size = matches!(
        requirement.kind,
        CharacteristicKind::Thickness | CharacteristicKind::Width | CharacteristicKind::Length
    );
    let is_round_end = |pieces: &FeatureSet| matches!(&pieces[..], [end] if end.feature_type == FeatureType::PartialCylinder);
    if !is_overall_size || !features.iter().all(is_round_end) {
        return None;
    }
    let slots = pair_by_nominal_distance(requirement, features, |end, other_end| {
        let width = end.size_mm?;
        let has_same_width_and_direction = (width - other_end.size_mm?).abs()
            < COINCIDENCE_TOLERANCE_MM
            && end.direction?.is_parallel(other_end.direction?);
        has_same_width_and_direction.then_some(end.distance_to(other_end)? + width)
    })?;
    // An end that is in two pairs leaves it open which is the slot.
    (2 * slots.len() == features.len()).then_some(slots)
}

/// Repeats a single site to reach a callout's count, such as `4X`, where the model has one feature
/// for all of them. Returns a warning if there were too few sites.
pub fn expand_sites_to_count(sites: &mut Vec<MeasurementSite>, count: usize) -> Option<String> {
    let site_count = sites.len();
    if count <= site_count.max(1) {
        return None;
    }
    if site_count > 1 || count > MAX_CALLOUT_COUNT {
        return Some(format!(
            "its callout says {count}X, but the file attaches it to {}: instances may be missing",
            count_with_noun(site_count, "feature")
        ));
    }
    *sites = vec![sites.first().cloned().unwrap_or_default(); count];
    Some(format!(
        "its callout says {count}X, but the file does not tell the {count} features apart"
    ))
}

/// Puts the pieces of each cylinder together: a hole exported as two halves is one hole.
pub(crate) fn join_cylinder_pieces(features: Vec<Arc<Feature>>) -> Vec<FeatureSet> {
    let mut joined_features: Vec<FeatureSet> = Vec::with_capacity(features.len());
    // Pieces of one cylinder share an axis. Bucketing by the axis's point nearest the origin means
    // that only neighboring buckets are compared.
    let mut indexes_by_bucket: FxHashMap<i64, Vec<usize>> = FxHashMap::default();
    for feature in features {
        if feature.feature_type == FeatureType::PartialCylinder
            && let Some((position, axis)) = feature.position.zip(feature.direction)
        {
            let bucket =
                (position.perpendicular_component(axis).0.iter().sum::<f64>() * 10.0) as i64;
            let nearby_buckets = [-1, 0, 1]
                .into_iter()
                .filter_map(|step| indexes_by_bucket.get(&bucket.saturating_add(step)));
            if let Some(&index) = nearby_buckets
                .flatten()
                .find(|&&index| joined_features[index][0].is_piece_of_same_cylinder(&feature))
            {
                joined_features[index].push(feature);
                continue;
            }
            indexes_by_bucket.entry(bucket).or_default().push(joined_features.len());
        }
        joined_features.push(vec![feature]);
    }
    joined_features
}

/// Pairs each feature with the nearest one that lies at the dimension's nominal distance from it.
///
/// That finds both four depths from one shared face and four depths each from its own face.
fn pair_by_nominal_distance(
    requirement: &Requirement,
    features: &[FeatureSet],
    distance_between: impl Fn(&Feature, &Feature) -> Option<f64>,
) -> Option<Vec<FeatureSet>> {
    let dimension = requirement.dimension()?;
    if dimension.unit.quantity_kind() != QuantityKind::Length
        || features.len() > MAX_PAIRED_FEATURES
    {
        return None;
    }
    // The modeled distance may be anywhere within the limits.
    let (lower, upper) = dimension.limits();
    let stated_lengths = [&lower, &dimension.nominal, &upper]
        .into_iter()
        .flatten()
        .map(|value| dimension.unit.to_millimeters(value));
    let margin = 10.0 * COINCIDENCE_TOLERANCE_MM;
    let shortest_length = stated_lengths.clone().reduce(f64::min)? - margin;
    let longest_length = stated_lengths.reduce(f64::max)? + margin;

    let mut pairs = Vec::new();
    for (index, pieces) in features.iter().enumerate() {
        let feature = &pieces[0];
        let mut partners = Vec::new();
        for (other_index, other_pieces) in features.iter().enumerate() {
            let other = &other_pieces[0];
            if other_index != index
                && let Some(distance) = distance_between(feature, other)
                && (shortest_length..=longest_length).contains(&distance)
                && let Some((from, to)) = feature.position.zip(other.position)
            {
                partners.push(((to - from).length(), other_index));
            }
        }
        partners.sort_by(|a, b| a.0.total_cmp(&b.0));
        let &(nearest_distance, _) = partners.first()?;
        // Equally near partners all count, so that the order of the file cannot affect the result.
        let nearest_partners = partners
            .iter()
            .take_while(|(distance, _)| distance - nearest_distance < COINCIDENCE_TOLERANCE_MM);
        pairs
            .extend(nearest_partners.map(|&(_, partner)| (index.min(partner), index.max(partner))));
    }
    pairs.sort_unstable();
    pairs.dedup();
    Some(pairs.into_iter().map(|(a, b)| [&features[a][..], &features[b][..]].concat()).collect())
}
