//! The eleven kinds of surface (QIF 3.0 §7.5.2.4).
//!
//! Edges are projected onto them, so the scales of their parameters do not matter; their directions
//! do.

use std::f64::consts::PI;

use hextag_geometry::{ParameterDomain, Spline, Surface, Transform};
use hextag_xml::Node;

use super::ReadResult;
use super::coordinates::{CoordinateReader, read_range};
use super::curve::{
    core_element, invalid_geometry, read_coefficients, read_curve, read_knots,
    read_polynomial_segments, read_weights,
};
use crate::codes;
use crate::elements::{element_error, is_attribute_true, required_child};

/// How deeply offset surfaces may be nested.
const MAX_OFFSET_DEPTH: usize = 16;

/// The surface in `parent`, and its parameter ranges.
pub(super) fn read_surface(
    coordinates: &CoordinateReader,
    parent: Node,
) -> ReadResult<(Surface, ParameterDomain)> {
    read_surface_core(coordinates, core_element(parent)?, 0)
}

fn read_surface_core(
    coordinates: &CoordinateReader,
    core: Node,
    depth: usize,
) -> ReadResult<(Surface, ParameterDomain)> {
    let with_full_ranges =
        |surface: Option<Surface>| surface.map(|surface| (surface.clone(), surface.domain()));
    let surface_and_domain = match core.name() {
        "Plane23Core" => {
            let (u, v) = (
                coordinates.read_displacement(core, "DirU")?,
                coordinates.read_displacement(core, "DirV")?,
            );
            let domain =
                ["domainU", "domainV"].map(|name| read_range(core, name).unwrap_or_default());
            Surface::plane(coordinates.read_point(core, "Origin")?, u, v).zip(Some(domain))
        }
        "Cylinder23Core" => read_cone_or_cylinder(coordinates, core, ["Diameter"; 2])?,
        "Cone23Core" => {
            read_cone_or_cylinder(coordinates, core, ["DiameterBottom", "DiameterTop"])?
        }
        "Sphere23Core" | "Torus23Core" => read_torus_or_sphere(coordinates, core)?,
        "Extrude23Core" => {
            let profile = read_curve(coordinates, required_child(core, "Curve")?)?;
            let displacement =
                coordinates.read_point(core, "TerminationPoint")? - profile.point_at_fraction(0.0);
            let domain = [profile.domain(), [0.0, 1.0]];
            Surface::extrusion(profile, displacement).zip(Some(domain))
        }
        "Ruled23Core" => {
            let mut rails = core.children().filter(|child| child.name() == "Curve");
            let mut next_rail = || {
                read_curve(
                    coordinates,
                    rails.next().ok_or_else(|| {
                        element_error(codes::MISSING_ELEMENT, core, "needs two curves")
                    })?,
                )
            };
            let (first, second) = (next_rail()?, next_rail()?);
            with_full_ranges(Surface::ruled([
                first,
                if is_attribute_true(core, "turnedSecondCurve") {
                    second.reversed()
                } else {
                    second
                },
            ]))
        }
        "Revolution23Core" => {
            let generatrix = read_curve(coordinates, required_child(core, "Generatrix")?)?;
            let domain = [read_range(core, "angle")?, generatrix.domain()];
            let origin = coordinates.read_point(core, "Axis/AxisPoint")?;
            let axis = coordinates.read_direction(core, "Axis/Direction")?;
            // QIF has the angle as the second parameter.
            Surface::revolution(origin, axis, generatrix)
                .map(|surface| (surface.reversed_if(true), domain))
        }
        "Spline23Core" => {
            let segments =
                [read_polynomial_segments(core, "U")?, read_polynomial_segments(core, "V")?];
            let [u, v] = segments.each_ref().map(|segments| &segments.orders);
            let term_counts =
                v.iter().flat_map(|rows| u.iter().map(|columns| rows.saturating_mul(*columns)));
            with_full_ranges(
                Spline::from_polynomial_patches(
                    &segments,
                    &read_coefficients(coordinates, core, term_counts)?,
                )
                .map(Surface::spline),
            )
        }
        "Nurbs23Core" => {
            let knots = [read_knots(core, "U")?, read_knots(core, "V")?];
            with_full_ranges(
                Spline::new(knots, coordinates.read_points(core, "CPs")?, &read_weights(core)?)
                    .map(Surface::spline),
            )
        }
        "Offset23Core" if depth < MAX_OFFSET_DEPTH => {
            let (base, domain) = read_surface_core(
                coordinates,
                self::core_element(required_child(core, "Surface")?)?,
                depth + 1,
            )?;
            base.offset(coordinates.read_length(core, "Distance")?).zip(Some(domain))
        }
        "Offset23Core" => {
            return Err(element_error(codes::FILE_TOO_COMPLEX, core, "is nested too deeply"));
        }
        _ => {
            return Err(element_error(
                codes::UNEXPECTED_ELEMENT,
                core,
                "is not a known type of surface",
            ));
        }
    };
    surface_and_domain.ok_or_else(|| invalid_geometry(core))
}

