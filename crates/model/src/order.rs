//! The order in which an annotation's sites are numbered (MBC §5.4.7.2.3). A site is the feature,
//! or the group of features, of one instance.

use std::f64::consts::TAU;

use hextag_geometry::Vector;
use rustc_hash::FxHashMap;

use crate::annotation::{Annotation, CalloutPlane, MeasurementSite};
use crate::feature::COINCIDENCE_TOLERANCE_MM;

/// A key that sorts `Hole 2` before `Hole 10`.
pub fn natural_sort_key(name: &str) -> Vec<(String, u64)> {
    let mut key = Vec::new();
    let mut remaining_text = name;
    while !remaining_text.is_empty() {
        let (word, tail) = remaining_text.split_at(
            remaining_text.find(|c: char| c.is_ascii_digit()).unwrap_or(remaining_text.len()),
        );
        let (digits, tail) =
            tail.split_at(tail.find(|c: char| !c.is_ascii_digit()).unwrap_or(tail.len()));
        key.push((word.to_lowercase(), digits.parse().unwrap_or(0)));
        remaining_text = tail;
    }
    key
}

/// Orders each annotation's sites: from the leader's feature and clockwise where the model
/// has a view of them, and otherwise by X, then Y, then Z.
///
/// Annotations on the same features share one order, so that a hole has the same number
/// under its size as under its position, though only one of the two has the leader.
pub fn order_sites(annotations: &mut [Annotation]) {
    let mut view_by_features: FxHashMap<Vec<String>, (_, CalloutPlane)> = FxHashMap::default();
    let feature_ids = |annotation: &Annotation| -> Vec<String> {
        annotation
            .sites
            .iter()
            .flat_map(|site| &site.features)
            .map(|feature| feature.id.clone())
            .collect()
    };
    for annotation in annotations.iter_mut() {
        sort_by_position(&mut annotation.sites);
        if let (Some(view), [_, _, ..], Some(first_facet)) =
            (annotation.drawing_plane, &annotation.sites[..], annotation.facets.first())
        {
            let rank = (
                view.leader_tip.is_none(),
                first_facet.kind,
                view.leader_tip.map(point_in_micrometers),
                point_in_micrometers(view.normal),
            );
            let best = view_by_features.entry(feature_ids(annotation)).or_insert((rank, view));
            if rank < best.0 {
                *best = (rank, view);
            }
        }
    }
    for annotation in annotations.iter_mut().filter(|annotation| annotation.sites.len() > 1) {
        if let Some((_, view)) = view_by_features.get(&feature_ids(annotation)) {
            sort_in_view(&mut annotation.sites, view);
        }
    }
}

impl MeasurementSite {
    /// The site's position, in whole micrometers.
    pub fn position_in_micrometers(&self) -> Option<[i64; 3]> {
        self.position().map(point_in_micrometers)
    }

    /// A key that orders sites by position. Sizes and then names break ties.
    fn position_sort_key(&self) -> impl Ord + use<> {
        let position = self.position_in_micrometers();
        let sizes: Vec<_> =
            self.features.iter().map(|feature| feature.size_mm.map(to_micrometers)).collect();
        let names = self.features.iter().map(|feature| &feature.name);
        let names =
            names.chain(self.source_instances.iter().filter_map(|instance| instance.name.as_ref()));
        (
            position.is_none(),
            position,
            sizes,
            names.map(|name| natural_sort_key(name)).collect::<Vec<_>>(),
        )
    }
}

fn to_micrometers(length: f64) -> i64 {
    (length / COINCIDENCE_TOLERANCE_MM).round() as i64
}

fn point_in_micrometers(point: Vector) -> [i64; 3] {
    point.0.map(to_micrometers)
}

fn sort_by_position(sites: &mut [MeasurementSite]) {
    for site in sites.iter_mut() {
        site.features.sort_by_cached_key(|feature| {
            (feature.position.map(point_in_micrometers), natural_sort_key(&feature.name))
        });
    }
    sites.sort_by_cached_key(MeasurementSite::position_sort_key);
    make_groups_contiguous(sites);
}

