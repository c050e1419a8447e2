//! Writes a geometric tolerance as the elements of a definition, in the schema's order.

use hextag_model::{
    CharacteristicFamily, CharacteristicKind, ProfileDisposition, QuantityKind, Requirement,
    ToleranceZone, UnitBasis, ZoneShape,
};
use hextag_xml::Element;

use super::DocumentComposer;
use super::datums::material_condition_element;
use super::definitions::{find_modifier_code, flag_element};

impl DocumentComposer {
    /// `None` for a kind that is written as an attribute.
    pub(super) fn zone_children(
        &mut self,
        kind: CharacteristicKind,
        zone: &ToleranceZone,
        segment_requirements: &[&Requirement],
    ) -> Option<Vec<Element>> {
        let requirement = segment_requirements[0];
        let size = Some(self.units.value_element("ToleranceValue", &zone.size, &zone.unit));
        let frame = if kind.family() == CharacteristicFamily::Form {
            None
        } else {
            self.frame_reference_element(&zone.datums)
        };
        let condition =
            Some(material_condition_element("MaterialCondition", &requirement.modifiers));
        let maximum = zone
            .max_size
            .as_ref()
            .map(|maximum| self.units.quantity_element("MaximumToleranceValue", maximum));
        let projection = zone
            .projected_height
            .as_ref()
            .map(|height| self.units.quantity_element("ProjectedToleranceZoneValue", height));
        let shape = Some(zone_shape_element(kind, zone.shape));
        let flag = |name, code| flag_element(requirement, name, &[code]);
        let mut lower_segments =
            (["Second", "Third", "Fourth"].into_iter().zip(&segment_requirements[1..]))
                .map(|(ordinal, segment_requirement)| {
                    self.lower_segment_element(kind, ordinal, segment_requirement)
                })
                .collect::<Vec<_>>();
        let content = match kind {
            CharacteristicKind::Straightness => {
                vec![self.per_unit_element(kind, zone).or(size), condition, shape, maximum]
            }
            CharacteristicKind::Flatness => vec![
                self.per_unit_element(kind, zone).or(size),
                condition,
                maximum,
                flag("NotConvex", "NC"),
            ],
            CharacteristicKind::Circularity | CharacteristicKind::Cylindricity => {
                vec![self.per_unit_element(kind, zone).or(size)]
            }
            CharacteristicKind::Conicity
            | CharacteristicKind::Ellipticity
            | CharacteristicKind::Sphericity
            | CharacteristicKind::Toroidicity
            | CharacteristicKind::OtherForm => vec![size],
            CharacteristicKind::Perpendicularity
            | CharacteristicKind::Parallelism
            | CharacteristicKind::Angularity => {
                vec![size, frame, condition, shape, flag("TangentPlane", "T"), maximum, projection]
            }
            CharacteristicKind::Position => [
                vec![size, frame, condition, shape, maximum, projection],
                lower_segments,
                vec![flag("OrientationOnly", "><")],
            ]
            .concat(),
            CharacteristicKind::Concentricity | CharacteristicKind::Coaxiality => {
                vec![size, frame, shape]
            }
            CharacteristicKind::Symmetry
            | CharacteristicKind::CircularRunout
            | CharacteristicKind::TotalRunout => [vec![size, frame], lower_segments].concat(),
            CharacteristicKind::SurfaceProfile
            | CharacteristicKind::LineProfile
            | CharacteristicKind::PointProfile => {
                let disposition =
                    zone.profile_disposition.as_ref().map(|disposition| match disposition {
                        ProfileDisposition::OuterBoundary(outer) => {
                            self.units.quantity_element("OuterDisposition", outer)
                        }
                        ProfileDisposition::Center(center) => {
                            self.units.quantity_element("UnequallyDisposedZone", center)
                        }
                    });
                let extent = if kind == CharacteristicKind::PointProfile {
                    None
                } else {
                    find_modifier_code(requirement, &["ALL AROUND", "ALL OVER"])
                };
                let extent = extent.map(|code| {
                    Element::new("Extent")
                        .child(Element::leaf("ExtentEnum", code.replace(' ', "_")))
                });
                lower_segments.extend([frame, flag("OrientationOnly", "><"), extent]);
                [
                    vec![size, disposition, flag("OffsetZone", "OZ"), flag("VariableAngle", "VA")],
                    lower_segments,
                ]
                .concat()
            }
            _ => return None,
        };
        Some(content.into_iter().flatten().collect())
    }