fn read_placement(
    coordinates: &CoordinateReader,
    core: Node,
    [origin, axis, start]: [&str; 3],
) -> ReadResult<Transform> {
    let start = Some(coordinates.read_direction(core, start)?);
    Transform::from_placement(
        coordinates.read_point(core, origin)?,
        coordinates.read_direction(core, axis)?,
        start,
    )
    .ok_or_else(|| invalid_geometry(core))
}

fn read_cone_or_cylinder(
    coordinates: &CoordinateReader,
    core: Node,
    [bottom, top]: [&str; 2],
) -> ReadResult<Option<(Surface, ParameterDomain)>> {
    let placement =
        read_placement(coordinates, core, ["Axis/AxisPoint", "Axis/Direction", "Sweep/DirBeg"])?;
    let (bottom, top) =
        (coordinates.read_length(core, bottom)? / 2.0, coordinates.read_length(core, top)? / 2.0);
    let length = coordinates.read_length(core, "Length")?;
    let slope = if top == bottom { 0.0 } else { (top - bottom) / length };
    let domain = [coordinates.read_angle_range(core, "Sweep/DomainAngle")?, [0.0, length]];
    Ok(Surface::cone(placement, bottom, slope)
        .map(|cone| (cone.reversed_if(is_attribute_true(core, "turnedV")), domain)))
}

fn read_torus_or_sphere(
    coordinates: &CoordinateReader,
    core: Node,
) -> ReadResult<Option<(Surface, ParameterDomain)>> {
    const PRIME_MERIDIAN: &str = "LatitudeLongitudeSweep/DirMeridianPrime";
    let (placement_paths, major, minor) = if core.name() == "Sphere23Core" {
        (["Location", "LatitudeLongitudeSweep/DirNorthPole", PRIME_MERIDIAN], 0.0, "Diameter")
    } else {
        (
            ["Axis/AxisPoint", "Axis/Direction", PRIME_MERIDIAN],
            coordinates.read_length(core, "DiameterMajor")? / 2.0,
            "DiameterMinor",
        )
    };
    let placement = read_placement(coordinates, core, placement_paths)?;
    let minor = coordinates.read_length(core, minor)? / 2.0;
    let longitudes =
        coordinates.read_angle_range(core, "LatitudeLongitudeSweep/DomainLongitude")?;
    let [low, high] =
        coordinates.read_angle_range(core, "LatitudeLongitudeSweep/DomainLatitude")?;
    let is_turned = is_attribute_true(core, "turnedV");
    let offset = core.attribute("offsetV").and_then(|offset| offset.parse().ok()).unwrap_or(0.0);
    let [low, high]: [f64; 2] =
        if is_turned { [offset - high, offset - low] } else { [offset + low, offset + high] };
    // Where the tube has crossed the axis, the surface is the inner, lemon-shaped part, which faces
    // the other way.
    Ok(if major > 0.0 && major + minor * low.midpoint(high).cos() < 0.0 {
        let domain = [longitudes.map(|angle| angle + PI), [PI - high, PI - low]];
        Surface::torus(placement, -major, minor)
            .map(|lemon| (lemon.reversed_if(!is_turned), domain))
    } else {
        Surface::torus(placement, major, minor)
            .map(|torus| (torus.reversed_if(is_turned), [longitudes, [low, high]]))
    })
}