/// Makes each group's sites adjacent, and renumbers the groups in the order of their first site.
fn make_groups_contiguous(sites: &mut [MeasurementSite]) {
    if sites.iter().all(|site| site.group_index == 0) {
        return;
    }
    let mut new_index_by_old_index = FxHashMap::default();
    for site in sites.iter_mut() {
        let next_index = new_index_by_old_index.len();
        site.group_index = *new_index_by_old_index.entry(site.group_index).or_insert(next_index);
    }
    sites.sort_by_key(|site| site.group_index);
}

fn sort_in_view(sites: &mut Vec<MeasurementSite>, view: &CalloutPlane) {
    let Some(points) = sites.iter().map(MeasurementSite::position).collect::<Option<Vec<_>>>()
    else {
        return;
    };
    let mut groups: Vec<Vec<(Vector, MeasurementSite)>> = Vec::new();
    for (point, site) in points.into_iter().zip(sites.drain(..)) {
        match groups.last_mut() {
            Some(group) if group[0].1.group_index == site.group_index => group.push((point, site)),
            _ => groups.push(vec![(point, site)]),
        }
    }
    let center_of =
        |group: &[(Vector, MeasurementSite)]| centroid(group.iter().map(|(point, _)| *point));
    let groups =
        sort_clockwise(groups.into_iter().map(|group| (center_of(&group), group)).collect(), view);
    // Each repetition starts at the same place as the first one, as if the leader had moved with
    // it.
    let origin = groups.first().map(|group| center_of(group)).unwrap_or_default();
    for group in groups {
        let leader = view.leader_tip.map(|leader| leader + (center_of(&group) - origin));
        sites.extend(sort_clockwise(group, &CalloutPlane { leader_tip: leader, ..*view }));
    }
    make_groups_contiguous(sites);
}

fn centroid(points: impl ExactSizeIterator<Item = Vector>) -> Vector {
    let weight = (points.len() as f64).recip();
    points.fold(Vector::default(), |sum, point| sum + point * weight)
}

/// Orders items clockwise around their center, or along the row that they form.
/// The item nearest the leader's tip comes first. With no leader, the order starts at twelve
/// o'clock.
fn sort_clockwise<T>(mut items: Vec<(Vector, T)>, view: &CalloutPlane) -> Vec<T> {
    let up = view.normal.cross(view.text_direction);
    let center = centroid(items.iter().map(|(point, _)| *point));
    let project = |point: Vector| (point - center).perpendicular_component(view.normal);
    let depth = |point: Vector| -to_micrometers(point.dot(view.normal));
    let leader_distance = |point: Vector| {
        view.leader_tip.map(|leader| to_micrometers((project(point) - project(leader)).length()))
    };
    let farthest_offset = items
        .iter()
        .map(|(point, _)| project(*point))
        .max_by_key(|offset| to_micrometers(offset.length()));
    let row_direction = farthest_offset.and_then(Vector::normalized).filter(|&row_direction| {
        items.iter().all(|(point, _)| {
            project(*point).perpendicular_component(row_direction).length()
                < 10.0 * COINCIDENCE_TOLERANCE_MM
        })
    });
    if let Some(row_direction) = row_direction {
        let toward_start = view.leader_tip.map_or(up * 0.01 - view.text_direction, project);
        let row_direction = if row_direction.dot(toward_start) > 0.0 {
            row_direction * -1.0
        } else {
            row_direction
        };
        items.sort_by_key(|(point, _)| {
            (to_micrometers(project(*point).dot(row_direction)), depth(*point))
        });
    } else {
        items.sort_by_key(|(point, _)| {
            let offset = project(*point);
            let angle =
                (offset.dot(view.text_direction).atan2(offset.dot(up)) + 1e-5).rem_euclid(TAU);
            ((angle * 1e4) as i64, -to_micrometers(offset.length()), depth(*point))
        });
    }
    let first_index = (0..items.len()).min_by_key(|&i| leader_distance(items[i].0)).unwrap_or(0);
    items.rotate_left(first_index);
    items.into_iter().map(|(_, item)| item).collect()
}
