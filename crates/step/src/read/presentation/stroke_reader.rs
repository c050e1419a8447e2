//! Reading the lines and triangles of a picture, in polyline presentation
//! (CAx-IF PMI practice §8.1).

use hextag_geometry::{Transform, Vector};
use hextag_presentation::{AnnotationPlane, triangulate_outline};

use super::plane;
use super::strokes::Strokes;
use crate::error::{ReadError, ReadErrorKind, ReadResult};
use crate::part21::{Attribute, AttributeValue, Entity, EntityId};
use crate::read::StepReader;
use crate::read::schema::*;

const MAX_DEPTH: usize = 12;
/// A coordinate beyond this many millimeters is treated as invalid.
const MAX_COORDINATE_MM: f64 = 1e9;

/// The first attribute that a type of representation item declares. It comes after the item's name.
const fn first_attribute(declared_by: &'static str, name: &'static str) -> Attribute {
    declared_attribute(declared_by, 1, 0, name)
}

/// Whether `item` only reserves room for a picture that the receiving system is to make
/// (CAx-IF PMI practice §7.2).
pub(super) fn is_placeholder(item: &Entity) -> bool {
    item.type_names().any(|name| name.starts_with("ANNOTATION_PLACEHOLDER"))
}

pub(super) struct StrokeReader<'r, 'a> {
    pub reader: &'r StepReader<'a>,
    representation: EntityId,
    pub millimeters_per_unit: f64,
    /// How many more values may be read. Without a limit, nested sets that share their members
    /// could take exponential time.
    remaining_value_count: usize,
    first_error: Option<ReadError>,
    /// The items that are being drawn, outermost first.
    ancestor_ids: Vec<EntityId>,
    /// The last list of coordinates, which the members of a set usually share.
    pub last_coordinates: Option<(EntityId, std::rc::Rc<[Vector]>)>,
}

impl<'r, 'a> StrokeReader<'r, 'a> {
    pub fn new(reader: &'r StepReader<'a>) -> Self {
        let remaining_value_count = 2 * reader.file.text().len() + 100_000;
        Self {
            reader,
            representation: 0,
            millimeters_per_unit: 1.0,
            remaining_value_count,
            first_error: None,
            ancestor_ids: Vec::new(),
            last_coordinates: None,
        }
    }

    /// The strokes of a callout or occurrence that can be drawn, and the first error among the
    /// others.
    pub fn read_picture(
        &mut self,
        entity: &Entity,
        representation: EntityId,
        millimeters_per_unit: f64,
    ) -> (Strokes, Option<ReadError>) {
        self.representation = representation;
        self.millimeters_per_unit = millimeters_per_unit;
        self.last_coordinates = None;
        let strokes = self.read_items(&[entity.id]);
        (strokes, self.first_error.take())
    }

    pub fn read_entity(&mut self, id: EntityId) -> ReadResult<Entity> {
        self.spend_budget(1)?;
        let entity = self.reader.file.read_entity(id)?;
        let values =
            entity.partial_entities.iter().flat_map(|partial_entity| &partial_entity.values);
        self.spend_budget(values.map(|value| value.leaf_values().len()).sum())?;
        Ok(entity)
    }

    pub fn follow_reference(
        &mut self,
        entity: &Entity,
        attribute: Attribute,
    ) -> ReadResult<Entity> {
        let id = entity.attribute_value(attribute).and_then(AttributeValue::referenced_id);
        self.read_entity(id.ok_or_else(|| entity.missing_attribute_error(attribute))?)
    }

    fn spend_budget(&mut self, value_count: usize) -> ReadResult<()> {
        self.remaining_value_count = self.remaining_value_count.saturating_sub(value_count);
        match self.remaining_value_count {
            0 => Err(ReadError::new(
                ReadErrorKind::Limit,
                "the file's pictures repeat their parts too often",
            )),
            _ => Ok(()),
        }
    }

    fn read_items(&mut self, ids: &[EntityId]) -> Strokes {
        let mut strokes = Strokes::default();
        for &id in ids {
            match self.read_entity(id).and_then(|item| self.read_nested_item(&item)) {
                Ok(item_strokes) => strokes.append(item_strokes),
                Err(error) => _ = self.first_error.get_or_insert(error),
            }
        }
        strokes
    }

    fn read_nested_item(&mut self, item: &Entity) -> ReadResult<Strokes> {
        if self.ancestor_ids.contains(&item.id) || self.ancestor_ids.len() == MAX_DEPTH {
            return Err(
                item.error(ReadErrorKind::Circular, "contains itself, or is nested too deeply")
            );
        }
        self.ancestor_ids.push(item.id);
        let strokes = self.read_item(item);
        self.ancestor_ids.pop();
        strokes
    }

