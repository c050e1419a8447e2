//! Half cylinders: each is half of a hole, or one end of a slot.

use std::f64::consts::{PI, TAU};
use std::rc::Rc;

use hextag_geometry::Vector;
use hextag_model::FeatureType;

use super::StepReader;
use super::feature_of_size::{CONTACT_TOLERANCE_MM, MAX_FEATURES_TO_PAIR};
use super::geometry_item::GeometryItem;
use super::layout::{ItemGroup, LENGTH_TOLERANCE_MM, centroid, is_same_length};
use super::schema::attribute_at;
use crate::part21::{Entity, EntityId};

/// A cylinder with a wider gap than this between boundary points, in radians, is only part of one.
const MAX_GAP_RADIANS: f64 = 1.0;
/// How far from half a turn, in radians, a half cylinder may be.
const HALF_TURN_TOLERANCE_RADIANS: f64 = 0.1;
/// The search for a cylinder's other half looks at no more edges or faces than this.
const MAX_NEIGHBORS: usize = 16;

/// The widest angle about their axis in which the pieces of a cylinder have no point, and the
/// direction of the middle of that gap.
fn widest_gap(pieces: &[Rc<GeometryItem>]) -> Option<(f64, Vector)> {
    let (origin, axis) = pieces.first().and_then(|first| first.origin.zip(first.axis))?;
    let mut radial_directions = pieces
        .iter()
        .flat_map(|item| item.outline_points())
        .filter_map(|point| (point - origin).perpendicular_component(axis).normalized());
    let first = radial_directions.next()?;
    let mut angles: Vec<_> = radial_directions
        .map(|radial_direction| {
            first
                .cross(radial_direction)
                .dot(axis)
                .atan2(first.dot(radial_direction))
                .rem_euclid(TAU)
        })
        .chain([0.0, TAU])
        .collect();
    angles.sort_by(f64::total_cmp);
    let gaps = angles.windows(2).map(|pair| (pair[1] - pair[0], (pair[0] + pair[1]) / 2.0));
    let (gap, middle) = gaps.max_by(|a, b| a.0.total_cmp(&b.0))?;
    Some((gap, first * middle.cos() + axis.cross(first) * middle.sin()))
}

pub(super) fn is_partial_cylinder(pieces: &[Rc<GeometryItem>]) -> bool {
    widest_gap(pieces).is_some_and(|(gap, _)| gap > MAX_GAP_RADIANS)
}

/// The direction in which `pieces` are open, if they make half of a cylinder.
fn half_cylinder_opening(pieces: &[Rc<GeometryItem>]) -> Option<Vector> {
    let is_one_cylinder = pieces.iter().all(|piece| {
        piece.feature_type == FeatureType::Cylinder && piece.is_on_same_surface(&pieces[0])
    });
    if !is_one_cylinder {
        return None;
    }
    let (gap, direction) = widest_gap(pieces)?;
    ((gap - PI).abs() < HALF_TURN_TOLERANCE_RADIANS).then_some(direction)
}

/// The two half cylinders that are the round ends of one slot or tab.
pub(super) struct SlotEnds {
    /// The indexes of their two groups.
    pub group_indexes: [usize; 2],
    /// From the first one's axis to the second's.
    pub pitch: Vector,
}

struct HalfCylinder<'a> {
    group_index: usize,
    face: &'a GeometryItem,
    /// The direction from the axis toward the missing half.
    opening: Vector,
}

impl HalfCylinder<'_> {
    /// The step from this axis to that of `other`, if the two are alike and open toward each other.
    fn pitch_to(&self, other: &Self) -> Option<Vector> {
        let axis = self.face.axis?;
        let pitch = (other.face.origin? - self.face.origin?).perpendicular_component(axis);
        let is_in_line = pitch.length() > LENGTH_TOLERANCE_MM
            && pitch.normalized()?.dot(self.opening).min(-self.opening.dot(other.opening)) > 0.999;
        let has_same_axis_and_side = axis.is_parallel(other.face.axis?)
            && self.face.material_side == other.face.material_side
            && is_same_length(self.face.diameter, other.face.diameter);
        (is_in_line && has_same_axis_and_side && !self.face.has_axial_gap_to(other.face))
            .then_some(pitch)
    }
}

