//! Reads the numbers of geometry as millimeters and radians, in their body's coordinates.

use hextag_diagnostic::count_with_noun;
use hextag_geometry::{Transform, Vector};
use hextag_model::QuantityKind;
use hextag_xml::Node;

use super::{ReadResult, array};
use crate::codes;
use crate::elements::{element_error, required_child};
use crate::units::{DocumentUnits, parse_floats};

#[derive(Clone, Copy)]
pub(super) struct CoordinateReader<'a> {
    pub units: &'a DocumentUnits,
    /// Millimeters per length unit of the file, allowing for its `ScaleCoefficient`
    /// (QIF 3.0 §5.10.3).
    pub mm_per_unit: f64,
    pub transform: Transform,
}

fn read_n_floats<const N: usize>(node: Node) -> ReadResult<[f64; N]> {
    parse_floats(node).ok_or_else(|| {
        element_error(
            codes::INVALID_VALUE,
            node,
            format_args!("needs {}", count_with_noun(N, "finite number")),
        )
    })
}

pub(super) fn read_number(parent: Node, name: &str) -> ReadResult<f64> {
    read_n_floats(required_child(parent, name)?).map(|[number]| number)
}

/// The two ascending numbers in an attribute.
pub(super) fn read_range(node: Node, name: &str) -> ReadResult<[f64; 2]> {
    let text = node.attribute(name).unwrap_or_default();
    let numbers: Option<Vec<f64>> =
        text.split_ascii_whitespace().map(|word| word.parse().ok()).collect();
    match numbers.as_deref() {
        Some(&[low, high]) if low <= high && (high - low).is_finite() => Ok([low, high]),
        _ => Err(element_error(
            codes::INVALID_GEOMETRY,
            node,
            format_args!("has no valid range in its `{name}`"),
        )),
    }
}

impl CoordinateReader<'_> {
    fn mm_per_unit_of(&self, node: Node) -> ReadResult<f64> {
        if node.attribute("linearUnit").is_none() {
            return Ok(self.mm_per_unit);
        }
        self.units
            .millimeters_per_unit(node)
            .ok_or_else(|| element_error(codes::UNKNOWN_UNIT, node, "is in an unknown unit"))
    }

    pub fn read_length(&self, parent: Node, name: &str) -> ReadResult<f64> {
        Ok(read_number(parent, name)? * self.mm_per_unit_of(required_child(parent, name)?)?)
    }

    /// Reads a vector that has a length, and is rotated but not translated.
    pub fn read_displacement(&self, parent: Node, name: &str) -> ReadResult<Vector> {
        let node = required_child(parent, name)?;
        let displacement = self
            .transform
            .transform_direction(Vector(read_n_floats(node)?) * self.mm_per_unit_of(node)?);
        if displacement.is_plausible_point() {
            Ok(displacement)
        } else {
            Err(element_error(codes::INVALID_VALUE, node, "is too large"))
        }
    }

    pub fn read_point(&self, parent: Node, name: &str) -> ReadResult<Vector> {
        Ok(self.read_displacement(parent, name)? + self.transform.translation)
    }

    pub fn read_direction(&self, parent: Node, name: &str) -> ReadResult<Vector> {
        let node = required_child(parent, name)?;
        self.transform
            .transform_direction(Vector(read_n_floats(node)?))
            .normalized()
            .ok_or_else(|| element_error(codes::INVALID_GEOMETRY, node, "is not a valid direction"))
    }

    pub fn read_points(&self, parent: Node, name: &str) -> ReadResult<Vec<Vector>> {
        let points = array::read_vectors(parent, name)?.into_iter();
        Ok(points.map(|point| self.transform.transform_point(point * self.mm_per_unit)).collect())
    }

    /// Reads two angles. They are in radians unless the element itself names a unit, and the file's
    /// angular unit does not apply (QIF 3.0 §7.5.2.4.2).
    pub fn read_angle_range(&self, parent: Node, name: &str) -> ReadResult<[f64; 2]> {
        let node = required_child(parent, name)?;
        let factor = match node.attribute("angularUnit") {
            Some(_) => self.units.unit_of(node, QuantityKind::Angle, false)?.si_factor().to_f64(),
            None => 1.0,
        };
        Ok(read_n_floats(node)?.map(|angle| angle * factor))
    }
}
