//! The lines and triangles of a picture, in tessellated presentation (CAx-IF PMI practice §8.2).

use std::rc::Rc;

use hextag_geometry::Vector;

use super::stroke_reader::StrokeReader;
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::{Attribute, AttributeValue, Entity};
use crate::read::schema::{attribute_at, declared_attribute};

/// The points that a list of indexes refers to. The indexes count from 1.
fn points_at(set: &Entity, indexes: &AttributeValue, points: &[Vector]) -> ReadResult<Vec<Vector>> {
    let point = |index: &AttributeValue| {
        points.get(index.number_text()?.parse::<usize>().ok()?.checked_sub(1)?).copied()
    };
    let picked_points: Option<_> = indexes.leaf_values().into_iter().map(point).collect();
    picked_points
        .ok_or_else(|| set.error(ReadErrorKind::Invalid, "names a point that is not in its list"))
}

impl StrokeReader<'_, '_> {
    fn read_coordinates(&mut self, set: &Entity, attribute: Attribute) -> ReadResult<Rc<[Vector]>> {
        if let Some((id, cached_points)) = &self.last_coordinates
            && set.referenced_ids(attribute) == [*id]
        {
            return Ok(cached_points.clone());
        }
        let list = self.follow_reference(set, attribute)?;
        let points: Option<Rc<[_]>> = list
            .list_members(attribute_at(2, "positions"))
            .iter()
            .map(|row| self.read_vector(row))
            .collect();
        let points = points.ok_or_else(|| {
            list.error(ReadErrorKind::Invalid, "has something that is not a point")
        })?;
        self.last_coordinates = Some((list.id, points.clone()));
        Ok(points)
    }

    pub(super) fn read_curve_set(&mut self, set: &Entity) -> ReadResult<Vec<Vec<Vector>>> {
        let points = self.read_coordinates(
            set,
            declared_attribute("TESSELLATED_CURVE_SET", 1, 0, "coordinates"),
        )?;
        let strips =
            set.list_members(declared_attribute("TESSELLATED_CURVE_SET", 1, 1, "line strips"));
        strips.iter().map(|strip| points_at(set, strip, &points)).collect()
    }

    pub(super) fn read_surface_set(&mut self, set: &Entity) -> ReadResult<Vec<[Vector; 3]>> {
        let mut points = self.read_coordinates(
            set,
            declared_attribute("TESSELLATED_SURFACE_SET", 1, 0, "coordinates"),
        )?;
        let is_complex = set.has_type("COMPLEX_TRIANGULATED_SURFACE_SET");
        let set_type = if is_complex {
            "COMPLEX_TRIANGULATED_SURFACE_SET"
        } else {
            "TRIANGULATED_SURFACE_SET"
        };
        if let Some(point_indexes) = set
            .attribute_value(declared_attribute(set_type, 4, 0, "point indexes"))
            .filter(|indexes| !indexes.leaf_values().is_empty())
        {
            points = points_at(set, point_indexes, &points)?.into();
        }
        let mut triangles = Vec::new();
        // A plain triangle is a strip of three.
        for strip in set.list_members(declared_attribute(set_type, 4, 1, "strips")) {
            triangles.extend(
                points_at(set, strip, &points)?
                    .windows(3)
                    .map(|corners| [corners[0], corners[1], corners[2]]),
            );
        }
        for fan in set.list_members(declared_attribute(set_type, 4, 2, "fans")) {
            let fan = points_at(set, fan, &points)?;
            triangles.extend(fan.windows(2).skip(1).map(|side| [fan[0], side[0], side[1]]));
        }
        triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        Ok(triangles)
    }
}
