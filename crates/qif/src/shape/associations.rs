//! The faces and edges that features and annotations are associated with.

use hextag_xml::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::entity_index::{EntityIndex, EntitySet};
use crate::files::Section;

/// How many references may lie between an annotation and a face.
const MAX_REFERENCE_DEPTH: usize = 8;

/// The ids of the faces, edges and vertices of each feature, datum and annotation.
pub(super) fn entities_by_owner(entity_index: &EntityIndex) -> FxHashMap<String, Vec<String>> {
    let files = entity_index.files;
    let mut entities = FxHashMap::default();
    for root in files.iter().map(|file| file.root) {
        // Features come last, to prevail where QIF 2.0 has given one id to several kinds.
        let sections = [
            Section::DatumTarget,
            Section::Datum,
            Section::CharacteristicNominal,
            Section::FeatureNominal,
        ];
        let owners =
            root.children_at("Product/NoteSet").chain(root.children_at("Product/NoteFlagSet"));
        for owner in owners.chain(sections.into_iter().flat_map(|section| section.objects(root))) {
            let ids = associated_entity_ids(entity_index, owner);
            if !ids.is_empty() {
                entities.insert(files.qualified_id(owner), ids);
            }
        }
    }
    // Where an assembly path picks one occurrence of a feature, its id has the path too.
    for reference in files.iter().flat_map(|file| file.root.descendants()) {
        let Some(path) =
            reference.attribute("asmPathId").or_else(|| reference.attribute("asmPath"))
        else {
            continue;
        };
        let Ok(feature) = files.resolve(reference, Section::FeatureNominal) else { continue };
        let inner =
            reference.attribute("asmPathXId").map(|inner| format!(":{inner}")).unwrap_or_default();
        let ids = associated_entity_ids(entity_index, feature);
        if !ids.is_empty() {
            let feature_id = files.qualified_id(feature);
            entities.insert(format!("{feature_id}@{path}{inner}"), ids);
        }
    }
    entities
}

fn associated_entity_ids<'a>(entity_index: &EntityIndex<'a>, owner: Node<'a>) -> Vec<String> {
    let mut ids = Vec::new();
    let mut seen = FxHashSet::default();
    let mut level = vec![owner];
    for _ in 0..MAX_REFERENCE_DEPTH {
        let mut next_level: Vec<_> =
            level.iter().flat_map(|&node| direct_associations(entity_index, node)).collect();
        next_level.retain(|&node| seen.insert(node));
        let is_drawn =
            |node: &&Node| matches!(node.name(), "Face" | "FaceMesh" | "Edge" | "Vertex");
        ids.extend(
            next_level.iter().filter(is_drawn).map(|&node| entity_index.files.qualified_id(node)),
        );
        level = next_level;
    }
    ids
}

/// The objects that `node` refers to directly. A zone with faces or edges replaces the features
/// that it lies on.
fn direct_associations<'a>(entity_index: &EntityIndex<'a>, node: Node<'a>) -> Vec<Node<'a>> {
    let objects = |list, single, section| {
        let references = node.children_at(list).chain(node.child(single));
        references.filter_map(move |id| entity_index.files.resolve(id, section).ok())
    };
    let mut associated = referenced_topology(entity_index, node);
    let zones = objects("FeatureZoneIds", "TargetZoneId", Section::FeatureZone);
    let in_zones: Vec<_> = zones.flat_map(|zone| referenced_topology(entity_index, zone)).collect();
    if in_zones.is_empty() {
        associated.extend(objects(
            "FeatureNominalIds",
            "FeatureNominalId",
            Section::FeatureNominal,
        ));
    }
    associated.extend(in_zones);
    associated.extend(objects("DatumTargetIds", "DatumTargetId", Section::DatumTarget));
    associated
}

fn referenced_topology<'a>(entity_index: &EntityIndex<'a>, node: Node<'a>) -> Vec<Node<'a>> {
    let has_faces = node.child("FaceIds").is_some();
    let lists = ["EntityInternalIds", if has_faces { "FaceIds" } else { "EdgeIds" }];
    let oriented = node.children_at("CoEdges").filter_map(|coedge| coedge.child("EdgeOriented/Id"));
    let references = lists
        .into_iter()
        .flat_map(|list| node.children_at(list))
        .chain(oriented)
        .chain(node.child("VertexId"));
    let kinds = [
        EntitySet::Face,
        EntitySet::Edge,
        EntitySet::Loop,
        EntitySet::Shell,
        EntitySet::Body,
        EntitySet::Vertex,
    ];
    references
        .filter_map(|id| kinds.into_iter().find_map(|set| entity_index.resolve(id, set).ok()))
        .collect()
}