impl StepReader<'_> {
    /// Whether `pieces` are half of a cylinder whose other half is a face beside them.
    pub(super) fn is_half_of_full_cylinder(&self, pieces: &[Rc<GeometryItem>]) -> bool {
        if half_cylinder_opening(pieces).is_none() {
            return false;
        }
        let neighbors =
            pieces.iter().take(MAX_NEIGHBORS).flat_map(|piece| self.adjacent_faces(piece));
        let same_surface_neighbors =
            neighbors.filter(|neighbor| neighbor.is_on_same_surface(&pieces[0]));
        !is_partial_cylinder(
            &pieces.iter().cloned().chain(same_surface_neighbors).collect::<ItemGroup>(),
        )
    }

    /// The faces that share a straight edge with `face`.
    fn adjacent_faces(&self, face: &GeometryItem) -> ItemGroup {
        let referrer_ids = |name, index, ids: &[EntityId]| -> Vec<EntityId> {
            let entities = ids.iter().flat_map(|&id| {
                self.file.find_referrers(name, attribute_at(index, ""), id).unwrap_or_default()
            });
            entities.take(MAX_NEIGHBORS).map(|referrer: Entity| referrer.id).collect()
        };
        let loops = referrer_ids(
            "EDGE_LOOP",
            1,
            &referrer_ids("ORIENTED_EDGE", 3, &face.straight_edge_ids),
        );
        let bounds =
            ["FACE_BOUND", "FACE_OUTER_BOUND"].map(|name| referrer_ids(name, 1, &loops)).concat();
        let faces = referrer_ids("ADVANCED_FACE", 1, &bounds);
        faces
            .into_iter()
            .filter_map(|id| self.geometry_item(id, face.representation_id).ok())
            .collect()
    }

    /// The ends of each slot: two half cylinders that open toward each other, and are each other's
    /// nearest such partner.
    pub(super) fn slot_ends(&self, groups: &[ItemGroup]) -> Vec<SlotEnds> {
        let mut halves = Vec::new();
        for (group_index, group) in groups.iter().enumerate() {
            let face = &group[0];
            if let Some(opening) = half_cylinder_opening(group) {
                halves.push(HalfCylinder { group_index, face, opening });
            }
        }
        if halves.len() > MAX_FEATURES_TO_PAIR {
            return Vec::new();
        }
        let nearest_partner = |half: &HalfCylinder| {
            let facing_halves =
                halves.iter().enumerate().filter_map(|(j, other)| Some((j, half.pitch_to(other)?)));
            facing_halves.min_by(|(_, a), (_, b)| a.length().total_cmp(&b.length()))
        };
        let partners: Vec<_> = halves.iter().map(nearest_partner).collect();
        let mut slots = Vec::new();
        for (i, &partner) in partners.iter().enumerate() {
            let Some((j, pitch)) = partner else { continue };
            let is_mutual = partners[j].is_some_and(|(partner_of_j, _)| partner_of_j == i);
            let group_indexes = [halves[i].group_index, halves[j].group_index];
            if i < j
                && is_mutual
                && !group_indexes.iter().any(|&index| self.is_half_of_full_cylinder(&groups[index]))
            {
                slots.push(SlotEnds { group_indexes, pitch });
            }
        }
        slots
    }

    /// Removes and returns each slot in `groups`: its two ends, and the walls between them.
    pub(super) fn extract_slots(&self, groups: &mut Vec<ItemGroup>) -> Vec<ItemGroup> {
        let mut slots = Vec::new();
        for SlotEnds { group_indexes: ends, pitch } in self.slot_ends(groups) {
            let mut slot = ends.map(|index| std::mem::take(&mut groups[index])).concat();
            let end = slot[0].clone();
            for wall in groups.iter_mut().filter(|group| is_wall(group, &end, pitch) == Some(true))
            {
                slot.append(wall);
            }
            slots.push(slot);
        }
        groups.retain(|group| !group.is_empty());
        slots
    }
}

/// Whether `group` is a plane that runs from `end` along `pitch`, tangent to it.
fn is_wall(group: &ItemGroup, end: &GeometryItem, pitch: Vector) -> Option<bool> {
    let plane = group.first().filter(|item| item.feature_type == FeatureType::Plane)?;
    let axis = end.axis?;
    let normal = plane.axis?;
    let wall_centroid = centroid(group)?;
    let offset = wall_centroid - end.origin?;
    let (low, high) = end.axial_range(axis);
    Some(
        normal.is_parallel(axis.cross(pitch).normalized()?)
            && (offset.dot(normal).abs() - end.diameter? / 2.0).abs() < CONTACT_TOLERANCE_MM
            && (0.0..pitch.dot(pitch)).contains(&offset.dot(pitch))
            && (low..=high).contains(&wall_centroid.dot(axis)),
    )
}
