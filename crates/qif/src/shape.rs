//! Reading a document's bodies, and where its assemblies put them (7.5).

pub(crate) mod array;
mod assembly;
mod associations;
mod coordinates;
mod curve;
mod entity_index;
mod mesh;
mod surface;

mod topology;

use hextag_diagnostic::Diagnostic;
use hextag_geometry::{Brep, Transform};
use hextag_model::{Body, ModelGeometry};
use hextag_xml::Node;
use rustc_hash::FxHashSet;

use crate::QifSource;
use crate::error::Fault;
use crate::files::QifFiles;
use entity_index::EntityIndex;

type ReadResult<T> = Result<T, Fault>;

/// Reads the bodies of `source`. Whatever cannot be read gives a warning, and does not stop the
/// rest.
pub fn read_shape(source: &QifSource) -> ModelGeometry {
    let files = QifFiles::new(source);
    let mut reader = ShapeReader { entities_by_id: EntityIndex::new(&files), warnings: Vec::new() };
    let mut bodies = Vec::new();
    let mut drawn_bodies = FxHashSet::default();
    for product in assembly::placed_products(&mut reader) {
        for body in product.bodies {
            let transform = reader.entities_by_id.read_transform(body);
            let Some(transform) = reader.ok_or_warn(body, "a body is not drawn", transform) else {
                continue;
            };
            bodies.push(Body {
                brep: topology::read_brep(&mut reader, body),
                part_key: product.part_key.clone(),
                placements: product
                    .placements
                    .iter()
                    .map(|placement| transform.then(placement))
                    .collect(),
                is_supplemental: is_flag_set(body, "hidden"),
            });
            drawn_bodies.insert(body);
        }
    }
    // On a part that has a solid, a sheet body or a wire only marks something on that solid.
    let is_solid: Vec<_> = bodies.iter().map(|body| is_closed(&body.brep)).collect();
    let solids =
        bodies.iter().zip(&is_solid).filter(|(body, is_solid)| **is_solid && !body.is_supplemental);
    let solid_parts: FxHashSet<_> = solids.map(|(body, _)| body.part_key.clone()).collect();
    for (body, is_solid) in bodies.iter_mut().zip(is_solid) {
        body.is_supplemental |=
            body.brep.faces.is_empty() || !is_solid && solid_parts.contains(&body.part_key);
    }
    if drawn_bodies.is_empty() {
        let brep = topology::read_faces_without_body(&mut reader, files.main_file().root);
        let body = Body {
            brep,
            part_key: None,
            placements: vec![Transform::default()],
            is_supplemental: false,
        };
        bodies.push(body);
    }
    bodies.retain(|body| !body.brep.faces.is_empty() || !body.brep.edges.is_empty());
    for cloud in
        files.iter().flat_map(|file| file.root.children_at("Product/TopologySet/PointCloudSet"))
    {
        reader.warn(cloud, "a point cloud is not drawn".to_owned());
    }
    ModelGeometry {
        bodies,
        warnings: reader.warnings,
        entity_ids_by_object: associations::entities_by_owner(&reader.entities_by_id),
    }
}

/// Whether most edges of `brep` have a face on both sides, as all the edges of a valid solid do.
fn is_closed(brep: &Brep) -> bool {
    let edge_uses: usize = brep.faces.iter().map(|face| face.edges.len()).sum();
    !brep.faces.is_empty() && edge_uses * 10 >= brep.edges.len() * 18
}

struct ShapeReader<'a> {
    entities_by_id: EntityIndex<'a>,
    warnings: Vec<Diagnostic>,
}

impl<'a> ShapeReader<'a> {
    fn warn(&mut self, node: Node<'a>, message: String) {
        let files = self.entities_by_id.files;
        let file = files.file_of(node);
        self.warnings.push(if file.root == files.main_file().root {
            hextag_model::Warning::new(node.line(), message)
        } else {
            let message = format!("{}:{}: {message}", file.loaded.file_name(), node.line());
            Diagnostic::warning(hextag_diagnostic::Code::UNCODED, message)
        });
    }

    /// The value of `result`, or else a warning that begins with the `effect` of the fault.
    fn ok_or_warn<T>(&mut self, node: Node<'a>, effect: &str, result: ReadResult<T>) -> Option<T> {
        result.map_err(|Fault(cause)| self.warn(node, format!("{effect}: {cause}"))).ok()
    }
}

/// QIF 2.0 has a product's contents, and its attributes, one level down.
fn product_contents(node: Node) -> Node {
    node.child("DefinitionInternal").unwrap_or(node)
}

fn is_flag_set(node: Node, name: &str) -> bool {
    node.attribute(name).is_some_and(|value| value == "true" || value == "1")
}
