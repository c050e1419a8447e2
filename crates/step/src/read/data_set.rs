//! What a file says about itself: its standards, notes, coordinate systems and units.

use hextag_geometry::Vector;
use hextag_model::{CoordinateSystem, DataSet, QuantityKind, SourceObject, TextStatement};
use rustc_hash::FxHashSet;

use super::StepReader;
use super::aspect::USAGE_TYPES;
use super::schema::*;
use crate::StepFile;
use crate::part21::{Entity, EntityId};

pub fn read_data_set(file: &StepFile) -> DataSet {
    let reader = StepReader::new(file, None);
    let is_shape = |name: &str| {
        name.ends_with("SHAPE_REPRESENTATION") || name == "CONSTRUCTIVE_GEOMETRY_REPRESENTATION"
    };
    let shapes: Vec<_> = file.find_entities(is_shape).collect();
    let unitless_shape = shapes.iter().find(|shape| reader.lacks_length_unit(shape));
    DataSet {
        is_design: true,
        product_line_number: designed_product(file).map_or(1, |product| product.line_number),
        statements: reader.text_statements(),
        coordinate_systems: reader.coordinate_systems(&shapes),
        quantities_without_unit: unitless_shape
            .map(|shape| (QuantityKind::Length, shape.line_number))
            .into_iter()
            .collect(),
    }
}

/// The first product that has a definition. A cited standard is a product too, but has no
/// definition.
fn designed_product(file: &StepFile) -> Option<Entity> {
    let definition = file.entities_of_type("PRODUCT_DEFINITION").next()?;
    file.follow_reference(
        &file.follow_reference(&definition, attribute_at(2, "formation")).ok()?,
        attribute_at(2, "product"),
    )
    .ok()
}

pub(super) fn source_object_of(entity: &Entity, name: &str) -> SourceObject {
    SourceObject::new(format!("#{}", entity.id), name, entity.line_number)
}

impl StepReader<'_> {
    /// Whether a shape's context has no unit of length. A unit that is there but cannot be read is
    /// a different error.
    fn lacks_length_unit(&self, shape: &Entity) -> bool {
        let is_length = |unit: &EntityId| {
            self.file.read_entity(*unit).ok().is_none_or(|unit| unit.has_type("LENGTH_UNIT"))
        };
        !shape.referenced_ids(REPRESENTATION_ITEMS).is_empty()
            && self.unit_scale(shape.id).is_none()
            && (self.file.follow_reference(shape, REPRESENTATION_CONTEXT))
                .is_ok_and(|context| !context.referenced_ids(CONTEXT_UNITS).iter().any(is_length))
    }

    fn text_statements(&self) -> Vec<TextStatement> {
        let file = self.file;
        let statement = |entity: &Entity, label: &str, text: String| TextStatement {
            line_number: entity.line_number,
            label: label.to_owned(),
            text,
        };
        // The CAx-IF PMI practice cites a standard as a product, with its edition as that product's
        // version.
        let versions = (file.entities_of_type("DOCUMENT_PRODUCT_EQUIVALENCE"))
            .filter_map(|link| file.follow_reference(&link, attribute_at(3, "product")).ok());
        let cited_products = versions.flat_map(|version| {
            let product = file.follow_reference(&version, attribute_at(2, "product")).ok();
            [version].into_iter().chain(product)
        });
        let documents = cited_products.chain(file.entities_of_type("DOCUMENT")).map(|document| {
            let words = [0, 1].map(|index| document.text(attribute_at(index, "name")));
            statement(&document, "", words.join("\n"))
        });
        let properties = file.entities_of_type("PROPERTY_DEFINITION").filter_map(|property| {
            let label = property.text(PROPERTY_NAME);
            if label.ends_with("validation property") {
                return None;
            }
            Some(statement(&property, label, self.text_lines(&property).ok()?.join("\n")))
        });
        let literals = (file.entities_of_type("TEXT_LITERAL")).map(|literal| {
            statement(&literal, "", literal.text(attribute_at(1, "literal")).to_owned())
        });
        let statements = documents.chain(properties).chain(literals);
        statements.filter(|statement| !statement.text.trim().is_empty()).collect()
    }

    /// The placements that are items of a shape, and the placements of datum systems.
    fn coordinate_systems(&self, shapes: &[Entity]) -> Vec<CoordinateSystem> {
        let mut unseen_placement_ids: FxHashSet<_> =
            self.file.find_ids(|name| name == "AXIS2_PLACEMENT_3D").collect();
        let systems = self.file.find_ids(|name| name == "DATUM_SYSTEM");
        (shapes.iter().flat_map(|shape| shape.referenced_ids(REPRESENTATION_ITEMS)))
            .chain(systems.flat_map(|id| self.linked_item_ids(id)))
            .filter(|id| unseen_placement_ids.remove(id))
            .filter_map(|id| self.coordinate_system(&self.file.read_entity(id).ok()?))
            .collect()
    }

    /// The ids of the geometric items that are linked to an aspect.
    pub(super) fn linked_item_ids(&self, aspect: EntityId) -> Vec<EntityId> {
        let usages =
            USAGE_TYPES.map(|usage| self.file.find_referrers(usage, USAGE_DEFINITION, aspect));
        usages
            .iter()
            .flatten()
            .flatten()
            .flat_map(|usage| usage.referenced_ids(USAGE_ITEM))
            .collect()
    }

    /// ISO 10303-42 makes X perpendicular to Z and derives Y, so the axes can be wrong only if X is
    /// left undefined.
    fn coordinate_system(&self, placement: &Entity) -> Option<CoordinateSystem> {
        // The outer `None` is for a direction that cannot be read, and the inner for one left out.
        let direction = |index| {
            let Some(direction) = self
                .file
                .follow_optional_reference(placement, attribute_at(index, "direction"))
                .ok()?
            else {
                return Some(None);
            };
            let ratios = direction.leaf_values(attribute_at(1, "ratios"));
            let vector = Vector(
                [0, 1, 2].map(|i| ratios.get(i).and_then(|ratio| ratio.number()).unwrap_or(0.0)),
            );
            Some(Some(vector.normalized().unwrap_or_default()))
        };
        let z = direction(2)?.unwrap_or(Vector([0.0, 0.0, 1.0]));
        let defaults = [Vector([1.0, 0.0, 0.0]), Vector([0.0, 1.0, 0.0])];
        let x = match direction(3)? {
            Some(x) => x.perpendicular_component(z).normalized(),
            None => defaults.into_iter().find_map(|x| x.perpendicular_component(z).normalized()),
        };
        let x = x.unwrap_or_default();
        let source = source_object_of(placement, placement.text(ITEM_NAME));
        Some(CoordinateSystem { source_object: source, axes: [x, z.cross(x), z] })
    }
}
