//! B-spline curves and surfaces, in simple and complex instances.

use hextag_geometry::{Curve, KnotVector, MAX_SPLINE_ORDER, Spline, Surface};

use super::converter::{UnitConverter, read_number, read_numbers, require_valid};
use crate::error::ReadResult;
use crate::part21::{Attribute, Entity};
use crate::read::schema::declared_attribute;

/// How the names of the types of spline curves and surfaces start.
const SPLINE_PREFIXES: [&str; 4] = ["B_SPLINE_", "BEZIER_", "UNIFORM_", "QUASI_UNIFORM_"];

pub(super) fn is_spline(entity: &Entity) -> bool {
    entity.type_names().any(|name| SPLINE_PREFIXES.iter().any(|prefix| name.starts_with(prefix)))
}

pub(super) fn read_spline_curve(converter: &UnitConverter, entity: &Entity) -> ReadResult<Curve> {
    let points = converter
        .read_points(entity, declared_attribute("B_SPLINE_CURVE", 1, 1, "control points"))?;
    let knot_attributes = [0, 1]
        .map(|position| declared_attribute("B_SPLINE_CURVE_WITH_KNOTS", 6, position, "knots"));
    let knots = read_knots(
        entity,
        declared_attribute("B_SPLINE_CURVE", 1, 0, "degree"),
        knot_attributes,
        points.len(),
    )?;
    let weights =
        read_weights(entity, declared_attribute("RATIONAL_B_SPLINE_CURVE", 6, 0, "weights"))?;
    require_valid(entity, Spline::new([knots], points, &weights).map(Curve::spline))
}

pub(super) fn read_spline_surface(
    converter: &UnitConverter,
    entity: &Entity,
) -> ReadResult<Surface> {
    let control_net = declared_attribute("B_SPLINE_SURFACE", 1, 2, "control points");
    let points = converter.read_points(entity, control_net)?;
    let row_count = entity.list_members(control_net).len().max(1);
    let knots_along = |i: usize, count| {
        let knot_attributes = [i, i + 2].map(|position| {
            declared_attribute("B_SPLINE_SURFACE_WITH_KNOTS", 8, position, "knots")
        });
        read_knots(
            entity,
            declared_attribute("B_SPLINE_SURFACE", 1, i, "degree"),
            knot_attributes,
            count,
        )
    };
    let knots = [knots_along(0, row_count)?, knots_along(1, points.len() / row_count)?];
    let weights =
        read_weights(entity, declared_attribute("RATIONAL_B_SPLINE_SURFACE", 8, 0, "weights"))?;
    require_valid(
        entity,
        Spline::new(knots, transposed(&points, row_count), &transposed(&weights, row_count))
            .map(Surface::spline),
    )
}

/// Reorders a control net so that the first parameter varies fastest. STEP has the second fastest.
fn transposed<T: Copy>(net: &[T], row_count: usize) -> Vec<T> {
    let column_count = net.len() / row_count;
    (0..row_count * column_count)
        .map(|i| net[i % row_count * column_count + i / row_count])
        .collect()
}

fn read_weights(entity: &Entity, attribute: Attribute) -> ReadResult<Vec<f64>> {
    if entity.has_type(attribute.declared_by) {
        read_numbers(entity, attribute)
    } else {
        Ok(Vec::new())
    }
}

/// The knots for `point_count` control points. `knot_attributes` are the multiplicities and the
/// values. Only a spline `WITH_KNOTS` states its knots; the other types imply theirs.
fn read_knots(
    entity: &Entity,
    degree: Attribute,
    knot_attributes: [Attribute; 2],
    point_count: usize,
) -> ReadResult<KnotVector> {
    let degree = read_number(entity, degree)? as usize;
    require_valid(
        entity,
        (0 < degree && degree < point_count.min(MAX_SPLINE_ORDER)).then_some(()),
    )?;
    let has_type_prefix = |prefix: &str| entity.type_names().any(|name| name.starts_with(prefix));
    let knot_indexes = 0..point_count + degree + 1;
    let knot_values = if entity.has_type(knot_attributes[0].declared_by) {
        let distinct_knots = read_numbers(entity, knot_attributes[0])?
            .into_iter()
            .zip(read_numbers(entity, knot_attributes[1])?);
        let repeated_knots = distinct_knots
            .flat_map(|(multiplicity, value)| std::iter::repeat_n(value, multiplicity as usize));
        repeated_knots.take(knot_indexes.len() + 1).collect()
    } else if has_type_prefix("UNIFORM_") {
        knot_indexes.map(|i| i as f64 - degree as f64).collect()
    } else if has_type_prefix("BEZIER_") {
        knot_indexes
            .map(|i| (i.clamp(1, point_count) - 1) / degree)
            .map(|knot| knot as f64)
            .collect()
    } else {
        knot_indexes.map(|i| (i.clamp(degree, point_count) - degree) as f64).collect()
    };
    require_valid(entity, KnotVector::new(degree + 1, knot_values))
}
