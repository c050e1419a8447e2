//! The seven kinds of curve (QIF 3.0 §7.5.2.3).

use hextag_diagnostic::Diagnostic;
use hextag_geometry::{ConicType, Curve, KnotVector, PolynomialSegments, Spline, Vector};
use hextag_xml::Node;

use super::coordinates::{CoordinateReader, read_number, read_range};
use super::{ReadResult, array};
use crate::codes;
use crate::elements::{element_error, is_attribute_true};

/// How deeply aggregate curves may be nested.
const MAX_AGGREGATE_DEPTH: usize = 16;

/// The element that holds the geometry of a curve or a surface.
pub(super) fn core_element(parent: Node) -> ReadResult<Node> {
    let core = parent.children().find(|child| child.name().ends_with("Core"));
    core.ok_or_else(|| {
        element_error(codes::MISSING_ELEMENT, parent, "has no core element with its geometry")
    })
}

pub(super) fn invalid_geometry(core: Node) -> Diagnostic {
    element_error(codes::INVALID_GEOMETRY, core, "has values that do not define a valid shape")
}

/// The curve in `parent`, over its domain.
pub(super) fn read_curve(coordinates: &CoordinateReader, parent: Node) -> ReadResult<Curve> {
    read_curve_core(coordinates, core_element(parent)?, 0)
}

fn read_curve_core(coordinates: &CoordinateReader, core: Node, depth: usize) -> ReadResult<Curve> {
    let [from, to] = read_range(core, "domain")?;
    // The file's parameter is divided by this to give the parameter of the curve that is built
    // here.
    let mut parameter_scale = 1.0;
    let untrimmed_curve = match core.name() {
        "Segment13Core" => {
            let start = coordinates.read_point(core, "StartPoint")?;
            Some(Curve::line(start, coordinates.read_point(core, "EndPoint")? - start))
        }
        "Polyline13Core" => {
            Spline::polyline(coordinates.read_points(core, "Points")?).map(Curve::spline)
        }
        "ArcCircular13Core" => {
            Some(read_conic(coordinates, core, ConicType::Ellipse, ["Radius"; 2])?)
        }
        "ArcConic13Core" => {
            let conic_type = match core.attribute("form").as_deref() {
                Some("ELLIPSE") => ConicType::Ellipse,
                Some("PARABOLA") => ConicType::Parabola,
                Some("HYPERBOLA") => {
                    parameter_scale = read_number(core, "B")?;
                    ConicType::Hyperbola
                }
                _ => {
                    return Err(element_error(
                        codes::INVALID_VALUE,
                        core,
                        "is not an ellipse, a parabola or a hyperbola",
                    ));
                }
            };
            Some(read_conic(coordinates, core, conic_type, ["A", "B"])?)
        }
        "Spline13Core" => {
            let segments = read_polynomial_segments(core, "")?;
            let coefficients =
                read_coefficients(coordinates, core, segments.orders.iter().copied())?;
            Spline::from_polynomial_segments(&segments, &coefficients).map(Curve::spline)
        }
        "Nurbs13Core" => Spline::new(
            [read_knots(core, "")?],
            coordinates.read_points(core, "CPs")?,
            &read_weights(core)?,
        )
        .map(Curve::spline),
        "Aggregate13Core" if depth < MAX_AGGREGATE_DEPTH => {
            let read_subcurve = |subcurve: Node| {
                let core = self::core_element(subcurve)?;
                let curve = read_curve_core(coordinates, core, depth + 1)?;
                let [from, to] = read_range(core, "domain")?;
                Ok((
                    if is_attribute_true(subcurve, "turned") { curve.reversed() } else { curve },
                    to - from,
                ))
            };
            Curve::composite(
                core.children_at("SubCurves").map(read_subcurve).collect::<ReadResult<_>>()?,
            )
        }
        "Aggregate13Core" => {
            return Err(element_error(codes::FILE_TOO_COMPLEX, core, "is nested too deeply"));
        }
        _ => {
            return Err(element_error(
                codes::UNEXPECTED_ELEMENT,
                core,
                "is not a known type of curve",
            ));
        }
    };
    let trimmed_curve = match untrimmed_curve {
        Some(curve) if from < to => curve.trimmed(from / parameter_scale, to / parameter_scale),
        _ => None,
    };
    trimmed_curve.ok_or_else(|| invalid_geometry(core))
}

fn read_conic(
    coordinates: &CoordinateReader,
    core: Node,
    conic_type: ConicType,
    [x_radius_name, y_radius_name]: [&str; 2],
) -> ReadResult<Curve> {
    let x = coordinates.read_direction(core, "DirBeg")?;
    let y = coordinates.read_direction(core, "Normal")?.cross(x);
    Ok(Curve::conic(
        conic_type,
        coordinates.read_point(core, "Center")?,
        x * coordinates.read_length(core, x_radius_name)?,
        y * coordinates.read_length(core, y_radius_name)?,
    ))
}

/// `direction_suffix` is `U` or `V` for a surface, and empty for a curve.
pub(super) fn read_knots(core: Node, direction_suffix: &str) -> ReadResult<KnotVector> {
    let order = read_number(core, &format!("Order{direction_suffix}"))? as usize;
    KnotVector::new(order, array::read_floats(core, &format!("Knots{direction_suffix}"))?)
        .ok_or_else(|| invalid_geometry(core))
}

pub(super) fn read_weights(core: Node) -> ReadResult<Vec<f64>> {
    if array::has_array(core, "Weights") {
        array::read_floats(core, "Weights")
    } else {
        Ok(Vec::new())
    }
}

pub(super) fn read_polynomial_segments(
    core: Node,
    direction_suffix: &str,
) -> ReadResult<PolynomialSegments> {
    let orders = array::read_integers(core, &format!("Orders{direction_suffix}"))?;
    Ok(PolynomialSegments {
        breakpoints: array::read_floats(core, &format!("Knots{direction_suffix}"))?,
        orders: orders.into_iter().map(|order| order as usize).collect(),
        is_normalized: is_attribute_true(core, "normalized"),
    })
}

/// The coefficients of polynomials with these numbers of terms. Only the first of each is a point,
/// so only that one is translated.
pub(super) fn read_coefficients(
    coordinates: &CoordinateReader,
    core: Node,
    term_counts: impl Iterator<Item = usize>,
) -> ReadResult<Vec<Vector>> {
    let mut coefficients = array::read_vectors(core, "Coefficients")?;
    for coefficient in &mut coefficients {
        *coefficient =
            coordinates.transform.transform_direction(*coefficient * coordinates.mm_per_unit);
    }
    let mut remaining_coefficients = &mut coefficients[..];
    for count in term_counts {
        let first_term = remaining_coefficients.split_off_mut(..count).and_then(<[_]>::first_mut);
        let constant = first_term.ok_or_else(|| {
            element_error(codes::INVALID_GEOMETRY, core, "has too few coefficients")
        })?;
        *constant = *constant + coordinates.transform.translation;
    }
    Ok(coefficients)
}