    fn lower_segment_element(
        &mut self,
        kind: CharacteristicKind,
        ordinal: &str,
        segment_requirement: &Requirement,
    ) -> Option<Element> {
        let zone = segment_requirement.zone()?;
        let name = if kind.family() == CharacteristicFamily::Profile {
            "Profile"
        } else {
            kind.camel_name()
        };
        let segment = Element::new(format!("{ordinal}CompositeSegment{name}Definition"))
            .children(self.frame_reference_element(&zone.datums))
            .child(self.units.value_element("ToleranceValue", &zone.size, &zone.unit));
        Some(match (kind, &zone.profile_disposition) {
            (CharacteristicKind::Position, _) => {
                segment
                    .child(material_condition_element(
                        "MaterialCondition",
                        &segment_requirement.modifiers,
                    ))
                    .child(zone_shape_element(kind, zone.shape))
                    .children(zone.max_size.as_ref().map(|maximum| {
                        self.units.quantity_element("MaximumToleranceValue", maximum)
                    }))
                    .children(zone.projected_height.as_ref().map(|height| {
                        self.units.quantity_element("ProjectedToleranceZone", height)
                    }))
            }
            (
                CharacteristicKind::SurfaceProfile | CharacteristicKind::LineProfile,
                Some(ProfileDisposition::OuterBoundary(outer)),
            ) => segment.child(self.units.quantity_element("OuterDisposition", outer)),
            _ => segment,
        })
    }

    fn per_unit_element(
        &mut self,
        kind: CharacteristicKind,
        zone: &ToleranceZone,
    ) -> Option<Element> {
        let is_length = |quantity: &hextag_model::Quantity| {
            quantity.unit.quantity_kind() == QuantityKind::Length
        };
        let has_area =
            matches!(kind, CharacteristicKind::Flatness | CharacteristicKind::Cylindricity);
        let (name, extent) = match zone.unit_basis.as_ref()? {
            UnitBasis::Span(span) if kind == CharacteristicKind::Circularity && is_length(span) => {
                ("ArcLength", self.units.quantity_element("UnitLength", span))
            }
            UnitBasis::Span(span) if kind != CharacteristicKind::Flatness && is_length(span) => {
                ("Length", self.units.quantity_element("UnitLength", span))
            }
            UnitBasis::Span(span)
                if matches!(
                    kind,
                    CharacteristicKind::Circularity | CharacteristicKind::Cylindricity
                ) =>
            {
                ("Angle", self.units.quantity_element("UnitAngle", span))
            }
            UnitBasis::Area(length, width) if has_area && is_length(length) && is_length(width) => {
                let sides = [
                    self.units.quantity_element("RectangularUnitAreaLength", length),
                    self.units.quantity_element("RectangularUnitAreaWidth", width),
                ];
                ("Area", Element::new("RectangularUnitArea").children(sides))
            }
            UnitBasis::Circle(diameter) if has_area && is_length(diameter) => (
                "Area",
                Element::new("CircularUnitArea")
                    .child(self.units.quantity_element("CircularUnitAreaDiameter", diameter)),
            ),
            _ => return None,
        };
        Some(
            Element::new(format!("ToleranceZonePerUnit{name}"))
                .child(self.units.value_element("ToleranceValuePerUnit", &zone.size, &zone.unit))
                .child(extent),
        )
    }
}

fn zone_shape_element(kind: CharacteristicKind, shape: ZoneShape) -> Element {
    Element::new("ZoneShape").child(Element::new(match shape {
        ZoneShape::SphericalDiameter
            if matches!(kind, CharacteristicKind::Position | CharacteristicKind::Concentricity) =>
        {
            "SphericalZone"
        }
        ZoneShape::Diameter | ZoneShape::SphericalDiameter => "DiametricalZone",
        ZoneShape::Width if kind.family() == CharacteristicFamily::Orientation => "PlanarZone",
        ZoneShape::Width => "NonDiametricalZone",
    }))
}
