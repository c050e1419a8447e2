//! Counts how often the loops of a QIF shape use each edge.

use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct EdgeUse<'a> {
    pub edge: Node<'a>,
    pub id: u64,
    /// How many co-edges refer to the edge.
    pub use_count: usize,
}

/// The edges that are used, but not exactly twice.
///
/// If the product has shells, faces outside them are ignored: they are datum planes and marked
/// areas.
pub(crate) fn find_unpaired_edges(root: Node<'_>) -> Vec<EdgeUse<'_>> {
    let Some(topology) = root.child("Product/TopologySet") else { return Vec::new() };
    let shell_faces: FxHashSet<_> =
        topology.children_at("ShellSet").flat_map(|shell| listed_ids(shell, "FaceIds")).collect();
    let mut ignored_loops = FxHashSet::default();
    if !shell_faces.is_empty() {
        for face in topology.children_at("FaceSet") {
            if parse_id(face).is_some_and(|id| !shell_faces.contains(&id)) {
                ignored_loops.extend(listed_ids(face, "LoopIds"));
            }
        }
    }

    let mut use_counts_by_edge: FxHashMap<u64, usize> = FxHashMap::default();
    for face_loop in topology.children_at("LoopSet") {
        if parse_id(face_loop).is_some_and(|id| ignored_loops.contains(&id)) {
            continue;
        }
        for coedge in face_loop.children().flat_map(Node::children) {
            for edge_id in listed_ids(coedge, "EdgeOriented") {
                *use_counts_by_edge.entry(edge_id).or_default() += 1;
            }
        }
    }
    use_counts_by_edge.retain(|_, count| *count != 2);
    if use_counts_by_edge.is_empty() {
        return Vec::new();
    }

    let edge_use = |edge| {
        let id = parse_id(edge)?;
        Some(EdgeUse { edge, id, use_count: *use_counts_by_edge.get(&id)? })
    };
    topology.children_at("EdgeSet").filter_map(edge_use).collect()
}

fn parse_id(node: Node) -> Option<u64> {
    node.attribute("id")?.parse().ok()
}

fn listed_ids<'a>(node: Node<'a>, list_name: &str) -> impl Iterator<Item = u64> + use<'a> {
    node.children_at(list_name).filter_map(|id| id.text().parse().ok())
}
