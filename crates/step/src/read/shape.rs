//! Reading a file's bodies, and where its assemblies put them (ISO 10303-42 and -43).

mod assembly;
mod context;
mod curve;
mod spline;
mod surface;
mod tessellated;
mod topology;

use hextag_diagnostic::{Code, Diagnostic, Severity};
use hextag_geometry::Brep;
use hextag_model::{Body, ModelGeometry};
use rustc_hash::FxHashSet;

use super::Reader;
use super::dimension::is_dimension;
use super::product::Products;
use super::schema::{ITEMS, attribute_at};
use super::tolerance::is_tolerance;
use crate::StepFile;
use crate::codes;
use crate::fault::ReadResult;
use crate::part21::{Entity, Id};
use context::UnitContext;
use topology::BrepBuilder;

/// The bodies of `file`. What cannot be read is a warning, and stops nothing else.
pub fn read_shape(file: &StepFile) -> ModelGeometry {
    let reader = Reader::new(file, None);
    let mut shape = ModelGeometry::default();
    let products = match Products::read(file) {
        Ok(products) => Some(products),
        Err(error) => {
            shape.warnings.push(error.with_severity(Severity::Warning));
            None
        }
    };
    let keys = products.as_ref().map(part_keys).unwrap_or_default();
    let hidden_ids = hidden_items(file);
    for product in assembly::product_shapes(&reader, &mut shape.warnings) {
        let mut items =
            shape_items(&reader, &product.representations, &hidden_ids, &mut shape.warnings);
        // Exact faces come first, so that a mesh of such a face is known to be a copy.
        items.sort_by_key(|item| item.entity.types().any(|name| name.starts_with("TESSELLATED")));
        // Beside a solid, a sheet or a wire only marks something on the solid.
        let has_solid = items.iter().any(|item| is_solid(&item.entity) && !item.is_supplemental);
        let part_key = products.as_ref().and_then(|products| {
            keys[*products.index_by_definition.get(&product.definition?)?].clone()
        });
        let mut add_body = |brep: Brep, is_supplemental: bool| {
            if !brep.faces.is_empty() || !brep.edges.is_empty() {
                shape.bodies.push(Body {
                    brep,
                    part_key: part_key.clone(),
                    placements: product.placements.clone(),
                    is_supplemental,
                });
            }
        };
        let mut added_ids = FxHashSet::default();
        let mut supplemental_brep = Brep::default();
        for item in items {
            let mut body = Brep::default();
            let is_supplemental = item.is_supplemental || has_solid && !is_solid(&item.entity);
            let brep = if is_supplemental { &mut supplemental_brep } else { &mut body };
            BrepBuilder::new(item.context, brep, &mut added_ids, &mut shape.warnings)
                .add_item(&item.entity, 0);
            let is_wire = body.faces.is_empty();
            add_body(body, is_wire);
        }
        add_body(supplemental_brep, true);
    }
    shape
}

/// An item of one of a product's representations.
struct ShapeItem<'a> {
    entity: Entity,
    context: UnitContext<'a>,
    /// Whether the item is construction geometry or hidden, and so is not part of the product
    /// itself.
    is_supplemental: bool,
}

/// The items of `representations`, each once.
fn shape_items<'a>(
    reader: &Reader<'a>,
    representations: &[Entity],
    hidden_ids: &FxHashSet<Id>,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<ShapeItem<'a>> {
    let mut items = Vec::new();
    let mut seen_ids = FxHashSet::default();
    for representation in representations {
        let context = UnitContext::for_representation(reader, representation);
        let Some(context) = ok_or_warn(
            warnings,
            representation,
            codes::SHAPE_NOT_DRAWN,
            "a shape is not drawn",
            context,
        ) else {
            continue;
        };
        let is_construction = representation.has_type("CONSTRUCTIVE_GEOMETRY_REPRESENTATION");
        for id in representation.references(ITEMS) {
            if !seen_ids.insert(id) {
                continue;
            }
            let entity = reader.file.get(id);
            if let Some(entity) = ok_or_warn(
                warnings,
                representation,
                codes::SHAPE_NOT_DRAWN,
                "a body is not drawn",
                entity,
            ) {
                let is_supplemental = is_construction || hidden_ids.contains(&id);
                items.push(ShapeItem { entity, context, is_supplemental });
            }
        }
    }
    items
}

/// The key of each part. It is `None` for the root, and for a single part that the root only wraps.
fn part_keys(products: &Products) -> Vec<Option<String>> {
    let is_root_annotated = || {
        let mut annotations =
            products.file.find_entities(|name| is_tolerance(name) || is_dimension(name));
        annotations.any(|annotation| products.part_index_for(&annotation) == 0)
    };
    let is_wrapper = matches!(&products.parts[..], [_, component] if component.quantity == 1)
        && !is_root_annotated();
    let parts = products.parts.iter().enumerate();
    parts
        .map(|(index, counted_part)| {
            (index > 0 && !is_wrapper).then(|| counted_part.part.key().to_owned())
        })
        .collect()
}

fn is_solid(item: &Entity) -> bool {
    ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "TESSELLATED_SOLID"]
        .iter()
        .any(|name| item.has_type(name))
}

/// The items whose style is invisible.
fn hidden_items(file: &StepFile) -> FxHashSet<Id> {
    let invisible_ids = file
        .entities_of_type("INVISIBILITY")
        .flat_map(|invisibility| invisibility.references(attribute_at(0, "items")));
    let styles = invisible_ids
        .filter_map(|id| file.get(id).ok())
        .filter(|style| style.has_type("STYLED_ITEM"));
    styles.flat_map(|style| style.references(attribute_at(2, "item"))).collect()
}

/// Turns a fault into a warning on the line of `entity`. `consequence` says what is lost.
fn ok_or_warn<T>(
    warnings: &mut Vec<Diagnostic>,
    entity: &Entity,
    code: Code,
    consequence: &str,
    result: ReadResult<T>,
) -> Option<T> {
    match result {
        Ok(value) => Some(value),
        Err(fault) => {
            warnings.push(
                Diagnostic::warning(code, format!("{consequence}: {fault}")).at_line(entity.line),
            );
            None
        }
    }
}
