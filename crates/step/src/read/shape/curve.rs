//! Lines, conics, splines, and the curves that are made of them.

use hextag_geometry::{ConicType, Curve, Spline};

use super::converter::{UnitConverter, is_flag_false, require_valid};
use super::spline;
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::{AttributeValue, Entity};
use crate::read::schema::attribute_at;

/// How many curves may be trimmed from or composed of each other.
const MAX_DEPTH: usize = 12;
/// How many curves one may be made of, counting each use.
const MAX_CURVES: usize = 10_000;

pub(super) fn read_curve(converter: &UnitConverter, entity: &Entity) -> ReadResult<Curve> {
    read_nested_curve(converter, entity, 0, &mut { MAX_CURVES })
}

fn read_nested_curve(
    converter: &UnitConverter,
    entity: &Entity,
    depth: usize,
    remaining_curve_count: &mut usize,
) -> ReadResult<Curve> {
    if *remaining_curve_count == 0 || depth >= MAX_DEPTH {
        return Err(
            entity.error(ReadErrorKind::Circular, "is made of itself, or of too many curves")
        );
    }
    *remaining_curve_count -= 1;
    if spline::is_spline(entity) {
        return spline::read_spline_curve(converter, entity);
    }
    let mut read_inner =
        |entity: &Entity| read_nested_curve(converter, entity, depth + 1, remaining_curve_count);
    match entity.first_type() {
        "LINE" => {
            let origin = converter.read_point(&converter.follow_reference(entity, 1, "point")?)?;
            Ok(Curve::line(
                origin,
                converter.read_vector(&converter.follow_reference(entity, 2, "direction")?)?,
            ))
        }
        name @ ("CIRCLE" | "ELLIPSE" | "HYPERBOLA" | "PARABOLA") => {
            let frame = converter.read_position_placement(entity)?;
            let a = converter.read_length(entity, 2, "size")?;
            let [x, y, _] = frame.axes();
            let b = || converter.read_length(entity, 3, "second semi-axis");
            let (conic, x, y) = match name {
                "CIRCLE" => (ConicType::Ellipse, x * a, y * a),
                "ELLIPSE" => (ConicType::Ellipse, x * a, y * b()?),
                "HYPERBOLA" => (ConicType::Hyperbola, x * a, y * b()?),
                _ => (ConicType::Parabola, y * (2.0 * a), x * a),
            };
            require_valid(
                entity,
                x.normalized()
                    .and(y.normalized())
                    .map(|_| Curve::conic(conic, frame.translation, x, y)),
            )
        }
        "POLYLINE" => require_valid(
            entity,
            Spline::polyline(converter.read_points(entity, attribute_at(1, "points"))?)
                .map(Curve::spline),
        ),
        "SURFACE_CURVE" | "SEAM_CURVE" | "INTERSECTION_CURVE" | "BOUNDED_SURFACE_CURVE" => {
            read_inner(&converter.follow_reference(entity, 1, "curve")?)
        }
        "TRIMMED_CURVE" => {
            let basis = converter.follow_reference(entity, 1, "basis")?;
            let basis_curve = read_inner(&basis)?;
            let [from, to] =
                [2, 3].map(|index| trim_parameter(converter, entity, index, &basis, &basis_curve));
            let (from, to) = (from?, to?);
            let trimmed_curve = if is_flag_false(entity, 4) {
                basis_curve.reversed().trimmed(-from, -to)
            } else {
                basis_curve.trimmed(from, to)
            };
            require_valid(entity, trimmed_curve)
        }
        "COMPOSITE_CURVE"
        | "COMPOSITE_CURVE_ON_SURFACE"
        | "BOUNDARY_CURVE"
        | "OUTER_BOUNDARY_CURVE" => {
            let mut segments = Vec::new();
            for id in entity.referenced_ids(attribute_at(1, "segments")) {
                let segment = converter.file.read_entity(id)?;
                let segment_curve = read_inner(&converter.follow_reference(&segment, 2, "curve")?)?;
                let [from, to] = segment_curve.domain();
                segments.push((
                    if is_flag_false(&segment, 1) {
                        segment_curve.reversed()
                    } else {
                        segment_curve
                    },
                    to - from,
                ));
            }
            require_valid(entity, Curve::composite(segments))
        }
        name => Err(entity.error(
            ReadErrorKind::Unsupported,
            format!("is a {name}, which cannot be drawn as a curve"),
        )),
    }
}

/// The parameter of one end of a trimmed curve. A point is preferred to a stated parameter, since
/// exporters get the parameter's unit wrong.
fn trim_parameter(
    converter: &UnitConverter,
    trimmed_curve: &Entity,
    index: usize,
    basis: &Entity,
    basis_curve: &Curve,
) -> ReadResult<f64> {
    let trim_values = trimmed_curve.leaf_values(attribute_at(index, "trim"));
    if let Some(point) = trim_values.iter().copied().find_map(AttributeValue::referenced_id) {
        return Ok(basis_curve
            .nearest_parameter(converter.read_point(&converter.file.read_entity(point)?)?));
    }
    let t = trim_values
        .into_iter()
        .find_map(AttributeValue::number)
        .ok_or_else(|| trimmed_curve.error(ReadErrorKind::Invalid, "lacks an end"))?;
    Ok(convert_parameter(converter, basis, t))
}

/// Converts a parameter on `curve` from the file's convention to that of [`Curve`].
pub(super) fn convert_parameter(converter: &UnitConverter, curve: &Entity, t: f64) -> f64 {
    match curve.first_type() {
        "CIRCLE" | "ELLIPSE" => t * converter.radians_per_unit,
        "HYPERBOLA" => t.sinh(),
        _ => t,
    }
}
