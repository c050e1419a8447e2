//! Places each part in the assembly, by combining the transforms of the components from leaf to
//! root (QIF 3.0 §7.5.4).

use hextag_diagnostic::Diagnostic;
use hextag_geometry::Transform;
use hextag_model::{MAX_OCCURRENCES, total_quantities};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::entity_index::EntitySet;
use super::{ReadResult, ShapeReader, product_contents};
use crate::codes;
use crate::elements::required_child;
use crate::files::{ObjectList, QifFiles};
use crate::part::{identify_part, root_part};

pub(super) struct PlacedProduct<'a> {
    pub part_key: Option<String>,
    pub bodies: Vec<Node<'a>>,
    pub placements: Vec<Transform>,
}

fn product_of<'a>(files: &QifFiles<'a>, component: Node<'a>) -> ReadResult<Node<'a>> {
    let reference =
        component.child("Assembly/Id").map_or_else(|| required_child(component, "Part/Id"), Ok)?;
    files.resolve(reference, ObjectList::Product)
}

pub(super) fn placed_products<'a>(reader: &mut ShapeReader<'a>) -> Vec<PlacedProduct<'a>> {
    let files = reader.entity_index.files;
    let all_bodies_at_origin = |document: Node<'a>| {
        let bodies = document.children_at(EntitySet::Body.element_path()).collect();
        PlacedProduct { part_key: None, bodies, placements: vec![Transform::default()] }
    };
    let Some(root) = files.iter().find_map(|file| root_part(file.root)) else {
        return vec![all_bodies_at_origin(files.main_file().root)];
    };
    let children = |assembly: Node<'a>| {
        let components =
            assembly.children_at("ComponentIds").map(|id| files.resolve(id, ObjectList::Component));
        components.filter_map(|component| product_of(files, component.ok()?).ok()).collect()
    };
    let product_quantities = total_quantities(vec![root], children).unwrap_or_else(|assembly| {
        let message = "an assembly contains itself, so its parts are not drawn";
        reader.warn(assembly, Diagnostic::warning(codes::CIRCULAR_REFERENCE, message));
        vec![(root, 1)]
    });
    // A bill has no components where an assembly only wraps one part.
    let root_has_list = |list| root.children_at(list).next().is_some();
    let is_wrapper = matches!(product_quantities[..], [_, (_, 1)])
        && !["CharacteristicNominalIds", "NoteIds", "PartNoteIds"].into_iter().any(root_has_list);
    let mut placements_by_product = FxHashMap::from_iter([(root, vec![Transform::default()])]);
    let mut products = Vec::new();
    let mut remaining_occurrences = MAX_OCCURRENCES;
    for (node, _) in product_quantities {
        let Some(placements) = placements_by_product.remove(&node) else { continue };
        for id in node.children_at("ComponentIds") {
            let result = files.resolve(id, ObjectList::Component).and_then(|component| {
                Ok((product_of(files, component)?, reader.entity_index.read_transform(component)?))
            });
            let Some((child, transform)) =
                reader.ok_or_warn(id, "a component is not drawn", result)
            else {
                continue;
            };
            if placements.len() > remaining_occurrences {
                let message =
                    format!("a component is not drawn: the limit is {MAX_OCCURRENCES} occurrences");
                reader.warn(id, Diagnostic::warning(codes::FILE_TOO_COMPLEX, message));
                continue;
            }
            remaining_occurrences -= placements.len();
            placements_by_product
                .entry(child)
                .or_default()
                .extend(placements.iter().map(|placement| transform.followed_by(placement)));
        }
        let body = |id| {
            let body = reader.entity_index.resolve(id, EntitySet::Body);
            reader.ok_or_warn(id, "a body is not drawn", body)
        };
        let bodies = product_contents(node).children_at("BodyIds").filter_map(body).collect();
        products.push(PlacedProduct {
            part_key: (node != root && !is_wrapper).then(|| part_key(files, node)),
            bodies,
            placements,
        });
    }
    if products.iter().all(|product| product.bodies.is_empty()) {
        return vec![all_bodies_at_origin(root.root())];
    }
    products
}

fn part_key<'a>(files: &QifFiles<'a>, product: Node<'a>) -> String {
    let part = identify_part(product, false);
    part.number
        .or(part.name)
        .unwrap_or_else(|| format!("{} {}", product.name(), files.qualified_id(product)))
}
