//! Geometric tolerances: zones, composite segments and per-unit zones (QIF 3.0 §5.17).

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    CharacteristicKind, Control, Modifier, ProfileDisposition, Quantity, QuantityKind, Requirement,
    ToleranceZone, UnitBasis, ZoneShape,
};
use hextag_xml::Node;

use super::ModelReader;
use super::datum::material_modifiers;
use super::requirement::CharacteristicAspects;
use crate::codes;
use crate::elements::{element_error, parse_boolean, required_child};
use crate::units::parse_direction;

/// The segments of a composite frame below the first, in order.
pub(crate) fn lower_segments(definition: Node) -> impl Iterator<Item = Node> {
    definition.children().filter(|child| child.name().contains("CompositeSegment"))
}

impl<'a> ModelReader<'a> {
    pub(super) fn read_zones(
        &self,
        aspects: CharacteristicAspects<'a>,
    ) -> Result<Vec<Vec<Requirement>>, Diagnostic> {
        let segment_nodes: Vec<_> =
            std::iter::once(aspects.definition).chain(lower_segments(aspects.definition)).collect();
        let read_facets = |(number, &segment_node): (u8, &Node<'a>)| {
            let segment = (segment_nodes.len() > 1).then_some(number);
            let mut sizes = Vec::new();
            if let Some(total) = segment_node.child("ToleranceValue") {
                sizes.push((self.read_length(total)?, None));
            }
            for node in segment_node
                .children()
                .filter(|child| child.name().starts_with("ToleranceZonePerUnit"))
            {
                sizes.push((
                    self.read_length(required_child(node, "ToleranceValuePerUnit")?)?,
                    Some(self.read_unit_basis(node)?),
                ));
            }
            if sizes.is_empty() {
                return Err(element_error(
                    codes::MISSING_ELEMENT,
                    segment_node,
                    "has no <ToleranceValue>",
                ));
            }
            sizes
                .into_iter()
                .map(|(size, per_unit)| {
                    self.read_zone(aspects.kind, segment_node, size, per_unit, segment)
                })
                .collect()
        };
        (1..=u8::MAX).zip(&segment_nodes).map(read_facets).collect()
    }

    pub(super) fn read_length(&self, node: Node<'a>) -> Result<Quantity, Diagnostic> {
        self.files.file_of(node).units.read_pmi_quantity(node, QuantityKind::Length)
    }

    fn read_zone(
        &self,
        kind: CharacteristicKind,
        segment_node: Node<'a>,
        size: Quantity,
        per_unit: Option<UnitBasis>,
        segment: Option<u8>,
    ) -> Result<Requirement, Diagnostic> {
        let optional_length =
            |name| segment_node.child(name).map(|node| self.read_length(node)).transpose();
        let shape_node = segment_node.children_at("ZoneShape").next();
        let shape = match shape_node.map(Node::name) {
            Some("DiametricalZone") => ZoneShape::Diameter,
            Some("SphericalZone") => ZoneShape::SphericalDiameter,
            Some("NonDiametricalZone" | "PlanarZone") | None => ZoneShape::Width,
            Some(other) => {
                return Err(element_error(
                    codes::UNEXPECTED_ELEMENT,
                    segment_node,
                    format_args!("has the unknown zone shape <{other}>"),
                ));
            }
        };
        let outer = optional_length("OuterDisposition")?.map(ProfileDisposition::OuterBoundary);
        let zone = ToleranceZone {
            composite_segment: segment,
            unit_basis: per_unit,
            end_size: optional_length("ToPointToleranceValue")?,
            max_size: optional_length("MaximumToleranceValue")?,
            projected_height: optional_length("ProjectedToleranceZoneValue")?
                .or(optional_length("ProjectedToleranceZone")?),
            profile_disposition: outer
                .or(optional_length("UnequallyDisposedZone")?.map(ProfileDisposition::Center)),
            ..ToleranceZone::new(size, shape, self.datum_system(segment_node)?)
        };
        let mut modifiers = segment_node
            .child("MaterialCondition")
            .map(material_modifiers)
            .transpose()?
            .unwrap_or_default();
        if zone.projected_height.is_some() {
            modifiers.push(Modifier::Projected);
        }
        if zone.profile_disposition.is_some() {
            modifiers.push(Modifier::Unequal);
        }
        let mut requirement =
            Requirement { modifiers, ..Requirement::new(kind, Control::Zone(zone.into())) };
        for detail in shape_node.into_iter().flat_map(Node::children) {
            match detail.name() {
                "ZoneOrientationVector" => requirement.direction = parse_direction(detail),
                "ZoneOrientationEnum" => {
                    requirement.remarks.push(format!("{} DIRECTION", detail.text()))
                }
                "BoundaryZone" if parse_boolean(detail)? => {
                    requirement.remarks.push("BOUNDARY".to_owned())
                }
                "ElongatedZone" if parse_boolean(detail)? => {
                    requirement.remarks.push("ELONGATED ZONE".to_owned())
                }
                _ => {}
            }
        }
        Ok(requirement)
    }

    fn read_unit_basis(&self, node: Node<'a>) -> Result<UnitBasis, Diagnostic> {
        let length = |path| self.read_length(required_child(node, path)?);
        let angle = node
            .child("UnitAngle")
            .map(|angle| {
                self.files.file_of(angle).units.read_pmi_quantity(angle, QuantityKind::Angle)
            })
            .transpose()?;
        Ok(match (angle, node.child("UnitLength")) {
            (Some(angle), Some(unit_length)) => {
                UnitBasis::Area(self.read_length(unit_length)?, angle)
            }
            (Some(angle), None) => UnitBasis::Span(angle),
            (None, Some(unit_length)) => UnitBasis::Span(self.read_length(unit_length)?),
            _ if node.child("CircularUnitArea").is_some() => {
                UnitBasis::Circle(length("CircularUnitArea/CircularUnitAreaDiameter")?)
            }
            _ => UnitBasis::Area(
                length("RectangularUnitArea/RectangularUnitAreaLength")?,
                length("RectangularUnitArea/RectangularUnitAreaWidth")?,
            ),
        })
    }
}
