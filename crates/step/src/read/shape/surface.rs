//! Elementary, swept, spline, offset and trimmed surfaces.

use std::f64::consts::TAU;

use hextag_geometry::{ParameterDomain, Surface};

use super::converter::{UnitConverter, is_flag_false, read_number, require_valid};
use super::curve::{convert_parameter, read_curve};
use super::spline;
use crate::error::{ReadErrorKind, ReadResult};
use crate::part21::Entity;
use crate::read::schema::attribute_at;

/// How many surfaces may be offset or trimmed from each other.
const MAX_DEPTH: usize = 8;

/// The surface, and the parameter domain that it is trimmed to.
pub(super) fn read_surface(
    converter: &UnitConverter,
    entity: &Entity,
) -> ReadResult<(Surface, Option<ParameterDomain>)> {
    read_nested_surface(converter, entity, 0)
}

fn read_nested_surface(
    converter: &UnitConverter,
    entity: &Entity,
    depth: usize,
) -> ReadResult<(Surface, Option<ParameterDomain>)> {
    if depth == MAX_DEPTH {
        return Err(entity.error(ReadErrorKind::Circular, "is made of itself"));
    } else if spline::is_spline(entity) {
        return Ok((spline::read_spline_surface(converter, entity)?, None));
    }
    let radius = || converter.read_length(entity, 2, "radius");
    let surface = match entity.first_type() {
        "PLANE" => {
            let frame = converter.read_position_placement(entity)?;
            let [u, v, _] = frame.axes().map(|axis| axis * converter.millimeters_per_unit);
            Surface::plane(frame.translation, u, v)
        }
        "CYLINDRICAL_SURFACE" => {
            Surface::cone(converter.read_position_placement(entity)?, radius()?, 0.0)
        }
        "CONICAL_SURFACE" => {
            let angle =
                read_number(entity, attribute_at(3, "semi-angle"))? * converter.radians_per_unit;
            Surface::cone(converter.read_position_placement(entity)?, radius()?, angle.tan())
        }
        "SPHERICAL_SURFACE" => {
            Surface::torus(converter.read_position_placement(entity)?, 0.0, radius()?)
        }
        "TOROIDAL_SURFACE" | "DEGENERATE_TOROIDAL_SURFACE" => {
            let frame = converter.read_position_placement(entity)?;
            let major_radius = radius()?;
            let minor_radius = converter.read_length(entity, 3, "minor radius")?;
            if major_radius <= -minor_radius {
                // Some exporters use a negative major radius for a torus that faces inward.
                Surface::torus(frame, -major_radius, minor_radius)
                    .map(|torus| torus.reversed_if(true))
            } else {
                Surface::torus(
                    frame,
                    if is_flag_false(entity, 4) { -major_radius } else { major_radius },
                    minor_radius,
                )
            }
        }
        "SURFACE_OF_LINEAR_EXTRUSION" => {
            let profile = read_curve(converter, &converter.follow_reference(entity, 1, "curve")?)?;
            Surface::extrusion(
                profile,
                converter.read_vector(&converter.follow_reference(entity, 2, "direction")?)?,
            )
        }
        "SURFACE_OF_REVOLUTION" => {
            let axis = converter.read_placement(&converter.follow_reference(entity, 2, "axis")?)?;
            Surface::revolution(
                axis.translation,
                axis.axes()[2],
                read_curve(converter, &converter.follow_reference(entity, 1, "curve")?)?,
            )
        }
        "OFFSET_SURFACE" => {
            let (base, domain) = read_nested_surface(
                converter,
                &converter.follow_reference(entity, 1, "basis")?,
                depth + 1,
            )?;
            return Ok((
                require_valid(entity, base.offset(converter.read_length(entity, 2, "distance")?))?,
                domain,
            ));
        }
        "RECTANGULAR_TRIMMED_SURFACE" => {
            let basis = converter.follow_reference(entity, 1, "basis")?;
            let (basis_surface, _) = read_nested_surface(converter, &basis, depth + 1)?;
            let domain = [
                trimmed_range(converter, entity, &basis, 0)?,
                trimmed_range(converter, entity, &basis, 1)?,
            ];
            return Ok((
                basis_surface.reversed_if(is_flag_false(entity, 6) != is_flag_false(entity, 7)),
                Some(domain),
            ));
        }
        "CURVE_BOUNDED_SURFACE" => {
            return read_nested_surface(
                converter,
                &converter.follow_reference(entity, 1, "basis")?,
                depth + 1,
            );
        }
        name => {
            return Err(entity.error(
                ReadErrorKind::Unsupported,
                format!("is a {name}, which cannot be drawn as a surface"),
            ));
        }
    };
    Ok((require_valid(entity, surface)?, None))
}

/// The range of parameter `i` of `basis` that `trimmed_surface` keeps.
fn trimmed_range(
    converter: &UnitConverter,
    trimmed_surface: &Entity,
    basis: &Entity,
    i: usize,
) -> ReadResult<[f64; 2]> {
    let [first, second] =
        [2, 3].map(|index| read_number(trimmed_surface, attribute_at(index + 2 * i, "limit")));
    let ends =
        if is_flag_false(trimmed_surface, 6 + i) { [second?, first?] } else { [first?, second?] };
    let (scale, is_angle) = match (basis.first_type(), i) {
        // An offset surface has the parameters of its own basis. That has been read already, so
        // this cannot recurse forever.
        ("OFFSET_SURFACE", _) => {
            return trimmed_range(
                converter,
                trimmed_surface,
                &converter.follow_reference(basis, 1, "basis")?,
                i,
            );
        }
        ("CYLINDRICAL_SURFACE" | "CONICAL_SURFACE", 1) => (converter.millimeters_per_unit, false),
        ("SURFACE_OF_LINEAR_EXTRUSION", 0) | ("SURFACE_OF_REVOLUTION", 1) => {
            let swept_curve = converter.follow_reference(basis, 1, "curve")?;
            let [from, to] = ends.map(|end| convert_parameter(converter, &swept_curve, end));
            return Ok([from.min(to), from.max(to)]);
        }
        (
            "CYLINDRICAL_SURFACE" | "CONICAL_SURFACE" | "SPHERICAL_SURFACE" | "TOROIDAL_SURFACE",
            _,
        )
        | ("SURFACE_OF_REVOLUTION", _) => (converter.radians_per_unit, true),
        _ => (1.0, false),
    };
    let [from, to] = ends.map(|end| end * scale);
    Ok(if is_angle && to <= from { [from, to + TAU] } else { [from.min(to), from.max(to)] })
}