    fn read_item(&mut self, item: &Entity) -> ReadResult<Strokes> {
        let lines = |lines| Strokes { lines, triangles: Vec::new() };
        if is_placeholder(item)
            || item.has_type("CARTESIAN_POINT")
            || item.has_type("AXIS2_PLACEMENT_3D")
        {
            Ok(Strokes::default())
        } else if item.has_type_ending("_CALLOUT") || item.has_type_ending("_DIMENSION") {
            Ok(self.read_items(&item.referenced_ids(CALLOUT_CONTENTS)))
        } else if item.has_type_ending("_OCCURRENCE") {
            Ok(self.read_items(&item.referenced_ids(STYLED_ITEM)))
        } else if item.has_type("TESSELLATED_GEOMETRIC_SET") {
            let strokes = self.read_items(
                &item.referenced_ids(first_attribute("TESSELLATED_GEOMETRIC_SET", "children")),
            );
            self.apply_repositioning(item, strokes)
        } else if item.has_type("TESSELLATED_CURVE_SET") {
            let strokes = lines(self.read_curve_set(item)?);
            self.apply_repositioning(item, strokes)
        } else if item.has_type_ending("TRIANGULATED_SURFACE_SET") {
            let triangles = self.read_surface_set(item)?;
            self.apply_repositioning(item, Strokes { lines: Vec::new(), triangles })
        } else if item.has_type("GEOMETRIC_CURVE_SET") || item.has_type("GEOMETRIC_SET") {
            Ok(self.read_items(&item.referenced_ids(first_attribute("GEOMETRIC_SET", "elements"))))
        } else if item.has_type("COMPOSITE_CURVE") {
            Ok(self
                .read_items(&item.referenced_ids(first_attribute("COMPOSITE_CURVE", "segments"))))
        } else if item.has_type("COMPOSITE_CURVE_SEGMENT") {
            let mut strokes = self.read_items(&item.referenced_ids(attribute_at(2, "curve")));
            if item.enumeration(attribute_at(1, "sense")) == Some("F") {
                strokes.lines.reverse();
                for line in &mut strokes.lines {
                    line.reverse();
                }
            }
            Ok(strokes)
        } else if item.has_type("ANNOTATION_FILL_AREA") {
            self.read_fill_area(item)
        } else if item.has_type("POLYLINE") {
            let points =
                item.referenced_ids(first_attribute("POLYLINE", "points")).into_iter().map(|id| {
                    let point = self.read_entity(id)?;
                    (point
                        .attribute_value(attribute_at(1, "coordinates"))
                        .and_then(|value| self.read_vector(value)))
                    .ok_or_else(|| point.error(ReadErrorKind::Invalid, "is not a point"))
                });
            Ok(lines(vec![points.collect::<ReadResult<_>>()?]))
        } else {
            let outline =
                self.reader.geometry_item(item.id, Some(self.representation))?.outline.clone();
            self.spend_budget(outline.iter().map(Vec::len).sum())?;
            if outline.iter().any(|line| line.len() > 1) {
                Ok(lines(outline))
            } else {
                Err(item.error(
                    ReadErrorKind::Unsupported,
                    format!("is a {}, which cannot be drawn", item.first_type()),
                ))
            }
        }
    }

    pub fn read_vector(&self, value: &AttributeValue) -> Option<Vector> {
        let numbers: Option<Vec<_>> =
            value.leaf_values().into_iter().map(AttributeValue::number).collect();
        let vector = match numbers?[..] {
            [x, y] => Vector([x, y, 0.0]),
            [x, y, z] => Vector([x, y, z]),
            _ => return None,
        };
        let scaled_vector = vector * self.millimeters_per_unit;
        (scaled_vector.length() < MAX_COORDINATE_MM).then_some(scaled_vector)
    }

    fn apply_repositioning(&mut self, item: &Entity, strokes: Strokes) -> ReadResult<Strokes> {
        if !item.has_type("REPOSITIONED_TESSELLATED_ITEM") {
            return Ok(strokes);
        }
        let location = self
            .follow_reference(item, first_attribute("REPOSITIONED_TESSELLATED_ITEM", "location"))?;
        let transform = self.reader.read_placement(&location).and_then(|placement| {
            let rotation = Transform::rotation_between_frames(
                [Vector([0.0, 0.0, 1.0]), Vector([1.0, 0.0, 0.0])],
                [placement.axis, placement.ref_direction],
            )?;
            Some(rotation.with_translation_mapping(
                Vector::default(),
                placement.origin * self.millimeters_per_unit,
            ))
        });
        Ok(strokes.transformed(
            transform
                .ok_or_else(|| location.error(ReadErrorKind::Invalid, "is not a placement"))?,
        ))
    }

    /// The triangles of a filled area. An area that cannot be filled keeps its outline.
    fn read_fill_area(&mut self, area: &Entity) -> ReadResult<Strokes> {
        let boundaries = area.referenced_ids(first_attribute("ANNOTATION_FILL_AREA", "boundaries"));
        let rings = boundaries.iter().map(|&id| self.read_items(&[id]).lines.concat());
        let lines = rings.filter(|ring| !ring.is_empty()).collect();
        let outline = Strokes { lines, triangles: Vec::new() };
        let fill_on = |plane: AnnotationPlane| {
            let flatten_ring =
                |ring: &Vec<Vector>| ring.iter().map(|&point| plane.project(point)).collect();
            let triangles =
                triangulate_outline(&outline.lines.iter().map(flatten_ring).collect::<Vec<_>>())?;
            Some(
                triangles
                    .into_iter()
                    .map(|corners| corners.map(|corner| plane.to_model_point(corner)))
                    .collect(),
            )
        };
        let triangles = plane::best_fit_plane(&outline).and_then(fill_on);
        Ok(triangles.map_or(outline, |triangles| Strokes { lines: Vec::new(), triangles }))
    }
}
