//! Locates a feature that has no geometry of its own, by using the vertices of its faces.

use hextag_geometry::Vector;
use hextag_xml::Node;
use rustc_hash::FxHashSet;

use crate::files::{ObjectList, QifFiles};

/// The references that lead from a face down to its points.
const REFERENCES_TOWARDS_POINTS: [&str; 6] =
    ["LoopIds", "EdgeOriented", "VertexBeg", "VertexEnd", "Point", "EntityInternalIds"];

#[derive(Clone, Copy)]
pub(super) struct BoundingSphere {
    pub center: Vector,
    pub radius: f64,
}

/// A sphere around the vertices of the faces of `feature`.
pub(super) fn bounding_sphere<'a>(
    files: &QifFiles<'a>,
    feature: Node<'a>,
) -> Option<BoundingSphere> {
    let mut pending_entities = vec![feature];
    let mut seen_entities = FxHashSet::default();
    let mut points = Vec::new();
    while let Some(node) = pending_entities.pop() {
        points.extend(
            node.child("XYZ").and_then(|point| files.file_of(node).units.point_in_mm(point)),
        );
        let lists =
            node.descendants().filter(|list| REFERENCES_TOWARDS_POINTS.contains(&list.name()));
        let referenced_entities = lists
            .flat_map(Node::children)
            .filter_map(|id| files.resolve(id, ObjectList::Topology).ok());
        pending_entities.extend(referenced_entities.filter(|&entity| seen_entities.insert(entity)));
    }
    let center = Vector::bounding_box_center(points.iter().copied())?;
    let radius = points.iter().map(|&point| (point - center).length()).fold(0.0, f64::max);
    Some(BoundingSphere { center, radius })
}
